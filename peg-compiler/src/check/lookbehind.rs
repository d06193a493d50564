//! Refuses a lookbehind that has captures or no fixed length.

use super::{Grammar, mention};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::syntax::ast::{Capture, Expr, Kind, Rule};
use repeg_runtime::__private::starts_character;

/// The length of every match of `expr`, in characters or in bytes, given that of each rule. The
/// error is the part that has none.
///
/// # Errors
///
/// The innermost part whose length varies.
pub fn length<'e>(expr: &'e Expr, rules: &[Option<usize>], bytes: bool) -> Result<usize, &'e Expr> {
    let length = match &expr.kind {
        Kind::Invalid | Kind::Look { .. } => Some(0),
        Kind::Literal(text) => {
            Some(text.iter().filter(|&&byte| bytes || starts_character(byte)).count())
        }
        Kind::Class(_) => Some(1),
        Kind::Capture(Capture::MatchTime(_), _) => None,
        Kind::Sequence(_) | Kind::Capture(..) | Kind::Token(..) => {
            let mut sum = 0_usize;
            for part in expr.children() {
                sum = sum.saturating_add(length(part, rules, bytes)?);
            }
            Some(sum)
        }
        Kind::Choice(alternatives) => {
            let lengths = alternatives
                .iter()
                .map(|alternative| length(alternative, rules, bytes))
                .collect::<Result<Vec<_>, _>>()?;
            lengths
                .iter()
                .all(|&other| other == lengths[0])
                .then(|| lengths.first().copied().unwrap_or(0))
        }
        Kind::Repeat { body, min, max } if Some(*min) == *max => {
            Some(length(body, rules, bytes)?.saturating_mul(*min as usize))
        }
        Kind::Call(rule) => rules[*rule],
        _ => None,
    };
    length.ok_or(expr)
}

pub fn lengths(rules: &[Rule], graph: &Graph, bytes: bool) -> Vec<Option<usize>> {
    let mut lengths = vec![None; rules.len()];
    for &rule in graph.order.iter().filter(|&&rule| !graph.is_recursive[rule]) {
        lengths[rule] = length(&rules[rule].body, &lengths, bytes).ok();
    }
    lengths
}

pub fn check(grammar: &Grammar, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    for (index, rule) in grammar.rules.iter().enumerate() {
        rule.body.visit(&mut |expr| {
            let Kind::Look { body, behind: true, .. } = &expr.kind else { return };
            let (mut recurses, mut capture) = (false, None);
            body.visit(&mut |part| {
                recurses |= part.callee().is_some_and(|callee| {
                    grammar.graph.component[callee] == grammar.graph.component[index]
                });
                let captures = matches!(part.kind, Kind::Capture(..))
                    || part.callee().is_some_and(|_| grammar.properties.of(part).captures);
                capture = capture.or(captures.then_some(part.span));
            });
            diagnostics.push(
                match (capture, length(body, &grammar.lengths, grammar.options.bytes)) {
                    (Some(span), _) => {
                        Diagnostic::error(span, "a lookbehind cannot hold a capture")
                            .help("move the capture out of it")
                    }
                    (_, Err(part)) => variable(grammar, part, text),
                    (_, Ok(length)) if length > crate::limits::COUNT as usize => Diagnostic::error(
                        body.span,
                        format!(
                            "this lookbehind is longer than the limit of {}",
                            crate::limits::COUNT
                        ),
                    ),
                    _ if recurses => Diagnostic::error(
                        body.span,
                        "a lookbehind cannot call the rule that it is in",
                    ),
                    _ => return,
                },
            );
        });
    }
}

fn variable(grammar: &Grammar, part: &Expr, text: &str) -> Diagnostic {
    let error = Diagnostic::error(
        part.span,
        "a lookbehind needs a pattern of fixed length, and this part has none",
    );
    let mut cause = part;
    while let Kind::Call(rule) = cause.kind
        && !grammar.graph.is_recursive[rule]
        && let Err(inner) =
            length(&grammar.rules[rule].body, &grammar.lengths, grammar.options.bytes)
    {
        cause = inner;
    }
    let source = mention(text, cause.span, "it");
    error.help(match cause.kind {
        Kind::Choice(_) => format!("the alternatives of {source} differ in length; give each its own lookbehind, as in `<& 'a' / <& 'bc'`"),
        Kind::Repeat { .. } => format!("{source} repeats a varying number of times; only `p^n` has a fixed length"),
        Kind::Call(_) => format!("{source} is recursive"),
        _ => format!("the length of {source} is known only when it matches"),
    })
}
