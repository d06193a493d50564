//! The scans one byte at a time.

use super::{ByteSet, Lane, has};

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
pub const HAS_VECTORS: bool = false;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
pub use core::convert::identity as opaque;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
pub fn add_by_branches(value: usize, count: usize) -> usize {
    value + count
}

/// Bit `n` is set if byte `n` of `chunk` is outside the class.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))))]
pub fn stops(chunk: &[u8; 16], class: &super::Class) -> u32 {
    chunk.iter().rev().fold(0, |mask, &byte| mask << 1 | u32::from(!class.has(Some(byte))))
}

/// The first position from `at` whose byte's membership of `set` is not `inside`, or the end.
#[inline]
pub fn run_end(subject: &[u8], mut at: usize, set: &ByteSet, inside: bool) -> usize {
    while subject.get(at).is_some_and(|&byte| has(set, byte) == inside) {
        at += 1;
    }
    at
}

/// The first position from `from` that passes every lane.
pub fn find_lanes(subject: &[u8], from: usize, lanes: &[Lane]) -> Option<usize> {
    (from..subject.len()).find(|at| {
        let passing = |lane: &Lane| match subject.get(at + lane.offset) {
            Some(&byte) => lane.low[usize::from(byte & 15)] & lane.high[usize::from(byte >> 4)],
            None => 0,
        };
        lanes.iter().fold(0xFF, |alternatives, lane| alternatives & passing(lane)) != 0
    })
}

/// Passes over some of `bytes` from `from` on, and returns where it stops and how many line feeds
/// it passed. If `TEXT`, `bytes[..from]` is valid UTF-8, and so is what it passes over. The caller
/// does the rest, which without vectors is everything.
pub fn survey<const TEXT: bool>(_bytes: &[u8], from: usize) -> (usize, usize) {
    (from, 0)
}
