//! A match, and the iterators over the matches in a subject.

use crate::engine::drive;
use crate::mode::{Capture, Mode, Recognise};
use crate::state::{FAIL, State};
use crate::{Error, Input, Pattern, Subject};
use core::ops::Range;

/// Implements `Debug` and `FusedIterator` for an iterator over the matches of a pattern `P`.
macro_rules! search_iterator {
    ($name:ident<$($lifetime:lifetime),+>) => {
        impl<P: $crate::Pattern + ?Sized> core::iter::FusedIterator for $name<$($lifetime),+, P> {}

        impl<P: ?Sized> core::fmt::Debug for $name<$($lifetime),+, P> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use search_iterator;

/// A part of the subject that a pattern matched.
///
/// ```
/// use repeg::{Match, Pattern, peg};
///
/// let found: Match = peg!("%d+").find("é 42")?.unwrap();
/// assert_eq!((found.text(), found.range()), ("42", 3..5));
/// # Ok::<(), repeg::Error>(())
/// ```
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

    /// The part of the state's subject in `range`, at its offset in the whole input.
    #[inline]
    pub(crate) fn within(st: &State<'i>, range: Range<usize>) -> Self {
        Match::new(st.context.origin + range.start, st.context.source.slice(range))
    }

    /// The byte offsets of the match in the subject.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.source().bytes.len()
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

    /// Goes on from a search of an earlier range: with its budget, and after its last match.
    pub fn follow(&mut self, previous: &Self) {
        self.st.context.steps = previous.st.context.steps;
        self.last_end = previous.last_end;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn part(&self, range: Range<usize>) -> Match<'i, P::Subject> {
        Match::new(range.start, self.st.context.source.slice(range))
    }

    /// The next match, with its entries in the log if `M` logs.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
            return Ok(Some(self.part(start..end)));
        }
        Ok(None)
    }

    /// The output of `found`, the match that `next` has just logged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn build(&mut self, found: Match<'i, P::Subject>) -> Result<P::Output<'i>, Error> {
        drive::build(&mut self.st, found.range(), |reader| self.pattern.build(reader))
            .inspect_err(|_| self.from = FAIL)
    }
}

/// The iterator of [`Pattern::find_iter`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// assert_eq!(peg!("%a+").find_iter("to be or not").nth(2).unwrap()?.text(), "or");
/// # Ok::<(), repeg::Error>(())
/// ```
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

search_iterator!(FindIter<'_, '_>);

/// The iterator of [`Pattern::captures_iter`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let number = peg!("{%d+}" as u32);
/// let numbers = number.captures_iter("1 and 22").map(|captured| captured.map(|pair| pair.1));
/// assert_eq!(numbers.sum::<Result<u32, _>>()?, 23);
/// # Ok::<(), repeg::Error>(())
/// ```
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

search_iterator!(CapturesIter<'_, '_>);
