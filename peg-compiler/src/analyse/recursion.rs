//! Chooses the rules of generated code that check the native stack, and hand over to the machine
//! when its share is spent. The same rules count their calls, to notice repeated work.

use crate::graph::Graph;
use crate::ir::{Matcher, Memory, Node, Rule};

/// The longest chain of calls, and the most calls in all, that may pass without a check.
const LONGEST_CHAIN: usize = 32;
const MOST_CALLS: usize = 4096;

/// Whether a call of `rule` from the very end of its own body can be a jump to its start.
pub fn can_loop(rule: &Rule) -> bool {
    rule.memory == Memory::None
}

/// For each rule, whether it makes the check. `calls` are the real calls of each rule's function.
pub fn guarded(calls: Vec<Vec<usize>>, matcher: &Matcher) -> Vec<bool> {
    let graph = Graph::new(calls);
    let mut guarded = graph.closes_cycle.clone();
    let mut costs = vec![(0, 0); guarded.len()];
    for &rule in &graph.order {
        let unchecked = graph.callees[rule].iter().filter(|&&callee| !guarded[callee]);
        let (chain, calls) = unchecked.fold((1, 1), |(chain, calls), &callee| {
            let repeats =
                if matcher.rules[callee].memory == Memory::None { costs[callee].1 } else { 1 };
            (usize::max(chain, costs[callee].0 + 1), calls + repeats)
        });
        guarded[rule] |= chain > LONGEST_CHAIN || calls > MOST_CALLS;
        costs[rule] = (chain, calls);
    }
    guarded
}

/// The rules that `node` calls.
pub fn calls_of(node: &Node) -> Vec<usize> {
    let mut calls = Vec::new();
    node.visit(&mut |node| {
        if let Node::Call(rule) = node {
            calls.push(*rule);
        }
    });
    calls
}
