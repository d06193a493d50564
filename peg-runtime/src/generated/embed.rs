//! `%name`, where the name is another pattern or a literal: matching it, and taking its output.

use crate::build::reader::Reader;
use crate::engine::{drive, host};
use crate::mode::{Capture, Recognise, Searching, Stream};
use crate::state::{State, log};
use crate::{Error, ErrorKind, Pattern, Subject, step};
use alloc::string::String;
use core::ops::Range;

/// What `%name` can stand for in a pattern over `S`. `Kind` only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "`%name` needs a pattern over `{S}`, a string or a `char`, but this is `{Self}`",
    label = "not a pattern"
)]
pub trait Embed<S: ?Sized, Kind> {
    /// What it yields in a typed grammar.
    type Output<'i>;
    /// Matches at `at`.
    fn matches(&self, st: &mut State<'_>, at: usize) -> usize;
    /// Builds the output of a match from its entries in the log. If it has none, it is at `span`.
    fn output<'i>(
        &self,
        reader: &mut Reader<'_, 'i>,
        span: Range<usize>,
    ) -> Result<Self::Output<'i>, Error>;
    /// In an untyped grammar: adds LPeg's values to those of the caller, or returns a typed output.
    fn values<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Option<Self::Output<'i>>, Error>;
}

impl<'i> Reader<'_, 'i> {
    /// Reads the output of the pattern that `%name` matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn embedded<S: Subject + ?Sized, K, P: Embed<S, K> + ?Sized>(
        &mut self,
        pattern: &P,
    ) -> Result<P::Output<'i>, Error> {
        let start = self.payload();
        let end = self.entries.get(self.next).map_or(start, |entry| entry.payload());
        let output = pattern.output(self, start..end)?;
        if self.entry().class() != log::CLOSE {
            self.next -= 1;
            self.skip_to_close();
        }
        Ok(output)
    }

    /// In an untyped pattern: adds the values of what `%name` matched, or gives its typed output.
    pub fn embedded_values<S: Subject + ?Sized, K, P: Embed<S, K> + ?Sized>(
        &mut self,
        pattern: &P,
    ) -> Result<Option<P::Output<'i>>, Error> {
        pattern.values(self)
    }
}

/// Whether `P` is a compiled grammar that calls nothing outside itself and never reads the log.
const fn is_closed<P: Pattern>() -> bool {
    P::TYPED && P::PROGRAM.is_some() && !P::DYNAMIC
}

#[inline(never)]
fn match_in_any_state<P: Pattern>(pattern: &P, st: &mut State<'_>, at: usize) -> usize {
    // Patterns can call each other in a cycle that neither one's compiler sees.
    if st.context.native_stack_is_spent() {
        let message =
            "too deeply nested: patterns that call each other are over the native stack limit";
        return st.abort(Error::new(ErrorKind::TooDeep, at..at, message));
    }
    let (whole, attempt) =
        (core::mem::take(&mut st.whole), core::mem::take(&mut st.search.attempt));
    let (logging, mark) = (st.embedding.logs, st.log.mark());
    // The entries of a pattern that logs only in order to match are kept apart, and then dropped.
    let is_fenced = !logging && (P::DYNAMIC || st.edges.partial || st.search.is_on);
    if is_fenced {
        st.log.push(log::OPEN_EMBEDDED, at);
    }
    let end = match logging || st.edges.partial || st.search.is_on {
        false => drive::attempt::<_, Recognise>(pattern, st, at),
        true => drive::attempt::<_, Searching<Stream<true>>>(pattern, st, at),
    };
    if !logging {
        st.log.rewind(mark);
    }
    (st.whole, st.search.attempt) = (whole, attempt);
    end
}

/// The `Kind` of a pattern.
#[derive(Debug)]
pub struct Compiled;

#[diagnostic::do_not_recommend]
impl<P: Pattern> Embed<P::Subject, Compiled> for P {
    type Output<'i> = P::Output<'i>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(&self, st: &mut State<'_>, at: usize) -> usize {
        if !is_closed::<P>() || st.observed || st.edges.partial || st.search.is_on {
            return match_in_any_state(self, st, at);
        } else if st.embedding.logs {
            return self.attempt::<Capture>(st, at);
        }
        let (mark, end) = (st.log.mark(), self.attempt::<Recognise>(st, at));
        st.log.rewind(mark);
        end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn output<'i>(
        &self,
        reader: &mut Reader<'_, 'i>,
        _: Range<usize>,
    ) -> Result<P::Output<'i>, Error> {
        if is_closed::<P>() {
            return self.build(reader);
        }
        reader.enter()?;
        let output = self.build(reader)?;
        reader.leave();
        Ok(output)
    }

    fn values<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Option<P::Output<'i>>, Error> {
        reader.enter()?;
        let output = if P::TYPED {
            Some(self.build(reader)?)
        } else {
            reader.evaluate(&host(self))?;
            None
        };
        reader.leave();
        Ok(output)
    }
}

/// The `Kind` of a reference to something of kind `K`.
#[derive(Debug)]
pub struct Behind<K>(core::marker::PhantomData<K>);

/// Anything but a function. A reference to a function is one already, so it must not be `Behind`.
pub trait Data<Kind> {}

impl<P: Pattern> Data<Compiled> for P {}
impl<K, P: Data<K> + ?Sized> Data<Behind<K>> for &P {}

#[diagnostic::do_not_recommend]
impl<S: ?Sized, K, P: Data<K> + Embed<S, K> + ?Sized> Embed<S, Behind<K>> for &P {
    type Output<'i> = P::Output<'i>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(&self, st: &mut State<'_>, at: usize) -> usize {
        P::matches(self, st, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn output<'i>(
        &self,
        reader: &mut Reader<'_, 'i>,
        span: Range<usize>,
    ) -> Result<P::Output<'i>, Error> {
        P::output(self, reader, span)
    }

    fn values<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Option<P::Output<'i>>, Error> {
        P::values(self, reader)
    }
}

/// The `Kind` of a literal.
#[derive(Debug)]
pub struct Literal;

macro_rules! literals {
    ($($type:ty, [$($generics:tt)*] $subject:ty, |$this:ident| $bytes:expr;)*) => {$(
        impl<$($generics)*> Embed<$subject, Literal> for $type {
            type Output<'i> = &'i $subject;

            fn matches(&self, st: &mut State<'_>, at: usize) -> usize {
                let $this = self;
                step::expect_literal(st, at, $bytes)
            }

            fn output<'i>(&self, reader: &mut Reader<'_, 'i>, span: Range<usize>) -> Result<&'i $subject, Error> {
                Ok(reader.slice(span))
            }

            fn values<'i>(&self, _: &mut Reader<'_, 'i>) -> Result<Option<&'i $subject>, Error> {
                Ok(None)
            }
        }
    )*};
}

literals! {
    str, [S: Subject + ?Sized] S, |text| text.as_bytes();
    String, [S: Subject + ?Sized] S, |text| text.as_bytes();
    char, [S: Subject + ?Sized] S, |unit| unit.encode_utf8(&mut [0; 4]).as_bytes();
    [u8], [] [u8], |bytes| bytes;
    [u8; N], [const N: usize] [u8], |bytes| bytes;
}

/// A boolean as a type.
#[derive(Debug)]
pub struct Flag<const VALUE: bool>;

/// Says at compile time whether a pattern can match nothing. Where that is known only at run
/// time the flag is false, and the loop around the pattern checks for progress.
#[diagnostic::on_unimplemented(message = "`%name` needs a pattern, but this is `{Self}`")]
pub trait Consumes {
    /// `Flag<true>` if the pattern can succeed without consuming input.
    type Empty: Known;
}

/// A [`Flag`] of either value.
pub trait Known {
    /// The flag's value.
    const VALUE: bool;
}

impl<const VALUE: bool> Known for Flag<VALUE> {
    const VALUE: bool = VALUE;
}

/// Holds for the flag of a pattern that always consumes input.
#[diagnostic::on_unimplemented(
    message = "this pattern can match nothing, so the loop or recursion over it would never end",
    label = "can match nothing",
    note = "make the pattern consume at least one character, or put something that does beside it"
)]
pub trait Advances {}

#[diagnostic::do_not_recommend]
impl Advances for Flag<false> {}

macro_rules! unknown_until_run_time {
    ($($type:ty),*) => {$(
        impl Data<Literal> for $type {}

        impl Consumes for $type {
            type Empty = Flag<false>;
        }
    )*};
}

unknown_until_run_time!(str, String, char, [u8]);

impl<const N: usize> Data<Literal> for [u8; N] {}

impl<const N: usize> Consumes for [u8; N] {
    type Empty = Flag<false>;
}

impl<P: Consumes + ?Sized> Consumes for &P {
    type Empty = P::Empty;
}

/// [`Consumes`], for functions too. `Kind` only keeps the impls apart.
#[diagnostic::on_unimplemented(message = "`%name` needs a pattern, but this is `{Self}`")]
pub trait Emptiness<Kind> {
    /// See [`Consumes::Empty`].
    type Empty: Known;
}

#[diagnostic::do_not_recommend]
impl<P: Consumes + ?Sized> Emptiness<()> for P {
    type Empty = P::Empty;
}

impl State<'_> {
    /// Compiles only for a pattern that cannot match nothing.
    pub fn consumes<K, P: Emptiness<K, Empty = E> + ?Sized, E: Advances>(&self, _: &P) {}
}

/// Whether `pattern` can match nothing.
pub const fn may_be_empty<K, P: Emptiness<K> + ?Sized>(_: &P) -> bool {
    <P::Empty as Known>::VALUE
}
