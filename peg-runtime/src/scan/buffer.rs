//! The buffer of a stream, which remembers how much of it is valid UTF-8, so that each byte is
//! validated once however often it is searched.

use alloc::vec::Vec;

/// Bytes, and room for more.
#[derive(Default)]
pub(crate) struct Buffer {
    /// The contents up to `filled`, and then the room.
    bytes: Vec<u8>,
    filled: usize,
    /// `bytes[..valid]` is valid UTF-8, and `valid <= filled`.
    valid: usize,
}

impl Buffer {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    /// The part that [`validate`](Self::validate) has accepted.
    #[inline]
    pub fn text(&self) -> &str {
        // SAFETY: only `validate` raises `valid`, `room` lends no byte below it, and `discard`
        // keeps it only when it cuts between two characters.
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

    /// Adds the first `length` bytes of the room to the contents.
    #[inline]
    pub fn fill(&mut self, length: usize) {
        self.filled += length.min(self.room().len());
    }

    /// Extends the text as far as it can. Returns false if an invalid sequence stops it, and true
    /// if at most the start of a character is left over.
    pub fn validate(&mut self) -> bool {
        let fresh = &self.bytes[self.valid..self.filled];
        let result = core::str::from_utf8(fresh);
        self.valid += result.map_or_else(|error| error.valid_up_to(), str::len);
        result.err().is_none_or(|error| error.error_len().is_none())
    }

    /// Drops the first `length` bytes.
    pub fn discard(&mut self, length: usize) {
        self.valid = if self.text().is_char_boundary(length) { self.valid - length } else { 0 };
        self.bytes.copy_within(length..self.filled, 0);
        self.filled -= length;
    }
}
