repeg::peg! {
    grammar Names {
        start <- nubmer digit (inner <- start) pair<"a">
        plain <- start<"a">
        number <- %d+
        number <- %x+
        pair<left, right> <- left right
        twice<p, p> <- p
    }
    grammar Starts {
        first<p> <- p
        second <- (#[entry] nested <- "a")
    }
    grammar Entries {
        start <- self
        #[entry] self <- "a"
    }
    grammar Recursion {
        sum <- sum "+" term / sum "-" term / term
        term <- &{term} "x"
    }
    grammar Indirect = "A <- ' '* B  B <- (A / '') 'x'";
    grammar Loops = "S <- Line*  Line <- [a-z]* (%nl / !.)";
    grammar LoopsInTokens {
        start <- ("a" / "b"?)+ (!"c")* ({:k: . :} =k*) ""^+2
    }
    grammar Lookbehind {
        start <- <& {"a"} <& ("a" / "bc") <! word <& nest <& %other
        word <- %a+
        nest <- "(" nest? ")"
        again <- "a" <& (!again .)
    }
    grammar Memo {
        #[memo] guarded <- "a" => check
        #[memo] refers <- {:j: . :} =k
    }
    grammar Word = "hello";
    grammar Twice = "a: u8 <- {%d}" as u16;
}

fn main() {}
