//! The one error type of matching and building.

#[cfg(feature = "std")]
mod deferred;
mod excerpt;
mod note;
mod place;
#[cfg(feature = "miette")]
mod report;
mod wording;

use crate::subject::Source;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
#[cfg(feature = "std")]
pub(crate) use deferred::{Copied, Deferred};
pub use excerpt::excerpt;
pub use note::Note;
pub(crate) use place::{Place, quote_briefly};
pub use place::{quote, quote_binary};
pub(crate) use wording::Expected;

/// The error of an action or a conversion.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// Why a call gave no result, and where.
///
/// `{}` prints one line. `{:#}` also draws the line of the subject, with a caret under the place,
/// and then each of its [notes](Self::notes).
///
/// ```
/// use repeg::{Pattern, peg};
///
/// let error = peg!("%a+ '=' %d+").parse("tab=x").unwrap_err();
/// assert_eq!(error.span(), 4..5);
/// assert_eq!(error.to_string(), "line 1, column 5: expected a digit, found 'x'");
/// ```
pub struct Error(Box<Content>);

#[allow(clippy::large_enum_variant, reason = "it is boxed as a whole")]
enum Content {
    Known(Details),
    #[cfg(feature = "std")]
    Deferred(Deferred),
}

pub(crate) struct Details {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub message: String,
    pub expected: Expected,
    pub label: Option<String>,
    /// The label was raised at the place of the error.
    pub shows_label: bool,
    /// The grammar has `#[token]` rules.
    pub has_tokens: bool,
    /// A guard refused the span, and the message says so.
    pub is_refusal: bool,
    /// What was found, in quotes; empty if the character at the place says it.
    pub found: String,
    /// The length of the text at the place that a `!p` refused.
    pub reserved: usize,
    pub notes: Vec<Note>,
    pub cause: Option<Cause>,
    pub place: Place,
}

/// The class of an [`Error`].
///
/// ```
/// use repeg::{ErrorKind, Pattern, peg};
///
/// let byte = peg!("{%d+}" as u8);
/// assert_eq!(byte.parse("x").unwrap_err().kind(), ErrorKind::NoMatch);
/// assert_eq!(byte.parse("256").unwrap_err().kind(), ErrorKind::Conversion);
/// ```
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
    /// The input is [partial](crate::Input::partial), and what follows it could change the answer.
    Incomplete,
}

impl Details {
    pub fn new(kind: ErrorKind, span: Range<usize>, message: String) -> Self {
        Details {
            kind,
            span,
            message,
            expected: Expected::default(),
            label: None,
            shows_label: false,
            has_tokens: false,
            is_refusal: false,
            found: String::new(),
            reserved: 0,
            notes: Vec::new(),
            cause: None,
            place: Place::START,
        }
    }

    /// Fills in the lines, the columns and what was found, given that offset `at` is at `known`.
    pub fn locate(&mut self, source: Source<'_>, at: usize, known: &Place) {
        if source.is_binary {
            self.notes.clear();
        }
        let (start, span) = (self.span.start, &mut self.span);
        self.place = Place::find(source, span.clone(), at, known);
        if self.kind == ErrorKind::NoMatch && span.end == start {
            span.end += source.unit_at(start).map_or(0, |(_, length)| length);
        }
        let first = if at == 0 { known } else { &Place::START };
        for note in &mut self.notes {
            note.place = (note.find)(source, note.span(), (start, &self.place), first);
        }
    }
}

impl From<Details> for Error {
    fn from(details: Details) -> Self {
        Error(Box::new(Content::Known(details)))
    }
}

#[cfg(feature = "std")]
impl From<Deferred> for Error {
    #[inline]
    fn from(deferred: Deferred) -> Self {
        Error(Box::new(Content::Deferred(deferred)))
    }
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, message: impl Into<String>) -> Self {
        #[inline(never)]
        fn boxed(kind: ErrorKind, span: Range<usize>, message: String) -> Error {
            Details::new(kind, span, message).into()
        }
        boxed(kind, span, message.into())
    }

    pub(crate) fn details(&self) -> &Details {
        match &*self.0 {
            Content::Known(details) => details,
            #[cfg(feature = "std")]
            Content::Deferred(deferred) => deferred.details(),
        }
    }

    pub(crate) fn details_mut(&mut self) -> &mut Details {
        #[cfg(feature = "std")]
        if let Content::Deferred(deferred) = &*self.0 {
            *self = (deferred.explain)(deferred);
            return self.details_mut();
        }
        match &mut *self.0 {
            Content::Known(details) => details,
            #[cfg(feature = "std")]
            Content::Deferred(_) => unreachable!(),
        }
    }

    /// The error of a parse that an action over `span` ended.
    #[cold]
    pub(crate) fn of_action(span: Range<usize>, cause: Cause) -> Self {
        Error::new(ErrorKind::Action, span, alloc::format!("{cause}")).caused_by(cause)
    }

    pub(crate) fn caused_by(mut self, cause: Cause) -> Self {
        self.details_mut().cause = Some(cause);
        self
    }

    /// Fills in the line, the column and what was found. Errors are made without them, and pass
    /// through here on their way out.
    #[cold]
    pub(crate) fn located(mut self, source: Source<'_>) -> Self {
        self.details_mut().locate(source, 0, &Place::START);
        self
    }

    /// The class of the error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match &*self.0 {
            Content::Known(details) => details.kind,
            #[cfg(feature = "std")]
            Content::Deferred(_) => ErrorKind::NoMatch,
        }
    }

    /// The offset of the place from 0, in bytes or, in a `#[tokens]` grammar, in tokens.
    #[must_use]
    pub fn offset(&self) -> usize {
        match &*self.0 {
            Content::Known(details) => details.span.start,
            #[cfg(feature = "std")]
            Content::Deferred(deferred) => deferred.offset(),
        }
    }

    /// The bytes at fault: the character or the token that was found, or the text that a function
    /// or a conversion refused. It is empty at the end of the subject.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.details().span.clone()
    }

    /// The line of the place, from 1. Lines end with LF or CRLF; a binary format has only one.
    #[must_use]
    pub fn line(&self) -> usize {
        self.details().place.line
    }

    /// The column of the place, from 1, in characters; in bytes for a `#[bytes]` pattern.
    #[must_use]
    pub fn column(&self) -> usize {
        self.details().place.column
    }

    /// What could have matched at the place, sorted: `'if'`, `a digit`, `end of input`.
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.details().expected.items
    }

    /// The character at the place, or `None` at the end and among tokens. A byte is given as the
    /// character with its code.
    #[must_use]
    pub fn found(&self) -> Option<char> {
        self.details().place.found
    }

    /// The label of the `p^label` or `%{label}` that failed, if one did.
    #[must_use]
    pub fn label(&self) -> Option<&str> {
        self.details().label.as_deref()
    }

    /// The cause in words, without the place.
    #[must_use]
    pub fn message(&self) -> String {
        self.details().words()
    }

    /// Further places that bear on the error: the opener of a bracket or a string that is not
    /// closed, and the end of the token after which a terminator is missing.
    #[must_use]
    pub fn notes(&self) -> &[Note] {
        &self.details().notes
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.details().place.write(f, &self.message())?;
        let notes = if f.alternate() { self.notes() } else { &[] };
        notes.iter().try_for_each(|note| write!(f, "\nnote: {note:#}"))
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
        let (a, b) = (self.details(), other.details());
        (a.kind, &a.span, &a.message, &a.expected.items, &a.label, a.place.found)
            == (b.kind, &b.span, &b.message, &b.expected.items, &b.label, b.place.found)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.details().cause.as_ref().map(|cause| &**cause as _)
    }
}
