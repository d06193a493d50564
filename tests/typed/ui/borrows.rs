use repeg::{Pattern, peg};

struct Word<'i>(&'i str);

fn main() {
    let _ = peg!("%a+ -> Word" as _).parse("a");
    let _ = peg!("%a+ -> Word" as Word).parse("a");
    let mut count = 0;
    let _ = peg!("%a+ -> { || count += 1 }" as ()).parse("a");
}
