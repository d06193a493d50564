//! Parses one file without those that it imports or that import it, and notes where white space may
//! stand in it. A formatter needs no more.
//!
//! The other files decide what the subject is and which rules have parameters, so each possibility
//! is tried until one fits.

use super::ast::Expr;
use super::{Options, Parser, is_name_part};
use crate::code::Type;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use std::collections::HashSet;

/// A file that has no syntax error.
#[derive(Clone, Debug)]
pub struct Alone {
    /// Its pattern, without imported rules.
    pub expr: Expr,
    /// The white space and comments around its tokens, in order. A gap may be empty. A declared type
    /// and the arrow after it count as one token.
    pub gaps: Vec<Span>,
}

/// Parses the part of `text` in `span`.
///
/// # Errors
///
/// The first mistake of the reading that has the fewest.
pub fn parse_alone(text: &str, span: Span) -> Result<Alone, Diagnostic> {
    if span.range().len() > limits::SOURCE_BYTES {
        let message =
            format!("the file is longer than the limit of {} bytes", limits::SOURCE_BYTES);
        return Err(Diagnostic::error(Span::new(span.start, span.start), message));
    }
    let plain = Options { in_rust: true, ..Options::default() };
    let bytes = Options { bytes: true, ..plain.clone() };
    let tokens = Options { token_type: Some(Type::opaque("_", span)), ..bytes.clone() };
    let source = &text[span.range()];
    let guesses = [callers(source, &['-', '!', '&']), callers(source, &['-']), HashSet::new()];
    let mut fewest = Vec::new();
    for options in [&plain, &bytes, &tokens] {
        for guess in &guesses {
            match read(text, span, options, guess, false) {
                Ok(alone) => return Ok(alone),
                Err(errors) if fewest.is_empty() || errors.len() < fewest.len() => fewest = errors,
                Err(_) => {}
            }
        }
    }
    // Only an imported file may hold nothing but imports.
    read(text, span, &plain, &guesses[0], true).map_err(|_| fewest.swap_remove(0))
}

/// One reading, where the rules in `guess` have parameters. A failure has at least one error.
fn read(
    text: &str,
    span: Span,
    options: &Options,
    guess: &HashSet<String>,
    is_imported: bool,
) -> Result<Alone, Vec<Diagnostic>> {
    let reader = |parametric| Parser {
        parametric,
        is_imported,
        gaps: Some(Vec::new()),
        ..Parser::new(text, span, options.clone())
    };
    // The first pass finds the file's own rules that have parameters.
    let mut first = reader(guess.clone());
    first.pattern();
    let mut parser = reader(first.parametric);
    let expr = parser.pattern();
    parser.diagnostics.retain(Diagnostic::is_error);
    match parser.diagnostics.is_empty() {
        true => Ok(Alone { expr, gaps: parser.gaps.unwrap_or_default() }),
        false => Err(parser.diagnostics),
    }
}

/// The words of `text` that stand directly before a `<`, unless one of `others` follows that.
fn callers(text: &str, others: &[char]) -> HashSet<String> {
    let opens = text.match_indices('<').filter(|(at, _)| !text[at + 1..].starts_with(others));
    let word_before = |(at, _): (usize, &str)| {
        let length = text[..at].bytes().rev().take_while(|&byte| is_name_part(byte)).count();
        // Digits at the start belong to what stands before, as in `p^2list<q>`.
        text[at - length..at].trim_start_matches(|unit: char| unit.is_ascii_digit()).into()
    };
    opens.map(word_before).collect()
}

impl Parser<'_> {
    /// Notes the gap from `start` to here, and forgets those that reading has gone back over.
    pub(super) fn note_gap(&mut self, start: usize) {
        let Some(gaps) = &mut self.gaps else { return };
        gaps.truncate(gaps.partition_point(|gap| gap.start < start));
        if gaps.last().is_none_or(|last| last.end < start) {
            gaps.push(Span::new(start, self.at));
        }
    }
}
