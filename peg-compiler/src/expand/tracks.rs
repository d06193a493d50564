//! Numbers the loops whose laps generated code records, so that an explanation can pass over them.
//!
//! The iterations of such a loop must depend on nothing but the position. Loops with the same body
//! get the same number, because the optimiser may let one stand for the other.

use crate::ir::{Matcher, Node, Track};
use std::collections::HashMap;

/// Whether `node` may refer back to a group from before it.
fn refers_out(node: &Node, rules: &[bool]) -> bool {
    node.refers_back()
        || node.callee().is_some_and(|rule| rules[rule])
        || node.children().iter().any(|child| refers_out(child, rules))
}

/// Gives each such loop its [`Track`].
pub fn number(matcher: &mut Matcher) {
    let rules = Vec::from_iter(matcher.rules.iter().map(|rule| rule.refers_out));
    let mut numbers = HashMap::new();
    for rule in matcher.rules.iter_mut().filter(|rule| !rule.manner.sees_seed) {
        rule.body.rewrite(&mut |node| {
            if let Node::Repeat(repeat) = node
                && repeat.max.is_none()
                && repeat.min <= 1
                && !refers_out(&repeat.body, &rules)
            {
                let next = numbers.len() as u32 + 1;
                repeat.track = Track(*numbers.entry(repeat.body.clone()).or_insert(next));
            }
        });
    }
}
