//! Sets of characters, and sets of what the next byte may be.

pub mod binary;
mod chars;
mod describe;
pub mod named;
mod symbols;

pub use chars::{CharSet, Form};
pub use describe::quote;
pub use symbols::Symbols;
