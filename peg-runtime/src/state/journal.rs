//! What the user's code decided during a match.
//!
//! A failed `parse` is run again to explain it, and a guard must not be called again. So the first
//! run keeps a journal, and the second answers from it.

use super::FAIL;
use super::log::{self, Entry, NOTE};
use alloc::vec::Vec;

/// The [`path`](super::Embedding::path) of a pattern, a position, and which check was made there.
pub(crate) type Question = (u64, usize, Entry);

/// A check with its result.
type Decision = (Question, usize);

/// The check that the guard at `site` makes.
#[inline(always)]
pub(crate) fn guard(site: u32) -> Entry {
    Entry::new(NOTE, site as usize)
}

/// The classes of [`Journal::order`].
const PASSED: u32 = 0;
const REFUSED: u32 = 1;
const OTHER: u32 = 2;

#[derive(Default)]
pub(crate) struct Journal {
    /// A word for each decision. Nearly all are of a guard of the outermost pattern that stays where
    /// it is, and the word then holds its site, its position and whether it passed.
    order: Vec<Entry>,
    /// The other decisions; once replaying, all of them, sorted stably.
    decisions: Vec<Decision>,
    /// Set by the first decision, which keeps its code out of binaries that make no checks.
    sort: Option<fn(&mut Journal)>,
    /// For the first decision of each question, how many of that question have been replayed.
    replayed: Option<Vec<usize>>,
}

impl Journal {
    pub fn start_replay(&mut self) {
        self.sort.take().into_iter().for_each(|sort| sort(self));
        self.replayed = Some(Vec::new());
    }

    #[inline]
    pub fn is_replaying(&self) -> bool {
        self.replayed.is_some()
    }

    /// While replaying, whether some question had two different answers.
    pub fn wavers(&self) -> bool {
        self.decisions.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1)
    }

    /// Records the result of a check.
    #[inline(always)]
    pub fn record(&mut self, question @ (path, at, check): Question, end: usize) {
        let (site, is_plain) = (check.payload(), end == at || end == FAIL);
        let word = if path == 0 && check.tag() == NOTE && site < log::NUMBERS as usize && is_plain {
            Entry::new(log::tag(if end == FAIL { REFUSED } else { PASSED }, site as u32), at)
        } else {
            self.decisions.push((question, end));
            Entry::new(OTHER, 0)
        };
        if self.order.len() == self.order.capacity() {
            self.grow();
        }
        self.order.push(word);
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.order.reserve(self.order.len().saturating_mul(7).clamp(16, 1 << 14));
        self.sort = Some(Journal::sort);
    }

    fn sort(&mut self) {
        let mut others = core::mem::take(&mut self.decisions).into_iter();
        let decision = |word: Entry| {
            let question = (0, word.payload(), guard(word.number()));
            match word.class() {
                PASSED => Some((question, word.payload())),
                REFUSED => Some((question, FAIL)),
                _ => others.next(),
            }
        };
        self.decisions.extend(core::mem::take(&mut self.order).into_iter().filter_map(decision));
        self.decisions.sort_by_key(|decision| decision.0);
    }

    /// While replaying, the next result for `question`, if the match asked it. The replay can ask
    /// about a back reference more often than the match did, and the last answer then stands.
    pub fn answer(&mut self, question: Question) -> Option<usize> {
        let (replayed, decisions) = (self.replayed.as_mut()?, &self.decisions);
        replayed.resize(decisions.len(), 0);
        let first = decisions.partition_point(|decision| decision.0 < question);
        let count = replayed.get_mut(first)?;
        let nth =
            |index| decisions.get(first + index).filter(|found: &&(_, _)| found.0 == question);
        let result = nth(*count)?.1;
        *count += usize::from(nth(*count + 1).is_some());
        Some(result)
    }
}
