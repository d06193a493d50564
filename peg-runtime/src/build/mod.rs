//! Turns the log of a match into values: LPeg's through the evaluator, or the user's own types
//! through generated code that calls the [`Reader`](reader::Reader).

pub mod action;
pub mod call;
pub mod collect;
pub mod convert;
pub mod cursor;
mod decimal;
mod evaluate;
pub(crate) mod groups;
mod key;
pub(crate) mod match_time;
pub mod reader;
mod scope;
pub mod text;

use crate::Value;
use alloc::borrow::Cow;
use alloc::vec::Vec;

/// The stacks of the evaluator, kept between evaluations so that they are allocated once.
#[derive(Default)]
pub(crate) struct Workspace<'i> {
    /// The address of each text that a typed capture built, and the place of that capture.
    built: Vec<(usize, core::ops::Range<usize>)>,
    /// The values that no capture has consumed yet.
    values: Vec<Value<'i>>,
    /// What the last function returned.
    results: Vec<Value<'i>>,
    frames: Vec<evaluate::Frame>,
    fields: Vec<(Cow<'i, str>, Value<'i>)>,
    /// `%1` and so on of the open string captures; `Nil` where a capture has no value.
    slots: Vec<Value<'i>>,
    buffer: text::Buffer,
    scopes: scope::Scopes,
    /// The values of match-time captures, which the log refers to by index.
    pub stash: Vec<Value<'i>>,
}
