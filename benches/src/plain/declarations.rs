//! Calls whose names are a guard's business, another pattern's, or a plain rule's.

use crate::inputs::{joined, word};
use fastrand::Rng;
use peers::plain::declarations::{Declaration, is_reserved};
use repeg::peg;

peg! {
    pub grammar Guarded {
        file: Vec<Declaration<'i>> <- sp {| declaration* |}
        declaration: Declaration<'i> <- name "=" sp name "(" sp {| (name ("," sp name)*)? |} ")" sp ";" sp
        name <- { ([a-z _] [a-z 0-9 _]*) => { |_, word| !is_reserved(word) } } sp
        sp <- [' ' '\n']*
    }

    pub grammar Yielding {
        file: Vec<Declaration<'i>> <- sp {| declaration* |}
        declaration: Declaration<'i> <- name "=" sp name "(" sp {| (name ("," sp name)*)? |} ")" sp ";" sp
        name: &'i str <- word => { |_, word| (!is_reserved(word)).then_some(word) } sp
        word <- { [a-z _] [a-z 0-9 _]* }
        sp <- [' ' '\n']*
    }

    pub grammar Whole {
        file: Vec<Declaration<'i>> <- sp {| declaration* |}
        declaration: Declaration<'i> <- name "=" sp name "(" sp {| (name ("," sp name)*)? |} ")" sp ";" sp
        name <- { [a-z _] [a-z 0-9 _]* } sp
        sp <- [' ' '\n']*
    }

    grammar Name {
        name: &'i str <- { [a-z _] [a-z 0-9 _]* }
    }

    pub grammar Embedding {
        file: Vec<Declaration<'i>> <- sp {| declaration* |}
        declaration: Declaration<'i> <- name "=" sp name "(" sp {| (name ("," sp name)*)? |} ")" sp ";" sp
        name <- %Name sp
        sp <- [' ' '\n']*
    }
}

/// `name = callee(argument, …);`
pub fn line(rng: &mut Rng) -> String {
    let name = |rng: &mut Rng| {
        let word = word(rng);
        if is_reserved(&word) { word + "_" } else { word }
    };
    format!("{} = {}({});\n", name(rng), name(rng), joined(rng.usize(..5), ", ", || name(rng)))
}
