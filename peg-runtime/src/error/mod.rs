//! The one error type of matching and building.

mod excerpt;
mod place;

use crate::subject::Source;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
pub use excerpt::excerpt;
pub use place::quote;
pub(crate) use place::{Place, quote_briefly};

/// The error of an action or a conversion.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// Why a call gave no result, and where.
///
/// `{}` prints one line. `{:#}` also draws the line of the subject, with a caret under the place.
pub struct Error(pub(crate) Box<Details>);

pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub message: String,
    pub expected: Vec<String>,
    pub label: Option<String>,
    pub cause: Option<Cause>,
    pub place: Place,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The subject does not match. Where a label ended the match, [`Error::label`] names it.
    NoMatch,
    /// Nesting went past one of the [`Limits`](crate::Limits).
    TooDeep,
    /// The budget of steps ran out.
    OutOfSteps,
    /// Captured text does not convert to the declared type.
    Conversion,
    /// An action returned an error, which is this error's `source`.
    Action,
    /// A capture has no meaning on this match, such as `-> '%2'` over one value.
    Capture,
    /// The range of an [`Input`](crate::Input) does not fit its subject.
    InvalidInput,
    /// A replacement template is malformed, or names a capture that the pattern does not have.
    /// The error's place is in the template.
    Template,
    /// A stream could not be read or written. The I/O error is this error's `source`.
    Io,
    /// A stream is not valid UTF-8, and the pattern matches text.
    InvalidUtf8,
    /// Matching needs more of a stream in memory than its [`Limits`](crate::Limits) allow.
    BufferFull,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, message: impl Into<String>) -> Self {
        Error(Box::new(Details {
            kind,
            span,
            message: message.into(),
            expected: Vec::new(),
            label: None,
            cause: None,
            place: Place::START,
        }))
    }

    /// The error of a parse that an action over `span` ended.
    #[cold]
    pub(crate) fn of_action(span: Range<usize>, cause: Cause) -> Self {
        Error::new(ErrorKind::Action, span, alloc::format!("{cause}")).caused_by(cause)
    }

    pub(crate) fn caused_by(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    /// Fills in the line, the column and what was found. Errors are made without them, and pass
    /// through here on their way out.
    #[cold]
    pub(crate) fn located(self, source: Source<'_>) -> Self {
        self.located_after(source, 0, &Place::START)
    }

    /// As [`located`](Self::located), counting on from a known place at or before this error.
    pub(crate) fn located_after(mut self, source: Source<'_>, at: usize, known: &Place) -> Self {
        let span = &mut self.0.span;
        self.0.place = Place::find(source, span.clone(), at, known);
        if self.0.kind == ErrorKind::NoMatch {
            span.end = span.start + source.unit_at(span.start).map_or(0, |(_, length)| length);
        }
        self
    }

    /// The class of the error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The byte offset of the place, from 0.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.0.span.start
    }

    /// The bytes at fault: the character that was found, or the text that an action or a
    /// conversion refused. It is empty at the end of the subject.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line of the place, from 1. Lines end with LF or CRLF.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.place.line
    }

    /// The column of the place, from 1, in characters; in bytes for a `#[bytes]` pattern.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.place.column
    }

    /// What could have matched at the place, sorted: `'if'`, `a digit`, `end of input`.
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// The character at the place, or `None` at the end. A byte is given as the character with
    /// its code.
    #[must_use]
    pub fn found(&self) -> Option<char> {
        self.0.place.found
    }

    /// The label of the `p^label` or `%{label}` that failed, if one did.
    #[must_use]
    pub fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    /// The cause in words, without the place.
    #[must_use]
    pub fn message(&self) -> String {
        /// More than this many expectations are noise; `expected()` has them all.
        const MOST_SHOWN: usize = 10;
        let details = &*self.0;
        if details.kind != ErrorKind::NoMatch || !details.message.is_empty() {
            return details.message.clone();
        }
        let mut text = String::new();
        if let Some(label) = &details.label {
            text += label;
            text += ": ";
        }
        let count = details.expected.len();
        let shown = if count > MOST_SHOWN { MOST_SHOWN - 1 } else { count };
        for (index, item) in details.expected[..shown].iter().enumerate() {
            text += match index {
                0 => "expected ",
                _ if index + 1 == count => " or ",
                _ => ", ",
            };
            text += item;
        }
        if shown < count {
            text += &alloc::format!(" or one of {} more", count - shown);
        }
        text += if count == 0 { "unexpected " } else { ", found " };
        text + &details.place.describe_found()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = self.message().lines().collect::<Vec<_>>().join(" ");
        write!(f, "line {}, column {}: {message}", self.line(), self.column())?;
        if f.alternate() {
            f.write_str(&self.0.place.excerpt.draw(self.line()))?;
        }
        Ok(())
    }
}

/// `main` and `unwrap` print errors with `Debug`, so it reads as well as `Display` does.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at offset {}, {self}", self.kind(), self.offset())
    }
}

/// Errors are equal if they say the same about the same place.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        (a.kind, &a.span, &a.message, &a.expected, &a.label, a.place.found)
            == (b.kind, &b.span, &b.message, &b.expected, &b.label, b.place.found)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_ref().map(|cause| &**cause as _)
    }
}
