//! `a x / a y` becomes `a (x / y)`, and literals become a trie.
//!
//! A pattern gives the same result each time it is tried at one place, so this holds for any `a`
//! that calls none of the user's code. An alternative may join an earlier one across others that
//! cannot start with the same byte.

use super::simplify;
use crate::analyse::Facts;
use crate::ir::Node;
use crate::set::Symbols;
use repeg_runtime::__private::starts_character;

/// How many groups an alternative looks back over, and how deep the result may nest.
const FARTHEST: usize = 128;
const DEEPEST: usize = 12;

/// Factors `node` if it is a choice.
pub fn choice(node: &mut Node, facts: &Facts) {
    if let Node::Choice(alternatives) = node {
        *node = factored(std::mem::take(alternatives), facts, 0);
    }
}

/// How many bytes two literals share, in whole characters.
fn shared_bytes(a: &[u8], b: &[u8], facts: &Facts) -> usize {
    let shared = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    (0..=shared)
        .rfind(|&at| facts.bytes || a.get(at).is_none_or(|&byte| starts_character(byte)))
        .unwrap_or(0)
}

/// Whether the step at `index` may be matched before the choice. A guard rewrites the log back to
/// the mark that opened its capture, which a choice point after that mark could not undo.
pub(super) fn can_leave(steps: &[Node], index: usize, facts: &Facts) -> bool {
    match &steps[index] {
        Node::Mark(_) => !steps[index..].iter().any(|step| matches!(step, Node::Guard(_))),
        step => !facts.may(step).call_out && !keeps_count(step),
    }
}

/// Whether `node` itself keeps a count, which one alternative could replace before the next is tried.
fn keeps_count(node: &Node) -> bool {
    matches!(node, Node::Measure(..)) || node.children().iter().any(keeps_count)
}

fn starts_alike(a: &Node, b: &Node, facts: &Facts) -> bool {
    match (a.steps().first(), b.steps().first()) {
        (Some(Node::Literal(a)), Some(Node::Literal(b))) => shared_bytes(a, b, facts) > 0,
        (Some(first), Some(other)) => {
            first == other && [a, b].iter().all(|node| can_leave(node.steps(), 0, facts))
        }
        _ => false,
    }
}

fn factored(alternatives: Vec<Node>, facts: &Facts, depth: usize) -> Node {
    if depth > DEEPEST {
        return simplify::choice(alternatives);
    }
    let mut groups: Vec<(Symbols, Vec<Node>)> = Vec::new();
    for alternative in alternatives {
        let viable = facts.first(&alternative).viable();
        let is_alike =
            |group: &(Symbols, Vec<Node>)| starts_alike(&group.1[0], &alternative, facts);
        match groups
            .iter_mut()
            .rev()
            .take(FARTHEST)
            .find(|group| group.0.meets(viable) || is_alike(group))
        {
            Some(group) if is_alike(group) => {
                group.0 = group.0 | viable;
                group.1.push(alternative);
            }
            _ => groups.push((viable, vec![alternative])),
        }
    }
    simplify::choice(groups.into_iter().map(|(_, members)| joined(members, facts, depth)).collect())
}

/// One alternative for `members`, which start alike.
fn joined(mut members: Vec<Node>, facts: &Facts, depth: usize) -> Node {
    if members.len() == 1 {
        return members.remove(0);
    }
    let mut tails: Vec<Vec<Node>> = members
        .into_iter()
        .map(|member| if let Node::Sequence(steps) = member { steps } else { vec![member] })
        .collect();
    let is_shared = |&index: &usize| {
        tails.iter().all(|tail| tail.get(index) == Some(&tails[0][index]))
            && tails.iter().all(|tail| can_leave(tail, index, facts))
    };
    let whole = (0..tails[0].len()).take_while(is_shared).count();
    let mut prefix = tails[0][..whole].to_vec();
    tails.iter_mut().for_each(|tail| _ = tail.drain(..whole));

    if let Some(Node::Literal(first)) = tails[0].first().cloned() {
        let shares = |tail: &Vec<Node>| {
            if let Some(Node::Literal(text)) = tail.first() {
                shared_bytes(&first, text, facts)
            } else {
                0
            }
        };
        let shared = tails.iter().map(shares).min().unwrap_or(0);
        prefix.push(Node::Literal(first[..shared].into()));
        for tail in &mut tails {
            if let Some(Node::Literal(text)) = tail.first_mut() {
                text.drain(..shared);
            }
        }
    }
    prefix.push(factored(tails.into_iter().map(simplify::sequence).collect(), facts, depth + 1));
    simplify::sequence(prefix)
}
