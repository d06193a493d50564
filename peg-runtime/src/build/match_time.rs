//! The two captures that are evaluated during the match: `p => f` and `=name`.
//!
//! A failed `parse` is run again to explain it, and `f` must not be called again. So the first run
//! keeps a journal of what each decided, and the second answers from it.

use super::reader::Reader;
use crate::engine::log::{self, CLOSE, Entry, LINK, NOTE, RECOVERY};
use crate::engine::state::State;
use crate::engine::{FAIL, Host, embed};
use crate::machine::program::{capture, flag};
use crate::{Error, Value};
use alloc::string::String;
use alloc::vec::Vec;

#[derive(Default)]
pub(crate) struct Journal {
    /// Where each check was made, which it was, and its result; sorted stably once replaying.
    decisions: Vec<(usize, usize, usize)>,
    /// For the first decision with each key, how many with that key have been replayed.
    replayed: Option<Vec<usize>>,
}

impl Journal {
    pub fn start_replay(&mut self) {
        self.replayed = Some(Vec::new());
    }

    /// While replaying, the next result for this key. Memoisation can make the replay ask about a
    /// back reference more often than the match did, and the last answer then stands.
    fn answer(&mut self, at: usize, key: usize) -> Option<usize> {
        let replayed = self.replayed.as_mut()?;
        // Sorting here keeps the sort out of binaries whose patterns make no checks.
        if replayed.len() != self.decisions.len() {
            self.decisions.sort_by_key(|decision| (decision.0, decision.1));
            replayed.resize(self.decisions.len(), 0);
        }
        let first = self.decisions.partition_point(|decision| (decision.0, decision.1) < (at, key));
        let has_key = |decision: &&(usize, usize, usize)| (decision.0, decision.1) == (at, key);
        let Some(count) = replayed.get_mut(first) else { return Some(FAIL) };
        let result =
            self.decisions.get(first + *count).filter(has_key).map_or(FAIL, |decision| decision.2);
        *count += usize::from(self.decisions.get(first + *count + 1).filter(has_key).is_some());
        Some(result)
    }
}

/// Decides a check by `decide`, or from the journal. `key` is an address that identifies it.
fn journaled(
    st: &mut State<'_>,
    at: usize,
    key: usize,
    decide: impl FnOnce(&mut State<'_>) -> Result<usize, Error>,
) -> usize {
    if let Some(end) = st.context.cold().journal.answer(at, key) {
        if end == FAIL {
            st.expect(at, String::new);
        }
        return end;
    }
    let end = decide(st).unwrap_or_else(|error| st.abort(error));
    if st.journaling {
        st.context.cold().journal.decisions.push((at, key, end));
    }
    end
}

/// Runs `read` on the log from index `from` on, with any links in that part expanded.
fn read_from<'i, T>(
    st: &mut State<'i>,
    from: usize,
    to: usize,
    read: impl FnOnce(&mut Reader<'_, 'i>) -> T,
) -> T {
    let mut reader = Reader::new(st, 0..0);
    let part = &reader.entries[from..to];
    if !part.iter().any(|entry| entry.class() == LINK) {
        (reader.entries, reader.next) = (&reader.entries[..to], from);
        return read(&mut reader);
    }
    let flat = reader.context.cold().memo.expand(part);
    let scopes = core::mem::take(&mut reader.work().scopes);
    let mut inner = Reader { entries: &flat, ..reader };
    let result = read(&mut inner);
    inner.work().scopes = scopes;
    result
}

/// Calls the function at `site` for the capture that is still open in the log, and leaves in that
/// capture only the values that the function returns.
pub(crate) fn guard(host: &dyn Host, site: u32, st: &mut State<'_>, at: usize) -> usize {
    let mut depth = 0_usize;
    let is_open = |entry: &Entry| {
        let found = depth == 0 && entry.opens();
        depth = (depth + usize::from(entry.class() == CLOSE))
            .saturating_sub(usize::from(entry.opens()));
        found
    };
    let Some(open) = st.log.entries().iter().rposition(is_open) else { return FAIL };
    let entry = st.log.entries()[open];
    let program = host.program();
    let is_typed = program.word(entry.number() as usize).op() != capture::MATCH_TIME;
    let key = program.rule_key(0) + 1 + 2 * site as usize;
    let end = journaled(st, at, key, |st| {
        let (end, hit_end) = read_from(st, open + 1, st.log.mark(), |reader| {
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
        st.hit_end |= hit_end;
        Ok(end)
    });

    let cold = st.context.cold();
    let work = &mut cold.workspace;
    if end == FAIL {
        work.results.clear();
        return FAIL;
    }
    let mut recoveries = Vec::new();
    if cold.recovered.is_some() {
        recoveries = cold.memo.expand(&st.log.entries()[open..]);
        recoveries.retain(|entry| entry.class() == RECOVERY);
    }
    // As in LPeg, without values it is no capture at all: a fold or a template does not count it.
    let is_kept = is_typed || !work.results.is_empty();
    st.log.rewind(open + usize::from(is_kept));
    for value in work.results.drain(..) {
        st.log.push(NOTE, work.stash.len());
        work.stash.push(value);
    }
    recoveries.into_iter().for_each(|entry| st.log.push_entry(entry));
    if is_kept {
        st.log.push(log::CLOSE, end);
    }
    end
}

/// Matches the first value of the group that capture number `group` describes.
pub(crate) fn back_reference(host: &dyn Host, group: u32, st: &mut State<'_>, at: usize) -> usize {
    let program = host.program();
    let decide = |st: &mut State<'_>| {
        let mut reader = Reader::new(st, 0..0);
        let (open, close) = reader.find_group(&program, group, reader.entries.len(), at)?;
        let range = reader.entries[open].payload()..reader.entries[close].payload();
        let mut value = Value::slice(reader.context.source, range);
        if close > open + 1 {
            read_from(st, open + 1, close, |reader| {
                reader.copying = 1;
                reader.work().values.clear();
                reader.evaluate_apart(host, false)?;
                if let Some(first) = reader.work().values.drain(..).next() {
                    value = first;
                }
                Ok::<_, Error>(())
            })?;
        }
        Ok(value.as_bytes().map_or(FAIL, |text| embed::literal(st, at, text)))
    };
    // Without effects the replay can work the answer out again, and say what it expected.
    if program.has(flag::EFFECTS) {
        journaled(st, at, program.rule_key(0) + 2 * group as usize, decide)
    } else {
        decide(st).unwrap_or_else(|error| st.abort(error))
    }
}
