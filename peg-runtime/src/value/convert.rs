//! Conversions between values and Rust data: the parameters and results of an untyped pattern's
//! functions.

use super::{Arguments, Custom, Sink, Table, Value, Values};
use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::mem::take;

/// A type that a function of an untyped pattern can take as a parameter.
///
/// These are `&str`, `&[u8]`, `String`, `Cow<str>`, `char`, `bool`, the numbers (text is parsed),
/// [`Value`], [`Table`], `&T` for a `T` that an earlier function returned, an `Option` of any of
/// them for a value that may be missing, and [`Values`] for all that remain.
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let scaled = peg!("({%d+} {'k'}?) -> { |n: i64, k: Option<&str>| k.map_or(n, |_| n * 1000) }");
/// assert_eq!(scaled.parse("64k")?, [64_000]);
/// assert_eq!(scaled.parse("64")?, [64]);
/// # Ok::<(), repeg::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a function of an untyped pattern cannot take `{Self}`",
    note = "take `&str`, a number, `Value`, `Values`, or `&T` for your own type; or declare the pattern's type with `as`"
)]
pub trait FromValue<'a, 'i>: Sized {
    /// Takes the next argument, or says why it does not fit.
    #[doc(hidden)]
    fn take(arguments: &mut Arguments<'a, 'i>) -> Result<Self, String>;
}

fn mismatch<T>(found: &Value<'_>) -> String {
    let is_in_path = |unit: char| unit.is_alphanumeric() || "_:{}".contains(unit);
    let parts = core::any::type_name::<T>().split_inclusive("::");
    let wanted: String = parts
        .map(|part| if part.ends_with("::") { part.trim_end_matches(is_in_path) } else { part })
        .collect();
    let kind = found.kind();
    match found.as_str() {
        Some(text) => format!(
            "a function takes `{wanted}`, but was given {}",
            crate::error::quote_briefly(text.as_bytes())
        ),
        None => format!("a function takes `{wanted}`, but was given {kind}"),
    }
}

fn shared<T>(value: &mut T) -> &T {
    value
}

macro_rules! from_value {
    ($([$($generics:tt)*] $type:ty => |$value:ident $(: $shared:ident)?| $convert:expr;)*) => {$(
        impl<'a, 'i, $($generics)*> FromValue<'a, 'i> for $type {
            #[inline]
            fn take(arguments: &mut Arguments<'a, 'i>) -> Result<Self, String> {
                let $value = arguments.next_value().ok_or_else(|| mismatch::<Self>(&Value::Nil))?;
                $(let $value = $shared($value);)?
                match $convert {
                    Some(converted) => Ok(converted),
                    None => Err(mismatch::<Self>($value)),
                }
            }
        }
    )*};
}

from_value! {
    [] &'a str => |value: shared| value.as_str();
    [] &'a [u8] => |value: shared| value.as_bytes();
    [T: 'static] &'a T => |value: shared| value.downcast_ref();
    [] Value<'i> => |value| Some(take(value));
    [] String => |value| Cow::<str>::take(&mut Arguments::of(value)).ok().map(Cow::into_owned);
    [] Cow<'i, str> => |value| match value {
        Value::Text(text) => Some(take(text)),
        Value::Integer(_) | Value::Float(_) => Some(value.to_string().into()),
        _ => value.as_str().map(|text| text.to_string().into()),
    };
    [] Table<'i> => |value| if let Value::Table(table) = value { Some(take(table)) } else { None };
    [] bool => |value| if let Value::Bool(flag) = value { Some(*flag) } else { parse(value) };
    [] char => |value| parse(value);
    [] f64 => |value| value.as_f64().or_else(|| parse(value));
    [] f32 => |value| value.as_f64().map(|number| number as f32).or_else(|| parse(value));
}

fn parse<T: core::str::FromStr>(value: &Value<'_>) -> Option<T> {
    value.as_str()?.parse().ok()
}

impl<'a, 'i, T: FromValue<'a, 'i>> FromValue<'a, 'i> for Option<T> {
    fn take(arguments: &mut Arguments<'a, 'i>) -> Result<Self, String> {
        if arguments.skip_missing() { Ok(None) } else { T::take(arguments).map(Some) }
    }
}

impl<'a, 'i> FromValue<'a, 'i> for Values<'i> {
    fn take(arguments: &mut Arguments<'a, 'i>) -> Result<Self, String> {
        Ok(core::iter::from_fn(|| arguments.next_value().map(take)).collect())
    }
}

/// A type that a function of an untyped pattern can return as LPeg's values.
///
/// `()` and `None` are no value; a tuple, a `Vec` or [`Values`] is several. Text that is part of
/// the subject stays borrowed. In a macro, a function may also return any other
/// `Send + Sync + 'static` type, which becomes a [`Custom`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let initial = peg!("%a+ -> { |word| (&word[..1], word.len()) }");
/// assert_eq!(initial.parse("ada")?.to_string(), r#"["a", 3]"#);
/// # Ok::<(), repeg::Error>(())
/// ```
pub trait IntoValues<'i> {
    /// Appends the values.
    #[doc(hidden)]
    fn put(self, sink: &mut Sink<'_, 'i>);
}

macro_rules! into_value {
    ($($type:ty => |$this:ident| $convert:expr;)*) => {$(
        impl<'i> From<$type> for Value<'i> {
            fn from($this: $type) -> Self {
                $convert
            }
        }

        impl<'i> IntoValues<'i> for $type {
            #[inline]
            fn put(self, sink: &mut Sink<'_, 'i>) {
                sink.push(self.into());
            }
        }
    )*};
}

into_value! {
    String => |text| Value::Text(text.into());
    char => |unit| Value::Text(unit.to_string().into());
    bool => |flag| Value::Bool(flag);
    f64 => |number| Value::Float(number);
    f32 => |number| Value::Float(number.into());
    Table<'i> => |table| Value::Table(table);
    Custom => |custom| Value::Custom(custom);
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        from_value! {
            [] $type => |value| value.as_i64().and_then(|number| number.try_into().ok()).or_else(|| parse(value));
        }
        // One that is too large for `Integer` keeps its exact value and its own type.
        into_value! {
            $type => |number| i64::try_from(number).map_or_else(|_| Custom::new(number).into(), Value::Integer);
        }
    )*};
}

#[allow(clippy::useless_conversion, clippy::unnecessary_fallible_conversions)]
const _: () = {
    integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
};

impl<'i> From<&'i str> for Value<'i> {
    fn from(text: &'i str) -> Self {
        Value::Text(text.into())
    }
}

impl<'i> From<Cow<'i, str>> for Value<'i> {
    fn from(text: Cow<'i, str>) -> Self {
        Value::Text(text)
    }
}

impl<'i> From<&'i [u8]> for Value<'i> {
    fn from(bytes: &'i [u8]) -> Self {
        Value::Bytes(bytes.into())
    }
}

macro_rules! into_values {
    ($([$($generics:tt)*] $type:ty => |$this:ident, $sink:ident| $put:expr;)*) => {$(
        impl<'i, $($generics)*> IntoValues<'i> for $type {
            fn put(self, $sink: &mut Sink<'_, 'i>) {
                let $this = self;
                $put
            }
        }
    )*};
}

into_values! {
    [] Value<'i> => |value, sink| sink.push(value);
    [] &Value<'i> => |value, sink| sink.push(value.clone());
    [] Values<'i> => |values, sink| values.0.put(sink);
    [] &str => |text, sink| sink.push_text(text);
    [] &String => |text, sink| sink.push_text(text);
    [] &[u8] => |bytes, sink| sink.push_bytes(bytes);
    [] Cow<'_, str> => |text, sink| match text {
        Cow::Borrowed(text) => text.put(sink),
        Cow::Owned(text) => text.put(sink),
    };
    [] Cow<'_, [u8]> => |bytes, sink| match bytes {
        Cow::Borrowed(bytes) => bytes.put(sink),
        Cow::Owned(bytes) => sink.push(Value::Bytes(bytes.into())),
    };
    [T: IntoValues<'i>] Option<T> => |value, sink| value.into_iter().for_each(|value| value.put(sink));
    [T: IntoValues<'i>] Vec<T> => |values, sink| values.into_iter().for_each(|value| value.put(sink));
}

macro_rules! tuples {
    ($(($($name:ident $index:tt),*))*) => {$(
        impl<'i, $($name: IntoValues<'i>),*> IntoValues<'i> for ($($name,)*) {
            fn put(self, _sink: &mut Sink<'_, 'i>) {
                $(self.$index.put(_sink);)*
            }
        }
    )*};
}

tuples! {
    () (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}
