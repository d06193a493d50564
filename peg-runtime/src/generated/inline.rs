//! The value of a `peg!` expression: its generated matcher, and closures that hold the user's code,
//! because that code may use local variables.

use super::embed::{Consumes, Embed};
use crate::build::host::Host;
use crate::build::reader::Reader;
use crate::engine::{Engine, host};
use crate::mode::Mode;
use crate::program::Program;
use crate::state::State;
use crate::{Error, Pattern, Subject};
use core::fmt;
use core::marker::PhantomData;

/// What the macro generates for an expression, apart from the closures.
pub trait Hooks: Consumes {
    /// See [`Pattern::Subject`].
    type Subject: Subject + ?Sized;
    /// See [`Pattern::Output`].
    type Output<'i>;
    /// See [`Engine::TYPED`].
    const TYPED: bool;
    /// See [`Engine::DYNAMIC`].
    const DYNAMIC: bool;
    /// See [`Engine::PROGRAM`].
    const PROGRAM: Option<&'static Program<'static>> = None;
    /// See [`Engine::program`].
    fn program() -> Program<'static>;
    /// See [`Engine::attempt`].
    fn attempt<M: Mode>(host: &impl Host, st: &mut State<'_>, at: usize) -> usize;
    /// See [`Engine::search`].
    fn search<M: Mode>(host: &impl Host, st: &mut State<'_>, from: usize)
    -> Option<(usize, usize)>;
}

/// A type that may borrow from the subject, as `dyn for<'i> Borrowing<'i, Type = …>`. In this form
/// it can be a type argument, and so name the generic parameters of the function around the expression.
pub trait Borrowing<'i> {
    /// The type, for a subject that lives for `'i`.
    type Type;
}

/// The output of `%name`, where that is a `P`, as a [`Borrowing`].
pub struct OutputOf<S: ?Sized, K, P: ?Sized>(PhantomData<(K, *const S, *const P)>);

impl<'i, S: ?Sized, K, P: Embed<S, K> + ?Sized> Borrowing<'i> for OutputOf<S, K, P> {
    type Type = P::Output<'i>;
}

/// A marker of the output of this pattern.
pub fn output_of<S: ?Sized, K, P: Embed<S, K> + ?Sized>(_: &P) -> PhantomData<OutputOf<S, K, P>> {
    PhantomData
}

/// A marker of what this function returns. It is never called.
pub const fn inferred<T>(_: &impl Fn() -> T) -> PhantomData<fn() -> T> {
    PhantomData
}

/// A pattern written as an expression.
#[derive(Clone, Copy)]
#[must_use]
pub struct Inline<G, A, B, H, E> {
    /// The generated matcher.
    pub grammar: G,
    /// The values of the macro's arguments.
    pub arguments: A,
    /// Builds the output.
    pub build: B,
    /// See [`Engine::hook`].
    pub hook: H,
    /// See [`Engine::embed`].
    pub embed: E,
}

/// Gives a closure the signature of [`Inline::build`].
pub const fn build_hook<G: Hooks, A, B>(_: &G, _: &A, build: B) -> B
where
    B: for<'i> Fn(&A, &dyn Host, &mut Reader<'_, 'i>) -> Result<G::Output<'i>, Error>,
{
    build
}

/// Gives a closure the signature of [`Inline::hook`].
pub const fn call_hook<A, H>(_: &A, hook: H) -> H
where
    H: Fn(&A, &dyn Host, u32, &mut Reader<'_, '_>) -> Result<(), Error>,
{
    hook
}

/// Gives a closure the signature of [`Inline::embed`].
pub const fn embed_hook<A, E: Fn(&A, u32, &mut State<'_>, usize) -> usize>(_: &A, embed: E) -> E {
    embed
}

impl<G: Hooks, A, B, H, E> Engine for Inline<G, A, B, H, E>
where
    H: Fn(&A, &dyn Host, u32, &mut Reader<'_, '_>) -> Result<(), Error>,
    E: Fn(&A, u32, &mut State<'_>, usize) -> usize,
{
    const TYPED: bool = G::TYPED;
    const DYNAMIC: bool = G::DYNAMIC;
    const PROGRAM: Option<&'static Program<'static>> = G::PROGRAM;

    fn program(&self) -> Program<'_> {
        G::program()
    }

    #[inline]
    fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize {
        G::attempt::<M>(&host(self), st, at)
    }

    #[inline]
    fn search<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {
        G::search::<M>(&host(self), st, from)
    }

    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        (self.hook)(&self.arguments, &host(self), site, reader)
    }

    fn embed(&self, site: u32, st: &mut State<'_>, at: usize) -> usize {
        (self.embed)(&self.arguments, site, st, at)
    }
}

impl<G: Hooks, A, B, H, E> Pattern for Inline<G, A, B, H, E>
where
    B: for<'i> Fn(&A, &dyn Host, &mut Reader<'_, 'i>) -> Result<G::Output<'i>, Error>,
    H: Fn(&A, &dyn Host, u32, &mut Reader<'_, '_>) -> Result<(), Error>,
    E: Fn(&A, u32, &mut State<'_>, usize) -> usize,
{
    type Subject = G::Subject;
    type Output<'i> = G::Output<'i>;

    #[inline]
    fn build<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<G::Output<'i>, Error> {
        (self.build)(&self.arguments, &host(self), reader)
    }
}

impl<G: Hooks, A, B, H, E> Consumes for Inline<G, A, B, H, E> {
    type Empty = G::Empty;
}

impl<G, A, B, H, E> fmt::Debug for Inline<G, A, B, H, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("peg!(..)")
    }
}
