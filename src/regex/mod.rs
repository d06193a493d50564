//! Regular expressions that are made while the program runs.

mod options;
mod sre;

pub use options::RegexOptions;
/// What [`RegexOptions::syntax`] takes.
///
/// ```
/// use repeg::{Pattern, RegexOptions, Syntax};
///
/// let size = RegexOptions::new().syntax(Syntax::Dao).compile("%d+px")?;
/// assert!(size.parse("12px").is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub use repeg_compiler::regex::Syntax;
pub use sre::Sre;

use crate::{CompileError, Error, Groups, Pattern, Subject, Value};
use repeg_compiler::diagnostic::Span;
use repeg_compiler::regex::{self, Options, Output};
use repeg_runtime::__private::regex::{
    Compiled, Lazy, NO_PROGRAM, Names, find_text, is_too_short, read_groups,
};
use repeg_runtime::__private::{Consumes, Engine, Flag, Group, Mode, Program, Reader, State};
use std::marker::PhantomData;
use std::prelude::rust_2024::*;
use std::sync::Arc;
use std::{fmt, vec};

/// A regular expression that is compiled at run time, over text or as `Regex<[u8]>` over bytes.
///
/// It has every method of [`Pattern`], and its output is [`Groups`]. Clones share the compiled
/// pattern, and threads can share a `Regex`. [`RegexOptions`] compiles one with options.
///
/// ```
/// use repeg::{Pattern, Regex};
///
/// let setting = Regex::new(r"(?<key>\w+)=(\d+)")?;
/// let groups = setting.parse("width=80")?;
/// assert_eq!(groups.name("key").map(|key| key.text()), Some("width"));
/// assert_eq!(groups.get(2).map(|value| value.range()), Some(6..8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Regex<S: Subject + ?Sized = str> {
    shared: Arc<Shared>,
    subject: PhantomData<fn(&S)>,
}

struct Shared {
    source: String,
    output: Output,
    names: Names,
    lazy: Option<Lazy>,
    /// All that it matches, if it is one short text.
    text: Option<Vec<u8>>,
}

impl Shared {
    /// Most patterns have no whole automata, and a search that knows so has less to set up.
    #[inline(never)]
    fn find<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {
        let Some(code) = self.output.code_alone() else { return self.find_by_any::<M>(st, from) };
        Compiled::new(code, None, None).find::<M>(self.lazy.as_ref(), &self.output.plan, st, from)
    }

    #[inline(never)]
    fn find_by_any<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {
        self.output.compiled().find::<M>(self.lazy.as_ref(), &self.output.plan, st, from)
    }
}

impl Regex {
    /// Compiles `source`, in the syntax of `regex!`.
    ///
    /// # Errors
    ///
    /// The mistake that the macro would report, or a limit of size or nesting.
    pub fn new(source: &str) -> Result<Self, CompileError> {
        RegexOptions::new().compile(source)
    }

    /// Compiles `source`, in the syntax of `sre!`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn sre(source: &str) -> Result<Self, CompileError> {
        RegexOptions::new().syntax(Syntax::Sre).compile(source)
    }

    /// Compiles `source`, in the syntax of `dao!`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn dao(source: &str) -> Result<Self, CompileError> {
        RegexOptions::new().syntax(Syntax::Dao).compile(source)
    }

    /// The source, for [`new`](Self::new), of the pattern that matches exactly `text`.
    #[must_use]
    pub fn quote(text: &str) -> String {
        regex::quote(text)
    }
}

impl Regex<[u8]> {
    /// Compiles `source`, in the syntax of `regex!`, for bytes.
    ///
    /// # Errors
    ///
    /// As for [`Regex::new`].
    pub fn bytes(source: &str) -> Result<Self, CompileError> {
        RegexOptions::new().compile_bytes(source)
    }
}

impl<S: Subject + ?Sized> Regex<S> {
    fn compile(source: &str, options: &Options) -> Result<Self, CompileError> {
        let compile = if options.fast { regex::compile } else { regex::compile_lazily };
        let output = compile(source, Span::new(0, source.len()), options)
            .map_err(|error| CompileError::new(vec![error], source))?;
        // Without names, matches on several threads share no count of references.
        let names = match output.names.trim_end() {
            "" => Names::Static(""),
            names => Names::Shared(names.into()),
        };
        let (lazy, text) = (output.is_regular.then(Lazy::new), output.text());
        let shared = Arc::new(Shared { source: source.into(), output, names, lazy, text });
        Ok(Regex { shared, subject: PhantomData })
    }

    /// The source that it was compiled from.
    #[must_use]
    pub fn source(&self) -> &str {
        &self.shared.source
    }

    /// The number of groups, without group 0.
    #[must_use]
    pub fn group_count(&self) -> usize {
        self.shared.output.compiled().code.groups
    }

    /// The name and number of each named group, in order. A name may occur more than once.
    pub fn names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.shared.names.iter()
    }
}

impl<S: Subject + ?Sized> Engine for Regex<S> {
    const TYPED: bool = true;

    fn program(&self) -> Program<'_> {
        NO_PROGRAM
    }

    fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize {
        self.shared.output.compiled().match_at::<M>(self.shared.lazy.as_ref(), st, at)
    }

    #[inline]
    fn search<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {
        let shared = &*self.shared;
        match &shared.text {
            _ if is_too_short::<M>(st, from, shared.output.shortest) => None,
            Some(text) if !M::PARTIAL => find_text::<M>(text, &shared.output.plan, st, from),
            _ => shared.find::<M>(st, from),
        }
    }

    fn observe(&self, st: &mut State<'_>, at: usize, logging: bool) -> usize {
        self.shared.output.described().observe(st, at, logging)
    }

    fn lookbehind(&self) -> usize {
        self.shared.output.lookbehind
    }

    fn has_group(&self, group: Group<'_>) -> bool {
        self.shared.names.has(group, self.group_count())
    }

    fn group<'i>(
        &self,
        group: Group<'_>,
        reader: &mut Reader<'_, 'i>,
    ) -> Result<Option<Value<'i>>, Error> {
        Ok(Some(self.build(reader)?.inserted(group)))
    }
}

impl<S: Subject + ?Sized> Pattern for Regex<S> {
    type Subject = S;
    type Output<'i> = Groups<'i, S>;

    fn build<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Groups<'i, S>, Error> {
        Ok(read_groups(reader, self.group_count(), self.shared.names.clone()))
    }
}

impl<S: Subject + ?Sized> Consumes for Regex<S> {
    type Empty = Flag<false>;
}

impl std::str::FromStr for Regex {
    type Err = CompileError;

    fn from_str(source: &str) -> Result<Self, CompileError> {
        Regex::new(source)
    }
}

impl<S: Subject + ?Sized> Clone for Regex<S> {
    fn clone(&self) -> Self {
        Regex { shared: Arc::clone(&self.shared), subject: PhantomData }
    }
}

impl<S: Subject + ?Sized> fmt::Debug for Regex<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.source()).finish()
    }
}
