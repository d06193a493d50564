//! Assignments to identifiers in Greek, Cyrillic and CJK.

use crate::inputs::joined;
use fastrand::Rng;
use peers::plain::words::Assignment;
use repeg::peg;

peg! {
    pub grammar Words {
        file: Vec<Assignment<'i>> <- sp {| {: name "=" sp {| name ("+" sp name)* |} ";" sp :}* |}
        name <- { %unicode::XID_Start %unicode::XID_Continue* } sp
        sp <- [' ' '\n']*
    }
}

/// `name = term + term …;`
pub fn line(rng: &mut Rng) -> String {
    let name = |rng: &mut Rng| {
        let (letters, most) =
            [('α'..='ω', 11), ('а'..='я', 13), ('一'..='龥', 5)][rng.usize(..3)].clone();
        let stem = String::from_iter((0..rng.usize(1..most)).map(|_| rng.char(letters.clone())));
        if rng.u8(..6) == 0 { format!("{stem}_{}", rng.u8(..20)) } else { stem }
    };
    format!("{} = {};\n", name(rng), joined(rng.usize(1..5), " + ", || name(rng)))
}
