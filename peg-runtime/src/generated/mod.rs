//! What makes generated code a `Pattern`, and lets one pattern call another.

pub mod embed;
pub mod entry;
mod function;
pub mod inline;
pub mod tokens;
