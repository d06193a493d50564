//! The values that go into a function of an untyped pattern, and those that come out.

use super::{FromValue, Value};
use crate::error::Cause;
use crate::subject::Source;
use crate::{Error, ErrorKind};
use alloc::{borrow::Cow, vec::Vec};
use core::ops::Range;

/// The values that a function has not taken yet.
pub struct Arguments<'a, 'i> {
    pub(crate) values: &'a mut [Value<'i>],
    pub(crate) span: Range<usize>,
}

impl<'a, 'i> Arguments<'a, 'i> {
    #[inline]
    pub(crate) fn new(values: &'a mut [Value<'i>], span: Range<usize>) -> Self {
        Arguments { values, span }
    }

    pub(crate) fn of(value: &'a mut Value<'i>) -> Self {
        Arguments::new(core::slice::from_mut(value), 0..0)
    }

    #[inline]
    pub(crate) fn next_value(&mut self) -> Option<&'a mut Value<'i>> {
        self.values.split_off_first_mut()
    }

    /// Passes over the next value if it is missing or nil, and says whether it was.
    pub(crate) fn skip_missing(&mut self) -> bool {
        let is_missing = matches!(self.values.first(), None | Some(Value::Nil));
        if is_missing {
            self.next_value();
        }
        is_missing
    }

    /// Takes the next argument.
    #[inline]
    pub fn take<T: FromValue<'a, 'i>>(&mut self) -> Result<T, Error> {
        T::take(self)
            .map_err(|message| Error::new(ErrorKind::Conversion, self.span.clone(), message))
    }
}

/// Where a function's results go.
pub struct Sink<'a, 'i> {
    values: &'a mut Vec<Value<'i>>,
    pub(crate) source: Source<'i>,
    span: Range<usize>,
}

impl<'a, 'i> Sink<'a, 'i> {
    #[inline]
    pub(crate) fn new(
        values: &'a mut Vec<Value<'i>>,
        source: Source<'i>,
        span: Range<usize>,
    ) -> Self {
        Sink { values, source, span }
    }

    pub(crate) fn is_text(&self) -> bool {
        self.source.text.is_some()
    }

    /// Adds a result.
    #[inline]
    pub fn push(&mut self, value: Value<'i>) {
        self.values.push(value);
    }

    /// Adds text, borrowed if it is part of the subject.
    pub(crate) fn push_text(&mut self, text: &str) {
        match self.source.range_of(text.as_bytes()) {
            Some(range) => self.push(Value::slice(self.source, range)),
            None => self.push(Value::Text(Cow::Owned(text.into()))),
        }
    }

    /// Adds bytes, borrowed if they are part of the subject.
    pub(crate) fn push_bytes(&mut self, bytes: &[u8]) {
        let borrowed =
            self.source.range_of(bytes).map(|range| Cow::Borrowed(self.source.slice(range)));
        self.push(Value::Bytes(borrowed.unwrap_or_else(|| Cow::Owned(bytes.into()))));
    }

    /// Turns the error of a `->?` function into the error of the parse.
    pub fn checked<T, E: Into<Cause>>(&self, result: Result<T, E>) -> Result<T, Error> {
        result.map_err(|error| Error::of_action(self.span.clone(), error.into()))
    }
}
