//! Puts the calls that skip text between the tokens of a rule.
//!
//! A rule starts after the skipped text, at its first token, and ends at the end of its last. Inside
//! it, text is skipped as soon as a token has matched, unless a capture or the rule may end there.
//! In that case it is skipped before the next token, and given back if none follows.

use super::Nullable;
use crate::ir::Node;
use repeg_runtime::__private::{log, structure};

/// Rewrites the nodes of a rule in which the rule `skip` matches what is skipped.
pub struct Skipper<'n> {
    pub skip: usize,
    pub nullable: &'n Nullable,
}

/// What a step of a sequence needs of the position.
#[derive(Clone, Copy, PartialEq)]
enum Needs {
    /// It matches something.
    Token,
    /// It records the start of the next token.
    Start,
    /// It records the end of the last one.
    End,
    Nothing,
}

fn needs(node: &Node) -> Needs {
    match *node {
        Node::Guard(_) => Needs::End,
        Node::Mark(tag) | Node::Outline(tag) => match structure::parts(tag).0 {
            structure::UNIT | structure::OPERATOR | structure::RIGHT | structure::ENTER => {
                Needs::Start
            }
            structure::END | structure::LEAVE => Needs::End,
            _ if log::opens(tag) => Needs::Start,
            _ if tag == log::CLOSE => Needs::End,
            _ => Needs::Nothing,
        },
        _ if *node == Node::EMPTY => Needs::Nothing,
        _ => Needs::Token,
    }
}

/// Whether `node` ends in a token without having looked for another.
fn ends_at_once(node: &Node) -> bool {
    match node {
        Node::Sequence(parts) => {
            parts.iter().rfind(|part| needs(part) == Needs::Token).is_some_and(ends_at_once)
        }
        Node::Choice(_) | Node::Named { .. } => node.children().iter().all(ends_at_once),
        Node::Repeat(_) | Node::Counted(_) | Node::Look { .. } => false,
        _ => needs(node) == Needs::Token,
    }
}

impl Skipper<'_> {
    fn call(&self) -> Node {
        Node::Call(self.skip)
    }

    fn each(&self, mut node: Node, rewrite: fn(&Self, Node) -> Node) -> Node {
        node.children_mut().iter_mut().for_each(|child| *child = rewrite(self, child.take()));
        node
    }

    /// `node` from its first token up to the end of its last.
    pub fn tight(&self, node: Node) -> Node {
        match node {
            Node::Sequence(parts) => self.sequence(parts, true),
            Node::Repeat(ref repeat) if repeat.max != Some(1) => self.each(node, Self::after),
            Node::Counted(_) => self.each(node, Self::after),
            Node::Look { behind: Some(_), .. } => node,
            _ => self.each(node, Self::tight),
        }
    }

    /// `node` from its first token up to the token after it.
    fn loose(&self, node: Node) -> Node {
        match node {
            Node::Look { .. } => self.tight(node),
            _ if needs(&node) != Needs::Token => node,
            _ if node.children().is_empty() || ends_at_once(&node) => {
                Node::Sequence(vec![self.tight(node), self.call()])
            }
            Node::Sequence(parts) => self.sequence(parts, false),
            _ => self.each(node, Self::loose),
        }
    }

    /// `node` from the end of the token before it up to the end of its last.
    pub fn after(&self, node: Node) -> Node {
        match node {
            Node::Repeat(_) | Node::Counted(_) => self.each(node, Self::after),
            _ if self.nullable.of(&node) => {
                Node::Retreat(Box::new([self.call(), self.tight(node)]))
            }
            _ => Node::Sequence(vec![self.call(), self.tight(node)]),
        }
    }

    fn sequence(&self, parts: Vec<Node>, is_tight: bool) -> Node {
        // Whether something may have to end where each part does.
        let (mut may_end, mut is_last) = (vec![false; parts.len()], is_tight);
        for (part, may_end) in parts.iter().zip(&mut may_end).rev() {
            *may_end = is_last;
            is_last = match needs(part) {
                Needs::Token => is_last && self.nullable.of(part),
                Needs::Nothing => is_last,
                needs => needs == Needs::End,
            };
        }
        let (mut steps, mut has_skipped) = (Vec::new(), true);
        for (part, may_end) in parts.into_iter().zip(may_end) {
            let needs = needs(&part);
            if needs == Needs::Token && may_end {
                let stays = has_skipped && matches!(part, Node::Look { .. });
                steps.push(if has_skipped { self.tight(part) } else { self.after(part) });
                has_skipped = stays;
                continue;
            }
            if matches!(needs, Needs::Token | Needs::Start)
                && !std::mem::replace(&mut has_skipped, true)
            {
                steps.push(self.call());
            }
            // A match-time function may move on.
            has_skipped &= !matches!(part, Node::Guard(_));
            steps.push(self.loose(part));
        }
        steps.extend((!is_tight && !has_skipped).then(|| self.call()));
        Node::Sequence(steps)
    }
}
