//! Reads POSIX syntax with PCRE's extensions: alternatives, sequences, repeats and groups.

use super::datum::{Datum, Kind, is_delimiter};
use super::{Cursor, Result, append};
use crate::regex::Options;

/// The flags in force.
#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    said: Said,
    pub multi_line: bool,
    pub single_line: bool,
    extended: bool,
    ungreedy: bool,
}

/// What the current group has said of the flags that SRE has operators for.
#[derive(Clone, Copy, Default)]
struct Said {
    ignores_case: Option<bool>,
    unicode: Option<bool>,
}

const LOOKS: [(&str, &str); 5] = [
    ("?=", "look-ahead"),
    ("?!", "neg-look-ahead"),
    ("?<=", "look-behind"),
    ("?<!", "neg-look-behind"),
    ("?>", "atomic"),
];

/// Whether the name of a group can hold `next`.
pub fn is_in_name(next: char) -> bool {
    next.is_alphanumeric() || "_-".contains(next)
}

/// Reads a whole pattern.
pub fn parse(mut cursor: Cursor<'_>, options: &Options) -> Result<Datum> {
    let Options { multi_line, single_line, .. } = *options;
    let flags = Flags { multi_line, single_line, ..Flags::default() };
    let start = cursor.at;
    let alternatives = cursor.alternatives(flags)?;
    if cursor.eat(")") {
        return cursor.fail(cursor.at - 1, "this `)` closes nothing");
    }
    Ok(cursor.joined(start, "or", alternatives))
}

impl Cursor<'_> {
    fn alternatives(&mut self, flags: Flags) -> Result<Vec<Datum>> {
        let mut flags = Flags { said: Said::default(), ..flags };
        let mut alternatives = vec![self.sequence(&mut flags)?];
        while self.eat("|") {
            alternatives.push(self.sequence(&mut flags)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, flags: &mut Flags) -> Result<Datum> {
        let (start, mut items, mut stretch) = (self.at, Vec::new(), Vec::new());
        loop {
            self.skip_comments(*flags)?;
            let (said, is_over) = (flags.said, matches!(self.peek(), None | Some('|' | ')')));
            if is_over || self.sets_flags("(?", flags, ")") {
                items.append(&mut self.scoped(start, said, std::mem::take(&mut stretch)));
                if is_over {
                    return Ok(self.joined(start, ":", items));
                }
                continue;
            }
            // A quantifier after `\Q…\E` repeats only the last character.
            let at = self.at;
            let atom = if self.eat("\\Q") {
                let mut quoted = self.rest().split("\\E").next().unwrap_or("").to_string();
                self.at += quoted.len();
                self.eat("\\E");
                let Some(last) = quoted.pop() else { continue };
                append(&mut stretch, self.datum(at, Kind::Text(quoted)));
                self.datum(at, Kind::Text(last.into()))
            } else if self.eat("(") {
                self.open(at)?;
                let group = self.group(at, *flags)?;
                self.close(at, ")")?;
                self.datum(at, group.kind)
            } else {
                self.atom(*flags)?
            };
            append(&mut stretch, self.repeated(atom, *flags)?);
        }
    }

    /// `items`, inside the operators that set what has been `said`.
    fn scoped(&self, start: usize, said: Said, mut items: Vec<Datum>) -> Vec<Datum> {
        let case = said.ignores_case.map(|is_on| if is_on { "w/nocase" } else { "w/case" });
        let unicode = said.unicode.map(|is_on| if is_on { "w/unicode" } else { "w/ascii" });
        for head in case.into_iter().chain(unicode) {
            if !items.is_empty() {
                items = vec![self.form(start, head, items)];
            }
        }
        items
    }

    fn skip_comments(&mut self, flags: Flags) -> Result<()> {
        loop {
            let start = self.at;
            if self.eat("(?#") {
                self.open(start)?;
                self.take_while(|next| next != ')');
                self.close(start, ")")?;
            } else if flags.extended && self.eat("#") {
                self.take_while(|next| next != '\n');
            } else if !flags.extended || self.take_while(char::is_whitespace).is_empty() {
                return Ok(());
            }
        }
    }

    /// Reads flags between `opening` and `end`, if they are next.
    fn sets_flags(&mut self, opening: &str, flags: &mut Flags, end: &str) -> bool {
        let mut ahead = *self;
        let letters = ahead.eat(opening).then(|| ahead.take_while(|next| "imsxuU-".contains(next)));
        let Some(letters) = letters.filter(|_| ahead.eat(end)) else { return false };
        let mut is_on = true;
        for letter in letters.chars() {
            match letter {
                'i' => flags.said.ignores_case = Some(is_on),
                'u' => flags.said.unicode = Some(is_on),
                'U' => flags.ungreedy = is_on,
                'm' => flags.multi_line = is_on,
                's' => flags.single_line = is_on,
                'x' => flags.extended = is_on,
                _ => is_on = false,
            }
        }
        *self = ahead;
        true
    }

    fn repeated(&mut self, atom: Datum, flags: Flags) -> Result<Datum> {
        self.skip_comments(flags)?;
        let (start, at) = (atom.span.start, self.at);
        let Some(bounds) = self.quantifier() else { return Ok(atom) };
        if self.text[start..].starts_with(['^', '$']) {
            return self.fail(at, "an anchor cannot be repeated");
        }
        let is_possessive = self.eat("+");
        let is_lazy = !is_possessive && self.eat("?") != flags.ungreedy;
        let repeat = self.repeat(atom, bounds, is_lazy);
        Ok(if is_possessive { self.form(start, "atomic", vec![repeat]) } else { repeat })
    }

    /// The inside of the group at `start`, after its `(`.
    fn group(&mut self, start: usize, mut flags: Flags) -> Result<Datum> {
        flags.said = Said::default();
        let mut operands = Vec::new();
        let head = if let Some(look) = LOOKS.iter().find(|look| self.eat(look.0)) {
            look.1
        } else if self.sets_flags("?", &mut flags, ":") {
            let alternatives = self.alternatives(flags)?;
            let body = vec![self.joined(start, "or", alternatives)];
            return Ok(self.joined(start, ":", self.scoped(start, flags.said, body)));
        } else if self.eat("?|") {
            let alternatives = self.alternatives(flags)?;
            return Ok(self.form(start, "branch-reset", alternatives));
        } else if self.eat("*'") || self.sees_quoted_name() && self.eat("'*") {
            return self.read_datum(false);
        } else if self.eat("*COMMIT") {
            return Ok(self.symbol(start, "commit"));
        } else if self
            .rest()
            .strip_prefix('*')
            .is_some_and(|rest| rest.starts_with(char::is_uppercase))
        {
            return self.fail(start, "of the verbs, only `(*COMMIT)` is supported");
        } else if self.eat("?(") {
            return self.conditional(start, flags);
        } else if self.eat("?P=") {
            let name = self.group_name("")?;
            return Ok(self.form(start, "backref", vec![name]));
        } else if self.eat("?<") || self.eat("?P<") {
            operands.push(self.group_name(">")?);
            "=>"
        } else if self.eat("?'") {
            operands.push(self.group_name("'")?);
            "=>"
        } else if self.eat("?") {
            self.eat("-");
            let message = match self.next() {
                Some('R' | '&' | 'P' | '+' | '0'..='9') => {
                    "recursion is not supported; `peg!` has it"
                }
                _ => "unknown kind of group, or unknown flag",
            };
            return self.fail(start, message);
        } else {
            "submatch"
        };
        let alternatives = self.alternatives(flags)?;
        operands.push(self.joined(start, "or", alternatives));
        Ok(self.form(start, head, operands))
    }

    /// The manual spells one embedding `('*http-url)`. That is also a group of quotes and a word,
    /// so it counts only around the name of an SRE.
    fn sees_quoted_name(&self) -> bool {
        let mut ahead = *self;
        ahead.eat("'*")
            && super::named::names().any({
                let word = ahead.take_while(|next| !is_delimiter(next));
                move |name| name == word
            })
            && ahead.eat(")")
    }

    /// The rest of `(?(test)yes|no)`.
    fn conditional(&mut self, start: usize, flags: Flags) -> Result<Datum> {
        let at = self.at - 1;
        self.open(at)?;
        let test = match self.peek() {
            Some('?') => self.group(at, flags)?,
            Some('<') if self.eat("<") => self.group_name(">")?,
            Some('\'') if self.eat("'") => self.group_name("'")?,
            _ => self.group_name("")?,
        };
        self.close(at, ")")?;
        let mut operands = self.alternatives(flags)?;
        if operands.len() > 2 {
            return self.fail(start, "a conditional has at most two alternatives");
        }
        operands.insert(0, test);
        Ok(self.form(start, "if", operands))
    }

    /// The name or number of a group, and then `end`.
    pub(super) fn group_name(&mut self, end: &str) -> Result<Datum> {
        let start = self.at;
        let kind = self
            .number()
            .map_or_else(|| Kind::Symbol(self.take_while(is_in_name).into()), Kind::Number);
        let name = self.datum(start, kind);
        if self.at == start {
            return self.fail(start, "expected the name of a group");
        } else if !self.eat(end) {
            return self.fail(self.at, format!("expected `{end}` after the name of the group"));
        }
        Ok(name)
    }
}
