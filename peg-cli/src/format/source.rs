//! Reads a grammar as tokens, and tells whether two texts are the same grammar.

use super::token::{self, Token};
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::encoding;
use repeg_compiler::syntax::{self, ast::Expr};

/// A grammar that has no syntax error.
pub struct Source<'t> {
    /// Its byte-order mark, if it has one.
    pub mark: &'t str,
    /// LF or CRLF.
    pub line_end: &'static str,
    /// Its tokens, with its comments among them.
    pub tokens: Vec<Token<'t>>,
    tree: Expr,
}

impl<'t> Source<'t> {
    /// Parses `text`, or gives its first syntax error.
    pub fn read(text: &'t str) -> Result<Self, Diagnostic> {
        let body = text.trim_start_matches('\u{FEFF}');
        let mark = &text[..text.len() - body.len()];
        // The compiler turns a lone CR into LF only where it takes that for the file's line end.
        let line_count = |text: &str| text.matches('\n').count();
        if encoding::decode(body.as_bytes()).is_ok_and(|read| line_count(&read) > line_count(body))
        {
            let error = Diagnostic::error(Span::default(), "the lines end with CR alone");
            return Err(error.help("to format the file, save it with LF or CRLF"));
        }
        let parsed = syntax::parse_alone(text, Span::new(mark.len(), text.len()))?;
        let gaps = parsed.gaps.iter().map(|gap| &text[gap.range()]);
        let first_line = gaps.chain([text]).find_map(|part| part.split_once('\n'));
        let is_crlf = first_line.is_some_and(|(line, _)| line.ends_with('\r'));
        let tokens = token::between(text, &parsed.gaps);
        Ok(Source {
            mark,
            line_end: if is_crlf { "\r\n" } else { "\n" },
            tokens,
            tree: parsed.expr,
        })
    }

    /// Whether `other` has the same tokens, comments and tree, wherever they stand.
    pub fn is_equivalent(&self, other: &Source<'_>) -> bool {
        self.tokens.iter().map(|token| token.text).eq(other.tokens.iter().map(|token| token.text))
            && shape(&self.tree) == shape(&other.tree)
    }
}

/// All of `tree` but its spans. The derived `Debug` cannot miss a field.
fn shape(tree: &Expr) -> String {
    let text = format!("{tree:?}");
    let is_offset = |unit: char| unit.is_ascii_digit();
    let parts = text.split("Span { start: ").map(|part| {
        let end = part.trim_start_matches(is_offset).strip_prefix(", end: ");
        end.map_or(part, |end| end.trim_start_matches(is_offset))
    });
    parts.collect()
}
