use repeg::{Pattern, peg};

#[derive(Debug)]
enum Expr {
    Number(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[derive(Debug)]
struct Pair {
    key: String,
    amount: Expr,
}

fn doubled(number: i64) -> i64 {
    number * 2
}

peg! {
    grammar Settings(offset: i64) {
        all: Vec<Pair> <- list<pair>
        pair: Pair <- {| {:key: word :} "=" {:amount: sum^missing :} |}
        /// Terms with `+` between them.
        sum: Expr <- #[left] (sum "+" sum) -> Expr::Add / term
        term: Expr <- number -> { |value| Expr::Number(doubled(value) + offset) }
        #[entry] number: i64 <- { %d+ }
        list<item> <- {| item ("," item)* |}
        word <- { %a+ }
        missing: Expr <- "" -> { Expr::Number(0) }
    }

    grammar Untyped {
        first <- { second } third
        second <- "a"
        #[entry] third <- "b"
    }

    grammar Text = "line <- letters  letters <- { %a+ }";

    grammar Quoted = "pair: Pair <- {| {:key: %a+ :} {:amount: %d -> Expr::Number :} |}";
}

fn main() {
    let settings = Settings::new(1);
    let parsed = settings.parse("a=1+2");
    let single = settings.number().parse("1");
    println!("{parsed:?} {single:?} {:?} {:?}", Untyped.parse("ab"), Text.parse("a"));
    println!("{:?}", Quoted.parse("a1").map(|pair| (pair.key, pair.amount)));
}
