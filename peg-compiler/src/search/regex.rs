//! Plans the search for a regular expression: what its matches start with, and whether something
//! rarer lies inside them.

use super::landmark::{FREQUENT, Found, MOST_STEPS};
use super::prefix::{Extent, Step, Walkable, prefixes};
use super::{Landmark, Plan, class, filter, trying};
use crate::ir::regex::{Node, symbols_of};
use repeg_runtime::__private::regex::{Anchor, Side};
use std::borrow::Cow;

/// Above this share, scanning for a match is faster than trying each candidate.
const DENSE: f64 = 0.15;

/// Adds the steps of `node`, looking through groups and into the first iteration of a loop.
fn flatten<'n>(node: &'n Node, steps: &mut Vec<Cow<'n, Node>>) {
    match *node {
        Node::Sequence(_) | Node::Group(..) => {
            node.children().iter().for_each(|part| flatten(part, steps))
        }
        Node::Repeat { ref body, min: min @ 1.., max, lazy }
            if steps.len() < MOST_STEPS && !matches!(**body, Node::Set(_)) =>
        {
            flatten(body, steps);
            steps.push(Cow::Owned(Node::Repeat {
                body: body.clone(),
                min: min - 1,
                max: max.map(|max| max - 1),
                lazy,
            }));
        }
        _ => steps.push(Cow::Borrowed(node)),
    }
}

/// The plan for `root`, and whether its candidates are so few that trying each is fast, if no
/// attempt is long.
pub fn plan(root: &Node, bytes: bool) -> (Plan, bool) {
    let mut steps = Vec::new();
    flatten(root, &mut steps);
    let (pattern, opening) = (&Regular { bytes }, steps.first().map(|step| &**step));
    let leading = prefixes(pattern, &steps);
    let (chosen, first) = (filter::choose(&leading), filter::columns(&leading).first().copied());
    let word = symbols_of(Side::Word);
    let depends_on_start = root.any(&|node| matches!(node, Node::Same { .. } | Node::Commit));
    let lead = match opening {
        Some(Node::Assert(Anchor::Boundary | Anchor::WordStart)) => {
            first.filter(|first| first.is_within(word)).map(|_| word)
        }
        // A match from inside the run would also be one from its start.
        Some(Node::Repeat { body, max: None, .. }) if !depends_on_start => match &**body {
            Node::Set(set) => set.run_bytes(bytes),
            _ => None,
        },
        _ => None,
    };
    let found = match opening {
        Some(Node::Assert(Anchor::Start)) => Found::new(Landmark::Start, 0, 0.0),
        _ if steps.last().is_some_and(|step| **step == Node::Assert(Anchor::End)) => {
            Found::new(Landmark::End, steps.len(), 0.1)
        }
        _ => {
            let mut found = Found::leading(&leading, &chosen);
            if opening == Some(&Node::Assert(Anchor::LineStart)) && found.passing > 2.0 * FREQUENT {
                found = Found::new(Landmark::LineStart, 0, 2.0 * FREQUENT);
            }
            found.or_inner(pattern, &steps)
        }
    };
    let passing = found.passing;
    let plan = Plan {
        lead: lead.map(class),
        first: first.map(class),
        is_dense: passing > DENSE,
        ..trying(chosen.0)
    };
    (found.plan(pattern, &steps, plan), passing < FREQUENT)
}

struct Regular {
    bytes: bool,
}

impl Walkable for Regular {
    type Node = Node;
    /// Each character of a literal is a node.
    const FUEL: usize = 100_000;

    fn is_bytes(&self) -> bool {
        self.bytes
    }

    fn extent(&self, node: &Node) -> Extent {
        let (taken, most) = node.footprint(self.bytes);
        Extent { taken, least: node.length().0, most }
    }

    fn step<'n>(&'n self, node: &'n Node) -> Step<'n, Node> {
        match node {
            Node::Assert(_) | Node::Look { .. } | Node::Commit => Step::Empty,
            Node::Set(set) => Step::Set(set),
            Node::Sequence(_) | Node::Group(..) | Node::Atomic(_) => {
                Step::Sequence(node.children())
            }
            Node::Choice(_) | Node::If { .. } => Step::Choice(node.children()),
            Node::Repeat { body, min, max, .. } => Step::Repeat(body, *min, *max),
            Node::Balanced(ends) => Step::Opening(&ends[0]),
            Node::Same { .. } => Step::Unknown,
        }
    }
}
