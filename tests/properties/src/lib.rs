//! What the property tests and the differential run share. `docs/testing.md` says how to run them.

pub mod actions;
pub mod answer;
pub mod definitions;
pub mod grammar;
pub mod naive;
pub mod notation;
pub mod show;
