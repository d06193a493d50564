//! The states and transitions that have been met. When they fill their room, all are forgotten.
//!
//! A state's *key* is its kind, the context of the last symbol, and its threads. The state itself
//! is the offset of its row, which is placed so that it has the two low bits of the kind.

use super::alphabet::{Alphabet, column};
use super::index::{Index, hash};
use super::threads::Threads;
use super::trace::{Links, Trace};
use crate::regex::program::Code;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A transition that has not been worked out.
pub const UNKNOWN: u32 = 0;
/// The states with no threads are this and the three low bits of their kind. They have no row.
pub const DEAD: u32 = 8;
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
pub const HEAD: usize = 2;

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
    pub(super) threads: Threads,
    /// Buffers for keys.
    pub(super) spare: Vec<Vec<u32>>,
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

    pub(super) fn key(&self, state: u32) -> &[u32] {
        let at = self.table[state as usize + column::KEY] as usize;
        &self.keys[at + 1..][..self.keys[at] as usize]
    }

    /// Whether `state`, in a scan, has no match under way.
    pub(super) fn is_idle(&self, state: u32) -> bool {
        self.key(state).len() == HEAD
    }

    /// The state with this key.
    pub(super) fn state(&mut self, key: &[u32]) -> u32 {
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

    pub(super) fn transition(&mut self, code: &Code<'_>, state: u32, symbol: u32) -> (u32, u32) {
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
}
