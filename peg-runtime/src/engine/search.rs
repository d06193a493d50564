//! The loop of a search: skip to a position where a match could start, and try it there.

use crate::mode::Mode;
use crate::scan::{self, Class, Lane, Needle};
use crate::state::trail::Walk;
use crate::state::{FAIL, State};
use crate::step::{find_any, wide_run};

/// Finds candidates: positions that include every start of a match.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Filter<'p> {
    /// Every position is a candidate.
    None,
    /// A match starts with a byte of this class.
    Class(&'p Class),
    /// A match has one of these one to three bytes at this offset.
    Bytes(&'p [u8], usize),
    /// A match has this literal at this offset.
    Literal(&'p Needle, usize),
    /// A match passes these one to four lanes, which are in order of offset.
    Lanes(&'p [Lane]),
}

/// How to search for one pattern.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'p> {
    filter: Filter<'p>,
    lead: Option<&'p Class>,
    filters_after_lead: bool,
}

impl<'p> Plan<'p> {
    /// Tries each candidate of `filter`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(filter: Filter<'p>) -> Self {
        Plan { filter, lead: None, filters_after_lead: false }
    }

    /// For a pattern that starts with a whole run of `lead`: where it fails, it also fails from
    /// every later start in the same run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn after_failure_skip(self, lead: &'p Class) -> Self {
        Plan { lead: Some(lead), ..self }
    }

    /// For a pattern that starts with a whole run of `lead`, where the filter finds what follows
    /// that run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn walk_back_over(self, lead: &'p Class) -> Self {
        Plan { lead: Some(lead), filters_after_lead: true, ..self }
    }
}

impl Filter<'_> {
    /// The first candidate at or after `from`, which is at most the subject's length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(self, s: &[u8], from: usize) -> Option<usize> {
        match self {
            Filter::None => Some(from),
            Filter::Class(class) => {
                let mut from = from;
                if class.has(s.get(from).copied()) {
                    return Some(from);
                }
                if class.suits_inline_vectors()
                    && let Some(chunk) = s.get(from..).and_then(<[u8]>::first_chunk)
                {
                    let members = scan::stops(chunk, class) ^ 0xFFFF;
                    if members != 0 {
                        return Some(from + members.trailing_zeros() as usize);
                    }
                    from += 16;
                }
                Some(scan::run_end(s, from, class.set(), false)).filter(|&at| at < s.len())
            }
            Filter::Bytes(bytes, offset) => Some(find_any(s, from + offset, bytes)? - offset),
            Filter::Literal(needle, offset) => Some(needle.find(s, from + offset)? - offset),
            Filter::Lanes(lanes) => scan::find_lanes(s, from, lanes),
        }
    }

    /// How many bytes from a position decide whether it is a candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn width(self) -> usize {
        match self {
            Filter::None | Filter::Class(_) => 1,
            Filter::Bytes(_, offset) => offset + 1,
            Filter::Literal(needle, offset) => offset + needle.len(),
            Filter::Lanes(lanes) => lanes.last().map_or(0, |lane| lane.offset) + 1,
        }
    }
}

/// The start and end of the first match of `attempt` at or after `from`.
///
/// In a stream, `None` leaves in the state the position to go on from when there is more input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search<'i, M: Mode>(
    st: &mut State<'i>,
    mut from: usize,
    plan: Plan<'_>,
    mut attempt: impl FnMut(&mut State<'i>, usize) -> usize,
) -> Option<(usize, usize)> {
    let source = st.context.source;
    let s = source.bytes;
    let walk_back = |from: usize, mut at: usize| {
        if let (Some(lead), true) = (plan.lead, plan.filters_after_lead) {
            while at > from && lead.has(s.get(at - 1).copied()) {
                at -= 1;
            }
        }
        at
    };
    let mut has_failed = false;
    while from <= s.len() {
        let Some(candidate) = plan.filter.next(s, from) else { break };
        let start = walk_back(from, candidate);
        if !source.is_boundary(start) {
            from = start + 1;
            continue;
        }
        if M::PARTIAL {
            st.edges.hit_end = false;
        }
        // Until an attempt has failed there is nothing to retrace.
        st.search.attempt = if has_failed { start + 1 } else { 0 };
        let end = attempt(st, start);
        st.search.attempt = 0;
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
        (from, has_failed) = (start + 1, true);
        if let Some(lead) = plan.lead
            && lead.has(s.get(start).copied())
        {
            from = if M::PARTIAL || !lead.suits_inline_vectors() {
                wide_run(st, from, lead.set())
            } else {
                crate::step::run::<M>(s, st, from, lead)
            };
        }
    }
    if M::PARTIAL {
        let from = from.min(s.len());
        let mut resume =
            walk_back(from, (s.len() + 1).saturating_sub(plan.filter.width()).max(from));
        while !source.is_boundary(resume) {
            resume += 1;
        }
        st.edges.undecided = resume;
    }
    None
}
