//! The scans one byte at a time.

use super::{ByteSet, Class, Lane, Probe, has};

pub const HAS_VECTORS: bool = false;

#[inline(always)]
pub fn opaque(value: usize) -> usize {
    value
}

#[inline(always)]
pub fn add_by_branches(value: usize, count: usize) -> usize {
    value + count
}

/// The first place in `chunk` whose byte's membership of the class is `member`.
pub fn first_in(chunk: &[u8; 16], class: &Class, member: bool) -> Option<usize> {
    chunk.iter().position(|&byte| class.has(Some(byte)) == member)
}

/// Bit `n` is set if byte `n` of `block` is outside the class.
pub fn stops(block: &[u8; 64], class: &Class) -> u64 {
    block.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(!class.has(Some(byte))))
}

/// The same for 16 bytes.
pub fn chunk_stops(chunk: &[u8; 16], class: &Class) -> u16 {
    chunk.iter().rev().fold(0, |mask, &byte| mask << 1 | u16::from(!class.has(Some(byte))))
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

/// The first position from `from` that passes every probe.
pub fn find_probes(subject: &[u8], mut from: usize, probes: &[Probe]) -> Option<usize> {
    /// Over fewer bytes than this, a call of `memchr2` does not pay.
    const SHORT: usize = 16;
    let &Probe { offset, ignored, byte } = probes.first()?;
    loop {
        let rest = subject.get(from + offset..)?;
        from += if ignored.count_ones() <= 1 && rest.len() >= SHORT {
            memchr::memchr2(byte, byte ^ ignored, rest)
        } else {
            rest.iter().position(|&found| found | ignored == byte)
        }?;
        let passes = |probe: &Probe| {
            subject
                .get(from + probe.offset)
                .is_some_and(|found| found | probe.ignored == probe.byte)
        };
        if probes.iter().all(passes) {
            return Some(from);
        }
        from += 1;
    }
}

/// Passes over some of `bytes` from `from` on, and returns where it stops and how many line feeds
/// it passed. If `TEXT`, `bytes[..from]` is valid UTF-8, and so is what it passes over. The caller
/// does the rest, which without vectors is everything.
pub fn survey<const TEXT: bool>(_bytes: &[u8], from: usize) -> (usize, usize) {
    (from, 0)
}
