//! Ends a loop whose body, which calls another pattern, turns out to match nothing.
//!
//! The iterations that are left would all be like that one. So what it took, with the loops inside
//! it, tells at once what they would take.

use super::State;
use crate::{Error, ErrorKind};

/// The most empty iterations, over all levels of counted loops.
const MOST: u64 = 4_000_000;
/// How many entries of the log count as one iteration.
const ENTRIES: u32 = 8;

impl State<'_> {
    /// Ends the match because a loop over an embedded pattern made no progress. Returns [`FAIL`].
    #[cold]
    pub fn stalled(&mut self, at: usize) -> usize {
        let message = "a loop would never end: the pattern that it calls matched nothing";
        self.abort(Error::new(ErrorKind::Capture, at..at, message))
    }

    /// A wrapping count of empty iterations and of the log, to take at the start of an iteration.
    #[inline(always)]
    pub fn effort(&self) -> u32 {
        self.idle.wrapping_add(self.log.mark() as u32)
    }

    /// After an empty iteration that started with `effort`: ends the match, and returns true, if
    /// those that are `left` would be too many.
    pub fn idles(&mut self, effort: u32, left: usize, at: usize) -> bool {
        self.idle = self.idle.wrapping_add(ENTRIES);
        let is_over = u64::from(self.effort().wrapping_sub(effort) / ENTRIES)
            .saturating_mul(left as u64)
            > MOST;
        if is_over {
            let message = alloc::format!(
                "a loop would repeat a pattern that matched nothing more than the limit of {MOST} times"
            );
            self.abort(Error::new(ErrorKind::Capture, at..at, message));
        }
        is_over
    }
}
