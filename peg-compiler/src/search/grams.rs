//! Makes the filter for many prefixes: a table of their pieces, which the runtime's `Grams` describes.

use super::filter::CANDIDATE;
use super::prefix::Prefix;
use super::shares::{chance, together};
use crate::set::Symbols;
use repeg_runtime::__private::Grams;

/// The cycles that looking one position up takes.
const SAMPLE: f64 = 2.5;
/// The bits that the table has for each key, and the most that it has in all.
const BITS_A_KEY: usize = 40;
const MOST_BITS: usize = 1 << 20;
/// A piece with classes has a key for each text that it stands for. It is cut short at this many,
/// or at its part of so many in all.
const KEYS_A_PIECE: usize = 16;
const KEYS: usize = 2048;
/// The bit in which the cases of a letter differ: in ASCII, and mostly in Greek and Cyrillic too.
const CASE: u8 = 0x20;

/// The pieces that start at one offset of the prefixes.
struct Pieces {
    /// The length of each.
    lengths: Vec<usize>,
    keys: usize,
    /// The share of positions that have one.
    passing: f64,
}

/// One offset of one prefix.
struct Column {
    /// Its bytes, with the ignored bit set.
    bytes: Symbols,
    count: usize,
    chance: f64,
}

fn pieces(prefixes: &[Vec<Column>], offset: usize) -> Pieces {
    let most = KEYS_A_PIECE.max(KEYS / prefixes.len());
    let mut all = Pieces { lengths: Vec::new(), keys: 0, passing: 0.0 };
    for prefix in prefixes {
        let (mut length, mut keys, mut product) = (0, 1, 1.0);
        for column in prefix[offset..].iter().take(Grams::LONGEST) {
            if keys * column.count > most {
                break;
            }
            (length, keys, product) = (length + 1, keys * column.count, product * column.chance);
        }
        all.lengths.push(length);
        (all.keys, all.passing) = (all.keys + keys, all.passing + together(product));
    }
    all
}

fn table_bits(keys: usize) -> usize {
    keys.saturating_mul(BITS_A_KEY).clamp(4096, MOST_BITS).next_power_of_two()
}

/// The filter for `prefixes`, which have at least `length` bytes, and the share of positions that
/// pass; unless it would take more than `budget` cycles a byte.
pub fn grams(prefixes: &[Prefix], length: usize, budget: f64) -> Option<(Grams, f64)> {
    let most_stride = length.min(Grams::LONGEST);
    if SAMPLE / most_stride as f64 >= budget {
        return None;
    }
    let has_cases = |set: &Symbols| set.len() > 1 && set.bytes().any(|byte| set.has(byte ^ CASE));
    let caseless = prefixes.iter().filter(|prefix| prefix.iter().take(4).any(has_cases)).count();
    let ignored = if caseless * 8 > prefixes.len() { CASE } else { 0 };
    let column = |&set: &Symbols| {
        let bytes = match ignored {
            0 => set,
            _ => set.bytes().map(|byte| byte | ignored).collect(),
        };
        Column { bytes, count: bytes.len(), chance: chance(set) }
    };
    let reach = most_stride - 1 + Grams::LONGEST;
    let columns = |prefix: &Prefix| Vec::from_iter(prefix.iter().take(reach).map(column));
    let prefixes = Vec::from_iter(prefixes.iter().map(columns));

    let mut all = Vec::from_iter(
        (0..most_stride)
            .map(|offset| pieces(&prefixes, offset))
            .take_while(|pieces| !pieces.lengths.contains(&0)),
    );
    let estimate = |stride: usize| {
        let keys: usize = all[..stride].iter().map(|pieces| pieces.keys).sum();
        let real: f64 = all[..stride].iter().map(|pieces| pieces.passing).sum();
        let load = 2.0 * keys as f64 / table_bits(keys) as f64;
        let passing = real / stride as f64 + load * load;
        (stride, keys, passing, SAMPLE / stride as f64 + passing * CANDIDATE)
    };
    let (stride, keys, passing, cost) =
        (1..=all.len()).map(estimate).min_by(|a, b| a.3.total_cmp(&b.3))?;
    if cost >= budget {
        return None;
    }
    all.truncate(stride);

    let mut entries = Vec::with_capacity(keys);
    for (offset, pieces) in all.iter().enumerate() {
        for (prefix, &length) in prefixes.iter().zip(&pieces.lengths) {
            spell(&prefix[offset..offset + length], 0, &mut |key| {
                entries.push((key, length, offset))
            });
        }
    }
    Some((Grams::of(&entries, ignored, stride, table_bits(keys)), passing))
}

/// Calls `add` with each text that `columns` stand for, as a little-endian number below `above`.
fn spell(columns: &[Column], above: u64, add: &mut impl FnMut(u64)) {
    match columns {
        [] => add(above),
        [before @ .., last] => {
            last.bytes.bytes().for_each(|byte| spell(before, above << 8 | u64::from(byte), add));
        }
    }
}
