//! Lets miette draw an error.

use crate::Error;
use alloc::boxed::Box;
use core::fmt::Display;
use miette::{Diagnostic, LabeledSpan};

/// The code is the error's label. An error holds no source, so add that with `with_source_code`.
impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        self.label().map(|label| Box::new(label) as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let place = LabeledSpan::new_primary_with_span(Some(self.message()), self.span());
        let notes = self.notes().iter().map(|note| LabeledSpan::at(note.span(), note.message()));
        Some(Box::new([place].into_iter().chain(notes)))
    }
}
