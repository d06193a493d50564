//! The loop of a search: skip to a position where a match could start, and try it there.

use crate::mode::Mode;
use crate::scan::filter::{Filter, Landmark, Static, Storage};
use crate::scan::{self, ByteSet, Class};
use crate::state::trail::Walk;
use crate::state::{FAIL, State};
use crate::step;

/// How to search for one pattern. Generated code makes one with the functions below.
pub struct Plan<S: Storage> {
    /// Finds candidates.
    pub filter: Filter<S>,
    /// If a match fails at a byte of this class, it fails in the rest of the run too.
    pub lead: Option<S::Of<Class>>,
    /// A match starts with a whole run of `lead`, and the filter finds what follows that run.
    pub filters_after_lead: bool,
    /// What is looked for in place of the filter's candidates, where the whole subject is at hand.
    pub landmark: Landmark<S>,
    /// The steps between the landmark and the start, from right to left: the bytes that each may
    /// take, and the most of them.
    pub before: S::Of<[(Class, usize)]>,
    /// The fewest bytes that those steps take.
    pub distance: usize,
    /// The bytes that a match has from the landmark on. A filter tests only some of them.
    pub after: S::Of<[ByteSet]>,
    /// The bytes that a match can start with, unless it can be empty.
    pub first: Option<S::Of<Class>>,
    /// Candidates are so many that scanning for a match is faster than trying each.
    pub is_dense: bool,
    /// Attempts retrace failed ones even with a landmark, having no other means to stay linear.
    pub retraces: bool,
}

impl Plan<Static> {
    /// Tries each candidate of `filter`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(filter: Filter<Static>) -> Self {
        Plan {
            filter,
            lead: None,
            filters_after_lead: false,
            landmark: Landmark::None,
            before: &[],
            distance: 0,
            after: &[],
            first: None,
            is_dense: false,
            retraces: false,
        }
    }

    /// Sets `lead`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn after_failure_skip(self, lead: &'static Class) -> Self {
        Plan { lead: Some(lead), ..self }
    }

    /// Sets `lead` and `filters_after_lead`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn walk_back_over(self, lead: &'static Class) -> Self {
        Plan { lead: Some(lead), filters_after_lead: true, ..self }
    }

    /// Sets the landmark, and what lies around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn by_landmark(
        self,
        landmark: Landmark<Static>,
        before: &'static [(Class, usize)],
        distance: usize,
        after: &'static [ByteSet],
        first: Option<&'static Class>,
    ) -> Self {
        Plan { landmark, before, distance, after, first, ..self }
    }

    /// Sets `retraces`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn retracing(self) -> Self {
        Plan { retraces: true, ..self }
    }

    /// Sets `is_dense`.
    pub const fn dense(self) -> Self {
        Plan { is_dense: true, ..self }
    }
}

/// As `Plan::search`, for a plan with no landmark.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search<'i, M: Mode>(
    st: &mut State<'i>,
    from: usize,
    plan: Plan<Static>,
    attempt: impl FnMut(&mut State<'i>, usize) -> usize,
) -> Option<(usize, usize)> {
    plan.try_each::<M, false>(st, from, attempt)
}

impl<S: Storage> Plan<S> {
    /// The start and end of the first match of `attempt` at or after `from`.
    ///
    /// In a stream, `None` leaves in the state the position to go on from when there is more input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search<'i, M: Mode>(
        &self,
        st: &mut State<'i>,
        from: usize,
        attempt: impl FnMut(&mut State<'i>, usize) -> usize,
    ) -> Option<(usize, usize)> {
        if M::PARTIAL || matches!(self.landmark, Landmark::None) {
            self.try_each::<M, false>(st, from, attempt)
        } else {
            self.try_each::<M, true>(st, from, attempt)
        }
    }

    /// As [`search`](Self::search), for a grammar that skips text. No match starts in what `skip`
    /// matches, so the plan must find where that may start too.
    #[inline]
    pub fn skipping<'i, M: Mode>(
        &self,
        st: &mut State<'i>,
        mut from: usize,
        mut skip: impl FnMut(&mut State<'i>, usize) -> usize,
        mut attempt: impl FnMut(&mut State<'i>, usize) -> usize,
    ) -> Option<(usize, usize)> {
        loop {
            let mut has_skipped = false;
            let (start, end) = self.try_each::<M, false>(st, from, |st, at| {
                let end = skip(st, at);
                has_skipped = end != at;
                if has_skipped { end } else { attempt(st, at) }
            })?;
            if !has_skipped {
                return Some((start, end));
            }
            st.log.rewind(0);
            from = end;
        }
    }

    /// As [`search`](Self::search), where the caller knows whether to go by the landmark.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_each<'i, M: Mode, const BY_LANDMARK: bool>(
        &self,
        st: &mut State<'i>,
        mut from: usize,
        mut attempt: impl FnMut(&mut State<'i>, usize) -> usize,
    ) -> Option<(usize, usize)> {
        let source = st.context.source;
        let s = source.bytes;
        // The starts before `stop` may lead to the last landmark that was found.
        let (mut stop, mut has_failed) = (0, false);
        let retraces = !BY_LANDMARK || self.retraces;
        while BY_LANDMARK || from <= s.len() {
            let start = if BY_LANDMARK {
                while from >= stop {
                    (from, stop) = self.starts_before_landmark(s, from)?;
                }
                from
            } else {
                let Some(mut candidate) = self.filter.next(s, from) else { break };
                // The filter may have seen a short text, and not all of a longer one before it.
                if M::PARTIAL {
                    candidate = candidate.min(self.undecided(s, from));
                }
                self.walk_back(s, from, candidate)
            };
            let next = s.get(start).copied();
            from = start + 1;
            if BY_LANDMARK && self.first.as_ref().is_some_and(|first| !first.has(next))
                || !source.is_boundary(start)
            {
                continue;
            }
            if M::PARTIAL {
                st.edges.hit_end = false;
            }
            // Until an attempt has failed there is nothing to retrace.
            if retraces {
                st.search.attempt = if has_failed { start + 1 } else { 0 };
            }
            let end = attempt(st, start);
            if retraces {
                st.search.attempt = 0;
            }
            if M::PARTIAL && st.edges.hit_end {
                st.edges.undecided = start;
                return None;
            }
            if end != FAIL {
                if has_failed {
                    st.search.walk = Walk::default();
                }
                return Some((start, end));
            }
            if st.aborted {
                return None;
            }
            st.log.rewind(0);
            has_failed = retraces;
            if let Some(lead) = self.lead.as_deref().filter(|lead| lead.has(s.get(start).copied()))
            {
                from = if BY_LANDMARK {
                    step::scalar_run::<M>(s, st, from, lead)
                } else if M::PARTIAL || !lead.suits_inline_vectors() {
                    step::wide_run(st, from, lead.set())
                } else {
                    step::run::<M>(s, st, from, lead)
                };
            }
        }
        if M::PARTIAL {
            let from = from.min(s.len());
            let mut resume = self.walk_back(s, from, self.undecided(s, from));
            while !source.is_boundary(resume) {
                resume += 1;
            }
            st.edges.undecided = resume;
        }
        None
    }

    /// The first position, from `from` on, that the filter needs more than `s` to judge.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn undecided(&self, s: &[u8], from: usize) -> usize {
        (s.len() + 1).saturating_sub(self.filter.width()).max(from)
    }

    /// The start, from `floor` on, that the filter's candidate `at` stands for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_back(&self, s: &[u8], floor: usize, at: usize) -> usize {
        match &self.lead {
            Some(lead) if self.filters_after_lead => back_over(s, floor, at, lead),
            _ => at,
        }
    }

    /// The bounds of the starts, from `from` on, that may lead to the next landmark. No match with a
    /// later one starts before them: each step goes back as far as it could, and going back from a
    /// later place never ends at an earlier one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn starts_before_landmark(&self, s: &[u8], from: usize) -> Option<(usize, usize)> {
        let mut at = Some(from + self.distance).filter(|&at| at <= s.len())?;
        loop {
            at = self.landmark.next(s, at)?;
            let found = s.get(at..at + self.after.len())?;
            if self.after.iter().zip(found).all(|(set, &byte)| scan::has(set, byte)) {
                break;
            }
            at += 1;
        }
        let stop = at - self.distance + 1;
        for (class, most) in self.before.iter() {
            at = back_over(s, from.max(at.saturating_sub(*most)), at, class);
        }
        Some((at.min(stop), stop))
    }
}

/// The start, from `floor` on, of the run of `class` that ends at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn back_over(s: &[u8], floor: usize, mut at: usize, class: &Class) -> usize {
    while at > floor && class.has(s.get(at - 1).copied()) {
        at -= 1;
    }
    at
}
