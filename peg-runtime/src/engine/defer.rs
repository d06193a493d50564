//! Puts off the explanation of a short failure until the error is read.

use super::explain;
use crate::error::{Copied, Deferred};
use crate::machine::locate::locate;
use crate::program::Program;
use crate::state::{FAIL, State};
use crate::{Error, Input, Limits};

/// An error that is explained when it is read, if that would give the same answer as now.
#[inline]
pub fn error(program: &'static Program<'static>, entry: u32, st: &State<'_>) -> Option<Error> {
    let source = st.context.source;
    let is_plain = !st.observed && st.context.limits == Limits::new();
    (is_plain && source.bytes.len() <= Deferred::LONGEST).then(|| {
        Error::from(Deferred {
            program,
            entry,
            bytes: Copied::of(source.bytes),
            is_text: source.text.is_some(),
            start: st.start,
            whole: st.whole,
            explain: explained,
            locate: offset,
            explained: std::sync::OnceLock::new(),
        })
    })
}

/// Matches as the call that failed did, with `run` for each rule. Gives the end.
fn rerun(failure: &Deferred, mut run: impl FnMut(u32, usize) -> Option<usize>) -> Option<usize> {
    let end = run(failure.entry, failure.start)?;
    match failure.program.starting_at(failure.entry).skip_rule() {
        Some(rule) if failure.whole && end != FAIL => run(rule, end),
        _ => Some(end),
    }
}

fn offset(failure: &Deferred) -> Option<usize> {
    let (s, mut farthest) = (failure.bytes.get(), failure.start);
    let end = rerun(failure, |rule, at| locate(failure.program, rule, s, at, &mut farthest))?;
    Some(if end == FAIL { farthest } else { farthest.max(end) })
}

fn explained(failure: &Deferred) -> Error {
    let (program, source) = (failure.program, failure.source());
    let mut st = State::new(Input::<[u8]>::new(source.bytes).range(failure.start..));
    st.context.source = source;
    explain::explain(&mut st, program, &|st| {
        rerun(failure, |rule, at| Some(st.hand_over(program, rule, at, false))).unwrap_or(FAIL)
    })
}
