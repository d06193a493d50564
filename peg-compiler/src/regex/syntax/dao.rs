//! Reads the patterns of the Dao language.

use super::datum::{Datum, Kind};
use super::{Cursor, Result, append};
use crate::regex::Options;

/// The head of `%b` and `%B`. It has a space, so no SRE can name it.
pub(super) const BALANCED: &str = "balanced pair";

const CLASSES: [(char, &str); 7] = [
    ('a', "alpha"),
    ('s', "space"),
    ('k', "cntrl"),
    ('p', "punct"),
    ('d', "num"),
    ('x', "xdigit"),
    ('c', "lower"),
];

/// Reads a whole pattern.
pub fn parse(mut cursor: Cursor<'_>, options: &Options) -> Result<Datum> {
    let datum = cursor.dao_alternatives(options)?;
    let start = cursor.at;
    match cursor.next() {
        Some(bracket) => {
            cursor.fail(start, format!("this `{bracket}` closes nothing; `%{bracket}` matches it"))
        }
        None => Ok(datum),
    }
}

impl Cursor<'_> {
    fn dao_alternatives(&mut self, options: &Options) -> Result<Datum> {
        let (start, mut alternatives) = (self.at, Vec::new());
        while alternatives.is_empty() || self.eat("|") {
            let mut items = Vec::new();
            while !matches!(self.peek(), None | Some('|' | ')' | '}')) {
                let mut item = self.dao_item(options)?;
                if let Some(bounds) = self.quantifier() {
                    item = self.repeat(item, bounds, false);
                }
                append(&mut items, item);
            }
            alternatives.push(self.joined(start, ":", items));
        }
        Ok(self.joined(start, "or", alternatives))
    }

    /// A pattern in brackets, after the opening one.
    fn dao_inside(&mut self, closing: &str, options: &Options) -> Result<Datum> {
        let start = self.at - 1;
        self.open(start)?;
        let inside = self.dao_alternatives(options)?;
        self.close(start, closing).map(|()| inside)
    }

    fn dao_item(&mut self, options: &Options) -> Result<Datum> {
        let start = self.at;
        let (head, operands) = match self.next().unwrap_or_default() {
            '.' => return Ok(self.symbol(start, "any")),
            '^' => return Ok(self.symbol(start, if options.multi_line { "bol" } else { "bos" })),
            '$' => return Ok(self.symbol(start, if options.multi_line { "eol" } else { "eos" })),
            '[' => return self.set(start, Self::dao_member),
            '(' => ("submatch", vec![self.dao_inside(")", options)?]),
            mark @ ('?' | '*' | '+' | '{') => {
                return self.fail(
                    start,
                    format!("this is not a repeat of an item; `%{mark}` matches `{mark}`"),
                );
            }
            '%' if self.eat("b") => {
                let (Some(open), Some(close)) = (self.next(), self.next()) else {
                    return self.fail(start, "`%b` needs two characters, as in `%b()`");
                };
                (
                    BALANCED,
                    [open, close].map(|end| self.datum(start, Kind::Text(end.into()))).into(),
                )
            }
            '%' if self.eat("B") => {
                let mut end = || match self.eat("{") {
                    true => self.dao_inside("}", options),
                    false => self.fail(start, "`%B` needs two patterns, as in `%B{begin}{end}`"),
                };
                (BALANCED, vec![end()?, end()?])
            }
            '%' if self.peek().is_some_and(|next| next.is_ascii_digit()) => {
                let number = Kind::Number(self.number().unwrap_or(0));
                ("backref", vec![self.datum(start, number)])
            }
            _ => {
                self.at = start;
                return self.dao_member();
            }
        };
        Ok(self.form(start, head, operands))
    }

    /// A character or a class.
    fn dao_member(&mut self) -> Result<Datum> {
        let start = self.at;
        let is_escaped = self.eat("%");
        let Some(letter) = self.next() else {
            return self.fail(start, "the pattern ends in `%`; `%%` matches it");
        };
        let named = CLASSES.iter().find(|class| class.0 == letter.to_ascii_lowercase());
        let class = match (letter, named) {
            ('C', _) if is_escaped => return Ok(self.symbol(start, "upper")),
            ('w' | 'W', _) if is_escaped => self.word_class(start),
            (_, Some((_, name))) if is_escaped => self.symbol(start, name),
            _ => return Ok(self.datum(start, Kind::Text(letter.into()))),
        };
        Ok(self.negated(letter.is_ascii_uppercase(), class))
    }
}
