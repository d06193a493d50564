//! Reads expressions: choices, sequences, prefixes, suffixes and captures.

use super::ast::{Associativity, Capture, Expr, Kind};
use super::{Parser, Reading, is_name_part, is_name_start, literal};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::set::CharSet;

/// One part as itself, and any other number joined by `join`.
fn joined(mut parts: Vec<Expr>, join: fn(Vec<Expr>) -> Kind, at: usize) -> Expr {
    match (parts.first(), parts.last()) {
        _ if parts.len() == 1 => parts.remove(0),
        (Some(first), Some(last)) => {
            Expr { span: Span::new(first.span.start, last.span.end), kind: join(parts) }
        }
        _ => Expr::empty(Span::new(at, at)),
    }
}

impl Parser<'_> {
    /// Reads something one level down.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Reading<T>) -> Reading<T> {
        self.depth += 1;
        self.reach(self.depth)?;
        let result = read(self);
        self.depth = self.depth.saturating_sub(1);
        result
    }

    fn reach(&mut self, height: usize) -> Reading<()> {
        self.height = self.height.max(height);
        if height <= limits::NESTING {
            return Ok(());
        }
        let error = Diagnostic::error(
            self.here(),
            format!("the pattern is nested deeper than the limit of {}", limits::NESTING),
        );
        Err(Box::new(error.help("move a part of it into a rule")))
    }

    pub(super) fn choice(&mut self) -> Reading<Expr> {
        let mut alternatives = vec![self.alternative()?];
        while self.eat("/") || self.eat_bar() {
            self.space();
            alternatives.push(self.alternative()?);
        }
        Ok(joined(alternatives, Kind::Choice, self.at))
    }

    /// The precedence marker that comes next, with its length.
    pub(super) fn level(&self) -> Option<(Associativity, usize)> {
        let inside = self.rest().strip_prefix("#[")?.trim_start();
        let (name, rest) =
            inside.split_at(inside.bytes().take_while(|&byte| is_name_part(byte)).count());
        let length = self.rest().len() - rest.trim_start().strip_prefix(']')?.len();
        match name {
            "left" => Some((Associativity::Left, length)),
            "right" => Some((Associativity::Right, length)),
            "none" => Some((Associativity::None, length)),
            _ => None,
        }
    }

    fn alternative(&mut self) -> Reading<Expr> {
        let start = self.at;
        let Some((associativity, length)) = self.level() else { return self.sequence() };
        self.at += length;
        self.operand(start, "an operator")?;
        let body = Box::new(self.sequence()?);
        Ok(Expr { span: Span::new(start, body.span.end), kind: Kind::Level(associativity, body) })
    }

    fn sequence(&mut self) -> Reading<Expr> {
        let (at, mut parts) = (self.at, Vec::new());
        while self.sees_pattern() {
            parts.push(self.prefixed()?);
        }
        Ok(joined(parts, Kind::Sequence, at))
    }

    pub(super) fn sees_pattern(&mut self) -> bool {
        match self.peek() {
            Some(b'&' | b'!' | b'(' | b'\'' | b'"' | b'[' | b'%' | b'{' | b'.' | b'$') => true,
            Some(b'\\') => self.peek_at(1).is_some(),
            Some(b'=') => !self.sees("=>"),
            Some(b'<') => !self.sees("<-"),
            Some(byte) => is_name_start(byte) && !self.sees_rule(),
            None => false,
        }
    }

    /// Goes on to the operand of the operator that was read from `start`, if the rule has more.
    pub(super) fn operand(&mut self, start: usize, wanted: &str) -> Reading<()> {
        let operator = self.since(start);
        self.space();
        if self.peek().is_some() && !self.sees_rule() {
            return Ok(());
        }
        self.fail(operator, format!("expected {wanted} after `{}`", &self.text[operator.range()]))
    }

    fn prefixed(&mut self) -> Reading<Expr> {
        let start = self.at;
        let behind = self.sees("<&") || self.sees("<!");
        self.at += usize::from(behind);
        let negated = self.eat("!");
        if !negated && !self.eat("&") {
            return self.suffixed();
        }
        self.operand(start, "a pattern")?;
        if !self.sees_pattern() {
            return self.expected("a pattern to test");
        }
        let body = Box::new(self.nested(Self::prefixed)?);
        Ok(Expr {
            span: Span::new(start, body.span.end),
            kind: Kind::Look { body, negated, behind },
        })
    }

    fn suffixed(&mut self) -> Reading<Expr> {
        let outer = std::mem::replace(&mut self.height, self.depth);
        let primary = self.primary()?;
        let expr = self.suffixes(primary)?;
        self.height = self.height.max(outer);
        Ok(expr)
    }

    fn suffixes(&mut self, mut expr: Expr) -> Reading<Expr> {
        let start = expr.span.start;
        loop {
            self.space();
            let repeat = |body, min, max| Kind::Repeat { body: Box::new(body), min, max };
            let kind = if self.eat("*") {
                repeat(expr, 0, None)
            } else if self.eat("+") {
                repeat(expr, 1, None)
            } else if self.eat("?") {
                repeat(expr, 0, Some(1))
            } else if self.sees("^") {
                self.power(expr)?
            } else if let Some(capture) = self.arrow()? {
                Kind::Capture(capture, Box::new(expr))
            } else {
                return Ok(expr);
            };
            let kind = match kind {
                Kind::Counted(..) | Kind::Capture(Capture::Template(_), _) => {
                    self.on_tokens(kind, start)?
                }
                kind => kind,
            };
            expr = Expr::new(kind, self.since(start));
            self.reach(self.height + 1)?;
        }
    }

    /// The name of a label, or its message in quotes, if either comes next.
    pub(super) fn label(&mut self) -> Reading<Option<Kind>> {
        let (label, message) = match self.name() {
            Some(name) => (name.into(), String::new()),
            None if self.sees_literal() => (String::new(), self.message()?),
            None => return Ok(None),
        };
        Ok(Some(Kind::Throw { label, message, recovery: None }))
    }

    fn message(&mut self) -> Reading<String> {
        let start = self.at;
        match String::from_utf8_lossy(&self.quoted()?) {
            text if text.is_empty() => self.fail(self.since(start), "this message is empty"),
            text => Ok(text.into()),
        }
    }

    /// `p^2`, `p^+2`, `p^-2`, `p^=name`, `p^label` or `p^"message"`.
    fn power(&mut self, expr: Expr) -> Reading<Kind> {
        let caret = self.at;
        self.at += 1;
        if self.eat("=") {
            let Some(name) = self.name() else {
                return self.expected("the name of a group after `^=`");
            };
            return Ok(Kind::Counted(name.into(), Box::new(expr)));
        }
        if let Some(throw) = self.label()? {
            return Ok(Kind::Choice(vec![expr, Expr::new(throw, self.since(caret))]));
        }
        let (at_least, at_most) = (self.eat("+"), self.eat("-"));
        if at_least && at_most || !self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return self.expected("a count or a label after `^`");
        }
        let count = self.number("count")?;
        let (min, max) = match (at_least, at_most) {
            // LPeg reads `-0` as the number 0, which means "at least".
            (true, _) | (_, true) if at_least || count == 0 => (count, None),
            (_, true) => (0, Some(count)),
            _ => (count, Some(count)),
        };
        Ok(Kind::Repeat { body: Box::new(expr), min, max })
    }

    pub(super) fn number(&mut self, what: &str) -> Reading<u32> {
        let start = self.at;
        match self.eat_while(|byte| byte.is_ascii_digit()).parse() {
            Ok(number) if number <= limits::COUNT => Ok(number),
            _ => self.fail(
                self.since(start),
                format!("this {what} is over the limit of {}", limits::COUNT),
            ),
        }
    }

    /// The pattern inside brackets that were opened at `start`, and the `close` after it.
    fn enclosed(&mut self, start: usize, close: &str) -> Reading<Expr> {
        let open = self.since(start);
        self.space();
        let in_arguments = std::mem::replace(&mut self.in_arguments, false);
        let body = self.nested(|parser| {
            if parser.sees_rule() { parser.nested_grammar() } else { parser.choice() }
        })?;
        self.in_arguments = in_arguments;
        if self.eat(close) { Ok(body) } else { Err(Box::new(self.unclosed(open, close))) }
    }

    fn primary(&mut self) -> Reading<Expr> {
        let start = self.at;
        let kind = match self.peek() {
            Some(b'(') => {
                self.at += 1;
                self.enclosed(start, ")")?.kind
            }
            Some(b'{') => self.braces()?,
            Some(b'[' | b'%') if self.skips => {
                let leaf = Expr::new(self.leaf()?, self.since(start));
                match leaf.kind {
                    Kind::Capture(Capture::MatchTime(_), _) => leaf.kind,
                    _ if leaf.children().is_empty() => leaf.kind,
                    _ => Kind::Token(String::new(), Box::new(leaf)),
                }
            }
            _ => self.leaf()?,
        };
        let kind = self.on_tokens(kind, start)?;
        Ok(Expr::new(kind, self.since(start)))
    }

    fn braces(&mut self) -> Reading<Kind> {
        let start = self.at;
        if let Some(error) = self.counted_braces() {
            self.at = error.span.end;
            return self.invalid(error);
        }
        let (capture, close) = if self.eat("{}") {
            return Ok(Kind::Capture(Capture::Position, Box::new(Expr::empty(self.since(start)))));
        } else if self.eat("{:") {
            let capture = match self.name() {
                Some(name)
                    if self.sees(":")
                        && !self.sees(":}")
                        && (!self.sees("::") || self.sees("::}")) =>
                {
                    Capture::Named(name.into(), self.since(start + 2))
                }
                _ => Capture::Group,
            };
            self.at = if matches!(capture, Capture::Group) { start + 2 } else { self.at + 1 };
            (capture, ":}")
        } else if self.eat("{~") {
            (Capture::Substitution, "~}")
        } else if self.eat("{@") {
            (Capture::Span { is_implied: false }, "@}")
        } else if self.eat("{|") {
            (Capture::Table, "|}")
        } else {
            self.at += 1;
            (Capture::Simple, "}")
        };
        Ok(Kind::Capture(capture, Box::new(self.enclosed(start, close)?)))
    }

    fn leaf(&mut self) -> Reading<Kind> {
        let start = self.at;
        if self.sees_literal() {
            return self.literal().map(Kind::Literal);
        }
        if self.sees("\\") {
            let error = self.escape();
            return self.invalid(error);
        }
        if self.sees("[") {
            return self.class(false);
        }
        if self.sees("%") {
            return self.percent();
        }
        if self.eat(".") {
            return Ok(Kind::Class(CharSet::any(self.options.bytes)));
        }
        if self.eat("=") {
            let Some(name) = self.name() else {
                return self.expected("the name of a group after `=`");
            };
            return Ok(Kind::BackReference(name.into()));
        }
        if self.eat("$") {
            let capture = match self.name() {
                Some(name) => Capture::Back(name.into()),
                None if self.peek().is_some_and(|byte| byte.is_ascii_digit()) => {
                    match self.number("index")? {
                        0 => {
                            let message = "arguments are numbered from 1";
                            return self.invalid(Diagnostic::error(self.since(start), message));
                        }
                        index => Capture::Argument(index),
                    }
                }
                None => {
                    let error = Diagnostic::error(
                        self.since(start),
                        "expected the name of a group or the number of an argument after `$`",
                    );
                    return self.invalid(error.suggest("the end of the subject is", "!."));
                }
            };
            return Ok(Kind::Capture(capture, Box::new(Expr::empty(self.since(start)))));
        }
        let is_bracketed = self.eat("<");
        let name = self.name();
        let Some(name) = name.filter(|_| !is_bracketed || self.eat(">")) else {
            if self.text[..start].bytes().next_back().is_some_and(is_name_part) {
                let message = "only a rule that is defined with parameters takes arguments";
                let error = Diagnostic::error(Span::new(start, start + 1), message);
                // The rule may be defined further on, where only reading past the arguments is
                // sure to find it. So these errors must not end the reading by their number.
                if self.diagnostics.len() < limits::DIAGNOSTICS / 2 {
                    self.diagnostics.push(error.help("define it as in `list<item> <- …`"));
                }
                self.at = start + 1;
                return self.nested(Self::arguments).map(|_| Kind::Invalid);
            }
            return self.expected(match name {
                Some(_) => "`>`",
                None => "the name of a rule, `&` or `!` after `<`",
            });
        };
        if !is_bracketed && let Some(variant) = self.variant(start) {
            return variant;
        }
        let takes_arguments =
            !is_bracketed && self.parametric.contains(name) && !self.sees("<-") && self.eat("<");
        let arguments = if takes_arguments { self.nested(Self::arguments)? } else { Vec::new() };
        Ok(Kind::Name { name: name.into(), arguments })
    }

    fn arguments(&mut self) -> Reading<Vec<Expr>> {
        let outer = std::mem::replace(&mut self.in_arguments, true);
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.eat(",") {
            self.space();
            arguments.push(self.choice()?);
        }
        self.in_arguments = outer;
        if self.eat(">") { Ok(arguments) } else { self.expected("`,` or `>`") }
    }

    /// A literal that is to be matched.
    pub(super) fn literal(&mut self) -> Reading<Vec<u8>> {
        let start = self.at;
        let bytes = self.quoted()?;
        if !self.options.tokens {
            self.backslashes.note_literal(&self.text[start + 1..self.at - 1], self.since(start));
        }
        if !self.options.bytes && std::str::from_utf8(&bytes).is_err() {
            let error = Diagnostic::error(
                self.since(start),
                "this literal is not valid UTF-8, so it cannot match text",
            );
            return Err(Box::new(error.suggest_bytes()));
        }
        Ok(bytes)
    }

    /// What stands between quotes.
    pub(super) fn quoted(&mut self) -> Reading<Vec<u8>> {
        let rest = self.rest();
        if self.options.tokens {
            let Some(decoded) = literal::decode(rest) else {
                let error = Diagnostic::error(self.here(), "expected a literal");
                return Err(Box::new(
                    error.help("in this form single quotes hold one character; write \"text\""),
                ));
            };
            self.at += decoded.length;
            return Ok(decoded.bytes);
        }
        let Some(length) = rest[1..].find(&rest[..1]) else {
            let error = Diagnostic::error(self.here(), "this literal is never closed");
            return Err(Box::new(error.help(super::habits::QUOTING)));
        };
        let inside = &rest[1..=length];
        let start = self.at;
        self.at += length + 1;
        self.note_multiline(start, start + 1);
        self.at += 1;
        Ok(inside.into())
    }
}
