//! The nondeterministic automaton over bytes that the deterministic ones are built from.

use crate::ir::regex::Node;
use crate::set::{CharSet, Form, Symbols, named};
use repeg_runtime::__private::regex::Anchor;
use std::collections::HashMap;

/// With more states, no deterministic automaton would be within its limits.
const MOST_STATES: usize = 30_000;

#[derive(Clone, Copy)]
pub enum State {
    Accept,
    /// Takes a byte of the set with this index.
    Byte(usize, u32),
    /// The first is preferred.
    Split(u32, u32),
    Assert(Anchor, u32),
}

pub struct Nfa {
    pub states: Vec<State>,
    pub start: u32,
    pub sets: Vec<Symbols>,
    /// It reads from right to left.
    pub is_reversed: bool,
    /// The order of its paths matters, and not only what they match.
    is_ordered: bool,
    bytes: bool,
    indices: HashMap<Symbols, usize>,
}

impl Nfa {
    /// `None` if `node` is more than an automaton can match, or too large.
    pub fn new(node: &Node, bytes: bool, is_ordered: bool, is_reversed: bool) -> Option<Nfa> {
        let (states, sets, indices) = (vec![State::Accept], Vec::new(), HashMap::new());
        let mut nfa = Nfa { states, start: 0, sets, is_reversed, is_ordered, bytes, indices };
        nfa.start = nfa.node(node, 0)?;
        Some(nfa)
    }

    fn push(&mut self, state: State) -> Option<u32> {
        self.states.push(state);
        (self.states.len() <= MOST_STATES).then(|| self.states.len() as u32 - 1)
    }

    fn byte(&mut self, set: Symbols, next: u32) -> Option<u32> {
        let index = *self.indices.entry(set).or_insert_with(|| {
            self.sets.push(set);
            self.sets.len() - 1
        });
        self.push(State::Byte(index, next))
    }

    /// One of `starts`, in order.
    fn either(&mut self, mut starts: Vec<u32>) -> Option<u32> {
        let last = starts.pop()?;
        starts.into_iter().rev().try_fold(last, |rest, start| self.push(State::Split(start, rest)))
    }

    /// The state that matches `node` and goes on at `next`.
    fn node(&mut self, node: &Node, mut next: u32) -> Option<u32> {
        match node {
            Node::Set(set) => self.set(set, next),
            Node::Sequence(parts) => {
                for index in 0..parts.len() {
                    next = self.node(
                        &parts[if self.is_reversed { index } else { parts.len() - 1 - index }],
                        next,
                    )?;
                }
                Some(next)
            }
            Node::Choice(alternatives) => {
                let starts =
                    alternatives.iter().map(|node| self.node(node, next)).collect::<Option<_>>();
                self.either(starts?)
            }
            &Node::Repeat { ref body, mut min, max, lazy } => {
                let exit = next;
                let split =
                    |more| if lazy { State::Split(exit, more) } else { State::Split(more, exit) };
                if let Some(max) = max {
                    for _ in min..max {
                        let more = self.node(body, next)?;
                        next = self.push(split(more))?;
                    }
                } else if self.is_ordered && body.is_nullable() {
                    // Perl leaves the loop after an empty iteration, which states cannot express.
                    return None;
                } else {
                    let again = self.push(State::Accept)?;
                    let more = self.node(body, again)?;
                    self.states[again as usize] = split(more);
                    (next, min) = if min == 0 { (again, 0) } else { (more, min - 1) };
                }
                (0..min).try_fold(next, |next, _| self.node(body, next))
            }
            Node::Group(_, body) => self.node(body, next),
            &Node::Assert(anchor) => self.push(State::Assert(anchor, next)),
            _ => None,
        }
    }

    fn set(&mut self, set: &CharSet, next: u32) -> Option<u32> {
        let sequences = match set.form(self.bytes) {
            Form::Byte(symbols) => return self.byte(symbols, next),
            // The subject is valid UTF-8, so the first byte says all.
            Form::Wide(_) => {
                let leads = [(0xC0, 0xDF), (0xE0, 0xEF), (0xF0, 0xFF)].into_iter().zip(1..);
                leads.map(|(lead, rest)| [vec![lead], vec![(0x80, 0xBF); rest]].concat()).collect()
            }
            Form::Decoded => named::utf8_sequences(&set.minus(&CharSet::range(0, 0x7F))),
        };
        let (mut starts, mut shared) = (vec![self.byte(set.ascii(), next)?], HashMap::new());
        for mut sequence in sequences {
            if !self.is_reversed {
                sequence.reverse();
            }
            let mut state = next;
            for (first, last) in sequence {
                let key = (first, last, state);
                state = match shared.get(&key) {
                    Some(&known) => known,
                    None => self.byte(Symbols::range(first, last), state)?,
                };
                shared.insert(key, state);
            }
            starts.push(state);
        }
        self.either(starts)
    }
}
