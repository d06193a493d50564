//! Walks the start of a pattern, to find the bytes that its matches start with.

use crate::set::{CharSet, Form, Symbols};
use std::borrow::Cow;

/// The bytes that one way of matching starts with, one set for each offset.
pub type Prefix = Vec<Symbols>;

/// The longest prefix that is worth knowing.
const LONGEST: usize = 24;
/// With so many prefixes under way, or so deep in the pattern, the walk goes no further.
const MOST_OPEN: usize = 32;
const DEEPEST: usize = 32;
/// Prefixes this long are not split for a letter whose cases differ in length.
const LONG_ENOUGH: usize = 8;
/// The most prefixes that a choice may make of several.
const MOST_COMBINED: usize = 20_000;
/// A choice of more than `MOST_OPEN` alternatives brings fuel for each, out of a reserve.
const FUEL_AN_ALTERNATIVE: usize = 200;
const RESERVE: usize = 4_000_000;

/// What a node does, as far as prefixes go.
pub enum Step<'n, N> {
    /// It takes nothing.
    Empty,
    Literal(&'n [u8]),
    Set(&'n CharSet),
    Sequence(&'n [N]),
    Choice(&'n [N]),
    Repeat(&'n N, u32, Option<u32>),
    /// It starts with this, and goes on in an unknown way.
    Opening(&'n N),
    Unknown,
}

/// What a node may take.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Which bytes.
    pub taken: Symbols,
    /// Bounds on how many.
    pub least: usize,
    pub most: usize,
}

/// A kind of pattern that can be walked.
pub trait Walkable {
    type Node: Clone;
    /// How many times a walk may take a prefix through a node, or copy a byte of one.
    const FUEL: usize;

    fn is_bytes(&self) -> bool;
    fn step<'n>(&'n self, node: &'n Self::Node) -> Step<'n, Self::Node>;
    fn extent(&self, node: &Self::Node) -> Extent;

    /// Whether trying `node` can be noticed even if the match then fails.
    fn has_effects(&self, _node: &Self::Node) -> bool {
        false
    }

    /// The bytes that `node` must start with, if that is known without a walk.
    fn first(&self, _node: &Self::Node) -> Option<Symbols> {
        None
    }
}

/// Prefixes such that every match of `steps` starts with one of them.
pub fn prefixes<P: Walkable>(pattern: &P, steps: &[Cow<'_, P::Node>]) -> Vec<Prefix> {
    let mut walk = Walk { pattern, fuel: P::FUEL, reserve: RESERVE, done: Vec::new() };
    let mut open = steps.iter().fold(vec![Vec::new()], |open, step| walk.node(step, open, 0));
    open.append(&mut walk.done);
    open
}

/// Extends prefixes through a pattern. Open ones have reached the current step; done ones stopped
/// where the bytes became unknown.
struct Walk<'p, P> {
    pattern: &'p P,
    fuel: usize,
    reserve: usize,
    done: Vec<Prefix>,
}

fn extended(mut open: Vec<Prefix>, more: &[Symbols]) -> Vec<Prefix> {
    open.iter_mut().for_each(|prefix| prefix.extend_from_slice(more));
    open
}

/// The bytes at each offset of the members of `set` that have `length` bytes in UTF-8, if any has.
fn encodings(set: &CharSet, length: usize) -> Option<[Symbols; 4]> {
    const FIRST: [u32; 5] = [0, 0x80, 0x800, 0x1_0000, CharSet::MAX + 1];
    const LEAD: [u8; 4] = [0, 0xC0, 0xE0, 0xF0];
    let mut columns = None;
    for &(first, last) in set.ranges() {
        let (first, last) = (first.max(FIRST[length - 1]), last.min(FIRST[length] - 1));
        for offset in (0..length).filter(|_| first <= last) {
            let [first, last] = [first, last].map(|code| code >> (6 * (length - 1 - offset)));
            let [from, to] = [first, last].map(|bits| bits as u8 & 0x3F | 0x80);
            let bytes = match offset {
                0 => Symbols::range(LEAD[length - 1] | first as u8, LEAD[length - 1] | last as u8),
                _ if last - first >= 0x3F => Symbols::range(0x80, 0xBF),
                _ if from <= to => Symbols::range(from, to),
                _ => Symbols::range(from, 0xBF) | Symbols::range(0x80, to),
            };
            let column = &mut columns.get_or_insert([Symbols::NONE; 4])[offset];
            *column = *column | bytes;
        }
    }
    columns
}

impl<P: Walkable> Walk<'_, P> {
    fn stop(&mut self, mut open: Vec<Prefix>) -> Vec<Prefix> {
        self.done.append(&mut open);
        Vec::new()
    }

    fn copy(&mut self, open: &[Prefix]) -> Vec<Prefix> {
        self.fuel = self.fuel.saturating_sub(open.iter().map(Vec::len).sum());
        open.to_vec()
    }

    /// Ends the walk of `open` at `node`.
    fn give_up(&mut self, node: &P::Node, open: Vec<Prefix>) -> Vec<Prefix> {
        self.stop(extended(open, self.pattern.first(node).as_slice()))
    }

    fn node(&mut self, node: &P::Node, mut open: Vec<Prefix>, depth: usize) -> Vec<Prefix> {
        let longest = open.iter().map(Vec::len).max().unwrap_or(LONGEST);
        self.fuel = self.fuel.saturating_sub(open.len());
        if longest >= LONGEST {
            return self.stop(open);
        } else if self.fuel == 0 || depth > DEEPEST || open.len() > MOST_OPEN {
            return self.give_up(node, open);
        }
        let depth = depth + 1;
        match self.pattern.step(node) {
            Step::Empty => open,
            Step::Literal(text) => {
                let bytes = text.iter().take(LONGEST - longest).copied().map(Symbols::byte);
                let open = extended(open, &Vec::from_iter(bytes));
                if longest + text.len() > LONGEST { self.stop(open) } else { open }
            }
            Step::Set(set) => self.set(set, open, longest),
            Step::Sequence(parts) => {
                parts.iter().fold(open, |open, part| self.node(part, open, depth))
            }
            Step::Choice(all) if open.len() > 1 && open.len() * all.len() > MOST_COMBINED => {
                self.give_up(node, open)
            }
            Step::Choice(alternatives) => {
                if alternatives.len() > MOST_OPEN {
                    let more = self.reserve.min(alternatives.len() * FUEL_AN_ALTERNATIVE);
                    (self.fuel, self.reserve) = (self.fuel + more, self.reserve - more);
                }
                let through = |node| {
                    let open = self.copy(&open);
                    self.node(node, open, depth)
                };
                alternatives.iter().flat_map(through).collect()
            }
            Step::Repeat(body, min, max) => {
                for _ in 0..min {
                    open = self.node(body, open, depth);
                    if open.is_empty() {
                        break;
                    }
                }
                if max != Some(min) {
                    let more = self.copy(&open);
                    let mut more = self.node(body, more, depth);
                    if max == Some(min + 1) {
                        open.append(&mut more);
                    }
                    self.stop(more);
                }
                open
            }
            Step::Opening(start) => {
                let opened = self.node(start, open, depth);
                self.stop(opened)
            }
            Step::Unknown => self.stop(open),
        }
    }

    fn set(&mut self, set: &CharSet, open: Vec<Prefix>, longest: usize) -> Vec<Prefix> {
        /// A class with more ranges is taken by its first byte, and so is one with more members
        /// if they differ in length.
        const FEW: usize = 8;
        match set.form(self.pattern.is_bytes()) {
            Form::Byte(symbols) => return extended(open, &[symbols]),
            Form::Decoded if set.ranges().len() <= FEW => {
                let mut forms =
                    (1..=4).filter_map(|length| Some((encodings(set, length)?, length)));
                match (forms.next(), forms.next()) {
                    (Some((columns, length)), None) => return extended(open, &columns[..length]),
                    (Some(a), Some(b)) if set.len() <= FEW && longest < LONG_ENOUGH => {
                        let with = |(columns, length): ([Symbols; 4], usize)| {
                            extended(self.copy(&open), &columns[..length])
                        };
                        return [a, b].into_iter().chain(forms).flat_map(with).collect();
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        self.stop(extended(open, &[set.first_bytes(false)]))
    }
}
