//! Conversions of a typed grammar: from captured text to declared types, and back to text inside a
//! substitution.

use super::decimal;
use crate::error::Cause;
use crate::scan::text_of;
use crate::value::Sink;
use crate::{Custom, IntoValues, Subject, Value};
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;
use core::convert::Infallible;
use core::num::NonZero;

/// A type that captured text converts to, where a typed grammar declares it.
///
/// It is implemented for the text itself, `String`, `Box<str>`, `Rc<str>`, `Cow`, `PathBuf`, `char`,
/// `bool`, the numbers and network addresses; for a `#[bytes]` pattern also for `Vec<u8>` and
/// `[u8; N]`. Numbers are read as `str::parse` reads them, so in a byte pattern too `u8` is a decimal
/// number and not a raw byte.
///
/// ```
/// use repeg::{Error, FromCapture, Pattern, peg};
///
/// struct Hex(u8);
///
/// impl FromCapture<'_> for Hex {
///     type Error = std::num::ParseIntError;
///     fn from_capture(text: &str) -> Result<Self, Self::Error> {
///         u8::from_str_radix(text, 16).map(Hex)
///     }
/// }
///
/// assert_eq!(peg!("'#' {%x+}" as Hex).parse("#ff")?.0, 255);
/// # Ok::<(), repeg::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "captured text cannot be converted to `{Self}`",
    label = "this yields text",
    note = "build the value with an action, as in `p -> f`, or implement `repeg::FromCapture` for `{Self}`",
    note = "if `{Self}` implements `FromStr`, write `p ->? str::parse`"
)]
pub trait FromCapture<'i, S: Subject + ?Sized = str>: Sized {
    /// Why the text was refused. It becomes the `source` of the parse's error.
    type Error: Into<Box<dyn core::error::Error + Send + Sync>>;

    /// Converts `text`.
    ///
    /// # Errors
    ///
    /// Ends the parse with a [`Conversion`](crate::ErrorKind::Conversion) error at the text.
    fn from_capture(text: &'i S) -> Result<Self, Self::Error>;
}

/// A type that the text of `{~ p ~}` or `p -> 'text'` converts to: a `Cow`, or any type that
/// converts from text of every lifetime. `Kind` only keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "text that a capture builds cannot be converted to `{Self}`",
    label = "this yields text that may not be part of the subject",
    note = "declare `Cow<'i, str>` or `String`"
)]
pub trait FromBuilt<'i, S: Subject + ?Sized, Kind>: Sized {
    /// Converts `text`, or gives it back with the reason.
    fn from_built(text: Cow<'i, S>) -> Result<Self, (Cow<'i, S>, Cause)>;
}

/// The `Kind` of a type that may borrow from the subject.
#[derive(Debug)]
pub struct Borrowed;

/// The `Kind` of a type that owns its data.
#[derive(Debug)]
pub struct Owned;

impl<'i, S: Subject + ?Sized> FromBuilt<'i, S, Borrowed> for Cow<'i, S> {
    #[inline]
    fn from_built(text: Self) -> Result<Self, (Self, Cause)> {
        Ok(text)
    }
}

impl<'i, S: Subject + ?Sized, T: for<'any> FromCapture<'any, S>> FromBuilt<'i, S, Owned> for T {
    #[inline]
    fn from_built(text: Cow<'i, S>) -> Result<T, (Cow<'i, S>, Cause)> {
        let converted = T::from_capture(&text).map_err(Into::into);
        converted.map_err(|cause| (text, cause))
    }
}

macro_rules! conversions {
    ($([$($generics:tt)*] $subject:ty => $type:ty, $error:ty, |$text:ident| $convert:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'i, $($generics)*> FromCapture<'i, $subject> for $type {
            type Error = $error;

            #[inline]
            fn from_capture($text: &'i $subject) -> Result<Self, $error> {
                $convert
            }
        }
    )*};
}

conversions! {
    [S: Subject + ?Sized] S => &'i S, Infallible, |text| Ok(text);
    [S: Subject + ?Sized] S => Cow<'i, S>, Infallible, |text| Ok(Cow::Borrowed(text));
    [] str => String, Infallible, |text| Ok(text.into());
    [] str => Box<str>, Infallible, |text| Ok(text.into());
    [] str => alloc::rc::Rc<str>, Infallible, |text| Ok(text.into());
    [] str => &'i [u8], Infallible, |text| Ok(text.as_bytes());
    [] [u8] => Vec<u8>, Infallible, |bytes| Ok(bytes.into());
    [] [u8] => Box<[u8]>, Infallible, |bytes| Ok(bytes.into());
    [const N: usize] [u8] => [u8; N], core::array::TryFromSliceError, |bytes| bytes.try_into();
    [] [u8] => &'i str, core::str::Utf8Error, |bytes| text_of(bytes);
    [] [u8] => String, core::str::Utf8Error, |bytes| text_of(bytes).map(String::from);
}

conversions! {
    [] str => f64, core::num::ParseFloatError, |text| decimal::parse(text.as_bytes()).map_or_else(|| text.parse(), Ok);
    [] [u8] => f64, Cause, |bytes| Ok(f64::from_capture(text_of(bytes)?)?);
}

#[cfg(feature = "std")]
conversions! {
    [] str => std::path::PathBuf, Infallible, |text| Ok(text.into());
}

macro_rules! parsed {
    ($($type:ty),*) => {$(conversions! {
        [] str => $type, <$type as core::str::FromStr>::Err, |text| text.parse();
        [] [u8] => $type, Cause, |bytes| Ok(text_of(bytes)?.parse()?);
    })*};
}

parsed!(bool, char, f32, core::net::IpAddr, core::net::Ipv4Addr, core::net::Ipv6Addr);
parsed!(
    core::net::SocketAddr,
    NonZero<u8>,
    NonZero<u16>,
    NonZero<u32>,
    NonZero<u64>,
    NonZero<usize>
);

macro_rules! integers {
    ($($type:ty),*) => {$(conversions! {
        [] str => $type, core::num::ParseIntError, |text| decimal::integer(text.as_bytes()).map_or_else(|| decimal::slowly(text), Ok);
        [] [u8] => $type, Cause, |bytes| decimal::integer(bytes).map_or_else(|| Ok(decimal::slowly(text_of(bytes)?)?), Ok);
    })*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// The result of a guard that only decides whether the match goes on.
#[diagnostic::on_unimplemented(
    message = "a guard must return `bool` or an `Option`",
    label = "returns `{Self}`"
)]
pub trait Passes {
    /// Whether the match goes on.
    fn passes(self) -> bool;
}

#[diagnostic::do_not_recommend]
impl<V: super::action::Verdict> Passes for V {
    fn passes(self) -> bool {
        self.into_option().is_some()
    }
}

/// The result of a guard that yields the value of its rule.
#[diagnostic::on_unimplemented(
    message = "this guard yields the value of its rule, so it must return `Option<{T}>`",
    label = "returns `{Self}`",
    note = "to test the text and keep it, put the capture around the guard: `{{ p => f }}`"
)]
pub trait Gives<T> {
    /// The value, or `None` if the match fails.
    fn given(self) -> Option<T>;
}

#[diagnostic::do_not_recommend]
impl<T> Gives<T> for Option<T> {
    fn given(self) -> Self {
        self
    }
}

/// The result of the function after `->?` or `>>?`.
#[diagnostic::on_unimplemented(
    message = "an action that may fail must return a `Result`",
    label = "returns `{Self}`",
    note = "one that cannot fail follows `->` or `>>`; `.ok_or(\"why\")` makes a `Result` of an `Option`"
)]
pub trait Fallible {
    /// The value.
    type Value;
    /// The error.
    type Error;
    /// Gives the result its own type.
    fn result(self) -> Result<Self::Value, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Fallible for Result<T, E> {
    type Value = T;
    type Error = E;

    #[inline]
    fn result(self) -> Self {
        self
    }
}

/// The result of a closure that may fail only by `?`, which leaves the type of its error open.
/// Method lookup picks this type's own `settled` where it applies, and else [`AnyError`]'s.
#[derive(Debug)]
pub struct Tried<R>(pub R);

impl<T> Tried<Result<T, Cause>> {
    /// The result, with a boxed error.
    #[inline]
    pub fn settled(self) -> Result<T, Cause> {
        self.0
    }
}

/// See [`Tried`].
pub trait AnyError<R> {
    /// The result, with the error that it has.
    fn settled(self) -> R;
}

impl<R> AnyError<R> for Tried<R> {
    #[inline]
    fn settled(self) -> R {
        self.0
    }
}

/// A type that a guard of a typed grammar can yield, which is kept as a value until the output is
/// built. `Kind` is `Borrowed` if the declared type mentions `'i`, and otherwise `Owned`.
#[diagnostic::on_unimplemented(
    message = "a guard cannot yield `{Self}`",
    note = "it may yield text from the subject, or any type that is `Send + Sync + 'static`"
)]
pub trait Yield<'i, Kind>: Sized {
    /// Wraps the value.
    fn into_value(self) -> Value<'i>;
    /// Unwraps it.
    fn from_value(value: Value<'i>) -> Option<Self>;
    /// The text that it borrows, if it is nothing else.
    fn as_text(&self) -> Option<&'i str> {
        None
    }
    /// The reverse of [`as_text`](Self::as_text).
    fn from_text(_: &'i str) -> Option<Self> {
        None
    }
}

impl<'i, T: Any + Send + Sync> Yield<'i, Owned> for T {
    fn into_value(self) -> Value<'i> {
        Custom::opaque(self).into()
    }

    fn from_value(value: Value<'i>) -> Option<T> {
        if let Value::Custom(custom) = value { custom.downcast().ok() } else { None }
    }
}

macro_rules! yields {
    ($($type:ty, |$this:ident| $value:expr, $pattern:pat, $($text:pat => $as_text:expr)?;)*) => {$(
        impl<'i> Yield<'i, Borrowed> for $type {
            #[inline]
            fn into_value(self) -> Value<'i> {
                let $this = self;
                $value
            }

            #[inline]
            fn from_value(value: Value<'i>) -> Option<Self> {
                if let $pattern = value { Some($this) } else { None }
            }
            $(
                #[inline]
                fn as_text(&self) -> Option<&'i str> {
                    let $text = self;
                    $as_text
                }

                #[inline]
                fn from_text(text: &'i str) -> Option<Self> {
                    Some(text.into())
                }
            )?
        }
    )*};
}

yields! {
    &'i str, |it| it.into(), Value::Text(Cow::Borrowed(it)), text => Some(*text);
    Cow<'i, str>, |it| Value::Text(it), Value::Text(it), text => match *text {
        Cow::Borrowed(text) => Some(text),
        Cow::Owned(_) => None,
    };
    &'i [u8], |it| it.into(), Value::Bytes(Cow::Borrowed(it)),;
    Cow<'i, [u8]>, |it| Value::Bytes(it), Value::Bytes(it),;
}

/// A typed value that can stand in for its match inside `{~ p ~}` or `p -> 'text'`. A `u8` is a
/// byte in a byte pattern, and a number in text. `None` and `()` leave the match as it is.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into text",
    label = "this is inside `{{~ ~}}` or a string capture",
    note = "yield a `char`, a string or a number here"
)]
pub trait Piece {
    /// Adds the value as text.
    fn put(self, sink: &mut Sink<'_, '_>);
    /// Its value, if it is an integer.
    fn integer(&self) -> Option<i128> {
        None
    }
}

macro_rules! pieces {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Piece for $type {
            #[inline]
            fn put(self, sink: &mut Sink<'_, '_>) {
                IntoValues::put(self, sink);
            }
        }
    )*};
}

pieces!((), &str, String, Cow<'_, str>, &[u8], Cow<'_, [u8]>);

/// A number is its digits, also to a back reference.
macro_rules! numbers {
    ($is_integer:literal: $($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Piece for $type {
            fn put(self, sink: &mut Sink<'_, '_>) {
                IntoValues::put(Value::from(self).to_string(), sink);
            }

            #[inline]
            fn integer(&self) -> Option<i128> {
                $is_integer.then_some(*self as i128)
            }
        }
    )*};
}

numbers!(true: i8, i16, i32, i64, isize, u16, u32, u64, usize);
numbers!(false: f32, f64);

/// Every ASCII character, so that one of them is text without an allocation.
const ASCII: &str = {
    const BYTES: [u8; 128] = {
        let (mut bytes, mut code) = ([0; 128], 0);
        while code < 128 {
            bytes[code] = code as u8;
            code += 1;
        }
        bytes
    };
    match core::str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => "",
    }
};

#[diagnostic::do_not_recommend]
impl Piece for char {
    #[inline]
    fn put(self, sink: &mut Sink<'_, '_>) {
        let code = self as usize;
        sink.push(ASCII.get(code..=code).map_or_else(|| self.into(), Value::from));
    }
}

#[diagnostic::do_not_recommend]
impl Piece for u8 {
    fn put(self, sink: &mut Sink<'_, '_>) {
        if sink.is_text() { sink.push(self.to_string().into()) } else { sink.push_bytes(&[self]) }
    }

    #[inline]
    fn integer(&self) -> Option<i128> {
        Some((*self).into())
    }
}

#[diagnostic::do_not_recommend]
impl Piece for Vec<u8> {
    fn put(self, sink: &mut Sink<'_, '_>) {
        sink.push(Value::Bytes(self.into()));
    }
}

#[diagnostic::do_not_recommend]
impl<T: Piece> Piece for Option<T> {
    fn put(self, sink: &mut Sink<'_, '_>) {
        self.into_iter().for_each(|piece| piece.put(sink));
    }

    fn integer(&self) -> Option<i128> {
        self.as_ref()?.integer()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Piece> Piece for crate::Spanned<T> {
    fn put(self, sink: &mut Sink<'_, '_>) {
        self.value.put(sink);
    }

    fn integer(&self) -> Option<i128> {
        self.value.integer()
    }
}
