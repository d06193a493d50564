//! Formats a grammar. Only the white space between its tokens changes.
//!
//! `source` cuts the text into tokens where the compiler's parser skips white space, `lines` groups
//! them into lines, `spacing` and `arrows` decide the spaces within a line, and `layout` indents.

mod arrows;
mod layout;
mod lines;
mod source;
mod spacing;
mod token;

use repeg_compiler::diagnostic::{Diagnostic, Span};
use source::Source;

/// The grammar `text` in the standard style, with its byte-order mark and its kind of line end.
///
/// # Errors
///
/// The first syntax error, or that the result would not be the same grammar.
pub fn format(text: &str) -> Result<String, Diagnostic> {
    let source = Source::read(text)?;
    let mut lines = lines::split(&source.tokens);
    arrows::align(&mut lines);
    let formatted = source.mark.to_string() + &layout::print(&lines, source.line_end);
    let cause = match Source::read(&formatted) {
        Ok(result) if result.is_equivalent(&source) => return Ok(formatted),
        Ok(_) => "it would be a different grammar".into(),
        Err(error) => error.message,
    };
    let message = format!("this file cannot be formatted, because afterwards {cause}");
    Err(Diagnostic::error(Span::default(), message))
}
