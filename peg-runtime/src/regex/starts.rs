//! Finds the positions at which a match of a regular expression could start.

use crate::engine::search::{Filter, Plan, search};
use crate::mode::Mode;
use crate::scan::{self, ByteSet, Class};
use crate::state::{FAIL, State};
use crate::step;

/// The longest run that a [`Landmark`] can ask for.
pub const LONGEST_RUN: usize = 32;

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
    /// As `Inside`, where a candidate has this byte at this offset. That is quicker to find, so it
    /// serves where the filter has found nothing for a while.
    Around(Filter<'p>, u8, usize),
    /// It has so many bytes of this class in a row, at most [`LONGEST_RUN`].
    Run(&'p Class, usize),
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
    /// The fewest bytes that those steps take.
    pub distance: usize,
    /// The bytes that a match has from the landmark on. A filter tests only some of them.
    pub after: &'p [ByteSet],
    /// Candidates are so many that scanning for a match is faster than trying each.
    pub is_dense: bool,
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
        while from + self.distance <= s.len() {
            let landmark = self.next_landmark(s, from + self.distance)?;
            let last = landmark - self.distance;
            from = self.earliest(s, from, landmark).min(last + 1);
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_landmark(&self, s: &[u8], mut from: usize) -> Option<usize> {
        loop {
            let at = match self.landmark {
                Landmark::Inside(filter) => filter.next(s, from)?,
                Landmark::Around(filter, byte, offset) => {
                    find_around(s, from, filter, byte, offset)?
                }
                Landmark::Run(class, count) => find_run(s, from, class, count)?,
                Landmark::Start if from > 0 => return None,
                Landmark::LineStart if from > 0 => step::find_any(s, from - 1, b"\n")? + 1,
                Landmark::End => s.len(),
                _ => from,
            };
            let found = s.get(at..at + self.after.len())?;
            if self.after.iter().zip(found).all(|(set, &byte)| scan::has(set, byte)) {
                return Some(at);
            }
            from = at + 1;
        }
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

#[cfg_attr(not(debug_assertions), inline(always))]
fn find_around(
    s: &[u8],
    mut from: usize,
    filter: Filter<'_>,
    byte: u8,
    offset: usize,
) -> Option<usize> {
    const FILTERED_AT_ONCE: usize = 512;
    loop {
        let window = &s[..s.len().min(from + FILTERED_AT_ONCE + filter.width())];
        if let Some(at) = filter.next(window, from) {
            return Some(at);
        }
        from = step::find_any(s, from + FILTERED_AT_ONCE + offset, &[byte])? - offset;
    }
}

/// The first position from which `count` bytes are in `class`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_run(s: &[u8], mut from: usize, class: &Class, count: usize) -> Option<usize> {
    while class.suits_inline_vectors()
        && let Some(block) = s.get(from..).and_then(<[u8]>::first_chunk::<64>)
    {
        let chunks = block.as_chunks().0.iter().rev();
        // Bit `n` is set if the `length` bytes from `n` on are all in the class.
        let mut starts =
            !chunks.fold(0, |stops, chunk| stops << 16 | u64::from(scan::stops(chunk, class)));
        let mut length = 1;
        while length < count {
            let more = length.min(count - length);
            starts &= starts >> more;
            length += more;
        }
        if starts != 0 {
            return Some(from + starts.trailing_zeros() as usize);
        }
        from += 65 - count;
    }
    let mut length = 0;
    let end = s.get(from..)?.iter().position(|&byte| {
        length = if class.has(Some(byte)) { length + 1 } else { 0 };
        length == count
    })?;
    Some(from + end + 1 - count)
}
