//! Reads the atoms of POSIX syntax: characters, sets and escapes.

use super::datum::{Datum, Kind};
use super::posix::Flags;
use super::{Cursor, Result};

/// The control character that `\letter` stands for.
pub(super) fn control(letter: char) -> Option<char> {
    "aefnrt".find(letter).map(|index| b"\x07\x1B\x0C\n\r\t"[index].into())
}

impl<'t> Cursor<'t> {
    pub(super) fn atom(&mut self, flags: Flags) -> Result<Datum> {
        let start = self.at;
        if self.quantifier().is_some() {
            let help =
                "put a backslash before it to match it, or brackets around a repeat to repeat it";
            return self
                .fail(start, "there is nothing to repeat")
                .map_err(|error| error.help(help));
        }
        let name = match self.next().unwrap_or_default() {
            '.' if flags.single_line => "any",
            '.' => "nonl",
            '^' if flags.multi_line => "bol",
            '^' => "bos",
            '$' if flags.multi_line => "eol",
            '$' => "eos",
            '[' => return self.set(start, Self::member),
            '\\' => return self.escape(start),
            other => return Ok(self.datum(start, Kind::Text(other.into()))),
        };
        Ok(self.symbol(start, name))
    }

    /// A character or a class, inside a set.
    fn member(&mut self) -> Result<Datum> {
        let start = self.at;
        let mut ahead = *self;
        // irregex negates a class with `[^:`, and PCRE with `[:^`.
        let is_negated = ahead.eat("[^:") || ahead.eat("[:^");
        if is_negated || ahead.eat("[:") {
            let name = ahead.take_while(char::is_alphabetic);
            if ahead.eat(":]") {
                *self = ahead;
                let class = match name {
                    "word" => self.word_class(start),
                    _ => self.symbol(start, name),
                };
                if name != "word" && super::named::set(name, false, false).is_none() {
                    return self.fail(start, format!("no class is named `{name}`"));
                }
                return Ok(self.negated(is_negated, class));
            }
        }
        if let Some(name) = self.collating_name() {
            if name.chars().count() != 1 {
                let message = "only a single character can stand in `[. .]` or `[= =]`";
                return self.fail(start, message);
            }
            return Ok(self.datum(start, Kind::Text(name.into())));
        }
        match self.next().unwrap_or_default() {
            '\\' if self.eat("b") => Ok(self.datum(start, Kind::Char(8))),
            '\\' => self.class_escape(start),
            other => Ok(self.datum(start, Kind::Text(other.into()))),
        }
    }

    /// Reads `[.name.]` or `[=name=]`, if one is next.
    fn collating_name(&mut self) -> Option<&'t str> {
        let mut ahead = *self;
        let (_, end) = [("[.", ".]"), ("[=", "=]")].into_iter().find(|pair| ahead.eat(pair.0))?;
        let (start, first) = (ahead.at, ahead.next()?);
        if first.is_alphanumeric() {
            ahead.take_while(|next| next.is_alphanumeric() || "-_".contains(next));
        }
        let name = &self.text[start..ahead.at];
        ahead.eat(end).then(|| *self = ahead).map(|()| name)
    }

    pub(super) fn word_class(&self, start: usize) -> Datum {
        self.form(
            start,
            "or",
            vec![self.symbol(start, "alnum"), self.datum(start, Kind::Char(0x5F))],
        )
    }

    pub(super) fn negated(&self, is_negated: bool, class: Datum) -> Datum {
        if is_negated { self.form(class.span.start, "~", vec![class]) } else { class }
    }

    /// An escape outside a set, after its backslash.
    fn escape(&mut self, start: usize) -> Result<Datum> {
        let after = self.at;
        let name = match self.next() {
            Some('A') => "bos",
            Some('z') => "eos",
            Some('B') => "nwb",
            Some('<') => "bow",
            Some('>') => "eow",
            Some('N') => "nonl",
            Some('R') => "newline",
            Some('X') => "grapheme",
            Some('b') => {
                return Ok(self.form(
                    start,
                    "or",
                    vec![self.symbol(start, "bow"), self.symbol(start, "eow")],
                ));
            }
            Some('Z') => {
                let newline = self.form(start, "?", vec![self.datum(start, Kind::Char(10))]);
                return Ok(self.form(
                    start,
                    "look-ahead",
                    vec![newline, self.symbol(start, "eos")],
                ));
            }
            Some('\'') => return self.read_datum(false),
            Some(letter @ ('1'..='9' | 'k' | 'g')) => {
                let brackets = [("<", ">"), ("{", "}"), ("'", "'")];
                self.at = if letter.is_ascii_digit() { after } else { self.at };
                let end = brackets.iter().find(|pair| self.eat(pair.0)).map_or("", |pair| pair.1);
                if letter == 'g' && matches!(end, ">" | "'") {
                    return self.fail(start, "recursion is not supported; `peg!` has it");
                }
                let relative = (letter == 'g').then(|| self.relative_group(end)).flatten();
                let group = relative.map_or_else(|| self.group_name(end), Ok)?;
                return Ok(self.form(start, "backref", vec![group]));
            }
            _ => {
                self.at = after;
                return self.class_escape(start);
            }
        };
        Ok(self.symbol(start, name))
    }

    /// Reads a signed number and then `end`, if they are next.
    fn relative_group(&mut self, end: &str) -> Option<Datum> {
        let mut ahead = *self;
        (ahead.eat("-") || ahead.eat("+")).then(|| ahead.number())??;
        let group = ahead.symbol(self.at, &self.text[self.at..ahead.at]);
        ahead.eat(end).then(|| *self = ahead).map(|()| group)
    }

    /// An escape that stands for a character or a class, after its backslash.
    fn class_escape(&mut self, start: usize) -> Result<Datum> {
        let Some(letter) = self.next() else {
            return self.fail(start, "the pattern ends in a backslash");
        };
        if let Some(character) = control(letter) {
            return Ok(self.datum(start, Kind::Text(character.into())));
        }
        let class = match letter {
            'd' | 'D' => self.symbol(start, "num"),
            's' | 'S' => self.symbol(start, "space"),
            'w' | 'W' => self.word_class(start),
            'h' | 'H' => self.symbol(start, "blank"),
            'v' | 'V' => self.form(start, "/", vec![self.datum(start, Kind::Text("\n\r".into()))]),
            'p' | 'P' => {
                let name = self.argument(start, 1)?;
                let text = Kind::Text(name.strip_prefix('^').unwrap_or(&name).into());
                let class = self.form(start, "property", vec![self.datum(start, text)]);
                return Ok(self.negated((letter == 'P') != name.starts_with('^'), class));
            }
            'x' => {
                let digits = self.argument(start, 2)?;
                return match u32::from_str_radix(&digits, 16) {
                    Ok(code) if !digits.starts_with('+') => Ok(self.datum(start, Kind::Char(code))),
                    _ => self.fail(start, r"expected a code such as `\x0A` or `\x{3B1}`"),
                };
            }
            'c' if self.peek().is_some_and(|next| next.is_ascii_graphic()) => {
                let code = u32::from(self.next().unwrap_or_default().to_ascii_uppercase()) ^ 64;
                return Ok(self.datum(start, Kind::Char(code)));
            }
            '0'..='9' => return self.fail(start, r"octal escapes are not supported; write `\x00`"),
            _ if letter.is_ascii_alphabetic() => {
                return self.fail(start, format!("the escape `\\{letter}` is not supported here"));
            }
            _ => return Ok(self.datum(start, Kind::Text(letter.into()))),
        };
        Ok(self.negated(letter.is_ascii_uppercase(), class))
    }

    /// What is in braces, or else the next `length` characters.
    fn argument(&mut self, start: usize, length: usize) -> Result<String> {
        let at = self.at;
        if !self.eat("{") {
            let text: Option<String> = (0..length).map(|_| self.next()).collect();
            return text.map_or_else(|| self.fail(start, "the escape is incomplete"), Ok);
        }
        self.open(at)?;
        let text = self.take_while(|next| next != '}');
        self.close(at, "}").map(|()| text.into())
    }
}
