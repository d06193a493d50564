//! Chooses how a search skips ahead, from the bytes that a match can start with.

use super::prefix::Prefix;
use super::{Filter, class};
use crate::set::Symbols;
use repeg_runtime::__private::{Lane, Needle};

/// A rough share of `byte` in prose, code and data; only the order of the shares matters much.
fn share(byte: u8) -> f64 {
    const BY_USE: &[u8] = b"etaoinsrhldcumfpgwybvkxjqz";
    let letter = |lower: u8| {
        BY_USE
            .iter()
            .position(|&known| known == lower)
            .map_or(0.0, |rank| 0.09 * 0.87_f64.powi(rank as i32))
    };
    match byte {
        b' ' => 0.14,
        b'a'..=b'z' => letter(byte),
        b'A'..=b'Z' => 0.001 + letter(byte | 32) / 25.0,
        b'0'..=b'9' => 0.006,
        b'\n' | b',' | b'.' | b'"' | b'\t' | b'\r' => 0.012,
        b'!'..=b'~' => 0.002,
        0 | 0xC2..=0xF4 => 0.003,
        0x80..=0xBF => 0.001,
        _ => 0.0002,
    }
}

/// The chance that a byte of a subject is in `set`.
pub fn chance(set: Symbols) -> f64 {
    set.bytes().map(share).sum::<f64>().min(1.0)
}

/// Merges prefixes until at most `most` are left. What is left matches all that they did.
pub(super) fn merge(mut prefixes: Vec<Prefix>, most: usize) -> Vec<Prefix> {
    prefixes.sort();
    prefixes.dedup();
    let together = prefixes.len().div_ceil(most).max(1);
    let union = |a: Prefix, b: Prefix| a.into_iter().zip(b).map(|(a, b)| a | b).collect();
    prefixes.chunks(together).filter_map(|chunk| chunk.iter().cloned().reduce(union)).collect()
}

/// The best filter for matches that each start with one of `prefixes`, and the share of positions
/// that it is expected to let through.
pub(super) fn choose(prefixes: &[Prefix]) -> (Filter, f64) {
    /// Above this share, setting up a vector scan for each candidate costs more than it skips.
    const DENSE: f64 = 0.08;
    let Some(length @ 1..) = prefixes.iter().map(Vec::len).min() else {
        return (Filter::None, 1.0);
    };
    let columns: Vec<Symbols> = (0..length)
        .map(|offset| prefixes.iter().fold(Symbols::NONE, |set, prefix| set | prefix[offset]))
        .collect();
    let chances: Vec<f64> = columns.iter().map(|&column| chance(column)).collect();
    let mut offsets: Vec<usize> = (0..length).collect();
    offsets.sort_by(|&a, &b| chances[a].total_cmp(&chances[b]));

    let rarest = offsets[0];
    let mut best = match columns[rarest].len() {
        1..=3 if chances[rarest] < chances[0].max(DENSE) => {
            (Filter::Bytes(columns[rarest].bytes().collect(), rarest), chances[rarest])
        }
        _ if chances[0] < 0.95 => (Filter::Class(class(columns[0])), chances[0]),
        _ => (Filter::None, 1.0),
    };
    if length > 1 {
        offsets.truncate(if prefixes.len() == 1 && chances[rarest] * chances[offsets[1]] < 1e-4 {
            2
        } else {
            3
        });
        offsets.sort_unstable();
        let (lanes, passing) = lanes(&merge(prefixes.to_vec(), 8), &offsets);
        if passing < DENSE && passing * 2.0 < best.1 {
            best = (Filter::Lanes(lanes.into()), passing);
        }
    }
    let mut start = 0;
    for stretch in columns.chunk_by(|a, b| a.len() == 1 && b.len() == 1) {
        let passing: f64 = chances[start..start + stretch.len()].iter().product();
        if stretch.len() > 1 && passing <= best.1 {
            let text = stretch.iter().flat_map(|column| column.bytes()).collect();
            best = (Filter::Literal(Box::new(Needle::new(text)), start), passing);
        }
        start += stretch.len();
    }
    best
}

/// The lanes that test `offsets` of up to eight prefixes, and the share of positions that pass.
fn lanes(prefixes: &[Prefix], offsets: &[usize]) -> (Vec<Lane>, f64) {
    let mut passing = vec![1.0; prefixes.len()];
    let lane = |&offset: &usize| {
        let mut lane = Lane { offset, low: [0; 16], high: [0; 16] };
        for (bit, prefix) in prefixes.iter().enumerate() {
            for byte in prefix[offset].bytes() {
                lane.low[usize::from(byte & 15)] |= 1 << bit;
                lane.high[usize::from(byte >> 4)] |= 1 << bit;
            }
            let passes = |byte: &u8| {
                (lane.low[usize::from(byte & 15)] & lane.high[usize::from(byte >> 4)]) >> bit & 1
                    != 0
            };
            passing[bit] *= (0..=255).filter(passes).map(share).sum::<f64>().min(1.0);
        }
        lane
    };
    (offsets.iter().map(lane).collect(), passing.iter().sum())
}
