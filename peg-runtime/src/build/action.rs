//! Calls the functions and tables of an untyped pattern, with values converted on the way in and
//! out.

use super::cursor::Cursor;
use super::key::Key;
use crate::subject::Source;
use crate::value::text::{Buffer, expand};
use crate::value::{Arguments, Sink};
use crate::{Custom, Error, ErrorKind, FromValue, IntoValues, Subject, Value};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::borrow::Borrow;
use core::fmt::Debug;

/// The values of a constant capture that is made at run time.
pub fn constant(values: impl IntoValues<'static>) -> Vec<Value<'static>> {
    let mut list = Vec::new();
    values.put(&mut Sink::new(
        &mut list,
        Source { bytes: &[], text: None, is_binary: false },
        0..0,
    ));
    list
}

/// What `-> name` can stand for in an untyped pattern: a function, a table to look the first value
/// up in, or a template. `Kind` only keeps the impls apart. `C` is `()`, or for a match-time
/// function the [`Cursor`] that it takes first.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be called with this pattern's values",
    label = "not a function of values, a map or a template",
    note = "parameters may be `&str`, numbers, `Value` or `Values`; after `=>` the first is `&mut Cursor`"
)]
pub trait Function<'a, 'i, C, Kind> {
    /// What the call returns.
    type Output;
    /// Makes the call.
    fn call(
        &self,
        cursor: C,
        arguments: Arguments<'a, 'i>,
        sink: &Sink<'_, 'i>,
    ) -> Result<Self::Output, Error>;
}

/// Calls `function`.
#[inline]
pub fn invoke<'a, 'i, C, K, F: Function<'a, 'i, C, K> + ?Sized>(
    function: &F,
    cursor: C,
    arguments: Arguments<'a, 'i>,
    sink: &Sink<'_, 'i>,
) -> Result<F::Output, Error> {
    function.call(cursor, arguments, sink)
}

macro_rules! functions {
    ($(($($name:ident),*))*) => {$(
        impl<'a, 'i, F: Fn($($name),*) -> R, R, $($name: FromValue<'a, 'i>),*> Function<'a, 'i, (), fn($($name),*) -> R> for F {
            type Output = R;

            fn call(&self, (): (), mut _arguments: Arguments<'a, 'i>, _: &Sink<'_, 'i>) -> Result<R, Error> {
                Ok(self($(_arguments.take::<$name>()?),*))
            }
        }

        // The cursor has a lifetime of its own, so that a function may tie it to a `&str` parameter's.
        impl<'a, 'c, 'i, 's, S: Subject + ?Sized, F: Fn(&'c mut Cursor<'s, S>, $($name),*) -> R, R, $($name: FromValue<'a, 'i>),*>
            Function<'a, 'i, &'c mut Cursor<'s, S>, fn($($name),*) -> R> for F
        {
            type Output = R;

            fn call(&self, cursor: &'c mut Cursor<'s, S>, mut _arguments: Arguments<'a, 'i>, _: &Sink<'_, 'i>) -> Result<R, Error> {
                Ok(self(cursor, $(_arguments.take::<$name>()?),*))
            }
        }
    )*};
}

functions!(()(A)(A, B)(A, B, D)(A, B, D, E)(A, B, D, E, G)(A, B, D, E, G, H)(A, B, D, E, G, H, I)(
    A, B, D, E, G, H, I, J
));

/// The `Kind` of a table or a template.
#[derive(Debug)]
pub struct Lookup;

macro_rules! lookups {
    ($($(#[$condition:meta])? [$($generics:tt)*] $type:ty => |$table:ident, $key:ident| $find:expr;)*) => {$(
        $(#[$condition])?
        impl<'a, 'i, K: Key, V: Clone, $($generics)*> Function<'a, 'i, (), Lookup> for $type {
            type Output = Option<V>;

            fn call(&self, (): (), mut arguments: Arguments<'a, 'i>, _: &Sink<'_, 'i>) -> Result<Option<V>, Error> {
                let $table = self;
                Ok(arguments.next_value().and_then(|value| K::find(value, |$key| $find)).cloned())
            }
        }
    )*};
}

lookups! {
    [] BTreeMap<K, V> => |table, key| table.get(key);
    #[cfg(feature = "std")]
    [H: core::hash::BuildHasher] std::collections::HashMap<K, V, H> => |table, key| table.get(key);
    [const N: usize] [(K, V); N] => |table, key| table.iter().find(|pair| Borrow::<K::Borrowed>::borrow(&pair.0) == key).map(|pair| &pair.1);
    [] [(K, V)] => |table, key| table.iter().find(|pair| Borrow::<K::Borrowed>::borrow(&pair.0) == key).map(|pair| &pair.1);
}

/// A template that is known only at run time; `%1` is the first value.
impl<'a, 'i> Function<'a, 'i, (), Lookup> for str {
    type Output = Value<'i>;

    fn call(
        &self,
        (): (),
        arguments: Arguments<'a, 'i>,
        sink: &Sink<'_, 'i>,
    ) -> Result<Value<'i>, Error> {
        expand(&mut Buffer::default(), sink.source, self, arguments.span.clone(), arguments.values)
            .map_err(|message| Error::new(ErrorKind::Capture, arguments.span, message))
    }
}

macro_rules! through_deref {
    ($($(#[$condition:meta])? [$($generics:tt)*] $type:ty => $target:ty;)*) => {$(
        $(#[$condition])?
        impl<'a, 'i, $($generics)*> Function<'a, 'i, (), Lookup> for $type
        where
            $target: Function<'a, 'i, (), Lookup>,
        {
            type Output = <$target as Function<'a, 'i, (), Lookup>>::Output;

            fn call(&self, (): (), arguments: Arguments<'a, 'i>, sink: &Sink<'_, 'i>) -> Result<Self::Output, Error> {
                (**self).call((), arguments, sink)
            }
        }
    )*};
}

through_deref! {
    [T: ?Sized] &T => T;
    [] String => str;
    [K, V] Vec<(K, V)> => [(K, V)];
    #[cfg(feature = "std")]
    [T, F: FnOnce() -> T] std::sync::LazyLock<T, F> => T;
}

/// What a match-time function returns: `bool`, or an `Option` of what it yields.
#[diagnostic::on_unimplemented(
    message = "the function after `=>` must return `bool` or an `Option`, but returns `{Self}`"
)]
pub trait Verdict {
    /// What a success yields.
    type Yields;
    /// `None` if the match fails.
    fn into_option(self) -> Option<Self::Yields>;
}

impl Verdict for bool {
    type Yields = ();

    fn into_option(self) -> Option<()> {
        self.then_some(())
    }
}

impl<T> Verdict for Option<T> {
    type Yields = T;

    fn into_option(self) -> Self {
        self
    }
}

/// A function's result on its way to the [`Sink`], or none. Method lookup picks the first
/// `put_into` that applies to its type: this type's own, [`PlainOutcome`]'s, or [`AnyOutcome`]'s.
#[derive(Debug)]
pub struct Outcome<T>(pub Option<T>);

impl<T> Outcome<Option<T>> {
    /// Takes `None` as no value, whatever `T` is.
    #[inline]
    pub fn flattened(self) -> Outcome<T> {
        Outcome(self.0.flatten())
    }
}

/// See [`Outcome`].
pub trait FlatOutcome: Sized {
    /// Changes nothing, for a result that is not an `Option`.
    #[inline]
    fn flattened(self) -> Self {
        self
    }
}

impl<T> FlatOutcome for Outcome<T> {}

impl<'i, T: IntoValues<'i>> Outcome<T> {
    /// Adds the result as LPeg's values.
    #[inline]
    pub fn put_into(self, sink: &mut Sink<'_, 'i>) {
        self.0.put(sink);
    }
}

/// See [`Outcome`].
pub trait PlainOutcome {
    /// Adds the result as a [`Custom`] that prints and compares.
    fn put_into(self, sink: &mut Sink<'_, '_>);
}

impl<T: Any + Send + Sync + Debug + PartialEq> PlainOutcome for Outcome<T> {
    fn put_into(self, sink: &mut Sink<'_, '_>) {
        self.0.map(Custom::new).put(sink);
    }
}

/// See [`Outcome`].
pub trait AnyOutcome {
    /// Adds the result as an opaque [`Custom`].
    fn put_into(&mut self, sink: &mut Sink<'_, '_>);
}

impl<T: Any + Send + Sync> AnyOutcome for Outcome<T> {
    fn put_into(&mut self, sink: &mut Sink<'_, '_>) {
        self.0.take().map(Custom::opaque).put(sink);
    }
}
