//! Copies a rule into its callers where it is small, or has one caller, so that the other passes
//! and the dispatch on the next byte see through it.

use crate::lower::ir::{Matcher, Memory, Node};

/// The most nodes of a rule that is copied to many places, and of one that is copied to one.
const SMALL: usize = 12;
const SOLE: usize = 60;
/// A rule between those sizes is copied if that adds at most this many nodes.
const GROWTH: usize = 90;

/// Inlines in every rule, and calls `tidy` on each result. Until the rules that alternatives share
/// are known, none that could be one is copied.
pub fn rules(matcher: &mut Matcher, shared_are_known: bool, tidy: impl Fn(&mut Node)) {
    let graph = matcher.graph();
    let mut calls = vec![0; matcher.rules.len()];
    let is_live = graph.reachable(matcher.entries.iter().copied());
    let live = graph.callees.iter().zip(&is_live).filter(|rule| *rule.1).flat_map(|rule| rule.0);
    live.chain(&matcher.entries).for_each(|&callee| calls[callee] += 1);
    let mut is_copied = vec![false; calls.len()];
    for &index in graph.order.iter().filter(|&&index| is_live[index]) {
        let mut body = matcher.rules[index].body.take();
        body.rewrite(&mut |node| match *node {
            Node::Call(callee) if is_copied[callee] => *node = matcher.rules[callee].body.clone(),
            _ => {}
        });
        tidy(&mut body);
        // Recognition logs only inside such a rule, so it must stay one.
        let bounds_log = matcher.reads_log(&body) && !matcher.rules[index].refers_out;
        let (rule, size) = (&mut matcher.rules[index], body.size());
        is_copied[index] = !graph.closes_cycle[index]
            && rule.memory == Memory::None
            && !bounds_log
            && (size <= SMALL || size <= SOLE && size * (calls[index].max(1) - 1) <= GROWTH);
        is_copied[index] &= if shared_are_known {
            graph.is_recursive[index]
        } else {
            !graph.is_recursive[index] || calls[index] == 1
        };
        rule.body = body;
    }
}
