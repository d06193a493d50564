//! Plans the search: what matches start with, and whether something rarer lies inside them.

use super::tree::{Node, symbols_of};
use crate::analyse::filter::{self, Filter, LONGEST, Prefix};
use crate::set::{CharSet, Form, Symbols, named};
use repeg_runtime::__private::regex::{Anchor, LONGEST_RUN, Side};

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
    /// As `Inside`, where a candidate has this byte at this offset.
    Around(Filter, u8, usize),
    /// A match has so many of these bytes in a row.
    Run(Symbols, usize),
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
    /// The fewest bytes that those steps take.
    pub distance: usize,
    /// The bytes that a match has from the landmark on.
    pub after: Vec<Symbols>,
    /// The bytes that a match can start with, unless it can be empty.
    pub first: Option<Symbols>,
    /// The share of positions at which a match is expected to be tried.
    passing: f64,
}

/// So many steps of a pattern are considered as the start of a landmark.
const MOST_STEPS: usize = 12;
/// A filter that lets no more than this share through is not worth improving on.
const RARE: f64 = 2e-5;
/// Above this share of positions, a filter is called too often to be fast.
const FREQUENT: f64 = 0.01;

impl Starts {
    /// Whether candidates are so many that scanning for a match is faster than trying each.
    pub fn is_dense(&self) -> bool {
        self.passing > 0.15
    }

    /// Whether candidates are few enough that trying each is fast, if no attempt is long.
    pub(super) fn is_sparse(&self) -> bool {
        self.passing < FREQUENT
    }
}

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
    let mut walk = Walk { bytes, fuel: 20_000, done: Vec::new() };
    let open = steps.iter().fold(vec![Vec::new()], |open, step| walk.node(step, open));
    [open, walk.done].concat()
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
            Landmark::Run(columns[0], count),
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

/// The plan for `root`.
pub fn plan(root: &Node, bytes: bool) -> Starts {
    let mut steps = Vec::new();
    flatten(root, &mut steps);
    let leading = prefixes(&steps, bytes);
    let (prefix, first) = (filter::choose(&leading).0, columns(&leading).first().copied());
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
    let mut after =
        if is_checked { columns(&prefixes(&steps[split..], bytes)) } else { Vec::new() };
    after.truncate(8);
    Starts { prefix, skip, landmark, before, distance, after, first, passing }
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
