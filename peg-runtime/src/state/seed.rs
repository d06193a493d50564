//! Left recursion: a rule that calls itself where it started gets the longest match so far, its
//! seed. The rule is matched again for as long as that makes the seed longer.

use super::memo::{Key, Outcome};
use super::{FAIL, State};

/// A rule that is growing.
pub(crate) struct Seed {
    path: u64,
    at: usize,
    rule: u32,
    /// Tells apart the groups of rules that can call each other without consuming input.
    cycle: u32,
    /// The length of the log at the start.
    mark: usize,
    outcome: Outcome,
    /// What the result is memoised as, if it may be. The last round repeats the first, so nested
    /// input would take exponential time without that.
    key: Option<Key>,
}

impl State<'_> {
    /// Starts to grow `rule` at `at`; or gives its end, if it is growing there or has grown.
    ///
    /// `groups` numbers the groups that the rule can refer to after so many entries of the log. It
    /// gives [`FAIL`] if the result cannot be kept.
    pub fn plant(
        &mut self,
        (rule, cycle): (u32, u32),
        at: usize,
        logging: bool,
        groups: impl FnOnce(&mut Self, usize) -> usize,
    ) -> Option<usize> {
        let (path, mark) = (self.embedding.path, self.log.mark());
        let seeds = self.context.cold().memo.seeds.iter().rev();
        let mut near = seeds
            .take_while(|seed| (seed.path, seed.at) == (path, at))
            .filter(|seed| seed.cycle == cycle)
            .peekable();
        let is_alone = near.peek().is_none();
        if let Some(outcome) = near.find(|seed| seed.rule == rule).map(|seed| seed.outcome) {
            return Some(self.replay(outcome));
        }
        let groups = if is_alone { groups(self, mark) } else { FAIL };
        let key = (groups != FAIL).then(|| self.memo_key(rule, groups as u32, at, logging));
        let end = key.and_then(|key| self.memo_get(key));
        if end.is_none() {
            let seed = Seed { path, at, rule, cycle, mark, outcome: Outcome::FAILURE, key };
            self.context.cold().memo.seeds.push(seed);
        }
        end
    }

    /// Takes the `end` of a round of the innermost growing rule. Gives the rule's own end if it has
    /// stopped growing, or as the error where the next round starts.
    pub fn grow(&mut self, end: usize) -> Result<usize, usize> {
        let Some(mut seed) = self.context.cold().memo.seeds.pop() else { return Ok(FAIL) };
        let is_longer = end != FAIL && (seed.outcome.end == FAIL || end > seed.outcome.end);
        if is_longer {
            seed.outcome = self.preserve(seed.mark, end);
        }
        self.log.rewind(seed.mark);
        if self.aborted {
            return Ok(FAIL);
        }
        let (memo, at) = (&mut self.context.cold().memo, seed.at);
        if is_longer {
            memo.seeds.push(seed);
            return Err(at);
        }
        seed.key.into_iter().for_each(|key| memo.insert(key, seed.outcome));
        Ok(self.replay(seed.outcome))
    }
}
