//! The run-time form of the attributes of `regex!`.

use super::{Regex, Syntax};
use crate::CompileError;
use repeg_compiler::regex::Options;

/// How a [`Regex`] is read and compiled. Each option is off until it is set.
///
/// ```
/// use repeg::{Pattern, RegexOptions};
///
/// let heading = RegexOptions::new().case_insensitive(true).multi_line(true).compile("^to:")?;
/// assert_eq!(heading.find("From: a\nTo: b")?.map(|found| found.range()), Some(8..11));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct RegexOptions(Options);

macro_rules! flags {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        pub fn $name(self, is_on: bool) -> Self {
            RegexOptions(Options { $name: is_on, ..self.0 })
        }
    )*};
}

impl RegexOptions {
    /// The syntax of `regex!`, with every option off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the syntax of the source.
    pub fn syntax(self, syntax: Syntax) -> Self {
        RegexOptions(Options { syntax, ..self.0 })
    }

    flags! {
        /// Letters match in either case.
        case_insensitive,
        /// `^` and `$` match at the ends of each line.
        multi_line,
        /// `.` matches a line feed too.
        single_line,
        /// The named classes, word boundaries and case follow Unicode.
        unicode,
        /// The match is the first that Perl would find, and not the longest.
        backtrack,
        /// A hint: build small automata whole while compiling, rather than while matching.
        fast,
        /// A hint: with `fast`, build fewer of them.
        small,
    }

    /// Compiles `source` for text.
    ///
    /// # Errors
    ///
    /// As for [`Regex::new`].
    pub fn compile(&self, source: &str) -> Result<Regex, CompileError> {
        Regex::compile(source, &self.0)
    }

    /// Compiles `source` for bytes.
    ///
    /// # Errors
    ///
    /// As for [`Regex::new`].
    pub fn compile_bytes(&self, source: &str) -> Result<Regex<[u8]>, CompileError> {
        Regex::compile(source, &Options { bytes: true, ..self.0 })
    }
}
