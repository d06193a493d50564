//! Reads `re` syntax, as text or as rendered Rust tokens, into a tree.

mod action;
mod alone;
pub mod ast;
mod class;
mod expr;
pub mod extent;
mod habits;
mod imports;
mod join;
pub mod literal;
mod options;
pub mod ready_made;
mod rules;
mod variants;

use crate::code::Type;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
pub use alone::{Alone, parse_alone};
use ast::{Code, Expr, Kind};
pub use class::encoded_class;
pub use imports::{Imported, Imports, Store};
pub use options::Options;
pub use rules::{RULE_ATTRIBUTES, apply_attribute, misplaced_import, misplaced_level};
use std::collections::HashSet;

/// What a name after `%` or an arrow stands for, where the caller defines it.
#[derive(Clone, Debug)]
pub enum Definition {
    /// A function, a table or a pattern that exists only when the program runs.
    Code(Code),
    /// A pattern, which is copied in.
    Pattern(Expr),
    /// A literal after `%`, and a template after `->`.
    Text(String),
    /// A count of characters after `%`, and an index after `->`.
    Number(u32),
}

/// A pattern as it was written.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The pattern; a [`Kind::Grammar`] if it has rules.
    pub expr: Expr,
    /// The options, with those that the source itself sets.
    pub options: Options,
    /// What was wrong with it.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses the part of `text` in `span`, with the files in [`Options::imports`]. Every span in the
/// result is a range of `text`.
pub fn parse(text: &str, span: Span, options: &Options) -> Parsed {
    let (mut parametric, mut skips, mut is_second) = (HashSet::new(), false, false);
    loop {
        let mut parser = Parser { parametric, skips, ..Parser::new(text, span, options.clone()) };
        let expr = if span.end - span.start > limits::SOURCE_BYTES {
            let message =
                format!("the pattern is longer than the limit of {} bytes", limits::SOURCE_BYTES);
            parser.diagnostics.push(Diagnostic::error(Span::new(span.start, span.start), message));
            Expr::new(Kind::Invalid, span)
        } else {
            let mut expr = parser.pattern();
            parser.join(&mut expr, text);
            expr
        };
        // `list<item>` is a call of `list` and then of `item`, unless `list` has parameters. That
        // is known only after its definition, so such a grammar is read twice. So is one that skips.
        // Both facts hold for all of its files, whichever shows them.
        if is_second || parser.parametric.is_empty() && !parser.skips {
            parser.diagnostics.extend(parser.backslashes.warnings());
            parser.warn_of_rules_in_classes(&expr);
            return Parsed { expr, options: parser.options, diagnostics: parser.diagnostics };
        }
        (parametric, skips, is_second) = (parser.parametric, parser.skips, true);
    }
}

/// The result of reading something; an error abandons the rule that it is in.
type Reading<T> = Result<T, Box<Diagnostic>>;

struct Parser<'t> {
    text: &'t str,
    at: usize,
    options: Options,
    diagnostics: Vec<Diagnostic>,
    /// The names of the rules that have parameters.
    parametric: HashSet<String>,
    /// Some rule is `#[skip]`, so what is written as one token must stay one.
    skips: bool,
    /// How many brackets and prefixes are open.
    depth: usize,
    /// How deep the patterns that were read at this depth are, counting suffixes.
    height: usize,
    /// Directly inside `<…>`, where `,` and `>` end a pattern.
    in_arguments: bool,
    /// The grammar writes `=` for `<-`.
    equals_defines: bool,
    backslashes: habits::Backslashes,
    /// The words in classes of tokens, each with whether its class is negated.
    class_words: Vec<(Span, bool)>,
    /// A literal or a class of this rule that spans lines, which is the likely cause of a later error.
    multiline_literal: Option<usize>,
    /// The size of what the names after `%` have stood for.
    copied: usize,
    /// The path of each import, and its place.
    imports: Vec<(String, Span)>,
    /// The text is an imported file.
    is_imported: bool,
    /// An import has failed, and been reported.
    lacks_rules: bool,
    /// The places where white space may stand, if the caller wants them.
    gaps: Option<Vec<Span>>,
}

fn is_name_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'t> Parser<'t> {
    fn new(text: &'t str, span: Span, options: Options) -> Self {
        Parser {
            text: &text[..span.end],
            at: span.start,
            options,
            diagnostics: Vec::new(),
            parametric: HashSet::new(),
            skips: false,
            depth: 0,
            height: 0,
            in_arguments: false,
            equals_defines: false,
            backslashes: habits::Backslashes::default(),
            class_words: Vec::new(),
            multiline_literal: None,
            copied: 0,
            imports: Vec::new(),
            is_imported: false,
            lacks_rules: false,
            gaps: None,
        }
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn peek_at(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.at + ahead).copied()
    }

    fn sees(&self, token: &str) -> bool {
        self.text.as_bytes()[self.at..].starts_with(token.as_bytes())
    }

    fn eat(&mut self, token: &str) -> bool {
        let seen = self.sees(token);
        self.at += if seen { token.len() } else { 0 };
        seen
    }

    fn eat_while(&mut self, test: fn(u8) -> bool) -> &'t str {
        let start = self.at;
        while self.peek().is_some_and(test) {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// Skips white space and comments.
    fn space(&mut self) {
        let start = self.at;
        loop {
            self.eat_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r'));
            if self.options.tokens || !self.sees("--") {
                return self.note_gap(start);
            }
            self.eat_while(|byte| byte != b'\n');
        }
    }

    fn name(&mut self) -> Option<&'t str> {
        if self.options.tokens && self.sees("r#") && self.peek_at(2).is_some_and(is_name_start) {
            self.at += 2;
        } else if !self.peek().is_some_and(is_name_start) || self.sees_literal() {
            return None;
        }
        Some(self.eat_while(is_name_part))
    }

    fn sees_literal(&self) -> bool {
        matches!(self.peek(), Some(b'\'' | b'"'))
            || self.options.tokens && literal::starts(self.rest())
    }

    /// The span from `start` to here.
    fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// The span of the next character.
    fn here(&self) -> Span {
        Span::new(self.at, self.at + self.rest().chars().next().map_or(0, char::len_utf8))
    }

    fn code(&self, span: Span) -> Code {
        Code::at(self.text, span)
    }

    /// The Rust expression at `span`.
    fn expression(&self, span: Span) -> Reading<Code> {
        #[cfg(feature = "rust")]
        if self.options.in_rust {
            return crate::rust::code(self.text, span).map_err(Box::new);
        }
        Ok(self.code(span))
    }

    /// The Rust type at `span`.
    fn declared(&self, span: Span) -> Reading<Type> {
        #[cfg(feature = "rust")]
        if self.options.in_rust {
            return crate::rust::declared(self.text, span).map_err(Box::new);
        }
        Ok(Type::opaque(&self.text[span.range()], span))
    }

    fn fail<T>(&self, span: Span, message: impl Into<String>) -> Reading<T> {
        Err(Box::new(Diagnostic::error(span, message)))
    }

    /// Reports a mistake that has been read to its end, so that reading can go on after it.
    fn invalid(&mut self, error: Diagnostic) -> Reading<Kind> {
        self.diagnostics.push(error);
        Ok(Kind::Invalid)
    }

    /// The error for finding something other than `wanted` here.
    fn expected<T>(&self, wanted: &str) -> Reading<T> {
        let found = match self.rest().chars().next() {
            Some(' ') => "a space".into(),
            Some('\n' | '\r') => "the end of the line".into(),
            Some(found) => format!("`{}`", habits::shown(found)),
            None => "the end of the pattern".into(),
        };
        self.fail(self.here(), format!("expected {wanted}, found {found}"))
    }
}
