//! Reads grammars: attributes, the heads of rules, and recovery after a mistake in one.

use super::ast::{Attributes, Expr, Kind, Rule};
use super::{Parser, Reading, extent, is_name_part, is_name_start};
use crate::code::Type;
use crate::diagnostic::{Diagnostic, Fix, Span, WARNINGS, nearest};
use crate::limits;
use crate::passes::Passes;
use crate::syntax::Options;

/// The attributes that a rule takes, apart from `doc`.
pub const RULE_ATTRIBUTES: [&str; 11] = [
    "entry",
    "memo",
    "expected",
    "message",
    "allow",
    "skip",
    "token",
    "spaced",
    "spanned",
    "node",
    "left_recursive",
];
const PATTERN_ATTRIBUTES: [&str; 5] = ["bytes", "unicode", "tokens", "import", "crate"];

struct Attribute<'t> {
    name: &'t str,
    span: Span,
    /// Written `#![…]`, and so about the whole pattern.
    is_inner: bool,
    text: Option<String>,
    /// The place of the literal that `text` is, or of the type of tokens, or else of the name.
    value: Span,
    list: Vec<(&'t str, Span)>,
}

/// Applies the attribute `#[…]` at `span`, which stands before a pattern in a macro.
///
/// # Errors
///
/// The attribute is malformed, or is not one that a pattern takes.
pub fn apply_attribute(text: &str, span: Span, options: &mut Options) -> Result<(), Diagnostic> {
    let marked = format!("#!{}", &text[span.start + 1..span.end]);
    let tokens = Options { tokens: true, ..options.clone() };
    let parsed = super::parse(&marked, Span::new(0, marked.len()), &tokens);
    *options = Options { tokens: options.tokens, ..parsed.options };
    let Some(error) = parsed.diagnostics.into_iter().next() else { return Ok(()) };
    let moved = |offset: usize| span.start + offset.saturating_sub(1);
    Err(Diagnostic { span: Span::new(moved(error.span.start), moved(error.span.end)), ..error })
}

/// The error for a precedence marker anywhere but before an alternative of a rule.
pub fn misplaced_level(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a precedence marker must start an alternative of a rule")
        .help("put it after `<-` or `/`, outside all brackets: `e <- #[left] e '+' e / number`")
}

/// The error for an import that is malformed, or anywhere but at the start of a grammar.
pub fn misplaced_import(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        "an import is written `#![import = \"file.peg\"]`, before the first rule",
    )
    .help("it goes inside the grammar's braces, string or file")
}

impl<'t> Parser<'t> {
    /// The whole source.
    pub(super) fn pattern(&mut self) -> Expr {
        self.space();
        let start = self.at;
        let mut attributes = Attributes::default();
        let result = self.attributes(&mut attributes, true).and_then(|()| {
            let head = self.at;
            self.equals_defines = self.name().is_some_and(|_| {
                self.rest().trim_start().starts_with('=')
                    && !self.rest().trim_start().starts_with("=>")
            });
            self.at = head;
            if self.sees_rule() {
                return Ok(self.grammar(attributes));
            }
            let is_set = |name: &&str| attributes.flag(name).is_some_and(|flag| *flag);
            if RULE_ATTRIBUTES.iter().any(is_set)
                || attributes.expected.is_some()
                || attributes.message.is_some()
            {
                return self.expected("a rule after the attribute");
            }
            self.options.allowed.append(&mut attributes.allowed);
            if self.is_imported || !self.imports.is_empty() && self.peek().is_none() {
                return self.without_rules();
            }
            let expr = self.choice()?;
            if self.sees_rule() {
                let error = Diagnostic::error(
                    Span::new(start, expr.span.end),
                    "this pattern stands before the first rule",
                );
                return Err(Box::new(error.help("give it a name, as in `start <- …`")));
            }
            self.end_of_pattern()?;
            let span = expr.span;
            Ok(match self.imports.is_empty() {
                true => expr,
                // As a rule that no other can name, the pattern sees the imported ones.
                false => Expr::new(Kind::Grammar(vec![Rule::new("", span, expr)]), span),
            })
        });
        result.unwrap_or_else(|error| {
            self.report(*error);
            Expr::new(Kind::Invalid, Span::new(start, self.text.len()))
        })
    }

    /// The rest of a source that has no rules, and for which a bare pattern will not do.
    fn without_rules(&self) -> Reading<Expr> {
        let (message, cure) = match (self.is_imported, self.peek()) {
            (true, None) => return Ok(Expr::new(Kind::Grammar(Vec::new()), self.here())),
            (true, Some(_)) => {
                ("an imported file holds only rules", "give this a name, as in `item <- …`")
            }
            (false, _) => (
                "this grammar has only imports, so matching has nowhere to start",
                "after them, write a rule, or the name of an imported one",
            ),
        };
        let last = self.imports.last().filter(|_| !self.is_imported);
        let place = last.map_or(self.here(), |import| import.1);
        Err(Box::new(Diagnostic::error(place, message).help(cure)))
    }

    fn end_of_pattern(&self) -> Reading<()> {
        match self.peek() {
            None => Ok(()),
            Some(_) => Err(Box::new(match self.level() {
                Some((_, length)) => misplaced_level(Span::new(self.at, self.at + length)),
                None => self.unexpected(),
            })),
        }
    }

    fn report(&mut self, error: Diagnostic) {
        self.diagnostics.push(match self.multiline_literal.take() {
            Some(open) if self.text[open..].starts_with('[') => {
                Diagnostic::error(Span::new(open, open + 1), "this `[` is not closed on its line")
            }
            Some(open) => Diagnostic::error(
                Span::new(open, open + 1),
                "this literal is not closed on its line",
            )
            .help(super::habits::QUOTING),
            None => error,
        });
    }

    /// The rules of the whole source. A mistake costs only the rule that it is in.
    fn grammar(&mut self, first: Attributes) -> Expr {
        let (start, mut rules, mut attributes) = (self.at, Vec::new(), first);
        while self.peek().is_some() {
            // Finding a mistake can take a scan of all the rest, so their number must be bounded.
            if self.diagnostics.len() > limits::DIAGNOSTICS {
                return Expr::new(Kind::Invalid, self.since(start));
            }
            let mut rule = None;
            let resume = self.at + self.here().range().len();
            let result = self
                .rule(std::mem::take(&mut attributes), &mut rule)
                .and_then(|()| if self.sees_rule() { Ok(()) } else { self.end_of_pattern() });
            if let Err(error) = result {
                if let Some(rule) = &mut rule {
                    rule.body.kind = Kind::Invalid;
                }
                self.at = self.multiline_literal.map_or(self.at, |quote| quote + 1).max(resume);
                self.report(*error);
                self.skip_to_rule();
            }
            rules.extend(rule);
        }
        Expr::new(
            if rules.is_empty() { Kind::Invalid } else { Kind::Grammar(rules) },
            self.since(start),
        )
    }

    /// The rules of a grammar inside brackets.
    pub(super) fn nested_grammar(&mut self) -> Reading<Expr> {
        let (start, mut rules) = (self.at, Vec::new());
        while self.sees_rule() {
            let mut rule = None;
            self.rule(Attributes::default(), &mut rule)?;
            rules.extend(rule);
        }
        Ok(Expr::new(Kind::Grammar(rules), self.since(start)))
    }

    fn skip_to_rule(&mut self) {
        (self.depth, self.in_arguments) = (0, false);
        while let Some(byte) = self.peek() {
            let before = self.text.as_bytes()[self.at - 1];
            let continues_name = is_name_part(before) || !before.is_ascii();
            match byte {
                b'-' if !self.options.tokens && self.sees("--") => self.space(),
                b'\'' | b'"' if !self.options.tokens => {
                    let inside = &self.rest()[1..];
                    let end = inside.find([byte as char, '\n']);
                    self.at +=
                        end.filter(|&end| inside.as_bytes()[end] == byte).map_or(1, |end| end + 2);
                }
                _ if (byte == b'#' || !continues_name) && self.sees_rule() => return,
                _ => self.at = self.here().end,
            }
        }
    }

    /// Whether the head of a rule, or an attribute, comes next.
    pub(super) fn sees_rule(&mut self) -> bool {
        if self.sees("#[") || self.sees("#![") {
            return self.level().is_none();
        }
        let (start, gaps) = (self.at, self.gaps.take());
        let seen = self.peek().is_some_and(is_name_start) && self.head().is_some();
        (self.at, self.gaps) = (start, gaps);
        seen
    }

    /// Reads `name<parameters>: Type <-`, and gives the rule with the span of its arrow.
    fn head(&mut self) -> Option<(Rule, Span)> {
        let start = self.at;
        let name = self.name()?;
        let span = self.since(start);
        let (mut parameters, mut declared) = (Vec::new(), None);
        if self.sees("<") && !self.sees("<-") {
            self.at += 1;
            loop {
                self.space();
                parameters.push(self.name()?.to_string());
                self.space();
                if !self.eat(",") {
                    break;
                }
            }
            self.eat(">").then_some(())?;
        }
        self.space();
        if self.sees(":") && !["::", ":}", ":="].iter().any(|token| self.sees(token)) {
            self.at += 1;
            self.space();
            let length = extent::type_before_arrow(self.rest())?;
            let written = self.rest()[..length].trim_end();
            declared = Some(Type::opaque(written, Span::new(self.at, self.at + written.len())));
            self.at += length;
        }
        let arrow = self.at;
        let is_equals = self.sees("=")
            && !self.sees("=>")
            && (self.equals_defines || !self.peek_at(1).is_some_and(is_name_start));
        (["<-", "::=", ":=", "←"].iter().any(|token| self.eat(token))
            || is_equals && self.eat("="))
        .then_some(())?;
        Some((
            Rule { parameters, declared, ..Rule::new(name, span, Expr::new(Kind::Invalid, span)) },
            self.since(arrow),
        ))
    }

    /// Reads a rule into `slot`, which keeps its head even if its body has a mistake.
    fn rule(&mut self, mut attributes: Attributes, slot: &mut Option<Rule>) -> Reading<()> {
        self.multiline_literal = None;
        self.attributes(&mut attributes, false)?;
        let start = self.at;
        let Some((rule, arrow)) = self.head() else {
            self.at = start;
            return self.expected("a rule after the attribute");
        };
        if &self.text[arrow.range()] != "<-" {
            let message =
                format!("a rule is defined with `<-`, not `{}`", &self.text[arrow.range()]);
            let error = Diagnostic::error(arrow, message).fix(Fix::Write("<-".into()));
            self.diagnostics.push(error.help(format!("write `{} <- …`", rule.name)));
        }
        let mut seen = std::collections::HashSet::new();
        if let Some(twice) = rule.parameters.iter().find(|&name| !seen.insert(name)) {
            let message = format!("`{}` has two parameters named `{twice}`", rule.name);
            self.diagnostics.push(Diagnostic::error(rule.span, message));
        }
        self.skips |= attributes.skip;
        let spacings = [attributes.skip || attributes.token, attributes.spaced];
        if spacings == [true; 2] || attributes.skip && !rule.parameters.is_empty() {
            let (conflict, help) = match attributes.spaced {
                true => {
                    ("be `#[spaced]` and a token at once", "let the token call a `#[spaced]` rule")
                }
                false => ("be `#[skip]` and have parameters", "skip a rule that calls it"),
            };
            let error = Diagnostic::error(rule.span, format!("`{}` cannot {conflict}", rule.name));
            self.diagnostics.push(error.help(help));
        }
        if !rule.parameters.is_empty() {
            self.parametric.insert(rule.name.clone());
        }
        let rule = slot.insert(Rule { attributes, ..rule });
        if let Some(declared) = &mut rule.declared {
            *declared = self.declared(declared.span)?;
        }
        self.space();
        // As in LPeg, `a <- b <- 'x'` makes the rest of the rules a grammar inside `a`.
        rule.body = if self.sees_rule() && !self.sees("#") {
            self.nested(Self::nested_grammar)?
        } else {
            self.choice()?
        };
        Ok(())
    }

    pub(super) fn attributes(
        &mut self,
        attributes: &mut Attributes,
        is_first: bool,
    ) -> Reading<()> {
        while self.sees("#[") || self.sees("#![") {
            let attribute = self.attribute()?;
            if let Err(error) = self.apply(attribute, attributes, is_first) {
                self.diagnostics.push(*error);
            }
            self.space();
        }
        Ok(())
    }

    fn attribute(&mut self) -> Reading<Attribute<'t>> {
        let is_inner = self.sees("#!");
        self.at += 2 + usize::from(is_inner);
        self.space();
        let start = self.at;
        let Some(name) = self.name() else { return self.expected("the name of an attribute") };
        let span = self.since(start);
        let mut attribute =
            Attribute { name, span, is_inner, text: None, value: span, list: Vec::new() };
        self.space();
        if name == "tokens" {
            attribute.value = self.token_type()?;
        } else if self.eat("=") {
            self.space();
            if !self.sees_literal() {
                return self.expected("a string");
            }
            let start = self.at;
            attribute.text = Some(String::from_utf8_lossy(&self.quoted()?).into());
            attribute.value = self.since(start);
        } else if self.eat("(") {
            loop {
                self.space();
                let start = self.at;
                let Some(name) = self.name() else { break };
                attribute.list.push((name, self.since(start)));
                self.space();
                self.eat(",");
            }
            if !self.eat(")") {
                return self.expected("a name or `)`");
            }
        }
        self.space();
        if self.eat("]") { Ok(attribute) } else { self.expected("`]`") }
    }

    fn apply(
        &mut self,
        attribute: Attribute<'t>,
        attributes: &mut Attributes,
        is_first: bool,
    ) -> Reading<()> {
        let Attribute { name, span, is_inner, text, value, list } = attribute;
        let is_bare = text.is_none() && list.is_empty();
        let refuse = |span, message: String, name: &str, known: &[&str]| {
            let error = Diagnostic::error(span, message);
            Err(Box::new(
                match nearest(name, known.iter().copied()).filter(|close| *close != name) {
                    Some(close) => error.suggest_name(name, close),
                    None => error.help(format!("the names are: {}", known.join(", "))),
                },
            ))
        };
        let disagrees = |what: &str| {
            let message =
                format!("this file is for {what}, but the grammar that imports it is not");
            let cure = format!("write `#![{name}]` in that grammar too, or remove it here");
            Err(Box::new(Diagnostic::error(span, message).help(cure)))
        };
        let is_flag = attributes.flag(name).is_some();
        match (name, text) {
            ("left" | "right" | "none", _) => return Err(Box::new(misplaced_level(span))),
            ("bytes" | "unicode" | "tokens", _) if !is_first => {
                return self.fail(span, format!("`#[{name}]` must come before the first rule"));
            }
            _ if is_inner && (is_flag || matches!(name, "expected" | "message")) => {
                return self.fail(
                    span,
                    format!("`#[{name}]` belongs on a rule, not on the whole pattern"),
                );
            }
            _ if !is_bare && (is_flag || matches!(name, "bytes" | "unicode")) => {
                return self.fail(span, format!("`#[{name}]` takes no value"));
            }
            ("bytes", _) if self.is_imported && !self.options.bytes => return disagrees("bytes"),
            ("unicode", _) if self.is_imported && !self.options.unicode => {
                return disagrees("Unicode classes");
            }
            ("import", Some(path)) if is_inner && is_first && !path.is_empty() => {
                self.imports.push((path, value));
            }
            ("import", _) => {
                self.lacks_rules = true;
                return Err(Box::new(misplaced_import(span)));
            }
            ("tokens", _) if self.is_imported && self.options.token_type.is_none() => {
                return disagrees("tokens");
            }
            ("tokens", _) => {
                (self.options.token_type, self.options.bytes) = (Some(self.declared(value)?), true);
            }
            ("bytes", _) => self.options.bytes = true,
            ("unicode", _) => self.options.unicode = true,
            _ if is_flag => attributes.flag(name).into_iter().for_each(|flag| *flag = true),
            ("expected", Some(text)) => attributes.expected = Some(text),
            ("expected", None) => {
                return self
                    .fail(span, "`#[expected]` needs a text, as in `#[expected = \"a number\"]`");
            }
            ("message", Some(text)) if !text.is_empty() => attributes.message = Some(text),
            ("message", _) => {
                let example = "`#[message = \"a value is missing\"]`";
                return self.fail(span, format!("`#[message]` needs a text, as in {example}"));
            }
            ("doc", Some(line)) if is_inner => self.options.docs.push(line),
            ("doc", Some(line)) => attributes.docs.push(line),
            ("allow", _) => {
                for (warning, span) in list {
                    if !WARNINGS.contains(&warning) && warning != "warnings" {
                        return refuse(
                            span,
                            format!("there is no warning named `{warning}`"),
                            warning,
                            &WARNINGS,
                        );
                    }
                    (if is_inner { &mut self.options.allowed } else { &mut attributes.allowed })
                        .push(warning.into());
                }
            }
            ("without_passes", _) => {
                for (pass, span) in list {
                    match self.options.passes.without(pass) {
                        Some(passes) => self.options.passes = passes,
                        None => {
                            return refuse(
                                span,
                                format!("there is no pass named `{pass}`"),
                                pass,
                                &Passes::NAMES,
                            );
                        }
                    }
                }
            }
            ("crate", _) => {
                return self
                    .fail(span, "`#[crate = path]` belongs before the pattern, in the macro");
            }
            _ => {
                let known = [RULE_ATTRIBUTES.as_slice(), &PATTERN_ATTRIBUTES].concat();
                return refuse(span, format!("there is no attribute named `{name}`"), name, &known);
            }
        }
        Ok(())
    }
}
