//! The machine's backtrack stack, and the bookkeeping that its frames carry: memoisation and the trace.

use super::Machine;
use crate::TraceKind;
use crate::build::host::{Check, Host};
use crate::program::{Program, flag};
use crate::state::memo::Key;
use crate::state::{FAIL, State, structure};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A failure resumes here.
    Choice,
    /// A choice whose other side matches nothing.
    Optional,
    /// A choice that only an explanation needs, for the other side of a test. The `JUMP` just
    /// before that side drops it, or a `RETURN`.
    Other,
    /// A choice that also ends a predicate.
    Predicate,
    /// A call; `pc` is just after the instruction that names the rule.
    Return,
    /// A call whose end is traced, or ends a node.
    Traced,
    /// A call whose result is stored, and traced if there is a trace.
    Memoised,
    /// A `QUIET` at `pc`.
    Quiet,
    /// An `OPEN`, while explaining. It does not count against the limit.
    Open,
    /// A failure passes through: an iteration that is needed, or a loop's counter. That has the
    /// count in `position`, and in `pc` the effort at the start of the iteration.
    Inert,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) kind: Kind,
    pub(super) pc: u32,
    pub(super) position: usize,
    /// The length of the log.
    pub(super) mark: usize,
}

/// A number for the groups that `rule` can refer to after `mark` entries of the log, or [`FAIL`].
pub(super) fn groups(
    host: &dyn Host,
    program: &Program<'_>,
    rule: u32,
    st: &mut State<'_>,
    mark: usize,
) -> usize {
    let refers_out = program.rule_flags(rule) & flag::PURE == 0 && program.has(flag::NEEDS_LOG);
    if refers_out { host.check(Check::VisibleGroups, 0, st, mark, true) } else { 0 }
}

impl<const OBSERVE: bool> Machine<'_, '_, OBSERVE> {
    /// Returns false if the stack is full.
    #[inline(always)]
    pub(super) fn push(&mut self, kind: Kind, pc: usize, position: usize) -> bool {
        let length = self.frames.len();
        if length >= self.room || length == self.frames.capacity() && !self.grow() {
            return false;
        }
        self.frames.push(Frame { kind, pc: pc as u32, position, mark: self.st.log.mark() });
        true
    }

    #[cold]
    fn grow(&mut self) -> bool {
        self.frames.try_reserve(32).is_ok()
    }

    /// Unwinds to the last choice point.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> Option<Frame> {
        loop {
            let frame = self.frames.pop()?;
            match frame.kind {
                Kind::Choice | Kind::Optional | Kind::Other | Kind::Predicate => {
                    self.st.predicates -= u32::from(frame.kind == Kind::Predicate);
                    self.st.log.rewind(frame.mark);
                    if OBSERVE && self.st.predicates == 0 {
                        let s = self.st.subject();
                        self.explanation().into_iter().for_each(|it| it.go_back(s, frame.position));
                    }
                    return Some(frame);
                }
                Kind::Traced | Kind::Memoised => self.leave(frame, FAIL),
                Kind::Quiet => {
                    self.end_quiet(frame, frame.position);
                    if self.program.word(frame.pc as usize).b() != 0 {
                        self.note(frame.position, frame.pc as usize);
                    }
                }
                Kind::Open => self.end_open(),
                Kind::Return | Kind::Inert => {}
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_repeating(&mut self, at: usize) -> bool {
        self.st.is_repeating(at, self.program.rule_count())
    }

    /// Starts a call: gives the kind of its frame, or as the error its memoised result.
    #[inline(never)]
    pub(super) fn enter(&mut self, rule: u32, at: usize) -> Result<Kind, usize> {
        self.trace(TraceKind::Enter, rule, at);
        let flags = self.program.rule_flags(rule);
        let is_repeating = flags & flag::MEMO == 0 && self.is_repeating(at);
        // An attempt that has reached the end of a stream's window is made again with more input.
        // Until then it fails there, and a rule that cannot be memoised could backtrack for ever.
        if is_repeating && self.st.edges.wants_more() {
            return Err(FAIL);
        }
        let plain = if self.tracing || self.outlining { Kind::Traced } else { Kind::Return };
        if flags & flag::MEMO == 0 && !is_repeating || flags & flag::GROWS != 0 {
            return Ok(plain);
        }
        Ok(if self.awaits_result(rule, at)? { Kind::Memoised } else { plain })
    }

    /// Whether the result of a call is to be stored; or as the error, the one that has been.
    #[inline(never)]
    fn awaits_result(&mut self, rule: u32, at: usize) -> Result<bool, usize> {
        let is_kept = self.program.rule_flags(rule) & (flag::MEMO | flag::PURE) != 0
            || !self.program.has_effects(rule) && self.st.context.cold().memo.is_overdue();
        let Some(key) = is_kept.then(|| self.key(rule, at, self.st.log.mark())).flatten() else {
            return Ok(false);
        };
        match self.st.memo_get(key) {
            Some(end) => {
                self.trace_exit(rule, at, end);
                Err(end)
            }
            None => Ok(true),
        }
    }

    /// The key of a call of `rule` that was made at `at`, after `mark` entries of the log.
    #[inline(never)]
    fn key(&mut self, rule: u32, at: usize, mark: usize) -> Option<Key> {
        let groups = groups(self.host, &self.program, rule, self.st, mark);
        (groups != FAIL).then(|| self.st.memo_key(rule, groups as u32, at, self.logging))
    }

    /// Ends a traced or memoised call, whose result is `end`.
    #[inline(never)]
    pub(super) fn leave(&mut self, frame: Frame, end: usize) {
        let rule = self.program.word(frame.pc as usize - 1).b();
        if end != FAIL {
            self.outline(structure::LEAVE, rule, end);
        }
        if frame.kind == Kind::Memoised
            && let Some(key) = self.key(rule, frame.position, frame.mark)
        {
            self.st.memo_put(key, frame.mark, end);
        }
        self.trace_exit(rule, frame.position, end);
    }

    /// Logs the start or the end of a node, if `rule` makes one.
    pub(super) fn outline(&mut self, kind: u32, rule: u32, at: usize) {
        if self.outlining
            && self.program.rule_flags(rule) & flag::NO_NODE == 0
            && !self.program.rule_name(rule).is_empty()
        {
            let operand = if kind == structure::ENTER { rule } else { 0 };
            self.st.log.push(structure::tag(kind, operand), at);
        }
    }

    fn trace_exit(&mut self, rule: u32, start: usize, end: usize) {
        match end {
            FAIL => self.trace(TraceKind::Fail, rule, start),
            _ => self.trace(TraceKind::Match, rule, end),
        }
    }

    fn trace(&mut self, kind: TraceKind, rule: u32, at: usize) {
        if self.tracing
            && let Some(trace) = &mut self.st.context.cold().trace
            && let name = self.program.rule_name(rule)
            && !name.is_empty()
            && self.program.rule_flags(rule) & flag::UNTRACED == 0
        {
            trace.record(kind, name, at);
        }
    }
}
