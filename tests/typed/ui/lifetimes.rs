use repeg::peg;

struct Word<'i>(&'i str);

peg! {
    grammar NoLifetime {
        word: Word <- %a+ -> Word
    }
}

fn main() {}
