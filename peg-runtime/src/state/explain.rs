//! Collects what a failed match expected at the farthest position that it reached.

use super::{FAIL, State};
use crate::error::quote;
use crate::program::{Program, op};
use alloc::string::String;
use alloc::vec::Vec;

pub(crate) const END_OF_INPUT: &str = "end of input";

pub(crate) struct Explanation {
    farthest: usize,
    items: Vec<String>,
    /// The running program's instructions that failed at `farthest`. Nearly every position is the
    /// farthest for a moment, so they are put into words only when the program stops.
    pending: Vec<u32>,
    /// How many rules that hide their insides are open.
    pub silent: u32,
    /// The start of the innermost rule that hides what it expects there, or `FAIL`.
    pub quiet_at: usize,
}

impl Default for Explanation {
    fn default() -> Self {
        Explanation {
            farthest: 0,
            items: Vec::new(),
            pending: Vec::new(),
            silent: 0,
            quiet_at: FAIL,
        }
    }
}

impl Explanation {
    pub fn farthest(&self) -> usize {
        self.farthest
    }

    /// How much a rule that starts at `at` would record; a memoised result holds only for the same.
    pub fn quietness(&self, at: usize) -> u8 {
        if self.silent > 0 { 2 } else { u8::from(self.quiet_at == at) }
    }

    /// Whether a failure at `at` counts, having made it the farthest if so.
    fn reach(&mut self, at: usize) -> bool {
        if at < self.farthest || self.quietness(at) != 0 {
            return false;
        }
        if at > self.farthest {
            self.farthest = at;
            self.items.clear();
            self.pending.clear();
        }
        true
    }

    /// Notes that the instruction at `pc` of `program` failed at `at`.
    pub fn note(&mut self, program: &Program<'_>, at: usize, pc: usize) {
        const MOST_PENDING: usize = 1 << 16;
        if self.reach(at) {
            if self.pending.len() == MOST_PENDING {
                self.describe(program);
            }
            self.pending.push(pc as u32);
        }
    }

    /// Puts the pending instructions of `program` into words.
    pub fn describe(&mut self, program: &Program<'_>) {
        for pc in core::mem::take(&mut self.pending) {
            let word = program.word(pc as usize);
            match word.op() {
                op::LITERAL => self.add(quote(program.bytes(word))),
                op::AT_END => self.add(END_OF_INPUT.into()),
                _ => program
                    .name(word.b())
                    .split_terminator('\n')
                    .for_each(|item| self.add(item.into())),
            }
        }
    }

    fn add(&mut self, item: String) {
        if let Err(index) = self.items.binary_search(&item) {
            self.items.insert(index, item);
        }
    }

    /// What was expected at `at`, sorted. What comes after starts afresh from there.
    pub fn take_expected(&mut self, at: usize) -> Vec<String> {
        let items = core::mem::take(&mut self.items);
        if core::mem::replace(&mut self.farthest, at) == at { items } else { Vec::new() }
    }
}

impl State<'_> {
    /// The explanation that is being made, if any.
    #[inline]
    pub(crate) fn explanation(&mut self) -> Option<&mut Explanation> {
        self.context.cold.as_mut()?.explanation.as_mut()
    }

    /// When explaining, records that `item` was expected at `at`. An empty item marks only the place.
    pub(crate) fn expect(&mut self, at: usize, item: impl FnOnce() -> String) {
        if self.predicates == 0
            && let Some(explanation) = self.explanation()
            && explanation.reach(at)
        {
            let item = item();
            if !item.is_empty() {
                explanation.add(item);
            }
        }
    }
}
