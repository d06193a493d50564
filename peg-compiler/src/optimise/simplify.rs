//! Puts a node into the normal form that the other passes expect: flat, with no empty steps,
//! adjacent literals joined, and `p?` as a choice.

use crate::ir::Node;

/// Simplifies `node`, whose children are simple already.
pub fn node(node: &mut Node) {
    *node = match node.take() {
        Node::Named { body, .. } => *body,
        Node::Outline(_) => Node::EMPTY,
        Node::Sequence(parts) => sequence(parts),
        Node::Choice(alternatives) => choice(alternatives),
        Node::Repeat(repeat) if !repeat.counted && repeat.max == Some(1) => match repeat.min {
            0 => choice(vec![repeat.body, Node::EMPTY]),
            _ => repeat.body,
        },
        other => other,
    };
}

/// The simple form of a sequence of simple nodes.
pub fn sequence(parts: Vec<Node>) -> Node {
    let mut steps = Vec::new();
    for step in parts
        .into_iter()
        .flat_map(|part| if let Node::Sequence(inner) = part { inner } else { vec![part] })
    {
        match (steps.last_mut(), step) {
            (_, Node::Literal(text)) if text.is_empty() => {}
            (Some(Node::Literal(before)), Node::Literal(text)) => before.extend(text),
            (_, step) => steps.push(step),
        }
    }
    match steps.len() {
        0 => Node::EMPTY,
        1 => steps.remove(0),
        _ => Node::Sequence(steps),
    }
}

/// The simple form of a choice of simple nodes.
pub fn choice(alternatives: Vec<Node>) -> Node {
    let mut flat: Vec<Node> = alternatives
        .into_iter()
        .flat_map(|part| if let Node::Choice(inner) = part { inner } else { vec![part] })
        .collect();
    if let Some(empty) = flat.iter().position(|alternative| alternative.steps().is_empty()) {
        flat.truncate(empty + 1);
    }
    if flat.len() == 1 { flat.remove(0) } else { Node::Choice(flat) }
}
