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
///
/// ```
/// use repeg::{Pattern, Subject, peg, regex};
///
/// fn is_valid(pattern: &impl Pattern<Subject = str>, text: &str) -> bool {
///     pattern.parse(text).is_ok()
/// }
///
/// assert!(is_valid(&peg!("%d+ 'px'"), "12px"));
/// assert!(is_valid(&regex!(r"\d+px"), "12px"));
/// ```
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
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let size = peg!("{%d+} 'x' {%d+}" as (u32, u32));
    /// assert_eq!(size.parse("640x480")?, (640, 480));
    /// assert_eq!(size.parse("640x480px").unwrap_err().column(), 8);
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
        drive::build_last(&mut st, start..end, |reader| self.build(reader))
    }

    /// Matches at the start of the subject, as `lpeg.match` does, and returns the output with the
    /// offset at which the match ends.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let number = peg!("{%d+}" as u32);
    /// assert_eq!(number.parse_prefix("12px")?, (12, 2));
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
        Ok((drive::build_last(&mut st, start..end, |reader| self.build(reader))?, end))
    }

    /// As [`parse`](Self::parse), but a label that has a rule of its name recovers: the error is
    /// recorded, that rule matches in its place, and parsing goes on.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let digits = peg!("all <- ({%d}^digit ';')*  digit <- [^;]+ -> '?'");
    /// let recovered = digits.parse_recovering("1;x;3;");
    /// assert_eq!(recovered.output.unwrap(), ["1", "?", "3"]);
    /// assert_eq!(recovered.errors[0].offset(), 2);
    /// ```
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
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let pair = peg!("pair <- key '=' value  key <- %a+  value <- %d+");
    /// let tree = pair.tree("tab=4")?;
    /// let parts = tree.root().children().map(|node| (node.rule(), node.text()));
    /// assert_eq!(Vec::from_iter(parts), [("key", "tab"), ("value", "4")]);
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let digits = peg!("all <- (digit^other ';')*  digit <- %d  other <- [^;]+");
    /// let recovered = digits.tree_recovering("1;x;");
    /// let tree = recovered.output.unwrap();
    /// assert_eq!(Vec::from_iter(tree.root().children().map(|node| node.rule())), ["digit", "other"]);
    /// assert_eq!(recovered.errors.len(), 1);
    /// ```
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
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let (result, trace) = peg!("term <- name / number  name <- %a+  number <- %d+").trace("42");
    /// assert!(result.is_ok());
    /// assert!(trace.to_string().contains("name failed at 0"));
    /// ```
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
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let word = peg!("%a+");
    /// assert_eq!(word.match_len("to be")?, Some(2));
    /// assert_eq!(word.match_len(" to be")?, None);
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
        let start = st.start;
        let end = drive::anchored::<_, Recognise>(self, &mut st);
        drive::check(&mut st)?;
        Ok((end != FAIL).then(|| end - start))
    }

    /// The first match anywhere in the subject.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let found = peg!("%d+").find("room 101")?.unwrap();
    /// assert_eq!((found.text(), found.range()), ("101", 5..8));
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let mut numbers = Vec::new();
    /// for found in peg!("%d+").find_iter("1, 22 and 333") {
    ///     numbers.push(found?.text());
    /// }
    /// assert_eq!(numbers, ["1", "22", "333"]);
    /// # Ok::<(), repeg::Error>(())
    /// ```
    #[inline]
    fn find_iter<'i>(&self, input: impl Into<Input<'i, Self::Subject>>) -> FindIter<'_, 'i, Self> {
        FindIter::new(self, input.into())
    }

    /// The first match anywhere in the subject, with its output.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let size = peg!("{%d+} 'x' {%d+}" as (u32, u32));
    /// let (found, output) = size.captures("a 640x480 image")?.unwrap();
    /// assert_eq!((found.range(), output), (2..9, (640, 480)));
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let mut total = 0;
    /// for captured in peg!("'$' {%d+}" as u32).captures_iter("2 at $3, 1 at $40") {
    ///     let (_found, price) = captured?;
    ///     total += price;
    /// }
    /// assert_eq!(total, 43);
    /// # Ok::<(), repeg::Error>(())
    /// ```
    #[inline]
    fn captures_iter<'i>(
        &self,
        input: impl Into<Input<'i, Self::Subject>>,
    ) -> CapturesIter<'_, 'i, Self> {
        CapturesIter::new(self, input.into())
    }

    /// The matches that lie inside a match of `mask`. Each match of `mask` is searched as a range
    /// of the subject is.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let (number, brackets) = (peg!("%d+"), peg!("'(' [^)]* ')'"));
    /// assert_eq!(number.find_inside("1 (2) 3", &brackets).next().unwrap()?.text(), "2");
    /// # Ok::<(), repeg::Error>(())
    /// ```
    fn find_inside<'p, 'i, M: Pattern<Subject = Self::Subject> + ?Sized>(
        &'p self,
        input: impl Into<Input<'i, Self::Subject>>,
        mask: &'p M,
    ) -> Masked<'p, 'i, Self, M> {
        Masked::new(self, input.into(), mask, true)
    }

    /// As [`find_inside`](Self::find_inside), for the text that `mask` does not match.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let (number, brackets) = (peg!("%d+"), peg!("'(' [^)]* ')'"));
    /// assert_eq!(number.find_outside("(1) 2", &brackets).next().unwrap()?.text(), "2");
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// assert_eq!(peg!("%a+").replace("to be", "<%0>")?, "<to> be");
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
    /// ```
    /// use repeg::{Match, Pattern, peg};
    ///
    /// assert_eq!(peg!("{%a} '=' {%d}").replace_all("a=1, b=2", "%2=%1")?, "1=a, 2=b");
    /// assert_eq!(peg!("%a+").replace_all("to be", |m: Match| m.text().to_uppercase())?, "TO BE");
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let (text, count) = peg!("%a").replace_some("a b c", 1.., "_")?;
    /// assert_eq!((&*text, count), ("a _ _", 2));
    /// # Ok::<(), repeg::Error>(())
    /// ```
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
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let fields: Vec<_> = peg!("',' ' '*").split("a, b,,c").collect::<Result<_, _>>()?;
    /// assert_eq!(fields, ["a", "b", "", "c"]);
    /// # Ok::<(), repeg::Error>(())
    /// ```
    #[inline]
    fn split<'i>(&self, input: impl Into<Input<'i, Self::Subject>>) -> Split<'_, 'i, Self> {
        Split::new(self, input.into())
    }

    /// The matches and the text between them, in order. Joined, they are the input's range.
    /// Unmatched pieces are never empty.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let pieces: Vec<_> = peg!("%d+").pieces("a12b").collect::<Result<_, _>>()?;
    /// let shown = pieces.iter().map(|piece| (piece.text(), piece.is_match()));
    /// assert_eq!(Vec::from_iter(shown), [("a", false), ("12", true), ("b", false)]);
    /// # Ok::<(), repeg::Error>(())
    /// ```
    #[inline]
    fn pieces<'i>(&self, input: impl Into<Input<'i, Self::Subject>>) -> Pieces<'_, 'i, Self> {
        Pieces::new(self, input.into())
    }

    /// The ranges of the matches that [`find_iter`](Self::find_iter) would find in the joined
    /// `chunks`. A chunk may be empty, or end inside a character.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let needle = peg!("'needle'");
    /// assert_eq!(needle.find_in_chunks(["hayne", "ed", "lehay"]).next().unwrap()?.range(), 3..9);
    /// # Ok::<(), repeg::Error>(())
    /// ```
    fn find_in_chunks<C: IntoIterator<Item: AsRef<[u8]>>>(
        &self,
        chunks: C,
    ) -> StreamMatches<'_, Self, FromChunks<C::IntoIter>> {
        self.stream_chunks(chunks).find_iter()
    }

    /// A [`Stream`] over the joined `chunks`, to search, split, replace or parse record by record.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let record = peg!("{%d+} ';'" as u32);
    /// let mut stream = record.stream_chunks(["1", "2;3", ";"]);
    /// assert_eq!(stream.next_record()?, Some(12));
    /// assert_eq!(stream.next_record()?, Some(3));
    /// assert_eq!(stream.next_record()?, None);
    /// # Ok::<(), repeg::Error>(())
    /// ```
    fn stream_chunks<C: IntoIterator<Item: AsRef<[u8]>>>(
        &self,
        chunks: C,
    ) -> Stream<'_, Self, FromChunks<C::IntoIter>> {
        Stream::new(self, FromChunks::new(chunks.into_iter()))
    }

    /// A [`Stream`] over what `reader` gives. The stream does its own buffering.
    ///
    /// ```
    /// use repeg::{Pattern, peg};
    ///
    /// let (file, mut out) = (&b"pin 1234"[..], Vec::new());
    /// assert_eq!(peg!("%d").stream_reader(file).replace_all("*", &mut out)?, 4);
    /// assert_eq!(out, b"pin ****");
    /// # Ok::<(), repeg::Error>(())
    /// ```
    #[cfg(feature = "std")]
    fn stream_reader<R: std::io::Read>(&self, reader: R) -> Stream<'_, Self, crate::FromReader<R>> {
        Stream::new(self, crate::FromReader(reader))
    }
}

/// The result of [`Pattern::parse_recovering`].
///
/// ```
/// use repeg::{Pattern, Recovered, peg};
///
/// let digits = peg!("all <- (%d^digit ';')*  digit <- [^;]+");
/// let Recovered { output, errors, .. } = digits.parse_recovering("x;2;y;");
/// assert!(output.is_some());
/// assert_eq!(Vec::from_iter(errors.iter().map(|error| error.offset())), [0, 4]);
/// ```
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
