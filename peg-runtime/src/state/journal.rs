//! What the user's code decided during a match.
//!
//! A failed `parse` is run again to explain it, and a guard must not be called again. So the first
//! run keeps a journal, and the second answers from it.

use super::log::Entry;
use alloc::vec::Vec;

/// The [`path`](super::Embedding::path) of a pattern, a position, and which check was made there.
pub(crate) type Question = (u64, usize, Entry);

/// A check with its result.
type Decision = (Question, usize);

#[derive(Default)]
pub(crate) struct Journal {
    /// They are sorted stably once replaying.
    decisions: Vec<Decision>,
    /// Set by the first decision, which keeps its sort out of binaries that make no checks.
    wavers: Option<fn(&[Decision]) -> bool>,
    /// For the first decision of each question, how many of that question have been replayed.
    replayed: Option<Vec<usize>>,
}

impl Journal {
    pub fn start_replay(&mut self) {
        self.replayed = Some(Vec::new());
    }

    pub fn is_replaying(&self) -> bool {
        self.replayed.is_some()
    }

    /// Whether some question may have had two different answers.
    pub fn wavers(&self) -> bool {
        self.wavers.is_some_and(|test| test(&self.decisions))
    }

    /// Records the result of a check.
    #[inline]
    pub fn record(&mut self, question: Question, end: usize) {
        fn wavers(decisions: &[Decision]) -> bool {
            let mut sorted = decisions.to_vec();
            sorted.sort_by_key(|decision| decision.0);
            sorted.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1)
        }
        self.wavers = Some(wavers);
        self.decisions.push((question, end));
    }

    /// While replaying, the next result for `question`, if the match asked it. The replay can ask
    /// about a back reference more often than the match did, and the last answer then stands.
    pub fn answer(&mut self, question: Question) -> Option<usize> {
        let (replayed, decisions) = (self.replayed.as_mut()?, &mut self.decisions);
        // Sorting here keeps the sort out of binaries whose patterns make no checks.
        if replayed.len() != decisions.len() {
            decisions.sort_by_key(|decision| decision.0);
            replayed.resize(decisions.len(), 0);
        }
        let first = decisions.partition_point(|decision| decision.0 < question);
        let count = replayed.get_mut(first)?;
        let nth =
            |index| decisions.get(first + index).filter(|found: &&(_, _)| found.0 == question);
        let result = nth(*count)?.1;
        *count += usize::from(nth(*count + 1).is_some());
        Some(result)
    }
}
