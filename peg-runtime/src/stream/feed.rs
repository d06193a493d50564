//! Where a stream's bytes come from.

use crate::error::Cause;
use core::fmt;
use core::iter::Fuse;

/// The source of a [`Stream`](crate::Stream): [`FromChunks`], or under `std` `FromReader`.
///
/// ```
/// use repeg::{Feed, Pattern, Stream, peg};
///
/// fn count(stream: Stream<impl Pattern, impl Feed>) -> usize {
///     stream.find_iter().map_while(Result::ok).count()
/// }
///
/// assert_eq!(count(peg!("%a+").stream_chunks(["to b", "e"])), 2);
/// ```
pub trait Feed: sealed::Sealed {}

pub(super) mod sealed {
    pub trait Sealed {
        /// Writes to the start of `room`, which is not empty, what is to be had without waiting
        /// more than once. Returns how much that is: 0 at the end of the input.
        fn feed(&mut self, room: &mut [u8]) -> Result<usize, super::Cause>;
    }
}

/// The source of [`Pattern::stream_chunks`](crate::Pattern::stream_chunks).
///
/// ```
/// use repeg::{FromChunks, Pattern, Stream, peg};
///
/// let word = peg!("%a+");
/// let mut stream: Stream<_, FromChunks<_>> = word.stream_chunks(["t", "o be"]);
/// assert_eq!(stream.next_match()?.unwrap().text(), "to");
/// # Ok::<(), repeg::Error>(())
/// ```
pub struct FromChunks<I: Iterator> {
    chunks: Fuse<I>,
    current: Option<I::Item>,
    /// How much of `current` has been given out.
    taken: usize,
}

impl<I: Iterator> FromChunks<I> {
    pub(crate) fn new(chunks: I) -> Self {
        FromChunks { chunks: chunks.fuse(), current: None, taken: 0 }
    }
}

impl<I: Iterator<Item: AsRef<[u8]>>> Feed for FromChunks<I> {}

impl<I: Iterator<Item: AsRef<[u8]>>> sealed::Sealed for FromChunks<I> {
    fn feed(&mut self, room: &mut [u8]) -> Result<usize, Cause> {
        loop {
            let rest = self.current.as_ref().and_then(|chunk| chunk.as_ref().get(self.taken..));
            if let Some(rest @ [_, ..]) = rest {
                let length = rest.len().min(room.len());
                room[..length].copy_from_slice(&rest[..length]);
                self.taken += length;
                return Ok(length);
            }
            // A large chunk is freed before the next is made.
            self.current = None;
            (self.current, self.taken) = (self.chunks.next(), 0);
            if self.current.is_none() {
                return Ok(0);
            }
        }
    }
}

impl<I: Iterator> fmt::Debug for FromChunks<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromChunks").finish_non_exhaustive()
    }
}

/// The source of [`Pattern::stream_reader`](crate::Pattern::stream_reader).
///
/// ```
/// use repeg::{FromReader, Pattern, Stream, peg};
///
/// let word = peg!("%a+");
/// let mut stream: Stream<_, FromReader<&[u8]>> = word.stream_reader(&b"to be"[..]);
/// assert_eq!(stream.next_match()?.unwrap().text(), "to");
/// # Ok::<(), repeg::Error>(())
/// ```
#[cfg(feature = "std")]
#[derive(Debug)]
pub struct FromReader<R>(pub(crate) R);

#[cfg(feature = "std")]
impl<R: std::io::Read> Feed for FromReader<R> {}

#[cfg(feature = "std")]
impl<R: std::io::Read> sealed::Sealed for FromReader<R> {
    fn feed(&mut self, room: &mut [u8]) -> Result<usize, Cause> {
        loop {
            match self.0.read(room) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                result => return Ok(result?),
            }
        }
    }
}
