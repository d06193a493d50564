//! Scanning: the end of a run of one class, and the next place where a match could start.
//!
//! This module holds all of the crate's `unsafe`. The routines in `vectors/` are written once,
//! for SSE2, AVX2 and NEON. Each has a twin in `portable`, which finishes the bytes that fill no
//! vector. Other targets use the twins alone, and so does Miri, which cannot run `asm!`.

mod buffer;
pub mod filter;
mod grams;
pub mod lock;
#[cfg(all(
    not(miri),
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    )
))]
#[path = "vectors/mod.rs"]
mod native;
#[allow(dead_code, reason = "where there are vectors, some twins serve only the tests")]
mod portable;
mod shrinking;

use alloc::borrow::Cow;
use memchr::memmem;
#[cfg(not(all(
    not(miri),
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    )
)))]
use portable as native;

pub(crate) use buffer::Buffer;
pub use grams::Grams;
pub(crate) use native::{
    add_by_branches, chunk_stops, find_lanes, find_probes, first_in, opaque, run_end, stops,
};
pub(crate) use shrinking::Shrinking;

/// Whether a character of UTF-8 can start with `byte`, rather than go on with it.
#[inline(always)]
pub const fn starts_character(byte: u8) -> bool {
    byte as i8 >= -0x40
}

/// A set of bytes, laid out for a shuffle: the byte's low nibble and top bit pick one of 32
/// entries, and its other three bits pick a bit of that entry.
pub type ByteSet = [u8; 32];

#[inline(always)]
pub(crate) const fn has(set: &ByteSet, byte: u8) -> bool {
    set[(byte & 15 | byte >> 7 << 4) as usize] >> (byte >> 4 & 7) & 1 != 0
}

/// `str::from_utf8`, without its call for the short ASCII that most captures are.
#[inline(always)]
pub(crate) fn text_of(bytes: &[u8]) -> Result<&str, core::str::Utf8Error> {
    /// The bits that the first and the last `N` bytes have between them.
    #[inline(always)]
    fn ends<const N: usize>(bytes: &[u8]) -> u8 {
        let both = bytes.first_chunk::<N>().zip(bytes.last_chunk::<N>());
        both.map_or(0x80, |(first, last)| (0..N).fold(0, |all, at| all | first[at] | last[at]))
    }
    let bits = match bytes.len() {
        16..=32 => ends::<16>(bytes),
        8..=15 => ends::<8>(bytes),
        4..=7 => ends::<4>(bytes),
        2 | 3 => ends::<2>(bytes),
        _ => 0x80,
    };
    if !bits.is_ascii() {
        return core::str::from_utf8(bytes);
    }
    // SAFETY: the two ends cover every byte, and ASCII is valid UTF-8.
    Ok(unsafe { core::str::from_utf8_unchecked(bytes) })
}

/// `text.get(range)`, or else nothing, with half the branches. Every captured text passes through here.
#[inline(always)]
pub(crate) fn substring(text: &str, range: core::ops::Range<usize>) -> &str {
    #[cold]
    #[inline(never)]
    fn at_the_end(text: &str, start: usize, end: usize) -> &str {
        text.get(start..end).unwrap_or_default()
    }
    let (bytes, start, end) = (text.as_bytes(), range.start, range.end);
    // As signed numbers, the bytes that go on with a character are the least.
    if end < bytes.len()
        && start <= end
        && starts_character((bytes[start] as i8).min(bytes[end] as i8) as u8)
    {
        // SAFETY: the range is in order and in bounds, and neither end is on a continuation byte.
        return unsafe { text.get_unchecked(start..end) };
    }
    at_the_end(text, start, end)
}

/// The most ranges that inline vector code compares; a class with more uses its table.
const MOST_RANGES: usize = 5;

/// A class of bytes in every form that scanning needs. Generated code holds each in a constant,
/// so that the compiler keeps only the form that it uses.
#[derive(Clone, Debug)]
pub struct Class {
    table: [bool; 256],
    set: ByteSet,
    /// The class, or its complement where that has fewer ranges.
    ranges: [(u8, u8); MOST_RANGES],
    count: usize,
    complemented: bool,
}

impl Class {
    /// The class of these inclusive ranges, which are sorted and do not touch.
    pub const fn new(ranges: &[(u8, u8)]) -> Class {
        let complemented = matches!(ranges, [(0, _), .., (_, 255)] | [(0, 255)]);
        let mut class = Class {
            table: [false; 256],
            set: [0; 32],
            ranges: [(0, 0); MOST_RANGES],
            count: ranges.len() - complemented as usize,
            complemented,
        };
        let mut index = 0;
        while index < ranges.len() {
            let (low, high) = ranges[index];
            if index < class.count && index < MOST_RANGES {
                class.ranges[index] =
                    if complemented { (high + 1, ranges[index + 1].0 - 1) } else { (low, high) };
            }
            let mut byte = low as usize;
            while byte <= high as usize {
                class.table[byte] = true;
                class.set[byte & 15 | byte >> 7 << 4] |= 1 << (byte >> 4 & 7);
                byte += 1;
            }
            index += 1;
        }
        class
    }

    /// Whether `next` is a byte of the class.
    #[inline(always)]
    pub const fn has(&self, next: Option<u8>) -> bool {
        matches!(next, Some(byte) if self.table[byte as usize])
    }

    /// As [`has`](Self::has), but faster where the class is a constant and is one range, or lies
    /// below most other bytes as white space does.
    #[inline(always)]
    pub(crate) const fn compare(&self, next: Option<u8>) -> bool {
        let Some(byte) = next else { return false };
        match self.count {
            1 => (byte >= self.ranges[0].0 && byte <= self.ranges[0].1) != self.complemented,
            count @ 2..=MOST_RANGES if !self.complemented => {
                byte <= self.ranges[count - 1].1 && self.has(next)
            }
            _ => self.has(next),
        }
    }

    /// The class as a bit set.
    #[inline(always)]
    pub const fn set(&self) -> &ByteSet {
        &self.set
    }

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.count == 0 && !self.complemented
    }

    #[inline(always)]
    pub(crate) const fn suits_inline_vectors(&self) -> bool {
        native::HAS_VECTORS && self.count <= MOST_RANGES
    }
}

/// A test of the byte at a fixed distance from the start of a match, for eight alternatives at
/// once: bit `n` of `low[byte & 15] & high[byte >> 4]` is set if alternative `n` may have that byte
/// there. A position is a candidate if one alternative passes every lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lane {
    /// The distance from the start of the match.
    pub offset: usize,
    /// The alternatives that allow each low nibble.
    pub low: [u8; 16],
    /// The alternatives that allow each high nibble.
    pub high: [u8; 16],
}

impl Lane {
    /// The lane with these fields.
    pub const fn new(offset: usize, low: [u8; 16], high: [u8; 16]) -> Lane {
        Lane { offset, low, high }
    }
}

/// A test of the byte at a fixed distance from the start of a match: with the `ignored` bits set,
/// it is `byte`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    /// The distance from the start of the match.
    pub offset: usize,
    /// The bits that may have either value, as the one that tells the cases of a letter apart.
    pub ignored: u8,
    /// The byte, with those bits set.
    pub byte: u8,
}

impl Probe {
    /// The probe with these fields.
    pub const fn new(offset: usize, ignored: u8, byte: u8) -> Probe {
        Probe { offset, ignored, byte }
    }
}

/// A literal to search for. With `std`, its searcher is built once, on first use.
#[derive(Clone, Debug)]
pub struct Needle {
    bytes: Cow<'static, [u8]>,
    #[cfg(feature = "std")]
    finder: std::sync::OnceLock<memmem::Finder<'static>>,
}

impl Needle {
    /// A needle for `bytes`.
    pub const fn new(bytes: Cow<'static, [u8]>) -> Needle {
        Needle {
            bytes,
            #[cfg(feature = "std")]
            finder: std::sync::OnceLock::new(),
        }
    }

    /// The literal.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The first occurrence at or after `from`.
    #[inline]
    pub(crate) fn find(&self, subject: &[u8], from: usize) -> Option<usize> {
        let rest = subject.get(from..)?;
        #[cfg(feature = "std")]
        let finder = self.finder.get_or_init(|| match &self.bytes {
            Cow::Borrowed(bytes) => memmem::Finder::new(*bytes),
            Cow::Owned(bytes) => memmem::Finder::new(bytes).into_owned(),
        });
        #[cfg(not(feature = "std"))]
        let finder = memmem::Finder::new(&*self.bytes);
        Some(from + finder.find(rest)?)
    }
}

#[cfg(test)]
mod tests;
