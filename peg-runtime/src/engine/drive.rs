//! Runs an engine for one of `Pattern`'s methods: match, then build or explain.

use super::search::Plan;
use super::{Engine, host};
use crate::build::reader::Reader;
use crate::error::Place;
use crate::mode::Mode;
use crate::program::flag;
use crate::scan::filter::Filter;
use crate::state::explain::{END_OF_INPUT, Explanation};
use crate::state::log::RECOVERY;
use crate::state::{FAIL, State};
use crate::{Error, ErrorKind};
use alloc::vec::Vec;
use core::ops::Range;

/// Matches at `at`, on whichever engine the state calls for.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn attempt<E: Engine + ?Sized, M: Mode>(engine: &E, st: &mut State<'_>, at: usize) -> usize {
    if st.observed || M::TREE && !engine.program().has(flag::OUTLINES) {
        engine.observe(st, at, M::LOG)
    } else {
        engine.attempt::<M>(st, at)
    }
}

/// The end of the skipped text at `at`, which may be the result of a failed match.
#[cold]
pub fn skip<E: Engine + ?Sized>(engine: &E, st: &mut State<'_>, at: usize, logging: bool) -> usize {
    match engine.program().skip_rule() {
        Some(rule) if at != FAIL => st.hand_over(&host(engine), rule, at, logging),
        _ => at,
    }
}

/// Matches on the engine that observes, with the skipped text after a match of the whole subject.
pub fn observe<E: Engine + ?Sized>(engine: &E, st: &mut State<'_>, logging: bool) -> usize {
    let end = engine.observe(st, st.start, logging);
    if st.whole { skip(engine, st, end, logging) } else { end }
}

/// The error that ended the match, with its line and column, if one did.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check(st: &mut State<'_>) -> Result<(), Error> {
    match st.take_error() {
        None => Ok(()),
        Some(error) => Err(error.located(st.context.source)),
    }
}

/// The first match at or after `from`, with its entries in the log if `M` logs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search<E: Engine + ?Sized, M: Mode>(
    engine: &E,
    st: &mut State<'_>,
    from: usize,
) -> Result<Option<(usize, usize)>, Error> {
    check(st)?;
    st.search.is_on = true;
    st.reset();
    let found = if st.observed {
        observed_search::<E, M>(engine, st, from)
    } else {
        engine.search::<M>(st, from)
    };
    check(st)?;
    Ok(found)
}

#[cold]
fn observed_search<E: Engine + ?Sized, M: Mode>(
    engine: &E,
    st: &mut State<'_>,
    from: usize,
) -> Option<(usize, usize)> {
    let attempt = |st: &mut State<'_>, at| engine.observe(st, at, M::LOG);
    let skip = |st: &mut State<'_>, at| skip(engine, st, at, false);
    Plan::new(Filter::None).skipping::<M>(st, from, skip, attempt)
}

/// Builds the output of the match at `span`, whose entries are in the log.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn build<'i, T>(
    st: &mut State<'i>,
    span: Range<usize>,
    output: impl FnOnce(&mut Reader<'_, 'i>) -> Result<T, Error>,
) -> Result<T, Error> {
    st.settle_log();
    let source = st.context.source;
    output(&mut Reader::new(st, span)).map_err(|error| error.located(source))
}

/// Matches at the start of the input's range, and up to its end if `whole`. Returns the end, or
/// an explanation of the failure.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn match_or_explain<E: Engine + ?Sized, M: Mode>(
    engine: &E,
    st: &mut State<'_>,
    whole: bool,
) -> Result<usize, Error> {
    check(st)?;
    (st.whole, st.journaling) = (whole, E::DYNAMIC);
    let start = st.start;
    let end = attempt::<E, M>(engine, st, start);
    if !st.aborted && (end == st.subject().len() || end != FAIL && !whole) {
        return Ok(end);
    }
    finish_or_explain(engine, st, end)
}

/// Skips the text after a match that stops short at `end`, or else explains the failure.
#[cold]
fn finish_or_explain<E: Engine + ?Sized>(
    engine: &E,
    st: &mut State<'_>,
    end: usize,
) -> Result<usize, Error> {
    match st.subject().len() {
        length if !st.aborted && skip(engine, st, end, true) == length => Ok(length),
        _ => Err(explain(st, &|st| observe(engine, st, false))),
    }
}

/// Runs a failed match again, recording what it expected at the farthest place that it reached.
#[cold]
pub fn explain(st: &mut State<'_>, observe: &dyn Fn(&mut State<'_>) -> usize) -> Error {
    let source = st.context.source;
    match st.take_error() {
        Some(error) if error.kind() != ErrorKind::NoMatch => return error.located(source),
        _ => {}
    }
    let end = replay(st, observe);
    let error = st.take_error().unwrap_or_else(|| {
        if end != FAIL {
            st.expect(end, || END_OF_INPUT.into());
        }
        let mut explanation = st.context.cold().explanation.take().unwrap_or_default();
        let at = explanation.farthest().max(st.start);
        let mut error = Error::new(ErrorKind::NoMatch, at..at, "");
        error.0.expected = explanation.take_expected(at);
        error
    });
    error.located(source)
}

/// Matches again with an [`Explanation`] listening. Guards answer from the journal.
fn replay(st: &mut State<'_>, observe: &dyn Fn(&mut State<'_>) -> usize) -> usize {
    st.reset();
    st.observed = true;
    // Explaining tries alternatives that matching skips, so it gets a larger budget.
    st.context.steps = st.context.limits.steps.saturating_mul(4);
    let cold = st.context.cold();
    cold.journal.start_replay();
    cold.explanation = Some(Explanation::default());
    if let Some(errors) = &mut cold.recovered {
        errors.clear();
    }
    let trace = cold.trace.take();
    let end = observe(st);
    st.context.cold().trace = trace;
    end
}

/// Parses with recovery on: the output if the match reached the end, and every error in order.
pub fn recover<'i, E: Engine + ?Sized, M: Mode, T>(
    engine: &E,
    st: &mut State<'i>,
    output: impl FnOnce(&mut State<'i>, Range<usize>) -> Result<T, Error>,
) -> (Option<T>, Vec<Error>) {
    st.context.cold().recovered = Some(Vec::new());
    let start = st.start;
    let (output, last) = match match_or_explain::<E, M>(engine, st, true) {
        Ok(end) => {
            st.expand_links();
            let has_recovered = st.log.entries().iter().any(|entry| entry.tag() == RECOVERY);
            let output = output(st, start..end);
            if has_recovered {
                replay(st, &|st| observe(engine, st, true));
                st.expand_links();
            }
            let cut_short = st.take_error().map(|error| error.located(st.context.source));
            match output {
                Ok(output) if cut_short.is_none() => (Some(output), None),
                output => (None, output.err().or(cut_short)),
            }
        }
        Err(error) => (None, Some(error)),
    };
    let mut errors = recovered_errors(st, output.is_some());
    errors.extend(last.filter(|last| !errors.contains(last)));
    (output, errors)
}

/// The errors that the match recovered from. After a match they are those in its log. After a
/// failure the log is gone, so they are all that were raised, each once.
fn recovered_errors(st: &mut State<'_>, matched: bool) -> Vec<Error> {
    let copy = |error: &Error| {
        let mut copy = Error::new(ErrorKind::NoMatch, error.span(), "");
        (copy.0.label, copy.0.expected) = (error.0.label.clone(), error.0.expected.clone());
        copy
    };
    let raised = st.context.cold().recovered.take().unwrap_or_default();
    let mut errors: Vec<Error> = if matched {
        let kept = st.log.entries().iter().filter(|entry| entry.tag() == RECOVERY);
        // A memoised result may stand in the log twice.
        kept.filter_map(|entry| raised.get(entry.payload()).map(copy)).collect()
    } else {
        raised
    };
    errors.sort_by_key(Error::offset);
    errors.dedup_by(|a, b| !matched && a.offset() == b.offset() && a.label() == b.label());
    let mut known = (0, Place::START);
    let locate = |error: Error| {
        let error = error.located_after(st.context.source, known.0, &known.1);
        known = (error.offset(), error.0.place.clone());
        error
    };
    errors.into_iter().map(locate).collect()
}
