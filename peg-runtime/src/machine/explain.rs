//! What the machine tells an explanation that is listening.

use super::Machine;
use super::stack::{Frame, Kind};
use crate::program::{Word, flag, op};
use crate::state::explain::Explanation;
use crate::state::log::{OPEN_GROUP, still_open};
use core::ops::Range;

/// How many frames at one place are looked through for an optional part.
const MOST_FRAMES: usize = 128;

impl<const OBSERVE: bool> Machine<'_, '_, OBSERVE> {
    #[inline(always)]
    pub(super) fn explanation(&mut self) -> Option<&mut Explanation> {
        if OBSERVE && self.explaining { self.st.explanation() } else { None }
    }

    pub(super) fn could_be_farthest(&mut self, at: usize) -> bool {
        self.explanation().is_some_and(|explanation| at >= explanation.farthest())
    }

    /// Notes that the instruction at `pc` did not match at `at`.
    #[inline]
    pub(super) fn note(&mut self, at: usize, pc: usize) {
        let s = self.st.subject();
        if self.explaining
            && self.st.predicates == 0
            && let Some(explanation) = self.st.explanation()
            && explanation.reach(s, at)
        {
            let is_here = |frame: &&Frame| {
                frame.position >= explanation.token_end() || frame.kind == Kind::Inert
            };
            let mut here = self.frames.iter().rev().take(MOST_FRAMES).take_while(is_here);
            let is_optional = self.program.word(pc).op() == op::RUN
                || here.any(|frame| frame.kind == Kind::Optional);
            explanation.note(&self.program, pc, !is_optional);
        }
    }

    pub(super) fn describe_expected(&mut self) {
        let program = self.program;
        if let Some(explanation) = self.explanation() {
            explanation.describe(&program);
        }
    }

    /// Notes that a `!p` has refused `text`.
    pub(super) fn reserve(&mut self, text: Range<usize>) {
        if self.st.predicates == 0
            && let Some(explanation) = self.explanation()
            && (text.start, text.end) > (explanation.reserved.start, explanation.reserved.end)
        {
            explanation.reserved = text;
        }
    }

    /// Ends the `QUIET` of `frame`, whose code has matched up to `end`.
    pub(super) fn end_quiet(&mut self, frame: Frame, end: usize) {
        let (s, is_nameless) = (self.st.subject(), self.program.word(frame.pc as usize).b() == 0);
        if let Some(explanation) = self.explanation() {
            explanation.leave();
            if is_nameless {
                explanation.pass_over(s, frame.position..end);
            }
        }
    }

    pub(super) fn end_open(&mut self) {
        self.room -= 1;
        self.explanation().into_iter().for_each(Explanation::leave);
    }

    /// Runs an instruction that only an explanation needs, and gives the position after it.
    #[inline(never)]
    pub(super) fn hint(&mut self, word: Word, at: usize) -> usize {
        match word.op() {
            op::OPEN => {
                self.room += 1;
                self.frames.push(Frame { kind: Kind::Open, pc: 0, position: at, mark: 0 });
                self.explanation().into_iter().for_each(|it| it.open(word, at));
            }
            op::SHUT => {
                self.frames.pop();
                self.end_open();
            }
            _ if self.st.predicates > 0 => {}
            op::DUE => self.explanation().into_iter().for_each(|it| it.await_at(word, at)),
            op::INSIST => self.explanation().into_iter().for_each(|it| it.insist(at)),
            _ => return self.pass_lap(word.b(), at).unwrap_or(at),
        }
        at
    }

    /// The end of the lap of loop `number` that starts at `at`, if one is known.
    fn pass_lap(&mut self, number: u32, at: usize) -> Option<usize> {
        let lap = self.st.context.cold().laps.at(number, at)?;
        if self.st.embedding.path != 0 || self.program.has(flag::NEEDS_LOG) && self.is_in_group() {
            return None;
        }
        let explanation = self.explanation()?;
        if !explanation.is_silent() {
            explanation.passed = explanation.passed.max(lap.reach);
        }
        Some(lap.to)
    }

    /// Whether a group is open whose value a back reference may need.
    fn is_in_group(&self) -> bool {
        still_open(self.st.log.entries()).any(|(_, entry)| entry.class() == OPEN_GROUP)
    }
}
