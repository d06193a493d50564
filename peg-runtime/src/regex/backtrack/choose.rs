//! Picks one of the matches at a start: the first, the longest, or the heaviest.

use super::{Frame, Goal, Machine};
use crate::regex::program::Rule;
use crate::state::FAIL;
use crate::state::explain::END_OF_INPUT;

impl Machine<'_, '_> {
    /// The end of the match that the rule picks, with its groups in the slots.
    pub(super) fn choose(&mut self) -> usize {
        let end = self.explore();
        if end != FAIL || self.st.aborted {
            end
        } else if self.best != 0 {
            self.target = self.best;
            self.explore()
        } else {
            core::mem::swap(&mut self.work.slots, &mut self.work.kept);
            self.longest
        }
    }

    /// Whether the match that ends at `p` is the answer. If not, it may be the best so far.
    pub(super) fn accept(&mut self, p: usize) -> bool {
        if !self.may_end_at(p) {
            return false;
        }
        match self.code.rule {
            Rule::Heaviest => {
                self.best = self.best.max(self.sum(p) + 1);
                self.sum(p) + 1 == self.target
            }
            Rule::Longest if self.goal == Goal::Anywhere => {
                if self.longest == FAIL || p > self.longest {
                    self.longest = p;
                    self.work.kept.clone_from(&self.work.slots);
                }
                p == self.s.len() && !self.st.edges.partial
            }
            _ => true,
        }
    }

    #[inline]
    pub(super) fn may_end_at(&mut self, p: usize) -> bool {
        self.goal == Goal::Anywhere || self.goal == Goal::At(p) || self.expect(p, END_OF_INPUT)
    }

    /// The sum of the lengths of the groups, with the open ones up to `p`.
    pub(super) fn sum(&self, p: usize) -> u64 {
        let length = |group: &[usize]| match *group {
            [_, start, end] if start != FAIL => end - start,
            _ => p.saturating_sub(group[0]),
        };
        self.work.slots[1..].chunks(3).map(length).fold(p - self.start, usize::wrapping_add) as u64
    }

    /// The memo's word is 0 for a new state, 1 for one that fails, and else 2 more than what the
    /// state adds to the sum at best. The first pass fills it in, and the second follows it.
    pub(super) fn join_scored(&mut self, bit: u32, p: usize) -> bool {
        let reach = match self.work.memo.word(p, bit as usize) {
            0 => {
                let outer = core::mem::take(&mut self.best);
                self.work.stack.push(Frame::Scored { bit, p, outer });
                return true;
            }
            1 => return false,
            word => self.sum(p) + word - 1,
        };
        self.best = self.best.max(reach);
        reach == self.target
    }
}
