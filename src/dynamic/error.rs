//! The errors and warnings of a pattern that is compiled at run time.

use repeg_compiler::diagnostic;
use repeg_compiler::limits;
use repeg_compiler::syntax::Imports;
use std::fmt;
use std::ops::Range;
use std::panic::Location;
use std::prelude::rust_2024::*;

/// An error or a warning, with its place. It prints as the macro and the command show it.
///
/// ```
/// use repeg::{Diagnostic, Peg};
///
/// let error = Peg::new("list <- itme+  item <- %a").unwrap_err();
/// let mistake: &Diagnostic = &error.diagnostics()[0];
/// assert_eq!(mistake.range(), 8..12);
/// assert_eq!(mistake.help(), ["did you mean `item`?"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    finding: diagnostic::Diagnostic,
    file: Option<String>,
    line: usize,
    column: usize,
    rendered: String,
}

impl Diagnostic {
    /// Places findings in `source`, which ends with the files in `imports`.
    pub(crate) fn in_source(
        findings: Vec<diagnostic::Diagnostic>,
        source: &str,
        imports: &Imports,
    ) -> Vec<Self> {
        let place = |finding: diagnostic::Diagnostic| {
            let file = imports.file(finding.span).map(|file| file.name.clone());
            let (origin, finding) = imports.place(&finding, "<pattern>", source);
            let (line, column) = origin.locate(finding.span.start);
            Diagnostic { file, line, column, rendered: finding.render(&origin), finding }
        };
        findings.into_iter().take(limits::DIAGNOSTICS).map(place).collect()
    }

    /// Places findings in the Rust program. The start of each span is an index of `calls`.
    pub(crate) fn in_program(
        findings: Vec<diagnostic::Diagnostic>,
        calls: &[&Location<'_>],
    ) -> Vec<Self> {
        let place = |mut finding: diagnostic::Diagnostic| {
            let call = calls[std::mem::take(&mut finding.span).start];
            let severity = if finding.is_error() { "error" } else { "warning" };
            let help: String = finding.help.iter().flat_map(|help| ["\nhelp: ", help]).collect();
            let rendered = std::format!("{severity}: {}\n --> {call}{help}", finding.message);
            let (line, column) = (call.line() as usize, call.column() as usize);
            Diagnostic { finding, file: None, line, column, rendered }
        };
        findings.into_iter().take(limits::DIAGNOSTICS).map(place).collect()
    }

    /// The cause, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.finding.message
    }

    /// Explanations and cures, a line each.
    #[must_use]
    pub fn help(&self) -> &[String] {
        &self.finding.help
    }

    /// The name of a warning, which `#[allow(…)]` accepts; `None` for an error.
    #[must_use]
    pub fn warning(&self) -> Option<&str> {
        self.finding.warning
    }

    /// The path of the imported file that is at fault, to which the range, the line and the column
    /// then refer; `None` for the source itself.
    #[must_use]
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The bytes of the source that are at fault. It is `0..0` for a pattern that has no source.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.finding.span.range()
    }

    /// The line, from 1: in the source, or for a combinator in the Rust file that calls it.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, in characters from 1, on that line.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

/// Why a pattern was refused. It prints each mistake with its line and a caret.
///
/// ```
/// use repeg::{CompileError, Peg};
///
/// let error: CompileError = Peg::new("list <- item+").unwrap_err();
/// assert_eq!((error.message(), error.column()), ("there is no rule named `item`", 9));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct CompileError {
    /// Never empty.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl CompileError {
    /// The error for `findings` in `source`, of which there is at least one.
    #[doc(hidden)]
    #[must_use]
    pub fn new(findings: Vec<diagnostic::Diagnostic>, source: &str) -> Self {
        CompileError { diagnostics: Diagnostic::in_source(findings, source, &Imports::default()) }
    }

    /// The mistakes in order of place: at least one, and at most the first 100.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The cause of the first mistake, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        self.diagnostics[0].message()
    }

    /// The [line](Diagnostic::line) of the first mistake.
    #[must_use]
    pub fn line(&self) -> usize {
        self.diagnostics[0].line
    }

    /// The [column](Diagnostic::column) of the first mistake.
    #[must_use]
    pub fn column(&self) -> usize {
        self.diagnostics[0].column
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            write!(f, "{}{diagnostic}", if index == 0 { "" } else { "\n\n" })?;
        }
        Ok(())
    }
}

/// As `Display`, so that `unwrap` and `?` in `main` show the carets.
impl fmt::Debug for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for CompileError {}
