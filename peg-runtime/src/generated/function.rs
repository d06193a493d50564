//! `%name`, where the name is a match-time function. As in LPeg, that is `'' => name`.

use super::embed::{Embed, Emptiness, Flag};
use crate::build::action::Verdict;
use crate::build::{cursor::Cursor, match_time, reader::Reader};
use crate::state::State;
use crate::value::Sink;
use crate::{Error, IntoValues, Subject};

/// The `Kind` of a function.
#[derive(Debug)]
pub struct Called;

/// A function of a cursor, whose result may borrow from the subject.
pub trait Decide<'i, C> {
    fn decide(&self, cursor: C, sink: &mut Sink<'_, 'i>) -> bool;
}

impl<'i, C, R: Verdict<Yields: IntoValues<'i>>, F: Fn(C) -> R + ?Sized> Decide<'i, C> for F {
    fn decide(&self, cursor: C, sink: &mut Sink<'_, 'i>) -> bool {
        self(cursor).into_option().map(|values| values.put(sink)).is_some()
    }
}

#[diagnostic::do_not_recommend]
impl<S: Subject + ?Sized, F: ?Sized> Embed<S, Called> for F
where
    F: for<'c, 'i> Decide<'i, &'c mut Cursor<'i, S>>,
{
    type Output<'i> = &'i S;

    fn matches(&self, st: &mut State<'_>, at: usize) -> usize {
        match_time::function(st, at, &|reader| {
            let mut cursor = reader.cursor::<S>();
            let passes = self.decide(&mut cursor, &mut reader.call().1);
            reader.decide(&cursor, passes);
        })
    }

    fn output<'i>(
        &self,
        reader: &mut Reader<'_, 'i>,
        _: core::ops::Range<usize>,
    ) -> Result<&'i S, Error> {
        let [start, end] =
            [reader.next - 1, reader.find_close()].map(|at| reader.entries[at].payload());
        Ok(reader.context.source.slice(start..end))
    }

    fn values<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Option<&'i S>, Error> {
        // As results, they make one capture, which replaces the text that the function took.
        let height = reader.work().values.len();
        reader.unstash();
        let work = reader.work();
        work.results.extend(work.values.drain(height..));
        Ok(None)
    }
}

#[diagnostic::do_not_recommend]
impl<C, R, F: Fn(C) -> R + ?Sized> Emptiness<fn(C)> for F {
    type Empty = Flag<true>;
}
