//! Reads classes, and everything that starts with `%`.

use super::ast::{Capture, Code, Expr, Kind};
use super::habits::{IGNORING_CASE, variable_i};
use super::{Definition, Parser, Reading, is_name_part, is_name_start, ready_made};
use crate::diagnostic::{Diagnostic, Fix, Span, nearest};
use crate::limits;
use crate::set::{CharSet, binary, named, quote};
use crate::syntax::Options;

/// A pattern for one character of `set`; in a byte pattern, for its UTF-8 encoding.
pub fn encoded_class(set: CharSet, bytes: bool, span: Span) -> Kind {
    if !bytes || set.ranges().last().is_none_or(|range| range.1 < 0x80) {
        return Kind::Class(set);
    }
    let byte = |(first, last): (u8, u8)| {
        Expr::new(Kind::Class(CharSet::range(first.into(), last.into())), span)
    };
    let sequence = |ranges: Vec<(u8, u8)>| {
        Expr::new(Kind::Sequence(ranges.into_iter().map(byte).collect()), span)
    };
    Kind::Choice(named::utf8_sequences(&set).into_iter().map(sequence).collect())
}

/// Where a `%name` stands.
#[derive(Clone, Copy)]
enum Within {
    Pattern,
    Class { ignores_case: bool },
}

impl Parser<'_> {
    /// `%name`, `%x41`, `%i p`, `%<u8>` or `%{label}`.
    pub(super) fn percent(&mut self) -> Reading<Kind> {
        let start = self.at;
        if self.eat("%{") {
            let Some(throw) = self.label()? else { return self.expected("a label") };
            return if self.eat("}") { Ok(throw) } else { self.expected("`}`") };
        }
        if self.eat("%<") {
            return self.binary(start);
        }
        if self.sees("%i")
            && !self.peek_at(2).is_some_and(is_name_part)
            && !self.options.definitions.contains_key("i")
        {
            self.at += 2;
            self.space();
            if self.sees_literal() {
                let text = self.literal()?;
                return Ok(self.ignoring_case(&text, self.since(start)));
            }
            if self.sees("[") {
                return self.class(true);
            }
            if !self.options.in_rust {
                let error = self.expected("a literal or a class after `%i`");
                return error.map_err(|error| Box::new(error.help(IGNORING_CASE)));
            }
            if self.sees_pattern() {
                self.diagnostics.push(variable_i(Span::new(start, start + 2)));
            }
            self.at = start;
        }
        self.named(Within::Pattern)
    }

    /// The rest of `%<u16be>`.
    fn binary(&mut self, start: usize) -> Reading<Kind> {
        let name = self.name().unwrap_or_default();
        if !self.eat(">") {
            return self.expected("the type of a number and `>`, as in `%<u16be>`");
        }
        let span = self.since(start);
        let Some(binary) = binary::named(name) else {
            let error = Diagnostic::error(span, format!("there is no binary number `{name}`"));
            let [big, little] = ["be", "le"].map(|order| format!("%<{name}{order}>"));
            return self.invalid(match binary::named(&format!("{name}be")) {
                Some(_) => error
                    .help(format!("give its byte order: `{big}` or `{little}`"))
                    .fix(Fix::Write(big))
                    .fix(Fix::Write(little)),
                None => error.help("write `u8` or `i8`; or `u16` to `u64`, `i16` to `i64`, `f32` or `f64` with `be` or `le` after it"),
            });
        };
        if !self.options.bytes {
            let error = Diagnostic::error(span, "a binary number cannot be read from text");
            return self.invalid(error.suggest_bytes());
        }
        let (any, count) =
            (Expr::new(Kind::Class(CharSet::any(true)), span), binary.width() as u32);
        let bytes = Kind::Repeat { body: Box::new(any), min: count, max: Some(count) };
        let article = if name.starts_with('u') { "a" } else { "an" };
        let token = Kind::Token(format!("{article} {name}"), Box::new(Expr::new(bytes, span)));
        Ok(Kind::Capture(Capture::Binary(binary), Box::new(Expr::new(token, span))))
    }

    fn ignoring_case(&self, text: &[u8], span: Span) -> Kind {
        let Options { bytes, unicode, .. } = self.options;
        let fold =
            |code: u32, ascii_only| named::ignoring_case(&CharSet::range(code, code), ascii_only);
        let classes: Vec<Kind> = match std::str::from_utf8(text) {
            Ok(text) if !bytes || unicode => text
                .chars()
                .map(|unit| encoded_class(fold(unit.into(), false), bytes, span))
                .collect(),
            _ => text.iter().map(|&byte| Kind::Class(fold(byte.into(), true))).collect(),
        };
        let parts = classes.into_iter().map(|kind| Expr::new(kind, span)).collect();
        Kind::Token(quote(text), Box::new(Expr::new(Kind::Sequence(parts), span)))
    }

    /// `%name`: a definition, a predefined class, a code, or a pattern in the Rust program.
    fn named(&mut self, within: Within) -> Reading<Kind> {
        let start = self.at;
        // A short name can stand for thousands of operators, so the source's length does not bound them.
        if self.copied <= limits::NODES {
            let expr = Expr::new(self.meaning(within)?, self.since(start));
            self.copied += expr.weight();
            if self.copied <= limits::NODES {
                return Ok(expr.kind);
            }
        }
        let message = format!(
            "with its `%` names written out, the pattern is over the limit of {} operators",
            limits::NODES
        );
        self.fail(self.since(start), message)
    }

    fn meaning(&mut self, within: Within) -> Reading<Kind> {
        let (in_class, ignores_case) = match within {
            Within::Pattern => (false, false),
            Within::Class { ignores_case } => (true, ignores_case),
        };
        let fold = |set: CharSet, ascii_only| match ignores_case {
            true => named::ignoring_case(&set, ascii_only),
            false => set,
        };
        let start = self.at;
        self.at += 1;
        // In a class, `::` after a name is two colons, as in LPeg, except in the two namespaces.
        let is_path = !in_class || self.sees("unicode::") || self.sees("common::");
        let name = if is_path { self.path() } else { self.name_in_class() };
        let Some(name) = name else { return self.expected("a name after `%`") };
        let (span, Options { bytes, unicode, .. }) = (self.since(start), &self.options);
        let (bytes, unicode) = (*bytes, *unicode);
        if let Some(definition) = self.options.definitions.get(&name.text).cloned() {
            return Ok(match self.defined(definition, span)? {
                Kind::Literal(text) if ignores_case => self.ignoring_case(&text, span),
                kind => kind,
            });
        }
        if let Some(set) = named::predefined(&name.text, bytes, unicode) {
            // `%W` holds the Kelvin sign, so folding it as it is would bring `k` in.
            let is_narrow = bytes && !unicode;
            let set = match name.text.starts_with(char::is_uppercase) {
                true => fold(set.complement(is_narrow), is_narrow).complement(is_narrow),
                false => fold(set, is_narrow),
            };
            return Ok(if unicode { encoded_class(set, bytes, span) } else { Kind::Class(set) });
        }
        if let Some(property) = name.text.strip_prefix("unicode::") {
            let Some(set) = named::property(property) else {
                let error = Diagnostic::error(
                    name.span,
                    format!("Unicode has no property named `{property}`"),
                );
                return self.invalid(error.help(
                    "name a general category (`Lu`), a script (`Greek`) or a binary property (`XID_Start`)",
                ));
            };
            let class = encoded_class(fold(set, false), bytes, span);
            return Ok(if in_class {
                class
            } else {
                Kind::Token(format!("a character of {property}"), Box::new(Expr::new(class, span)))
            });
        }
        if let Some(rule) = name.text.strip_prefix("common::") {
            return self.ready_made(rule, span);
        }
        if name.text.len() > 1
            && name.text.starts_with('x')
            && name.text.as_bytes()[1].is_ascii_hexdigit()
        {
            let is_code =
                name.text[1..].trim_end_matches('_').bytes().all(|byte| byte.is_ascii_hexdigit());
            if is_code || name.text.as_bytes()[1].is_ascii_digit() {
                self.at = start + 2;
                return self.codes(start, ignores_case);
            }
        }
        if !self.options.in_rust {
            self.undefined(&name, named::predefined_names());
            return Ok(Kind::Invalid);
        }
        // `%Calc::number()` is an entry rule.
        if name.text.contains("::") {
            self.eat("()");
        }
        Ok(Kind::External(self.expression(self.since(start + 1))?))
    }

    /// LPeg refuses `[%w_]`, for the name `w_`. Here it means what it does in Lua's own patterns.
    fn name_in_class(&mut self) -> Option<Code> {
        let start = self.at;
        let name = self.name()?;
        let is_known = |name: &str| {
            self.options.definitions.contains_key(name)
                || named::predefined(name, false, false).is_some()
        };
        if !is_known(name) && name.strip_suffix('_').is_some_and(is_known) {
            self.at -= 1;
        }
        Some(self.code(self.since(start)))
    }

    fn defined(&mut self, definition: Definition, span: Span) -> Reading<Kind> {
        Ok(match definition {
            Definition::Code(code) if self.options.in_rust && code.closure().is_none() => {
                Kind::External(code)
            }
            Definition::Code(code) => {
                Kind::Capture(Capture::MatchTime(code), Box::new(Expr::empty(span)))
            }
            Definition::Text(text) => Kind::Literal(text.into()),
            Definition::Number(count) => {
                let body = Box::new(Expr::new(Kind::Class(CharSet::any(self.options.bytes)), span));
                Kind::Repeat { body, min: count, max: Some(count) }
            }
            Definition::Pattern(mut expr) => {
                expr.relocate(span);
                expr.kind
            }
        })
    }

    /// `%common::name`, as a grammar of its own.
    fn ready_made(&mut self, name: &str, span: Span) -> Reading<Kind> {
        if !ready_made::NAMES.contains(&name) {
            let error = Diagnostic::error(span, format!("there is no `%common::{name}`"));
            return self.invalid(match nearest(name, ready_made::NAMES) {
                Some(close) => error.suggest_name(name, close),
                None => error.help(format!("the names are: {}", ready_made::NAMES.join(", "))),
            });
        }
        let mut rules = ready_made::rules(self.options.bytes);
        rules.sort_by_key(|rule| rule.name != name);
        let expr = Expr::new(Kind::Grammar(rules), span);
        self.defined(Definition::Pattern(expr), span)
    }

    /// The rest of `%x41` or `%x41-5A`.
    fn codes(&mut self, start: usize, ignores_case: bool) -> Reading<Kind> {
        let code = |parser: &mut Self| {
            let digits = parser.eat_while(|byte| byte.is_ascii_alphanumeric());
            match u32::from_str_radix(digits, 16) {
                _ if digits.is_empty() => parser.expected("a hexadecimal code"),
                Ok(code) if code <= CharSet::MAX => Ok((code, digits.len())),
                _ if digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                    parser.fail(parser.since(start), "this code is above the last, `%x10FFFF`")
                }
                _ => parser
                    .fail(parser.since(start), format!("`{digits}` is not a hexadecimal code")),
            }
        };
        let (first, _) = code(self)?;
        let mut last = first;
        if self.sees("-") && self.peek_at(1).is_some_and(|byte| byte.is_ascii_hexdigit())
            || self.sees("-%x")
        {
            self.at += if self.sees("-%x") { 3 } else { 1 };
            last = code(self)?.0;
        }
        let span = self.since(start);
        if first > last {
            let error = Diagnostic::error(span, "this range is backwards");
            return self.invalid(error.suggest("write", format!("%x{last:02X}-{first:02X}")));
        }
        if !self.options.bytes && (0xD800..0xE000).contains(&first) && last < 0xE000 {
            let message = "text holds no surrogate codes, so this can never match";
            return self.invalid(Diagnostic::error(span, message));
        }
        let set = CharSet::range(first, last);
        Ok(if last <= 0xFF {
            Kind::Class(set)
        } else {
            let set = if ignores_case { named::ignoring_case(&set, false) } else { set };
            encoded_class(set, self.options.bytes, span)
        })
    }

    /// `[…]`. Its items are tried in order, which matters where one is not a single character.
    pub(super) fn class(&mut self, ignores_case: bool) -> Reading<Kind> {
        let start = self.at;
        self.at += 1;
        let negated = self.eat("^");
        let (mut alternatives, mut ranges) = (Vec::new(), Vec::new());
        let Options { bytes, tokens, .. } = self.options;
        let first = self.at;
        // The items that `ranges` holds.
        let mut written = Span::new(first, first);
        let flush = |ranges: &mut Vec<(u32, u32)>, span| {
            let set = CharSet::new(ranges.drain(..));
            Expr::new(
                Kind::Class(if ignores_case { named::ignoring_case(&set, bytes) } else { set }),
                span,
            )
        };
        loop {
            if tokens {
                self.space();
            }
            let item = self.at;
            if ranges.is_empty() {
                written.start = item;
            }
            match self.peek() {
                None => return Err(Box::new(self.unclosed_class(start, first))),
                Some(b']') if self.at > first || tokens => break,
                Some(b'%') if self.peek_at(1).is_some_and(is_name_start) => {
                    match self.named(Within::Class { ignores_case })? {
                        Kind::Class(set) => ranges.extend(set.ranges()),
                        kind => {
                            let mut other = Expr::new(kind, self.since(item));
                            if self.options.in_rust && matches!(other.kind, Kind::External(_)) {
                                other = Expr::new(
                                    Kind::Capture(Capture::Numbered(0), Box::new(other)),
                                    self.since(item),
                                );
                            }
                            alternatives
                                .extend((!ranges.is_empty()).then(|| flush(&mut ranges, written)));
                            alternatives.push(other);
                        }
                    }
                }
                Some(_) => {
                    self.note_word(first, negated);
                    self.class_range(&mut ranges)?;
                }
            }
            written.end = self.at;
        }
        if !tokens && self.text[first..self.at].contains('[') {
            self.note_multiline(start, first);
        }
        if !tokens {
            self.backslashes.note_class(&self.text[first..self.at], first);
        }
        self.at += 1;
        let span = self.since(start);
        if alternatives.is_empty() || !ranges.is_empty() {
            alternatives.push(flush(&mut ranges, span));
        }
        Ok(match (alternatives.as_slice(), negated) {
            ([Expr { kind: Kind::Class(set), .. }], _) => {
                Kind::Class(if negated { set.complement(bytes) } else { set.clone() })
            }
            (_, false) => Kind::Choice(alternatives),
            (_, true) => {
                let body = Box::new(Expr::new(Kind::Choice(alternatives), span));
                let any = encoded_class(
                    CharSet::any(bytes && !self.options.unicode),
                    bytes && self.options.unicode,
                    span,
                );
                Kind::Sequence(vec![
                    Expr::new(Kind::Look { body, negated: true, behind: false }, span),
                    Expr::new(any, span),
                ])
            }
        })
    }

    /// A character of a class, or a range. In a byte pattern each byte of a character is an item.
    fn class_range(&mut self, ranges: &mut Vec<(u32, u32)>) -> Reading<()> {
        let start = self.at;
        let mut codes = self.class_codes()?;
        self.refuse_dotted_range(start)?;
        let after = self
            .rest()
            .strip_prefix('-')
            .or_else(|| self.rest().strip_prefix(" -").filter(|_| self.options.tokens));
        let bound = after.map(|after| if self.options.tokens { after.trim_start() } else { after });
        if let Some(bound) = bound.filter(|bound| !bound.is_empty() && !bound.starts_with(']')) {
            self.at = self.text.len() - bound.len();
            let mut upper = self.class_codes()?;
            if let (Some(first), false) = (codes.pop(), upper.is_empty()) {
                let last = upper.remove(0);
                if first > last && self.options.tokens {
                    return Err(Box::new(
                        Diagnostic::error(self.since(start), "this range is backwards")
                            .help("a hyphen itself is `'-'`"),
                    ));
                }
                ranges.push((first, last));
            }
            codes.append(&mut upper);
        }
        ranges.extend(codes.into_iter().map(|code| (code, code)));
        Ok(())
    }

    fn class_codes(&mut self) -> Reading<Vec<u32>> {
        let text = if self.options.tokens && self.sees_literal() {
            self.literal()?
        } else {
            let span = self.here();
            self.at = span.end;
            self.text[span.range()].into()
        };
        Ok(match std::str::from_utf8(&text) {
            Ok(text) if !self.options.bytes => text.chars().map(u32::from).collect(),
            _ => text.into_iter().map(u32::from).collect(),
        })
    }
}
