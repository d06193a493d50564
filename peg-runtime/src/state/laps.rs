//! What generated code records in the mode [`Watched`](crate::mode::Watched): its steps, and laps.
//!
//! A lap is a stretch of iterations of one loop that all matched, and that looked at nothing near
//! an error. The machine passes over laps when it explains, so it interprets only the neighbourhood
//! of each error. It checks afterwards that no lap reached as far as the error did.

use super::memo::exposes_group;
use super::{FAIL, State};
use alloc::vec::Vec;

/// The fewest bytes of a lap.
pub(crate) const SHORTEST: usize = 512;
/// How far beyond its position optimised code may look in one step, apart from a long literal.
pub(crate) const LOOKAHEAD: usize = 64;

/// How far a match has got, as its laps need to know.
#[derive(Default)]
pub(crate) struct Watch {
    /// One more than the farthest position that has been given up.
    pub reach: usize,
    /// A lap may not include this position, at which a label was raised or another engine ran.
    pub barrier: usize,
}

/// The current lap of a loop.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    /// It ends with the first iteration that reaches this.
    due: usize,
    /// The length of the log at its start; `FAIL` before the first lap.
    mark: usize,
}

impl Start {
    /// For a loop that starts at `at`. Its first lap starts once it has run for as long as one.
    #[inline(always)]
    pub const fn new(at: usize) -> Start {
        Start { due: at + SHORTEST, mark: FAIL }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lap {
    /// The number of the loop.
    number: u32,
    from: usize,
    pub to: usize,
    /// Nothing in it failed beyond this.
    pub reach: usize,
}

#[derive(Default)]
pub(crate) struct Laps {
    /// In the order in which they ended.
    all: Vec<Lap>,
    /// Those that a replay uses, from right to left. They do not overlap.
    chosen: Vec<Lap>,
}

impl Laps {
    /// Chooses the outermost laps that stay short of `limit`, and joins neighbours.
    pub fn choose(&mut self, limit: usize) {
        self.chosen.clear();
        for lap in self.all.iter().rev().filter(|lap| lap.reach < limit) {
            match self.chosen.last_mut() {
                Some(next) if (next.number, next.from) == (lap.number, lap.to) => {
                    next.from = lap.from;
                }
                Some(next) if lap.to > next.from => {}
                _ => self.chosen.push(*lap),
            }
        }
    }

    /// The chosen lap of loop `number` that starts at `at`.
    pub fn at(&self, number: u32, at: usize) -> Option<Lap> {
        let lap = self.chosen.get(self.chosen.partition_point(|lap| lap.from > at))?;
        (lap.from == at && lap.number == number).then_some(*lap)
    }
}

impl State<'_> {
    /// Counts a step at `at`. Returns true, having ended the match, if none was left.
    #[inline(always)]
    pub fn step(&mut self, at: usize) -> bool {
        let is_over;
        (self.context.steps, is_over) = self.context.steps.overflowing_sub(1);
        if is_over {
            self.run_out(at);
        }
        is_over
    }

    #[cold]
    #[inline(never)]
    fn run_out(&mut self, at: usize) {
        self.context.steps = 0;
        if !self.aborted {
            self.abort(self.context.out_of_steps(at));
        }
    }

    /// Counts the steps of a run. The next [`step`](Self::step) finds out if they were too many.
    #[inline(always)]
    pub(crate) fn count_run(&mut self, bytes: usize) {
        self.context.steps = self.context.steps.saturating_sub(bytes as u64 / 16);
    }

    /// Notes that the match goes back from `at`, which may be [`FAIL`].
    #[inline(always)]
    pub fn give_up(&mut self, at: usize) {
        self.watch.reach = self.watch.reach.max(at.wrapping_add(1));
    }

    /// As [`step`](Self::step), after an iteration of loop `number`. `GROUPS` says whether the
    /// pattern has back references.
    #[inline(always)]
    pub fn lap<const GROUPS: bool>(&mut self, number: u32, start: &mut Start, at: usize) -> bool {
        if at >= start.due {
            if start.mark != FAIL && !(GROUPS && self.has_exposed_group(start.mark)) {
                self.record_lap(number, start.due - SHORTEST, at);
            }
            *start = Start { due: at + SHORTEST, mark: if GROUPS { self.log.mark() } else { 0 } };
        }
        self.step(at)
    }

    #[cold]
    fn has_exposed_group(&self, mark: usize) -> bool {
        self.log.entries().get(mark..).is_none_or(exposes_group)
    }

    #[cold]
    #[inline(never)]
    fn record_lap(&mut self, number: u32, from: usize, to: usize) {
        if from > self.watch.barrier && self.predicates == 0 && self.embedding.path == 0 {
            let reach = self.watch.reach.max(to) + LOOKAHEAD;
            self.context.cold().laps.all.push(Lap { number, from, to, reach });
        }
    }

    /// Drops the laps that come close to a failure at `at` or beyond.
    pub(crate) fn end_laps(&mut self, at: usize) {
        self.watch = Watch { reach: self.watch.reach.max(at), barrier: at };
        let near = self.watch.reach.saturating_sub(LOOKAHEAD);
        if let Some(cold) = self.context.cold.as_mut().filter(|cold| cold.explanation.is_none()) {
            while cold.laps.all.pop_if(|lap| lap.reach >= near).is_some() {}
        }
    }
}
