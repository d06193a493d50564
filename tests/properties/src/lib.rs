//! What the property tests and the differential run share. `docs/testing.md` says how to run them.

pub mod answer;
pub mod definitions;
pub mod grammar;
pub mod naive;
