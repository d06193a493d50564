//! LPeg's values: what the captures of an untyped pattern produce.

mod arguments;
mod compare;
mod convert;
mod custom;
mod print;
#[cfg(feature = "serde")]
mod serialise;
mod table;
pub mod text;

use crate::subject::Source;
use alloc::borrow::Cow;
use alloc::vec::Vec;
pub use arguments::{Arguments, Sink};
pub use convert::{FromValue, IntoValues};
use core::ops::{Deref, DerefMut, Index, Range};
pub use custom::Custom;
pub use table::Table;

/// One captured value. Text is borrowed from the subject wherever it is unchanged.
///
/// A value compares with strings, numbers and booleans, and a table is indexed by position, from
/// 0, or by name. Printing, comparing, cloning and dropping use no recursion, so they are safe at
/// any depth.
///
/// ```
/// use repeg::{Pattern, Value, peg};
///
/// let values = peg!("{| {:name: %a+ :} {} |}").parse("ada")?;
/// assert_eq!(values[0]["name"], "ada");
/// assert_eq!(values[0][0], Value::Integer(3));
/// assert_eq!(values[0]["age"], Value::Nil);
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Value<'i> {
    /// No value: what indexing gives for a missing item or field.
    #[default]
    Nil,
    /// Text.
    Text(Cow<'i, str>),
    /// What a `#[bytes]` pattern captures in place of text.
    Bytes(Cow<'i, [u8]>),
    /// A position, or an integer from a function.
    Integer(i64),
    /// A floating-point number from a function.
    Float(f64),
    /// A boolean from a function.
    Bool(bool),
    /// The result of `{| p |}`.
    Table(Table<'i>),
    /// A value of the user's own type.
    Custom(Custom),
}

impl<'i> Value<'i> {
    /// The part of the subject in `range`.
    #[inline(always)]
    pub(crate) fn slice(source: Source<'i>, range: Range<usize>) -> Self {
        match source.text {
            Some(_) => Value::Text(Cow::Borrowed(source.slice(range))),
            None => Value::Bytes(Cow::Borrowed(source.slice(range))),
        }
    }

    /// The text, if this is text, or bytes that are valid UTF-8.
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Value::Text(text) => Some(text),
            Value::Bytes(bytes) => core::str::from_utf8(bytes).ok(),
            _ => None,
        }
    }

    /// The bytes, if this is text or bytes.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        match self {
            Value::Text(text) => Some(text.as_bytes()),
            Value::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The integer or position, if this is one.
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        match *self {
            Value::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// The number, if this is one of either kind.
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Value::Integer(number) => Some(number as f64),
            Value::Float(number) => Some(number),
            _ => None,
        }
    }

    /// The table, if this is one.
    #[must_use]
    pub fn as_table(&self) -> Option<&Table<'i>> {
        match self {
            Value::Table(table) => Some(table),
            _ => None,
        }
    }

    /// The user's own value, if this is one of type `T`.
    #[must_use]
    pub fn downcast_ref<T: 'static>(&self) -> Option<&T> {
        match self {
            Value::Custom(custom) => custom.downcast_ref(),
            _ => None,
        }
    }

    /// A copy that borrows nothing from the subject.
    #[must_use]
    pub fn to_static(&self) -> Value<'static> {
        match self {
            Value::Nil => Value::Nil,
            Value::Text(text) => Value::Text(Cow::Owned((**text).into())),
            Value::Bytes(bytes) => Value::Bytes(Cow::Owned(bytes.to_vec())),
            Value::Integer(number) => Value::Integer(*number),
            Value::Float(number) => Value::Float(*number),
            Value::Bool(flag) => Value::Bool(*flag),
            Value::Table(table) => {
                Value::Table(table.map(Value::to_static, |name| Cow::Owned((**name).into())))
            }
            Value::Custom(custom) => Value::Custom(custom.clone()),
        }
    }

    /// The kind of value in words, for error messages.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Value::Nil => "no value",
            Value::Text(_) => "text",
            Value::Bytes(_) => "bytes",
            Value::Integer(_) => "an integer",
            Value::Float(_) => "a floating-point number",
            Value::Bool(_) => "a boolean",
            Value::Table(_) => "a table",
            Value::Custom(custom) => custom.type_name(),
        }
    }
}

static NIL: Value<'static> = Value::Nil;

/// The item of a table at this index, from 0; `Nil` if there is none.
impl<'i> Index<usize> for Value<'i> {
    type Output = Value<'i>;

    fn index(&self, index: usize) -> &Value<'i> {
        self.as_table().map_or(&NIL, |table| &table[index])
    }
}

/// The field of a table with this name; `Nil` if there is none.
impl<'i> Index<&str> for Value<'i> {
    type Output = Value<'i>;

    fn index(&self, name: &str) -> &Value<'i> {
        self.as_table().map_or(&NIL, |table| &table[name])
    }
}

/// The values of a match, in order: the output of a pattern that declares no type.
///
/// It dereferences to a slice, and compares with an array: `values == ["the", "number"]`.
///
/// ```
/// use repeg::{Pattern, Values, peg};
///
/// let words: Values = peg!("({%a+} / .)*").parse("423 is odd")?;
/// assert_eq!(words, ["is", "odd"]);
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Clone, Default, PartialEq)]
pub struct Values<'i>(pub(crate) Vec<Value<'i>>);

impl<'i> Values<'i> {
    /// No values.
    #[must_use]
    pub const fn new() -> Self {
        Values(Vec::new())
    }

    /// The values as a vector.
    #[must_use]
    pub fn into_vec(self) -> Vec<Value<'i>> {
        self.0
    }

    /// A copy that borrows nothing from the subject.
    #[must_use]
    pub fn to_static(&self) -> Values<'static> {
        self.iter().map(Value::to_static).collect()
    }
}

impl<'i> Deref for Values<'i> {
    type Target = [Value<'i>];

    fn deref(&self) -> &[Value<'i>] {
        &self.0
    }
}

impl DerefMut for Values<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'i> IntoIterator for Values<'i> {
    type Item = Value<'i>;
    type IntoIter = alloc::vec::IntoIter<Value<'i>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, 'i> IntoIterator for &'a Values<'i> {
    type Item = &'a Value<'i>;
    type IntoIter = core::slice::Iter<'a, Value<'i>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'i, T: Into<Value<'i>>> FromIterator<T> for Values<'i> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Values(values.into_iter().map(Into::into).collect())
    }
}
