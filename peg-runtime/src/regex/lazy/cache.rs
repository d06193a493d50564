//! The states and transitions that have been met. When they fill their room, all are forgotten.
//!
//! A state's *key* is its kind, the context of the last symbol, and its threads. The state itself
//! is the offset of its row, which is placed so that it has the two low bits of the kind.
//!
//! A scan keeps a *mark*: the last position at which every earlier thread had died. Most matches
//! start there, and the kind says which do, so that few need a walk back to their start.

use super::alphabet::{Alphabet, EDGE, column};
use super::index::{Index, hash};
use super::threads::{LATER, Place, Threads};
use super::trace::{Links, Trace};
use crate::regex::program::Code;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::take;

/// A transition that has not been worked out.
pub const UNKNOWN: u32 = 0;
/// The states with no threads are this and the three low bits of their kind. They have no row.
const DEAD: u32 = 8;
pub const LAST_DEAD: u32 = DEAD + 7;

/// The bits of a state's kind.
pub mod kind {
    /// A match ended before the last symbol.
    pub const MATCHED: u32 = 1;
    /// The mark moves to the last symbol.
    pub const MARKS: u32 = 2;
    /// The latest match started at the mark.
    pub const FROM_MARK: u32 = 4;
    /// The first part of its threads started at the mark.
    pub const LEADS: u32 = 8;
    /// It reads the symbol behind the start, to choose the first real state.
    pub const ENTRY: u32 = 16;
    /// A thread that accepts ends all after it, which gives Perl's first match.
    pub const CUTS: u32 = 32;
    /// A new thread starts at each symbol, until one accepts.
    pub const SEEDS: u32 = 64;
    /// It reads leftwards.
    pub const REVERSED: u32 = 128;
    /// Its row is followed by a row of links.
    pub const TRACED: u32 = 256;

    /// The number of the entry of a walk with these of the last four bits.
    pub const fn entry(kind: u32) -> usize {
        (kind / CUTS) as usize
    }
}

/// The cells of a key before its threads.
const HEAD: usize = 2;

/// One thread's part of a lazy automaton.
pub struct Cache {
    pub(super) alphabet: Alphabet,
    pub(super) table: Vec<u32>,
    /// The entry state of each kind, or [`UNKNOWN`], whose row is blank.
    pub(super) entries: [u32; kind::entry(2 * kind::TRACED)],
    pub(super) links: Links,
    pub(super) trace: Trace,
    /// The most bytes to keep.
    pub(super) room: usize,
    /// Each key, after its length.
    keys: Vec<u32>,
    /// The states, by their keys.
    index: Index<2>,
    /// The transitions on characters that have no column: state, symbol, target and link.
    sparse: Index<5>,
    threads: Threads,
    /// Buffers for keys.
    spare: Vec<Vec<u32>>,
}

impl Cache {
    #[cold]
    pub(super) fn new(code: &Code<'_>, is_text: bool) -> Box<Cache> {
        let (table, entries, links, trace, room, keys, index, sparse, threads, spare) =
            Default::default();
        let alphabet = Alphabet::new(code, is_text);
        let mut cache = Box::new(Cache {
            alphabet,
            table,
            entries,
            links,
            trace,
            room,
            keys,
            index,
            sparse,
            threads,
            spare,
        });
        cache.clear();
        cache
    }

    fn clear(&mut self) {
        self.table.clear();
        self.table.resize(self.alphabet.width.max(LAST_DEAD as usize + 1), UNKNOWN);
        self.index.clear(self.room / 4);
        self.sparse.clear(self.room / 4);
        self.keys.clear();
        self.links.clear();
        (self.entries, self.trace.start) = Default::default();
    }

    fn key(&self, state: u32) -> &[u32] {
        let at = self.table[state as usize + column::KEY] as usize;
        &self.keys[at + 1..][..self.keys[at] as usize]
    }

    /// Whether `state`, in a scan, has no match under way.
    pub(super) fn is_idle(&self, state: u32) -> bool {
        self.key(state).len() == HEAD
    }

    /// Whether the answer is the same whatever follows `state`.
    #[cold]
    pub(super) fn is_settled(&mut self, code: &Code<'_>, state: u32) -> bool {
        let key = self.key(state).to_vec();
        self.step(code, &key, EDGE);
        !self.threads.has_looked
    }

    /// The state with this key.
    fn state(&mut self, key: &[u32]) -> u32 {
        if key.len() == HEAD && key[0] & (kind::SEEDS | kind::ENTRY) == 0 {
            return DEAD + key[0] % DEAD;
        }
        let hash = hash(key);
        if let Some(&[_, state]) = self.index.get(hash, |known| self.key(known[1]) == key) {
            return state;
        }
        let state = self.table.len() + (key[0] as usize).wrapping_sub(self.table.len()) % 4;
        let rows = if key[0] & kind::TRACED == 0 { 1 } else { 2 };
        self.table.resize(state + rows * self.alphabet.width, UNKNOWN);
        self.table[state + column::KEY] = self.keys.len() as u32;
        self.keys.push(key.len() as u32);
        self.keys.extend(key);
        self.index.insert([hash, state as u32]);
        state as u32
    }

    /// The first state of this `kind`, after `symbol`.
    #[cold]
    pub(super) fn enter(&mut self, code: &Code<'_>, kind: u32, symbol: u32) -> u32 {
        let entry = self.state(&[kind | kind::ENTRY, 0]);
        self.entries[kind::entry(kind)] = entry;
        self.learn(code, entry, symbol).0
    }

    /// The target and the link of a transition that is not in the table. Every other state may be
    /// forgotten.
    #[inline(never)]
    pub(super) fn learn(&mut self, code: &Code<'_>, mut state: u32, symbol: u32) -> (u32, u32) {
        let bytes = size_of_val(&self.table[..]) + size_of_val(&self.keys[..]) + self.links.bytes();
        if bytes + self.index.bytes() + self.sparse.bytes() > self.room {
            let key = self.key(state).to_vec();
            self.clear();
            state = self.state(&key);
        }
        self.transition(code, state, symbol)
    }

    /// The transition on a character that has no column, if it is known.
    #[inline]
    fn sparse(&self, state: u32, symbol: u32) -> Option<(u32, u32)> {
        let key = [state, symbol];
        self.sparse.get(hash(&key), |known| known[1..3] == key).map(|known| (known[3], known[4]))
    }

    fn transition(&mut self, code: &Code<'_>, state: u32, symbol: u32) -> (u32, u32) {
        let column = self.alphabet.classify(code, symbol);
        if column == column::SPARSE {
            return self.sparse(state, symbol).unwrap_or_else(|| {
                let (target, link) = self.work_out(code, state, symbol);
                self.sparse.insert([hash(&[state, symbol]), state, symbol, target, link]);
                (target, link)
            });
        }
        let (cell, is_traced) = (state as usize + column, self.key(state)[0] & kind::TRACED != 0);
        let link_cell = cell + self.alphabet.width;
        if self.table[cell] == UNKNOWN {
            let (target, link) = self.work_out(code, state, symbol);
            self.table[cell] = target;
            if is_traced {
                self.table[link_cell] = link;
            }
        }
        (self.table[cell], if is_traced { self.table[link_cell] } else { 0 })
    }

    fn work_out(&mut self, code: &Code<'_>, state: u32, symbol: u32) -> (u32, u32) {
        let mut key = self.spare.pop().unwrap_or_default();
        key.clear();
        key.extend(self.key(state));
        key[0] &= !(kind::MATCHED | kind::MARKS);
        let (kind, mut link) = (key[0], 0);
        if kind & kind::ENTRY != 0 {
            let first = if kind & kind::REVERSED == 0 { 0 } else { code.ops.len() as u32 - 1 };
            key.extend((kind & kind::SEEDS == 0).then_some(first));
            key[0] -= kind::ENTRY;
        } else {
            key[0] = match kind & kind::SEEDS {
                0 => self.step(code, &key, symbol),
                _ => self.step_and_seed(code, &key, symbol),
            };
            let Threads { moved, origins, accepted, .. } = &mut self.threads;
            if kind & kind::TRACED != 0 {
                link = self.links.link(*accepted, origins);
            } else if kind & kind::CUTS == 0 {
                moved.split_mut(|&thread| thread == LATER).for_each(<[u32]>::sort_unstable);
            }
            moved.pop_if(|last| *last == LATER);
            key.truncate(HEAD);
            key.extend(&*moved);
        }
        key[1] = self.alphabet.context(code, symbol);
        let target = self.state(&key);
        self.spare.push(key);
        (target, link)
    }

    /// Moves the threads of `key` over `symbol`, and gives the kind of the state that they make.
    fn step(&mut self, code: &Code<'_>, key: &[u32], symbol: u32) -> u32 {
        let (Cache { alphabet, threads, links, .. }, mut kind) = (self, key[0]);
        let (near, far) = (key[1], alphabet.context(code, symbol));
        let (is_reversed, cuts) = (kind & kind::REVERSED != 0, kind & kind::CUTS != 0);
        let (left, right) = if is_reversed { (far, near) } else { (near, far) };
        let place = Place { code, alphabet, left, right, symbol };
        threads.clear(code);
        let mut from_mark = if kind & kind::LEADS == 0 { 0 } else { kind::FROM_MARK };
        for part in key[HEAD..].split(|&thread| thread == LATER) {
            for (index, &thread) in (0..).zip(part) {
                if is_reversed {
                    threads.backward(&place, thread);
                } else if !cuts || threads.accepted.is_none() {
                    let links = (kind & kind::TRACED != 0).then_some(&mut *links);
                    threads.forward(&place, (index, thread), cuts, links);
                }
            }
            if threads.moved.is_empty() {
                kind &= !kind::LEADS;
            }
            if threads.accepted.is_some() {
                return kind & !(kind::SEEDS | kind::FROM_MARK) | kind::MATCHED | from_mark;
            }
            threads.part();
            from_mark = 0;
        }
        kind
    }

    /// As [`step`](Self::step), with a new thread after the others.
    fn step_and_seed(&mut self, code: &Code<'_>, key: &[u32], symbol: u32) -> u32 {
        let idle = [key[0] & !kind::LEADS, key[1]];
        if key.len() == HEAD {
            let kind = self.step(code, &[idle[0] | kind::LEADS, idle[1], 0], symbol);
            return if kind == idle[0] { kind } else { kind | kind::MARKS };
        }
        // The new thread may have thousands of alternatives, so what it does is looked up.
        let idle = self.state(&idle);
        let seeded = self.transition(code, idle, symbol).0;
        let kind = self.step(code, key, symbol);
        if kind & kind::MATCHED != 0 {
            return kind;
        }
        let mut threads = take(&mut self.threads);
        let is_alone = threads.moved.is_empty();
        let dead = [key[0] & kind::CUTS | seeded % DEAD, 0];
        let new = if seeded > LAST_DEAD { self.key(seeded) } else { &dead };
        new[HEAD..].iter().for_each(|&thread| threads.add(thread, [0; 2]));
        let kind = match new[0] & kind::MATCHED {
            _ if is_alone => new[0],
            0 => kind,
            _ => kind & !kind::SEEDS | kind::MATCHED,
        };
        self.threads = threads;
        kind
    }
}
