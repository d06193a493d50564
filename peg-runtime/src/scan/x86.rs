//! The scans with vectors: SSE2, which every x86-64 processor has, inline; AVX2 for long
//! stretches, where the processor turns out to have it.
//!
//! Every load takes a reference to an array of the vector's size, so none can leave the subject.

use super::{ByteSet, Class, Lane, MOST_RANGES, portable};
use core::arch::x86_64::*;

pub use super::survey::survey;

pub const HAS_VECTORS: bool = true;

#[inline]
pub(super) fn has_avx2() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2");
    #[cfg(not(feature = "std"))]
    return cfg!(target_feature = "avx2");
}

/// Bit `n` is set if byte `n` of `chunk` is outside the class, which has at most `MOST_RANGES`
/// ranges. With a constant class this folds to a compare or two for each range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn stops(chunk: &[u8; 16], class: &Class) -> u32 {
    // SAFETY: this module is compiled only with SSE2, and the load reads exactly `chunk`.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut hits = _mm_setzero_si128();
        let mut index = 0;
        while index < MOST_RANGES && index < class.count {
            let (low, high) = class.ranges[index];
            let hit = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                // Moves the range to the bottom of the signed bytes, where one compare tests it.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x80_u8.wrapping_sub(low) as i8));
                _mm_cmplt_epi8(moved, _mm_set1_epi8((high - low).wrapping_add(0x81) as i8))
            };
            hits = _mm_or_si128(hits, hit);
            index += 1;
        }
        let mask = _mm_movemask_epi8(hits) as u32;
        if class.complemented { mask } else { mask ^ 0xFFFF }
    }
}

/// `value`, by a route that the optimiser cannot see through, so that a branch around it stays one.
#[inline(always)]
pub fn opaque(mut value: usize) -> usize {
    // SAFETY: the assembly is only a comment.
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) value, options(nomem, nostack, preserves_flags));
    }
    value
}

/// `value + count`, for a count below sixteen, by a branch on each bit of the count.
#[inline(always)]
pub fn add_by_branches(mut value: usize, count: usize) -> usize {
    // SAFETY: the assembly changes only `value` and the flags.
    unsafe {
        core::arch::asm!(
            "test {1:l}, 8", "jz 2f", "add {0}, 8", "2:",
            "test {1:l}, 4", "jz 2f", "add {0}, 4", "2:",
            "test {1:l}, 2", "jz 2f", "add {0}, 2", "2:",
            "test {1:l}, 1", "jz 2f", "add {0}, 1", "2:",
            inout(reg) value, in(reg) count, options(pure, nomem, nostack),
        );
    }
    value
}

/// See [`portable::run_end`].
#[inline]
pub fn run_end(subject: &[u8], at: usize, set: &ByteSet, inside: bool) -> usize {
    if has_avx2() {
        // SAFETY: the processor has AVX2.
        unsafe { run_end_avx2(subject, at, set, inside) }
    } else {
        portable::run_end(subject, at, set, inside)
    }
}

/// See [`portable::find_lanes`].
#[inline]
pub fn find_lanes(subject: &[u8], from: usize, lanes: &[Lane]) -> Option<usize> {
    if !has_avx2() {
        return portable::find_lanes(subject, from, lanes);
    }
    // SAFETY: the processor has AVX2.
    unsafe {
        match lanes {
            [a] => find_lanes_avx2(subject, from, [a], lanes),
            [a, b] => find_lanes_avx2(subject, from, [a, b], lanes),
            [a, b, c] => find_lanes_avx2(subject, from, [a, b, c], lanes),
            [a, b, c, d] => find_lanes_avx2(subject, from, [a, b, c, d], lanes),
            _ => portable::find_lanes(subject, from, lanes),
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn load(chunk: &[u8; 32]) -> __m256i {
    // SAFETY: the load reads exactly `chunk`, and needs no alignment.
    unsafe { _mm256_loadu_si256(chunk.as_ptr().cast()) }
}

/// A shuffle looks up each half of a vector in its own table, so both halves get a copy.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn load_table(table: &[u8; 16]) -> __m256i {
    // SAFETY: the load reads exactly `table`, and needs no alignment.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) })
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn high_nibbles(bytes: __m256i) -> __m256i {
    _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15))
}

#[inline]
#[target_feature(enable = "avx2")]
fn zero_mask(bytes: __m256i) -> u32 {
    _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256())) as u32
}

/// A shuffle yields zero for an index with its top bit set, so one lookup serves the bytes below
/// 0x80 and another, with that bit flipped, serves the rest.
#[target_feature(enable = "avx2")]
fn run_end_avx2(subject: &[u8], mut at: usize, set: &ByteSet, inside: bool) -> usize {
    let entries = load(set);
    let below = _mm256_permute2x128_si256::<0x00>(entries, entries);
    let above = _mm256_permute2x128_si256::<0x11>(entries, entries);
    let bits = load_table(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    let flip = if inside { 0 } else { u32::MAX };
    while let Some(chunk) = subject.get(at..).and_then(<[u8]>::first_chunk) {
        let bytes = load(chunk);
        let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
        let entry =
            _mm256_or_si256(_mm256_shuffle_epi8(below, bytes), _mm256_shuffle_epi8(above, flipped));
        let bit = _mm256_shuffle_epi8(bits, high_nibbles(bytes));
        let stops = zero_mask(_mm256_and_si256(entry, bit)) ^ flip;
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 32;
    }
    portable::run_end(subject, at, set, inside)
}

#[target_feature(enable = "avx2")]
fn find_lanes_avx2<const N: usize>(
    subject: &[u8],
    mut at: usize,
    lanes: [&Lane; N],
    all: &[Lane],
) -> Option<usize> {
    'vectors: loop {
        let mut passing = _mm256_set1_epi8(-1);
        for lane in lanes {
            let Some(chunk) = subject.get(at + lane.offset..).and_then(<[u8]>::first_chunk) else {
                break 'vectors;
            };
            let bytes = load(chunk);
            let low_nibbles = _mm256_and_si256(bytes, _mm256_set1_epi8(15));
            let low = _mm256_shuffle_epi8(load_table(&lane.low), low_nibbles);
            let high = _mm256_shuffle_epi8(load_table(&lane.high), high_nibbles(bytes));
            passing = _mm256_and_si256(passing, _mm256_and_si256(low, high));
        }
        let candidates = !zero_mask(passing);
        if candidates != 0 {
            return Some(at + candidates.trailing_zeros() as usize);
        }
        at += 32;
    }
    portable::find_lanes(subject, at, all)
}
