repeg::peg! {
    grammar Regex = r"
        digits <- \d+ \. \w{2,3} \b
        group  <- (?:'a')
        anchor <- ^'a'
        posix  <- [[:alpha:]]
        star   <- * 'a'
    ";
    grammar OtherTools = r#"
        first = 'a' | 'b'
        bnf ::= 'a';
        pest <- 'a' ~ 'b'
        end <- "select"i EOI
        hash <- 'a' # a comment
        block <- 'a' /* a comment */
        minus <- . - 'a'
        hyphen <- two-words
        accent <- règle
        other <- @
    "#;
    grammar Tokens {
        range <- ['a'..='z']
        bar <- "a" | "b"
        count <- "a"{3}
        comment <- "a" -- a comment
        equals = "a";
    }
}

fn main() {}
