//! Merges patterns that each take one character into one class: `[a-z] / '_'`, `!'"' .`, `&%a %x`.

use super::simplify;
use crate::lower::ir::Node;
use crate::set::CharSet;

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
        Node::Choice(alternatives) => alternatives.dedup_by(|next, kept| {
            let union = as_class(kept, bytes).zip(as_class(next, bytes)).map(|(a, b)| a.union(&b));
            union.map(|union| *kept = Node::Class(union)).is_some()
        }),
        Node::Sequence(parts) => {
            // From the right, so that `!a !b c` becomes one class.
            parts.reverse();
            parts.dedup_by(|before, kept| {
                let Node::Look { body, negated, behind: None } = before else { return false };
                let both = as_class(body, bytes).zip(as_class(kept, bytes));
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
