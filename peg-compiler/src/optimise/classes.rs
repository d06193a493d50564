//! Merges patterns that each take one character into one class: `[a-z] / '_'`, `!'"' .`, `&%a %x`.

use super::simplify;
use crate::ir::Node;
use crate::set::CharSet;

/// Each predicate that is merged copies the class, so a class with more ranges than this takes no more.
const MOST_RANGES: usize = 2000;

/// The class that `node` amounts to, if it takes exactly one character.
pub fn as_class(node: &Node, bytes: bool) -> Option<CharSet> {
    let code = match node {
        Node::Class(set) => return Some(set.clone()),
        Node::Literal(text) if bytes => (text.len() == 1).then(|| u32::from(text[0]))?,
        Node::Literal(text) if text.len() <= 4 => {
            std::str::from_utf8(text).ok()?.parse::<char>().ok()?.into()
        }
        _ => return None,
    };
    Some(CharSet::range(code, code))
}

/// Merges among the children of `node`.
pub fn merge(node: &mut Node, bytes: bool) {
    match node {
        Node::Choice(alternatives) => {
            let is_class = |node: &Node| as_class(node, bytes).is_some();
            let merged = |run: &mut [Node]| match run {
                [only] => only.take(),
                _ => {
                    let sets: Vec<_> =
                        run.iter().filter_map(|node| as_class(node, bytes)).collect();
                    Node::Class(CharSet::new(sets.iter().flat_map(CharSet::ranges).copied()))
                }
            };
            *alternatives =
                alternatives.chunk_by_mut(|a, b| is_class(a) && is_class(b)).map(merged).collect();
        }
        Node::Sequence(parts) => {
            // From the right, so that `!a !b c` becomes one class.
            parts.reverse();
            parts.dedup_by(|before, kept| {
                let Node::Look { body, negated, behind: None } = before else { return false };
                let set = as_class(kept, bytes).filter(|set| set.ranges().len() <= MOST_RANGES);
                let both = as_class(body, bytes).zip(set);
                both.map(|(test, set)| {
                    *kept = Node::Class(if *negated {
                        set.minus(&test)
                    } else {
                        set.intersection(&test)
                    })
                })
                .is_some()
            });
            parts.reverse();
        }
        Node::Repeat(repeat) => {
            if let Some(set) = as_class(&repeat.body, bytes) {
                repeat.body = Node::Class(set);
            }
            return;
        }
        _ => return,
    }
    simplify::node(node);
}
