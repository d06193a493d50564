//! Copies a stream to a writer, replacing its matches.

use super::{Feed, Stream};
use crate::mode::{Capture, Recognise};
use crate::state::State;
use crate::text::replace::Found;
use crate::{Error, Pattern, Replacement, Subject};
use alloc::borrow::Borrow;
use core::ops::Range;
use std::io::Write;

/// Output is gathered up to about this many bytes, so the writer needs no buffer of its own.
const GATHERED: usize = 64 * 1024;

impl<S: Subject + ?Sized, P: Pattern<Subject = S> + ?Sized, F: Feed> Stream<'_, P, F> {
    /// Writes the rest of the input to `out` with every match replaced, as
    /// [`Pattern::replace_all`] does, and returns the number of matches. What is decided is written
    /// before more input is read, and `out` is flushed at the end.
    ///
    /// # Errors
    ///
    /// A bad template, before anything is read or written; a failed write, as
    /// [`Io`](crate::ErrorKind::Io); or as for [`next_captures`](Self::next_captures). `out` then
    /// has only a part of the result. After a failed read, another call goes on, and its count
    /// includes the matches of this one.
    pub fn replace_all<Kind>(
        &mut self,
        mut with: impl for<'i> Replacement<'i, P, Kind>,
        mut out: impl Write,
    ) -> Result<u64, Error> {
        let pattern = self.pattern;
        let mut recipe = with.prepare(pattern)?;
        let (logs, mut count, mut text) = (recipe.logs, self.replaced, S::empty().to_owned());
        let length = |text: &S::Owned| Borrow::<S>::borrow(text).source().bytes.len();
        loop {
            let (start, mut whole) = (self.progress.at, 0);
            let visit = |st: &mut State<'_>, before: Range<usize>, range: Range<usize>| {
                S::push(&mut text, st.context.source.slice(before));
                with.append(Found { pattern, recipe: &mut recipe, st, range }, &mut text)?;
                (count, whole) = (count + 1, length(&text));
                Ok(whole < GATHERED)
            };
            let result = match logs {
                true => self.each_in_window::<Capture>(visit),
                false => self.each_in_window::<Recognise>(visit),
            };
            self.replaced = count;
            let is_spent = result.is_ok() && whole < GATHERED;
            let passed = if is_spent { self.progress.pass(self.window.len()) } else { 0..0 };
            let is_over = is_spent && self.window.is_last;
            let written = out
                .write_all(&Borrow::<S>::borrow(&text).source().bytes[..whole])
                .and_then(|()| out.write_all(&self.window.source().bytes[passed]))
                .and_then(|()| if is_over { out.flush() } else { Ok(()) });
            result?;
            written
                .map_err(|cause| self.window.io_error(start, "write the output", cause.into()))?;
            S::clear(&mut text);
            if is_over {
                return Ok(core::mem::take(&mut self.replaced));
            } else if is_spent {
                self.read(self.progress.from)?;
            }
        }
    }

    /// As [`replace_all`](Self::replace_all), for the command, which must see what was replaced.
    /// Until `visit` returns false, it is given each piece of the input, and a match's replacement.
    #[doc(hidden)]
    pub fn replace_each<Kind>(
        &mut self,
        mut with: impl for<'i> Replacement<'i, P, Kind>,
        mut visit: impl FnMut(&[u8], Option<&[u8]>) -> bool,
    ) -> Result<(), Error> {
        let pattern = self.pattern;
        let mut recipe = with.prepare(pattern)?;
        let (logs, mut text, mut goes_on) = (recipe.logs, S::empty().to_owned(), true);
        while goes_on {
            let each = |st: &mut State<'_>, before: Range<usize>, range: Range<usize>| {
                let bytes = st.context.source.bytes;
                let (before, found) = (&bytes[before], &bytes[range.clone()]);
                S::clear(&mut text);
                with.append(Found { pattern, recipe: &mut recipe, st, range }, &mut text)?;
                let new = Borrow::<S>::borrow(&text).source().bytes;
                goes_on = visit(before, None) && visit(found, Some(new));
                Ok(goes_on)
            };
            match logs {
                true => self.each_in_window::<Capture>(each)?,
                false => self.each_in_window::<Recognise>(each)?,
            }
            let passed = self.progress.pass(self.window.len());
            goes_on = goes_on && visit(&self.window.source().bytes[passed], None);
            goes_on &= !self.window.is_last;
            if goes_on {
                self.read(self.progress.from)?;
            }
        }
        Ok(())
    }
}
