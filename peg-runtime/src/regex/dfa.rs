//! Runs the automata that the compiler builds.
//!
//! A state learns of a match one byte late, because an anchor at the end of the match needs that
//! byte. So the end of the subject is a symbol too.

use super::program::Side;
use crate::mode::Mode;
use crate::scan::{self, ByteSet};
use crate::state::{FAIL, State};

/// The flags in the last cell of a state's row. Above them is 0, or one more than the index of the
/// bytes on which the state stays as it is.
pub mod flag {
    /// A match ended before the last symbol.
    pub const MATCHED: u16 = 1;
    /// In a scan: no match is under way.
    pub const IDLE: u16 = 2;
    /// How many bits the flags take.
    pub const BITS: u16 = 2;
}

/// A deterministic automaton over bytes. A state is the offset of its row; 0 is the dead one.
#[derive(Clone, Copy, Debug)]
pub struct Dfa<'p> {
    /// The column of each byte.
    pub columns: &'p [u8; 256],
    /// The column of the end of the subject. That of the flags follows it.
    pub end: usize,
    /// The rows.
    pub table: &'p [u16],
    /// The first state, for each [`Side`] that may lie behind the start.
    pub starts: [u16; 4],
    /// The last state that is dead, has matched or has a run.
    pub special: usize,
    /// The bytes on which states stay as they are.
    pub runs: &'p [ByteSet],
}

/// How many bytes of a scan pass between two looks at whether the state is idle.
pub(super) const SCAN_STRIDE: usize = 61;

/// How a scan ended.
pub(super) enum Scanned {
    /// The start and end of the leftmost match, if there is one.
    Done(Option<(usize, usize)>),
    /// No match starts before this position.
    Idle(usize),
}

/// A walk from left to right.
struct Walk {
    state: usize,
    p: usize,
    /// The end of the last match, or [`FAIL`].
    last: usize,
}

impl<'p> Dfa<'p> {
    /// The automaton with these fields.
    pub const fn new(
        columns: &'p [u8; 256],
        end: usize,
        table: &'p [u16],
        starts: [u16; 4],
        special: usize,
        runs: &'p [ByteSet],
    ) -> Self {
        Dfa { columns, end, table, starts, special, runs }
    }

    #[inline(always)]
    fn next(&self, state: usize, byte: u8) -> usize {
        // The column is added first, which keeps that sum out of the chain of loads.
        self.table[self.columns[usize::from(byte)].into()..][state].into()
    }

    #[inline(always)]
    fn flags(&self, state: usize) -> u16 {
        self.table[state + self.end + 1]
    }

    #[inline(always)]
    fn start(&self, s: &[u8], p: usize) -> Walk {
        let is_uniform = self.starts == [self.starts[0]; 4];
        let side = if is_uniform { Side::Other } else { Side::of(s.get(p.wrapping_sub(1))) };
        Walk { state: self.starts[side as usize].into(), p, last: FAIL }
    }

    /// Walks to the end of `s`, or until the state is dead.
    #[inline(always)]
    fn walk(&self, s: &[u8], walk: &mut Walk) {
        while let Some(&byte) = s.get(walk.p) {
            walk.state = self.next(walk.state, byte);
            walk.p += 1;
            if walk.state <= self.special {
                if walk.state == 0 {
                    return;
                }
                let flags = self.flags(walk.state);
                if let Some(run) = self.runs.get(usize::from(flags >> flag::BITS).wrapping_sub(1)) {
                    walk.p = scan::run_end(s, walk.p, run, true);
                }
                if flags & flag::MATCHED != 0 {
                    walk.last = walk.p - 1;
                }
            }
        }
    }

    #[inline(always)]
    fn accepts_at_end(&self, state: usize) -> bool {
        state != 0 && self.flags(self.table[state + self.end].into()) & flag::MATCHED != 0
    }

    /// Whether the answer is the same whatever follows `state`.
    fn is_settled(&self, state: usize) -> bool {
        let leads_to =
            |from: usize, to| self.table[from..=from + self.end].iter().all(|&cell| cell == to);
        leads_to(state, self.table[state]) && leads_to(self.table[state].into(), 0)
    }

    /// The end of the match at `start`, or [`FAIL`]; and how many bytes it read.
    #[inline(always)]
    pub(super) fn attempt<M: Mode>(
        &self,
        s: &[u8],
        st: &mut State<'_>,
        start: usize,
    ) -> (usize, usize) {
        let mut walk = self.start(s, start);
        self.walk(s, &mut walk);
        if M::PARTIAL && walk.state != 0 && !self.is_settled(walk.state) {
            st.edges.hit_end = true;
        }
        (if self.accepts_at_end(walk.state) { s.len() } else { walk.last }, walk.p - start)
    }

    /// Runs an automaton that starts a match at every position, from `start` until it has the
    /// answer or, past `until`, has no match under way. `reverse` finds where the match starts.
    #[inline]
    pub(super) fn scan(&self, reverse: &Dfa<'_>, s: &[u8], start: usize, until: usize) -> Scanned {
        let (mut walk, mut stop) = (self.start(s, start), until);
        loop {
            self.walk(&s[..stop.min(s.len())], &mut walk);
            if walk.state == 0 || walk.p == s.len() {
                let end = if self.accepts_at_end(walk.state) { s.len() } else { walk.last };
                return Scanned::Done(
                    (end != FAIL).then(|| (reverse.leftmost_start(s, start, end), end)),
                );
            } else if self.flags(walk.state) & flag::IDLE != 0 {
                return Scanned::Idle(walk.p);
            }
            stop += SCAN_STRIDE;
        }
    }

    /// Runs a reversed automaton leftwards from `end`. Gives the leftmost start from `floor` on.
    #[inline]
    fn leftmost_start(&self, s: &[u8], floor: usize, end: usize) -> usize {
        let (mut state, mut start) = (self.starts[Side::of(s.get(end)) as usize].into(), end);
        for p in (floor..=end).rev() {
            state = match p.checked_sub(1) {
                Some(before) => self.next(state, s[before]),
                None => self.table[state + self.end].into(),
            };
            if state == 0 {
                break;
            } else if self.flags(state) & flag::MATCHED != 0 {
                start = p;
            }
        }
        start
    }
}
