//! Explains a failed match: runs it again on the machine, which notes what it expected.

use super::{Engine, drive, host};
use crate::build::host::Host;
use crate::error::{Details, Expected, quote_briefly};
use crate::mode::{Mode, Watched};
use crate::program::flag;
use crate::state::explain::{END_OF_INPUT, Explanation};
use crate::state::{FAIL, State, laps};
use crate::subject::Source;
use crate::{Error, ErrorKind};

/// Matches on the machine, and gives the end.
pub type Observe<'o> = &'o dyn Fn(&mut State<'_>) -> usize;

/// The error for a match in mode `M` that has failed, or has stopped short of the end.
#[cold]
pub fn failure<E: Engine + ?Sized, M: Mode>(engine: &E, st: &mut State<'_>) -> Error {
    if let Some(error) = other_error(st) {
        return error;
    }
    #[cfg(feature = "std")]
    if let (Some(program), false) = (E::PROGRAM, E::DYNAMIC)
        && let Some(error) = super::defer::error(program, engine.program().entry(), st)
    {
        return error;
    }
    // A match that was watched has its laps already.
    if E::PROGRAM.is_some() && !st.observed && st.subject().len() - st.start > laps::SHORTEST {
        restart(st);
        st.watch = laps::Watch::default();
        let end = engine.attempt::<Watched<M>>(st, st.start);
        st.give_up(end);
        st.take_error();
    }
    explain(st, &host(engine), &|st| drive::observe(engine, st, false))
}

/// The error that ended the match, unless that is a label, which is still to be explained.
pub fn other_error(st: &mut State<'_>) -> Option<Error> {
    let error = st.take_error().filter(|error| error.kind() != ErrorKind::NoMatch)?;
    Some(error.located(st.context.source))
}

/// Runs a failed match again, and says what it expected at the farthest place that it reached.
#[cold]
pub fn explain(st: &mut State<'_>, host: &dyn Host, observe: Observe<'_>) -> Error {
    st.end_laps(0);
    let error = replay(st, observe, true);
    let mut error = error.unwrap_or_else(|| Error::new(ErrorKind::NoMatch, st.start..st.start, ""));
    name_found(error.details_mut(), st, host);
    error.located(st.context.source)
}

/// Makes the state ready to match again, with guards answering from the journal.
fn restart(st: &mut State<'_>) {
    st.reset();
    st.context.cold().journal.start_replay();
}

/// Matches again with an [`Explanation`] listening. Gives the error that ends the match, if one
/// does or it is known to fail.
pub fn replay(st: &mut State<'_>, observe: Observe<'_>, fails: bool) -> Option<Error> {
    let (s, trace) = (st.subject(), st.context.cold().trace.take());
    // Passing over a call of a guard would put the answers to its later calls out of step.
    restart(st);
    let mut limit = if st.context.cold().journal.wavers() { 0 } else { FAIL };
    loop {
        st.observed = true;
        // Explaining tries alternatives that matching skips, so it gets a larger budget.
        st.context.steps = st.context.limits.steps.saturating_mul(4);
        let cold = st.context.cold();
        cold.laps.choose(limit);
        cold.explanation = Some(Explanation::default());
        cold.recovered.iter_mut().for_each(|errors| errors.clear());
        let end = observe(st);
        let mut error = st.take_error();
        if error.is_none() && fails && end != FAIL {
            st.expect(end, || END_OF_INPUT.into());
        }
        let mut explanation = st.context.cold().explanation.take().unwrap_or_default();
        error = error.or_else(|| fails.then(|| explanation.conclude(s, st.start)));
        if explanation.doubted == FAIL {
            st.context.cold().trace = trace;
            return error;
        }
        limit = if limit == FAIL { explanation.doubted } else { 0 };
        restart(st);
    }
}

/// The end of the word at `at`.
fn word_end(source: Source<'_>, mut at: usize) -> usize {
    let is_letter =
        |unit: char| unit.is_alphanumeric() && (source.text.is_some() || unit.is_ascii());
    while let Some((_, length)) =
        source.unit_at(at).filter(|unit| unit.0 == '_' || is_letter(unit.0))
    {
        at += length;
    }
    at
}

/// Says what was found at the place of a failure, where one character is not enough: in a grammar
/// with tokens the whole token, and in any other a word that starts as an expected literal does.
pub fn name_found(details: &mut Details, st: &mut State<'_>, host: &dyn Host) {
    let (source, program, at) = (st.context.source, host.program(), details.span.start);
    if details.kind != ErrorKind::NoMatch || !details.span.is_empty() || source.is_binary {
        return;
    }
    details.has_tokens = program.has(flag::TOKENS);
    let mut end = word_end(source, at);
    if details.has_tokens {
        // A label inside a token only fails, and a limit makes it no match.
        let outer = (st.context.steps, st.predicates);
        for rule in program.tokens() {
            (st.context.steps, st.predicates) = (1 << 14, 1);
            restart(st);
            let token = source.bytes.get(at..st.hand_over(host, rule, at, false)).unwrap_or(&[]);
            st.take_error();
            // One that runs on over white space, such as the rest of a line, is no word.
            if matches!(token, [b'"' | b'\'', ..]) || !token.iter().any(u8::is_ascii_whitespace) {
                end = end.max(at + token.len());
            }
        }
        (st.context.steps, st.predicates) = outer;
        let rest = source.bytes.get(at..).unwrap_or(&[]);
        let symbols = program.literals().filter(|text| rest.starts_with(text));
        end = symbols.fold(end, |end, text| end.max(at + text.len()));
        details.span.end = end;
    } else {
        let start = source.bytes.get(at..end.min(at + 2)).unwrap_or(&[]);
        let mut literals = details.expected.items.iter().filter_map(|item| Expected::literal(item));
        if !literals.any(|text| text.len() > 1 && text.as_bytes().starts_with(start)) {
            return;
        }
    }
    // In a stream, the rest of it may be still to come.
    st.edges.hit_end |= end == source.bytes.len();
    if end > at + usize::from(!details.has_tokens) {
        details.found = quote_briefly(&source.bytes[at..end]);
    }
}
