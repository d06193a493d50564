repeg::peg! {
    grammar Tokens {
        mismatched <- {| "a" ~}
        backwards <- ['z'-'a']
        binary <- b"\xff"
        template <- "a" -> b"\xff"
        lifetime <- 'word
        predicate <- "a" !
        closure <- "a" -> |text| text
        number <- 42
        #[inline]
        attribute <- "a"
        /// Documents nothing.
    }
}

fn main() {}
