//! A match, and the iterators over the matches in a subject.

use crate::engine::state::State;
use crate::engine::{Capture, FAIL, Mode, Recognise, drive};
use crate::{Error, Input, Pattern, Subject};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// A part of the subject that a pattern matched.
#[derive(Debug, PartialEq, Eq)]
pub struct Match<'i, S: Subject + ?Sized = str> {
    start: usize,
    text: &'i S,
}

impl<'i, S: Subject + ?Sized> Match<'i, S> {
    #[inline]
    pub(crate) fn new(start: usize, text: &'i S) -> Self {
        Match { start, text }
    }

    /// The byte offsets of the match in the subject.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.as_ref().len()
    }

    /// The text that matched.
    #[inline]
    #[must_use]
    pub fn text(&self) -> &'i S {
        self.text
    }
}

impl<S: Subject + ?Sized> Clone for Match<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Subject + ?Sized> Copy for Match<'_, S> {}

/// The progress of a search through one subject.
pub(crate) struct Searcher<'p, 'i, P: ?Sized> {
    pub pattern: &'p P,
    pub st: State<'i>,
    /// Where the next search starts; [`FAIL`] once there is nothing more to find.
    from: usize,
    /// The end of the last match; [`FAIL`] before the first.
    last_end: usize,
}

impl<'p, 'i, P: Pattern + ?Sized> Searcher<'p, 'i, P> {
    #[inline]
    pub fn new(pattern: &'p P, input: Input<'i, P::Subject>) -> Self {
        let st = State::new(input);
        let from = if st.aborted() { 0 } else { st.start };
        Searcher { pattern, from, st, last_end: FAIL }
    }

    /// The next match, with its entries in the log if `M` logs.
    #[inline(always)]
    pub fn next<M: Mode>(&mut self) -> Result<Option<Match<'i, P::Subject>>, Error> {
        let mut from = core::mem::replace(&mut self.from, FAIL);
        self.st.measure_stack();
        while from <= self.st.subject().len() {
            let Some((start, end)) = drive::search::<P, M>(self.pattern, &mut self.st, from)?
            else {
                break;
            };
            if end == self.last_end {
                from = end + 1;
                continue;
            }
            (self.from, self.last_end) = (end + usize::from(start == end), end);
            return Ok(Some(Match::new(start, self.st.context.source.slice(start..end))));
        }
        Ok(None)
    }

    /// The output of `found`, the match that `next` has just logged.
    #[inline(always)]
    pub fn build(&mut self, found: Match<'i, P::Subject>) -> Result<P::Output<'i>, Error> {
        let Range { start, end } = found.range();
        drive::build(self.pattern, &mut self.st, start, end).inspect_err(|_| self.from = FAIL)
    }
}

/// The iterator of [`Pattern::find_iter`].
#[must_use]
pub struct FindIter<'p, 'i, P: ?Sized>(pub(crate) Searcher<'p, 'i, P>);

impl<'p, 'i, P: Pattern + ?Sized> FindIter<'p, 'i, P> {
    #[inline]
    pub(crate) fn new(pattern: &'p P, input: Input<'i, P::Subject>) -> Self {
        FindIter(Searcher::new(pattern, input))
    }
}

impl<'i, P: Pattern + ?Sized> Iterator for FindIter<'_, 'i, P> {
    type Item = Result<Match<'i, P::Subject>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next::<Recognise>().transpose()
    }
}

impl<P: Pattern + ?Sized> FusedIterator for FindIter<'_, '_, P> {}

impl<P: ?Sized> fmt::Debug for FindIter<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FindIter").finish_non_exhaustive()
    }
}

/// The iterator of [`Pattern::captures_iter`].
#[must_use]
pub struct CapturesIter<'p, 'i, P: ?Sized>(pub(crate) Searcher<'p, 'i, P>);

impl<'p, 'i, P: Pattern + ?Sized> CapturesIter<'p, 'i, P> {
    #[inline]
    pub(crate) fn new(pattern: &'p P, input: Input<'i, P::Subject>) -> Self {
        CapturesIter(Searcher::new(pattern, input))
    }
}

impl<'i, P: Pattern + ?Sized> Iterator for CapturesIter<'_, 'i, P> {
    type Item = Result<(Match<'i, P::Subject>, P::Output<'i>), Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.0.next::<Capture>().transpose()?;
        Some(found.and_then(|found| Ok((found, self.0.build(found)?))))
    }
}

impl<P: Pattern + ?Sized> FusedIterator for CapturesIter<'_, '_, P> {}

impl<P: ?Sized> fmt::Debug for CapturesIter<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CapturesIter").finish_non_exhaustive()
    }
}
