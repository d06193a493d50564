//! Turns a large choice into a trie: `ab|cd|ae` becomes `a(?:b|e)|cd`.
//!
//! Every engine then has one thread where it had one for each word. Paths are tried in the same
//! order, since an alternative moves only past those that start with other characters.

use crate::ir::regex::Node;
use crate::set::CharSet;
use std::collections::BTreeMap;

/// A smaller choice is left as it is.
const FEWEST_ALTERNATIVES: usize = 8;
/// The most levels that factoring adds to a tree, which later steps recurse into.
const DEEPEST: usize = 12;

/// `root` with its large choices factored; `None` if it has none.
pub fn factor(root: &Node) -> Option<Node> {
    root.any(&is_large).then(|| node(root, DEEPEST))
}

fn is_large(node: &Node) -> bool {
    matches!(node, Node::Choice(alternatives) if alternatives.len() >= FEWEST_ALTERNATIVES)
}

fn node(old: &Node, depth: usize) -> Node {
    let inner = |body: &Node| Box::new(node(body, depth));
    match old {
        Node::Choice(alternatives) if is_large(old) => {
            choice(alternatives.iter().map(Node::steps).collect(), depth)
        }
        Node::Choice(alternatives) => Node::Choice(nodes(alternatives, depth)),
        Node::Sequence(parts) => Node::sequence(nodes(parts, depth)),
        &Node::Repeat { ref body, min, max, lazy } => {
            Node::Repeat { body: inner(body), min, max, lazy }
        }
        Node::Group(group, body) => Node::Group(*group, inner(body)),
        Node::Atomic(body) => Node::Atomic(inner(body)),
        Node::Look { body, behind: false, negated } => {
            Node::Look { body: inner(body), behind: false, negated: *negated }
        }
        // A lookbehind may be matched from the right.
        _ => old.clone(),
    }
}

fn nodes(old: &[Node], depth: usize) -> Vec<Node> {
    old.iter().map(|old| node(old, depth)).collect()
}

/// Whether `node` only tests the characters on each side of a place.
fn is_test(node: &Node) -> bool {
    match node {
        Node::Assert(_) => true,
        Node::Look { body, .. } => matches!(**body, Node::Set(_)),
        Node::Sequence(parts) | Node::Choice(parts) => parts.iter().all(is_test),
        _ => false,
    }
}

/// Whether `a` and `b` start with the same step, and it has only one way to match.
fn start_alike(a: &[Node], b: &[Node]) -> bool {
    a.first().is_some_and(|first| {
        b.first() == Some(first) && (matches!(first, Node::Set(_)) || is_test(first))
    })
}

/// The alternatives, in branches that start alike.
fn branches(alternatives: Vec<&[Node]>) -> Vec<Vec<&[Node]>> {
    let mut branches: Vec<Vec<&[Node]>> = Vec::new();
    // The last branches start with sets that share nothing. This has the first code of each of
    // their ranges, with its last code and its branch.
    let mut owners = BTreeMap::<u32, (u32, usize)>::new();
    for alternative in alternatives {
        let none = CharSet::default();
        let set = if let Some(Node::Set(set)) = alternative.first() { set } else { &none };
        let owner = set.ranges().iter().find_map(|&(first, last)| {
            owners.range(..=last).next_back().map(|owner| *owner.1).filter(|owner| owner.0 >= first)
        });
        let rival = owner.map(|owner| owner.1).or(branches.len().checked_sub(1));
        if let Some(rival) = rival.filter(|&rival| start_alike(branches[rival][0], alternative)) {
            branches[rival].push(alternative);
            continue;
        } else if owner.is_some() || set.is_empty() {
            owners.clear();
        }
        owners.extend(set.ranges().iter().map(|&(first, last)| (first, (last, branches.len()))));
        branches.push(vec![alternative]);
    }
    branches
}

fn choice(alternatives: Vec<&[Node]>, depth: usize) -> Node {
    let Some(inner) = depth.checked_sub(1) else {
        return Node::choice(alternatives.iter().map(|all| Node::sequence(all.to_vec())).collect());
    };
    let branch = |branch: Vec<&[Node]>| {
        let first = branch[0];
        if branch.len() == 1 {
            return Node::sequence(nodes(first, inner));
        }
        let is_shared =
            |&at: &usize| branch.iter().all(|all| start_alike(&first[at..], &all[at..]));
        let shared = (0..).take_while(is_shared).count();
        let rest = choice(branch.iter().map(|all| &all[shared..]).collect(), inner);
        Node::sequence(first[..shared].iter().cloned().chain([rest]).collect())
    };
    Node::choice(branches(alternatives).into_iter().map(branch).collect())
}
