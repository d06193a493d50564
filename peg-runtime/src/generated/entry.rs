//! The pattern of an `#[entry]` rule.

use super::embed::{Consumes, Known};
use crate::build::reader::Reader;
use crate::engine::Engine;
use crate::mode::Mode;
use crate::program::Program;
use crate::state::State;
use crate::{Error, Pattern};
use core::fmt;

/// What a grammar generates for the entry point whose rule has number `RULE`.
pub trait StartsAt<const RULE: u32>: Pattern {
    /// See [`Pattern::Output`].
    type Yields<'i>;
    /// See [`Consumes::Empty`].
    type Empty: Known;
    /// See [`Engine::attempt`].
    fn attempt_rule<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize;
    /// See [`Engine::search`].
    fn search_rule<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)>;
    /// See [`Pattern::build`].
    fn build_rule<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Self::Yields<'i>, Error>;
}

/// A grammar, as a [`Pattern`] that starts at one of its `#[entry]` rules.
#[must_use]
pub struct Entry<'g, G, const RULE: u32>(pub &'g G);

impl<G: StartsAt<RULE>, const RULE: u32> Engine for Entry<'_, G, RULE> {
    const TYPED: bool = G::TYPED;
    const DYNAMIC: bool = G::DYNAMIC;
    const PROGRAM: Option<&'static Program<'static>> = G::PROGRAM;

    fn program(&self) -> Program<'_> {
        self.0.program().starting_at(RULE)
    }

    #[inline]
    fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize {
        self.0.attempt_rule::<M>(st, at)
    }

    #[inline]
    fn search<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {
        self.0.search_rule::<M>(st, from)
    }

    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        self.0.hook(site, reader)
    }

    fn embed(&self, site: u32, st: &mut State<'_>, at: usize) -> usize {
        self.0.embed(site, st, at)
    }
}

impl<G: StartsAt<RULE>, const RULE: u32> Pattern for Entry<'_, G, RULE> {
    type Subject = G::Subject;
    type Output<'i> = G::Yields<'i>;

    #[inline]
    fn build<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<G::Yields<'i>, Error> {
        self.0.build_rule(reader)
    }
}

impl<G: StartsAt<RULE>, const RULE: u32> Consumes for Entry<'_, G, RULE> {
    type Empty = <G as StartsAt<RULE>>::Empty;
}

impl<G, const RULE: u32> Clone for Entry<'_, G, RULE> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G, const RULE: u32> Copy for Entry<'_, G, RULE> {}

impl<G: StartsAt<RULE>, const RULE: u32> fmt::Debug for Entry<'_, G, RULE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.program().rule_name(RULE)).finish()
    }
}
