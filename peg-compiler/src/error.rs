//! The error of the API for build scripts.

use std::fmt;

/// Why no parser was generated. It prints each mistake in the grammar with its line and a caret.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Error(format!("error: {cause}"))
    }

    pub(crate) fn rendered(diagnostics: String) -> Self {
        Error(diagnostics)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// `main` and `unwrap` print errors with `Debug`, after words of their own; so this is `Display`
/// from the start of a line.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "repeg generated no parser\n{self}")
    }
}

impl std::error::Error for Error {}
