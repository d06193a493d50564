//! Matches regular expressions: with the automata that the compiler built, else with the lazy one
//! where the pattern has one, and else with the backtracker.

pub(crate) mod backtrack;
mod dfa;
pub(crate) mod format_1;
pub(crate) mod groups;
mod lazy;
mod program;

pub use dfa::{Dfa, flag};
pub use groups::{Groups, Names, read_groups};
pub use lazy::Lazy;
pub use program::{Anchor, Code, MOST_PEEKED, NONE, Op, Rule, Set, Side};

use crate::engine::search::Plan;
use crate::mode::Mode;
use crate::program::Program;
use crate::scan::filter::{Landmark, Storage};
use crate::state::{FAIL, State};
use backtrack::Goal;
use dfa::Scanned;
use lazy::Lease;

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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn match_at<M: Mode>(&self, lazy: Option<&Lazy>, st: &mut State<'_>, at: usize) -> usize {
        let (mut lease, rule) = (Lease::new(lazy, st), self.code.rule);
        // A compiled automaton finds the rule's match, which need not be one of the whole subject.
        let is_enough = !st.whole || rule == Rule::Longest && !self.traces::<M>();
        let (end, _) = match (&self.anchored, &mut lease) {
            (Some(dfa), _) if is_enough => dfa.attempt::<M>(st.subject(), st, at),
            (_, Some(lease)) if !st.whole || rule != Rule::Heaviest => {
                self.attempt_lazily::<M>(lease, st, at, self.traces::<M>())
            }
            _ => return self.observe(st, at, M::LOG),
        };
        if end == FAIL || st.whole && end != st.subject().len() {
            return FAIL;
        }
        self.finish::<M>(&mut lease, st, at, end)
    }

    /// Whether a match has groups that the lazy automaton can find.
    #[inline(always)]
    fn traces<M: Mode>(&self) -> bool {
        M::LOG && self.code.groups > 0 && self.code.rule != Rule::Heaviest
    }

    /// The end of the match at `at`, or [`FAIL`]; and how many bytes were read. There is an automaton.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt_by_automata<M: Mode>(
        &self,
        lease: &mut Option<Lease<'_>>,
        st: &mut State<'_>,
        at: usize,
        traces: bool,
    ) -> (usize, usize) {
        match (&self.anchored, lease) {
            (Some(dfa), _) => dfa.attempt::<M>(st.subject(), st, at),
            (_, Some(lease)) => self.attempt_lazily::<M>(lease, st, at, traces),
            _ => (FAIL, 0),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt_lazily<M: Mode>(
        &self,
        lease: &mut Lease<'_>,
        st: &mut State<'_>,
        at: usize,
        traces: bool,
    ) -> (usize, usize) {
        let cache = lease.cache(&self.code, st);
        match traces {
            true => cache.attempt::<true>(&self.code, st, at, M::PARTIAL),
            false => cache.attempt::<false>(&self.code, st, at, M::PARTIAL),
        }
    }

    /// See [`Engine::search`](crate::engine::Engine::search).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<M: Mode>(
        &self,
        lazy: Option<&Lazy>,
        plan: &Plan<impl Storage>,
        st: &mut State<'_>,
        from: usize,
    ) -> Option<(usize, usize)> {
        let mut lease = Lease::new(lazy, st);
        if self.anchored.is_none() && lease.is_none() {
            return self.search_by_backtracking::<M>(plan, st, from, M::LOG);
        }
        let (start, end) = self.leftmost::<M>(&mut lease, plan, st, from, self.traces::<M>())?;
        let end = self.finish::<M>(&mut lease, st, start, end);
        (end != FAIL).then_some((start, end))
    }

    /// As [`find`](Self::find), without logging the match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_range<M: Mode>(
        &self,
        lazy: Option<&Lazy>,
        plan: &Plan<impl Storage>,
        st: &mut State<'_>,
        from: usize,
    ) -> Option<(usize, usize)> {
        let mut lease = Lease::new(lazy, st);
        if self.anchored.is_none() && lease.is_none() {
            return self.search_by_backtracking::<M>(plan, st, from, false);
        }
        self.leftmost::<M>(&mut lease, plan, st, from, false)
    }

    /// Logs the groups of the match that an automaton has found. Gives its end, which for Dao's
    /// rule may be an earlier one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish<M: Mode>(
        &self,
        lease: &mut Option<Lease<'_>>,
        st: &mut State<'_>,
        start: usize,
        end: usize,
    ) -> usize {
        // The automaton has already said whether more input could change the match.
        let (code, hit_end) = (&self.code, st.edges.hit_end);
        let mut log_groups =
            |lease: &mut Lease<'_>| lease.cache(code, st).log_groups(code, st, start, end);
        let end = if code.rule == Rule::Heaviest {
            backtrack::run(code, st, start, Goal::Anywhere, M::LOG)
        } else if !M::LOG {
            end
        } else if code.groups == 0 || lease.as_mut().is_some_and(&mut log_groups) {
            groups::log(st, 0, start, end);
            end
        } else {
            backtrack::run(code, st, start, Goal::At(end), true)
        };
        st.edges.hit_end = hit_end;
        end
    }

    /// The first match at or after `from`, by automata.
    ///
    /// Trying each candidate is fastest while few fail. Once the failures have read much more than
    /// the search has advanced, an engine that never reads a byte twice in one state takes over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leftmost<M: Mode>(
        &self,
        lease: &mut Option<Lease<'_>>,
        plan: &Plan<impl Storage>,
        st: &mut State<'_>,
        mut from: usize,
        traces: bool,
    ) -> Option<(usize, usize)> {
        /// What an attempt costs beside its bytes, in bytes.
        const OVERHEAD: usize = 6;
        let (s, scans) =
            (st.subject(), !M::PARTIAL && (self.scanners.is_some() || lease.is_some()));
        // The backtracker is many times slower than a scan, so it is put off that much longer.
        let patience = if scans { 0 } else { 6 };
        let allowance = if plan.is_dense && scans { 0 } else { 256 };
        if !M::PARTIAL && matches!(plan.landmark, Landmark::Start) {
            if from > 0 || plan.first.as_ref().is_some_and(|first| !first.has(s.first().copied())) {
                return None;
            }
            let (end, _) = self.attempt_by_automata::<M>(lease, st, 0, traces);
            return (end != FAIL).then_some((0, end));
        }
        // A lazy scan that starts at a match costs no more than an attempt.
        let mut skips = scans && plan.is_dense && self.anchored.is_none() && !traces;
        loop {
            if !core::mem::take(&mut skips) || !st.context.source.is_boundary(from) {
                let mut wasted = 0;
                let (start, end) = plan.search::<M>(st, from, |st, at| {
                    if wasted >> patience > at - from + allowance {
                        return ABANDONED;
                    }
                    let (end, read) = self.attempt_by_automata::<M>(lease, st, at, traces);
                    wasted += read + OVERHEAD;
                    end
                })?;
                if end != ABANDONED {
                    return Some((start, end));
                }
                from = start;
            }
            let (code, until) = (&self.code, from + SCANNED_AT_ONCE);
            let scanned = match (&self.scanners, &mut *lease) {
                (Some((forward, reverse)), _) if scans => forward.scan(reverse, s, from, until),
                (_, Some(lease)) if scans => lease.cache(code, st).scan(code, s, from, until),
                _ => return self.search_by_backtracking::<M>(plan, st, from, false),
            };
            match scanned {
                Scanned::Idle(p) => from = p,
                Scanned::Done(found) => return found,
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

/// As [`Compiled::find`], in a whole subject, for a pattern that is the short `text` alone.
#[inline(never)]
pub fn find_text<M: Mode>(
    text: &[u8],
    plan: &Plan<impl Storage>,
    st: &mut State<'_>,
    from: usize,
) -> Option<(usize, usize)> {
    let (start, end) = plan.search::<M>(st, from, |st, at| {
        if st.subject()[at..].starts_with(text) { at + text.len() } else { FAIL }
    })?;
    if M::LOG {
        groups::log(st, 0, start, end);
    }
    Some((start, end))
}

/// Whether the subject ends too soon after `from` for a match of at least `shortest` bytes.
#[inline(always)]
pub fn is_too_short<M: Mode>(st: &State<'_>, from: usize, shortest: usize) -> bool {
    !M::PARTIAL && st.subject().len().saturating_sub(from) < shortest
}
