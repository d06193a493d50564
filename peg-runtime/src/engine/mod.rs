//! What a matcher is, and the state that every matcher works on.
//!
//! A matcher takes a position and returns the end of its match, or [`FAIL`]. An error that no
//! choice may catch is stored in the [`State`], and then travels up as `FAIL`.

pub mod drive;
pub mod embed;
pub mod entry;
pub mod inline;
pub mod log;
pub mod memo;
pub mod search;
pub mod state;
pub mod step;
mod trail;

use crate::build::reader::Reader;
use crate::machine::{self, program::Program};
use crate::{Error, Value};
use state::State;

/// The result of a matcher that does not match.
pub const FAIL: usize = usize::MAX;

/// What a run must keep track of. Generated functions are generic over it, so that each use pays
/// only for what it needs.
pub trait Mode {
    /// Captures are logged.
    const LOG: bool;
    /// More input may follow the subject, so a look at its end is recorded.
    const PARTIAL: bool;
    /// The match is one attempt of a search, so a later one may scan the same runs.
    const SEARCH: bool = false;
    /// This mode without the log.
    type Silent: Mode;
    /// This mode with the log.
    type Logged: Mode;
}

/// Matches without logging captures.
#[derive(Debug)]
pub struct Recognise;

/// Matches and logs captures.
#[derive(Debug)]
pub struct Capture;

/// Matches a window of a stream, logging captures if `LOG`.
#[derive(Debug)]
pub struct Stream<const LOG: bool>;

impl Mode for Recognise {
    const LOG: bool = false;
    const PARTIAL: bool = false;
    type Silent = Recognise;
    type Logged = Capture;
}

impl Mode for Capture {
    const LOG: bool = true;
    const PARTIAL: bool = false;
    type Silent = Recognise;
    type Logged = Capture;
}

impl<const LOG: bool> Mode for Stream<LOG> {
    const LOG: bool = LOG;
    const PARTIAL: bool = true;
    type Silent = Stream<false>;
    type Logged = Stream<true>;
}

/// As `M`, in an attempt of a search.
#[derive(Debug)]
pub struct Searching<M>(core::marker::PhantomData<M>);

impl<M: Mode> Mode for Searching<M> {
    const LOG: bool = M::LOG;
    const PARTIAL: bool = M::PARTIAL;
    const SEARCH: bool = true;
    type Silent = Searching<M::Silent>;
    type Logged = Searching<M::Logged>;
}

/// The matching half of a [`Pattern`](crate::Pattern).
pub trait Engine {
    /// Whether the output is something other than LPeg's values.
    const TYPED: bool = false;
    /// Whether matching can call [`hook`](Self::hook) or [`embed`](Self::embed), or has a back
    /// reference. Where it cannot, the code behind those is left out of the binary.
    const DYNAMIC: bool = false;

    /// The unoptimised program, which keeps what errors and traces need.
    fn program(&self) -> Program<'_>;

    /// Matches at `at`.
    fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize;

    /// The start and end of the first match that starts at or after `from`.
    fn search<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)>;

    /// Matches at `at` on the engine that counts steps, traces and explains failures.
    fn observe(&self, st: &mut State<'_>, at: usize, logging: bool) -> usize {
        let program = self.program();
        machine::run_plain(program, &host(self), st, program.entry(), at, logging)
    }

    /// The most bytes before the start of a match that the pattern can look at.
    fn lookbehind(&self) -> usize {
        self.program().lookbehind()
    }

    /// Whether some match could have `group`. A template that names any other is refused.
    fn has_group(&self, group: Group<'_>) -> bool {
        crate::build::groups::could_give(&self.program(), group)
    }

    /// What `group` stands for in a template, for the match that `reader` is at the start of.
    /// `Nil` inserts nothing, as for a group that took no part in the match; `None` is an error.
    fn group<'i>(
        &self,
        group: Group<'_>,
        reader: &mut Reader<'_, 'i>,
    ) -> Result<Option<Value<'i>>, Error> {
        reader.group(&host(self), group, Self::TYPED)
    }

    /// Runs the user's code at `site`: an action, a guard, or the building of a typed value.
    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        let _ = (site, reader);
        Ok(())
    }

    /// Matches the `%name` pattern at `site`.
    fn embed(&self, site: u32, st: &mut State<'_>, at: usize) -> usize {
        let _ = (site, st, at);
        FAIL
    }
}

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
    /// `=name`; the site is the capture that describes the group.
    BackReference,
    /// `%name`, where the name is another pattern.
    Embedded,
}

/// An [`Engine`] with its type erased, for the machine and the evaluator to call back into.
pub trait Host {
    /// See [`Engine::program`].
    fn program(&self) -> Program<'_>;
    /// See [`Engine::hook`].
    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error>;
    /// Decides `check` at `at`, and returns the position after it or [`FAIL`].
    fn check(&self, check: Check, site: u32, st: &mut State<'_>, at: usize, logging: bool)
    -> usize;
}

/// The [`Host`] of an engine.
pub fn host<E: Engine + ?Sized>(engine: &E) -> impl Host {
    Erased(engine)
}

struct Erased<'e, E: ?Sized>(&'e E);

impl<E: Engine + ?Sized> Host for Erased<'_, E> {
    fn program(&self) -> Program<'_> {
        self.0.program()
    }

    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        self.0.hook(site, reader)
    }

    fn check(
        &self,
        check: Check,
        site: u32,
        st: &mut State<'_>,
        at: usize,
        logging: bool,
    ) -> usize {
        match check {
            _ if !E::DYNAMIC => FAIL,
            Check::Guard => crate::build::match_time::guard(self, site, st, at),
            Check::BackReference => crate::build::match_time::back_reference(self, site, st, at),
            Check::Embedded => {
                st.logging = logging;
                self.0.embed(site, st, at)
            }
        }
    }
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
