//! A search that is confined to the inside or the outside of another pattern's matches.

use super::Pieces;
use crate::matches::Searcher;
use crate::mode::Recognise;
use crate::{Error, Input, Match, Pattern};
use core::fmt;
use core::iter::FusedIterator;

/// The iterator of [`Pattern::find_inside`] and [`Pattern::find_outside`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let (word, string) = (peg!("%a+"), peg!("%common::string"));
/// assert_eq!(word.find_outside(r#"say "to be" twice"#, &string).count(), 2);
/// ```
#[must_use]
pub struct Masked<'p, 'i, P: Pattern + ?Sized, M: ?Sized> {
    pattern: &'p P,
    input: Input<'i, P::Subject>,
    /// The mask's pieces; `None` after an error.
    pieces: Option<Pieces<'p, 'i, M>>,
    is_inside: bool,
    /// The search within the current piece.
    searcher: Option<Searcher<'p, 'i, P>>,
}

impl<'p, 'i, P, M> Masked<'p, 'i, P, M>
where
    P: Pattern + ?Sized,
    M: Pattern<Subject = P::Subject> + ?Sized,
{
    pub(crate) fn new(
        pattern: &'p P,
        input: Input<'i, P::Subject>,
        mask: &'p M,
        is_inside: bool,
    ) -> Self {
        let pieces = Some(Pieces::new(mask, input.clone()));
        // The mask gives a piece only once it is complete.
        let input = Input { is_partial: false, ..input };
        Masked { pattern, input, pieces, is_inside, searcher: None }
    }

    fn advance(&mut self) -> Result<Option<Match<'i, P::Subject>>, Error> {
        while let Some(pieces) = &mut self.pieces {
            if let Some(searcher) = &mut self.searcher
                && let Some(found) = searcher.next::<Recognise>()?
            {
                return Ok(Some(found));
            }
            let Some(piece) = pieces.next().transpose()? else { break };
            if piece.is_match() == self.is_inside {
                let mut searcher =
                    Searcher::new(self.pattern, self.input.clone().range(piece.range()));
                if let Some(previous) = &self.searcher {
                    searcher.follow(previous);
                }
                self.searcher = Some(searcher);
            }
        }
        Ok(None)
    }
}

impl<'i, P, M> Iterator for Masked<'_, 'i, P, M>
where
    P: Pattern + ?Sized,
    M: Pattern<Subject = P::Subject> + ?Sized,
{
    type Item = Result<Match<'i, P::Subject>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().inspect_err(|_| self.pieces = None).transpose()
    }
}

impl<P, M> FusedIterator for Masked<'_, '_, P, M>
where
    P: Pattern + ?Sized,
    M: Pattern<Subject = P::Subject> + ?Sized,
{
}

impl<P: Pattern + ?Sized, M: ?Sized> fmt::Debug for Masked<'_, '_, P, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Masked").finish_non_exhaustive()
    }
}
