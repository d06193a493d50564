//! Searching a stream: its matches, their outputs, and the text between them.

use super::{Feed, Stream};
use crate::engine::drive;
use crate::mode::{Capture, Mode, Recognise};
use crate::state::State;
use crate::{Error, Match, Pattern, Piece};
use core::ops::Range;

/// A match and its output.
type Captured<'i, P> = (Match<'i, <P as Pattern>::Subject>, <P as Pattern>::Output<'i>);

impl<P: Pattern + ?Sized, F: Feed> Stream<'_, P, F> {
    /// Consumes up to the end of the next match, and returns the match.
    ///
    /// # Errors
    ///
    /// As for [`Pattern::find`], or one of a [`Stream`]'s own.
    #[inline]
    pub fn next_match(&mut self) -> Result<Option<Match<'_, P::Subject>>, Error> {
        Ok(self.consume_match::<Recognise>()?.map(|range| self.part(range)))
    }

    /// As [`next_match`](Self::next_match), with the match's output.
    ///
    /// # Errors
    ///
    /// As for [`Pattern::captures`], or one of a [`Stream`]'s own.
    #[inline]
    pub fn next_captures(&mut self) -> Result<Option<Captured<'_, P>>, Error> {
        let Some(range) = self.consume_match::<Capture>()? else { return Ok(None) };
        let origin = self.window.origin as usize;
        let (text, output) = self.build(range.clone())?;
        Ok(Some((Match::new(origin + range.start, text), output)))
    }

    /// Folds the remaining matches and their outputs into one value.
    ///
    /// # Errors
    ///
    /// As for [`next_captures`](Self::next_captures).
    pub fn fold<T>(
        &mut self,
        initial: T,
        mut step: impl for<'i> FnMut(T, Match<'i, P::Subject>, P::Output<'i>) -> T,
    ) -> Result<T, Error> {
        let (pattern, mut total) = (self.pattern, Some(initial));
        loop {
            self.each_in_window::<Capture>(|st, _, range| {
                let output = drive::build(st, range.clone(), |reader| pattern.build(reader))?;
                total = total.take().map(|total| step(total, Match::within(st, range), output));
                Ok(true)
            })?;
            self.progress.pass(self.window.len());
            if let Some(total) = total.take_if(|_| self.window.is_last) {
                return Ok(total);
            }
            self.read(self.progress.from)?;
        }
    }

    /// Consumes and returns the next match, or the next stretch of unmatched text. The text between
    /// two matches may come in several pieces, so it need not fit the buffer.
    ///
    /// # Errors
    ///
    /// As for [`next_match`](Self::next_match).
    pub fn next_piece(&mut self) -> Result<Option<Piece<'_, P::Subject>>, Error> {
        let (range, is_match) = match self.find_unmatched()? {
            Some(range) => (range, false),
            None => match self.due.take() {
                Some(range) => (range, true),
                None => return Ok(None),
            },
        };
        self.progress.at = range.end;
        Ok(Some(Piece { part: self.part(range), is_match }))
    }

    /// Consumes and returns the next stretch of unmatched text, as [`next_piece`](Self::next_piece)
    /// does; `None` at a match or at the end. A call for the match or its output can then follow.
    ///
    /// # Errors
    ///
    /// As for [`next_match`](Self::next_match).
    pub fn next_unmatched(&mut self) -> Result<Option<Match<'_, P::Subject>>, Error> {
        let Some(range) = self.find_unmatched()? else { return Ok(None) };
        self.progress.at = range.end;
        Ok(Some(self.part(range)))
    }

    /// The unmatched text that comes next. A match that it finds is left due.
    #[inline]
    fn find_unmatched(&mut self) -> Result<Option<Range<usize>>, Error> {
        loop {
            let at = self.progress.at;
            match self.find_in_window::<Recognise>()? {
                Some(range) => {
                    return Ok(
                        Some(at..self.due.insert(range).start).filter(|text| !text.is_empty())
                    );
                }
                None => match self.progress.pass(self.window.len()) {
                    passed if !passed.is_empty() => return Ok(Some(passed)),
                    _ if self.window.is_last => return Ok(None),
                    _ => self.read(self.progress.from)?,
                },
            }
        }
    }

    /// Consumes the next piece of [`Pattern::split`] and the match after it, and returns the piece,
    /// which must fit the buffer.
    ///
    /// # Errors
    ///
    /// As for [`next_match`](Self::next_match).
    pub fn next_split(&mut self) -> Result<Option<&P::Subject>, Error> {
        let separator = loop {
            match self.find_in_window::<Recognise>()? {
                Some(range) => break range,
                None if !self.window.is_last => self.read(self.progress.from)?,
                None if core::mem::replace(&mut self.is_split, true) => return Ok(None),
                None => break self.window.len()..self.window.len(),
            }
        };
        let start = core::mem::replace(&mut self.progress.at, separator.end);
        Ok(Some(self.part(start..separator.start).text()))
    }

    /// Consumes up to the end of the next match, and returns its range in the window.
    #[inline(always)]
    fn consume_match<M: Mode>(&mut self) -> Result<Option<Range<usize>>, Error> {
        loop {
            if let Some(range) = self.find_in_window::<M>()? {
                self.progress.at = range.end;
                return Ok(Some(range));
            }
            self.progress.pass(self.window.len());
            if self.window.is_last {
                return Ok(None);
            }
            self.read(self.progress.from)?;
        }
    }

    /// The next match that the window decides. If `M` logs, [`build`](Self::build) can follow.
    #[inline(always)]
    fn find_in_window<M: Mode>(&mut self) -> Result<Option<Range<usize>>, Error> {
        if !M::LOG && self.due.is_some() {
            return Ok(self.due.take());
        }
        self.forget_due();
        let mut st = self.window.state(self.progress.steps);
        self.progress.resume(&mut st);
        let found = self.progress.search::<P, M>(self.pattern, &mut st);
        self.progress.suspend(&st);
        if M::LOG {
            self.log.keep(&mut st);
        }
        found.map_err(|error| self.window.locate(error))
    }

    /// Consumes the matches that the window decides, until `visit` returns false. It is given the
    /// unmatched text before each, and the match.
    #[inline(always)]
    pub(super) fn each_in_window<M: Mode>(
        &mut self,
        mut visit: impl FnMut(&mut State<'_>, Range<usize>, Range<usize>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        self.forget_due();
        let progress = &mut self.progress;
        let mut st = self.window.state(progress.steps);
        progress.resume(&mut st);
        let result = (|| {
            while let Some(range) = progress.search::<P, M>(self.pattern, &mut st)? {
                let before = core::mem::replace(&mut progress.at, range.end)..range.start;
                if !visit(&mut st, before, range)? {
                    break;
                }
            }
            Ok(())
        })();
        progress.suspend(&st);
        result.map_err(|error| self.window.locate(error))
    }

    /// The text and the output of the match at `range`, whose log has been kept.
    #[inline(always)]
    pub(super) fn build(
        &mut self,
        range: Range<usize>,
    ) -> Result<(&P::Subject, P::Output<'_>), Error> {
        let mut st = self.window.state(self.progress.steps);
        if !self.log.restore(&mut st) {
            drive::attempt::<P, Capture>(self.pattern, &mut st, range.start);
        }
        let output = drive::check(&mut st).and_then(|()| {
            drive::build(&mut st, range.clone(), |reader| self.pattern.build(reader))
        });
        self.progress.steps = st.context.steps;
        Ok((st.context.source.slice(range), output.map_err(|error| self.window.locate(error))?))
    }
}
