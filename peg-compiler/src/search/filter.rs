//! Chooses how a search skips ahead, from the bytes that a match can start with.

use super::prefix::Prefix;
pub use super::shares::chance;
use super::{Filter, class, grams, lanes};
use crate::set::Symbols;

/// A filter that lets no more than this share through is not worth improving on.
pub(super) const RARE: f64 = 2e-5;
/// The cycles that it takes to leave a scan, try a candidate and come back.
pub(super) const CANDIDATE: f64 = 50.0;

/// Merges prefixes until at most `most` are left. What is left matches all that they did.
pub(super) fn merge<'p>(prefixes: impl Iterator<Item = &'p [Symbols]>, most: usize) -> Vec<Prefix> {
    let mut prefixes = Vec::from_iter(prefixes);
    prefixes.sort_unstable();
    prefixes.dedup();
    prefixes.chunks(prefixes.len().div_ceil(most).max(1)).map(columns).collect()
}

/// The bytes that `prefixes` allow at each offset that they all have.
pub(super) fn columns(prefixes: &[impl AsRef<[Symbols]>]) -> Vec<Symbols> {
    let length = prefixes.iter().map(|prefix| prefix.as_ref().len()).min().unwrap_or(0);
    let mut columns = vec![Symbols::NONE; length];
    for prefix in prefixes {
        columns.iter_mut().zip(prefix.as_ref()).for_each(|(all, &set)| *all = *all | set);
    }
    columns
}

/// Roughly the cycles a byte of a search with a filter other than grams. More positions pass
/// several tests than their chances suggest.
fn cost((filter, passing): &(Filter, f64)) -> f64 {
    match filter {
        Filter::Probes(probes) => 0.02 * probes.len() as f64 + 3.0 * passing * CANDIDATE,
        Filter::Lanes(lanes) => 0.06 * lanes.len() as f64 + 3.0 * passing * CANDIDATE,
        _ => passing * CANDIDATE,
    }
}

/// The best filter for matches that each start with one of `prefixes`, and the share of positions
/// that it is expected to let through.
pub(super) fn choose(prefixes: &[Prefix]) -> (Filter, f64) {
    /// Above this share, setting up a vector scan for each candidate costs more than it skips.
    const DENSE: f64 = 0.08;
    /// From so many prefixes on, lanes are not worth a try if grams will do.
    const MANY: usize = 200;
    let columns = columns(prefixes);
    let chances: Vec<f64> = columns.iter().map(|&column| chance(column)).collect();
    let Some(rarest) = (0..columns.len()).min_by(|&a, &b| chances[a].total_cmp(&chances[b])) else {
        return (Filter::None, 1.0);
    };
    let mut best = match columns[rarest].len() {
        1..=3 if chances[rarest] < chances[0].max(DENSE) => {
            (Filter::Bytes(columns[rarest].bytes().collect(), rarest), chances[rarest])
        }
        _ if chances[0] < 0.95 => (Filter::Class(class(columns[0])), chances[0]),
        _ => (Filter::None, 1.0),
    };
    let grams = |best: &(Filter, f64)| {
        let (grams, passing) = grams::grams(prefixes, columns.len(), cost(best))?;
        Some((Filter::Grams(Box::new(grams)), passing))
    };
    if prefixes.len() >= MANY
        && let Some(grams) = grams(&best)
    {
        return grams;
    }
    if columns.len() > 1 {
        let (probes, passing) = lanes::probes(&columns);
        let mut several = (Filter::Probes(probes), passing);
        if passing > RARE {
            let (lanes, passing) = lanes::lanes(prefixes, columns.len());
            let lanes = (Filter::Lanes(lanes), passing);
            several = std::cmp::min_by(several, lanes, |a, b| cost(a).total_cmp(&cost(b)));
        }
        if several.1 < DENSE && several.1 * 2.0 < best.1 {
            best = several;
        }
    }
    (9..MANY).contains(&prefixes.len()).then(|| grams(&best)).flatten().unwrap_or(best)
}
