//! Parses with recovery on, and reports each mistake once.

use super::{Engine, drive, explain, host};
use crate::build::host::Host;
use crate::error::{Expected, Place};
use crate::mode::Mode;
use crate::state::explain::closer;
use crate::state::log::RECOVERY;
use crate::state::{FAIL, State};
use crate::{Error, ErrorKind};
use alloc::vec::Vec;
use core::ops::Range;

/// The output if the match reached the end, and every error in order.
pub fn recover<'i, E: Engine + ?Sized, M: Mode, T>(
    engine: &E,
    st: &mut State<'i>,
    output: impl FnOnce(&mut State<'i>, Range<usize>) -> Result<T, Error>,
) -> (Option<T>, Vec<Error>) {
    if let Err(error) = drive::check(st) {
        return (None, [error].into());
    }
    st.context.cold().recovered = Some(Vec::new());
    (st.whole, st.journaling) = (true, E::DYNAMIC);
    let end = drive::watch::<E, M>(engine, st);
    let is_whole = drive::reaches_end(engine, st, end);
    let has_raised = st.context.cold().recovered.as_ref().is_some_and(|all| !all.is_empty());
    let output = is_whole.then(|| output(st, st.start..st.subject().len()));
    let (output, refusal) = match output {
        Some(Ok(output)) if !has_raised => return (Some(output), Vec::new()),
        Some(Ok(output)) => (Some(output), None),
        Some(Err(error)) => (None, Some(error)),
        None => (None, None),
    };
    let observe = |st: &mut State<'_>| drive::observe(engine, st, true);
    let (mut errors, is_ended) = match is_whole && !has_raised {
        true => (Vec::new(), false),
        false => mistakes(st, &host(engine), &observe, is_whole),
    };
    errors.append(&mut st.context.cold().unbuilt);
    errors.extend(refusal);
    locate(&mut errors, st);
    if !is_ended {
        // The errors of building come after those of matching, and each kind is in order already.
        merge(&mut errors);
    }
    (output.filter(|_| !is_ended), errors)
}

/// The errors of the match, and whether the last of them ended it. After a match they are those in
/// its log. After a failure the log is gone, so they are all that were raised.
#[cold]
fn mistakes(
    st: &mut State<'_>,
    host: &dyn Host,
    observe: explain::Observe<'_>,
    is_whole: bool,
) -> (Vec<Error>, bool) {
    let last = match st.take_error() {
        Some(error) if error.kind() == ErrorKind::Incomplete => return ([error].into(), true),
        Some(error) if error.kind() != ErrorKind::NoMatch => Some(error),
        _ => {
            if !is_whole {
                st.end_laps(0);
            }
            explain::replay(st, observe, !is_whole)
        }
    };
    let mut raised = st.context.cold().recovered.take().unwrap_or_default();
    if last.is_none() {
        st.expand_links();
        let mut all = Vec::from_iter(raised.drain(..).map(Some));
        let kept = st.log.entries().iter().filter(|entry| entry.tag() == RECOVERY);
        raised.extend(kept.filter_map(|entry| all.get_mut(entry.payload())?.take()));
    }
    merge(&mut raised);
    let is_ended = last.is_some();
    raised.extend(last);
    let mut errors = Vec::<Error>::new();
    for mut error in raised {
        match echoed(&errors, &error, st.subject()) {
            Some(index) => errors.truncate(index + 1),
            None => {
                explain::name_found(error.details_mut(), st, host);
                errors.push(error);
            }
        }
    }
    (errors, is_ended)
}

/// Sorts by place, and keeps the order of errors at one place.
fn merge(errors: &mut [Error]) {
    errors.sort_by_key(Error::offset);
}

/// The index of the earlier error of which `error` is only a consequence, as those between them
/// then are. That is one at the same place; or, with another label, one at the token just before,
/// or one that missed a literal which was only late.
fn echoed(earlier: &[Error], error: &Error, s: &[u8]) -> Option<usize> {
    /// How many errors it looks back.
    const MOST: usize = 8;
    if error.kind() != ErrorKind::NoMatch {
        return None;
    } else if earlier.binary_search_by_key(&error.offset(), Error::offset).is_ok() {
        return Some(earlier.len() - 1);
    }
    let is_cause = |cause: &Error| {
        let gap = s.get(cause.span().end..error.offset()).filter(|_| cause.details().has_tokens);
        let is_next = gap.is_some_and(|gap| gap.iter().all(|byte| matches!(byte, b' ' | b'\t')));
        let mut missed = cause.details().expected.those(true).map(|item| Expected::literal(item));
        let text = missed.next().flatten().filter(|_| missed.next().is_none());
        let (rest, at) = (&s[cause.offset()..], error.offset().wrapping_sub(cause.offset()));
        cause.label() != error.label()
            && (is_next || text.is_some_and(|text| is_late(text.as_bytes(), rest, at)))
    };
    let first = earlier.len().saturating_sub(MOST);
    Some(first + earlier[first..].iter().rposition(is_cause)?)
}

/// Whether `literal`, which was missed at the start of `rest`, comes later and so explains an error
/// at `at`. It does if the error is at that literal, on the same line; and a closing bracket does if
/// the error is at the one that matches, or before it on its line.
fn is_late(literal: &[u8], rest: &[u8], at: usize) -> bool {
    /// How many bytes it looks ahead.
    const MOST: usize = 2048;
    let is_line = |part: Range<usize>| rest.get(part).is_some_and(|part| !part.contains(&b'\n'));
    let brackets = match *literal {
        [b')'] => *b"()",
        [closing @ (b']' | b'}')] => [closing - 2, closing],
        _ => return at < MOST && is_line(0..at) && rest[at..].starts_with(literal),
    };
    closer(rest, brackets, MOST).is_some_and(|closer| is_line(at..closer))
}

/// Gives each error its line and column, counting on from the one before.
fn locate(errors: &mut [Error], st: &State<'_>) {
    let mut known = (FAIL, Place::START);
    for error in errors {
        let details = error.details_mut();
        if details.span.start < known.0 {
            known = (0, Place::START);
        }
        details.locate(st.context.source, known.0, &known.1);
        known = (details.span.start, details.place.clone());
    }
}
