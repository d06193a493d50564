//! Matching at a stream's current position.

use super::progress::check_history;
use super::{Feed, Stream};
use crate::engine::{drive, explain, host};
use crate::state::FAIL;
use crate::{Error, ErrorKind, Pattern, mode};

impl<P: Pattern + ?Sized, F: Feed> Stream<'_, P, F> {
    /// The length in bytes of the match at the current position. It consumes nothing.
    ///
    /// # Errors
    ///
    /// As for [`Pattern::match_len`], or one of a [`Stream`]'s own.
    pub fn match_len(&mut self) -> Result<Option<usize>, Error> {
        let end = self.attempt::<false>()?;
        Ok((end != FAIL).then(|| end - self.progress.at))
    }

    /// Parses one record at the current position, as [`Pattern::parse_prefix`] does, and consumes
    /// it. Returns `None` at the end of the input, or where only skipped text is left.
    ///
    /// # Errors
    ///
    /// `NoMatch`, which consumes nothing; a record that is empty, and so would never end the
    /// stream; any other error of `parse_prefix`, or one of a [`Stream`]'s own.
    pub fn next_record(&mut self) -> Result<Option<P::Output<'_>>, Error> {
        while self.progress.at == self.window.len() {
            if self.window.is_last {
                return Ok(None);
            }
            self.read(self.progress.at)?;
        }
        let end = self.attempt::<true>();
        let is_none = match &end {
            Ok(end) => *end == self.progress.at,
            Err(error) => error.kind() == ErrorKind::NoMatch,
        };
        if is_none && self.skips_the_rest()? {
            return Ok(None);
        }
        let (start, end) = (self.progress.at, end?);
        if end == start {
            let message = "the records would never end: the pattern matched nothing here";
            return Err(self.window.error(ErrorKind::Capture, start, message));
        }
        (self.progress.at, self.due) = (end, None);
        self.progress.return_to(end);
        Ok(Some(self.build(start..end)?.1))
    }

    /// Whether all the rest of the input is skipped text, which is then consumed.
    fn skips_the_rest(&mut self) -> Result<bool, Error> {
        while self.pattern.program().skip_rule().is_some() {
            let mut st = self.window.state(self.progress.steps);
            let end = drive::skip(self.pattern, &mut st, self.progress.at, false);
            let is_decided = !st.edges.wants_more();
            drop(st);
            if is_decided && end == self.window.len() {
                (self.progress.at, self.due) = (end, None);
                self.progress.return_to(end);
                return Ok(true);
            } else if is_decided {
                break;
            }
            self.read(self.progress.at)?;
        }
        Ok(false)
    }

    /// The end of the match at the current position. To `PARSE` is to keep the log of a match, and
    /// to explain a failure.
    fn attempt<const PARSE: bool>(&mut self) -> Result<usize, Error> {
        loop {
            let (pattern, at) = (self.pattern, self.progress.at);
            let mut st = self.window.state(self.progress.steps);
            (st.start, st.journaling) = (at, PARSE && P::DYNAMIC);
            let end = drive::attempt::<P, mode::Stream<PARSE>>(pattern, &mut st, at);
            self.progress.steps = st.context.steps;
            if !st.edges.wants_more() {
                let result = match PARSE && (end == FAIL || st.aborted) {
                    true => Err(explain::other_error(&mut st).unwrap_or_else(|| {
                        explain::explain(&mut st, &host(pattern), &|st| {
                            pattern.observe(st, at, false)
                        })
                    })),
                    false => drive::check(&mut st).map(|()| end),
                };
                // An explanation tries what matching skips, and names the character that it found.
                if !st.edges.wants_more() {
                    if PARSE {
                        self.log.keep(&mut st);
                    }
                    let result = check_history(&st, at).and(result);
                    return result.map_err(|error| self.window.locate(error));
                }
            }
            drop(st);
            self.read(at)?;
        }
    }
}
