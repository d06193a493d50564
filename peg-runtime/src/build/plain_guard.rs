//! Typed guards that have no more than one text to read, as most have. They need none of what
//! [`match_time`] does for the others, and are copied into the matcher.

use super::host::Host;
use super::match_time::{self, is_replaying, journaled};
use super::reader::Reader;
use crate::Error;
use crate::program::flag;
use crate::state::log::{self, CLOSE, NOTE};
use crate::state::{FAIL, State, journal};
use core::ops::Range;

/// The note that stands for a value which is the text of the capture around it.
pub(super) const OWN_TEXT: u32 = log::tag(NOTE, 1);

/// What becomes of the value that the running guard yields.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Yields {
    /// It goes among the results.
    Value,
    /// The same, unless it is the guard's own text.
    Either,
    /// It was that text.
    OwnText,
}

/// Journals the `result` of the guard at `site`, which was called at `at`. Gives the position after it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn conclude(st: &mut State<'_>, site: u32, at: usize, result: Result<usize, Error>) -> usize {
    #[inline(never)]
    fn unusual(st: &mut State<'_>, site: u32, at: usize, result: Result<usize, Error>) -> usize {
        journaled(st, at, journal::guard(site), |_| result)
    }
    // As a branch, this lets the processor go on from `at` before the function has decided.
    match (result, &mut st.context.cold) {
        (Ok(end), _) if end == at && !st.journaling => at,
        (Ok(end), Some(cold)) if end == at && st.embedding.path == 0 => {
            cold.journal.record((0, at, journal::guard(site)), at);
            at
        }
        (result, _) => unusual(st, site, at, result),
    }
}

/// Calls the function at `site`, which yields nothing and needs only the text at `span`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn test(host: &impl Host, site: u32, st: &mut State<'_>, span: Range<usize>) -> usize {
    let (at, mut result) = (span.end, Ok(FAIL));
    if !is_replaying(st) {
        let mut reader = Reader::without_log(&mut st.context, span);
        result = host.hook(site, &mut reader).map(|()| reader.verdict);
        st.edges.hit_end |= reader.hit_end;
    }
    conclude(st, site, at, result)
}

/// As [`match_time::guard`], in a typed grammar.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn guard(host: &impl Host, site: u32, st: &mut State<'_>, at: usize) -> usize {
    let (open, inside) = match *st.log.entries() {
        _ if is_replaying(st) || host.program().has(flag::BACK_CAPTURES) => (None, 0),
        [.., open] if open.opens() => (Some(open), 0),
        [.., open, inner, close] if open.opens() && inner.opens() && close.class() == CLOSE => {
            (Some(open), 2)
        }
        _ => (None, 0),
    };
    let Some(open) = open else { return match_time::guard(host, site, st, at) };
    let first = st.log.mark() - inside;
    let mut reader =
        Reader { next: first, yields: Yields::Either, ..Reader::new(st, open.payload()..at) };
    let result = host.hook(site, &mut reader).map(|()| reader.verdict);
    let (yields, hit_end) = (reader.yields, reader.hit_end);
    st.edges.hit_end |= hit_end;
    let end = conclude(st, site, at, result);
    st.log.rewind(first);
    if yields == Yields::OwnText && end != FAIL {
        st.log.extend([(OWN_TEXT, 0), (CLOSE, end)]);
        return end;
    }
    if let Some(work) = st.context.cold.as_mut().map(|cold| &mut cold.workspace)
        && let Some(value) = work.results.pop().filter(|_| end != FAIL)
    {
        st.log.push(NOTE, work.stash.len());
        work.stash.push(value);
    }
    if end != FAIL {
        st.log.push(CLOSE, end);
    }
    end
}
