//! The scans with vectors, written once for every target that has them. Short stretches use the
//! narrow vector inline, and long ones the wide vector, where the processor has it.
//!
//! Loops are plain `while`s without closures: an unoptimised build would call every step of an
//! iterator, and a closure is not sure to be inlined into code for other instructions.

mod survey;
#[cfg_attr(target_arch = "x86_64", path = "x86.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
mod target;
mod vector;

use super::{ByteSet, Class, Lane, MOST_RANGES, Probe, portable};
use target::{Narrow, Wide, has_wide};
use vector::{Baseline, Shuffle, Vector};

pub use survey::survey;
pub use target::add_by_branches;

pub const HAS_VECTORS: bool = true;

/// The bit for the low three bits of each index.
const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// `value`, by a route that the optimiser cannot see through, so that a branch around it stays one.
#[inline(always)]
pub fn opaque(mut value: usize) -> usize {
    // SAFETY: the assembly is only a comment.
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) value, options(nomem, nostack, preserves_flags));
    }
    value
}

/// The mask of the bytes of `chunk` that are in the ranges of `class`, which has at most
/// `MOST_RANGES`. With a constant class this folds to a compare or two for each range.
#[inline(always)]
fn in_ranges(chunk: &[u8; 16], class: &Class) -> Narrow {
    // SAFETY: every processor of the target has this vector, and the load reads exactly `chunk`.
    unsafe {
        let bytes = Narrow::load(chunk as *const u8);
        let mut hits = Narrow::NONE;
        let mut index = 0;
        while index < MOST_RANGES && index < class.count {
            let (low, high) = class.ranges[index];
            hits = hits.or(if low == high {
                bytes.equals(Narrow::splat(low))
            } else {
                // Moves the range to the bottom of the signed bytes, where one compare tests it.
                let moved = bytes.wrapping_sub(Narrow::splat(low ^ 0x80));
                Narrow::splat((high - low).wrapping_add(0x81)).exceeds(moved)
            });
            index += 1;
        }
        hits
    }
}

/// See [`portable::first_in`]. The class has at most `MOST_RANGES` ranges.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first_in(chunk: &[u8; 16], class: &Class, member: bool) -> Option<usize> {
    in_ranges(chunk, class).first(member != class.complemented)
}

/// See [`portable::stops`]. The class has at most `MOST_RANGES` ranges.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn stops(block: &[u8; 64], class: &Class) -> u64 {
    let [a, b, c, d] = block.as_chunks().0 else { unreachable!() };
    let hits = Narrow::bits([
        in_ranges(a, class),
        in_ranges(b, class),
        in_ranges(c, class),
        in_ranges(d, class),
    ]);
    if class.complemented { hits } else { !hits }
}

/// See [`portable::chunk_stops`]. The class has at most `MOST_RANGES` ranges.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn chunk_stops(chunk: &[u8; 16], class: &Class) -> u16 {
    let hits = Narrow::bits([in_ranges(chunk, class); 4]) as u16;
    if class.complemented { hits } else { !hits }
}

/// See [`portable::run_end`].
#[inline]
pub fn run_end(subject: &[u8], at: usize, set: &ByteSet, inside: bool) -> usize {
    if has_wide() {
        // SAFETY: the processor has the wide vectors.
        unsafe { run_end_wide(subject, at, set, inside) }
    } else {
        portable::run_end(subject, at, set, inside)
    }
}

/// See [`portable::find_lanes`].
#[inline]
pub fn find_lanes(subject: &[u8], from: usize, lanes: &[Lane]) -> Option<usize> {
    if !has_wide() {
        return portable::find_lanes(subject, from, lanes);
    }
    // SAFETY: the processor has the wide vectors.
    unsafe {
        match lanes.len() {
            1 => find_lanes_wide::<1>(subject, from, lanes),
            2 => find_lanes_wide::<2>(subject, from, lanes),
            3 => find_lanes_wide::<3>(subject, from, lanes),
            4 => find_lanes_wide::<4>(subject, from, lanes),
            _ => portable::find_lanes(subject, from, lanes),
        }
    }
}

/// See [`portable::find_probes`].
#[inline]
pub fn find_probes(subject: &[u8], from: usize, probes: &[Probe]) -> Option<usize> {
    /// # Safety
    ///
    /// The processor has the wide vectors.
    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
    unsafe fn wide<const N: usize>(s: &[u8], from: usize, probes: &[Probe; N]) -> Option<usize> {
        // SAFETY: the caller vouches for the instructions.
        unsafe { find_probes_by::<Wide, N>(s, from, probes) }
    }
    #[inline]
    fn find<const N: usize>(s: &[u8], from: usize, probes: &[Probe; N]) -> Option<usize> {
        // SAFETY: every processor has the narrow vectors, and this one has been asked for the wide.
        unsafe {
            match s.len() >= from + 2 * Wide::WIDTH && has_wide() {
                true => wide(s, from, probes),
                false => find_probes_by::<Narrow, N>(s, from, probes),
            }
        }
    }
    match probes.len() {
        2 => find::<2>(subject, from, probes.first_chunk()?),
        3 => find::<3>(subject, from, probes.first_chunk()?),
        4 => find::<4>(subject, from, probes.first_chunk()?),
        _ => portable::find_probes(subject, from, probes),
    }
}

/// # Safety
///
/// The processor has the instructions of `V`.
#[inline(always)]
unsafe fn find_probes_by<V: Vector, const N: usize>(
    subject: &[u8],
    from: usize,
    probes: &[Probe; N],
) -> Option<usize> {
    /// The mask of the positions from `start` that pass.
    #[inline(always)]
    unsafe fn passing<V: Vector, const N: usize>(
        start: *const u8,
        tests: &[(usize, V, V); N],
    ) -> V {
        // SAFETY: the tests are vectors, and a whole one follows each offset from `start`.
        unsafe {
            let (mut all, mut index) = (V::splat(0xFF), 0);
            while index < N {
                let (offset, ignored, byte) = tests[index];
                all = all.and(V::load(start.add(offset)).or(ignored).equals(byte));
                index += 1;
            }
            all
        }
    }
    // SAFETY: the caller vouches for the instructions. From each position up to `last`, a whole
    // vector follows the greatest offset.
    unsafe {
        let (mut tests, mut reach, mut index) = ([(0, V::splat(0), V::splat(0)); N], 0, 0);
        while index < N {
            let Probe { offset, ignored, byte } = probes[index];
            tests[index] = (offset, V::splat(ignored), V::splat(byte));
            (reach, index) = (reach.max(offset), index + 1);
        }
        let last = match subject.len().saturating_sub(reach).checked_sub(V::WIDTH) {
            Some(last) if last >= from => last,
            _ => return portable::find_probes(subject, from, probes),
        };
        let (start, mut at) = (subject.as_ptr(), from);
        while at + V::WIDTH <= last {
            let (a, b) =
                (passing(start.add(at), &tests), passing(start.add(at + V::WIDTH), &tests));
            if let Some(place) = a.or(b).first(true) {
                return Some(at + a.first(true).unwrap_or(V::WIDTH + place));
            }
            at += 2 * V::WIDTH;
        }
        // The last vector goes over positions that have failed already.
        loop {
            at = at.min(last);
            if let Some(place) = passing(start.add(at), &tests).first(true) {
                return Some(at + place);
            } else if at == last {
                return None;
            }
            at += V::WIDTH;
        }
    }
}

/// One lookup serves the bytes below 0x80 and another, with that bit flipped, serves the rest.
///
/// # Safety
///
/// The processor has the wide vectors.
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
unsafe fn run_end_wide(subject: &[u8], mut at: usize, set: &ByteSet, inside: bool) -> usize {
    let [below, above] = set.as_chunks().0 else { unreachable!() };
    let (start, end) = (subject.as_ptr(), subject.len().saturating_sub(Wide::WIDTH - 1));
    // SAFETY: the caller vouches for the instructions, and a whole vector follows each `at < end`.
    unsafe {
        let (below, above, bits) = (Wide::table(below), Wide::table(above), Wide::table(&BITS));
        let (zero, top) = (Wide::splat(0), Wide::splat(0x80));
        while at < end {
            let bytes = Wide::load(start.add(at));
            let entry = below.look_up_ascii(bytes).or(above.look_up_ascii(bytes.xor(top)));
            let outside = entry.and(bits.look_up(bytes.high_nibbles())).equals(zero);
            if let Some(place) = outside.first(inside) {
                return at + place;
            }
            at += Wide::WIDTH;
        }
    }
    portable::run_end(subject, at, set, inside)
}

/// # Safety
///
/// The processor has the wide vectors.
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
unsafe fn find_lanes_wide<const N: usize>(
    subject: &[u8],
    mut at: usize,
    lanes: &[Lane],
) -> Option<usize> {
    let lanes = lanes.first_chunk::<N>()?;
    // SAFETY: the caller vouches for the instructions. From each position up to `last`, a whole
    // vector follows the greatest offset.
    unsafe {
        let (zero, nibble) = (Wide::splat(0), Wide::splat(15));
        let (mut tables, mut reach, mut index) = ([(zero, zero); N], 0, 0);
        while index < N {
            let Lane { offset, low, high } = &lanes[index];
            tables[index] = (Wide::table(low), Wide::table(high));
            (reach, index) = (reach.max(*offset), index + 1);
        }
        let last = match subject.len().saturating_sub(reach).checked_sub(Wide::WIDTH) {
            Some(last) if last >= at => last,
            _ => return portable::find_lanes(subject, at, lanes),
        };
        loop {
            let (mut passing, mut index) = (Wide::splat(0xFF), 0);
            while index < N {
                let bytes = Wide::load(subject.as_ptr().add(at + lanes[index].offset));
                let (low, high) = tables[index];
                let allowed =
                    low.look_up(bytes.and(nibble)).and(high.look_up(bytes.high_nibbles()));
                (passing, index) = (passing.and(allowed), index + 1);
            }
            if let Some(place) = passing.equals(zero).first(false) {
                return Some(at + place);
            }
            at += Wide::WIDTH;
            // The last vector goes over positions that have failed already.
            if at > last {
                if at == last + Wide::WIDTH {
                    return None;
                }
                at = opaque(last);
            }
        }
    }
}
