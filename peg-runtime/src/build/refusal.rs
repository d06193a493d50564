//! Makes a cause of an action's error in a generic grammar, whose bounds may say little of it.

use crate::error::Cause;
use alloc::format;
use core::fmt::{Debug, Display};

/// The error of an action. Method lookup picks the first `cause` that its type allows: this type's
/// own, [`DisplayRefusal`]'s, [`DebugRefusal`]'s, or [`AnyRefusal`]'s.
#[derive(Debug)]
pub struct Refusal<E>(pub E);

impl<E: Into<Cause>> Refusal<E> {
    /// The error itself.
    #[inline]
    pub fn cause(self) -> Cause {
        self.0.into()
    }
}

/// See [`Refusal`].
pub trait DisplayRefusal {
    /// The error's message.
    fn cause(self) -> Cause;
}

impl<E: Display> DisplayRefusal for Refusal<E> {
    fn cause(self) -> Cause {
        format!("{}", self.0).into()
    }
}

/// See [`Refusal`].
pub trait DebugRefusal {
    /// The error as `Debug` shows it.
    fn cause(&self) -> Cause;
}

impl<E: Debug> DebugRefusal for Refusal<E> {
    fn cause(&self) -> Cause {
        format!("{:?}", self.0).into()
    }
}

/// See [`Refusal`].
pub trait AnyRefusal {
    /// A message that would suit any error.
    fn cause(&mut self) -> Cause {
        "invalid value".into()
    }
}

impl<E> AnyRefusal for Refusal<E> {}
