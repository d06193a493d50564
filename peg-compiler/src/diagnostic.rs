//! Errors and warnings as data, and their form as text.

use repeg_runtime::__private::excerpt;
use std::fmt::Write;
use std::ops::Range;

/// A range of bytes in the source of a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The span from `start` up to `end`.
    pub const fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    /// The span as a range.
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The names of the warnings, each of which `#[allow(…)]` accepts.
pub const WARNINGS: [&str; 12] = [
    "backslash_escape",
    "binary_number",
    "count_as_label",
    "exponential_backtracking",
    "hidden_alternative",
    "missing_capture",
    "never_matches",
    "rule_in_class",
    "spaced_run",
    "unused_attribute",
    "unused_rule",
    "variable_i",
];

/// A mistake in a pattern, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The name of the warning; `None` for an error.
    pub warning: Option<&'static str>,
    /// The cause, in one line.
    pub message: String,
    /// The place.
    pub span: Span,
    /// Explanations and cures.
    pub help: Vec<String>,
    /// The cures that an editor can apply, each of which is enough.
    pub fixes: Vec<Fix>,
}

/// An edit that cures a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Writes this in place of the diagnostic's text.
    Write(String),
    /// Writes the second name in place of the first, which is in the diagnostic's text.
    Rename(String, String),
    /// Puts `#![bytes]` at the start of the file.
    MatchBytes,
}

/// Where a source text stands in a file, for drawing a diagnostic.
#[derive(Clone, Copy, Debug)]
pub struct Origin<'a> {
    /// The file's path, or a name such as `<pattern>`; empty if it is unknown.
    pub path: &'a str,
    /// The text that spans refer to.
    pub text: &'a str,
    /// The line of the text's first character, from 1.
    pub line: usize,
    /// The column of the text's first character, from 1.
    pub column: usize,
}

impl<'a> Origin<'a> {
    /// A text that is the whole of its file.
    pub fn file(path: &'a str, text: &'a str) -> Self {
        Origin { path, text, line: 1, column: 1 }
    }

    fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    /// The line and the column, in characters, of `offset`; both count from 1.
    pub fn locate(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.boundary(offset)];
        match before.rsplit_once('\n') {
            Some((above, line)) => {
                (self.line + 1 + above.matches('\n').count(), line.chars().count() + 1)
            }
            None => (self.line, self.column + before.chars().count()),
        }
    }

    /// The place of `span` as rustc draws one: `--> path:line:column`, the line, and carets.
    pub fn draw(&self, span: Span) -> String {
        /// How many bytes of a long line are shown on each side of the place.
        const CONTEXT: usize = 80;
        let (line, column) = self.locate(span.start);
        let drawn = excerpt(self.text, self.boundary(span.start)..span.end, line, CONTEXT);
        if self.path.is_empty() {
            return drawn.trim_start_matches('\n').into();
        }
        format!("{:1$}--> {2}:{line}:{column}{drawn}", "", line.to_string().len(), self.path)
    }
}

impl Diagnostic {
    /// An error.
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            warning: None,
            message: message.into(),
            span,
            help: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// The warning with this name, which is one of [`WARNINGS`].
    pub fn warning(name: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { warning: Some(name), ..Diagnostic::error(span, message) }
    }

    /// Adds a line of help.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(help.into());
        self
    }

    /// Adds a cure for an editor to apply.
    #[must_use]
    pub fn fix(mut self, fix: Fix) -> Diagnostic {
        self.fixes.push(fix);
        self
    }

    /// Suggests `text` in place of the diagnostic's own, after the words `lead`.
    #[must_use]
    pub fn suggest(self, lead: &str, text: impl Into<String>) -> Diagnostic {
        let text = text.into();
        self.help(format!("{lead} `{text}`")).fix(Fix::Write(text))
    }

    /// Suggests the name `close` in place of `name`.
    #[must_use]
    pub fn suggest_name(self, name: &str, close: &str) -> Diagnostic {
        self.help(format!("did you mean `{close}`?")).fix(Fix::Rename(name.into(), close.into()))
    }

    /// Suggests that the pattern match bytes.
    #[must_use]
    pub fn suggest_bytes(self) -> Diagnostic {
        self.help("put `#[bytes]` on the pattern").fix(Fix::MatchBytes)
    }

    /// Whether the pattern is refused.
    pub fn is_error(&self) -> bool {
        self.warning.is_none()
    }

    /// The message, the place if `origin` is given, and the help; without a leading `error:`.
    pub fn describe(&self, origin: Option<&Origin<'_>>) -> String {
        let mut text = self.message.clone();
        if let Some(origin) = origin {
            let _ = write!(text, "\n{}", origin.draw(self.span));
        }
        for help in &self.help {
            let _ = write!(text, "\nhelp: {help}");
        }
        if let Some(name) = self.warning {
            let _ =
                write!(text, "\nnote: `#[allow({name})]` on the rule or the grammar silences this");
        }
        text
    }

    /// The whole diagnostic, as a command line shows it.
    pub fn render(&self, origin: &Origin<'_>) -> String {
        let severity = if self.is_error() { "error" } else { "warning" };
        format!("{severity}: {}", self.describe(Some(origin)))
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let most = name.len().div_ceil(3);
    let close = candidates
        .into_iter()
        .filter(|other| other.len().abs_diff(name.len()) <= most && name.len() <= 64);
    let scored = close.map(|other| (distance(name.as_bytes(), other.as_bytes()), other));
    scored
        .filter(|&(distance, _)| distance <= most && distance < name.len())
        .min()
        .map(|(_, other)| other)
}

/// The number of insertions, deletions, changes and swaps between two names, ignoring case.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let change =
                rows[i - 1][j - 1] + usize::from(!a[i - 1].eq_ignore_ascii_case(&b[j - 1]));
            let is_swap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let swap = if is_swap { rows[i - 2][j - 2] + 1 } else { usize::MAX };
            row.push(change.min(swap).min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
