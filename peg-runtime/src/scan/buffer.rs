//! The buffer of a stream, which remembers how much of it is valid UTF-8 and how many lines it
//! has, so that each byte is examined once however often it is searched.

use super::native;
use alloc::vec::Vec;

/// Bytes, and room for more.
#[derive(Default)]
pub(crate) struct Buffer {
    /// The contents up to `filled`, and then the room.
    bytes: Vec<u8>,
    filled: usize,
    /// `bytes[..valid]` is valid UTF-8, and `valid <= filled`.
    valid: usize,
    /// The line feeds in the contents.
    lines: usize,
}

impl Buffer {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    /// The part that [`fill`](Self::fill) has accepted.
    #[inline]
    pub fn text(&self) -> &str {
        // SAFETY: only `fill` raises `valid`, over bytes that it has validated;
        // `room` lends no byte below it; `discard` keeps it only when it cuts between characters.
        unsafe { core::str::from_utf8_unchecked(&self.bytes[..self.valid]) }
    }

    #[inline]
    pub fn room(&mut self) -> &mut [u8] {
        &mut self.bytes[self.filled..]
    }

    /// Makes the room at least `length` bytes.
    pub fn reserve(&mut self, length: usize) {
        let more = length.saturating_sub(self.room().len());
        self.bytes.reserve_exact(more);
        self.bytes.resize(self.bytes.len() + more, 0);
    }

    /// Adds the first `length` bytes of the room to the contents, and if `is_text` extends the text
    /// as far as it can. Returns false if more than the start of a character is then left over.
    pub fn fill(&mut self, length: usize, is_text: bool) -> bool {
        let start = self.filled;
        self.filled += length.min(self.room().len());
        let bytes = &self.bytes[..self.filled];
        let (end, lines) = match is_text {
            true => native::survey::<true>(bytes, self.valid),
            false => native::survey::<false>(bytes, start),
        };
        self.lines += lines + count_lines(&bytes[end..]);
        if !is_text {
            return true;
        }
        let result = core::str::from_utf8(&bytes[end..]);
        self.valid = end + result.map_or_else(|error| error.valid_up_to(), str::len);
        result.err().is_none_or(|error| error.error_len().is_none())
    }

    /// Drops the first `length` bytes, and returns how many line feeds they had.
    pub fn discard(&mut self, length: usize) -> usize {
        self.valid = if self.text().is_char_boundary(length) { self.valid - length } else { 0 };
        self.bytes.copy_within(length..self.filled, 0);
        self.filled -= length;
        let kept = count_lines(self.bytes());
        core::mem::replace(&mut self.lines, kept) - kept
    }
}

fn count_lines(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}
