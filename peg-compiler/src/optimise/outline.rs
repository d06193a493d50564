//! Makes the form of a grammar that logs the nodes of a syntax tree, and as little else as it can.

use super::classes::as_class;
use crate::analyse::Facts;
use crate::ir::{Makes, Matcher, Node};
use crate::set::Symbols;
use repeg_runtime::__private::program::flag;
use repeg_runtime::__private::structure::{ENTER, LEAVE, parts, tag};

/// `plain`, logging what the machine logs for a tree.
pub fn outlined(plain: &Matcher) -> Matcher {
    let (mut matcher, facts) = (plain.clone(), Facts::new(plain));
    let is_read = plain.flags & flag::NEEDS_LOG != 0;
    let skipped = plain.rules.iter().filter(|rule| rule.manner.makes == Makes::Skipped);
    let starts = Vec::from_iter(
        skipped.flat_map(|rule| alternatives(&rule.body)).map(|node| facts.first(node).viable()),
    );
    let is_alone = |first: Symbols| starts.iter().filter(|other| other.meets(first)).count() == 1;
    for (index, rule) in matcher.rules.iter_mut().enumerate() {
        rule.body.rewrite(&mut |node| match node {
            Node::Outline(tag) => *node = Node::Mark(*tag),
            Node::Mark(tag) if !is_read && parts(*tag).0 == 0 => *node = Node::EMPTY,
            Node::Repeat(repeat) => repeat.counted &= is_read,
            Node::Counted(counted) => counted.is_logged &= is_read,
            Node::Embed { logs, .. } => *logs &= is_read,
            _ => {}
        });
        if rule.manner.makes == Makes::Skipped {
            // The tree joins white space, so it may as well be matched as a run.
            let choice = match &mut rule.body {
                Node::Choice(parts) => parts,
                only => std::slice::from_mut(only),
            };
            for node in choice {
                if as_class(node, plain.bytes).is_some_and(|set| set.is_blank())
                    && is_alone(facts.first(node).viable())
                {
                    *node = Node::repeat(node.take(), 1, None);
                }
            }
        }
        if matches!(rule.manner.makes, Makes::Node | Makes::Skipped) {
            let (enter, leave) = (tag(ENTER, index as u32), tag(LEAVE, 0));
            rule.body =
                Node::Sequence(vec![Node::Mark(enter), rule.body.take(), Node::Mark(leave)]);
        }
    }
    matcher
}

fn alternatives(node: &Node) -> &[Node] {
    if let Node::Choice(parts) = node { parts } else { std::slice::from_ref(node) }
}
