//! Compiles regular expressions: POSIX syntax, SRE and Dao's.
//!
//! `syntax` gives a tree. From it come the backtracker's program, which every pattern has;
//! automata, where they are small enough; a plan for searching; and, for generated code, a grammar
//! where one means the same.

mod assemble;
mod dfa;
#[cfg(feature = "rust")]
pub(crate) mod direct;
mod nfa;
mod print;
mod syntax;

pub use print::{quote, words};
pub use syntax::datum::Kind as Datum;

use crate::diagnostic::{Diagnostic, Span};
use crate::ir::regex::{ENDLESS, Node, Tree};
use crate::limits;
use crate::search::{self, Landmark, Plan};
use assemble::Assembled;
use dfa::Automaton;
use nfa::Nfa;
use repeg_runtime::__private::regex::current::{Compiled, Rule};
use syntax::{Cursor, dao, datum, posix, translate::translate};

/// The work that building one automaton may take, in visits to a thread.
const WORK: usize = 1_000_000;

/// A syntax of regular expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// POSIX syntax with PCRE's extensions, as `regex!` reads it.
    #[default]
    Posix,
    /// Scheme regular expressions, as `sre!` reads them.
    Sre,
    /// The patterns of the Dao language, as `dao!` reads them.
    Dao,
}

/// How a regular expression is read and compiled. Each flag is the attribute of its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "the manual describes the attributes")]
pub struct Options {
    pub syntax: Syntax,
    /// The SRE was rendered from Rust tokens.
    pub tokens: bool,
    pub bytes: bool,
    pub unicode: bool,
    pub case_insensitive: bool,
    pub multi_line: bool,
    pub single_line: bool,
    pub backtrack: bool,
    pub fast: bool,
    pub small: bool,
}

impl Options {
    /// The attributes that [`flag`](Self::flag) knows.
    pub const NAMES: [&str; 8] = [
        "bytes",
        "unicode",
        "case_insensitive",
        "multi_line",
        "single_line",
        "backtrack",
        "fast",
        "small",
    ];

    /// The flag that the attribute `name` sets.
    pub fn flag(&mut self, name: &str) -> Option<&mut bool> {
        let Options {
            bytes,
            unicode,
            case_insensitive,
            multi_line,
            single_line,
            backtrack,
            fast,
            small,
            ..
        } = self;
        let flags =
            [bytes, unicode, case_insensitive, multi_line, single_line, backtrack, fast, small];
        flags.into_iter().nth(Options::NAMES.iter().position(|known| *known == name)?)
    }
}

/// A regular expression that is ready to be emitted or run.
pub struct Output {
    /// How it was compiled.
    pub options: Options,
    /// The name of each group from 1 on, with a space after each.
    pub names: String,
    /// Where its matches could start.
    pub plan: Plan,
    /// The most bytes before the start of a match that it can look at.
    pub lookbehind: usize,
    pub(crate) root: Node,
    program: Assembled,
    anchored: Option<Automaton>,
    scanners: Option<(Automaton, Automaton)>,
}

fn too_large(span: Span) -> Diagnostic {
    let limit = limits::REGEX_NODES;
    Diagnostic::error(
        span,
        format!(
            "the pattern is too large: with its repeats written out, it is over the limit of {limit} operators"
        ),
    )
}

fn read(text: &str, span: Span, options: &Options) -> Result<(datum::Datum, Tree), Diagnostic> {
    let start = Span::new(span.start, span.start);
    if span.range().len() > limits::SOURCE_BYTES {
        let message =
            format!("the pattern is longer than the limit of {} bytes", limits::SOURCE_BYTES);
        return Err(Diagnostic::error(start, message));
    } else if options.bytes && options.unicode {
        return Err(Diagnostic::error(start, syntax::translate::UNICODE_BYTES));
    }
    let cursor = Cursor::new(text, span);
    let datum = match options.syntax {
        Syntax::Posix => posix::parse(cursor, options),
        Syntax::Sre => datum::parse(cursor, options.tokens),
        Syntax::Dao => dao::parse(cursor, options),
    }?;
    let tree = translate(&datum, options)?;
    Ok((datum, tree))
}

/// The tree of the part of `text` in `span`, for drawing it.
///
/// # Errors
///
/// The first mistake in it.
pub fn parse(text: &str, span: Span, options: &Options) -> Result<Tree, Diagnostic> {
    Ok(read(text, span, options)?.1)
}

/// The SRE for a pattern in POSIX syntax.
///
/// # Errors
///
/// The first mistake in it.
pub fn to_sre(source: &str) -> Result<String, Diagnostic> {
    Ok(read(source, Span::new(0, source.len()), &Options::default())?.0.kind.to_string())
}

/// The pattern in POSIX syntax for an SRE.
///
/// # Errors
///
/// The first mistake in it, or a name that POSIX syntax cannot hold.
pub fn to_posix(source: &str) -> Result<String, Diagnostic> {
    let span = Span::new(0, source.len());
    let (_, tree) = read(source, span, &Options { syntax: Syntax::Sre, ..Options::default() })?;
    let is_foreign = |name: &&String| {
        name.starts_with(|first: char| first.is_ascii_digit())
            || !name.chars().all(posix::is_in_name)
    };
    match tree.names.iter().find(is_foreign) {
        Some(name) => {
            Err(Diagnostic::error(span, format!("`{name}` cannot name a group in POSIX syntax")))
        }
        None => Ok(print::posix(&tree)),
    }
}

/// Checks an SRE, apart from the groups that it refers to, and writes it on one line.
///
/// # Errors
///
/// The first mistake in it.
pub fn read_sre(source: &str) -> Result<String, Diagnostic> {
    let datum = datum::parse(Cursor::new(source, Span::new(0, source.len())), false)?;
    syntax::translate::check(&datum).map(|()| datum.kind.to_string())
}

/// Compiles the part of `text` in `span`, with its automata.
///
/// # Errors
///
/// The first mistake in it.
pub fn compile(text: &str, span: Span, options: &Options) -> Result<Output, Diagnostic> {
    let (_, tree) = read(text, span, options)?;
    let rule = match options.syntax {
        _ if options.backtrack => Rule::First,
        Syntax::Dao if !tree.names.is_empty() => Rule::Heaviest,
        Syntax::Posix | Syntax::Sre if tree.takes_first => Rule::First,
        _ => Rule::Longest,
    };
    let program = assemble::assemble(&tree, rule, options.bytes).ok_or_else(|| too_large(span))?;
    let Tree { root, names, .. } = tree;
    let (plan, is_sparse) = search::regex::plan(&root, options.bytes);
    let work = if options.fast { 16 * WORK } else { WORK };
    let is_first = rule == Rule::First;
    let forward =
        (!options.backtrack).then(|| Nfa::new(&root, options.bytes, is_first, false)).flatten();
    let anchored = forward.as_ref().and_then(|nfa| dfa::determinise(nfa, is_first, false, work));
    // A scan starts a match at every byte, so an empty one could split a character.
    let (least, most) = root.length();
    let may_be_slow = !matches!(plan.landmark, Landmark::Start) && (most == ENDLESS || !is_sparse);
    let scanners = || {
        let scanner = dfa::determinise(forward.as_ref()?, is_first, true, work)?;
        Some((
            scanner,
            dfa::determinise(&Nfa::new(&root, options.bytes, false, true)?, false, false, work)?,
        ))
    };
    let scanners =
        (anchored.is_some() && least > 0 && may_be_slow && !options.small).then(scanners).flatten();
    let names = names.iter().flat_map(|name| [name, " "]).collect();
    Ok(Output {
        options: *options,
        names,
        plan,
        lookbehind: root.lookbehind(),
        root,
        program,
        anchored,
        scanners,
    })
}

impl Output {
    /// The pattern, as the runtime takes it.
    #[inline]
    pub fn compiled(&self) -> Compiled<'_> {
        Compiled {
            code: self.program.code(),
            anchored: self.anchored.as_ref().map(Automaton::dfa),
            scanners: self
                .scanners
                .as_ref()
                .map(|(forward, reverse)| (forward.dfa(), reverse.dfa())),
        }
    }
}
