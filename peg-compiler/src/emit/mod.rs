//! Turns the intermediate form into a program for the machine, or into Rust.

pub mod program;
#[cfg(feature = "rust")]
pub mod rust;

use crate::ir::Matcher;
use crate::ir::builder::Builders;
use crate::passes::Passes;

/// A pattern that is ready to be emitted or run.
#[derive(Debug)]
pub struct Output {
    /// The plain program.
    pub program: program::Assembled,
    /// The optimised form, whose rules, descriptions and sites are numbered as in that program.
    pub matcher: Matcher,
    /// The optimised form that logs the nodes of a tree, if the grammar is meant for one.
    pub outline: Option<Matcher>,
    /// The builders, if the grammar is typed.
    pub builders: Option<Builders>,
    /// The optimisations to make while emitting.
    pub passes: Passes,
}
