//! Splits a grammar file into tokens, whatever mistakes it has.

use repeg_compiler::diagnostic::Span;
use repeg_compiler::limits;
use repeg_compiler::syntax::extent;

/// What a token is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Comment,
    Attribute,
    Literal,
    /// `[…]`, `.`, or anything that starts with `%` but a label.
    Class,
    Number,
    /// A declared type, or a variant of the type of tokens.
    Type,
    /// The Rust after an arrow.
    Action,
    Operator,
    /// An opening bracket of any kind but `<`.
    Open,
    Close,
    /// The name of a rule, where it is defined.
    Head,
    /// The name of a parameter, where it is defined.
    Parameter,
    /// `<-`.
    Arrow,
    /// A use of a rule or a parameter.
    Name,
    /// The name in `^name` or `%{name}`.
    Label,
    /// The name in `{:name: … :}`.
    Group,
    /// The name in `=name`, `$name` or `^=name`.
    Reference,
}

/// A token, and its place in the project's text.
#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Whether `character` can be in a name.
pub fn is_name_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The length of the name that `text` starts with, which may be 0.
pub fn name_length(text: &str) -> usize {
    match text.starts_with(|first: char| first.is_ascii_digit()) {
        true => 0,
        false => run(text, is_name_part),
    }
}

fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(test).len()
}

/// The length of the Rust path that `text` starts with.
fn path_length(text: &str) -> usize {
    let segment = |text: &str| run(text, |it| it.is_alphanumeric() || it == '_');
    let part = |text: &str| extent::generic_arguments(text).unwrap_or_else(|| segment(text));
    let mut length = if text.starts_with('<') { part(text) } else { segment(text) };
    while let Some(more @ 1..) = text[length..].strip_prefix("::").map(part) {
        length += 2 + more;
    }
    length
}

/// The length of the attribute that `text` starts with, if it is closed.
fn attribute_length(text: &str) -> Option<usize> {
    let mut at = text.find('[')? + 1;
    loop {
        at += text[at..].find(['#', ']', '(', '"', '\''])?;
        let rest = &text[at..];
        at += match &rest[..1] {
            "#" => return None,
            "]" => return Some(at + 1),
            "(" => extent::bracketed(rest, "(", ")")?,
            quote => rest[1..].find(quote)? + 2,
        };
    }
}

/// The tokens of the part of `text` in `span`. If the grammar `has_errors`, a literal or the like
/// that runs into a later rule is taken to lack its end.
pub fn tokens(text: &str, span: Span, has_errors: bool) -> Vec<Token> {
    let (text, at) = (&text[..span.end], span.start);
    let mut lexer =
        Lexer { text, at, has_errors, unclosed: 0, angles: vec![0], tokens: Vec::new() };
    // Finding that something is not closed takes a scan of all the rest.
    while lexer.space().is_some() && lexer.unclosed <= limits::DIAGNOSTICS {
        lexer.token();
    }
    lexer.tokens
}

struct Lexer<'t> {
    text: &'t str,
    at: usize,
    has_errors: bool,
    /// How many tokens have lacked their end.
    unclosed: usize,
    /// How many `<` are open outside all brackets, and then in each. There `>>` closes two.
    angles: Vec<usize>,
    tokens: Vec<Token>,
}

impl<'t> Lexer<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Makes a token of the next `length` bytes, unless that is 0.
    fn take(&mut self, kind: Kind, length: usize) -> bool {
        let span = Span::new(self.at, self.at + length);
        self.tokens.extend((length > 0).then_some(Token { kind, span }));
        self.at = span.end;
        length > 0
    }

    /// Makes a token of the first of `marks` that comes next.
    fn eat(&mut self, kind: Kind, marks: &[&str]) -> bool {
        let mark = marks.iter().find(|mark| self.rest().starts_with(**mark));
        self.take(kind, mark.map_or(0, |mark| mark.len()))
    }

    fn name(&mut self, kind: Kind) -> bool {
        self.take(kind, name_length(self.rest()))
    }

    /// Passes over white space and comments, and gives the next character.
    fn space(&mut self) -> Option<char> {
        loop {
            self.at += run(self.rest(), char::is_whitespace);
            if !self.rest().starts_with("--") {
                return self.rest().chars().next();
            }
            self.take(Kind::Comment, run(self.rest(), |it| it != '\n'));
        }
    }

    /// Makes a token of `length` bytes or, if it lacks its end, of the run that `goes_on`.
    fn delimited(&mut self, kind: Kind, length: Option<usize>, goes_on: fn(char) -> bool) {
        let rest = self.rest();
        let overruns = |inside: &str| inside.split_once('\n').is_some_and(|it| it.1.contains("<-"));
        let length = length.filter(|&length| !self.has_errors || !overruns(&rest[..length]));
        self.unclosed += usize::from(length.is_none());
        self.take(kind, length.unwrap_or_else(|| run(rest, goes_on)));
    }

    /// Reads one token, or the few that belong together.
    fn token(&mut self) {
        let (rest, in_line) = (self.rest(), |it| it != '\n');
        let Some(first) = rest.chars().next() else { return };
        let after = &rest[first.len_utf8()..];
        let innermost = self.angles.len() - 1;
        match first {
            '\'' | '"' => self.delimited(Kind::Literal, after.find(first).map(|n| n + 2), in_line),
            '[' => {
                let items = after.strip_prefix('^').unwrap_or(after);
                let close = items.match_indices(']').find(|close| close.0 > 0);
                let length = close.map(|close| rest.len() - items.len() + close.0 + 1);
                self.delimited(Kind::Class, length, in_line);
            }
            '#' if after.starts_with('[') || after.starts_with("![") => {
                let in_name = |it| is_name_part(it) || "#![".contains(it);
                self.delimited(Kind::Attribute, attribute_length(rest), in_name);
            }
            '%' => self.percent(after),
            '.' => _ = self.take(Kind::Class, 1),
            '0'..='9' => _ = self.take(Kind::Number, run(rest, |it| it.is_ascii_digit())),
            '(' | '{' => self.open(),
            '>' if self.angles[innermost] > 0 => {
                self.angles[innermost] -= 1;
                self.take(Kind::Operator, 1);
            }
            _ if self.eat(Kind::Close, &[")", "}", ":}", "|}", "~}", "@}"]) => {
                self.angles.truncate(innermost.max(1));
            }
            _ if self.eat(Kind::Operator, &["->?", "->", "=>", ">>?", ">>", "~>"]) => self.action(),
            _ if self.eat(Kind::Operator, &["^=", "=", "$"]) => _ = self.name(Kind::Reference),
            _ if self.eat(Kind::Operator, &["^"]) => _ = self.name(Kind::Label),
            _ if self.eat(Kind::Operator, &["<-", "<&", "<!"]) => {}
            _ if is_name_part(first) => self.word(),
            _ => {
                self.angles[innermost] += usize::from(first == '<');
                self.take(Kind::Operator, first.len_utf8());
            }
        }
    }

    /// Reads a `%`, and what belongs to it of the text `after` it.
    fn percent(&mut self, after: &str) {
        if self.eat(Kind::Open, &["%{"]) {
            self.angles.push(0);
            self.name(Kind::Label);
            return;
        }
        let mut length = match after.strip_prefix('<') {
            Some(rest) => {
                1 + name_length(rest) + usize::from(rest[name_length(rest)..].starts_with('>'))
            }
            None => path_length(after),
        };
        let is_code = after.starts_with('x') && length > 1;
        if let Some(upper) = after[length..].strip_prefix('-').filter(|_| is_code)
            && let digits @ 1.. = run(upper, |it| it.is_ascii_hexdigit())
        {
            length += 1 + digits;
        }
        self.take(Kind::Class, 1 + length);
    }

    /// Reads an opening bracket, with the name of its group.
    fn open(&mut self) {
        self.angles.push(0);
        if !self.eat(Kind::Open, &["{:"]) {
            self.eat(Kind::Open, &["{|", "{~", "{@", "{", "("]);
            return;
        }
        let after = self.rest()[name_length(self.rest())..].strip_prefix(':');
        if after.is_some_and(|after| !after.starts_with(['}', ':']) || after.starts_with(":}"))
            && self.name(Kind::Group)
        {
            self.take(Kind::Operator, 1);
        }
    }

    /// Reads the Rust after an arrow.
    fn action(&mut self) {
        match self.space() {
            Some('{') => {
                let length = extent::bracketed(self.rest(), "{", "}");
                self.delimited(Kind::Action, length, |it| it != '\n');
            }
            Some('0'..='9') => {}
            _ => _ = self.head() || self.take(Kind::Action, path_length(self.rest())),
        }
    }

    /// Reads what starts with a name: the head of a rule, a variant with its holes, or a call.
    fn word(&mut self) {
        let rest = self.rest();
        let (name, path) = (name_length(rest), path_length(rest));
        if rest[name..path].contains("::") {
            let holes = run(&rest[path..], |it| "(_., ".contains(it));
            let (inside, after) = rest[path..].split_at(holes);
            let has_holes = inside.matches('(').count() == 1 && after.starts_with(')');
            self.take(Kind::Type, if has_holes { path + holes + 1 } else { path });
        } else if !self.head() {
            self.name(Kind::Name);
        }
    }

    /// Reads `name<parameters>: Type <-`, or else nothing.
    fn head(&mut self) -> bool {
        let (at, count) = (self.at, self.tokens.len());
        let is_head = self.name(Kind::Head) && self.signature().is_some();
        if is_head {
            self.angles.last_mut().into_iter().for_each(|open| *open = 0);
        } else {
            self.at = at;
            self.tokens.truncate(count);
        }
        is_head
    }

    /// Reads the rest of a head, after its name.
    fn signature(&mut self) -> Option<()> {
        if !self.rest().starts_with("<-") && self.eat(Kind::Operator, &["<"]) {
            while self.space().is_some() && self.name(Kind::Parameter) {
                self.space();
                self.eat(Kind::Operator, &[","]);
            }
            self.eat(Kind::Operator, &[">"]).then_some(())?;
        }
        if self.space()? == ':' && !self.rest().starts_with(":}") {
            self.take(Kind::Operator, 1);
            self.space();
            let length = extent::type_before_arrow(self.rest())?;
            self.take(Kind::Type, self.rest()[..length].trim_end().len());
            self.space();
        }
        self.eat(Kind::Arrow, &["<-"]).then_some(())
    }
}
