//! The two kinds of subject, text and bytes.

use alloc::borrow::ToOwned;
use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Range;

/// What a pattern matches: `str`, or `[u8]` for a `#[bytes]` pattern.
///
/// ```
/// use repeg::{Input, Pattern, Subject, peg};
///
/// fn has_match<S: Subject + ?Sized>(pattern: &impl Pattern<Subject = S>, input: Input<S>) -> bool {
///     matches!(pattern.find(input), Ok(Some(_)))
/// }
///
/// assert!(has_match(&peg!("%d"), Input::new("a1")));
/// assert!(has_match(&peg!(#[bytes] "%xFF"), Input::new(b"a\xFF")));
/// ```
pub trait Subject:
    sealed::Sealed + Sliced + ToOwned + AsRef<Self> + AsRef<[u8]> + Debug + Ord + Hash + 'static
{
}

impl Subject for str {}
impl Subject for [u8] {}

/// Text, bytes or tokens.
pub trait Sliced {
    /// Its length.
    fn length(&self) -> usize;
    /// The part in `range`, unless that is outside it or splits a character.
    fn part(&self, range: Range<usize>) -> Option<&Self>;
    /// The same, or else an empty part.
    fn part_or_empty(&self, range: Range<usize>) -> &Self;
}

impl Sliced for str {
    #[inline]
    fn length(&self) -> usize {
        self.len()
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline]
    fn part_or_empty(&self, range: Range<usize>) -> &Self {
        crate::scan::substring(self, range)
    }
}

impl<T> Sliced for [T] {
    #[inline]
    fn length(&self) -> usize {
        self.len()
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline]
    fn part_or_empty(&self, range: Range<usize>) -> &Self {
        // A call keeps this a branch, which is cheaper than selecting between two slices.
        #[cold]
        #[inline(never)]
        fn empty<'a, T>() -> &'a [T] {
            &[]
        }
        match self.get(range) {
            Some(part) => part,
            None => empty(),
        }
    }
}

/// A subject of either kind, so that the engines need not be generic.
#[derive(Clone, Copy, Debug)]
pub struct Source<'i> {
    pub(crate) bytes: &'i [u8],
    /// The same memory as `bytes`, where the subject is text.
    pub(crate) text: Option<&'i str>,
    /// Errors speak of offsets and bytes, rather than of lines and characters.
    pub(crate) is_binary: bool,
}

impl<'i> Source<'i> {
    /// The part in `range`; empty if the range is outside the subject or splits a character.
    #[inline]
    pub(crate) fn slice<S: Subject + ?Sized>(self, range: Range<usize>) -> &'i S {
        S::within(self).part_or_empty(range)
    }

    /// The subject up to `end`, which is a boundary.
    #[inline(always)]
    pub(crate) fn up_to(self, end: usize) -> Self {
        if end == self.bytes.len() {
            return self;
        }
        Source {
            bytes: self.slice(0..end),
            text: self.text.and_then(|text| text.get(..end)),
            ..self
        }
    }

    /// Whether a match may start or end at `at`.
    #[inline]
    pub(crate) fn is_boundary(self, at: usize) -> bool {
        match self.text {
            Some(text) => text.is_char_boundary(at),
            None => at <= self.bytes.len(),
        }
    }

    /// The character at `at` and its length. A byte is given as the character with its code.
    pub(crate) fn unit_at(self, at: usize) -> Option<(char, usize)> {
        match self.text.and_then(|text| text.get(at..)) {
            Some(rest) => rest.chars().next().map(|unit| (unit, unit.len_utf8())),
            None => self.bytes.get(at).map(|&byte| (byte.into(), 1)),
        }
    }

    /// Where `part` lies, if it borrows from this subject.
    #[inline]
    pub(crate) fn range_of(self, part: &[u8]) -> Option<Range<usize>> {
        let start = part.as_ptr().addr().checked_sub(self.bytes.as_ptr().addr())?;
        let end = start.checked_add(part.len())?;
        (end <= self.bytes.len()).then_some(start..end)
    }
}

pub(crate) mod sealed {
    use super::{Range, Source, ToOwned};
    use alloc::string::String;
    use alloc::vec::Vec;

    pub trait Sealed: ToOwned {
        const IS_TEXT: bool;
        fn empty<'a>() -> &'a Self;
        fn source(&self) -> Source<'_>;
        /// All of `source`, or nothing if it is of the other kind.
        fn within(source: Source<'_>) -> &Self;
        fn of_text(text: &str) -> &Self;
        fn of_bytes(bytes: &[u8]) -> Option<&Self>;
        fn reserve(out: &mut Self::Owned, bytes: usize);
        fn clear(out: &mut Self::Owned);
        fn push(out: &mut Self::Owned, part: &Self);
        /// Appends a copy of a part of `out`.
        fn push_again(out: &mut Self::Owned, part: Range<usize>);
    }

    impl Sealed for str {
        const IS_TEXT: bool = true;

        #[inline]
        fn empty<'a>() -> &'a Self {
            ""
        }

        #[inline]
        fn source(&self) -> Source<'_> {
            Source { bytes: self.as_bytes(), text: Some(self), is_binary: false }
        }

        #[inline]
        fn within(source: Source<'_>) -> &Self {
            source.text.unwrap_or_default()
        }

        #[inline]
        fn of_text(text: &str) -> &Self {
            text
        }

        #[inline]
        fn of_bytes(bytes: &[u8]) -> Option<&Self> {
            core::str::from_utf8(bytes).ok()
        }

        fn clear(out: &mut String) {
            out.clear();
        }

        fn reserve(out: &mut String, bytes: usize) {
            out.reserve(bytes);
        }

        #[inline]
        fn push(out: &mut String, part: &Self) {
            out.push_str(part);
        }

        fn push_again(out: &mut String, part: Range<usize>) {
            out.extend_from_within(part);
        }
    }

    impl Sealed for [u8] {
        const IS_TEXT: bool = false;

        #[inline]
        fn empty<'a>() -> &'a Self {
            &[]
        }

        #[inline]
        fn source(&self) -> Source<'_> {
            Source { bytes: self, text: None, is_binary: false }
        }

        #[inline]
        fn within(source: Source<'_>) -> &Self {
            source.bytes
        }

        #[inline]
        fn of_text(text: &str) -> &Self {
            text.as_bytes()
        }

        #[inline]
        fn of_bytes(bytes: &[u8]) -> Option<&Self> {
            Some(bytes)
        }

        fn clear(out: &mut Vec<u8>) {
            out.clear();
        }

        fn reserve(out: &mut Vec<u8>, bytes: usize) {
            out.reserve(bytes);
        }

        #[inline]
        fn push(out: &mut Vec<u8>, part: &Self) {
            out.extend_from_slice(part);
        }

        fn push_again(out: &mut Vec<u8>, part: Range<usize>) {
            out.extend_from_within(part);
        }
    }
}
