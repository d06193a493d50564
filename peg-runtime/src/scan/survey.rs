//! One pass with AVX2 over a stream's new input, which counts its lines and validates its UTF-8.
//!
//! Validation follows Keiser and Lemire, "Validating UTF-8 in less than one instruction per byte":
//! almost every fault shows in two neighbouring bytes, and three lookups by nibble find it. The
//! crate simdutf8 does the same, but with a second pass to count lines it is slower.

use super::x86::{has_avx2, high_nibbles, load, load_table};
use core::arch::x86_64::*;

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

/// See [`portable::survey`](super::portable::survey).
#[inline]
pub fn survey<const TEXT: bool>(bytes: &[u8], from: usize) -> (usize, usize) {
    if from < BEFORE || bytes.len() < from + STEP || !has_avx2() {
        return super::portable::survey::<TEXT>(bytes, from);
    }
    // SAFETY: the processor has AVX2.
    let (mut end, lines) = unsafe { survey_avx2::<TEXT>(bytes, from) };
    // The last character may go on past the last step.
    if TEXT && end > from && !bytes[end - 1].is_ascii() {
        end = bytes[..end].iter().rposition(|&byte| byte >= 0xC0).unwrap_or(from);
    }
    (end, lines)
}

#[target_feature(enable = "avx2")]
fn survey_avx2<const TEXT: bool>(bytes: &[u8], mut at: usize) -> (usize, usize) {
    let (zero, newline) = (_mm256_setzero_si256(), _mm256_set1_epi8(b'\n' as i8));
    let mut sums = zero;
    while let Some(step) = bytes[at - BEFORE..].first_chunk::<{ BEFORE + STEP }>() {
        let vector = |offset: usize| load(step[offset..].first_chunk().unwrap_or(&[0; 32]));
        let (mut any, mut newlines) = (vector(0), zero);
        for offset in [0, 32, 64, 96] {
            let current = vector(BEFORE + offset);
            any = _mm256_or_si256(any, current);
            newlines = _mm256_sub_epi8(newlines, _mm256_cmpeq_epi8(current, newline));
        }
        if TEXT && _mm256_movemask_epi8(any) != 0 {
            let mut found = zero;
            for at in [0, 32, 64, 96] {
                let bytes = [vector(at), vector(at + 1), vector(at + 2), vector(at + 3)];
                found = _mm256_or_si256(found, faults(bytes));
            }
            if _mm256_testz_si256(found, found) == 0 {
                break;
            }
        }
        sums = _mm256_add_epi64(sums, _mm256_sad_epu8(newlines, zero));
        at += STEP;
    }
    let halves = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
    (at, (_mm_cvtsi128_si64(halves) + _mm_extract_epi64::<1>(halves)) as usize)
}

/// Not zero where a byte of `current` cannot follow the three before it.
#[inline]
#[target_feature(enable = "avx2")]
fn faults([third, second, previous, current]: [__m256i; 4]) -> __m256i {
    let low_nibbles = _mm256_and_si256(previous, _mm256_set1_epi8(15));
    let pair = _mm256_and_si256(
        _mm256_and_si256(
            _mm256_shuffle_epi8(load_table(&const { table(0) }), high_nibbles(previous)),
            _mm256_shuffle_epi8(load_table(&const { table(1) }), low_nibbles),
        ),
        _mm256_shuffle_epi8(load_table(&const { table(2) }), high_nibbles(current)),
    );
    // The top bit is set two bytes after E0 and up, and three bytes after F0 and up.
    let called_for = _mm256_or_si256(
        _mm256_subs_epu8(second, _mm256_set1_epi8(0x60)),
        _mm256_subs_epu8(third, _mm256_set1_epi8(0x70)),
    );
    _mm256_xor_si256(pair, _mm256_and_si256(called_for, _mm256_set1_epi8(i8::MIN)))
}
