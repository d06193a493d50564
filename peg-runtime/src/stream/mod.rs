//! Matching input that arrives in parts, through a window that slides over it.

mod feed;
mod progress;
mod ranges;
mod record;
#[cfg(feature = "std")]
mod replace;
mod search;
mod window;

use crate::{Error, ErrorKind, Limits, Match, Pattern, Value};
use core::fmt;
use core::ops::Range;
#[cfg(feature = "std")]
pub use feed::FromReader;
pub use feed::{Feed, FromChunks};
use progress::{KeptLog, Progress};
pub use ranges::{StreamMatch, StreamMatches};
use window::Window;

/// A pattern at work on input that arrives in parts: see [`Pattern::stream_chunks`].
///
/// Each method goes on from where the last one stopped, and gives what it would give on the joined
/// input, however that is cut. Offsets, lines and columns count from the start of the stream. Text
/// is borrowed from the stream's buffer until the next call, so a loop reads
/// `while let Some(found) = stream.next_match()? { … }`.
///
/// Besides the errors of matching in memory, each method that reads can fail with
/// [`Io`](ErrorKind::Io), after which the call may be repeated,
/// [`InvalidUtf8`](ErrorKind::InvalidUtf8) or [`BufferFull`](ErrorKind::BufferFull).
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let number = peg!("%d+");
/// let (mut stream, mut numbers) = (number.stream_chunks(["1 2", "2 333"]), Vec::new());
/// while let Some(found) = stream.next_match()? {
///     numbers.push(found.text().to_string());
/// }
/// assert_eq!(numbers, ["1", "22", "333"]);
/// # Ok::<(), repeg::Error>(())
/// ```
#[must_use]
pub struct Stream<'p, P: Pattern + ?Sized, F> {
    pattern: &'p P,
    window: Window<P::Subject, F>,
    progress: Progress,
    /// A match that has been found, and waits until the text before it has been returned.
    due: Option<Range<usize>>,
    /// The last piece of a split has been returned.
    is_split: bool,
    /// Offsets are returned as `usize`, so the stream may not outgrow that.
    is_narrow: bool,
    /// The matches of the calls of `replace_all` that have failed since the last that did not.
    #[cfg(feature = "std")]
    replaced: u64,
    log: KeptLog,
}

impl<'p, P: Pattern + ?Sized, F: Feed> Stream<'p, P, F> {
    pub(crate) fn new(pattern: &'p P, feed: F) -> Self {
        Stream::over(pattern, Window::new(feed), Progress::new(0, Limits::UNLIMITED_STEPS))
    }

    fn over(pattern: &'p P, window: Window<P::Subject, F>, progress: Progress) -> Self {
        let log = KeptLog::default();
        Stream {
            pattern,
            window,
            progress,
            due: None,
            is_split: false,
            is_narrow: true,
            #[cfg(feature = "std")]
            replaced: 0,
            log,
        }
    }

    /// Replaces the default limits. A budget of steps is for all the calls on this stream together.
    pub fn limits(mut self, limits: Limits) -> Self {
        (self.window.limits, self.progress.steps) = (limits, limits.steps);
        self
    }

    /// Adds an argument, as [`Input::argument`](crate::Input::argument) does.
    pub fn argument(mut self, value: impl Into<Value<'static>>) -> Self {
        self.window.arguments.push(value.into());
        self
    }

    /// Goes on from the current position with another pattern.
    pub fn with_pattern<Q: Pattern<Subject = P::Subject> + ?Sized>(
        self,
        pattern: &Q,
    ) -> Stream<'_, Q, F> {
        Stream::over(pattern, self.window, Progress::new(self.progress.at, self.progress.steps))
    }

    /// How many bytes have been consumed.
    #[must_use]
    pub fn position(&self) -> u64 {
        self.window.origin + self.progress.at as u64
    }

    /// Grows the window, keeping what is not yet consumed. The attempt at `retried` is made again.
    fn read(&mut self, retried: usize) -> Result<(), Error> {
        /// Enough for the character before a position, which an anchor looks at.
        const LEAST_HISTORY: usize = 4;
        self.forget_due();
        let history = self.window.limits.stream_history.max(self.pattern.lookbehind());
        let retried = retried.min(self.window.len());
        let shift = self.window.slide(self.progress.at, history.max(LEAST_HISTORY));
        self.progress.slide(shift);
        self.window.read(self.progress.at, retried - shift)?;
        if self.is_narrow && usize::try_from(self.window.origin + self.window.len() as u64).is_err()
        {
            let message = "the stream is too long for this platform's offsets";
            return Err(self.window.error(ErrorKind::InvalidInput, self.progress.at, message));
        }
        Ok(())
    }

    /// Leaves a match that is due to be found again.
    #[inline]
    fn forget_due(&mut self) {
        if let Some(range) = self.due.take() {
            self.progress.return_to(range.start);
        }
    }

    /// The part of the window in `range`.
    #[inline]
    fn part(&self, range: Range<usize>) -> Match<'_, P::Subject> {
        Match::new(self.window.origin as usize + range.start, self.window.source().slice(range))
    }
}

impl<P: Pattern + ?Sized, F: Feed> fmt::Debug for Stream<'_, P, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("position", &self.position()).finish_non_exhaustive()
    }
}
