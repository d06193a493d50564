//! The stacks on which a log is read into values. They are kept between readings, so that they are
//! allocated once. They borrow the subject, which a [`Slot`](super::Slot) could not.

use super::scope::Scopes;
use crate::Value;
use crate::program::Word;
use crate::value::text::Buffer;
use alloc::{borrow::Cow, vec::Vec};

#[derive(Default)]
pub(crate) struct Workspace<'i> {
    /// The address of each text that a typed capture built, and the place of that capture.
    pub built: Vec<(usize, core::ops::Range<usize>)>,
    /// The values that no capture has consumed yet.
    pub values: Vec<Value<'i>>,
    /// What the last function returned.
    pub results: Vec<Value<'i>>,
    pub frames: Vec<Frame>,
    pub fields: Vec<(Cow<'i, str>, Value<'i>)>,
    /// `%1` and so on of the open string captures; `Nil` where a capture has no value.
    pub slots: Vec<Value<'i>>,
    pub buffer: Buffer,
    pub scopes: Scopes,
    /// How many levels of captures chains of operators may add to the limit on their depth.
    pub chained: usize,
    /// The values of match-time captures, which the log refers to by index.
    pub stash: Vec<Value<'i>>,
}

/// A capture that is open.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub kind: u8,
    /// In a string capture: bit `n` is set if the template uses `%n`. In a table: 1 once a `>>`
    /// has exposed it, as the first of its values.
    pub used: u16,
    pub word: Word,
    pub start: usize,
    /// The height of the value stack at the open.
    pub values: usize,
    /// The height at the open of the stack that this kind uses: fields, slots or the buffer. In a
    /// fold, 1 once it has its first value.
    pub base: usize,
    /// In a substitution: how far the subject has been copied. In a slot: its index. In a back
    /// capture: the entry to resume at. In an exposed table: how many items it has captured.
    pub cursor: usize,
}
