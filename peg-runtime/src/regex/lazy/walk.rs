//! Runs the lazy automaton over a subject: from one start, from every start, and back to a start.

use super::alphabet::{EDGE, column};
use super::cache::{Cache, LAST_DEAD, UNKNOWN, kind};
use crate::regex::dfa::{SCAN_STRIDE, Scanned};
use crate::regex::program::{Code, Rule};
use crate::state::{FAIL, State};
use core::hint::select_unpredictable;

/// A walk from left to right.
struct Walk {
    state: u32,
    p: usize,
    /// The end of the last match, or [`FAIL`].
    last: usize,
    /// In a scan, the last position at which every earlier thread had died.
    mark: usize,
    /// The number of steps in the trace.
    count: usize,
}

#[inline(always)]
fn cuts(code: &Code<'_>) -> u32 {
    if code.rule == Rule::First { kind::CUTS } else { 0 }
}

impl Cache {
    /// The first state of this `kind`, after the symbol that `behind` gives with its column.
    #[inline(always)]
    fn first(
        &mut self,
        code: &Code<'_>,
        kind: u32,
        behind: impl FnOnce(&Self) -> (u32, usize, usize),
    ) -> u32 {
        let (symbol, column, _) =
            if self.alphabet.has_context { behind(self) } else { (EDGE, column::EDGE, 0) };
        match self.table[self.entries[kind::entry(kind)] as usize + column] {
            UNKNOWN => self.enter(code, kind, symbol),
            state => state,
        }
    }

    #[inline(always)]
    fn start(&mut self, code: &Code<'_>, kind: u32, s: &[u8], p: usize) -> Walk {
        let state = self.first(code, kind, |cache| cache.alphabet.before(s, p));
        Walk { state, p, last: FAIL, mark: p, count: 0 }
    }

    /// Takes the transition to `target` at the walk's position, and goes on at `next`.
    #[inline(always)]
    fn take<const TRACED: bool>(
        &mut self,
        walk: &mut Walk,
        (target, link): (u32, u32),
        next: usize,
    ) {
        if TRACED && walk.count >= self.trace.steps.len() {
            walk.count = self.trace.grow(walk.count);
        }
        if target & kind::MATCHED != 0 {
            walk.last = walk.p;
            if TRACED {
                self.trace.accepted = (link, walk.count);
            }
        }
        if target & kind::MARKS != 0 {
            walk.mark = walk.p;
        }
        if TRACED {
            self.trace.steps[walk.count] = (link, walk.p);
            walk.count += link as usize & 1;
        }
        (walk.state, walk.p) = (target, next);
    }

    /// Walks until `stop`, or until the state is dead.
    #[inline(always)]
    fn walk<const TRACED: bool>(
        &mut self,
        code: &Code<'_>,
        s: &[u8],
        stop: usize,
        walk: &mut Walk,
    ) {
        let stop = stop.min(s.len());
        loop {
            // While the transitions are known, nothing is called, and all stays in registers.
            let Cache { alphabet, table, trace, .. } = self;
            let (table, steps, width) = (&table[..], &mut trace.steps[..], alphabet.width);
            let mut state = walk.state as usize;
            let (symbol, column, next) = loop {
                if walk.p >= stop {
                    walk.state = state as u32;
                    return;
                }
                let (symbol, column, next) = alphabet.after(s, walk.p);
                // The column is added first, which keeps that sum out of the chain of loads.
                let cells = &table[column..];
                let target = cells[state];
                if target <= LAST_DEAD || TRACED && walk.count >= steps.len() {
                    break (symbol, column, next);
                } else if TRACED {
                    let link = cells[state + width];
                    if target & kind::MATCHED != 0 {
                        (walk.last, trace.accepted) = (walk.p, (link, walk.count));
                    }
                    steps[walk.count] = (link, walk.p);
                    walk.count += link as usize & 1;
                } else {
                    walk.last =
                        select_unpredictable(target & kind::MATCHED != 0, walk.p, walk.last);
                    walk.mark = select_unpredictable(target & kind::MARKS != 0, walk.p, walk.mark);
                }
                (state, walk.p) = (target as usize, next);
            };
            let transition = self.next::<TRACED>(code, state as u32, symbol, column);
            self.take::<TRACED>(walk, transition, next);
            if walk.state <= LAST_DEAD {
                return;
            }
        }
    }

    /// The target of a transition, and its link.
    #[inline(always)]
    fn next<const TRACED: bool>(
        &mut self,
        code: &Code<'_>,
        state: u32,
        symbol: u32,
        column: usize,
    ) -> (u32, u32) {
        let cell = state as usize + column;
        match self.table[cell] {
            UNKNOWN => self.learn(code, state, symbol),
            target => (target, if TRACED { self.table[cell + self.alphabet.width] } else { 0 }),
        }
    }

    /// Takes the end of the subject, unless the state is dead.
    #[inline(always)]
    fn finish<const TRACED: bool>(&mut self, code: &Code<'_>, walk: &mut Walk) {
        if walk.state > LAST_DEAD {
            let transition = self.next::<TRACED>(code, walk.state, EDGE, column::EDGE);
            self.take::<TRACED>(walk, transition, walk.p);
        }
    }

    /// The end of the match at `start`, or [`FAIL`]; and how many bytes it read. Where the match
    /// must be the whole subject, it is the longest. If `TRACED`, its groups are recorded.
    pub(in crate::regex) fn attempt<const TRACED: bool>(
        &mut self,
        code: &Code<'_>,
        st: &mut State<'_>,
        start: usize,
        is_partial: bool,
    ) -> (usize, usize) {
        let cuts = if st.whole { 0 } else { cuts(code) };
        let s = st.subject();
        let mut walk = self.start(code, cuts | if TRACED { kind::TRACED } else { 0 }, s, start);
        if TRACED {
            self.trace.start = Some(start);
        }
        self.walk::<TRACED>(code, s, s.len(), &mut walk);
        if is_partial && walk.state > LAST_DEAD && !self.is_settled(code, walk.state) {
            st.edges.hit_end = true;
        }
        self.finish::<TRACED>(code, &mut walk);
        if TRACED && walk.last == FAIL {
            self.trace.trim();
        }
        (walk.last, walk.p - start)
    }

    /// Logs the groups, from 1 on, of the match from `start` to `end`. `false` if the cache or the
    /// trace had no room for them.
    pub(in crate::regex) fn log_groups(
        &mut self,
        code: &Code<'_>,
        st: &mut State<'_>,
        start: usize,
        end: usize,
    ) -> bool {
        if self.trace.start != Some(start) {
            self.attempt::<true>(code, st, start, false);
        }
        let is_whole = self.trace.start.is_some();
        if is_whole {
            self.trace.log(&self.links, code.groups, end, &mut st.log);
        }
        self.trace.trim();
        is_whole
    }

    /// Starts a match at every position, from `start` until it has the answer or, past `until`,
    /// has no match under way.
    pub(in crate::regex) fn scan(
        &mut self,
        code: &Code<'_>,
        s: &[u8],
        start: usize,
        mut until: usize,
    ) -> Scanned {
        let mut walk = self.start(code, cuts(code) | kind::SEEDS, s, start);
        loop {
            self.walk::<false>(code, s, until, &mut walk);
            if walk.state <= LAST_DEAD || walk.p >= s.len() {
                self.finish::<false>(code, &mut walk);
                return match walk.last {
                    FAIL => Scanned::Done(None),
                    end if walk.state & kind::FROM_MARK != 0 => {
                        Scanned::Done(Some((walk.mark, end)))
                    }
                    end => Scanned::Done(Some((self.leftmost_start(code, s, walk.mark, end), end))),
                };
            } else if self.is_idle(walk.state) {
                return Scanned::Idle(walk.p);
            }
            until += SCAN_STRIDE;
        }
    }

    /// The leftmost start, from `floor` on, of a match that ends at `end`.
    #[inline(never)]
    fn leftmost_start(&mut self, code: &Code<'_>, s: &[u8], floor: usize, end: usize) -> usize {
        // Leftwards, a large choice is no trie, and its states are huge. A few attempts do better.
        const LARGE: usize = 2000;
        let (mut start, mut budget) = (floor, 8 * (end - floor).min(32));
        while code.ops.len() > LARGE && budget > 0 {
            let mut walk = self.start(code, cuts(code), s, start);
            self.walk::<false>(code, s, s.len(), &mut walk);
            self.finish::<false>(code, &mut walk);
            if walk.last != FAIL {
                return start;
            }
            budget = budget.saturating_sub(walk.p - start);
            start = self.alphabet.after(s, start).2;
        }
        let mut state = self.first(code, kind::REVERSED, |cache| {
            if end < s.len() { cache.alphabet.after(s, end) } else { (EDGE, column::EDGE, end) }
        });
        let (mut p, mut start) = (end, end);
        loop {
            let (symbol, column, previous) = self.alphabet.before(s, p);
            state = self.next::<false>(code, state, symbol, column).0;
            start = if state & kind::MATCHED != 0 { p } else { start };
            if state <= LAST_DEAD || p <= floor {
                return start;
            }
            p = previous;
        }
    }
}
