//! Writes out what the attributes of rules mean: where text is skipped, which rules make nodes of a
//! tree, and which depend on a seed. After this, a rule means only what its body says.

mod growth;
mod instances;
mod skipping;
pub mod tracks;

use crate::diagnostic::Diagnostic;
use crate::ir::{Matcher, Node};

/// Expands `matcher`, which renumbers its rules.
pub fn expand(matcher: &mut Matcher, diagnostics: &mut Vec<Diagnostic>) {
    instances::expand(matcher);
    growth::mark(matcher, diagnostics);
}

/// Which rules can match nothing. It errs towards yes.
struct Nullable(Vec<bool>);

fn nullable(node: &Node, rules: &[bool]) -> bool {
    match node {
        Node::Literal(text) => text.is_empty(),
        Node::Class(_) | Node::Throw { recovery: None, .. } => false,
        Node::Choice(alternatives) => alternatives.iter().any(|each| nullable(each, rules)),
        Node::Repeat(repeat) if repeat.min == 0 => true,
        Node::Look { .. } | Node::Counted(_) => true,
        _ => match node.callee() {
            Some(rule) => rules[rule],
            None => node.children().iter().all(|child| nullable(child, rules)),
        },
    }
}

impl Nullable {
    fn new(matcher: &Matcher) -> Nullable {
        Nullable(
            matcher.graph().solve(false, |rule, known| nullable(&matcher.rules[rule].body, known)),
        )
    }

    fn of(&self, node: &Node) -> bool {
        nullable(node, &self.0)
    }
}
