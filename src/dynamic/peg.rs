//! A grammar that is compiled at run time, and runs on the machine.

use super::action::Action;
use super::error::{CompileError, Diagnostic};
use super::lpeg::Expr;
use super::tree::{Actions, Expansion, Written, too_deep};
use crate::{Definitions, Error, Pattern, Subject, Values};
use repeg_compiler::analyse::Facts;
use repeg_compiler::diagnostic::{self, Span};
use repeg_compiler::emit::program::{self, Assembled, Purpose};
use repeg_compiler::ir::Site;
use repeg_compiler::limits;
use repeg_compiler::optimise::Pass;
use repeg_compiler::pipeline::{self, Options};
use repeg_compiler::search::{self, Plan};
use repeg_compiler::syntax::ast::{self, Capture, Kind};
use repeg_compiler::syntax::{self, Parsed};
use repeg_runtime::__private::{
    self as runtime, Consumes, Engine, Flag, Mode, Program, Reader, State, host,
};
use std::marker::PhantomData;
use std::prelude::rust_2024::*;
use std::sync::Arc;
use std::{fmt, format, vec};

/// A pattern that is compiled at run time, over text or as `Peg<[u8]>` over bytes.
///
/// It has every method of [`Pattern`], and its output is LPeg's [`Values`]. Clones share the
/// compiled program, and threads can share a `Peg`.
///
/// ```
/// use repeg::{Pattern, Peg};
///
/// let pair = Peg::new("{%a+} '=' {%d+}")?;
/// assert_eq!(pair.parse("width=80")?, ["width", "80"]);
///
/// let error = Peg::new("list <- item (',' list)?").unwrap_err();
/// assert_eq!((error.message(), error.column()), ("there is no rule named `item`", 9));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Peg<S: Subject + ?Sized = str> {
    compiled: Arc<Compiled>,
    subject: PhantomData<fn(&S)>,
}

struct Compiled {
    plain: Assembled,
    /// `None` where inlining has made it too large; the plain program then runs.
    fast: Option<Assembled>,
    plan: Plan,
    /// The function at each site.
    sites: Vec<Option<Action>>,
    written: Arc<Written>,
    warnings: Vec<Diagnostic>,
}

impl Peg {
    /// Compiles `source`, in `re` syntax, for text. This is `re.compile`.
    ///
    /// # Errors
    ///
    /// The mistakes that `peg!` would report, or a limit of size or nesting. It reads no file, so
    /// an import is an error; see [`Definitions::imports`].
    pub fn new(source: &str) -> Result<Self, CompileError> {
        Peg::with_definitions(source, &Definitions::new())
    }

    /// As [`new`](Self::new), with meanings for the names after `%` and the arrows.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_definitions(source: &str, definitions: &Definitions) -> Result<Self, CompileError> {
        Peg::from_source(source, definitions)
    }
}

impl Peg<[u8]> {
    /// Compiles `source` for bytes, as `#[bytes]` does.
    ///
    /// # Errors
    ///
    /// As for [`Peg::new`].
    pub fn bytes(source: &str) -> Result<Self, CompileError> {
        Peg::bytes_with_definitions(source, &Definitions::new())
    }

    /// As [`bytes`](Self::bytes), with meanings for the names after `%` and the arrows.
    ///
    /// # Errors
    ///
    /// As for [`Peg::new`].
    pub fn bytes_with_definitions(
        source: &str,
        definitions: &Definitions,
    ) -> Result<Self, CompileError> {
        Peg::from_source(source, definitions)
    }
}

impl<S: Subject + ?Sized> Peg<S> {
    /// What the compiler warned of, such as an alternative that is never tried.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.compiled.warnings
    }

    /// Compiles a tree that uses no definitions, for the command.
    #[doc(hidden)]
    pub fn from_parsed(parsed: Parsed, source: &str) -> Result<Self, Vec<diagnostic::Diagnostic>> {
        Peg::compile(parsed, source, Actions::new(), |_| Vec::new())
    }

    fn from_source(source: &str, definitions: &Definitions) -> Result<Self, CompileError> {
        let mut expansion = Expansion::new(!S::IS_TEXT);
        let (span, mut source) = (Span::new(0, source.len()), source.into());
        let imports = definitions.load(&mut source);
        let definitions = definitions.expand(&source, &mut expansion);
        if !expansion.mistakes.is_empty() {
            let diagnostics = Diagnostic::in_program(expansion.mistakes, &expansion.calls);
            return Err(CompileError { diagnostics });
        }
        let options = Options { bytes: !S::IS_TEXT, definitions, imports, ..Options::default() };
        let parsed = syntax::parse(&source, span, &options);
        let place = |findings| Diagnostic::in_source(findings, &source, &options.imports);
        Peg::compile(parsed, &source, expansion.actions, place)
            .map_err(|findings| CompileError { diagnostics: place(findings) })
    }

    pub(super) fn from_expr(expr: &Expr) -> Result<Self, CompileError> {
        let mut expansion = Expansion::new(!S::IS_TEXT);
        let parsed = Parsed {
            expr: expansion.whole(expr),
            options: Options { bytes: !S::IS_TEXT, ..Options::default() },
            diagnostics: expansion.mistakes,
        };
        let place = |findings| Diagnostic::in_program(findings, &expansion.calls);
        Peg::compile(parsed, "", expansion.actions, place)
            .map_err(|findings| CompileError { diagnostics: place(findings) })
    }

    fn compile(
        mut parsed: Parsed,
        source: &str,
        actions: Actions,
        place: impl Fn(Vec<diagnostic::Diagnostic>) -> Vec<Diagnostic>,
    ) -> Result<Self, Vec<diagnostic::Diagnostic>> {
        let (bytes, passes) = (!S::IS_TEXT, parsed.options.passes);
        if parsed.options.bytes != bytes {
            let error = diagnostic::Diagnostic::error(Span::default(), "this pattern is for bytes");
            return Err(vec![error.help("compile it with `Peg::bytes`")]);
        }
        let depth = inspect(&parsed.expr, &actions, bytes, &mut parsed.diagnostics)?;
        let expr = parsed.expr.clone();
        let compilation = pipeline::compile_parsed(parsed, source);
        let Some(output) = compilation.output else { return Err(compilation.diagnostics) };
        let matcher = &output.matcher;
        let fast = program::assemble(matcher, Purpose::Fast(passes.has(Pass::Dispatch)));
        let plan = search::grammar::plan(matcher, &Facts::new(matcher), matcher.entries[0], passes);
        let action = |site: &Site| match site {
            Site::Function { code, .. } | Site::Constant(code) => actions.get(&code.text).cloned(),
            _ => None,
        };
        let compiled = Compiled {
            fast: (fast.size() < program::CAPACITY).then_some(fast),
            plan,
            sites: matcher.sites.iter().map(action).collect(),
            plain: output.program,
            written: Arc::new(Written { expr, depth, bytes, actions }),
            warnings: place(compilation.diagnostics),
        };
        Ok(Peg { compiled: Arc::new(compiled), subject: PhantomData })
    }

    pub(super) fn written(&self) -> Arc<Written> {
        Arc::clone(&self.compiled.written)
    }
}

/// Reports each function that does not suit its arrow, and gives the depth of the tree. Definitions
/// can take that past what any source reaches, which is an error that must stop the compiler.
fn inspect(
    root: &ast::Expr,
    actions: &Actions,
    bytes: bool,
    findings: &mut Vec<diagnostic::Diagnostic>,
) -> Result<usize, Vec<diagnostic::Diagnostic>> {
    let (mut deepest, mut pending) = (0, vec![(root, 1)]);
    while let Some((expr, depth)) = pending.pop() {
        deepest = deepest.max(depth);
        pending.extend(expr.children().iter().map(|child| (child, depth + 1)));
        match &expr.kind {
            Kind::Invalid => {}
            _ if depth > limits::DEPTH => {
                return Err(vec![diagnostic::Diagnostic::error(expr.span, too_deep())]);
            }
            Kind::Grammar(rules) => {
                pending.extend(rules.iter().map(|rule| (&rule.body, depth + 1)))
            }
            Kind::Capture(capture, body) => findings.extend(
                misuse(capture, body.span == expr.span, actions, bytes)
                    .map(|message| diagnostic::Diagnostic::error(expr.span, message)),
            ),
            _ => {}
        }
    }
    Ok(deepest)
}

/// `is_bare` says that the capture has no pattern of its own, as in `%name`.
fn misuse(capture: &Capture, is_bare: bool, actions: &Actions, bytes: bool) -> Option<String> {
    let code = capture.code()?;
    let name = code.text.split('#').next()?;
    let is_match_time = matches!(capture, Capture::MatchTime(_));
    let cause = match (actions.get(&code.text)?.cursor_is_bytes, is_match_time) {
        (None, true) if is_bare => "must be a pattern or a match-time function, to follow `%`",
        (None, true) => "follows `=>`, so it must be defined with `match_time`",
        (Some(_), false) => "is a match-time function, so it can only follow `=>`",
        (Some(false), true) if bytes => "takes a cursor over text, but the pattern is for bytes",
        (Some(true), true) if !bytes => "takes a cursor over bytes, but the pattern is for text",
        _ => return None,
    };
    Some(format!("`{name}` {cause}"))
}

impl<S: Subject + ?Sized> Engine for Peg<S> {
    const DYNAMIC: bool = true;

    #[inline]
    fn program(&self) -> Program<'_> {
        self.compiled.plain.program()
    }

    #[inline]
    fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize {
        match &self.compiled.fast {
            Some(fast) if !M::TREE => {
                runtime::run_optimised(fast.program(), &host(self), st, at, M::LOG)
            }
            _ => self.observe(st, at, M::LOG),
        }
    }

    fn search<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)> {
        let Compiled { plan, fast, plain, .. } = &*self.compiled;
        let Some(rule) = plain.program().skip_rule() else {
            return plan.search::<M>(st, from, |st, at| self.attempt::<M>(st, at));
        };
        let skipper = fast.as_ref().unwrap_or(plain).program().starting_at(rule);
        let skip =
            |st: &mut State<'_>, at| runtime::run_optimised(skipper, &host(self), st, at, false);
        plan.skipping::<M>(st, from, skip, |st, at| self.attempt::<M>(st, at))
    }

    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        match self.compiled.sites.get(site as usize) {
            Some(Some(action)) => (action.call)(reader),
            _ => Ok(()),
        }
    }
}

impl<S: Subject + ?Sized> Pattern for Peg<S> {
    type Subject = S;
    type Output<'i> = Values<'i>;

    #[inline]
    fn build<'i>(&self, reader: &mut Reader<'_, 'i>) -> Result<Values<'i>, Error> {
        reader.values(&host(self))
    }
}

/// So that a `Peg` can be the `%name` of a macro's pattern, whose loops then check for progress.
impl<S: Subject + ?Sized> Consumes for Peg<S> {
    type Empty = Flag<false>;
}

impl<S: Subject + ?Sized> Clone for Peg<S> {
    fn clone(&self) -> Self {
        Peg { compiled: Arc::clone(&self.compiled), subject: PhantomData }
    }
}

impl<S: Subject + ?Sized> fmt::Debug for Peg<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Peg").finish_non_exhaustive()
    }
}

impl std::str::FromStr for Peg {
    type Err = CompileError;

    fn from_str(source: &str) -> Result<Self, CompileError> {
        Peg::new(source)
    }
}
