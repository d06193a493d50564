//! Patterns that are made at run time: from source, and from LPeg's combinators.
#![cfg(all(feature = "dynamic", feature = "serde"))]

mod cases;
mod combinators;
mod definitions;
mod imports;
mod limits;
mod manual;
mod skipping_ahead;
