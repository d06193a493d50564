//! A subject together with the range, limits and arguments of one call.

use crate::{Limits, Value};
use alloc::vec::Vec;
use core::ops::{Bound, RangeBounds};

/// A subject with a range, [`Limits`] and arguments. Every method that takes a subject takes an
/// `Input` too.
///
/// ```
/// use repeg::{Input, Pattern, peg};
///
/// let input = Input::new("1 22 333").range(2..);
/// assert_eq!(peg!("%d+").find(input)?.unwrap().range(), 2..4);
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Debug)]
pub struct Input<'i, S: ?Sized = str> {
    pub(crate) subject: &'i S,
    pub(crate) start: usize,
    pub(crate) end: Option<usize>,
    pub(crate) limits: Limits,
    pub(crate) is_partial: bool,
    /// `None` is cheaper to drop than an empty list, which shows in a short match.
    pub(crate) arguments: Option<Vec<Value<'i>>>,
}

impl<'i, S: ?Sized> Input<'i, S> {
    /// The whole of `subject`, with the default limits and no arguments.
    #[inline]
    pub fn new<T: AsRef<S> + ?Sized>(subject: &'i T) -> Self {
        Input {
            subject: subject.as_ref(),
            start: 0,
            end: None,
            limits: Limits::new(),
            is_partial: false,
            arguments: None,
        }
    }

    /// Confines matching to a range of offsets, which count bytes or, in a `#[tokens]` grammar, tokens.
    ///
    /// Positions still count from the start of the subject, and a lookbehind sees the text before
    /// the range; the subject ends where the range does. A range that is outside the subject, or
    /// splits a character, makes the call fail with
    /// [`InvalidInput`](crate::ErrorKind::InvalidInput).
    #[must_use]
    pub fn range(mut self, range: impl RangeBounds<usize>) -> Self {
        self.start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&start) => start.saturating_add(1),
            Bound::Unbounded => 0,
        };
        self.end = match range.end_bound() {
            Bound::Included(&end) => Some(end.saturating_add(1)),
            Bound::Excluded(&end) => Some(end),
            Bound::Unbounded => None,
        };
        self
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Says that more input may follow. Where it could change the answer, the error is
    /// [`Incomplete`](crate::ErrorKind::Incomplete).
    ///
    /// A decoder calls [`parse_prefix`](crate::Pattern::parse_prefix): whatever follows would spoil
    /// a match of the whole subject, so `parse` can only refuse or ask for more.
    #[must_use]
    pub fn partial(mut self) -> Self {
        self.is_partial = true;
        self
    }

    /// Adds an argument. The pattern captures the first with `$1`, the second with `$2`, and so on.
    #[must_use]
    pub fn argument(mut self, value: impl Into<Value<'i>>) -> Self {
        self.arguments.get_or_insert_default().push(value.into());
        self
    }
}

impl<S: ?Sized> Clone for Input<'_, S> {
    fn clone(&self) -> Self {
        Input { arguments: self.arguments.clone(), ..*self }
    }
}

impl<'i, S: ?Sized, T: AsRef<S> + ?Sized> From<&'i T> for Input<'i, S> {
    #[inline]
    fn from(subject: &'i T) -> Self {
        Input::new(subject)
    }
}
