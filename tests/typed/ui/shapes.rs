use repeg::peg;

peg! {
    grammar Alternatives {
        pair: (u8, u8) <- { %d } "," { %d } / { %d }
    }
    grammar Kinds {
        item: &'i str <- { %a } / {} ","
    }
    grammar Recursive {
        all: Vec<u8> <- {| nested |}
        nested <- { %d } / "(" nested ")"
    }
    grammar NoCapture {
        number: u32 <- [0-9]+
    }
    grammar LoopOutside {
        number: u32 <- { [0-9] }+
    }
    grammar Count {
        date: (u16, u8, u8) <- { %d+ } "-" { %d+ }
    }
    grammar NotFlat {
        list: Vec<u8> <- { %d } ("," { %d })*
    }
    grammar MixedList {
        list: Vec<u8> <- {| { %d } {} |}
    }
    grammar Built {
        text: &'i str <- {~ ("a" -> "b")* ~}
    }
    grammar Arity {
        sum: u8 <- { %d } "+" { %d } -> { |a: u8, b: u8| a + b }
    }
    grammar NoPrevious {
        sum: u8 <- ({ %d } >> { |a, b| a + b })*
    }
    grammar Undeclared {
        length <- %a+ -> str::len
        #[entry]
        digit: u8 <- { %d }
    }
    grammar Ambiguous {
        all: (u8, Vec<(u8, u8)>) <- { %d } ({ %d } { %d } / "!" >> { |n: u8| n })*
    }
    grammar Embedded {
        number: u8 <- { %d } %Count
    }
}

fn main() {
    let _ = peg!("{%d+} '-' {%d+}" as u32);
}
