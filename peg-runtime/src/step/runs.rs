//! The steps that take a run of one class.

use super::{peek, touch_end};
use crate::keywords::{Keywords, Tags};
use crate::mode::Mode;
use crate::scan::{self, ByteSet, Class, Needle};
use crate::state::State;

/// Without optimisation, a vector costs more than testing its bytes one by one.
const UNOPTIMISED: bool = cfg!(all(debug_assertions, not(test)));
/// How many bytes of a run are tested one by one before the routine for long runs takes over.
const SHORT_RUN: usize = 32;
/// A run shorter than this costs no step, since counting its bytes would cost more than they do.
const UNCOUNTED_RUN: usize = 64;
/// A search remembers runs of at least this length, so that it scans each only once.
const REMEMBERED_RUN: usize = 256;

/// The end of the run of `class` from `p`, if it is shorter than a vector.
#[inline]
fn brief_run<M: Mode>(s: &[u8], st: &mut State<'_>, mut p: usize, class: &Class) -> Option<usize> {
    let (length, stop) = (s.len(), p + 16);
    while p < length && class.has(Some(s[p])) {
        p += 1;
        if p == stop {
            return None;
        }
    }
    touch_end::<M>(st, p == length);
    Some(p)
}

/// The end and the tags of the keyword at `p`, if the whole run of `class` there is one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keyword<M: Mode>(
    s: &[u8],
    st: &mut State<'_>,
    p: usize,
    class: &Class,
    keywords: &Keywords,
) -> Option<(usize, &'static Tags)> {
    #[cold]
    #[inline(never)]
    fn near_end<M: Mode>(
        st: &mut State<'_>,
        p: usize,
        set: &ByteSet,
        keywords: &Keywords,
    ) -> Option<(usize, &'static Tags)> {
        let rest = st.subject().get(p..)?;
        let length = rest.iter().take_while(|&&byte| scan::has(set, byte)).count();
        let starts = |&(word, _): &(u128, Tags)| word.to_le_bytes().starts_with(rest);
        touch_end::<M>(st, M::PARTIAL && length == rest.len() && keywords.words.iter().any(starts));
        Some((p + length, keywords.find(u128::from_le_bytes(padded(rest)), length)?))
    }
    let Some(chunk) = s.get(p..p.wrapping_add(16)).and_then(<[u8]>::first_chunk) else {
        return near_end::<M>(st, p, class.set(), keywords);
    };
    let length = match UNOPTIMISED || !class.suits_inline_vectors() {
        true => brief_run::<M>(s, st, p, class)? - p,
        false => scan::first_in(chunk, class, false)?,
    };
    Some((p + length, keywords.find(u128::from_le_bytes(*chunk), length)?))
}

/// As [`keyword`], where the run starts after the first byte. Near the end it finds nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn symbol<M: Mode>(
    s: &[u8],
    _: &mut State<'_>,
    p: usize,
    class: &Class,
    symbols: &Keywords,
) -> Option<(usize, &'static Tags)> {
    if class.is_empty() {
        return Some((p + 1, symbols.find(u128::from(*s.get(p)?), 1)?));
    }
    let chunk = *s.get(p..p.wrapping_add(4))?.first_chunk::<4>()?;
    let (mut length, mut goes_on, mut at) = (1, true, 1);
    while at <= Keywords::LONGEST_SYMBOL {
        goes_on &= class.has(Some(chunk[at]));
        (length, at) = (length + goes_on as usize, at + 1);
    }
    Some((p + length, symbols.find(u32::from_le_bytes(chunk).into(), length)?))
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
    if UNOPTIMISED && let Some(end) = brief_run::<M>(s, st, p, class) {
        return end;
    }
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
    if UNOPTIMISED && let Some(end) = brief_run::<M>(s, st, p, class) {
        return end;
    }
    if !class.suits_inline_vectors() {
        return scalar_run::<M>(s, st, p, class);
    }
    let start = p;
    while let Some(chunk) = s.get(p..p.wrapping_add(16)).and_then(<[u8]>::first_chunk) {
        if let Some(length) = scan::first_in(chunk, class, false) {
            if M::WATCH && p - start >= UNCOUNTED_RUN {
                count_long_run(st, p - start);
            }
            return if BRANCH { scan::add_by_branches(p, length) } else { p + length };
        }
        p += 16;
        // A search may come back to the same run, so it needs the routine that remembers.
        if M::SEARCH {
            break;
        }
    }
    if M::WATCH {
        count_long_run(st, p - start);
    }
    long_run(st, p, class.set())
}

/// Counts the steps of a run, on a branch that is marked as rare.
#[cold]
#[inline(always)]
fn count_long_run(st: &mut State<'_>, bytes: usize) {
    st.count_run(bytes);
}

/// As [`run`], in a small pattern, whose subjects tend to be short. It takes the last bytes of the
/// subject as a vector too, and branches on no length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn short_run<M: Mode>(s: &[u8], st: &mut State<'_>, mut p: usize, class: &Class) -> usize {
    const SHORT_SUBJECT: usize = 128;
    let is_plain = !(UNOPTIMISED || M::SEARCH || M::PARTIAL) && class.suits_inline_vectors();
    if is_plain && s.len() <= SHORT_SUBJECT {
        let (chunk, passed) = match s.first_chunk::<16>() {
            None => (padded(s), p),
            Some(first) => {
                let start = p.min(s.len() - 16);
                (*s[start..].first_chunk().unwrap_or(first), p - start)
            }
        };
        let end = 1 << (s.len() - p).min(17);
        match (u32::from(scan::chunk_stops(&chunk, class)) >> passed | end).trailing_zeros() {
            length @ ..=16 => return p + length as usize,
            _ => p += 16,
        }
    }
    run::<M>(s, st, p, class)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Input;
    use crate::mode::{Recognise, Searching, Stream};
    use alloc::vec::Vec;

    type Run = fn(&[u8], &mut State<'_>, usize, &Class) -> usize;

    #[test]
    fn every_routine_finds_the_end_of_a_run() {
        let routines: [Run; 8] = [
            scalar_run::<Recognise>,
            run::<Recognise>,
            run::<Searching<Recognise>>,
            regular_run::<Recognise>,
            vector_run::<Recognise, true>,
            short_run::<Recognise>,
            short_run::<Stream<false>>,
            |s, st, p, class| window_run::<Recognise>(s, st, p, class, &mut { Window::NONE }),
        ];
        // The second has zero in it, which pads a short subject.
        for class in [Class::new(&[(b'a', b'z')]), Class::new(&[(0, b'!'), (b'#', 255)])] {
            for (length, stop) in
                (0..70).flat_map(|length| (0..=length).map(move |at| (length, at)))
            {
                let s = Vec::from_iter((0..length).map(|at| if at == stop { b'"' } else { b'q' }));
                let st = &mut State::new(Input::<[u8]>::new(&s));
                for (p, routine) in (0..=length).flat_map(|p| routines.map(|routine| (p, routine)))
                {
                    let expected = if p <= stop { stop } else { length };
                    assert_eq!(routine(&s, st, p, &class), expected, "{length} {stop} {p}");
                }
            }
        }
    }

    #[test]
    fn a_keyword_is_a_whole_run_wherever_it_stands() {
        const IF: u128 = u128::from_le_bytes(*b"if\0\0\0\0\0\0\0\0\0\0\0\0\0\0");
        const LONG: u128 = u128::from_le_bytes(*b"ifififififififi\0");
        let parts = |&by: &u64| [IF, LONG].map(|word| Keywords::hash(word, by, 2)) == [0, 1];
        let multiplier = (1..).find(parts).unwrap();
        let keywords =
            Keywords { words: &[(IF, [7; 4]), (LONG, [9; 4])], slots: &[0, 1], multiplier };
        for (letters, after) in
            (0..20).flat_map(|letters| (0..20).map(move |after| (letters, after)))
        {
            let s = [&b"if".repeat(10)[..letters], &b" ".repeat(after)].concat();
            let st = &mut State::new(Input::<[u8]>::new(&s));
            let found = keyword::<Recognise>(&s, st, 0, &Class::new(&[(b'a', b'z')]), &keywords);
            assert_eq!(
                found,
                [(2, &[7; 4]), (15, &[9; 4])].into_iter().find(|word| word.0 == letters)
            );
        }
    }
}
