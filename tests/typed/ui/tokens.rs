use repeg::peg;

enum Tok {
    Number(i64),
    Plus,
}

peg! {
    #[tokens(Tok)]
    grammar Unknown { all <- Tok::Plus Tok::Minus }

    #[tokens(Tok)]
    grammar Fields { all: i64 <- Tok::Number(_, _) -> { |number, _| *number } }

    #[tokens(Tok)]
    grammar Reference { all: i64 <- Tok::Number(_) }

    #[tokens(Tok)]
    grammar Literal { all: u8 <- "+" -> { 1 }  #[entry] other <- Tok::Plus }
}

fn main() {
    let _: Result<u8, _> = Literal.parse(&[Tok::Plus, Tok::Number(1)]);
    let _ = Literal::other().parse(&[Tok::Plus]);
    let _ = peg!(#[tokens(Tok)] "Tok::Plus");
}
