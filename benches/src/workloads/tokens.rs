//! Expressions from a slice of tokens. Lexing is not timed, and speeds count the bytes of the text.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::expression::{Expr, binary, digest, unary};
use peers::tokens::{self, Tok};
use repeg::peg;

peg! {
    #[tokens(Tok)]
    grammar Levels {
        e: Expr <- #[right] (e Tok::Assign e) -> { |a, b| binary(0, a, b) }
            / #[left] (e Tok::OrElse e) -> { |a, b| binary(1, a, b) }
            / #[left] (e Tok::AndAlso e) -> { |a, b| binary(2, a, b) }
            / #[left] (e Tok::Or e) -> { |a, b| binary(3, a, b) }
            / #[left] (e Tok::Xor e) -> { |a, b| binary(4, a, b) }
            / #[left] (e Tok::And e) -> { |a, b| binary(5, a, b) }
            / #[left] (e Tok::Equal e) -> { |a, b| binary(6, a, b) }
                    / (e Tok::Unequal e) -> { |a, b| binary(7, a, b) }
            / #[left] (e Tok::Less e) -> { |a, b| binary(8, a, b) }
                    / (e Tok::Greater e) -> { |a, b| binary(9, a, b) }
            / #[left] (e Tok::Left e) -> { |a, b| binary(10, a, b) }
                    / (e Tok::Right e) -> { |a, b| binary(11, a, b) }
            / #[left] (e Tok::Plus e) -> { |a, b| binary(12, a, b) }
                    / (e Tok::Minus e) -> { |a, b| binary(13, a, b) }
            / #[left] (e Tok::Star e) -> { |a, b| binary(14, a, b) }
                    / (e Tok::Slash e) -> { |a, b| binary(15, a, b) }
            / #[right] (Tok::Minus e) -> { |a| unary(0, a) }
                     / (Tok::Not e) -> { |a| unary(1, a) }
            / Tok::Number(_) -> { |number| Expr::Number(*number) }
            / Tok::Name(_) -> { |name| Expr::Name(*name) }
            / Tok::Open e Tok::Close
    }
}

/// A parser of the subjects of a race, which gives `parse` the tokens of each in turn.
fn lexed<'t>(
    subjects: &'t [String],
    lists: &'t [Vec<Tok>],
    parse: impl Fn(&[Tok]) -> Option<Expr> + 't,
) -> impl FnMut(&str) -> Option<Expr> + 't {
    let mut next = 0;
    move |subject| {
        if !std::ptr::eq(subject, subjects[next].as_str()) {
            return parse(&tokens::lex(subject));
        }
        let list = &lists[next];
        next = if next + 1 == lists.len() { 0 } else { next + 1 };
        parse(list)
    }
}

pub fn precedence(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Tokens, 12 levels into a boxed tree", &[Each("rust-peg", 1.3)]);
    let subjects = &inputs.levels.subjects;
    let lists = Vec::from_iter(subjects.iter().map(|subject| tokens::lex(subject)));
    bench.race(&inputs.levels, |race| {
        race.builder(REPEG, lexed(subjects, &lists, |list| Levels.parse(list).ok()), digest);
        race.builder("rust-peg", lexed(subjects, &lists, tokens::tree), digest);
    })
}
