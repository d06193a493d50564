//! Runs a `#[tokens]` grammar. Each token becomes a byte that stands for its variant, the byte engine
//! matches those, and the builders and errors go back to the tokens.

use crate::build::host::Host;
use crate::build::reader::Reader;
use crate::engine::{Engine, host};
use crate::error::Place;
use crate::mode::Mode;
use crate::program::Program;
use crate::state::State;
use crate::{Error, ErrorKind, Input, Pattern, Recovered, Tree};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

/// How many tokens a match of a prefix looks at first.
const FIRST_WINDOW: usize = 64;
/// How many of the tokens that a guard refused are named.
const MOST_NAMED: usize = 5;

/// What a grammar generates for its subject `S`, a slice of tokens.
pub trait OverTokens<S> {
    /// See [`Engine::DYNAMIC`].
    const DYNAMIC: bool;
    /// The variants that the grammar names. Their kinds count down from 255, and any other's is 0.
    const NAMES: &'static [&'static str];
    /// See [`Engine::PROGRAM`]. Only a grammar with errors has none.
    const PROGRAM: Option<&'static Program<'static>> = None;

    /// Appends the kind of each token.
    fn kinds(tokens: S, kinds: &mut Vec<u8>);
    /// The first token as `Debug` shows it, if it can.
    fn shown(tokens: S) -> Option<String>;
    /// See [`Engine::hook`].
    fn hook(&self, tokens: S, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        let _ = (tokens, site, reader);
        Ok(())
    }
}

/// What it generates for the entry point whose rule has number `RULE`.
#[diagnostic::on_unimplemented(message = "the grammar `{Self}` does not match `{S}`")]
pub trait TokenRule<S, const RULE: u32>: OverTokens<S> {
    /// See [`Pattern::Output`].
    type Yields;
    /// See [`Engine::attempt`].
    fn attempt<M: Mode>(host: &impl Host, st: &mut State<'_>, at: usize) -> usize;
    /// See [`Pattern::build`].
    fn build(&self, tokens: S, reader: &mut Reader<'_, '_>) -> Result<Self::Yields, Error>;
}

/// Appends the `kind` of each token.
#[inline(always)]
pub fn add_kinds<'i, T>(tokens: &'i [T], kinds: &mut Vec<u8>, kind: impl Fn(&'i T) -> u8) {
    kinds.extend(tokens.iter().map(kind));
}

/// For a token whose variant is not the one that was matched, which a shared slice rules out.
#[cold]
pub fn other_token() -> ! {
    unreachable!()
}

/// Tokens to show. Method lookup prefers this type's own `first` to [`AnyToken`]'s.
pub struct Shown<'i, T>(pub &'i [T]);

impl<T: fmt::Debug> Shown<'_, T> {
    /// The first token, as `Debug` shows it.
    pub fn first(self) -> Option<String> {
        self.0.first().map(|token| format!("{token:?}"))
    }
}

/// See [`Shown`].
pub trait AnyToken {
    /// Nothing, for a type without `Debug`.
    fn first(&self) -> Option<String> {
        None
    }
}

impl<T> AnyToken for Shown<'_, T> {}

/// A grammar and its tokens, as a pattern over their kinds.
struct Run<'g, 'i, G, T, const RULE: u32> {
    grammar: &'g G,
    tokens: &'i [T],
}

impl<'i, G: TokenRule<&'i [T], RULE>, T, const RULE: u32> Engine for Run<'_, 'i, G, T, RULE> {
    const TYPED: bool = true;
    const DYNAMIC: bool = G::DYNAMIC;
    const PROGRAM: Option<&'static Program<'static>> = G::PROGRAM;

    fn program(&self) -> Program<'_> {
        G::PROGRAM.expect("a grammar with errors does not compile").starting_at(RULE)
    }

    #[inline]
    fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize {
        G::attempt::<M>(&host(self), st, at)
    }

    /// Nothing searches tokens.
    fn search<M: Mode>(&self, _: &mut State<'_>, _: usize) -> Option<(usize, usize)> {
        None
    }

    #[inline]
    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        self.grammar.hook(self.tokens, site, reader)
    }
}

impl<'i, G: TokenRule<&'i [T], RULE>, T, const RULE: u32> Pattern for Run<'_, 'i, G, T, RULE> {
    type Subject = [u8];
    type Output<'k> = G::Yields;

    #[inline]
    fn build(&self, reader: &mut Reader<'_, '_>) -> Result<G::Yields, Error> {
        self.grammar.build(self.tokens, reader)
    }
}

impl<'i, G: TokenRule<&'i [T], RULE>, T, const RULE: u32> Run<'_, 'i, G, T, RULE> {
    /// The kinds of the tokens that a match can look at. Unless it is of the `whole` input, they are
    /// found a window at a time, so that a call for each statement of a long list takes linear time.
    fn kinds(&self, input: &mut Input<'i, [T]>, whole: bool) -> Vec<u8> {
        let (start, length) = (input.start, self.tokens.len());
        let end = input.end.unwrap_or(length);
        let is_windowed = !whole && !G::DYNAMIC && start <= end && end <= length;
        let unseen = if is_windowed { start.saturating_sub(self.lookbehind()) } else { 0 };
        let (mut kinds, mut window) = (vec![0; unseen], FIRST_WINDOW);
        while is_windowed && window < end - start {
            G::kinds(&self.tokens[kinds.len()..start + window], &mut kinds);
            let part = Input::<[u8]>::new(&kinds).range(start..).limits(input.limits).partial();
            if !self.match_len(part).is_err_and(|error| error.kind() == ErrorKind::Incomplete) {
                input.end = None;
                return kinds;
            }
            window = window.saturating_mul(8);
        }
        G::kinds(&self.tokens[kinds.len()..], &mut kinds);
        kinds
    }

    /// The variant of the token at `at`.
    fn name(&self, at: usize) -> String {
        let (token, mut kind) = (self.tokens.get(at..=at).unwrap_or(&[]), Vec::new());
        G::kinds(token, &mut kind);
        let known = kind.first().and_then(|&kind| G::NAMES.get(usize::from(!kind)));
        known.map(|&name| name.into()).unwrap_or_else(|| {
            let shown = G::shown(token).unwrap_or_default();
            let word = shown.split(|unit: char| !unit.is_alphanumeric() && unit != '_').next();
            word.filter(|word| !word.is_empty()).unwrap_or("another token").into()
        })
    }

    /// `error`, in terms of tokens.
    #[cold]
    fn reworded(&self, mut error: Error) -> Error {
        let details = error.details_mut();
        let span = details.span.clone();
        if details.place.found.is_some() {
            details.found = self.name(span.start);
        }
        if details.kind == ErrorKind::InvalidInput {
            details.message = details.message.replace("bytes", "tokens");
        } else if details.is_refusal {
            let mut names = Vec::from_iter(span.clone().take(MOST_NAMED).map(|at| self.name(at)));
            names.extend((span.len() > MOST_NAMED).then(|| "...".into()));
            details.message = names.join(" ") + " was refused";
        }
        details.notes.clear();
        details.place = Place { column: span.start + 1, unit: Some("token"), ..Place::START };
        error
    }

    fn recovered<O>(&self, recovered: Recovered<O>) -> Recovered<O> {
        let errors = recovered.errors.into_iter().map(|error| self.reworded(error)).collect();
        Recovered { output: recovered.output, errors }
    }
}

/// A `#[tokens]` grammar, from one of its entry points. Its methods are as those of [`Pattern`].
#[must_use]
pub struct TokenEntry<'g, G, const RULE: u32>(pub &'g G);

macro_rules! methods {
    ($($name:ident($whole:literal) -> $result:ty = |$run:ident, $found:ident| $finish:expr;)*) => {$(
        #[doc = concat!("See [`Pattern::", stringify!($name), "`].")]
        #[inline]
        pub fn $name<'i, T: 'i>(&self, input: impl Into<Input<'i, [T]>>) -> $result
        where
            G: TokenRule<&'i [T], RULE>,
        {
            let mut input = input.into();
            let $run = Run::<G, T, RULE> { grammar: self.0, tokens: input.subject };
            let kinds = $run.kinds(&mut input, $whole);
            let Input { start, end, limits, is_partial, .. } = input;
            let subject = kinds.as_slice();
            let $found = $run.$name(Input { subject, start, end, limits, is_partial, arguments: None });
            $finish
        }
    )*};
}

impl<G, const RULE: u32> TokenEntry<'_, G, RULE> {
    methods! {
        parse(true) -> Result<G::Yields, Error> = |run, found| found.map_err(|it| run.reworded(it));
        parse_prefix(false) -> Result<(G::Yields, usize), Error> =
            |run, found| found.map_err(|it| run.reworded(it));
        match_len(false) -> Result<Option<usize>, Error> =
            |run, found| found.map_err(|it| run.reworded(it));
        parse_recovering(true) -> Recovered<G::Yields> = |run, found| run.recovered(found);
        tree(true) -> Result<Tree<'i, [T]>, Error> =
            |run, found| found.map(|tree| tree.over(run.tokens)).map_err(|it| run.reworded(it));
        tree_recovering(true) -> Recovered<Tree<'i, [T]>> = |run, found| {
            let output = found.output.map(|tree| tree.over(run.tokens));
            run.recovered(Recovered { output, errors: found.errors })
        };
    }
}

impl<G, const RULE: u32> Clone for TokenEntry<'_, G, RULE> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G, const RULE: u32> Copy for TokenEntry<'_, G, RULE> {}

impl<G, const RULE: u32> fmt::Debug for TokenEntry<'_, G, RULE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TokenEntry").field(&RULE).finish()
    }
}
