//! Copies a rule into its callers where it is small, or has one caller, so that the other passes
//! and the dispatch on the next byte see through it.

use crate::ir::{Matcher, Memory, Node};

/// The most nodes of a rule that is copied to many places, and of one that is copied to one.
const SMALL: usize = 12;
const SOLE: usize = 60;
/// The most nodes of a rule that is copied to where it is rarely called.
const RARE: usize = 4;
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
        let copy_of = |callee: usize| is_copied[callee].then(|| &matcher.rules[callee].body);
        match &mut body {
            // The branches of a tree stay functions, so that `peel` can copy the choice among them.
            Node::Choice(alternatives) if graph.closes_cycle[index] => {
                let is_branch = |node: &Node| {
                    sole_call(node)
                        .is_some_and(|callee| graph.component[callee] == graph.component[index])
                };
                alternatives
                    .iter_mut()
                    .filter(|node| !is_branch(node))
                    .for_each(|node| expand(node, &copy_of));
            }
            _ => expand(&mut body, &copy_of),
        }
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

/// The rule that `node` calls, if it does nothing else but log.
pub fn sole_call(node: &Node) -> Option<usize> {
    match node {
        Node::Call(rule) => Some(*rule),
        Node::Sequence(parts) => {
            let mut matching = parts.iter().filter(|part| !matches!(part, Node::Mark(_)));
            matching.next().filter(|_| matching.next().is_none()).and_then(sole_call)
        }
        _ => None,
    }
}

fn expand<'m>(node: &mut Node, copy_of: &impl Fn(usize) -> Option<&'m Node>) {
    match node {
        Node::Call(callee) => *node = copy_of(*callee).cloned().unwrap_or(Node::Call(*callee)),
        // In `([^"] / escape)*` the call is the rare case. Without it the loop is small enough to copy.
        Node::Repeat(repeat)
            if repeat.body.children().iter().any(|child| matches!(child, Node::Class(_)))
                && matches!(repeat.body, Node::Choice(_)) =>
        {
            let is_rare = |node: &Node| {
                sole_call(node).and_then(copy_of).is_some_and(|body| body.size() > RARE)
            };
            repeat
                .body
                .children_mut()
                .iter_mut()
                .filter(|node| !is_rare(node))
                .for_each(|node| expand(node, copy_of));
        }
        _ => node.children_mut().iter_mut().for_each(|child| expand(child, copy_of)),
    }
}
