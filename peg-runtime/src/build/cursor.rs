//! What a match-time function sees of the subject.

use crate::Subject;
use crate::subject::Sliced;
use core::cell::Cell;

/// The first parameter of `f` in `p => f`: the place just after `p`. The function may move it
/// forward, and matching goes on from where it is left. In a `#[tokens]` grammar it counts tokens.
///
/// ```
/// use repeg::{Cursor, Pattern, peg};
///
/// fn counted<'i>(cursor: &mut Cursor<'i>, length: usize) -> Option<&'i str> {
///     cursor.take(length)
/// }
///
/// assert_eq!(peg!("(({%d+} ':') => counted)*").parse("2:ab3:c:d")?, ["ab", "c:d"]);
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Debug)]
pub struct Cursor<'i, S: Sliced + ?Sized = str> {
    subject: &'i S,
    at: usize,
    origin: usize,
    hit_end: Cell<bool>,
}

impl<'i, S: Sliced + ?Sized> Cursor<'i, S> {
    pub(crate) fn new(subject: &'i S, at: usize, origin: usize) -> Self {
        Cursor { subject, at, origin, hit_end: Cell::new(false) }
    }

    /// The final position, and whether the function looked at the end of the subject.
    pub(crate) fn outcome(&self) -> (usize, bool) {
        (self.at, self.hit_end.get())
    }

    /// The byte offset of the place.
    #[must_use]
    pub fn position(&self) -> usize {
        self.origin + self.at
    }

    /// The subject before the place. In a stream, only what is still in the buffer.
    #[must_use]
    pub fn before(&self) -> &'i S {
        self.subject.part_or_empty(0..self.at)
    }

    /// The subject from the place on. In a stream this needs all the rest of the input in the
    /// buffer, which [`peek`](Self::peek) and [`take`](Self::take) do not.
    #[must_use]
    pub fn rest(&self) -> &'i S {
        self.hit_end.set(true);
        self.subject.part_or_empty(self.at..self.subject.length())
    }

    /// The next `length` bytes; `None` if there are fewer, or they would split a character.
    #[must_use]
    pub fn peek(&self, length: usize) -> Option<&'i S> {
        let end = self.at.saturating_add(length);
        if end > self.subject.length() {
            self.hit_end.set(true);
        }
        self.subject.part(self.at..end)
    }

    /// As [`peek`](Self::peek), and moves past those bytes.
    pub fn take(&mut self, length: usize) -> Option<&'i S> {
        let taken = self.peek(length)?;
        self.at += length;
        Some(taken)
    }
}

/// The outcome of `cursor` without its subject, whose borrow may be as short as the arguments'.
#[inline]
pub fn settled<S: Subject + ?Sized>(cursor: Cursor<'_, S>) -> Cursor<'static, S> {
    Cursor { subject: S::empty(), at: cursor.at, origin: cursor.origin, hit_end: cursor.hit_end }
}
