//! Picks the loops in which a search may skip what a failed attempt has already walked.
//!
//! That needs the rest of the match to depend on nothing but the position in the loop. So the loop
//! must be in a rule that nothing calls, inside no other loop or predicate, with no count to keep,
//! and the pattern must not read its log or call the user's code.

use crate::analyse::Facts;
use crate::ir::{Matcher, Memory, Node, Spacing};

/// Marks those loops in every entry rule.
pub fn entries(matcher: &mut Matcher, facts: &Facts) {
    let graph = matcher.graph();
    let is_live = graph.reachable(matcher.entries.iter().copied());
    for &entry in &matcher.entries {
        let rule = &mut matcher.rules[entry];
        let is_called = graph.callers[entry].iter().any(|&caller| is_live[caller]);
        let only_skips = rule.manner.spacing == Spacing::Skipper;
        if !is_called && !only_skips && rule.memory == Memory::None && !facts.may(&rule.body).abort
        {
            mark(&mut rule.body);
        }
    }
}

fn mark(node: &mut Node) {
    match node {
        Node::Repeat(repeat) => repeat.retraced = repeat.max.is_none() && repeat.min <= 1,
        Node::Sequence(parts) | Node::Choice(parts) => parts.iter_mut().for_each(mark),
        _ => {}
    }
}
