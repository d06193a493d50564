//! Reads and writes the Scheme data that an SRE is made of.

use super::{Cursor, Result};
use crate::diagnostic::Span;
use crate::syntax::literal;
use std::fmt::{self, Write};

/// A datum, and where it was written.
#[derive(Clone, Debug)]
pub struct Datum {
    /// What it is.
    pub kind: Kind,
    /// Where it was written.
    pub span: Span,
}

/// The kinds of datum.
#[derive(Clone, Debug)]
pub enum Kind {
    /// A symbol, or `#f`.
    Symbol(String),
    /// A string.
    Text(String),
    /// A character or, in a byte pattern, a byte.
    Char(u32),
    /// A count, or the number of a group.
    Number(u32),
    /// A list.
    List(Vec<Datum>),
}

const CHARACTERS: [(&str, u8); 12] = [
    ("space", b' '),
    ("newline", b'\n'),
    ("linefeed", b'\n'),
    ("return", b'\r'),
    ("tab", b'\t'),
    ("null", 0),
    ("nul", 0),
    ("alarm", 7),
    ("backspace", 8),
    ("page", 12),
    ("escape", 27),
    ("delete", 127),
];

/// Whether `next` ends a symbol.
pub fn is_delimiter(next: char) -> bool {
    next.is_whitespace() || "()\";'".contains(next)
}

/// Reads the one datum that is the whole source. If `tokens`, it was rendered from Rust's tokens.
pub fn parse(mut cursor: Cursor<'_>, tokens: bool) -> Result<Datum> {
    let datum = cursor.read_datum(tokens)?;
    cursor.skip_blanks();
    let start = cursor.at;
    match cursor.next() {
        None => Ok(datum),
        Some(')') => cursor.fail(start, "this `)` closes nothing"),
        Some(_) => cursor
            .fail(start, "expected the end of the SRE")
            .map_err(|error| error.help("a sequence is written `(: a b)`")),
    }
}

impl Cursor<'_> {
    fn skip_blanks(&mut self) {
        while !self.take_while(char::is_whitespace).is_empty() || self.peek() == Some(';') {
            if self.eat(";") {
                self.take_while(|next| next != '\n');
            }
        }
    }

    pub(super) fn read_datum(&mut self, tokens: bool) -> Result<Datum> {
        self.skip_blanks();
        let start = self.at;
        let kind = if tokens && literal::starts(self.rest()) {
            self.rust_literal()?
        } else if self.eat("(") {
            self.open(start)?;
            let mut items = Vec::new();
            self.skip_blanks();
            while self.peek().is_some_and(|next| next != ')') {
                items.push(self.read_datum(tokens)?);
                self.skip_blanks();
            }
            self.close(start, ")")?;
            Kind::List(items)
        } else if self.eat("\"") {
            Kind::Text(self.scheme_string(start)?)
        } else if self.eat("#\\") {
            Kind::Char(self.scheme_character(start)?)
        } else {
            // Tokens keep no space between an operator and a word, as in `(* alpha)`.
            let is_mark = |next: char| ":*+?=>$~-&/".contains(next);
            let word = match self.peek() {
                Some('0'..='9') if tokens => self.take_while(|next| next.is_ascii_alphanumeric()),
                Some(first) if tokens && is_mark(first) => self.take_while(is_mark),
                _ => self.take_while(|next| !is_delimiter(next)),
            };
            match word {
                "" => return self.fail(start, "expected an SRE"),
                _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                    Kind::Number(word.parse().unwrap_or(u32::MAX))
                }
                _ => Kind::Symbol(word.into()),
            }
        };
        Ok(self.datum(start, kind))
    }

    fn rust_literal(&mut self) -> Result<Kind> {
        let (start, rest) = (self.at, self.rest());
        let Some(decoded) = literal::decode(rest) else {
            return self.fail(start, "expected a string or a character");
        };
        self.at += decoded.length;
        match (String::from_utf8(decoded.bytes), rest[..decoded.length].ends_with('\'')) {
            (Ok(text), true) => Ok(Kind::Char(text.chars().next().map_or(0, u32::from))),
            (Ok(text), false) => Ok(Kind::Text(text)),
            (Err(error), true) => Ok(Kind::Char(error.as_bytes()[0].into())),
            (Err(_), false) => {
                self.fail(start, r"a string must be UTF-8; write each byte as `b'\xFF'`")
            }
        }
    }

    fn scheme_string(&mut self, start: usize) -> Result<String> {
        let mut text = String::new();
        loop {
            text += self.take_while(|next| next != '"' && next != '\\');
            let at = self.at;
            let escaped = match (self.next(), self.peek()) {
                (Some('"'), _) => return Ok(text),
                (Some(_), Some(_)) => self.next(),
                _ => return self.fail(start, "this string is never closed"),
            };
            let character = match escaped {
                Some('x') => {
                    let code =
                        u32::from_str_radix(self.take_while(|next| next.is_ascii_hexdigit()), 16);
                    code.ok().and_then(char::from_u32).filter(|_| self.eat(";"))
                }
                Some('"' | '\\' | '|') => escaped,
                _ => escaped.and_then(super::posix_atom::control),
            };
            match character {
                Some(character) => text.push(character),
                None => {
                    let help =
                        r#"a string has `\"`, `\\`, `\n`, `\r`, `\t` and codes such as `\x3B1;`"#;
                    return self.fail(at, "unknown escape").map_err(|error| error.help(help));
                }
            }
        }
    }

    fn scheme_character(&mut self, start: usize) -> Result<u32> {
        let Some(first) = self.next() else { return self.fail(start, "expected a character") };
        let rest =
            if first.is_alphanumeric() { self.take_while(|next| !is_delimiter(next)) } else { "" };
        let name = &self.text[start + 2..self.at];
        let named = CHARACTERS.iter().find(|known| known.0 == name).map(|known| known.1.into());
        let code = || u32::from_str_radix(rest, 16).ok().filter(|_| first == 'x');
        match named.or_else(code) {
            _ if rest.is_empty() => Ok(first.into()),
            Some(code) => Ok(code),
            None => self.fail(start, format!("no character is named `{name}`")),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Symbol(name) => f.write_str(name),
            Kind::Number(number) => write!(f, "{number}"),
            &Kind::Char(code) => match CHARACTERS.iter().find(|known| u32::from(known.1) == code) {
                Some((name, _)) => write!(f, "#\\{name}"),
                None if (0x21..0x7F).contains(&code) => write!(f, "#\\{}", code as u8 as char),
                None => write!(f, "#\\x{code:X}"),
            },
            Kind::Text(text) => {
                f.write_char('"')?;
                text.chars().try_for_each(|next| match next {
                    '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", next.escape_default()),
                    _ if next.is_control() => write!(f, "\\x{:X};", u32::from(next)),
                    _ => f.write_char(next),
                })?;
                f.write_char('"')
            }
            Kind::List(items) => {
                f.write_char('(')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{}", if index == 0 { "" } else { " " }, item.kind)?;
                }
                f.write_char(')')
            }
        }
    }
}
