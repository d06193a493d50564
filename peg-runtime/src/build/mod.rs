//! Turns the log of a match into values: LPeg's through the evaluator, or the user's own types
//! through generated code that calls the [`Reader`](reader::Reader).

pub mod action;
pub mod call;
mod chain;
pub mod collect;
pub mod convert;
pub mod cursor;
mod decimal;
mod escapes;
mod evaluate;
pub mod fit;
pub(crate) mod groups;
pub mod host;
pub mod items;
mod key;
pub(crate) mod match_time;
pub mod operators;
pub mod plain_guard;
mod progress;
pub mod reader;
pub mod referent;
pub mod refusal;
mod spent;
