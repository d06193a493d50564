//! One pass with vectors over a stream's new input, which counts its lines and validates its UTF-8.
//!
//! Validation follows Keiser and Lemire, "Validating UTF-8 in less than one instruction per byte":
//! almost every fault shows in two neighbouring bytes, and three lookups by nibble find it. The
//! crate simdutf8 does the same, but with a second pass to count lines it is slower.

use super::target::{Wide, has_wide};
use super::vector::{Shuffle, Vector};

/// The bytes of one step, and how many before them a character that reaches into it can start.
const STEP: usize = 128;
const BEFORE: usize = 3;

const ANY: u16 = 0xFFFF;
const ASCII: u16 = 0x00FF;
const CONTINUATION: u16 = 0x0F00;

/// Pairs of bytes that are faults, each as three sets of nibbles: the first byte's high and low,
/// and the second byte's high. The last is a fault unless a long character calls for it.
const FAULTS: [[u16; 3]; 8] = [
    [0xF000, ANY, !CONTINUATION],      // A character is cut short.
    [ASCII, ANY, CONTINUATION],        // A continuation has no start.
    [1 << 0xC, 0b11, CONTINUATION],    // C0 and C1: overlong.
    [1 << 0xE, 1, 0x0300],             // E0 80 to E0 9F: overlong.
    [1 << 0xE, 1 << 0xD, 0x0C00],      // ED A0 to ED BF: a surrogate.
    [1 << 0xF, 0xFFE1, 0x0100],        // F0 8x: overlong. F5 8x and up: too large.
    [1 << 0xF, 0xFFF0, 0x0E00],        // F4 90 and up: too large.
    [CONTINUATION, ANY, CONTINUATION], // Two continuations.
];

/// For each value of the nibble in `column`, the faults that it allows, a bit each.
const fn table(column: usize) -> [u8; 16] {
    let (mut table, mut index) = ([0; 16], 0);
    while index < 16 * FAULTS.len() {
        let (fault, nibble) = (index / 16, index % 16);
        table[nibble] |= ((FAULTS[fault][column] >> nibble & 1) as u8) << fault;
        index += 1;
    }
    table
}

/// See [`portable::survey`](crate::scan::portable::survey).
#[inline]
pub fn survey<const TEXT: bool>(bytes: &[u8], from: usize) -> (usize, usize) {
    if from < BEFORE || bytes.len() < from + STEP || !has_wide() {
        return crate::scan::portable::survey::<TEXT>(bytes, from);
    }
    // SAFETY: the processor has the wide vectors.
    let (mut end, lines) = unsafe { survey_wide::<TEXT>(bytes, from) };
    // The last character may go on past the last step.
    if TEXT && end > from && !bytes[end - 1].is_ascii() {
        end = bytes[..end].iter().rposition(|&byte| byte >= 0xC0).unwrap_or(from);
    }
    (end, lines)
}

/// # Safety
///
/// The processor has the wide vectors.
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
unsafe fn survey_wide<const TEXT: bool>(bytes: &[u8], mut at: usize) -> (usize, usize) {
    /// After so many steps, a byte that counts line feeds could be about to overflow.
    const STEPS: usize = 255 / (STEP / Wide::WIDTH);
    let mut lines = 0;
    // SAFETY: the caller vouches for the instructions. Each load starts at most `BEFORE` bytes
    // after an offset that is at least a vector short of `STEP`, so it stays within `step`.
    unsafe {
        let (zero, newline) = (Wide::splat(0), Wide::splat(b'\n'));
        let tables = [
            Wide::table(&const { table(0) }),
            Wide::table(&const { table(1) }),
            Wide::table(&const { table(2) }),
        ];
        loop {
            let (mut counts, stop) = (zero, at + STEPS * STEP);
            let part = &bytes[..stop.min(bytes.len())];
            while let Some(step) = part[at - BEFORE..].first_chunk::<{ BEFORE + STEP }>() {
                let step = step.as_ptr();
                let (mut any, mut more, mut offset) = (Wide::load(step), counts, 0);
                while offset < STEP {
                    let current = Wide::load(step.add(BEFORE + offset));
                    any = any.or(current);
                    more = more.wrapping_sub(current.equals(newline));
                    offset += Wide::WIDTH;
                }
                if TEXT && !any.is_ascii() {
                    let (mut found, mut offset) = (zero, 0);
                    while offset < STEP {
                        found = found.or(faults(step.add(offset), &tables));
                        offset += Wide::WIDTH;
                    }
                    if !found.is_zero() {
                        break;
                    }
                }
                (counts, at) = (more, at + STEP);
            }
            lines += counts.sum();
            if at < stop {
                return (at, lines);
            }
        }
    }
}

/// Not zero where a byte cannot follow the three before it, the first of which is at `from`.
///
/// # Safety
///
/// A vector and three more bytes can be read there.
#[inline(always)]
unsafe fn faults<V: Shuffle>(from: *const u8, tables: &[V; 3]) -> V {
    // SAFETY: the tables are vectors, and the caller vouches for the bytes.
    unsafe {
        let (third, second) = (V::load(from), V::load(from.add(1)));
        let (previous, current) = (V::load(from.add(2)), V::load(from.add(3)));
        let pair = (tables[0].look_up(previous.high_nibbles()))
            .and(tables[1].look_up(previous.and(V::splat(15))))
            .and(tables[2].look_up(current.high_nibbles()));
        // The top bit is set two bytes after E0 and up, and three bytes after F0 and up.
        let called_for =
            second.saturating_sub(V::splat(0x60)).or(third.saturating_sub(V::splat(0x70)));
        pair.xor(called_for.and(V::splat(0x80)))
    }
}
