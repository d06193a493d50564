//! How the evaluator and the machine call back into the pattern that they work for.

use super::reader::Reader;
use crate::Error;
use crate::program::Program;
use crate::state::{FAIL, State};

/// A part of a match, as a replacement template names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group<'t> {
    /// `%1` and up; never 0.
    Number(usize),
    /// `%{name}`.
    Name(&'t str),
}

/// A step of a match that the program alone cannot decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Check {
    /// `p => f`, just after `p`; the site is that of `f`.
    Guard,
    /// The same, where `p` started at this position and has logged nothing, or would have logged only a
    /// `{ }` around all of it. The capture is left open.
    Test(usize),
    /// `=name`; the site is the capture that describes the group.
    BackReference,
    /// `p^=name`, before the loop; the site is as for a back reference.
    Count,
    /// A group that started at this position has a count, which the code at the site works out.
    Measure(usize),
    /// `%name`, where the name is another pattern.
    Embedded,
    /// No step: the number of the groups that a back reference would see after `at` entries of the
    /// log. Going through the host keeps this out of a binary that has no back references.
    VisibleGroups,
}

/// An `Engine` with its type erased, for the machine and the evaluator to call back into.
pub trait Host {
    /// See `Engine::program`.
    fn program(&self) -> Program<'_>;
    /// See `Engine::hook`.
    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error>;
    /// Decides `check` at `at`, and returns the position after it or [`FAIL`].
    fn check(&self, check: Check, site: u32, st: &mut State<'_>, at: usize, logging: bool)
    -> usize;
}

/// A program that calls no user code is its own host.
impl Host for Program<'_> {
    fn program(&self) -> Program<'_> {
        *self
    }

    fn hook(&self, _: u32, _: &mut Reader<'_, '_>) -> Result<(), Error> {
        Ok(())
    }

    fn check(&self, _: Check, _: u32, _: &mut State<'_>, _: usize, _: bool) -> usize {
        FAIL
    }
}
