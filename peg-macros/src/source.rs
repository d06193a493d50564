//! The macro's input as one text, which is all that the compiler reads.
//!
//! The tokens are rendered first. The value of each string literal, and the content of each file,
//! is appended after them. A span in that text then leads back to the user's tokens, or to a line
//! and column of a literal or a file.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use repeg_compiler::diagnostic::Span;
use repeg_compiler::syntax::literal;

/// A token, and where it stands in the text.
pub struct Token {
    pub tree: TokenTree,
    pub span: Span,
    /// The tokens inside, if it is a group.
    pub children: Vec<Token>,
}

impl Token {
    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(&self.tree, TokenTree::Group(group) if group.delimiter() == delimiter)
    }

    /// The token itself, without the invisible groups that `macro_rules!` puts around it.
    pub fn bare(&self) -> &Token {
        match self.children.as_slice() {
            [only] if self.is_group(Delimiter::None) => only.bare(),
            _ => self,
        }
    }
}

/// The span from the first of `tokens` to the last.
pub fn extent(tokens: &[Token]) -> Option<Span> {
    Some(Span::new(tokens.first()?.span.start, tokens.last()?.span.end))
}

/// A part of the text that does not come from tokens.
pub struct Appended {
    pub span: Span,
    /// The literal that holds it, or names its file.
    pub literal: proc_macro2::Span,
    pub from: Provenance,
}

pub enum Provenance {
    /// A literal as it was written, and for each byte of its value the offset there.
    Literal(String, Vec<usize>),
    /// A file's path.
    File(String),
}

#[derive(Default)]
pub struct Source {
    pub text: String,
    pub appended: Vec<Appended>,
    /// The last token rendered would join a word after it, or a punctuation mark after it.
    joins: (bool, bool),
}

impl Source {
    /// Renders `stream`, with a space only where two tokens would otherwise read as one.
    pub fn render(&mut self, stream: TokenStream) -> Vec<Token> {
        let render = |tree: TokenTree| {
            let mut children = Vec::new();
            let start = match &tree {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::None => ("", ""),
                    };
                    let start = self.push(open, false, (false, false));
                    children = self.render(group.stream());
                    self.push(close, false, (false, false));
                    if open.is_empty() {
                        children.first().map_or(start, |first| first.span.start)
                    } else {
                        start
                    }
                }
                TokenTree::Punct(mark) => {
                    let is_apart = self.joins.1 || mark.as_char() == '\'' && self.joins.0;
                    self.push(
                        mark.as_char().encode_utf8(&mut [0; 4]),
                        is_apart,
                        (false, mark.spacing() == Spacing::Alone),
                    )
                }
                word => self.push(&word.to_string(), self.joins.0, (true, false)),
            };
            Token { tree, span: Span::new(start, self.text.len()), children }
        };
        stream.into_iter().map(render).collect()
    }

    fn push(&mut self, text: &str, is_apart: bool, joins: (bool, bool)) -> usize {
        if !text.is_empty() {
            self.text += if is_apart { " " } else { "" };
            self.text += text;
            self.joins = joins;
        }
        self.text.len() - text.len()
    }

    pub fn of(&self, token: &Token) -> &str {
        &self.text[token.span.range()]
    }

    /// The value of `token`, if it is a string literal.
    pub fn string(&self, token: &Token) -> Option<(String, Vec<usize>)> {
        let written = self.of(token.bare());
        let is_string =
            matches!(token.bare().tree, TokenTree::Literal(_)) && written.starts_with(['"', 'r']);
        let decoded = literal::decode(written)
            .filter(|decoded| is_string && decoded.length == written.len())?;
        Some((String::from_utf8(decoded.bytes).ok()?, decoded.offsets))
    }

    /// Appends `text`, and gives its span.
    pub fn append(&mut self, text: &str, literal: proc_macro2::Span, from: Provenance) -> Span {
        self.text.push('\n');
        let span = Span::new(self.text.len(), self.text.len() + text.len());
        self.text += text;
        self.appended.push(Appended { span, literal, from });
        span
    }

    /// The appended part that holds `span`, if one does.
    pub fn part(&self, span: Span) -> Option<&Appended> {
        self.appended.iter().rfind(|part| part.span.start <= span.start)
    }
}

/// The tokens that lie within `span`, at the outermost level that has any.
pub fn within(tokens: &[Token], span: Span) -> &[Token] {
    let start = tokens.partition_point(|token| token.span.end <= span.start);
    let end = start + tokens[start..].partition_point(|token| token.span.start < span.end);
    match &tokens[start..end] {
        [group]
            if !group.children.is_empty()
                && (group.span.start < span.start || span.end < group.span.end) =>
        {
            within(&group.children, span)
        }
        found => found,
    }
}

/// The places of the first and the last token that `span` touches, or of the nearest one.
pub fn places(tokens: &[Token], span: Span) -> Option<(proc_macro2::Span, proc_macro2::Span)> {
    fn at(tokens: &[Token], offset: usize) -> Option<proc_macro2::Span> {
        let token = tokens.get(tokens.partition_point(|token| token.span.end <= offset))?;
        Some(match &token.tree {
            TokenTree::Group(group)
                if offset <= token.span.start && group.delimiter() != Delimiter::None =>
            {
                group.span_open()
            }
            TokenTree::Group(group) => at(&token.children, offset).unwrap_or(group.span_close()),
            tree => tree.span(),
        })
    }
    let first = at(tokens, span.start).or_else(|| Some(tokens.last()?.tree.span()))?;
    Some((first, at(tokens, span.end.saturating_sub(1).max(span.start)).unwrap_or(first)))
}
