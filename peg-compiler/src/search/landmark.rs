//! Looks inside a pattern for something rarer than its start, and plans the way back from there.

use super::filter::{self, RARE, chance, columns};
use super::prefix::{Extent, Prefix, Walkable, prefixes};
use super::{Filter, Landmark, Plan, class};
use crate::set::Symbols;
use repeg_runtime::__private::owned::LONGEST_RUN;
use std::borrow::Cow;

/// So many steps of a pattern are considered as the start of a landmark.
pub const MOST_STEPS: usize = 12;
/// Above this share of positions, a filter is called too often to be fast.
pub const FREQUENT: f64 = 0.01;
/// A byte with this share or more is never absent for long.
const COMMON: f64 = 0.03;
/// Going back over so many bytes costs as much as the candidate itself, and no step is expected to
/// go further than the second number.
const SHORT_WALK: f64 = 16.0;
const FARTHEST: f64 = 2000.0;
/// The greatest least distance that a plan records, so that adding it to a position cannot overflow.
const FARTHEST_KNOWN: usize = 1 << 24;

/// A landmark of a pattern.
pub struct Found {
    pub landmark: Landmark,
    /// The number of steps before it.
    pub split: usize,
    /// The share of positions that it lets through.
    pub passing: f64,
    /// The bytes that a match has from there on, where they are worth checking.
    after: Vec<Symbols>,
}

impl Found {
    /// A landmark that needs no check.
    pub fn new(landmark: Landmark, split: usize, passing: f64) -> Found {
        Found { landmark, split, passing, after: Vec::new() }
    }

    /// The best landmark for what follows `split` steps, which starts with `prefixes` and has the
    /// filter `chosen`. At the start, that filter as it is needs no landmark.
    fn at(split: usize, prefixes: &[Prefix], (filter, passing): &(Filter, f64)) -> Found {
        let columns = columns(prefixes);
        let count =
            columns.iter().take(LONGEST_RUN).take_while(|&&column| column == columns[0]).count();
        if count >= 4 && *passing > FREQUENT && !matches!(filter, Filter::Grams(_)) {
            let passing = passing.min(chance(columns[0]).powi(count as i32) / 4.0);
            return Found::new(Landmark::Run(class(columns[0]), count), split, passing);
        }
        let singles = columns.iter().enumerate().filter(|column| column.1.len() == 1);
        let rarest = singles.min_by(|a, b| chance(*a.1).total_cmp(&chance(*b.1)));
        let landmark = match (filter, rarest) {
            (Filter::Lanes(_), Some((offset, &column))) if chance(column) < COMMON => {
                Landmark::Around(filter.clone(), column.ranges()[0].0, offset)
            }
            _ if split == 0 => Landmark::None,
            _ => Landmark::Inside(filter.clone()),
        };
        // Going back from a false landmark is dear, so it is checked first.
        let after = if split > 0 { columns } else { Vec::new() };
        Found { landmark, split, passing: *passing, after }
    }

    /// The best landmark at the start of a pattern, as for [`Found::at`].
    pub fn leading(prefixes: &[Prefix], chosen: &(Filter, f64)) -> Found {
        Found::at(0, prefixes, chosen)
    }

    /// This or a better landmark, among the pattern's `steps`. None may lie past one with effects,
    /// since the starts that do not lead to it are never tried.
    pub fn or_inner<P: Walkable>(mut self, pattern: &P, steps: &[Cow<'_, P::Node>]) -> Found {
        let (mut tried, mut walked, mut bar) = (0, 0.0, self.passing);
        for index in 1..steps.len() {
            if bar < RARE || tried == MOST_STEPS || pattern.has_effects(&steps[index - 1]) {
                break;
            }
            let extent = pattern.extent(&steps[index - 1]);
            walked += (1.0 / chance(!extent.taken)).min(extent.most as f64).min(FARTHEST);
            // After a single byte, the filter from before it already reaches further.
            if extent.most <= 1 && extent.least == extent.most {
                continue;
            }
            tried += 1;
            let prefixes = prefixes(pattern, &steps[index..]);
            let inner = Found::at(index, &prefixes, &filter::choose(&prefixes));
            let cost = inner.passing * (walked / SHORT_WALK).max(1.0);
            let is_better = match (&self.landmark, &inner.landmark) {
                (Landmark::Run(..), Landmark::Run(..)) => cost < bar,
                _ => cost < (bar / 4.0).min(5.0 * FREQUENT),
            };
            if is_better {
                (self, bar) = (inner, cost);
            }
        }
        self
    }

    /// `plan`, going by this landmark of the pattern's `steps`.
    pub fn plan<P: Walkable>(self, pattern: &P, steps: &[Cow<'_, P::Node>], plan: Plan) -> Plan {
        let (mut before, mut distance) = (Vec::<(Symbols, usize)>::new(), 0_usize);
        for step in steps[..self.split].iter().rev() {
            let (Extent { taken, least, most }, count) = (pattern.extent(step), before.len());
            distance = distance.saturating_add(least).min(FARTHEST_KNOWN);
            match before.last_mut() {
                _ if most == 0 => {}
                Some(last) if last.0 == taken || count == MOST_STEPS => {
                    *last = (last.0 | taken, last.1.saturating_add(most))
                }
                _ => before.push((taken, most)),
            }
        }
        Plan {
            landmark: self.landmark,
            before: before.into_iter().map(|(set, most)| (*class(set), most)).collect(),
            distance,
            after: self.after.iter().take(8).map(|set| set.to_byte_set()).collect(),
            ..plan
        }
    }
}
