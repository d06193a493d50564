//! A stream's matches as an iterator, whose items cannot borrow the buffer.

use super::{Feed, Stream};
use crate::mode::Recognise;
use crate::{Error, Pattern};
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// How many matches of one window are found at a time, to spread the cost of starting a search.
const BATCH: usize = 128;

/// Where a pattern matched in a stream. [`Stream::next_match`] gives the text too.
///
/// ```
/// use repeg::{Pattern, StreamMatch, peg};
///
/// let found: StreamMatch = peg!("%d+").find_in_chunks(["a1", "2b"]).next().unwrap()?;
/// assert_eq!(found.range(), 1..3);
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamMatch {
    start: u64,
    end: u64,
}

impl StreamMatch {
    /// The byte offsets of the match, from the start of the stream.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<u64> {
        self.start..self.end
    }
}

/// The iterator of [`Pattern::find_in_chunks`] and [`Stream::find_iter`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let found: Vec<_> = peg!("%d+").find_in_chunks(["1 2", "2"]).collect::<Result<_, _>>()?;
/// assert_eq!(Vec::from_iter(found.iter().map(|found| found.range())), [0..1, 2..4]);
/// # Ok::<(), repeg::Error>(())
/// ```
#[must_use]
pub struct StreamMatches<'p, P: Pattern + ?Sized, F> {
    stream: Stream<'p, P, F>,
    batch: Vec<StreamMatch>,
    /// How much of the batch has been returned.
    returned: usize,
    /// Nothing follows the batch but `error`.
    is_done: bool,
    error: Option<Error>,
}

impl<'p, P: Pattern + ?Sized, F: Feed> Stream<'p, P, F> {
    /// The ranges of the remaining matches. The iterator ends after an error.
    pub fn find_iter(mut self) -> StreamMatches<'p, P, F> {
        self.is_narrow = false;
        StreamMatches { stream: self, batch: Vec::new(), returned: 0, is_done: false, error: None }
    }
}

impl<P: Pattern + ?Sized, F: Feed> StreamMatches<'_, P, F> {
    /// Fills the batch, reading only while it is empty. Returns whether more may follow it.
    fn find_batch(&mut self) -> Result<bool, Error> {
        let (stream, batch) = (&mut self.stream, &mut self.batch);
        // A guard may have effects, so it does not run ahead of the caller.
        let most = if P::DYNAMIC { 1 } else { BATCH };
        loop {
            let origin = stream.window.origin;
            stream.each_in_window::<Recognise>(|_, _, Range { start, end }| {
                batch.push(StreamMatch { start: origin + start as u64, end: origin + end as u64 });
                Ok(batch.len() < most)
            })?;
            if !batch.is_empty() || stream.window.is_last {
                return Ok(!batch.is_empty());
            }
            stream.progress.pass(stream.window.len());
            stream.read(stream.progress.from)?;
        }
    }
}

impl<P: Pattern + ?Sized, F: Feed> Iterator for StreamMatches<'_, P, F> {
    type Item = Result<StreamMatch, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.returned == self.batch.len() && !self.is_done {
            self.batch.clear();
            self.returned = 0;
            let result = self.find_batch();
            self.is_done = !matches!(result, Ok(true));
            self.error = result.err();
        }
        let Some(&found) = self.batch.get(self.returned) else { return self.error.take().map(Err) };
        self.returned += 1;
        Some(Ok(found))
    }
}

impl<P: Pattern + ?Sized, F: Feed> FusedIterator for StreamMatches<'_, P, F> {}

impl<P: Pattern + ?Sized, F> fmt::Debug for StreamMatches<'_, P, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamMatches").finish_non_exhaustive()
    }
}
