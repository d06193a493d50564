//! How far a stream has got, and the search of one window.
//!
//! An attempt that looks at the end of a window that is not the last decides nothing, even if it
//! matched or raised an error. It is made again when the window has grown.

use crate::engine::{Engine, drive};
use crate::mode::{Mode, Stream};
use crate::state::log::Entry;
use crate::state::{FAIL, Runs, State};
use crate::{Error, ErrorKind};
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

/// Positions in the current window.
pub(super) struct Progress {
    /// The input before this has been consumed.
    pub at: usize,
    /// No match starts from `at` up to this. After an empty match it can be one past the window.
    pub from: usize,
    /// The end of the last match; [`FAIL`] if that is not in the window.
    last_end: usize,
    /// What is left of the budget of steps.
    pub steps: u64,
    /// The long runs that searches have scanned in this window.
    runs: Option<Runs>,
}

impl Progress {
    pub fn new(at: usize, steps: u64) -> Self {
        Progress { at, from: at, last_end: FAIL, steps, runs: None }
    }

    /// Follows the window, which has moved by `shift` bytes and is about to grow.
    pub fn slide(&mut self, shift: usize) {
        (self.at, self.from, self.runs) = (self.at - shift, self.from - shift, None);
        if self.last_end != FAIL {
            self.last_end = self.last_end.checked_sub(shift).unwrap_or(FAIL);
        }
    }

    /// Makes the next search start at `from`, whatever matched before.
    #[inline]
    pub fn return_to(&mut self, from: usize) {
        (self.from, self.last_end) = (from, FAIL);
    }

    /// Consumes what the search has ruled out in a window of `length` bytes, and returns it.
    #[inline]
    pub fn pass(&mut self, length: usize) -> Range<usize> {
        let end = self.from.min(length);
        core::mem::replace(&mut self.at, end)..end
    }

    /// Gives a new state what earlier ones learned about the window.
    #[inline(always)]
    pub fn resume(&self, st: &mut State<'_>) {
        if let Some(runs) = &self.runs {
            st.context.cold().runs = *runs;
        }
    }

    /// Keeps what the next state needs from `st`.
    #[inline(always)]
    pub fn suspend(&mut self, st: &State<'_>) {
        self.steps = st.context.steps;
        if let Some(cold) = &st.context.cold {
            self.runs = Some(cold.runs).filter(|runs| runs.iter().any(|run| run.2 > self.from));
        }
    }

    /// The next match that the window decides, with its entries in the log if `M` logs. It does not
    /// move `at`.
    #[inline(always)]
    pub fn search<E: Engine + ?Sized, M: Mode>(
        &mut self,
        engine: &E,
        st: &mut State<'_>,
    ) -> Result<Option<Range<usize>>, Error> {
        let length = st.subject().len();
        while self.from <= length {
            st.edges.undecided = self.from;
            let found = match (st.edges.partial, M::LOG) {
                (true, true) => drive::search::<E, Stream<true>>(engine, st, self.from),
                (true, false) => drive::search::<E, Stream<false>>(engine, st, self.from),
                (false, _) => drive::search::<E, M>(engine, st, self.from),
            };
            check_history(st, self.from)?;
            match found {
                Ok(Some((start, end))) if end == self.last_end => self.from = start + 1,
                Ok(Some((start, end))) => {
                    (self.from, self.last_end) = (end + usize::from(start == end), end);
                    return Ok(Some(start..end));
                }
                Err(error) if !st.edges.wants_more() => return Err(error),
                _ => {
                    self.from = if st.edges.partial { st.edges.undecided } else { length + 1 };
                    break;
                }
            }
        }
        Ok(None)
    }
}

/// Fails if an attempt from about `at` has looked behind the window, at input that is gone.
#[inline(always)]
pub(super) fn check_history(st: &State<'_>, at: usize) -> Result<(), Error> {
    #[cold]
    fn gone(history: usize, at: usize) -> Error {
        let message =
            format!("a lookbehind needs more than the stream history limit of {history} bytes");
        Error::new(ErrorKind::BufferFull, at..at, message)
    }
    if st.edges.hit_start && st.context.origin > 0 {
        let at = (0..=at).rfind(|&at| st.context.source.is_boundary(at)).unwrap_or(0);
        return Err(gone(st.context.limits.stream_history, at));
    }
    Ok(())
}

/// Carries a match's log from the state that found it to the one that builds its output. The two
/// differ because an output borrows the window, which must be free to grow until the match is found.
#[derive(Default)]
pub(super) struct KeptLog {
    entries: Vec<Entry>,
    /// The log refers to values of match-time captures, which borrow the window too.
    has_values: bool,
    chained: usize,
}

impl KeptLog {
    #[inline(always)]
    pub fn keep(&mut self, st: &mut State<'_>) {
        st.settle_log();
        self.chained = st.context.cold.as_ref().map_or(0, |cold| cold.workspace.chained);
        self.entries.clear();
        self.entries.extend_from_slice(st.log.entries());
        self.has_values =
            st.context.cold.as_ref().is_some_and(|cold| !cold.workspace.stash.is_empty());
    }

    /// Puts the entries in the log of `st`. If this returns false, the match must be made again.
    #[inline(always)]
    pub fn restore(&self, st: &mut State<'_>) -> bool {
        if self.chained > 0 {
            st.context.cold().workspace.chained = self.chained;
        }
        if !self.has_values {
            self.entries
                .iter()
                .for_each(|&entry| st.log.extend_short([(entry.tag(), entry.payload())]));
        }
        !self.has_values
    }
}
