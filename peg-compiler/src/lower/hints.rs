//! Works out which of a function's arguments are surely text or positions, so that a closure in an
//! untyped pattern need not write their types.

use crate::check::Grammar;
use crate::ir::Hint;
use crate::syntax::ast::{Capture, Expr, Kind};

/// How many rules deep, and how many values along, it looks.
const MOST_RULES: usize = 8;
const MOST_VALUES: usize = 16;

/// What the first arguments of a function applied to `body` are; `None` where it is unknown.
pub fn arguments(grammar: &Grammar, body: &Expr) -> Vec<Option<Hint>> {
    let mut hints = Vec::new();
    if collect(grammar, body, 0, &mut hints) && hints.is_empty() {
        hints.push(Some(Hint::Text));
    }
    hints
}

/// Adds the values of `expr`, and returns whether those are all of them.
fn collect(grammar: &Grammar, expr: &Expr, depth: usize, hints: &mut Vec<Option<Hint>>) -> bool {
    let holds = grammar.properties.of(expr);
    if !holds.values && !holds.effects {
        return true;
    }
    match &expr.kind {
        _ if hints.len() > MOST_VALUES => false,
        Kind::Sequence(parts) => parts.iter().all(|part| collect(grammar, part, depth, hints)),
        Kind::Call(rule) => {
            depth < MOST_RULES && collect(grammar, &grammar.rules[*rule].body, depth + 1, hints)
        }
        Kind::Choice(alternatives) => {
            let mut each = alternatives.iter().map(|alternative| {
                let mut own = Vec::new();
                collect(grammar, alternative, depth + 2, &mut own).then_some(own)
            });
            let first = each.next().flatten();
            first
                .filter(|first| each.all(|other| other.as_ref() == Some(first)))
                .map(|first| hints.extend(first))
                .is_some()
        }
        Kind::Capture(Capture::Accumulator(_) | Capture::FallibleAccumulator(_), _) => {
            hints.last_mut().map(Option::take);
            true
        }
        Kind::Capture(capture, body) => {
            hints.push(match capture {
                Capture::Simple | Capture::Substitution | Capture::Template(_) => Some(Hint::Text),
                Capture::Position => Some(Hint::Position),
                Capture::Table | Capture::Span { .. } | Capture::Argument(_) | Capture::Fold(_) => {
                    None
                }
                _ => return false,
            });
            !matches!(capture, Capture::Simple) || collect(grammar, body, depth, hints)
        }
        _ => false,
    }
}
