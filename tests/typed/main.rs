//! Typed grammars: captures become the user's own types.
#![cfg(feature = "macros")]

mod actions;
mod allocation;
mod composition;
mod conversions;
mod crates;
mod depth;
mod diagnostics;
mod expressions;
mod generics;
mod guards;
mod imports;
mod order;
mod previous;
mod rewrites;
mod rust;
mod shapes;
mod structs;
mod surface;
mod tokens;
