//! Patterns that are made while the program runs: from `re` source, or from LPeg's combinators.

mod action;
mod definitions;
pub(crate) mod error;
pub mod lpeg;
mod peg;
mod tree;

pub use definitions::Definitions;
pub use error::{CompileError, Diagnostic};
pub use peg::Peg;
