//! The state of one call: the subject, the log, the limits, and what only some matches need.
//!
//! Generated code, the machine, regular expressions and the builders all work on it, and it knows
//! none of them. An engine that has memory of its own keeps it in a [`Slot`].

mod count;
pub mod explain;
pub mod journal;
pub mod laps;
pub mod log;
pub mod memo;
mod scope;
mod seed;
mod stall;
pub mod structure;
pub mod trail;
pub mod workspace;

use crate::limits::stack_address;
use crate::subject::Source;
use crate::{Error, ErrorKind, Input, Limits, Subject, Trace, Value};
use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::any::Any;
use explain::Explanation;
use journal::Journal;
use laps::{Laps, Watch};
use log::Log;
use memo::{Memo, Work};
use trail::{Trails, Walk};
use workspace::Workspace;

/// The result of a matcher that does not match.
pub const FAIL: usize = usize::MAX;
/// The most native stack that generated matchers use before the machine takes over.
const MATCHER_STACK: usize = 64 * 1024;

/// Everything that a match reads and writes.
pub struct State<'i> {
    /// The capture log.
    pub log: Log,
    pub(crate) context: Context<'i>,
    /// Where the input's range starts.
    pub(crate) start: usize,
    /// Where it was meant to end, for the error if it does not fit.
    end: usize,
    /// Generated code hands over to the machine when the native stack grows below this address.
    floor: usize,
    pub(crate) work: Work,
    /// How many predicates are open around the current position; a label inside one only fails.
    pub predicates: u32,
    /// The count for the next `p^=n`; `FAIL` if its group is no number.
    count: usize,
    /// Counts the iterations that have consumed nothing, in the unit of [`State::effort`].
    idle: u32,
    pub(crate) aborted: bool,
    /// The match must reach the end of the subject. Only a backtracking engine can act on this.
    pub(crate) whole: bool,
    /// Steps are counted, the input is partial, or a trace or an explanation is being made.
    pub(crate) observed: bool,
    /// The results of guards are kept, because the match may be run again to explain it.
    pub(crate) journaling: bool,
    pub(crate) edges: Edges,
    pub(crate) watch: Watch,
    pub(crate) search: Search,
    pub(crate) embedding: Embedding,
}

/// What an attempt has seen of the edges of a stream's window.
#[derive(Default)]
pub(crate) struct Edges {
    /// More input may follow the subject.
    pub partial: bool,
    /// The attempt looked at the end of the window, so more input may change it.
    pub hit_end: bool,
    /// A lookbehind needed more than the window holds before the attempt.
    pub hit_start: bool,
    /// Where the first attempt that more input may change starts.
    pub undecided: usize,
    /// No stream will bring the rest, so to need it is an error.
    pub is_cut: bool,
}

impl Edges {
    /// Whether more input may come, and may change the result.
    #[inline(always)]
    pub fn wants_more(&self) -> bool {
        self.partial && self.hit_end
    }
}

/// What the attempts of a search share.
#[derive(Default)]
pub(crate) struct Search {
    pub is_on: bool,
    /// Once an attempt has failed, one more than the start of the current one; otherwise zero.
    pub attempt: usize,
    pub walk: Walk,
}

/// How the running pattern was called by another.
#[derive(Clone, Copy, Default)]
pub(crate) struct Embedding {
    /// The chain of sites through which it was called, which is 0 for the outermost pattern. This
    /// is what tells patterns apart: rustc gives equal programs one address, and two values of
    /// one grammar may differ in their fields.
    pub path: u64,
    /// The caller logs its captures.
    pub logs: bool,
}

/// Where an engine keeps its own memory from one attempt to the next.
#[derive(Default)]
pub(crate) struct Slot(Option<Box<dyn Any + Send + Sync>>);

impl Slot {
    /// What was [`put`](Self::put) here, if anything was.
    #[inline]
    pub fn take<T: Any>(&mut self) -> Option<Box<T>> {
        self.0.take()?.downcast().ok()
    }

    #[inline]
    pub fn put<T: Any + Send + Sync>(&mut self, memory: Box<T>) {
        self.0 = Some(memory);
    }
}

/// The part of the state that building values needs too.
pub(crate) struct Context<'i> {
    pub source: Source<'i>,
    /// The offset in a stream of the subject's first byte.
    pub origin: usize,
    pub limits: Limits,
    /// What is left of the budget of steps.
    pub steps: u64,
    pub arguments: Option<Vec<Value<'i>>>,
    /// The native stack's address at the start of the call.
    pub base: usize,
    /// How many typed values are being built around the current one.
    pub depth: usize,
    pub cold: Option<Box<Cold<'i>>>,
}

/// State that a plain, successful match never touches, and so never allocates.
#[derive(Default)]
pub(crate) struct Cold<'i> {
    pub error: Option<Error>,
    pub machine: Slot,
    pub regex: Slot,
    /// The numbers of long chains of embedded patterns.
    pub paths: Slot,
    /// The entries on the stacks of machines that are waiting for an embedded pattern.
    pub outer_frames: usize,
    pub memo: Memo,
    pub workspace: Workspace<'i>,
    pub journal: Journal,
    pub explanation: Option<Explanation>,
    pub trace: Option<Trace>,
    /// The errors that labels recovered from; `None` unless recovery is on.
    pub recovered: Option<Vec<Error>>,
    /// Under recovery, the errors of the items of lists that could not be built.
    pub unbuilt: Vec<Error>,
    pub laps: Laps,
    /// The last group that should have been a count, and was none.
    pub miscount: core::ops::Range<usize>,
    /// The nodes of a syntax tree are logged.
    pub outlines: bool,
    /// The log may have entries that must be [arranged](structure::arrange).
    pub is_structured: bool,
    pub runs: Runs,
    pub trails: Option<Box<Trails>>,
}

/// Long runs that a search has already scanned: the class's address, the start, the end.
pub(crate) type Runs = [(usize, usize, usize); 4];

/// The address below which generated matchers hand over, for a call that starts at `base`.
#[inline(always)]
fn floor(base: usize, limits: &Limits) -> usize {
    // A native frame is at least 16 bytes, so a small backtrack limit shrinks the share too.
    base.saturating_sub(MATCHER_STACK.min(limits.native_stack).min(limits.stack.saturating_mul(8)))
}

/// What is wrong with a range of `source`, if anything is.
#[inline(always)]
fn fault(source: Source<'_>, start: usize, end: usize) -> Option<&'static str> {
    if start > end || end > source.bytes.len() {
        Some("is outside the subject")
    } else if !source.is_boundary(start) || !source.is_boundary(end) {
        Some("splits a character")
    } else {
        (end as u64 > log::LONGEST_SUBJECT).then_some("ends past the limit of 1 TiB")
    }
}

impl<'i> Context<'i> {
    /// Takes `steps` from the budget.
    #[inline]
    pub fn spend(&mut self, steps: usize, at: usize) -> Result<(), Error> {
        match self.steps.checked_sub(steps as u64) {
            Some(left) => self.steps = left,
            None => return Err(self.out_of_steps(at)),
        }
        Ok(())
    }

    #[cold]
    fn out_of_steps(&self, at: usize) -> Error {
        let message = format!("the budget of {} steps ran out", self.limits.steps);
        Error::new(ErrorKind::OutOfSteps, at..at, message)
    }

    #[inline]
    pub fn cold(&mut self) -> &mut Cold<'i> {
        #[cold]
        fn allocate<'i>() -> Box<Cold<'i>> {
            Box::default()
        }
        self.cold.get_or_insert_with(allocate)
    }

    pub fn native_stack_left(&self) -> usize {
        self.limits.native_stack.saturating_sub(self.base.saturating_sub(stack_address()))
    }

    #[inline]
    pub fn native_stack_is_spent(&self) -> bool {
        self.base.saturating_sub(stack_address()) > self.limits.native_stack
    }
}

impl<'i> State<'i> {
    /// The state for `input`. If its range is invalid, the state starts out aborted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new<S: Subject + ?Sized>(input: Input<'i, S>) -> Self {
        let Input { subject, start, end, limits, is_partial, arguments } = input;
        let whole = subject.source();
        let end = end.unwrap_or(whole.bytes.len());
        let is_invalid = fault(whole, start, end).is_some();
        let source = if is_invalid { whole } else { whole.up_to(end) };
        let base = stack_address();
        // One literal and no call, so that it is built in place: copies would dominate a short match.
        State {
            aborted: is_invalid,
            log: Log::new(),
            context: Context {
                source,
                origin: 0,
                limits,
                steps: limits.steps,
                arguments,
                base,
                depth: 0,
                cold: None,
            },
            start,
            end,
            floor: floor(base, &limits),
            work: Work::NONE,
            predicates: 0,
            count: 0,
            idle: 0,
            whole: false,
            observed: limits.steps != Limits::UNLIMITED_STEPS || is_partial,
            journaling: false,
            edges: Edges { partial: is_partial, is_cut: is_partial, ..Edges::default() },
            watch: Watch::default(),
            search: Search::default(),
            embedding: Embedding::default(),
        }
    }

    /// Takes the current depth of the native stack as the one that the limits count from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn measure_stack(&mut self) {
        self.context.base = stack_address();
        self.floor = floor(self.context.base, &self.context.limits);
    }

    /// Forgets the last match, so that the state can serve another.
    #[inline]
    pub(crate) fn reset(&mut self) {
        self.log.rewind(0);
        if let Some(cold) = &mut self.context.cold {
            self.work.restart();
            cold.memo.clear();
            cold.workspace.stash.clear();
        }
    }

    /// The subject, up to the end of the input's range.
    #[inline(always)]
    pub fn subject(&self) -> &'i [u8] {
        self.context.source.bytes
    }

    /// Whether the last [`FAIL`] was an error, which no choice may catch.
    #[inline(always)]
    pub fn aborted(&self) -> bool {
        self.aborted
    }

    /// Ends the match with `error`. Returns [`FAIL`].
    #[cold]
    pub(crate) fn abort(&mut self, error: Error) -> usize {
        self.aborted = true;
        // The error will name the character at its place, which a stream may not have yet.
        self.edges.hit_end |= error.offset() >= self.subject().len();
        self.context.cold().error.get_or_insert(error);
        FAIL
    }

    /// Ends the match with `Incomplete` if the input is partial, and more could change the result.
    pub(crate) fn require_enough(&mut self) {
        if self.edges.is_cut && self.edges.hit_end {
            let is_limit =
                |error: &Error| matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::OutOfSteps);
            let end = self.subject().len();
            let more = || Error::new(ErrorKind::Incomplete, end..end, "more input is needed");
            let error = self.take_error().filter(is_limit).unwrap_or_else(more);
            self.abort(error);
        }
    }

    /// The error that ended the match, if one did.
    #[inline]
    pub(crate) fn take_error(&mut self) -> Option<Error> {
        if !self.aborted {
            return None;
        }
        self.take_error_cold()
    }

    #[cold]
    fn take_error_cold(&mut self) -> Option<Error> {
        (self.aborted, self.predicates) = (false, 0);
        self.context.cold.as_mut().and_then(|cold| cold.error.take()).or_else(|| {
            let (source, start, end) = (self.context.source, self.start, self.end);
            let (fault, length) = (fault(source, start, end)?, source.bytes.len());
            let at = if source.is_boundary(start) { start } else { 0 };
            let message = format!("the range {start}..{end} of {length} bytes {fault}");
            Some(Error::new(ErrorKind::InvalidInput, at..at, message))
        })
    }

    /// Whether a recursive rule must [`hand_over`](Self::hand_over), because recursion has used
    /// its share of the native stack.
    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        stack_address() < self.floor
    }

    /// As [`is_deep`](Self::is_deep), and also true once calls outnumber what a linear match of a
    /// grammar with this many guarded `rules` could make. The machine then memoises them.
    #[inline(always)]
    pub fn is_deep_or_repeating(&mut self, at: usize, rules: usize) -> bool {
        self.is_repeating(at, rules) || self.is_deep()
    }

    /// Declares that the pattern logs entries that must be arranged before values are built.
    pub fn expect_structure(&mut self) {
        self.context.cold().is_structured = true;
    }

    /// Declares that the subject is a binary format, which has no lines.
    #[inline(always)]
    pub fn expect_binary(&mut self) {
        self.context.source.is_binary |= self.embedding.path == 0;
    }

    /// Puts the log into the form that values are built from.
    #[inline]
    pub(crate) fn settle_log(&mut self) {
        #[inline(never)]
        fn arrange(st: &mut State<'_>) {
            if st.log.entries().iter().any(|entry| entry.is_structure()) {
                let (entries, levels) = structure::arrange(st.log.entries(), false);
                st.log.replace(entries);
                st.context.cold().workspace.chained = levels;
            }
        }
        self.expand_links();
        if self.context.cold.as_ref().is_some_and(|cold| cold.is_structured) {
            arrange(self);
        }
    }
}
