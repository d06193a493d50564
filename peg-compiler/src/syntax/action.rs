//! Reads the arrows, and the template, number, name or Rust that follows one.

use super::ast::{Capture, Code};
use super::{Definition, Parser, Reading, extent};
use crate::code::blank;
use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::set::named;

impl Parser<'_> {
    /// A suffix that makes a capture.
    pub(super) fn arrow(&mut self) -> Reading<Option<Capture>> {
        type Make = fn(Code) -> Capture;
        let arrows: [(&str, Make); 6] = [
            ("->?", Capture::Fallible),
            ("->", Capture::Function),
            ("=>", Capture::MatchTime),
            (">>?", Capture::FallibleAccumulator),
            (">>", Capture::Accumulator),
            ("~>", Capture::Fold),
        ];
        // Tokens that have passed through `macro_rules!` no longer say that they were joined.
        let apart: [(&str, Make); 2] =
            [("-> ?", Capture::Fallible), (">> ?", Capture::FallibleAccumulator)];
        let mut arrows = apart.into_iter().filter(|_| self.options.tokens).chain(arrows);
        let Some((arrow, capture)) = arrows.find(|(arrow, _)| self.sees(arrow)) else {
            return Ok(None);
        };
        if arrow.starts_with(">>") && self.in_arguments {
            return Ok(None);
        }
        self.at += arrow.len();
        self.operand(self.at - arrow.len(), "an action")?;
        let (start, is_plain) = (self.at, arrow == "->");
        if is_plain && self.sees_literal() {
            return match String::from_utf8(self.quoted()?) {
                Ok(template) => Ok(Some(Capture::Template(template))),
                Err(_) => self.fail(self.since(start), "a template must be valid UTF-8"),
            };
        }
        if is_plain && self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return Ok(Some(Capture::Numbered(self.number("index")?)));
        }
        if self.sees("{") {
            let Some(length) = extent::bracketed(self.rest(), "{", "}") else {
                return self.fail(self.here(), "this `{` is never closed");
            };
            let inside = &self.rest()[1..length - 1];
            let first = self.at + 1 + blank(inside);
            self.at += length;
            if first == self.at - 1 {
                return if is_plain {
                    Ok(Some(Capture::Table))
                } else {
                    self.fail(self.since(start), format!("expected a function after `{arrow}`"))
                };
            }
            if !self.options.in_rust {
                let error = Diagnostic::error(
                    self.since(start),
                    "a pattern that is compiled at run time cannot hold Rust code",
                );
                return Err(Box::new(error.help("name a definition instead")));
            }
            let code = self.expression(Span::new(first, self.at - 1))?;
            let is_constant = is_plain && code.closure().is_none();
            return Ok(Some(if is_constant { Capture::Constant(code) } else { capture(code) }));
        }
        let Some(code) = self.path() else {
            if self.sees("|") && self.options.in_rust && !self.sees("|}") {
                let error = Diagnostic::error(self.here(), "a closure must stand in braces");
                return Err(Box::new(error.help(format!("write `{arrow} {{ |…| … }}`"))));
            }
            return self.expected(if is_plain {
                "a name, a string, a number or `{ … }` after `->`"
            } else {
                "the name of a function, or a closure in `{ … }`"
            });
        };
        Ok(Some(match self.options.definitions.get(&code.text).cloned() {
            Some(Definition::Code(code)) => capture(code),
            Some(Definition::Text(template)) if is_plain => Capture::Template(template),
            Some(Definition::Number(index)) if is_plain => Capture::Numbered(index),
            Some(_) => {
                return self.fail(
                    code.span,
                    format!("`{}` must be a function, to follow `{arrow}`", code.text),
                );
            }
            None if self.options.in_rust => capture(self.expression(code.span)?),
            None => {
                self.undefined(&code, []);
                Capture::Group
            }
        }))
    }

    /// Reports that nothing defines a name.
    pub(super) fn undefined<'a>(
        &mut self,
        name: &Code,
        predefined: impl IntoIterator<Item = &'a str>,
    ) {
        let mut error = Diagnostic::error(name.span, format!("`{}` is not defined", name.text));
        let mut known: Vec<&str> = self.options.definitions.keys().map(String::as_str).collect();
        predefined.into_iter().for_each(|name| known.push(name));
        if let Some(close) = nearest(&name.text, known) {
            error = error.suggest_name(&name.text, close);
        }
        self.diagnostics.push(error);
    }

    /// A name, or a Rust path such as `Json::Array`, `str::parse::<u8>` or `<[u8]>::to_vec`.
    pub(super) fn path(&mut self) -> Option<Code> {
        let start = self.at;
        let qualifier = extent::generic_arguments(self.rest());
        match qualifier.filter(|&length| self.rest()[length..].starts_with("::")) {
            Some(length) => self.at += length,
            None if self.sees("::") || self.options.tokens && self.eat("$crate") => {}
            None => self.identifier()?,
        }
        while self.sees("::") {
            let before = self.at;
            self.at += 2;
            match extent::generic_arguments(self.rest()) {
                Some(length) => self.at += length,
                None if self.identifier().is_some() => {}
                None => {
                    self.at = before;
                    break;
                }
            }
        }
        (self.at > start).then(|| self.code(self.since(start)))
    }

    /// Passes over a name, which in Rust need not be ASCII.
    fn identifier(&mut self) -> Option<()> {
        let start = self.at;
        self.name();
        if self.options.in_rust && self.peek().is_some_and(|byte| !byte.is_ascii()) {
            let letters = named::property("XID_Continue")?;
            let is_letter = |unit: char| {
                letters.ranges().iter().any(|&(first, last)| (first..=last).contains(&unit.into()))
            };
            self.at = self.text.len() - self.rest().trim_start_matches(is_letter).len();
        }
        (self.at > start).then_some(())
    }
}
