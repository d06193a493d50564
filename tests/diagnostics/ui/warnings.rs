#![deny(warnings)]

repeg::peg! {
    pub grammar Tokens {
        start <- hidden optional label starved index template reference nested
        hidden <- "<" / "<="
        optional <- "a"? / "b"
        label <- "a"*^oops
        starved <- [a-z]* "s"
        index <- {.} -> 2
        template <- {.} -> "%2"
        reference <- {:name: . :} =nmae $other
        nested <- {| inner "+" |} / inner
        inner <- "(" nested ")" / . => { |_| true }
        spare <- "x"
    }
    pub grammar Text = r"
        start <- '\n' [\t ] item
        item  <- 'a' // not a comment
    ";
}

repeg::peg! {
    #[allow(unused_rule, never_matches)]
    pub grammar AllowedThroughout = "a <- 'a'* 'a'  b <- 'b'";
    pub grammar AllowedOnARule = r"
        #[allow(hidden_alternative, backslash_escape)]
        a <- 'a' / 'ab' / '\n'
        #[allow(unused_rule)] b <- c
        c <- 'c'
        _d <- 'd'
    ";
    #[allow(missing_capture, dead_code)]
    grammar AllowedBesideALintOfRust = "=k";
}

fn main() {
    let _ = repeg::peg!("'a'+ 'a'");
    let _ = repeg::peg!(#[allow(never_matches)] "'a'+ 'a'");
}
