use repeg::peg;

struct Point {
    x: i32,
    y: i32,
}

peg! {
    grammar NoTable {
        point: Point <- {:x: %d :} {:y: %d :}
    }
    grammar Unnamed {
        point: Point <- {| {:x: %d :} { %d } |}
    }
    grammar NoStruct {
        x: i32 <- {| {:x: %d :} {:y: %d :} |} -> { |point| point.x }
    }
    grammar Misspelt {
        point: Point <- {| {:x: %d :} {:z: %d :} |}
    }
    grammar Missing {
        point: Point <- {| {:x: %d :} |}
    }
    grammar Optional {
        point: Point <- {| {:x: %d :} {:y: %d :}? |}
    }
}

fn main() {}
