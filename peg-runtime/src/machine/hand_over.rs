//! What generated code leaves to the machine, or shares with it.

use crate::build::host::Host;
use crate::state::{FAIL, State};

impl State<'_> {
    /// Matches a rule on the machine, whose stack is on the heap.
    #[cold]
    #[inline(never)]
    pub fn hand_over(&mut self, host: &dyn Host, rule: u32, at: usize, logging: bool) -> usize {
        let mark = self.log.mark();
        let end = super::run_plain(host.program(), host, self, rule, at, logging);
        // The machine logs throughout if any part of its program reads the log.
        if !logging {
            self.log.rewind(mark);
        }
        end
    }

    /// `%{label}`: fails inside a predicate, matches the `recovery` rule where recovery is on, and
    /// otherwise ends the match.
    #[cold]
    #[inline(never)]
    pub fn throw(
        &mut self,
        host: &dyn Host,
        label: &str,
        recovery: Option<u32>,
        at: usize,
    ) -> usize {
        match recovery {
            Some(rule) if self.raise(label, true, at) => self.hand_over(host, rule, at, true),
            Some(_) => FAIL,
            None => {
                self.raise(label, false, at);
                FAIL
            }
        }
    }

    /// The end that `#[memo]` rule number `rule` is known to reach from `at`.
    pub fn memoised(&mut self, _: &dyn Host, rule: u32, at: usize, log: bool) -> Option<usize> {
        self.memo_get(self.memo_key(rule, 0, at, log))
    }

    /// Stores the result of a `#[memo]` rule, whose entries start at `mark`.
    pub fn memoise(
        &mut self,
        _: &dyn Host,
        rule: u32,
        call: (usize, usize),
        log: bool,
        end: usize,
    ) {
        let (at, mark) = call;
        self.memo_put(self.memo_key(rule, 0, at, log), mark, end);
    }
}
