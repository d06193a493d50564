//! The captures that are evaluated during the match: `p => f`, `=name` and the count of `p^=name`.

use super::reader::Reader;
use crate::binary::{count_in, count_of};
use crate::build::host::Host;
use crate::program::{Program, capture, flag};
use crate::scan::Shrinking;
use crate::state::log::{self, Entry, LINK, NOTE, RECOVERY};
use crate::state::{FAIL, State, journal, structure};
use crate::{Error, Value, step};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// In a replay, what the match decided for `check`.
fn recorded(st: &mut State<'_>, at: usize, check: Entry) -> Option<usize> {
    st.context.cold.as_mut()?.journal.answer((st.embedding.path, at, check))
}

/// Whether decisions come from the journal, and not from the user's functions.
#[inline(always)]
pub(super) fn is_replaying(st: &State<'_>) -> bool {
    st.context.cold.as_ref().is_some_and(|cold| cold.journal.is_replaying())
}

/// Decides `check` by `decide`, or in a replay from the journal.
pub(super) fn journaled(
    st: &mut State<'_>,
    at: usize,
    check: Entry,
    decide: impl FnOnce(&mut State<'_>) -> Result<usize, Error>,
) -> usize {
    if is_replaying(st) {
        return recorded(st, at, check).unwrap_or(FAIL);
    }
    let end = decide(st).unwrap_or_else(|error| st.abort(error));
    if st.journaling {
        st.context.cold().journal.record((st.embedding.path, at, check), end);
    }
    end
}

/// Runs `read` on the log from index `from` on, with that part expanded and arranged.
fn read_from<'i, T>(
    program: &Program<'_>,
    st: &mut State<'i>,
    from: usize,
    to: usize,
    read: impl FnOnce(&mut Reader<'_, 'i>) -> T,
) -> T {
    let is_flat = !st.log.entries()[from..to]
        .iter()
        .any(|entry| entry.class() == LINK || entry.is_structure());
    let mut reader = Reader::up_to(st, to, 0..0);
    if is_flat {
        reader.next = from;
        return read(&mut reader);
    }
    let part = &reader.entries[from..];
    let (mut flat, levels) = structure::arrange(&reader.context.cold().memo.expand(part), false);
    // A back capture may name a group from before the part.
    let looks_back = |entry: &Entry| {
        entry.opens() && program.word(entry.number() as usize).op() == capture::BACK
    };
    let next =
        if program.has(flag::BACK_CAPTURES) && flat.iter().any(looks_back) { from } else { 0 };
    flat.splice(..0, reader.entries[..next].iter().copied());
    reader.work().chained = levels;
    let scopes = core::mem::take(&mut reader.work().scopes);
    let mut inner = Reader { entries: Shrinking::fixed(&flat), next, ..reader };
    let result = read(&mut inner);
    inner.work().scopes = scopes;
    result
}

/// Calls the function at `site` for the capture that is still open in the log, and leaves in that
/// capture only the values that the function returns.
pub(crate) fn guard(host: &dyn Host, site: u32, st: &mut State<'_>, at: usize) -> usize {
    let Some((open, entry)) = log::still_open(st.log.entries()).next() else { return FAIL };
    let program = host.program();
    let is_typed = program.word(entry.number() as usize).op() != capture::MATCH_TIME;
    let check = journal::guard(site);
    let end = journaled(st, at, check, |st| {
        let (end, hit_end) = read_from(&program, st, open + 1, st.log.mark(), |reader| {
            reader.span = entry.payload()..at;
            reader.work().values.clear();
            reader.copying += u32::from(program.has(flag::BACK_CAPTURES));
            if !is_typed {
                reader.evaluate_apart(host, false)?;
                let whole = Value::slice(reader.context.source, reader.span.clone());
                let values = &mut reader.work().values;
                values.extend(values.is_empty().then_some(whole));
            }
            reader.arguments = 0;
            host.hook(site, reader)?;
            reader.work().values.clear();
            Ok::<_, Error>((reader.verdict, reader.hit_end))
        })?;
        st.edges.hit_end |= hit_end;
        Ok(end)
    });

    if end == FAIL {
        st.context.cold().workspace.results.clear();
        st.refuse(entry.payload()..at);
        return FAIL;
    }
    let cold = st.context.cold();
    let work = &mut cold.workspace;
    let mut lasting = Vec::new();
    if cold.recovered.is_some() || cold.outlines {
        lasting = cold.memo.expand(&st.log.entries()[open..]);
        lasting.retain(|entry| entry.tag() == RECOVERY || cold.outlines && entry.is_structure());
        if end > at {
            structure::forget_after(&mut lasting, at);
        }
    }
    // As in LPeg, without values it is no capture at all: a fold or a template does not count it.
    let is_kept = is_typed || !work.results.is_empty();
    st.log.rewind(open + usize::from(is_kept));
    for value in work.results.drain(..) {
        st.log.push(NOTE, work.stash.len());
        work.stash.push(value);
    }
    // A replay has no values. This keeps apart the groups that different guards' values would.
    if cold.journal.is_replaying() {
        st.log.push_entry(check);
    }
    lasting.into_iter().for_each(|entry| st.log.push_entry(entry));
    if is_kept {
        st.log.push(log::CLOSE, end);
    }
    end
}

/// `%f`, where `f` is a match-time function that `decide` calls. Logs its values, if they are wanted.
pub(crate) fn function(
    st: &mut State<'_>,
    at: usize,
    decide: &dyn Fn(&mut Reader<'_, '_>),
) -> usize {
    let end = journaled(st, at, journal::guard(0), |st| {
        let mut reader = Reader::new(st, at..at);
        decide(&mut reader);
        let (end, hit_end) = (reader.verdict, reader.hit_end);
        st.edges.hit_end |= hit_end;
        Ok(end)
    });
    if end == FAIL {
        st.refuse(at..at);
    }
    let work = &mut st.context.cold().workspace;
    for value in work.results.drain(..).filter(|_| st.embedding.logs) {
        st.log.push(NOTE, work.stash.len());
        work.stash.push(value);
    }
    end
}

/// The first value of the group whose open and close are at the ends of `group`.
fn first_value<'i>(
    host: &dyn Host,
    st: &mut State<'i>,
    group: Range<usize>,
    is_count: bool,
) -> Result<Option<Value<'i>>, Error> {
    read_from(&host.program(), st, group.start + 1, group.end, |reader| {
        (reader.copying, reader.wants_count) = (1, is_count);
        reader.work().values.clear();
        reader.evaluate_apart(host, false)?;
        Ok(reader.work().values.drain(..).next())
    })
}

/// The indices of the open and the close of the last group that capture number `group` describes,
/// and its span. Without one, the match ends.
fn last_group(
    program: &Program<'_>,
    group: u32,
    st: &mut State<'_>,
    at: usize,
) -> Option<(usize, usize, Range<usize>)> {
    let mut reader = Reader::new(st, 0..0);
    let found = reader.find_group(program, group, reader.entries.len(), at);
    let entries = st.log.entries();
    let found =
        found.map(|(open, close)| (open, close, entries[open].payload()..entries[close].payload()));
    found.map_err(|error| st.abort(error)).ok()
}

/// Takes the count from the first value of the group that capture number `group` describes.
pub(crate) fn count(host: &dyn Host, group: u32, st: &mut State<'_>, at: usize) -> usize {
    let program = host.program();
    let Some((open, close, span)) = last_group(&program, group, st, at) else { return FAIL };
    let check = Entry::new(log::tag(NOTE, group), span.start);
    let decide = |st: &mut State<'_>| {
        let count = match (close > open + 1).then(|| first_value(host, st, open..close, true)) {
            None | Some(Ok(None)) => count_in(&st.subject()[span.clone()]),
            Some(Ok(Some(Value::Integer(number)))) => count_of(number.into()),
            // Only an integer that is too large for a `Value` is a float that large.
            Some(Ok(Some(Value::Float(number)))) if number >= i64::MAX as f64 => {
                count_of(i128::MAX)
            }
            Some(value) => value?.as_ref().and_then(Value::as_bytes).and_then(count_in),
        };
        Ok(count.unwrap_or(FAIL))
    };
    // The group may hold the values of guards, which a replay does not have.
    let count = match close > open + 1 && program.has(flag::EFFECTS) {
        true => journaled(st, at, check, decide),
        false => decide(st).unwrap_or_else(|error| st.abort(error)),
    };
    st.set_count(Some(count).filter(|&count| count != FAIL), span);
    if st.aborted { FAIL } else { at }
}

/// Takes the count from the code at `site`, which is given the text at `span`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn measure(
    host: &impl Host,
    site: u32,
    st: &mut State<'_>,
    span: Range<usize>,
) -> usize {
    let mut reader = Reader::without_log(&mut st.context, span.clone());
    match host.hook(site, &mut reader).map(|()| reader.verdict) {
        Ok(count) => st.set_count(Some(count).filter(|&count| count != FAIL), span.clone()),
        Err(error) => return st.abort(error),
    }
    span.end
}

/// Matches the first value of the group that capture number `group` describes.
pub(crate) fn back_reference(host: &dyn Host, group: u32, st: &mut State<'_>, at: usize) -> usize {
    let program = host.program();
    let Some((open, close, span)) = last_group(&program, group, st, at) else { return FAIL };
    let (check, text) = (st.log.entries()[open], Value::slice(st.context.source, span));
    let matches = |st: &mut State<'_>, value: Value<'_>| {
        let Some(text) = value.as_bytes() else {
            st.expect(at, String::new);
            return FAIL;
        };
        step::expect_literal(st, at, text)
    };
    // A group that holds captures may need the values of guards, which a replay does not have.
    // Any other is worked out again, so that the replay can say what it expected.
    if let Some(end) = recorded(st, at, check) {
        if end == FAIL {
            st.refuse(at..at);
        }
        return end;
    }
    let has_effects = program.has(flag::EFFECTS);
    if close == open + 1 || has_effects && st.context.cold().journal.is_replaying() {
        return matches(st, text);
    }
    let decide = |st: &mut State<'_>| {
        let first = first_value(host, st, open..close, false)?;
        Ok(matches(st, first.unwrap_or(text)))
    };
    match has_effects {
        true => journaled(st, at, check, decide),
        false => decide(st).unwrap_or_else(|error| st.abort(error)),
    }
}
