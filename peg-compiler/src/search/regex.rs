//! Plans the search for a regular expression: what its matches start with, and whether something
//! rarer lies inside them.

use super::prefix::{self, Prefix, Step, Walkable};
use super::{Filter, Landmark, Plan, class, filter, trying};
use crate::ir::regex::{Node, symbols_of};
use crate::set::Symbols;
use repeg_runtime::__private::owned::LONGEST_RUN;
use repeg_runtime::__private::regex::{Anchor, Side};

/// So many steps of a pattern are considered as the start of a landmark.
const MOST_STEPS: usize = 12;
/// A filter that lets no more than this share through is not worth improving on.
const RARE: f64 = 2e-5;
/// Above this share of positions, a filter is called too often to be fast.
const FREQUENT: f64 = 0.01;
/// Above this share, scanning for a match is faster than trying each candidate.
const DENSE: f64 = 0.15;

/// Adds the steps of `node`, looking through groups and into the first iteration of a loop.
fn flatten(node: &Node, steps: &mut Vec<Node>) {
    match *node {
        Node::Sequence(_) | Node::Group(..) => {
            node.children().iter().for_each(|part| flatten(part, steps))
        }
        Node::Repeat { ref body, min: min @ 1.., max, lazy }
            if steps.len() < MOST_STEPS && !matches!(**body, Node::Set(_)) =>
        {
            flatten(body, steps);
            steps.push(Node::Repeat {
                body: body.clone(),
                min: min - 1,
                max: max.map(|max| max - 1),
                lazy,
            });
        }
        _ => steps.push(node.clone()),
    }
}

fn prefixes(steps: &[Node], bytes: bool) -> Vec<Prefix> {
    prefix::prefixes(&Regular { bytes }, steps)
}

/// The bytes that `prefixes` allow at each offset that they all have.
fn columns(prefixes: &[Prefix]) -> Vec<Symbols> {
    filter::merge(prefixes.to_vec(), 1).pop().unwrap_or_default()
}

/// The best landmark at the start of `steps`, and the share of positions that it lets through.
fn landmark_at(steps: &[Node], bytes: bool) -> (Landmark, f64) {
    let prefixes = prefixes(steps, bytes);
    let (filter, passing) = filter::choose(&prefixes);
    let columns = columns(&prefixes);
    let count =
        columns.iter().take(LONGEST_RUN).take_while(|&&column| column == columns[0]).count();
    let singles = columns.iter().enumerate().filter(|column| column.1.len() == 1);
    let rarest = singles.min_by(|a, b| filter::chance(*a.1).total_cmp(&filter::chance(*b.1)));
    match (&filter, rarest) {
        _ if count >= 4 && passing > FREQUENT => (
            Landmark::Run(class(columns[0]), count),
            passing.min(filter::chance(columns[0]).powi(count as i32) / 4.0),
        ),
        (Filter::Lanes(_), Some((offset, column))) => {
            (Landmark::Around(filter, column.ranges()[0].0, offset), passing)
        }
        _ => (Landmark::Inside(filter), passing),
    }
}

/// The best landmark, the number of steps before it, and the share of positions that pass.
fn landmark(steps: &[Node], bytes: bool) -> (Landmark, usize, f64) {
    if steps.first() == Some(&Node::Assert(Anchor::Start)) {
        return (Landmark::Start, 0, 0.0);
    } else if steps.last() == Some(&Node::Assert(Anchor::End)) {
        return (Landmark::End, steps.len(), 0.1);
    }
    let (mut best, mut passing) = landmark_at(steps, bytes);
    let mut split = 0;
    if steps.first() == Some(&Node::Assert(Anchor::LineStart)) && passing > 2.0 * FREQUENT {
        (best, passing) = (Landmark::LineStart, 2.0 * FREQUENT);
    }
    // After a single byte, the filter from before it already reaches further.
    let is_byte = |step: &Node| step.footprint(bytes).1 <= 1 && step.fixed_length().is_some();
    for index in (1..steps.len()).filter(|&index| !is_byte(&steps[index - 1])).take(MOST_STEPS) {
        if passing < RARE {
            break;
        }
        let (inner, share) = landmark_at(&steps[index..], bytes);
        let is_longer_run = matches!((&best, &inner), (Landmark::Run(..), Landmark::Run(..)));
        if share < if is_longer_run { passing } else { (passing / 4.0).min(5.0 * FREQUENT) } {
            (best, split, passing) = (inner, index, share);
        }
    }
    match best {
        Landmark::Inside(_) if split == 0 => (Landmark::None, 0, passing),
        _ => (best, split, passing),
    }
}

/// The plan for `root`, and whether its candidates are so few that trying each is fast, if no
/// attempt is long.
pub fn plan(root: &Node, bytes: bool) -> (Plan, bool) {
    let mut steps = Vec::new();
    flatten(root, &mut steps);
    let leading = prefixes(&steps, bytes);
    let (prefix, first) = (filter::choose(&leading).0, columns(&leading).first().copied());
    let word = symbols_of(Side::Word);
    let depends_on_start = root.any(&|node| matches!(node, Node::Same { .. } | Node::Commit));
    let lead = match steps.first() {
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
    let (landmark, split, passing) = landmark(&steps, bytes);
    let (mut before, mut distance) = (Vec::<(Symbols, usize)>::new(), 0_usize);
    for step in steps[..split].iter().rev() {
        let ((taken, most), is_full) = (step.footprint(bytes), before.len() == MOST_STEPS);
        distance += step.length().0;
        match before.last_mut() {
            _ if most == 0 => {}
            Some(last) if last.0 == taken || is_full => {
                *last = (last.0 | taken, last.1.saturating_add(most))
            }
            _ => before.push((taken, most)),
        }
    }
    // Going back from a false landmark is dear, so it is checked first.
    let is_checked = split > 0 && !matches!(landmark, Landmark::Run(..));
    let after = if is_checked { columns(&prefixes(&steps[split..], bytes)) } else { Vec::new() };
    let plan = Plan {
        lead: lead.map(class),
        landmark,
        before: before.into_iter().map(|(set, most)| (*class(set), most)).collect(),
        distance,
        after: after.iter().take(8).map(|set| set.to_byte_set()).collect(),
        first: first.map(class),
        is_dense: passing > DENSE,
        ..trying(prefix)
    };
    (plan, passing < FREQUENT)
}

struct Regular {
    bytes: bool,
}

impl Walkable for Regular {
    type Node = Node;
    /// Each character of a literal is a node.
    const FUEL: usize = 20_000;

    fn is_bytes(&self) -> bool {
        self.bytes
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
