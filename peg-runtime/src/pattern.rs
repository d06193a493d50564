//! The trait of everything that matches.

use crate::build::reader::Reader;
use crate::engine::{Engine, drive, recover::recover};
use crate::mode::{Capture, Outline, Recognise};
use crate::state::{FAIL, State};
use crate::text::replace::replace;
use crate::tree::{self, Tree};
use crate::{
    CapturesIter, Error, FindIter, FromChunks, Input, Masked, Match, Pieces, Replacement, Split,
    Stream, StreamMatches, Subject, Trace,
};
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::RangeBounds;

/// Something that matches: what `peg!` and the other macros make, and run-time patterns.
///
/// Each method takes a `&str`, a `&[u8]` for a `#[bytes]` pattern, or an [`Input`]. Positions are
/// byte offsets from 0, and ends are exclusive. Reaching a limit is an [`Error`] of its own kind,
/// never `NoMatch` or `None`.
pub trait Pattern: Engine {
    /// `str`, or `[u8]` for a `#[bytes]` pattern.
    type Subject: Subject + ?Sized;

    /// What a match produces: [`Values`](crate::Values), or a typed grammar's declared type. `'i`
    /// is the lifetime of the subject.
    type Output<'i>;

    /// Builds the output from the log of a match.
    #[doc(hidden)]
    fn build<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Self::Output<'i>, Error>;

    /// Matches the whole subject, and builds the output.
    ///
    /// # Errors
    ///
    /// `NoMatch` with the farthest position and what was expected there; or a limit, a conversion
    /// or an action's error.
    #[inline]
    fn parse<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Result<Self::Output<'i>, Error> {
        let mut st = State::new(input.into());
        let end = drive::match_or_explain::<_, Capture>(self, &mut st, true)?;
        let start = st.start;
        drive::build(&mut st, start..end, |reader| self.build(reader))
    }

    /// Matches at the start of the subject, as `lpeg.match` does, and returns the output with the
    /// offset at which the match ends.
    ///
    /// # Errors
    ///
    /// As for [`parse`](Self::parse).
    #[inline]
    fn parse_prefix<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Result<(Self::Output<'i>, usize), Error> {
        let mut st = State::new(input.into());
        let end = drive::match_or_explain::<_, Capture>(self, &mut st, false)?;
        let start = st.start;
        Ok((drive::build(&mut st, start..end, |reader| self.build(reader))?, end))
    }

    /// As [`parse`](Self::parse), but a label that has a rule of its name recovers: the error is
    /// recorded, that rule matches in its place, and parsing goes on.
    fn parse_recovering<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Recovered<Self::Output<'i>> {
        let mut st = State::new(input.into());
        let (output, errors) = recover::<_, Capture, _>(self, &mut st, |st, span| {
            drive::build(st, span, |reader| self.build(reader))
        });
        Recovered { output, errors }
    }

    /// Matches the whole subject, and gives the tree of the rules that matched. It runs no action,
    /// apart from the `=>` functions that decide the match.
    ///
    /// # Errors
    ///
    /// `NoMatch`, as for [`parse`](Self::parse), or a limit.
    fn tree<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Result<Tree<'i, Self::Subject>, Error> {
        let mut st = State::new(input.into());
        st.context.cold().outlines = true;
        let end = drive::match_or_explain::<_, Outline>(self, &mut st, true)?;
        let start = st.start;
        tree::grow(self.program(), &mut st, start..end)
    }

    /// As [`tree`](Self::tree), with the recovery of [`parse_recovering`](Self::parse_recovering).
    fn tree_recovering<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Recovered<Tree<'i, Self::Subject>> {
        let mut st = State::new(input.into());
        st.context.cold().outlines = true;
        let (output, errors) = recover::<_, Outline, _>(self, &mut st, |st, span| {
            tree::grow(self.program(), st, span)
        });
        Recovered { output, errors }
    }

    /// As [`parse`](Self::parse), and also returns each entry to and exit from a rule.
    fn trace<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> (Result<Self::Output<'i>, Error>, Trace) {
        let mut st = State::new(input.into());
        st.observed = true;
        st.context.cold().trace = Some(Trace::default());
        let start = st.start;
        let result = drive::match_or_explain::<_, Capture>(self, &mut st, true)
            .and_then(|end| drive::build(&mut st, start..end, |reader| self.build(reader)));
        (result, st.context.cold().trace.take().unwrap_or_default())
    }

    /// The length in bytes of the match at the start of the subject, or of the input's range. It
    /// builds no value and explains no failure.
    ///
    /// # Errors
    ///
    /// A limit, a label, or an error in a match-time capture.
    #[inline]
    fn match_len<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Result<Option<usize>, Error> {
        let mut st = State::new(input.into());
        drive::check(&mut st)?;
        let start = st.start;
        let end = drive::anchored::<_, Recognise>(self, &mut st);
        drive::check(&mut st)?;
        Ok((end != FAIL).then(|| end - start))
    }

    /// The first match anywhere in the subject.
    ///
    /// # Errors
    ///
    /// As for [`match_len`](Self::match_len).
    #[inline]
    fn find<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Result<Option<Match<'i, Self::Subject>>, Error> {
        self.find_iter(input).next().transpose()
    }

    /// The matches from left to right, without overlaps. An empty match never splits a character,
    /// and is not reported at the end of the match before it. The iterator ends after an error.
    #[inline]
    fn find_iter<'i>(&self, input: impl Into<Input<'i, Self::Subject>>) -> FindIter<'_, 'i, Self> {
        FindIter::new(self, input.into())
    }

    /// The first match anywhere in the subject, with its output.
    ///
    /// # Errors
    ///
    /// As for [`match_len`](Self::match_len), or an error in building the output.
    #[inline]
    #[allow(clippy::type_complexity, reason = "an alias would hide the pair from the reader")]
    fn captures<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> Result<Option<(Match<'i, Self::Subject>, Self::Output<'i>)>, Error> {
        self.captures_iter(input).next().transpose()
    }

    /// The matches of [`find_iter`](Self::find_iter), each with its output.
    #[inline]
    fn captures_iter<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> CapturesIter<'_, 'i, Self> {
        CapturesIter::new(self, input.into())
    }

    /// The matches that lie inside a match of `mask`. Each match of `mask` is searched as a range
    /// of the subject is.
    fn find_inside<'p, 'i, M: Pattern<Subject = Self::Subject> + ?Sized>(
        &'p self,
        input: impl Into<Input<'i, Self::Subject>>,
        mask: &'p M,
    ) -> Masked<'p, 'i, Self, M> {
        Masked::new(self, input.into(), mask, true)
    }

    /// As [`find_inside`](Self::find_inside), for the text that `mask` does not match.
    fn find_outside<'p, 'i, M: Pattern<Subject = Self::Subject> + ?Sized>(
        &'p self,
        input: impl Into<Input<'i, Self::Subject>>,
        mask: &'p M,
    ) -> Masked<'p, 'i, Self, M> {
        Masked::new(self, input.into(), mask, false)
    }

    /// The subject with its first match replaced; borrowed if there is none. `with` is a template,
    /// a closure or a map: see [`Replacement`]. Text outside the input's range is kept.
    ///
    /// # Errors
    ///
    /// A bad template, whether or not anything matches; or as for [`captures`](Self::captures).
    fn replace<'i, Kind>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
        with: impl Replacement<'i, Self, Kind>,
    ) -> Result<Cow<'i, Self::Subject>, Error> {
        Ok(self.replace_some(input, ..1, with)?.0)
    }

    /// As [`replace`](Self::replace), for every match of [`find_iter`](Self::find_iter).
    ///
    /// # Errors
    ///
    /// As for [`replace`](Self::replace).
    fn replace_all<'i, Kind>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
        with: impl Replacement<'i, Self, Kind>,
    ) -> Result<Cow<'i, Self::Subject>, Error> {
        Ok(self.replace_some(input, .., with)?.0)
    }

    /// As [`replace`](Self::replace), for the matches whose indices, from 0, are in `which`: `2..3`
    /// is the third match, and `..` is all. Also returns how many matches it replaced.
    ///
    /// # Errors
    ///
    /// As for [`replace`](Self::replace).
    fn replace_some<'i, Kind>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
        which: impl RangeBounds<usize>,
        with: impl Replacement<'i, Self, Kind>,
    ) -> Result<(Cow<'i, Self::Subject>, usize), Error> {
        let which = (which.start_bound().cloned(), which.end_bound().cloned());
        replace(self, input.into(), which, with)
    }

    /// The text before each match and after the last. Empty pieces are kept, as `str::split` keeps
    /// them.
    #[inline]
    fn split<'i>(&self, input: impl Into<Input<'i, Self::Subject>>) -> Split<'_, 'i, Self> {
        Split::new(self, input.into())
    }

    /// The matches and the text between them, in order. Joined, they are the input's range.
    /// Unmatched pieces are never empty.
    #[inline]
    fn pieces<'i>(&self, input: impl Into<Input<'i, Self::Subject>>) -> Pieces<'_, 'i, Self> {
        Pieces::new(self, input.into())
    }

    /// The ranges of the matches that [`find_iter`](Self::find_iter) would find in the joined
    /// `chunks`. A chunk may be empty, or end inside a character.
    fn find_in_chunks<C: IntoIterator<Item: AsRef<[u8]>>>(
        &self,
        chunks: C,
    ) -> StreamMatches<'_, Self, FromChunks<C::IntoIter>> {
        self.stream_chunks(chunks).find_iter()
    }

    /// A [`Stream`] over the joined `chunks`, to search, split, replace or parse record by record.
    fn stream_chunks<C: IntoIterator<Item: AsRef<[u8]>>>(
        &self,
        chunks: C,
    ) -> Stream<'_, Self, FromChunks<C::IntoIter>> {
        Stream::new(self, FromChunks::new(chunks.into_iter()))
    }

    /// A [`Stream`] over what `reader` gives. The stream does its own buffering.
    #[cfg(feature = "std")]
    fn stream_reader<R: std::io::Read>(&self, reader: R) -> Stream<'_, Self, crate::FromReader<R>> {
        Stream::new(self, crate::FromReader(reader))
    }
}

/// The result of [`Pattern::parse_recovering`].
#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub struct Recovered<T> {
    /// The output, if the parse reached the end of the subject.
    pub output: Option<T>,
    /// Each error that was recovered from, in order of position, and then the one that ended the
    /// parse, if one did.
    pub errors: Vec<Error>,
}
