use repeg::peg;

peg! {
    grammar Digits {
        digits: &'i str <- { %d* }
    }
    grammar Numbers {
        numbers: Vec<&'i str> <- %Digits*
    }
}

fn main() {}
