//! Reads what is special to a `#[tokens]` grammar: paths of variants, and nothing that needs text.
//!
//! Each variant that the grammar names gets a byte, its kind, and the grammar matches those bytes.

use super::ast::{Capture, Expr, Kind};
use super::{Parser, Reading, extent};
use crate::code::Variant;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::set::CharSet;

impl Parser<'_> {
    /// Reads the `(Tok)` of `#![tokens(Tok)]`, and gives the place of the type.
    pub(super) fn token_type(&mut self) -> Reading<Span> {
        let Some(length) = extent::bracketed(self.rest(), "(", ")") else {
            return self.expected("the type of a token, as in `#[tokens(Tok)]`");
        };
        self.at += length;
        Ok(Span::new(self.at - length + 1, self.at - 1))
    }

    /// Reads `::name`, if that comes next.
    fn segment(&mut self) -> Option<String> {
        let start = self.at;
        self.space();
        let name = self.eat("::").then(|| {
            self.space();
            self.name()
        });
        self.at = if name.flatten().is_some() { self.at } else { start };
        name.flatten().map(String::from)
    }

    /// Reads `(_, ..)`, if that comes next. Gives, for each of its parts, whether it is `_`.
    fn holes(&mut self) -> Option<Vec<bool>> {
        let (start, mut holes) = (self.at, Vec::new());
        self.space();
        let mut goes_on = self.eat("(");
        while goes_on {
            self.space();
            if self.eat("..") || self.eat("_") {
                holes.push(self.text[..self.at].ends_with('_'));
                self.space();
                goes_on = self.eat(",");
            } else {
                break;
            }
        }
        if !holes.is_empty() && self.eat(")") {
            return Some(holes);
        }
        self.at = start;
        None
    }

    /// The rest of `Tok::Number(_)`, if the name that was read from `start` goes on as a path.
    pub(super) fn variant(&mut self, start: usize) -> Option<Reading<Kind>> {
        let name = std::iter::from_fn(|| self.segment()).last()?;
        let variant = Variant { name, path: self.since(start), holes: self.holes() };
        let span = self.since(start);
        if self.options.token_type.is_none() {
            let error =
                Diagnostic::error(span, "a path names a token, but the subject is not tokens");
            return Some(self.invalid(error.help(
                "put `#[tokens(Type)]` on the grammar; another pattern is called as `%path::Name`",
            )));
        }
        let known = &mut self.options.variants;
        let index = known.iter().position(|uses| uses[0].name == variant.name);
        let index = index.unwrap_or(known.len());
        if index == limits::VARIANTS {
            let message = format!("the grammar names more than the limit of {index} variants");
            let cure = "give some of them one variant with a field, and test that with `=>`";
            return Some(self.invalid(Diagnostic::error(span, message).help(cure)));
        }
        known.resize(known.len().max(index + 1), Vec::new());
        known[index].push(variant.clone());
        let kind = Variant::kind(index).into();
        let class = Expr::new(Kind::Class(CharSet::range(kind, kind)), span);
        let token = Kind::Token(variant.name.clone(), Box::new(class));
        Some(Ok(match variant.values() {
            0 => token,
            _ => Kind::Capture(Capture::Fields(variant), Box::new(Expr::new(token, span))),
        }))
    }

    /// `kind`, which was read from `start`, unless it has no meaning on the grammar's tokens.
    pub(super) fn on_tokens(&mut self, kind: Kind, start: usize) -> Reading<Kind> {
        const VARIANT: &str = "name a variant, as in `Tok::Plus`";
        const GUARD: &str = "compare the tokens' fields in a guard, `p => f`";
        const ACTION: &str = "build the value with an action, as in `p -> { \"text\" }`";
        let (span, first) = (self.since(start), self.text.as_bytes()[start]);
        let (what, cure) = match &kind {
            _ if self.options.token_type.is_none() => return Ok(kind),
            Kind::Counted(..) => ("a count", "take the tokens in a guard, with `cursor.take(n)`"),
            Kind::Capture(Capture::Template(_), _) => ("a template", ACTION),
            Kind::Capture(Capture::Substitution, _) => ("a substitution", ACTION),
            Kind::Capture(Capture::Argument(_), _) => {
                ("an argument", "give the grammar a field, as in `grammar G(limit: usize)`")
            }
            Kind::BackReference(_) | Kind::Capture(Capture::Back(_), _) => {
                ("a back reference", GUARD)
            }
            Kind::Literal(text) if !text.is_empty() => ("a literal", VARIANT),
            Kind::Class(_) if first == b'.' && !self.text[..start].trim_end().ends_with('!') => {
                return Ok(Kind::Token("any token".into(), Box::new(Expr::new(kind, span))));
            }
            Kind::Throw { .. } | Kind::Invalid => return Ok(kind),
            _ if first == b'[' => ("a class", VARIANT),
            _ if first == b'%' => ("a pattern after `%`", VARIANT),
            _ => return Ok(kind),
        };
        let message = format!("{what} needs text or bytes, but the subject is tokens");
        self.invalid(Diagnostic::error(span, message).help(cure))
    }
}
