//! Plans the search: what matches start with, and whether something rarer lies inside them.

use super::tree::{Node, symbols_of};
use crate::analyse::filter::{self, Filter, LONGEST, Prefix};
use crate::set::{CharSet, Form, Symbols, named};
use repeg_runtime::__private::regex::{Anchor, Side};

/// The compiler's form of the runtime's `Landmark`.
#[derive(Clone, Debug, PartialEq)]
pub enum Landmark {
    /// Nothing more than the prefix.
    None,
    /// A match starts the subject.
    Start,
    /// A match starts a line.
    LineStart,
    /// A match ends the subject.
    End,
    /// A match has a candidate of this filter inside.
    Inside(Filter),
}

/// The compiler's form of the runtime's `Starts`.
#[derive(Clone, Debug)]
pub struct Starts {
    /// Finds the prefix of a match.
    pub prefix: Filter,
    /// If a match fails at one of these bytes, it fails in the rest of their run too.
    pub skip: Option<Symbols>,
    /// What is looked for first.
    pub landmark: Landmark,
    /// The steps from the landmark back to the start.
    pub before: Vec<(Symbols, usize)>,
    /// The bytes that a match can start with, unless it can be empty.
    pub first: Option<Symbols>,
    /// The share of positions at which a match is expected to be tried.
    pub passing: f64,
}

/// So many steps of a pattern are considered as the start of a landmark.
const MOST_STEPS: usize = 12;
/// A filter that lets no more than this share through is not worth improving on.
const RARE: f64 = 2e-5;

/// Adds the steps of `node`, looking through groups.
fn flatten<'n>(node: &'n Node, steps: &mut Vec<&'n Node>) {
    match node {
        Node::Sequence(_) | Node::Group(..) => {
            node.children().iter().for_each(|part| flatten(part, steps))
        }
        _ => steps.push(node),
    }
}

/// The plan for `root`.
pub fn plan(root: &Node, bytes: bool) -> Starts {
    let mut steps = Vec::new();
    flatten(root, &mut steps);
    let prefixes = |steps: &[&Node]| {
        let mut walk = Walk { bytes, fuel: 20_000, done: Vec::new() };
        let open = steps.iter().fold(vec![Vec::new()], |open, step| walk.node(step, open));
        [open, walk.done].concat()
    };
    let leading = prefixes(&steps);
    let first = leading.iter().try_fold(Symbols::NONE, |set, prefix| Some(set | *prefix.first()?));
    let (prefix, mut passing) = filter::choose(&leading);
    let word = symbols_of(Side::Word);
    let depends_on_start = root.any(&|node| matches!(node, Node::Same { .. } | Node::Commit));
    let skip = match steps.first() {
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
    let (mut landmark, mut split) = (Landmark::None, 0);
    if steps.first() == Some(&&Node::Assert(Anchor::Start)) {
        (landmark, passing) = (Landmark::Start, 0.0);
    } else if steps.last() == Some(&&Node::Assert(Anchor::End)) {
        (landmark, split) = (Landmark::End, steps.len());
    } else {
        let mut to_beat = passing / 4.0;
        if steps.first() == Some(&&Node::Assert(Anchor::LineStart)) && passing > 0.02 {
            (landmark, passing, to_beat) = (Landmark::LineStart, 0.02, 0.005);
        }
        // After a step of fixed length, the filter from before that step already reaches further.
        let varies = |&index: &usize| steps[index - 1].fixed_length().is_none();
        for index in (1..steps.len()).filter(varies).take(MOST_STEPS) {
            if passing < RARE {
                break;
            }
            let (inner, share) = filter::choose(&prefixes(&steps[index..]));
            if share < to_beat.min(0.05) {
                (landmark, split, passing, to_beat) =
                    (Landmark::Inside(inner), index, share, share / 4.0);
            }
        }
    }
    let mut before: Vec<(Symbols, usize)> = Vec::new();
    for step in steps[..split].iter().rev() {
        let (taken, most) = step.footprint(bytes);
        let is_full = before.len() == MOST_STEPS;
        match before.last_mut() {
            _ if most == 0 => {}
            Some(last) if last.0 == taken || is_full => {
                *last = (last.0 | taken, last.1.saturating_add(most))
            }
            _ => before.push((taken, most)),
        }
    }
    Starts { prefix, skip, landmark, before, first, passing }
}

/// Extends prefixes through a pattern. Open ones have reached the current step; done ones stopped
/// where the bytes became unknown.
struct Walk {
    bytes: bool,
    fuel: usize,
    done: Vec<Prefix>,
}

impl Walk {
    fn stop(&mut self, mut open: Vec<Prefix>) -> Vec<Prefix> {
        self.done.append(&mut open);
        Vec::new()
    }

    fn node(&mut self, node: &Node, mut open: Vec<Prefix>) -> Vec<Prefix> {
        const MOST_OPEN: usize = 32;
        self.fuel = self.fuel.saturating_sub(open.len());
        let is_long = open.iter().any(|prefix| prefix.len() >= LONGEST);
        if open.is_empty() || self.fuel == 0 || open.len() > MOST_OPEN || is_long {
            return self.stop(open);
        }
        match node {
            Node::Set(set) => self.set(set, open),
            Node::Sequence(_) | Node::Group(..) | Node::Atomic(_) => {
                for part in node.children() {
                    open = self.node(part, open);
                }
                open
            }
            Node::Choice(_) | Node::If { .. } => {
                let mut all = Vec::new();
                for alternative in node.children() {
                    all.append(&mut self.node(alternative, open.clone()));
                }
                all
            }
            &Node::Repeat { ref body, min, max, .. } => {
                for _ in 0..min {
                    open = self.node(body, open);
                    if open.is_empty() {
                        break;
                    }
                }
                if max != Some(min) {
                    let mut more = self.node(body, open.clone());
                    if max == Some(min + 1) {
                        open.append(&mut more);
                    }
                    self.stop(more);
                }
                open
            }
            Node::Assert(_) | Node::Look { .. } | Node::Commit => open,
            Node::Balanced(ends) => {
                let opened = self.node(&ends[0], open);
                self.stop(opened)
            }
            Node::Same { .. } => self.stop(open),
        }
    }

    fn set(&mut self, set: &CharSet, open: Vec<Prefix>) -> Vec<Prefix> {
        let extended = |more: &[Symbols]| {
            open.iter().map(|prefix| [prefix, more].concat()).collect::<Vec<_>>()
        };
        match set.form(self.bytes) {
            Form::Byte(symbols) => extended(&[symbols]),
            Form::Decoded if set.len() <= 4 => {
                let range = |(first, last)| Symbols::range(first, last);
                let encodings = named::utf8_sequences(set).into_iter();
                encodings
                    .flat_map(|ranges| extended(&Vec::from_iter(ranges.into_iter().map(range))))
                    .collect()
            }
            _ => self.stop(extended(&[set.first_bytes(self.bytes)])),
        }
    }
}
