//! Walks the start of a pattern, to find the bytes that its matches start with.

use crate::set::{CharSet, Form, Symbols, named};

/// The bytes that one way of matching starts with, one set for each offset.
pub type Prefix = Vec<Symbols>;

/// The longest prefix that is worth knowing.
const LONGEST: usize = 24;
/// With so many prefixes under way, or so deep in the pattern, the walk goes no further.
const MOST_OPEN: usize = 32;
const DEEPEST: usize = 32;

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

/// A kind of pattern that can be walked.
pub trait Walkable {
    type Node;
    /// How many times a walk may take a prefix through a node.
    const FUEL: usize;

    fn is_bytes(&self) -> bool;
    fn step<'n>(&'n self, node: &'n Self::Node) -> Step<'n, Self::Node>;

    /// The bytes that `node` must start with, if that is known without a walk.
    fn first(&self, _node: &Self::Node) -> Option<Symbols> {
        None
    }
}

/// Prefixes such that every match of `steps` starts with one of them.
pub fn prefixes<P: Walkable>(pattern: &P, steps: &[P::Node]) -> Vec<Prefix> {
    let mut walk = Walk { pattern, fuel: P::FUEL, done: Vec::new() };
    let mut open = walk.steps(steps, vec![Vec::new()], 0);
    open.append(&mut walk.done);
    open
}

/// Extends prefixes through a pattern. Open ones have reached the current step; done ones stopped
/// where the bytes became unknown.
struct Walk<'p, P> {
    pattern: &'p P,
    fuel: usize,
    done: Vec<Prefix>,
}

fn extended(open: &[Prefix], more: &[Symbols]) -> Vec<Prefix> {
    open.iter().map(|prefix| [prefix, more].concat()).collect()
}

impl<P: Walkable> Walk<'_, P> {
    fn stop(&mut self, mut open: Vec<Prefix>) -> Vec<Prefix> {
        self.done.append(&mut open);
        Vec::new()
    }

    fn steps(&mut self, steps: &[P::Node], open: Vec<Prefix>, depth: usize) -> Vec<Prefix> {
        steps.iter().fold(open, |open, step| self.node(step, open, depth))
    }

    fn node(&mut self, node: &P::Node, mut open: Vec<Prefix>, depth: usize) -> Vec<Prefix> {
        let longest = open.iter().map(Vec::len).max().unwrap_or(LONGEST);
        self.fuel = self.fuel.saturating_sub(open.len());
        if longest >= LONGEST {
            return self.stop(open);
        } else if self.fuel == 0 || depth > DEEPEST || open.len() > MOST_OPEN {
            return self.stop(extended(&open, self.pattern.first(node).as_slice()));
        }
        let depth = depth + 1;
        match self.pattern.step(node) {
            Step::Empty => open,
            Step::Literal(text) => {
                let bytes = text.iter().take(LONGEST - longest).copied().map(Symbols::byte);
                let open = extended(&open, &Vec::from_iter(bytes));
                if longest + text.len() > LONGEST { self.stop(open) } else { open }
            }
            Step::Set(set) => self.set(set, &open),
            Step::Sequence(parts) => self.steps(parts, open, depth),
            Step::Choice(alternatives) => {
                alternatives.iter().flat_map(|node| self.node(node, open.clone(), depth)).collect()
            }
            Step::Repeat(body, min, max) => {
                for _ in 0..min {
                    open = self.node(body, open, depth);
                    if open.is_empty() {
                        break;
                    }
                }
                if max != Some(min) {
                    let mut more = self.node(body, open.clone(), depth);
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

    fn set(&mut self, set: &CharSet, open: &[Prefix]) -> Vec<Prefix> {
        match set.form(self.pattern.is_bytes()) {
            Form::Byte(symbols) => extended(open, &[symbols]),
            Form::Decoded if set.len() <= 4 => {
                let range = |(first, last)| Symbols::range(first, last);
                let encodings = named::utf8_sequences(set).into_iter();
                encodings
                    .flat_map(|ranges| {
                        extended(open, &Vec::from_iter(ranges.into_iter().map(range)))
                    })
                    .collect()
            }
            _ => self.stop(extended(open, &[set.first_bytes(false)])),
        }
    }
}
