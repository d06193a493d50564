repeg::peg! {
    grammar Brackets = r#"
        unclosed   <- { 'a' 'b'
        mismatched <- {| 'a' )
        unopened   <- 'a' )
        spaced     <- {| 'a' | }
        class      <- [a-z
        next       <- ([0-9] 'a')
        literal    <- 'a
        last       <- 'b'
    "#;
    grammar Operators = r#"
        predicate <- 'a' !
        count     <- 'a'^ 2
        action    <- 'a' ->
        closure   <- 'a' -> |text| text
        empty     <- 'a' => {}
        guard     <- 'a' => 'b'
        reference <- 'a' = 'b'
        argument  <- $0 'a' $
        percent   <- % a
        label     <- %{}
        brace     <- %{oops
        angle     <- <1>
        arguments <- count<'a'>
        bare      <- -> f
    "#;
    grammar Names = "%x7A-61 %xD800 %unicode::Klingon %common::emial %x110000";
    grammar Hexadecimal = "%x1G";
    grammar Class = "[]";
    grammar Literal = "'a";
    grammar Code = "'a' -> { 1";
    grammar Stray = "'a' b <- 'b'";
    grammar Attributes = r#"
        #[memoo] a <- 'a'
        #[bytes] b <- 'b'
        #[entry = "c"] c <- 'c'
        #[expected] d <- 'd'
        #[expected = d] e <- 'e'
        #[allow(unused_rules)] f <- 'f'
        #[allow(1)] g <- 'g'
        #[] h <- 'h'
        #[entry i <- 'i'
        #![memo] j <- 'j'
        #[crate] k <- 'k'
        #[without_passes(speed)] l <- 'l'
        #[entry] 'm'
    "#;
}

fn main() {}
