//! A deep tree is built, or refused; it never overflows the stack.

use repeg::{ErrorKind, Input, Limits, Pattern, peg};
use std::borrow::Cow;
use std::rc::Rc;

#[derive(Debug, PartialEq)]
enum Json<'i> {
    Null,
    Number(f64),
    String(Cow<'i, str>),
    Array(Vec<Json<'i>>),
    Object(Vec<(Cow<'i, str>, Json<'i>)>),
}

macro_rules! json {
    ($make:ident) => {
        $make!(r#"
            value: Json<'i>      <- object / array / string -> Json::String / {%d+} -> Json::Number
                                  / 'null' -> { Json::Null }
            object: Json<'i>     <- '{' {| (member (',' member)*)? |} -> Json::Object '}'
            member               <- {: string ':' value :}
            array: Json<'i>      <- '[' {| (value (',' value)*)? |} -> Json::Array ']'
            string: Cow<'i, str> <- '"' {~ [^"]* ~} '"'
        "#)
    };
}

macro_rules! item {
    ($source:literal) => {{
        peg! { grammar Item = $source; }
        Item
    }};
}

fn check(pattern: impl for<'i> Pattern<Subject = str, Output<'i> = Json<'i>> + Send + 'static) {
    let work = move || {
        for (open, close) in [("[", "]"), ("{\"k\":", "}")] {
            let nested = |depth| open.repeat(depth) + "null" + &close.repeat(depth);
            let subject = nested(1000);
            let (tree, mut depth) = (pattern.parse(&subject).unwrap(), 0);
            let mut node = &tree;
            while *node != Json::Null {
                depth += 1;
                node = match node {
                    Json::Array(items) => &items[0],
                    Json::Object(members) => &members[0].1,
                    other => panic!("{other:?}"),
                };
            }
            assert_eq!(depth, 1000);
            assert_eq!(pattern.parse(&nested(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
            let limited = Input::new(&subject).limits(Limits::new().capture_depth(10));
            assert_eq!(pattern.parse(limited).unwrap_err().kind(), ErrorKind::TooDeep);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn an_item_builds_a_tree_a_thousand_deep_on_a_small_thread() {
    check(json!(item));
}

#[test]
fn an_expression_builds_a_tree_a_thousand_deep_on_a_small_thread() {
    check(json!(peg));
}

fn on_a_thread(kibibytes: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(kibibytes << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn recursion_through_built_text_gives_a_result_or_an_error() {
    peg! {
        grammar Substituted = "s: String <- {~ '(' s ')' / 'x' ~}";
        grammar Template = "s: String <- ('(' s ')') -> '(%1)' / {'x'}";
        grammar Named = "s: String <- '(' {:inner: s :} ')' $inner -> '(%1)' / {'x'}";
        grammar Mutual = "s: String <- {~ '(' t ')' / 'x' ~}  t: String <- s -> '%1'";
    }
    fn check(
        pattern: impl for<'i> Pattern<Subject = str, Output<'i> = String> + Copy + Send + 'static,
    ) {
        for (thread, limit) in [(2048, Limits::new()), (256, Limits::new().native_stack(64 << 10))]
        {
            on_a_thread(thread, move || {
                for depth in [2, 500, 3000, 100_000] {
                    let subject = "(".repeat(depth) + "x" + &")".repeat(depth);
                    match pattern.parse(Input::new(&subject).limits(limit)) {
                        Ok(built) => assert!(built == subject),
                        Err(error) => {
                            assert!(depth > 2 && error.kind() == ErrorKind::TooDeep, "{error}")
                        }
                    }
                }
            });
        }
    }
    check(Substituted);
    check(Template);
    check(Named);
    check(Mutual);
}

/// Its `Drop` recurses. Each leaf holds a share of one `Rc`, which shows whether any was leaked.
#[allow(dead_code)]
enum Sum {
    Leaf(u8, Rc<()>),
    Add(Box<Sum>, Box<Sum>),
}

#[allow(dead_code)]
struct Pair {
    sum: Sum,
    last: u8,
}

fn add(left: Sum, right: Sum) -> Sum {
    Sum::Add(Box::new(left), Box::new(right))
}

peg! {
    grammar Sums(shared: &'a Rc<()>) {
        sum: Sum  <- leaf (("+" leaf) >> add)*
        leaf: Sum <- { %d+ } -> { |n: u8| Sum::Leaf(n, shared.clone()) } / "(" sum ")"
        #[entry] folded: Sum             <- (leaf ("+" leaf)*) ~> add
        #[entry] listed: Vec<Sum>        <- {| (leaf / ("+" leaf) >> add / ",")* |}
        #[entry] siblings: Vec<Sum>      <- (sum ","?)*
        #[entry] paired: Vec<(Sum, u8)>  <- ((sum "," { %d+ }) ";"?)*
        #[entry] record: Pair            <- {| {:sum: sum :} "," {:last: %d+ :} |}
        #[entry] picked: u8              <- (sum "," { %d+ }) -> 2
    }
}

#[test]
fn an_error_after_a_long_chain_does_not_overflow_the_stack() {
    on_a_thread(2048, || {
        let shared = Rc::new(());
        let (sums, chain) = (Sums::new(&shared), "1+".repeat(200_000) + "1");
        let nested = "(".repeat(400) + "1" + &("+1".repeat(60) + ")").repeat(400);
        let errors = [
            sums.parse(&format!("{chain}+256")).err(),
            sums.parse(&format!("{nested}+256")).err(),
            sums.parse(&format!("({chain})+(1+256)")).err(),
            sums.folded().parse(&format!("{chain}+256")).err(),
            sums.listed().parse(&format!("{chain},256")).err(),
            sums.siblings().parse(&format!("{chain},256")).err(),
            sums.paired().parse(&format!("{chain},1;1,256")).err(),
            sums.paired().parse(&format!("1,256;{chain},1")).err(),
            sums.record().parse(&format!("{chain},256")).err(),
            peg!("%sums ',' {%d+}" as (Sum, u8)).parse(&format!("{chain},256")).err(),
        ];
        assert_eq!(
            errors.map(|error| error.map(|error| error.kind())),
            [Some(ErrorKind::Conversion); 10]
        );
        assert_eq!(sums.picked().parse(&format!("{chain},7")), Ok(7));
    });
}

#[test]
fn an_error_among_short_chains_leaks_nothing() {
    let shared = Rc::new(());
    let subject = ("1+".repeat(500) + "1,").repeat(100) + "1+256";
    assert!(Sums::new(&shared).siblings().parse(&subject).is_err());
    assert_eq!(Rc::strong_count(&shared), 1);
}
