//! Reads the three syntaxes. Each gives an SRE datum, which `translate` turns into a tree.

pub mod dao;
pub mod datum;
mod named;
pub mod posix;
mod posix_atom;
mod ready_made;
pub mod translate;

use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use datum::{Datum, Kind};

type Result<T> = std::result::Result<T, Diagnostic>;

/// A place in a source, and how many brackets are open there.
#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    /// The text, up to the end of the pattern.
    text: &'t str,
    at: usize,
    depth: usize,
}

impl<'t> Cursor<'t> {
    /// The start of the pattern at `span`.
    pub fn new(text: &'t str, span: Span) -> Self {
        Cursor { text: &text[..span.end], at: span.start, depth: 0 }
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().inspect(|next| self.at += next.len_utf8())
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_there = self.rest().starts_with(word);
        self.at += if is_there { word.len() } else { 0 };
        is_there
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|next| !test(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// A decimal number. One that is too large for any use saturates.
    fn number(&mut self) -> Option<u32> {
        let digits = self.take_while(|next| next.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    fn fail<T>(&self, start: usize, message: impl Into<String>) -> Result<T> {
        Err(Diagnostic::error(Span::new(start, self.at.max(start)), message))
    }

    /// Goes into the bracket at `start`.
    fn open(&mut self, start: usize) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return self
                .fail(start, format!("brackets nest over the limit of {}", limits::NESTING));
        }
        Ok(())
    }

    /// Reads the `bracket` that closes the one at `start`.
    fn close(&mut self, start: usize, bracket: &str) -> Result<()> {
        self.depth -= 1;
        if self.eat(bracket) {
            return Ok(());
        }
        let error = Diagnostic::error(Span::new(start, start + 1), "this bracket is never closed");
        Err(error.help(format!("add `{bracket}`")))
    }

    /// The datum that was read from `start` up to here.
    fn datum(&self, start: usize, kind: Kind) -> Datum {
        Datum { kind, span: Span::new(start, self.at) }
    }

    fn symbol(&self, start: usize, name: &str) -> Datum {
        self.datum(start, Kind::Symbol(name.into()))
    }

    fn form(&self, start: usize, head: &str, mut operands: Vec<Datum>) -> Datum {
        operands.insert(0, self.symbol(start, head));
        self.datum(start, Kind::List(operands))
    }

    /// As [`form`](Self::form), but a single operand stands for itself.
    fn joined(&self, start: usize, head: &str, mut operands: Vec<Datum>) -> Datum {
        if operands.len() == 1 { operands.remove(0) } else { self.form(start, head, operands) }
    }

    /// The bounds of `?`, `*`, `+`, `{n}`, `{n,}`, `{,m}` or `{n,m}`, if one is next.
    fn quantifier(&mut self) -> Option<(u32, Option<u32>)> {
        let mut ahead = *self;
        let bounds = match ahead.next()? {
            '?' => (0, Some(1)),
            '*' => (0, None),
            '+' => (1, None),
            '{' => {
                let min = ahead.number();
                let max = if ahead.eat(",") { ahead.number() } else { min };
                min.or(max).filter(|_| ahead.eat("}"))?;
                (min.unwrap_or(0), max)
            }
            _ => return None,
        };
        *self = ahead;
        Some(bounds)
    }

    fn repeat(&self, body: Datum, (min, max): (u32, Option<u32>), is_lazy: bool) -> Datum {
        let start = body.span.start;
        let count = |count| self.datum(start, Kind::Number(count));
        let (head, mut operands) = match (min, max, is_lazy) {
            (0, Some(1), false) => ("?", vec![]),
            (0, Some(1), true) => ("??", vec![]),
            (0, None, false) => ("*", vec![]),
            (0, None, true) => ("*?", vec![]),
            (1, None, false) => ("+", vec![]),
            (1, None, true) => ("+?", vec![]),
            (_, None, false) => (">=", vec![count(min)]),
            (_, None, true) => ("**?", vec![count(min), self.symbol(start, "#f")]),
            (_, Some(max), false) if min == max => ("=", vec![count(min)]),
            (_, Some(max), _) => (if is_lazy { "**?" } else { "**" }, vec![count(min), count(max)]),
        };
        operands.push(body);
        self.form(start, head, operands)
    }

    /// The members of the set at `start`, after its `[`. `member` reads one character or class.
    fn set(&mut self, start: usize, member: fn(&mut Self) -> Result<Datum>) -> Result<Datum> {
        let is_negated = self.eat("^");
        let mut members = Vec::new();
        self.open(start)?;
        while self.peek().is_some_and(|next| next != ']' || members.is_empty()) {
            let at = self.at;
            let first = member(self)?;
            let is_single = |datum: &Datum| matches!(datum.kind, Kind::Char(_) | Kind::Text(_));
            if is_single(&first)
                && !matches!(self.rest(), "-")
                && !self.rest().starts_with("-]")
                && self.eat("-")
            {
                let last = member(self)?;
                if !is_single(&last) {
                    return self.fail(at, "a range cannot end in a class");
                }
                members.push(self.form(at, "/", vec![first, last]));
            } else if let Kind::Text(_) = first.kind {
                members.push(self.datum(at, Kind::List(vec![first])));
            } else {
                members.push(first);
            }
        }
        self.close(start, "]")?;
        Ok(if is_negated {
            self.form(start, "~", members)
        } else {
            self.joined(start, "or", members)
        })
    }
}

/// Adds `item` to a sequence, where neighbouring strings become one.
fn append(items: &mut Vec<Datum>, item: Datum) {
    match (items.last_mut(), &item.kind) {
        (Some(Datum { kind: Kind::Text(text), span }), Kind::Text(more)) => {
            *text += more;
            span.end = item.span.end;
        }
        _ => items.push(item),
    }
}
