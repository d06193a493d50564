//! Finds the positions at which a match of a regular expression could start.

use crate::engine::search::{Filter, Plan, search};
use crate::engine::state::State;
use crate::engine::{FAIL, Mode, step};
use crate::scan::Class;

/// Something that every match has, at a distance from its start that need not be fixed.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Landmark<'p> {
    /// Nothing more than the prefix.
    None,
    /// It starts the subject.
    Start,
    /// It starts a line.
    LineStart,
    /// It ends the subject.
    End,
    /// It has a candidate of this filter inside.
    Inside(Filter<'p>),
}

/// Where the matches of one pattern could start.
#[derive(Clone, Copy, Debug)]
pub struct Starts<'p> {
    /// Finds the prefix of a match.
    pub prefix: Filter<'p>,
    /// If a match fails at a byte of this class, it fails in the rest of the run too.
    pub skip: Option<&'p Class>,
    /// What is looked for first, where the whole subject is at hand.
    pub landmark: Landmark<'p>,
    /// The steps between the landmark and the start, from right to left: the bytes that each may
    /// take, and the most of them.
    pub before: &'p [(Class, usize)],
    /// The bytes that a match can start with, unless it can be empty.
    pub first: Option<&'p Class>,
}

impl Starts<'_> {
    /// The start and end of the first match of `attempt` at or after `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search<'i, M: Mode>(
        &self,
        st: &mut State<'i>,
        mut from: usize,
        mut attempt: impl FnMut(&mut State<'i>, usize) -> usize,
    ) -> Option<(usize, usize)> {
        if M::PARTIAL || matches!(self.landmark, Landmark::None) {
            let plan = Plan::new(self.prefix);
            let plan = self.skip.map_or(plan, |skip| plan.after_failure_skip(skip));
            return search::<M>(st, from, plan, attempt);
        }
        let source = st.context.source;
        let s = source.bytes;
        while from <= s.len() {
            let last = match self.landmark {
                Landmark::Inside(filter) => filter.next(s, from)?,
                Landmark::Start if from > 0 => return None,
                Landmark::LineStart if from > 0 => step::find_any(s, from - 1, b"\n")? + 1,
                Landmark::End => s.len(),
                _ => from,
            };
            from = self.earliest(s, from, last);
            while from <= last {
                let (start, next) = (from, s.get(from).copied());
                from += 1;
                if self.first.is_some_and(|first| !first.has(next)) || !source.is_boundary(start) {
                    continue;
                }
                let end = attempt(st, start);
                if end != FAIL {
                    return Some((start, end));
                } else if st.aborted {
                    return None;
                }
                st.log.rewind(0);
                if let Some(skip) = self.skip.filter(|skip| skip.has(next)) {
                    from = step::scalar_run::<M>(s, st, from, skip);
                }
            }
        }
        None
    }

    /// No match whose landmark is at or after `p` starts before this: each step goes back as far
    /// as it could, and going back from a later place never ends at an earlier one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn earliest(&self, s: &[u8], floor: usize, mut p: usize) -> usize {
        for (class, most) in self.before {
            let stop = floor.max(p.saturating_sub(*most));
            while p > stop && class.has(Some(s[p - 1])) {
                p -= 1;
            }
        }
        p
    }
}
