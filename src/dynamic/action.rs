//! The user's functions and maps with their types erased, for a run-time pattern to call.
//!
//! A stored function must work for every lifetime of the subject, which inference cannot find from
//! one signature. So a first bound reads the parameters' types off the function, and a second asks
//! that it can be called with those types at any lifetime.

use crate::{Cursor, Error, FromValue, IntoValues, Subject, Table, Value, Values};
use repeg_runtime::__private::{Function, Lookup, Reader, Sink, Verdict, constant};
use std::borrow::Cow;
use std::fmt;
use std::prelude::rust_2024::*;
use std::sync::Arc;

type Call = dyn Fn(&mut Reader<'_, '_>) -> Result<(), Error> + Send + Sync;

/// A function or a map, ready for `p / f` or `p % f`. [`action`] makes one.
///
/// ```
/// use repeg::Pattern;
/// use repeg::lpeg::{R, action};
///
/// let length = R("az").repeat(1..) / action(|word: &str| word.len());
/// assert_eq!(length.compile()?.parse("four")?, [4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Action {
    pub(super) call: Arc<Call>,
    /// For a match-time function, whether its cursor is over bytes.
    pub(super) cursor_is_bytes: Option<bool>,
}

/// Wraps a function or a map for `p / f` and `p % f`. An operator cannot take a bare closure,
/// because it has no way to be generic over the closure's parameters.
pub fn action<Kind>(function: impl IntoAction<Kind>) -> Action {
    function.into_action()
}

impl Action {
    fn new(
        call: impl Fn(&mut Reader<'_, '_>) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self {
        Action { call: Arc::new(call), cursor_is_bytes: None }
    }

    pub(super) fn constant(values: impl IntoValues<'static>) -> Self {
        let values = constant(values);
        Action::new(move |reader| {
            let mut sink = reader.call().1;
            values.iter().for_each(|value| sink.push(value.clone()));
            Ok(())
        })
    }

    /// What tells this function from every other that is alive.
    pub(super) fn identity(&self) -> usize {
        Arc::as_ptr(&self.call).addr()
    }
}

impl fmt::Debug for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Action").finish_non_exhaustive()
    }
}

/// A function of captured values, or a map to look the first value up in.
///
/// A function takes up to eight parameters that are [`FromValue`], and returns something that is
/// [`IntoValues`], or a `Result` of it whose `Err` ends the parse. A closure must state its
/// parameters' types; only a `fn` can return something that borrows from them. A map is a
/// `HashMap`, a `BTreeMap` or an array of pairs, with text as keys. `Kind` keeps the impls apart.
///
/// ```
/// use repeg::{Definitions, Pattern, Peg};
///
/// let definitions = Definitions::new()
///     .function("double", |n: i64| n * 2)
///     .function("unit", [("k", 1000)]);
/// let size = Peg::with_definitions("%d+ -> double %a -> unit", &definitions)?;
/// assert_eq!(size.parse("4k")?, [8, 1000]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be called with a pattern's values",
    label = "not a function of values or a map",
    note = "parameters may be `&str`, numbers, `Value` or `Values`; wrap a result of your own type in `Custom::new`"
)]
pub trait IntoAction<Kind> {
    #[doc(hidden)]
    fn into_action(self) -> Action;
}

/// A match-time function. It takes a `&mut` [`Cursor`] and then the captured values, as for
/// [`IntoAction`], and returns `bool` or an `Option` of what it yields. A `&str` parameter lasts
/// only for the call, so it must not share the cursor's lifetime.
///
/// ```
/// use repeg::{Cursor, Definitions, Pattern, Peg};
///
/// let definitions = Definitions::new().match_time("is_byte", |_: &mut Cursor, n: u64| n < 256);
/// let byte = Peg::with_definitions("%d+ => is_byte", &definitions)?;
/// assert!(byte.parse("255").is_ok() && byte.parse("256").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a match-time function",
    note = "it must take `&mut Cursor` and then the captured values, and return `bool` or an `Option`"
)]
pub trait IntoGuard<Kind> {
    #[doc(hidden)]
    fn into_guard(self) -> Action;
}

impl IntoAction<()> for Action {
    fn into_action(self) -> Action {
        self
    }
}

impl<T, V> IntoAction<(Lookup, V)> for T
where
    T: for<'a, 'i> Function<'a, 'i, (), Lookup, Output = Option<V>> + Send + Sync + 'static,
    V: for<'i> IntoValues<'i>,
{
    fn into_action(self) -> Action {
        Action::new(move |reader| {
            let (arguments, mut sink) = reader.call();
            self.call((), arguments, &sink)?.put(&mut sink);
            Ok(())
        })
    }
}

/// The type of a parameter, at other lifetimes.
pub trait Parameter {
    type At<'a, 'i>: FromValue<'a, 'i>;
}

macro_rules! parameters {
    ($([$($generics:tt)*] $type:ty => $at:ty;)* ; $($owned:ty),*) => {
        $(impl<$($generics)*> Parameter for $type {
            type At<'a, 'i> = $at;
        })*
        $(impl Parameter for $owned {
            type At<'a, 'i> = $owned;
        })*
    };
}

parameters! {
    [] &str => &'a str;
    [] &[u8] => &'a [u8];
    [T: 'static] &T => &'a T;
    [] Cow<'_, str> => Cow<'i, str>;
    [] Value<'_> => Value<'i>;
    [] Values<'_> => Values<'i>;
    [] Table<'_> => Table<'i>;
    [T: Parameter] Option<T> => Option<T::At<'a, 'i>>;
    ; String, bool, char, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
}

/// What a function returns; `FALLIBLE` if that is a `Result`.
pub trait Returned<'i, const FALLIBLE: bool> {
    fn deliver(self, sink: &mut Sink<'_, 'i>) -> Result<(), Error>;
}

impl<'i, T: IntoValues<'i>> Returned<'i, false> for T {
    fn deliver(self, sink: &mut Sink<'_, 'i>) -> Result<(), Error> {
        self.put(sink);
        Ok(())
    }
}

impl<'i, T: IntoValues<'i>, E> Returned<'i, true> for Result<T, E>
where
    E: Into<Box<dyn std::error::Error + Send + Sync>>,
{
    fn deliver(self, sink: &mut Sink<'_, 'i>) -> Result<(), Error> {
        sink.checked(self)?.deliver(sink)
    }
}

/// A function of the tuple `Arguments`, whose result may borrow from them.
pub trait Apply<'i, Arguments, const FALLIBLE: bool> {
    fn apply(&self, arguments: Arguments, sink: &mut Sink<'_, 'i>) -> Result<(), Error>;
}

/// As [`Apply`], for a match-time function.
pub trait Decide<'i, Arguments> {
    fn decide(&self, arguments: Arguments, sink: &mut Sink<'_, 'i>) -> bool;
}

/// Part of the `Kind` of a function.
pub struct Fallible<const FALLIBLE: bool>;

macro_rules! arities {
    ($([$($type:ident $name:ident)*])*) => {$(
        impl<'i, F, R, const FALLIBLE: bool, $($type),*> Apply<'i, ($($type,)*), FALLIBLE> for F
        where
            F: Fn($($type),*) -> R,
            R: Returned<'i, FALLIBLE>,
        {
            fn apply(&self, ($($name,)*): ($($type,)*), sink: &mut Sink<'_, 'i>) -> Result<(), Error> {
                self($($name),*).deliver(sink)
            }
        }

        impl<F, R, const FALLIBLE: bool, $($type: Parameter),*>
            IntoAction<fn($($type),*) -> (R, Fallible<FALLIBLE>)> for F
        where
            F: Fn($($type),*) -> R + Send + Sync + 'static,
            F: for<'a, 'i> Apply<'i, ($($type::At<'a, 'i>,)*), FALLIBLE>,
        {
            fn into_action(self) -> Action {
                Action::new(move |reader| {
                    let (mut _values, mut sink) = reader.call();
                    self.apply(($(_values.take::<$type::At<'_, '_>>()?,)*), &mut sink)
                })
            }
        }

        impl<'i, F, C, R, $($type),*> Decide<'i, (C, $($type,)*)> for F
        where
            F: Fn(C, $($type),*) -> R,
            R: Verdict<Yields: IntoValues<'i>>,
        {
            fn decide(&self, (cursor, $($name,)*): (C, $($type,)*), sink: &mut Sink<'_, 'i>) -> bool {
                self(cursor, $($name),*).into_option().map(|values| values.put(sink)).is_some()
            }
        }

        impl<'s, F, S: Subject + ?Sized, R, $($type: Parameter),*>
            IntoGuard<fn(&'s S, $($type),*) -> R> for F
        where
            F: Fn(&'s mut Cursor<'s, S>, $($type),*) -> R + Send + Sync + 'static,
            F: for<'a, 'c, 'i> Decide<'i, (&'c mut Cursor<'i, S>, $($type::At<'a, 'i>,)*)>,
        {
            fn into_guard(self) -> Action {
                let action = Action::new(move |reader| {
                    let mut cursor = reader.cursor::<S>();
                    let (mut _values, mut sink) = reader.call();
                    let arguments = (&mut cursor, $(_values.take::<$type::At<'_, '_>>()?,)*);
                    let passed = self.decide(arguments, &mut sink);
                    reader.decide(&cursor, passed);
                    Ok(())
                });
                Action { cursor_is_bytes: Some(!S::IS_TEXT), ..action }
            }
        }
    )*};
}

arities! {
    []
    [A a]
    [A a B b]
    [A a B b D d]
    [A a B b D d E e]
    [A a B b D d E e G g]
    [A a B b D d E e G g H h]
    [A a B b D d E e G g H h I i]
    [A a B b D d E e G g H h I i J j]
}
