//! The steps that generated matchers are made of. Each takes the subject `s`, the state and a
//! position, and in a stream records whether it looked at the end of the window.
//!
//! They are forced inline only in optimised builds; in others that would swell every frame.

mod runs;

pub use runs::*;

pub(crate) use crate::characters::decode;
pub use crate::characters::next_char;
use crate::characters::{self, Characters};
use crate::mode::{Mode, Stream};
use crate::scan::{self, ByteSet};
use crate::state::{FAIL, State, laps::LOOKAHEAD};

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
