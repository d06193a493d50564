//! Runs an engine for one of `Pattern`'s methods: match, then build or explain.

use super::search::Plan;
use super::{Engine, explain, host};
use crate::Error;
use crate::build::reader::Reader;
use crate::mode::{Mode, Watched};
use crate::program::flag;
use crate::scan::filter::Filter;
use crate::state::{FAIL, State};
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
        Some(observed_search::<E, M>(engine, st, from)).filter(|found| found.1 != FAIL)
    } else {
        engine.search::<M>(st, from)
    };
    check(st)?;
    Ok(found)
}

/// The end is [`FAIL`] if there is no match. A pair comes back in registers, and an `Option` would
/// make the hot path pass its result through memory too.
#[cold]
fn observed_search<E: Engine + ?Sized, M: Mode>(
    engine: &E,
    st: &mut State<'_>,
    from: usize,
) -> (usize, usize) {
    let attempt = |st: &mut State<'_>, at| engine.observe(st, at, M::LOG);
    let skip = |st: &mut State<'_>, at| skip(engine, st, at, false);
    let found = Plan::new(Filter::None).skipping::<M>(st, from, skip, attempt);
    // More input may hold another match.
    st.edges.hit_end |=
        st.edges.is_cut && !st.aborted && found.is_none_or(|found| found.0 == st.subject().len());
    st.require_enough();
    found.unwrap_or((from, FAIL))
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

/// As [`build`], where nothing reads the log afterwards.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn build_last<'i, T>(
    st: &mut State<'i>,
    span: Range<usize>,
    output: impl FnOnce(&mut Reader<'_, 'i>) -> Result<T, Error>,
) -> Result<T, Error> {
    st.settle_log();
    output(&mut Reader::consuming(st, span)).map_err(|error| error.located(st.context.source))
}

/// Matches at the start of the input's range. It stays in generated code where [`attempt`] would
/// leave that to count steps.
///
/// It comes straight after the state is made, so for a plain subject rustc sees which way it goes,
/// and leaves the other out of the program.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn anchored<E: Engine + ?Sized, M: Mode>(engine: &E, st: &mut State<'_>) -> usize {
    match () {
        () if st.aborted => FAIL,
        () if st.observed => watch::<E, M>(engine, st),
        () => attempt::<E, M>(engine, st, st.start),
    }
}

/// As [`anchored`], counting steps and recording laps.
#[inline(never)]
pub fn watch<E: Engine + ?Sized, M: Mode>(engine: &E, st: &mut State<'_>) -> usize {
    let is_traced = st.context.cold.as_ref().is_some_and(|cold| cold.trace.is_some());
    let lacks_code = M::TREE && !engine.program().has(flag::OUTLINES);
    let end = match E::PROGRAM {
        None => attempt::<E, M>(engine, st, st.start),
        Some(_) if is_traced || lacks_code => engine.observe(st, st.start, M::LOG),
        Some(_) => {
            let end = engine.attempt::<Watched<M>>(st, st.start);
            // The last run may have been too long.
            st.step(if end == FAIL { st.start } else { end });
            st.give_up(end);
            end
        }
    };
    st.edges.hit_end |= st.whole && end == st.subject().len();
    st.require_enough();
    end
}

/// Matches at the start of the input's range, and up to its end if `whole`. Returns the end, or
/// an explanation of the failure.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn match_or_explain<E: Engine + ?Sized, M: Mode>(
    engine: &E,
    st: &mut State<'_>,
    whole: bool,
) -> Result<usize, Error> {
    (st.whole, st.journaling) = (whole, E::DYNAMIC);
    let end = anchored::<E, M>(engine, st);
    if !st.aborted && (end == st.subject().len() || end != FAIL && !whole) {
        return Ok(end);
    }
    finish_or_explain::<E, M>(engine, st, end)
}

#[cold]
fn finish_or_explain<E: Engine + ?Sized, M: Mode>(
    engine: &E,
    st: &mut State<'_>,
    end: usize,
) -> Result<usize, Error> {
    match reaches_end(engine, st, end) {
        true => Ok(st.subject().len()),
        false => Err(explain::failure::<E, M>(engine, st)),
    }
}

/// Whether only skipped text follows the match that gave `end`.
#[inline]
pub fn reaches_end<E: Engine + ?Sized>(engine: &E, st: &mut State<'_>, mut end: usize) -> bool {
    let length = st.subject().len();
    if !st.aborted && end < length && engine.program().skip_rule().is_some() {
        end = skip(engine, st, end, true);
        st.edges.hit_end |= end == length;
        st.require_enough();
    }
    !st.aborted && end == length
}
