//! Recognises what people write out of habit from regular expressions and other parser tools, and
//! says how it is written here.

use super::{Parser, Reading};
use crate::diagnostic::{Diagnostic, Span};

/// An escape of other languages, and what stands for it here.
const ESCAPES: [(char, &str); 10] = [
    ('n', "%nl"),
    ('t', "%tab"),
    ('r', "%cr"),
    ('d', "%d"),
    ('D', "%D"),
    ('s', "%s"),
    ('S', "%S"),
    ('w', "[%w_]"),
    ('W', "[^%w_]"),
    ('b', "![%w_]"),
];

fn instead_of(escape: char) -> Option<&'static str> {
    ESCAPES.iter().find(|known| known.0 == escape).map(|known| known.1)
}

/// The backslashes in literals and classes. They are ordinary characters, so one that looks like an
/// escape draws a warning, unless the grammar shows elsewhere that it is about backslashes.
#[derive(Default)]
pub(super) struct Backslashes {
    suspects: Vec<(Span, char)>,
    is_deliberate: bool,
}

impl Backslashes {
    pub fn note_literal(&mut self, text: &str, span: Span) {
        match text {
            r"\n" | r"\t" | r"\r" | r"\r\n" => {
                self.suspects.extend(text.chars().nth(1).map(|escape| (span, escape)))
            }
            _ => self.is_deliberate |= text.contains('\\'),
        }
    }

    pub fn note_class(&mut self, text: &str, offset: usize) {
        for (at, _) in text.match_indices('\\') {
            match text[at + 1..].chars().next() {
                Some(escape @ ('n' | 't' | 'r' | 'd' | 's' | 'w')) => {
                    self.suspects.push((Span::new(offset + at, offset + at + 2), escape))
                }
                _ => self.is_deliberate = true,
            }
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.suspects.iter().filter(|_| !self.is_deliberate).map(|&(span, escape)| {
            let message =
                format!("`\\{escape}` is two characters here: a backslash and `{escape}`");
            let instead = instead_of(escape).unwrap_or_default();
            Diagnostic::warning("backslash_escape", span, message)
                .help(format!("literals and classes have no escapes: write `{instead}`"))
        })
    }
}

impl Parser<'_> {
    /// Reports a `|` that is meant as a choice, and reads it as one.
    pub(super) fn eat_bar(&mut self) -> bool {
        let is_choice = self.sees("|") && !self.rest()[1..].trim_start().starts_with('}');
        if is_choice {
            self.diagnostics
                .push(Diagnostic::error(self.here(), "a choice is written `/`, not `|`"));
            self.at += 1;
        }
        is_choice
    }

    /// Refuses `{2}`, `{2,}`, `{,3}` and `{2,3}`.
    pub(super) fn refuse_counted_braces(&self) -> Reading<()> {
        let length = self.rest()[1..]
            .bytes()
            .take_while(|byte| byte.is_ascii_digit() || b", ".contains(byte))
            .count();
        let inside = self.rest()[1..=length].replace(' ', "");
        if self.peek_at(length + 1) != Some(b'}')
            || !inside.contains(|unit: char| unit.is_ascii_digit())
        {
            return Ok(());
        }
        let instead = match inside
            .split_once(',')
            .map(|(min, max)| (min.parse::<u64>().unwrap_or(0), max.parse::<u64>()))
        {
            None => format!("p^{inside}"),
            Some((min, Err(_))) => format!("p^+{min}"),
            Some((0, Ok(max))) => format!("p^-{max}"),
            Some((min, Ok(max))) if max <= min => format!("p^{min}"),
            Some((min, Ok(max))) => format!("p^{min} p^-{}", max - min),
        };
        let error = Diagnostic::error(
            Span::new(self.at, self.at + length + 2),
            "a count is written with `^`; braces make a capture",
        );
        Err(Box::new(error.help(format!("write `{instead}`"))))
    }

    /// The error for brackets that were opened at `open`, where `close` is not next.
    pub(super) fn unclosed(&mut self, open: Span, close: &str) -> Diagnostic {
        let opener = &self.text[open.range()];
        let other = [")", "}", ":}", "~}", "|}"].into_iter().find(|other| self.sees(other));
        match other {
            Some(other) => Diagnostic::error(
                Span::new(self.at, self.at + other.len()),
                format!("expected `{close}` to close `{opener}`, found `{other}`"),
            ),
            None if self.peek().is_none() || self.sees_rule() => {
                Diagnostic::error(open, format!("this `{opener}` is never closed"))
                    .help(format!("add `{close}`"))
            }
            None => self.unexpected(),
        }
    }

    /// The error for a character that starts nothing.
    pub(super) fn unexpected(&self) -> Diagnostic {
        let mut characters = self.rest().chars();
        let (found, next) = (characters.next().unwrap_or(' '), characters.next());
        if let ('\\', Some(escape)) = (found, next) {
            let span = Span::new(self.at, self.at + 1 + escape.len_utf8());
            let instead = instead_of(escape)
                .map_or_else(|| format!("'{}'", escape.escape_debug()), String::from);
            let message = format!(
                "`\\{}` is not a pattern: there are no backslash escapes",
                escape.escape_debug()
            );
            return Diagnostic::error(span, message).help(format!("write `{instead}`"));
        }
        let help = match found {
            '?' if self.text[..self.at].ends_with('(') => "parentheses only group; lookahead is `&p` or `!p`, and lookbehind is `<& p` or `<! p`".into(),
            '*' | '+' | '?' => format!("`{found}` repeats the pattern before it, and there is none; the character itself is `'{found}'`"),
            '^' => "`parse` is anchored already, and `<! .` matches only at the start".into(),
            ';' => "rules need no separator".into(),
            '~' | ',' => "a sequence is written with its parts side by side".into(),
            '#' => "a comment starts with `--`, and lookahead is `&p`".into(),
            '-' if next == Some('>') => "an action needs a pattern before it; `''` matches nothing".into(),
            '-' if next == Some('-') => "in this form a comment starts with `//`".into(),
            '-' => "`p` without `q` is written `!q p`".into(),
            '<' => "a rule starts with its name, as in `name <- …`".into(),
            ')' | '}' | ']' => "nothing is open for it to close".into(),
            '|' | ':' => format!("no space may stand between `{found}` and the `}}` that it closes with"),
            _ => format!("to match the character itself, write `'{}'`", found.escape_debug()),
        };
        Diagnostic::error(self.here(), format!("unexpected `{}`", found.escape_debug())).help(help)
    }
}
