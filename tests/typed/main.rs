//! Typed grammars: captures become the user's own types.
#![cfg(feature = "macros")]

mod actions;
mod composition;
mod conversions;
mod expressions;
mod guards;
mod order;
mod shapes;
mod structs;
mod surface;
