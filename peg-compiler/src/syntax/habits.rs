//! Recognises what people write out of habit from regular expressions and other parser tools, and
//! says how it is written here.

use super::ast::{Expr, Kind};
use super::{Parser, Reading, extent, is_name_part, is_name_start, literal};
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::limits;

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
    ('b', "![%w_]` at the end of a word; at its start, `<! [%w_]"),
];

pub(super) const QUOTING: &str =
    "a literal has no escapes: write a quote inside the other kind of quotes";

pub(super) const IGNORING_CASE: &str = "`%i` ignores case only directly before a literal or a \
    class: write `%i \"and\" / %i \"or\"`, and for a parameter `keyword<%i \"and\">`";

/// The warning for a `%i` before something whose case it cannot ignore. Only rustc knows whether
/// there is an `i` in scope, so this cannot be an error.
pub(super) fn variable_i(span: Span) -> Diagnostic {
    let message = "this `%i` does not ignore case: it names a Rust value `i`";
    Diagnostic::warning("variable_i", span, message).help(IGNORING_CASE)
}

/// A character as a message shows it.
pub(super) fn shown(unit: char) -> String {
    if unit.is_ascii_graphic() { unit.into() } else { unit.escape_debug().to_string() }
}

/// The pattern that matches `unit`.
fn matching(unit: char) -> String {
    match unit {
        '\'' => "\"'\"".into(),
        _ if shown(unit).chars().count() == 1 => format!("'{unit}'"),
        _ => format!("%x{:02X}", u32::from(unit)),
    }
}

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
            // The help for `'\r\n'` names only the first escape.
            let whole = if span.range().len() == r"'\r\n'".len() { "%cr %nl" } else { instead };
            Diagnostic::warning("backslash_escape", span, message)
                .help(format!("literals and classes have no escapes: write `{instead}`"))
                .fix(Fix::Write(whole.into()))
        })
    }
}

impl Parser<'_> {
    /// Notes the word that starts here, if one does, in a class of tokens whose items start at `first`.
    pub(super) fn note_word(&mut self, first: usize, negated: bool) {
        let before = self.text[first..self.at].bytes().next_back();
        if self.options.tokens
            && self.peek().is_some_and(is_name_start)
            && !before.is_some_and(is_name_part)
        {
            let length = self.rest().bytes().take_while(|&byte| is_name_part(byte)).count();
            if length > 1 && !self.rest()[length..].trim_start().starts_with('-') {
                self.class_words.push((Span::new(self.at, self.at + length), negated));
            }
        }
    }

    /// Warns of each word in a class that is the name of a rule of `pattern`, or of a parameter.
    pub(super) fn warn_of_rules_in_classes(&mut self, pattern: &Expr) {
        let (mut names, mut pending) = (std::collections::HashSet::new(), vec![pattern]);
        while let Some(expr) = pending.pop().filter(|_| !self.class_words.is_empty()) {
            pending.extend(expr.children());
            let Kind::Grammar(rules) = &expr.kind else { continue };
            // A pattern that was copied in has rules that the source cannot name.
            for rule in rules.iter().filter(|rule| rule.span != expr.span) {
                names.extend(rule.parameters.iter().chain([&rule.name]).map(String::as_str));
                pending.push(&rule.body);
            }
        }
        for &(span, negated) in &self.class_words {
            let name = &self.text[span.range()];
            if names.contains(name) {
                let message =
                    format!("in a class, `{name}` is its letters, and not the rule `{name}`");
                let help = match negated {
                    true => {
                        format!("to rule out what it matches, write `!{name}` before the class")
                    }
                    false => {
                        format!("to match it, write `{name} / […]`; to rule it out, `!{name}`")
                    }
                };
                let warning = Diagnostic::warning("rule_in_class", span, message).help(help);
                self.diagnostics.push(warning.help(format!("for the letters, write `\"{name}\"`")));
            }
        }
    }

    /// Reports a `|` that is meant as a choice, and reads it as one.
    pub(super) fn eat_bar(&mut self) -> bool {
        let is_choice = self.sees("|") && !self.rest()[1..].trim_start().starts_with('}');
        if is_choice {
            let error = Diagnostic::error(self.here(), "a choice is written `/`, not `|`");
            self.diagnostics.push(error.fix(Fix::Write("/".into())));
            self.at += 1;
        }
        is_choice
    }

    /// The error for `{2}`, `{2,}`, `{,3}` or `{2,3}`, if one is next.
    pub(super) fn counted_braces(&self) -> Option<Diagnostic> {
        let length = self.rest()[1..]
            .bytes()
            .take_while(|byte| byte.is_ascii_digit() || b", ".contains(byte))
            .count();
        let inside = self.rest()[1..=length].replace(' ', "");
        if self.peek_at(length + 1) != Some(b'}')
            || !inside.contains(|unit: char| unit.is_ascii_digit())
        {
            return None;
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
        let mut error = error.help(format!("write `{instead}`"));
        // A range of counts needs the pattern twice, which no edit here can give.
        error.fixes.extend((!instead.contains(' ')).then(|| Fix::Write(instead[1..].into())));
        Some(error)
    }

    /// Refuses Rust's `'a'..='z'` in a class of tokens, whose first character was read from `start`.
    pub(super) fn refuse_dotted_range(&mut self, start: usize) -> Reading<()> {
        let lower = &self.text[start..self.at];
        let upper = self.rest().strip_prefix("..").map(|rest| rest.trim_start_matches('='));
        if let Some(upper) = upper.filter(|_| self.options.tokens && literal::starts(lower))
            && let Some(decoded) = literal::decode(upper)
        {
            self.at = self.text.len() - upper.len() + decoded.length;
            let error = Diagnostic::error(self.since(start), "a range is written with `-`");
            let range = format!("{lower}-{}", &upper[..decoded.length]);
            return Err(Box::new(error.suggest("write", range)));
        }
        Ok(())
    }

    /// Notes the literal or class that opens at `open` if its text, from `first` to here, spans lines.
    pub(super) fn note_multiline(&mut self, open: usize, first: usize) {
        let inside = &self.text[first..self.at];
        if inside.contains('\n') && !inside.trim().is_empty() {
            self.multiline_literal.get_or_insert(open);
        }
    }

    /// The error for the class that opens at `open`, has its first item at `first`, and has no end.
    /// Reading goes on from that item.
    pub(super) fn unclosed_class(&mut self, open: usize, first: usize) -> Diagnostic {
        self.at = first;
        let mut error = Diagnostic::error(Span::new(open, open + 1), "this `[` is never closed");
        error.help.extend(self.sees("]").then(|| "a `]` that comes first is a member".into()));
        error
    }

    /// Reads a backslash and the character after it, and gives the error for them.
    pub(super) fn escape(&mut self) -> Diagnostic {
        let start = self.at;
        let escape = self.rest()[1..].chars().next().unwrap_or('\\');
        self.at = (start + 1 + escape.len_utf8()).min(self.text.len());
        let instead = instead_of(escape).map_or_else(|| matching(escape), String::from);
        let message =
            format!("`\\{}` is not a pattern: there are no backslash escapes", shown(escape));
        Diagnostic::error(self.since(start), message).suggest("write", instead)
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
        let before = &self.text[..self.at];
        let ends_name = before.bytes().next_back().is_some_and(is_name_part);
        if found == ':' && extent::is_too_long(self.rest().trim_start_matches(':')) {
            let message =
                format!("this type has more than the limit of {} tokens", limits::TYPE_TOKENS);
            return Diagnostic::error(self.here(), message)
                .help("give a part of it a name, with `type`");
        }
        let help = match found {
            '*' if before.ends_with('/') => "a comment starts with `--`".into(),
            ']' if before.ends_with(":]") => "a named class is written as in `%alpha` or `[%alpha%digit]`".into(),
            '-' if ends_name && !self.options.tokens && next.is_some_and(char::is_alphabetic) => "a name cannot hold `-`; write `_`".into(),
            _ if found.is_alphabetic() => "a name is made of ASCII letters, digits and `_`; text goes in quotes".into(),
            '?' if before.ends_with('(') => "parentheses only group; lookahead is `&p` or `!p`, and lookbehind is `<& p` or `<! p`".into(),
            '*' | '+' | '?' => format!("`{found}` repeats the pattern before it, and there is none; the character itself is `'{found}'`"),
            '^' => "`parse` is anchored already, and `<! .` matches only at the start".into(),
            ';' => "rules need no separator".into(),
            '~' | ',' => "a sequence is written with its parts side by side".into(),
            '#' if self.options.tokens => "lookahead is `&p`".into(),
            '#' => "a comment starts with `--`, and lookahead is `&p`".into(),
            '-' if next == Some('>') => "an action needs a pattern before it; `\"\"` is the empty one".into(),
            '-' if next == Some('-') => "in this form a comment starts with `//`".into(),
            '-' => "`p` without `q` is written `!q p`".into(),
            '<' => "a rule starts with its name, as in `name <- …`".into(),
            ')' | '}' | ']' => "nothing is open for it to close".into(),
            '|' | ':' => format!("no space may stand between `{found}` and the `}}` that it closes with"),
            _ => format!("to match the character itself, write `{}`", matching(found)),
        };
        Diagnostic::error(self.here(), format!("unexpected `{}`", shown(found))).help(help)
    }
}
