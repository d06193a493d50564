//! Matches the simple alternatives of a recursive rule at its calls.
//!
//! In a tree most nodes are leaves, and a call costs more than a leaf does. So where a rule is
//! `leaf / branch`, and the next byte tells the two apart, a call of it becomes `leaf / call`.
//! Where each branch is a call already, the whole choice is copied.

use super::inline::sole_call;
use crate::analyse::Facts;
use crate::ir::{Matcher, Memory, Node};
use crate::set::{CharSet, Symbols};

/// The most nodes that the copies of one rule's leaves may add up to.
const BUDGET: usize = 800;

/// Peels every recursive rule that it pays for.
pub fn rules(matcher: &mut Matcher, facts: &Facts) {
    let graph = &matcher.graph();
    let (recurses, is_live) =
        (graph.reaching(&graph.is_recursive), graph.reachable(matcher.entries.iter().copied()));
    // Only the calls within the recursion are frequent.
    let is_inner =
        |caller: usize, callee: usize| graph.component[caller] == graph.component[callee];
    let mut calls = vec![0; matcher.rules.len()];
    for caller in (0..calls.len()).filter(|&caller| is_live[caller]) {
        graph.callees[caller]
            .iter()
            .filter(|&&callee| is_inner(caller, callee))
            .for_each(|&callee| calls[callee] += 1);
    }
    let peeled: Vec<Option<Node>> = (0..calls.len())
        .map(|rule| {
            let is_plain = calls[rule] > 0 && matcher.rules[rule].memory == Memory::None;
            is_plain
                .then(|| call_with_leaves(matcher, rule, facts, &recurses))
                .flatten()
                .filter(|call| call.size() * calls[rule] <= BUDGET)
        })
        .collect();
    for (caller, rule) in matcher.rules.iter_mut().enumerate() {
        rule.body.rewrite(&mut |node| {
            if let Node::Call(callee) = *node
                && is_inner(caller, callee)
                && let Some(call) = &peeled[callee]
            {
                *node = call.clone();
            }
        });
    }
}

fn call_with_leaves(
    matcher: &Matcher,
    rule: usize,
    facts: &Facts,
    recurses: &[bool],
) -> Option<Node> {
    let Node::Choice(alternatives) = &matcher.rules[rule].body else { return None };
    let is_leaf = |alternative: &&Node| {
        let mut is_leaf = true;
        alternative
            .visit(&mut |node| is_leaf &= !node.callee().is_some_and(|callee| recurses[callee]));
        is_leaf
    };
    let (leaves, branches): (Vec<&Node>, Vec<&Node>) = alternatives.iter().partition(is_leaf);
    let is_function = |branch: &&Node| sole_call(branch).is_some_and(|callee| callee != rule);
    if !leaves.is_empty() && branches.iter().all(is_function) {
        return Some(matcher.rules[rule].body.clone());
    }
    let viable = |nodes: &[&Node]| {
        nodes.iter().fold(Symbols::NONE, |set, node| set | facts.first(node).viable())
    };
    let starts = viable(&branches);
    if leaves.is_empty()
        || starts.meets(viable(&leaves) | Symbols::END)
        || !facts.bytes && starts.meets(Symbols::HIGH)
    {
        return None;
    }
    let test = Node::Look {
        body: Box::new(Node::Class(CharSet::from_symbols(starts))),
        negated: false,
        behind: None,
    };
    Some(Node::Choice(
        leaves.into_iter().cloned().chain([Node::Sequence(vec![test, Node::Call(rule)])]).collect(),
    ))
}
