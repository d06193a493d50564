//! Matches regular expressions: automata find the match where the compiler could build them, and
//! the backtracker does the rest.

pub(crate) mod backtrack;
mod dfa;
pub(crate) mod format_1;
pub(crate) mod groups;
mod program;

pub use dfa::{Dfa, flag};
pub use groups::{Groups, Names, read_groups};
pub use program::{Anchor, Code, NONE, Op, Rule, Set, Side};

use crate::engine::search::Plan;
use crate::mode::Mode;
use crate::program::Program;
use crate::scan::filter::Storage;
use crate::state::{FAIL, State};
use backtrack::Goal;
use dfa::Scanned;

/// What [`Engine::program`](crate::engine::Engine::program) gives for a regular expression: a
/// program with no rules.
pub const NO_PROGRAM: Program<'static> = Program::new(&[0, 0], &[], "");

/// The result of an attempt that was not made, because failed ones have cost too much.
const ABANDONED: usize = FAIL - 1;
/// How many bytes a scan covers before the filter gets another chance.
const SCANNED_AT_ONCE: usize = 4096;

/// A regular expression, compiled.
#[derive(Clone, Copy, Debug)]
pub struct Compiled<'p> {
    /// The program of the backtracker.
    pub code: Code<'p>,
    /// Finds the end of the match at one start.
    pub anchored: Option<Dfa<'p>>,
    /// One finds the end of the leftmost match in a single pass, and the other goes back from
    /// there to its start.
    pub scanners: Option<(Dfa<'p>, Dfa<'p>)>,
}

impl<'p> Compiled<'p> {
    /// The regular expression with these fields.
    pub const fn new(
        code: Code<'p>,
        anchored: Option<Dfa<'p>>,
        scanners: Option<(Dfa<'p>, Dfa<'p>)>,
    ) -> Self {
        Compiled { code, anchored, scanners }
    }

    /// See [`Engine::observe`](crate::engine::Engine::observe).
    pub fn observe(&self, st: &mut State<'_>, at: usize, logging: bool) -> usize {
        let goal = if st.whole { Goal::At(st.subject().len()) } else { Goal::Anywhere };
        backtrack::run(&self.code, st, at, goal, logging)
    }

    /// See [`Engine::attempt`](crate::engine::Engine::attempt).
    #[inline]
    pub fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize {
        let needs_groups = M::LOG && self.code.groups > 0;
        match &self.anchored {
            Some(dfa) if !st.whole || self.code.rule == Rule::Longest && !needs_groups => {
                let (end, _) = dfa.attempt::<M>(st.subject(), st, at);
                if end == FAIL { FAIL } else { self.finish::<M>(st, at, end) }
            }
            _ => self.observe(st, at, M::LOG),
        }
    }

    /// See [`Engine::search`](crate::engine::Engine::search).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<M: Mode>(
        &self,
        plan: &Plan<impl Storage>,
        st: &mut State<'_>,
        from: usize,
    ) -> Option<(usize, usize)> {
        let (start, end) = self.find_range::<M>(plan, st, from)?;
        let end = if self.anchored.is_some() { self.finish::<M>(st, start, end) } else { end };
        (end != FAIL).then_some((start, end))
    }

    /// Logs the groups of the match that an automaton has found. Gives its end, which for Dao's
    /// rule may be an earlier one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish<M: Mode>(&self, st: &mut State<'_>, start: usize, end: usize) -> usize {
        // The automaton has already said whether more input could change the match.
        let hit_end = st.edges.hit_end;
        let end = if self.code.rule == Rule::Heaviest {
            backtrack::run(&self.code, st, start, Goal::Anywhere, M::LOG)
        } else if !M::LOG {
            end
        } else if self.code.groups == 0 {
            groups::log(st, 0, start, end);
            end
        } else {
            backtrack::run(&self.code, st, start, Goal::At(end), true)
        };
        st.edges.hit_end = hit_end;
        end
    }

    /// The first match at or after `from`. It is logged only if there is no automaton.
    ///
    /// Trying each candidate is fastest while few fail. Once the failures have read much more than
    /// the search has advanced, an engine that never reads a byte twice in one state takes over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_range<M: Mode>(
        &self,
        plan: &Plan<impl Storage>,
        st: &mut State<'_>,
        mut from: usize,
    ) -> Option<(usize, usize)> {
        /// What an attempt costs beside its bytes, in bytes.
        const OVERHEAD: usize = 6;
        let Some(dfa) = &self.anchored else {
            return self.search_by_backtracking::<M>(plan, st, from, M::LOG);
        };
        let (s, scanners) = (st.subject(), self.scanners.as_ref().filter(|_| !M::PARTIAL));
        // The backtracker is many times slower than a scan, so it is put off that much longer.
        let patience = if scanners.is_some() { 1 } else { 64 };
        let allowance = if plan.is_dense && scanners.is_some() { 0 } else { 256 };
        loop {
            let mut wasted = 0;
            let (start, end) = plan.search::<M>(st, from, |st, at| {
                if wasted / patience > at - from + allowance {
                    return ABANDONED;
                }
                let (end, read) = dfa.attempt::<M>(s, st, at);
                wasted += read + OVERHEAD;
                end
            })?;
            if end != ABANDONED {
                return Some((start, end));
            }
            let Some((forward, reverse)) = scanners else {
                return self.search_by_backtracking::<M>(plan, st, start, false);
            };
            match forward.scan(s, start, start + SCANNED_AT_ONCE) {
                Scanned::Idle(p) => from = p,
                Scanned::Done(FAIL) => return None,
                Scanned::Done(end) => return Some((reverse.leftmost_start(s, start, end), end)),
            }
        }
    }

    #[inline(never)]
    fn search_by_backtracking<M: Mode>(
        &self,
        plan: &Plan<impl Storage>,
        st: &mut State<'_>,
        from: usize,
        logging: bool,
    ) -> Option<(usize, usize)> {
        plan.search::<M>(st, from, |st, at| {
            backtrack::run(&self.code, st, at, Goal::Anywhere, logging)
        })
    }
}
