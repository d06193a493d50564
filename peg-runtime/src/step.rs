//! The steps that generated matchers are made of. Each takes the subject `s`, the state and a
//! position, and in a stream records whether it looked at the end of the window.
//!
//! They are forced inline only in optimised builds; in others that would swell every frame.

use crate::mode::{Mode, Stream};
use crate::scan::{self, ByteSet, Class, Needle};
use crate::state::{FAIL, State, laps::LOOKAHEAD};

/// How many bytes of a run are tested one by one before the routine for long runs takes over.
const SHORT_RUN: usize = 32;
/// A search remembers runs of at least this length, so that it scans each only once.
const REMEMBERED_RUN: usize = 256;

#[inline(always)]
fn touch_end<M: Mode>(st: &mut State<'_>, touched: bool) {
    if M::PARTIAL && touched {
        st.edges.hit_end = true;
    }
}

/// The byte at `p`, or `None` at the end.
#[inline(always)]
pub fn peek<M: Mode>(s: &[u8], st: &mut State<'_>, p: usize) -> Option<u8> {
    if p < s.len() {
        Some(s[p])
    } else {
        touch_end::<M>(st, true);
        None
    }
}

/// The `N` bytes at `p`, so that a stretch of fixed length has one bounds check.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn take<'s, M: Mode, const N: usize>(
    s: &'s [u8],
    st: &mut State<'_>,
    p: usize,
) -> Option<&'s [u8; N]> {
    let chunk = s.get(p..).and_then(<[u8]>::first_chunk);
    touch_end::<M>(st, chunk.is_none());
    chunk
}

/// As [`take`], for a stretch whose bytes must be in `sets`. The end matters only if those that
/// are there fit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn stretch<'s, M: Mode, const N: usize>(
    s: &'s [u8],
    st: &mut State<'_>,
    p: usize,
    sets: &[ByteSet],
) -> Option<&'s [u8; N]> {
    #[cold]
    fn fits(rest: &[u8], sets: &[ByteSet]) -> bool {
        rest.iter().zip(sets).all(|(&byte, set)| scan::has(set, byte))
    }
    let chunk = s.get(p..).and_then(<[u8]>::first_chunk);
    touch_end::<M>(st, M::PARTIAL && chunk.is_none() && fits(s.get(p..).unwrap_or(&[]), sets));
    chunk
}

/// Whether `text` is at `p`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn literal<M: Mode>(s: &[u8], st: &mut State<'_>, p: usize, text: &[u8]) -> bool {
    if M::WATCH && text.len() > LOOKAHEAD {
        st.give_up(p + text.len());
    }
    match s.get(p..p.wrapping_add(text.len())) {
        Some(found) => found == text,
        None => {
            touch_end::<M>(st, M::PARTIAL && text.starts_with(s.get(p..).unwrap_or(&[])));
            false
        }
    }
}

/// Matches `text` and, when explaining, records it as expected.
pub(crate) fn expect_literal(st: &mut State<'_>, at: usize, text: &[u8]) -> usize {
    if literal::<Stream<true>>(st.subject(), st, at, text) {
        return at + text.len();
    }
    st.expect(at, || crate::error::quote(text));
    FAIL
}

/// `p + 1`, after an optional byte. It keeps the test a branch, where a conditional move would make
/// everything after it wait for the byte to load.
#[inline(always)]
pub fn after(p: usize) -> usize {
    scan::opaque(p + 1)
}

/// The position after the character that starts at `p`.
#[inline(always)]
pub fn next_char(s: &[u8], p: usize) -> usize {
    match s.get(p) {
        Some(&lead) if lead >= 0x80 => p + lead.leading_ones() as usize,
        _ => p + 1,
    }
}

/// The code of the character at `p` in valid UTF-8, and the position after it.
#[inline]
pub(crate) fn decode(s: &[u8], p: usize) -> Option<(u32, usize)> {
    let end = next_char(s, p);
    let (&lead, rest) = s.get(p..end)?.split_first()?;
    let first = u32::from(lead) & 0x7F >> lead.leading_ones();
    Some((rest.iter().fold(first, |code, &byte| code << 6 | u32::from(byte & 0x3F)), end))
}

/// The position after the character at `p`, if its code is in the sorted, inclusive `ranges`.
#[inline]
pub fn character<M: Mode>(
    s: &[u8],
    st: &mut State<'_>,
    p: usize,
    ranges: &[(u32, u32)],
) -> Option<usize> {
    touch_end::<M>(st, p >= s.len());
    let (code, end) = decode(s, p)?;
    let index = ranges.partition_point(|&(_, high)| high < code);
    (ranges.get(index)?.0 <= code).then_some(end)
}

/// The position `count` characters, or if not `is_text` bytes, before `p`.
#[inline]
pub fn back<M: Mode>(
    s: &[u8],
    st: &mut State<'_>,
    p: usize,
    count: usize,
    is_text: bool,
) -> Option<usize> {
    let previous =
        |p: usize, _| s.get(..p)?.iter().rposition(|&byte| crate::scan::starts_character(byte));
    let start = if is_text { (0..count).try_fold(p, previous) } else { p.checked_sub(count) };
    // The last window of a stream is matched as a whole subject is, so every mode records this.
    if start.is_none() {
        st.edges.hit_start = true;
    }
    start
}

/// The end of the run of `class` from `p`, one byte at a time at first.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scalar_run<M: Mode>(s: &[u8], st: &mut State<'_>, mut p: usize, class: &Class) -> usize {
    let stop = s.len().min(p.wrapping_add(SHORT_RUN));
    while p < stop {
        if !class.has(Some(s[p])) {
            return p;
        }
        p += 1;
    }
    long_run(st, p, class.set())
}

/// The end of the run of `class` from `p`, sixteen bytes at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<M: Mode>(s: &[u8], st: &mut State<'_>, p: usize, class: &Class) -> usize {
    vector_run::<M, false>(s, st, p, class)
}

/// As [`run`], for a class whose runs tend to have the same few lengths, such as indentation or
/// digits. Many are empty or one byte long, so two bytes are tested one by one.
///
/// The length that a vector finds is ready only some twenty cycles later, and all that follows
/// waits for it. Here it picks branches, which the processor predicts, so it runs ahead. That
/// doubles the speed on regular input, and would be a loss on words or strings.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn regular_run<M: Mode>(s: &[u8], st: &mut State<'_>, mut p: usize, class: &Class) -> usize {
    let mut tested = 0;
    while tested < 2 {
        if !class.compare(peek::<M>(s, st, p)) {
            return p;
        }
        (p, tested) = (p + 1, tested + 1);
    }
    vector_run::<M, true>(s, st, p, class)
}

/// Where the runs of one class stop in a stretch of the subject, for a loop that takes many of them.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    start: usize,
    /// Bit `n` is set if the byte at `start + n` is outside the class.
    stops: u64,
}

impl Window {
    /// No stretch yet.
    pub const NONE: Window = Window { start: 0, stops: 0 };
}

/// As [`run`], in a loop. One scan of 64 bytes serves every run that ends within them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn window_run<M: Mode>(
    s: &[u8],
    st: &mut State<'_>,
    p: usize,
    class: &Class,
    window: &mut Window,
) -> usize {
    let offset = p.wrapping_sub(window.start);
    if offset < 64 && window.stops >> offset != 0 {
        return p + (window.stops >> offset).trailing_zeros() as usize;
    }
    let mut start = p;
    while let Some(block) = s.get(start..start.wrapping_add(64)).and_then(<[u8]>::first_chunk)
        && class.suits_inline_vectors()
    {
        let stops = scan::stops(block, class);
        if stops != 0 {
            *window = Window { start, stops };
            return start + stops.trailing_zeros() as usize;
        }
        if M::SEARCH {
            break;
        }
        start += 64;
        if M::WATCH {
            st.count_run(64);
        }
    }
    run::<M>(s, st, start, class)
}

/// The vector part of [`run`] or, if `BRANCH`, of [`regular_run`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn vector_run<M: Mode, const BRANCH: bool>(
    s: &[u8],
    st: &mut State<'_>,
    mut p: usize,
    class: &Class,
) -> usize {
    if !class.suits_inline_vectors() {
        return scalar_run::<M>(s, st, p, class);
    }
    while let Some(chunk) = s.get(p..p.wrapping_add(16)).and_then(<[u8]>::first_chunk) {
        if let Some(length) = scan::first_in(chunk, class, false) {
            return if BRANCH { scan::add_by_branches(p, length) } else { p + length };
        }
        p += 16;
        if M::WATCH {
            st.count_run(16);
        }
        // A search may come back to the same run, so it needs the routine that remembers.
        if M::SEARCH {
            break;
        }
    }
    long_run(st, p, class.set())
}

/// The end of a run that is long, or close to the end of the subject.
#[cold]
#[inline(never)]
pub fn long_run(st: &mut State<'_>, p: usize, set: &ByteSet) -> usize {
    let end = wide_run(st, p, set);
    st.count_run(end - p);
    end
}

#[inline]
pub(crate) fn wide_run(st: &mut State<'_>, p: usize, set: &ByteSet) -> usize {
    let s = st.subject();
    let end = remembered(st, p, set.as_ptr().addr(), || scan::run_end(s, p, set, true));
    st.edges.hit_end |= end == s.len();
    end
}

/// `(!text .)*`: the position of the next `text`, or the end.
#[inline]
pub fn until(st: &mut State<'_>, p: usize, text: &Needle) -> usize {
    let s = st.subject();
    let key = core::ptr::from_ref(text).addr();
    let end = until_with(st, p, key, || text.find(s, p));
    st.count_run(end - p);
    end
}

#[inline]
pub(crate) fn until_with(
    st: &mut State<'_>,
    p: usize,
    key: usize,
    find: impl FnOnce() -> Option<usize>,
) -> usize {
    let length = st.subject().len();
    let end = remembered(st, p, key, || find().unwrap_or(length));
    st.edges.hit_end |= end == length;
    end
}

/// The result of `scan`, which finds the end of a run. A search tries every start within a run,
/// and would be quadratic if it scanned the run again from each.
#[inline]
fn remembered(st: &mut State<'_>, p: usize, key: usize, scan: impl FnOnce() -> usize) -> usize {
    if let Some(cold) = &st.context.cold
        && let Some(run) = cold.runs.iter().find(|run| run.0 == key && (run.1..=run.2).contains(&p))
    {
        return run.2;
    }
    let end = scan();
    if st.search.is_on && end.wrapping_sub(p) >= REMEMBERED_RUN {
        let runs = &mut st.context.cold().runs;
        // A run that the search has left behind is of no more use.
        if let Some(oldest) = runs.iter_mut().min_by_key(|run| run.2) {
            *oldest = (key, p, end);
        }
    }
    end
}
