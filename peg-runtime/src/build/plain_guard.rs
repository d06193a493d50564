//! Typed guards that have no more than one text to read, as most have. They need none of what
//! [`match_time`] does for the others, and are copied into the matcher.

use super::host::Host;
use super::match_time::{self, is_replaying, journaled};
use super::reader::Reader;
use crate::Error;
use crate::program::capture;
use crate::scan::Shrinking;
use crate::state::log::{self, CLOSE, Entry, NOTE, OPEN};
use crate::state::{FAIL, State, journal};
use core::ops::Range;

/// The note that stands for a value which is the text of the capture around it.
pub(super) const OWN_TEXT: u32 = log::tag(NOTE, 1);

/// What the running guard has yielded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Yields {
    /// A value, among the results. Only a plain guard starts as anything else.
    Value,
    Nothing,
    /// Its own text, which needs no value.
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

/// Calls the function at `site`, whose pattern has matched `span` and logged at most a `{ }` around
/// `text`. If `logs`, it logs the value that the function yields.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn test(
    host: &impl Host,
    site: u32,
    st: &mut State<'_>,
    (span, text): (Range<usize>, Range<usize>),
    logs: bool,
) -> usize {
    let (at, mut result, mut yields) = (span.end, Ok(FAIL), Yields::Value);
    if !is_replaying(st) {
        let entries = [Entry::new(OPEN, text.start), Entry::new(CLOSE, text.end)];
        let mut reader = Reader::without_log(&mut st.context, span);
        (reader.entries, reader.yields) = (Shrinking::fixed(&entries), Yields::Nothing);
        result = host.hook(site, &mut reader).map(|()| reader.verdict);
        yields = reader.yields;
        st.edges.hit_end |= reader.hit_end;
    }
    let end = conclude(st, site, at, result);
    match yields {
        Yields::OwnText if logs => st.log.extend([(OWN_TEXT, 0)]),
        Yields::Value => stash(st, site, logs && end != FAIL),
        _ => {}
    }
    end
}

/// Takes the value that the guard at `site` has yielded, and logs it if it `is_wanted`.
#[inline(never)]
fn stash(st: &mut State<'_>, site: u32, is_wanted: bool) {
    let work = &mut st.context.cold().workspace;
    match work.results.pop() {
        _ if !is_wanted => {}
        Some(value) => {
            st.log.push(NOTE, work.stash.len());
            work.stash.push(value);
        }
        // As in `match_time::guard`, for a replay.
        None => st.log.push_entry(journal::guard(site)),
    }
}

/// As [`match_time::guard`], in a typed grammar.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn guard(host: &impl Host, site: u32, st: &mut State<'_>, at: usize) -> usize {
    let is_text = |open: Entry, close: Entry| {
        (open.class(), close.class()) == (OPEN, CLOSE)
            && host.program().word(open.number() as usize).op() == capture::SIMPLE
    };
    let (open, text, inside) = match *st.log.entries() {
        _ if is_replaying(st) => return match_time::guard(host, site, st, at),
        [.., open] if open.opens() => (open, at..at, 0),
        [.., open, inner, close] if open.opens() && is_text(inner, close) => {
            (open, inner.payload()..close.payload(), 2)
        }
        _ => return match_time::guard(host, site, st, at),
    };
    st.log.rewind(st.log.mark() - inside);
    let end = test(host, site, st, (open.payload()..at, text), true);
    if end != FAIL {
        st.log.push(CLOSE, end);
    }
    end
}
