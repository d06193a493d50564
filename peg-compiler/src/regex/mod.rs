//! Compiles regular expressions: POSIX syntax, SRE and Dao's.
//!
//! `syntax` gives a tree. From it come a program, for the backtracker and the lazy automaton, and a
//! plan for searching. Generated code also gets whole automata where they are small enough, and a
//! grammar where one means the same.

mod assemble;
mod dfa;
#[cfg(feature = "rust")]
pub(crate) mod direct;
mod factor;
mod guards;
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
use repeg_runtime::__private::regex::current::{Code, Compiled, Rule};
use std::sync::OnceLock;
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
    /// No match has fewer bytes.
    pub shortest: usize,
    /// The lazy automaton can match it.
    pub is_regular: bool,
    /// A search may try so many starts, or so long, that it must be able to scan instead.
    pub(crate) may_be_slow: bool,
    pub(crate) root: Node,
    program: Assembled,
    /// The same with the words for errors, which take long to find.
    described: OnceLock<Assembled>,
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
    let mut output = compile_lazily(text, span, options)?;
    output.build_automata();
    Ok(output)
}

/// As [`compile`], leaving the automata to be built while it is matched.
///
/// # Errors
///
/// The first mistake in it.
pub fn compile_lazily(text: &str, span: Span, options: &Options) -> Result<Output, Diagnostic> {
    let (_, Tree { root, names, takes_first }) = read(text, span, options)?;
    let rule = match options.syntax {
        _ if options.backtrack => Rule::First,
        Syntax::Dao if !names.is_empty() => Rule::Heaviest,
        Syntax::Posix | Syntax::Sre if takes_first => Rule::First,
        _ => Rule::Longest,
    };
    let factored = factor::factor(&root);
    let program =
        assemble::assemble(factored.as_ref().unwrap_or(&root), names.len(), rule, options.bytes)
            .ok_or_else(|| too_large(span))?;
    let (plan, is_sparse) = search::regex::plan(&root, options.bytes);
    let is_anchored = matches!(plan.landmark, Landmark::Start);
    let (shortest, longest) = root.length();
    Ok(Output {
        options: *options,
        names: names.iter().flat_map(|name| [name, " "]).collect(),
        plan,
        lookbehind: root.lookbehind(),
        shortest,
        is_regular: program.is_regular(),
        may_be_slow: !is_anchored && (!is_sparse || longest == ENDLESS),
        root: factored.unwrap_or(root),
        program: program.guarded(),
        described: OnceLock::new(),
        anchored: None,
        scanners: None,
    })
}

impl Output {
    fn build_automata(&mut self) {
        let Options { bytes, fast, small, .. } = self.options;
        let work = if fast { 16 * WORK } else { WORK };
        let is_first = self.program.code().rule == Rule::First;
        let Some(forward) = Nfa::new(&self.root, bytes, is_first, false) else { return };
        self.anchored = dfa::determinise(&forward, is_first, false, work);
        let scanners = || {
            let scanner = dfa::determinise(&forward, is_first, true, work)?;
            let reversed = Nfa::new(&self.root, bytes, false, true)?;
            Some((scanner, dfa::determinise(&reversed, false, false, work)?))
        };
        // A scan starts a match at every byte, so an empty one could split a character.
        if self.anchored.is_some() && self.may_be_slow && !small && !self.root.is_nullable() {
            self.scanners = scanners();
        }
    }

    /// The program, if that is all of [`compiled`](Self::compiled).
    #[inline]
    pub fn code_alone(&self) -> Option<Code<'_>> {
        self.anchored.is_none().then(|| self.program.code())
    }

    /// The one text that it matches, if it has no groups and comparing that is quick.
    pub fn text(&self) -> Option<Vec<u8>> {
        const LONGEST: usize = 128;
        let mut text = Vec::new();
        for step in self.root.steps() {
            let Node::Set(set) = step else { return None };
            match set.single().filter(|_| text.len() < LONGEST)? {
                code if self.options.bytes => text.push(code as u8),
                code => text.extend(char::from_u32(code)?.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        Some(text)
    }

    /// As [`compiled`](Self::compiled), with what the backtracker needs to explain a failure.
    pub fn described(&self) -> Compiled<'_> {
        let program = self.described.get_or_init(|| self.program.clone().described());
        Compiled { code: program.code(), ..self.compiled() }
    }

    /// The pattern, as the runtime takes it to match.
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
