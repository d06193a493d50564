//! Cuts a subject at its matches.

use crate::matches::{Searcher, search_iterator};
use crate::mode::Recognise;
use crate::state::FAIL;
use crate::{Error, Input, Match, Pattern, Subject};

/// A stretch of a subject, and whether the pattern matched it.
///
/// ```
/// use repeg::{Pattern, Piece, peg};
///
/// let piece: Piece = peg!("%d+").pieces("ab12").next().unwrap()?;
/// assert_eq!((piece.text(), piece.range(), piece.is_match()), ("ab", 0..2, false));
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Piece<'i, S: Subject + ?Sized = str> {
    pub(crate) part: Match<'i, S>,
    pub(crate) is_match: bool,
}

impl<'i, S: Subject + ?Sized> Piece<'i, S> {
    /// Whether this is a match, and not the text between two.
    #[must_use]
    pub fn is_match(&self) -> bool {
        self.is_match
    }

    /// The byte offsets of the piece in the subject.
    #[must_use]
    pub fn range(&self) -> core::ops::Range<usize> {
        self.part.range()
    }

    /// The text of the piece.
    #[must_use]
    pub fn text(&self) -> &'i S {
        self.part.text()
    }
}

impl<S: Subject + ?Sized> Clone for Piece<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Subject + ?Sized> Copy for Piece<'_, S> {}

/// The iterator of [`Pattern::split`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// assert_eq!(peg!("%s+").split("to  be or").nth(1).unwrap()?, "be");
/// # Ok::<(), repeg::Error>(())
/// ```
#[must_use]
pub struct Split<'p, 'i, P: ?Sized> {
    searcher: Searcher<'p, 'i, P>,
    /// Where the next unmatched text starts; [`FAIL`] after the last.
    rest: usize,
}

impl<'p, 'i, P: Pattern + ?Sized> Split<'p, 'i, P> {
    #[inline]
    pub(crate) fn new(pattern: &'p P, input: Input<'i, P::Subject>) -> Self {
        let searcher = Searcher::new(pattern, input);
        let rest = if searcher.st.aborted() { 0 } else { searcher.st.start };
        Split { searcher, rest }
    }

    /// The next unmatched text, which may be empty. The match after it ends at `self.rest`.
    #[inline]
    pub(super) fn next_gap(&mut self) -> Option<Result<Match<'i, P::Subject>, Error>> {
        let start = core::mem::replace(&mut self.rest, FAIL);
        if start == FAIL {
            return None;
        }
        let end = match self.searcher.next::<Recognise>() {
            Ok(Some(found)) => {
                self.rest = found.range().end;
                found.range().start
            }
            Ok(None) => self.searcher.st.subject().len(),
            Err(error) => return Some(Err(error)),
        };
        Some(Ok(self.searcher.part(start..end)))
    }
}

impl<'i, P: Pattern + ?Sized> Iterator for Split<'_, 'i, P> {
    type Item = Result<&'i P::Subject, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_gap()?.map(|gap| gap.text()))
    }
}

search_iterator!(Split<'_, '_>);

/// The iterator of [`Pattern::pieces`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let number = peg!("%d+");
/// let texts = number.pieces("a12b").map(|piece| piece.map(|piece| piece.text()));
/// assert_eq!(texts.collect::<Result<String, _>>()?, "a12b");
/// # Ok::<(), repeg::Error>(())
/// ```
#[must_use]
pub struct Pieces<'p, 'i, P: ?Sized> {
    split: Split<'p, 'i, P>,
    /// The start of the match that is due next; [`FAIL`] if none is.
    due: usize,
}

impl<'p, 'i, P: Pattern + ?Sized> Pieces<'p, 'i, P> {
    #[inline]
    pub(crate) fn new(pattern: &'p P, input: Input<'i, P::Subject>) -> Self {
        Pieces { split: Split::new(pattern, input), due: FAIL }
    }
}

impl<'i, P: Pattern + ?Sized> Iterator for Pieces<'_, 'i, P> {
    type Item = Result<Piece<'i, P::Subject>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.due == FAIL {
            let part = match self.split.next_gap()? {
                Ok(gap) => gap,
                Err(error) => return Some(Err(error)),
            };
            self.due = part.range().end;
            if !part.range().is_empty() {
                return Some(Ok(Piece { part, is_match: false }));
            }
        }
        let (start, end) = (core::mem::replace(&mut self.due, FAIL), self.split.rest);
        (end != FAIL)
            .then(|| Ok(Piece { part: self.split.searcher.part(start..end), is_match: true }))
    }
}

search_iterator!(Pieces<'_, '_>);
