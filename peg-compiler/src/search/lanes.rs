//! Makes the filters that test a few offsets with vectors: probes, and lanes.

use super::filter::{RARE, merge};
use super::prefix::Prefix;
use super::shares::chance_beside;
use crate::set::Symbols;
use repeg_runtime::__private::{Lane, Probe};

/// The most offsets that are tested, and the alternatives that lanes tell apart.
const MOST_OFFSETS: usize = 4;
const BUCKETS: usize = 8;
/// More prefixes than this are first merged with their neighbours in order.
const MOST_PREFIXES: usize = 32;

/// The offsets to test, the best first, given the chance of each prefix at each offset.
/// Three are taken where they help at all, since a subject may be full of what is rare elsewhere.
fn offsets(chances: &[Vec<f64>], are_alike: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let (mut chosen, mut passing) = (Vec::<usize>::new(), vec![1.0; chances.len()]);
    while chosen.len() < MOST_OFFSETS {
        let before: f64 = passing.iter().sum();
        let after = |offset: usize| {
            let share: f64 = passing.iter().zip(chances).map(|(so, row)| so * row[offset]).sum();
            // A byte says much about its neighbours, and one that is common in a subject fails
            // every test for it, so such tests add less.
            let is_near = chosen.iter().any(|known| known.abs_diff(offset) == 1);
            let is_again = chosen.iter().any(|&known| are_alike(known, offset));
            (
                offset,
                share,
                share * if is_again { 4.0 } else { 1.0 } * if is_near { 1.5 } else { 1.0 },
            )
        };
        let others = (0..chances[0].len()).filter(|offset| !chosen.contains(offset));
        match others.map(after).min_by(|a, b| a.2.total_cmp(&b.2)) {
            Some((offset, share, _))
                if chosen.len() < 2
                    || (chosen.len() < 3 || before > RARE) && share < before / 2.0 =>
            {
                passing.iter_mut().zip(chances).for_each(|(so, row)| *so *= row[offset]);
                chosen.push(offset);
            }
            _ => break,
        }
    }
    chosen
}

/// The probes for two or more `columns`, and the share of positions that pass.
pub fn probes(columns: &[Symbols]) -> (Box<[Probe]>, f64) {
    let probe = |(offset, column): (usize, &Symbols)| {
        let (any, all) =
            column.bytes().fold((0, 0xFF), |(any, all), byte| (any | byte, all & byte));
        Probe::new(offset, any & !all, any)
    };
    let all = Vec::from_iter(columns.iter().enumerate().map(probe));
    let passing = |probe: &Probe| {
        let next = |&bits: &u8| Some(bits.checked_sub(1)? & probe.ignored);
        chance_beside(
            std::iter::successors(Some(probe.ignored), next).map(|bits| probe.byte ^ bits),
        )
    };
    let chances = [Vec::from_iter(all.iter().map(passing))];
    let offsets = offsets(&chances, |a, b| all[a].byte == all[b].byte);
    let passing = offsets.iter().map(|&offset| chances[0][offset]).product();
    (offsets.iter().map(|&offset| all[offset]).collect(), passing)
}

/// The low and the high nibbles that an alternative of the lanes allows in each, a bit for each.
#[derive(Clone, Copy)]
struct Bucket {
    nibbles: [(u16, u16); MOST_OFFSETS],
    passing: f64,
}

fn members(mut bits: u16) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let nibble = bits.trailing_zeros() as u8;
        bits &= bits.checked_sub(1)?;
        Some(nibble)
    })
}

impl Bucket {
    /// The bucket with `nibbles` in each of `count` lanes.
    fn new(count: usize, nibbles: impl Fn(usize) -> (u16, u16)) -> Bucket {
        let mut bucket = Bucket { nibbles: [(0, 0); MOST_OFFSETS], passing: 1.0 };
        for lane in 0..count {
            let (low, high) = nibbles(lane);
            bucket.nibbles[lane] = (low, high);
            bucket.passing *= chance_beside(
                members(high).flat_map(|high| members(low).map(move |low| high << 4 | low)),
            );
        }
        bucket
    }

    fn with(&self, other: &Bucket, count: usize) -> Bucket {
        let (a, b) = (self.nibbles, other.nibbles);
        Bucket::new(count, |lane| (a[lane].0 | b[lane].0, a[lane].1 | b[lane].1))
    }
}

/// The lanes for `prefixes`, which have at least `length` bytes, and the share of positions that pass.
pub fn lanes(prefixes: &[Prefix], length: usize) -> (Box<[Lane]>, f64) {
    let prefixes = merge(prefixes.iter().map(|prefix| &prefix[..length]), MOST_PREFIXES);
    let chances =
        |prefix: &Prefix| Vec::from_iter(prefix.iter().map(|set| chance_beside(set.bytes())));
    let mut offsets = offsets(&Vec::from_iter(prefixes.iter().map(chances)), |_, _| false);
    offsets.sort_unstable();
    let (count, mut buckets) = (offsets.len(), Vec::<Bucket>::new());
    for prefix in &prefixes {
        let add = |(low, high), byte: u8| (low | 1 << (byte & 15), high | 1 << (byte >> 4));
        let new = Bucket::new(count, |lane| prefix[offsets[lane]].bytes().fold((0, 0), add));
        // It joins the bucket that it spoils least. One of its own spoils none.
        let joined = buckets.iter().map(|bucket| {
            let both = bucket.with(&new, count);
            (both, both.passing - bucket.passing)
        });
        match joined.enumerate().min_by(|a, b| a.1.1.total_cmp(&b.1.1)) {
            Some((index, (both, more)))
                if buckets.len() == BUCKETS || more <= 1.5 * new.passing =>
            {
                buckets[index] = both;
            }
            _ => buckets.push(new),
        }
    }
    let lane = |(index, &offset): (usize, &usize)| {
        let mut lane = Lane::new(offset, [0; 16], [0; 16]);
        for (bit, bucket) in buckets.iter().enumerate() {
            let (low, high) = bucket.nibbles[index];
            members(low).for_each(|nibble| lane.low[usize::from(nibble)] |= 1 << bit);
            members(high).for_each(|nibble| lane.high[usize::from(nibble)] |= 1 << bit);
        }
        lane
    };
    let passing = buckets.iter().map(|bucket| bucket.passing).sum();
    (offsets.iter().enumerate().map(lane).collect(), passing)
}
