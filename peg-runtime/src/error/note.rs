//! A further place that bears on an error.

use super::Place;
use crate::subject::Source;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

/// A further place that bears on an [`Error`](crate::Error), such as a bracket that is not closed.
///
/// ```
/// use repeg::{Note, Pattern, peg};
///
/// let error = peg!("%a '(' %d+ ')'").parse("f(12").unwrap_err();
/// let note: &Note = &error.notes()[0];
/// assert_eq!((note.span(), note.message()), (1..2, "this '(' is not closed"));
/// ```
#[derive(Clone)]
pub struct Note {
    pub(crate) span: Range<usize>,
    message: String,
    pub(super) place: Place,
    /// Finds the place. Only a note leads to it, so a program that makes none does not have it.
    pub(super) find: FindBefore,
}

type FindBefore = fn(Source<'_>, Range<usize>, (usize, &Place), &Place) -> Place;

impl Note {
    pub(crate) fn new(span: Range<usize>, message: String) -> Self {
        Note { span, message, place: Place::START, find: Place::find_before }
    }

    /// The bytes that the note is about. It is empty where something is missing.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What there is to say of them.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// `{}` prints one line, with the place. `{:#}` also draws the line of the subject.
impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.write(f, &self.message)
    }
}

impl fmt::Debug for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "note at offset {}, {self}", self.span.start)
    }
}
