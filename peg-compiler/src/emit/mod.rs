//! Turns the intermediate form into a program for the machine, or into Rust.

pub mod program;
pub mod rust;
