//! The steps that generated matchers are made of. Each takes the subject `s`, the state and a
//! position, and in a stream records whether it looked at the end of the window.
//!
//! They are forced inline only in optimised builds; in others that would swell every frame.

pub(crate) use crate::characters::decode;
pub use crate::characters::next_char;
use crate::characters::{self, Characters};
use crate::keywords::Keywords;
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

/// What `kinds` says of the `next` byte, or in its last place of the end.
#[inline(always)]
pub fn kind(next: Option<u8>, kinds: &[u8; 257]) -> u8 {
    match next {
        Some(byte) => kinds[byte as usize],
        None => kinds[256],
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

/// The position after the subject's own text from `start` to `end`, if that is at `p` too.
#[inline]
pub fn again<M: Mode>(s: &[u8], st: &mut State<'_>, p: usize, start: usize, end: usize) -> usize {
    // Most are short names, which one word each holds.
    let word = |at: usize| s.get(at..)?.first_chunk().copied().map(u64::from_le_bytes);
    let is_there = match (end - start, word(start), word(p)) {
        (length @ 1..=8, Some(own), Some(found)) => (own ^ found) << (64 - 8 * length) == 0,
        _ => literal::<M>(s, st, p, &s[start..end]),
    };
    if is_there { p + (end - start) } else { FAIL }
}

/// The end and the tag of the keyword at `p`, if the whole run of `class` there is one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keyword<M: Mode>(
    s: &[u8],
    st: &mut State<'_>,
    p: usize,
    class: &Class,
    keywords: &Keywords,
) -> Option<(usize, u32)> {
    #[cold]
    #[inline(never)]
    fn near_end<M: Mode>(
        st: &mut State<'_>,
        p: usize,
        set: &ByteSet,
        keywords: &Keywords,
    ) -> Option<(usize, u32)> {
        let rest = st.subject().get(p..)?;
        let length = rest.iter().take_while(|&&byte| scan::has(set, byte)).count();
        let starts = |&(word, _): &(u128, u32)| word.to_le_bytes().starts_with(rest);
        touch_end::<M>(st, M::PARTIAL && length == rest.len() && keywords.words.iter().any(starts));
        Some((p + length, keywords.find(&padded(rest), length)?))
    }
    let Some(chunk) = s.get(p..p.wrapping_add(16)).and_then(<[u8]>::first_chunk) else {
        return near_end::<M>(st, p, class.set(), keywords);
    };
    let length = match class.suits_inline_vectors() {
        true => scan::first_in(chunk, class, false)?,
        false => chunk.iter().position(|&byte| !class.has(Some(byte)))?,
    };
    Some((p + length, keywords.find(chunk, length)?))
}

/// The position after the longest word of a trie at `p`.
#[inline]
pub fn trie<M: Mode>(s: &[u8], st: &mut State<'_>, p: usize, cells: &[u8]) -> Option<usize> {
    let (end, last) = crate::trie::longest(cells, s, p);
    touch_end::<M>(st, last >= s.len());
    if M::WATCH && last - p >= LOOKAHEAD {
        st.give_up(last);
    }
    end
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

/// The position after the character at `p`, if its code is in the sorted, inclusive `ranges`.
#[inline]
pub fn character<M: Mode>(
    s: &[u8],
    st: &mut State<'_>,
    p: usize,
    ranges: &[(u32, u32)],
) -> Option<usize> {
    touch_end::<M>(st, p >= s.len());
    characters::after_in_ranges(s, p, ranges)
}

/// The same for a class that is a table.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn member<M: Mode>(
    s: &[u8],
    st: &mut State<'_>,
    p: usize,
    class: &Characters,
) -> Option<usize> {
    touch_end::<M>(st, p >= s.len());
    class.after(s, p)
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

/// As [`run`], in a small pattern, whose subjects tend to be short. It takes the last bytes of the
/// subject as a vector too, and branches on no length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn short_run<M: Mode>(s: &[u8], st: &mut State<'_>, p: usize, class: &Class) -> usize {
    let left = s.len() - p;
    if M::SEARCH || M::PARTIAL || !class.suits_inline_vectors() {
        return run::<M>(s, st, p, class);
    }
    let (chunk, passed) = match s.first_chunk::<16>() {
        None => (padded(s), p),
        Some(first) => {
            let start = p.min(s.len() - 16);
            (*s[start..].first_chunk().unwrap_or(first), p - start)
        }
    };
    let stops = u32::from(scan::chunk_stops(&chunk, class)) >> passed | 1 << left.min(17);
    match stops.trailing_zeros() as usize {
        length @ ..=16 => p + length,
        _ => run::<M>(s, st, p + 16, class),
    }
}

/// Up to 15 bytes, and then zeros.
#[inline(always)]
fn padded(s: &[u8]) -> [u8; 16] {
    let length = s.len();
    let (low, high) = if let (Some(&first), Some(&last)) = (s.first_chunk(), s.last_chunk()) {
        (u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8 >> (8 * (15 - length)))
    } else if let (Some(&first), Some(&last)) = (s.first_chunk(), s.last_chunk()) {
        let [first, last] = [first, last].map(|four| u64::from(u32::from_le_bytes(four)));
        (first | last << (8 * (length - 4)), 0)
    } else {
        (s.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)), 0)
    };
    (u128::from(high) << 64 | u128::from(low)).to_le_bytes()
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
