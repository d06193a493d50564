//! Writes a grammar as source.

use super::{
    Action, Binary, Capture, Dialect, Expr, Function, Grammar, LETTERS, MESSAGE, RECOVERED, WORD,
};
use super::{Associativity, Recursion, Spacing};

fn is_plain(code: u32) -> bool {
    matches!(code, 9..=13 | 32..=126)
}

fn class(ranges: &[(u32, u32)], negated: bool, grammar: &Grammar) -> String {
    let is_plain = ranges.iter().all(|&(first, last)| is_plain(first) && is_plain(last));
    let range = |&(first, last): &(u32, u32)| match (first as u8 as char, last as u8 as char) {
        _ if !is_plain => format!("%x{first:02X}-{last:02X}"),
        (first, last) if first == last => first.into(),
        (first, last) => format!("{first}-{last}"),
    };
    match (ranges, negated) {
        ([], true) => ".".into(),
        ([(9, 13), (32, 32)], false) => "%s".into(),
        ([(0x30, 0x39)], true) => "%D".into(),
        _ if ranges == LETTERS && grammar.unicode => if negated { "%A" } else { "%a" }.into(),
        _ => {
            let members: String = ranges.iter().map(range).collect();
            format!("[{}{members}]", if negated { "^" } else { "" })
        }
    }
}

/// A class after `%i`, written with a complement inside it wherever it can be.
fn caseless_class(ranges: &[(u32, u32)], negated: bool, grammar: &Grammar) -> String {
    let caret = if negated { "" } else { "^" };
    match ranges {
        _ if ranges == WORD => format!("[{caret}%W]"),
        _ if ranges == &WORD[2..] => format!("[{caret}%L]"),
        _ => class(ranges, negated, grammar),
    }
}

impl Grammar {
    /// Whether a literal is written in quotes. If not it is a sequence of codes, which fail apart.
    pub fn is_quoted(&self, codes: &[u32]) -> bool {
        codes.iter().all(|&code| is_plain(code) || !self.bytes && code > 0x80)
    }

    /// The source of an untyped grammar for `Peg`, without `#[bytes]`.
    pub fn source(&self) -> String {
        self.rules_source(false)
    }

    /// The source for `peg!`, without `#[bytes]`.
    pub fn macro_source(&self) -> String {
        self.rules_source(true)
    }

    fn rules_source(&self, has_rust: bool) -> String {
        let written = (0..self.rules.len()).filter(|&rule| self.rules[rule].written == rule);
        let rules = written.map(|rule| Printer { grammar: self, rule, has_rust }.definition());
        let unicode = if self.unicode { "#![unicode] " } else { "" };
        format!("{unicode}{}", Vec::from_iter(rules).join("  "))
    }

    /// Whether its recovery rule has a `#[message]`.
    pub fn has_message(&self) -> bool {
        matches!(self.recovery, Some(Expr::Call(_)))
            && self.dialect != Dialect::Lpeg
            && self.seed % 4 == 1
    }

    /// The name of a rule.
    pub fn rule_name(&self, rule: usize) -> String {
        match self.recovery {
            Some(Expr::Call(recovery)) if recovery == rule => RECOVERED.into(),
            _ => format!("r{}", self.rules[rule].written),
        }
    }
}

struct Printer<'g> {
    grammar: &'g Grammar,
    /// The rule that is being written.
    rule: usize,
    /// The source may hold Rust.
    has_rust: bool,
}

impl Printer<'_> {
    /// Whether to use an operator's second spelling.
    fn varies(&self) -> bool {
        self.grammar.dialect != Dialect::Lpeg && self.grammar.seed.is_multiple_of(3)
    }

    fn definition(&self) -> String {
        let rule = &self.grammar.rules[self.rule];
        let mut head = String::new();
        head.extend(rule.is_memoised.then_some("#[memo] "));
        head.extend(rule.is_entry.then_some("#[entry] "));
        head.extend(rule.expected.as_ref().map(|name| format!("#[expected = {name:?}] ")));
        let has_message =
            self.grammar.rule_name(self.rule) == RECOVERED && self.grammar.has_message();
        head.extend(
            has_message.then(|| format!("#[allow(unused_attribute)] #[message = {MESSAGE:?}] ")),
        );
        head.extend(rule.is_spanned.then_some("#[spanned] "));
        head.extend(rule.is_node.then_some("#[node] "));
        head += match rule.spacing {
            Spacing::Inherited => "",
            Spacing::Token => "#[token] ",
            Spacing::Spaced => "#[spaced] ",
            Spacing::Skip => "#[skip] ",
        };
        if matches!(rule.recursion, Recursion::Suffixes | Recursion::Growth) {
            head += "#[left_recursive] ";
        }
        head += &self.call(self.rule);
        head.extend(rule.written_type().map(|kind| format!(": {}", self.grammar.spell(kind))));
        let Recursion::Levels(markers) = &rule.recursion else {
            return format!("{head} <- {}", self.expr(&rule.body));
        };
        let alternatives = markers.iter().zip(rule.body.children()).map(|(marker, alternative)| {
            let marker = match marker {
                Some(Associativity::Left) => "#[left] ",
                Some(Associativity::Right) => "#[right] ",
                Some(Associativity::Neither) => "#[none] ",
                None => "",
            };
            format!("{marker}{}", self.expr(alternative))
        });
        format!("{head} <- {}", Vec::from_iter(alternatives).join(" / "))
    }

    /// A rule that calls itself passes its parameters on.
    fn call(&self, rule: usize) -> String {
        let argument = |(index, argument)| match rule == self.rule {
            true => format!("p{index}"),
            false => self.expr(argument),
        };
        let arguments = self.grammar.rules[rule].body.arguments().into_iter().enumerate();
        match (self.grammar.rule_name(rule), Vec::from_iter(arguments.map(argument))) {
            (name, arguments) if arguments.is_empty() => name,
            (name, arguments) => format!("{name}<{}>", arguments.join(", ")),
        }
    }

    fn all(&self, parts: &[Expr], between: &str) -> String {
        format!("({})", Vec::from_iter(parts.iter().map(|part| self.expr(part))).join(between))
    }

    fn expr(&self, expr: &Expr) -> String {
        let grammar = self.grammar;
        match expr {
            Expr::Literal(codes) if grammar.is_quoted(codes) => {
                format!("'{}'", String::from_utf8_lossy(&grammar.encode(codes)))
            }
            Expr::Literal(codes) => {
                let codes: Vec<_> = codes.iter().map(|code| format!("%x{code:02X}")).collect();
                format!("({})", codes.join(" "))
            }
            Expr::Class(ranges, negated) => class(ranges, *negated, grammar),
            Expr::Caseless(body) => match &**body {
                Expr::Class(ranges, negated) => {
                    format!("%i {}", caseless_class(ranges, *negated, grammar))
                }
                _ => format!("%i {}", self.expr(body)),
            },
            Expr::Sequence(parts) => self.all(parts, " "),
            Expr::Choice(parts) => match &parts[..] {
                [body, Expr::Throw(label)] if self.varies() => {
                    format!("({}^{label})", self.expr(body))
                }
                _ => self.all(parts, " / "),
            },
            Expr::Repeat(body, min, max) => {
                let suffix = match (min, max) {
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (_, None) => format!("^+{min}"),
                    (0, Some(1)) => "?".into(),
                    (0, Some(max)) => format!("^-{max}"),
                    _ => format!("^{min}"),
                };
                self.expr(body) + &suffix
            }
            Expr::Counted(name, body, _) => format!("({}^={name})", self.expr(body)),
            Expr::Ahead(body, negated) => {
                format!("({}{})", if *negated { "!" } else { "&" }, self.expr(body))
            }
            Expr::Behind(body, negated, _) => {
                format!("(<{} {})", if *negated { "!" } else { "&" }, self.expr(body))
            }
            Expr::Call(rule) => self.call(*rule),
            Expr::Operand(_, body) => self.expr(body),
            Expr::Parameter(index, _) => format!("p{index}"),
            Expr::Embed(index) => match &grammar.embedded[*index] {
                inner if inner.is_nested => format!("({})", inner.rules_source(self.has_rust)),
                inner => format!("%{}", inner.item_name()),
            },
            Expr::Same(name) => format!("={name}"),
            Expr::Throw(label) => format!("%{{{label}}}"),
            Expr::Capture(kind, body) => self.capture(kind, &self.expr(body)),
        }
    }

    fn capture(&self, kind: &Capture, body: &str) -> String {
        let arrow = |arrow: &str, action: &Action| {
            let mark = if action.function == Function::Check { "?" } else { "" };
            format!("({body} {arrow}{mark} {})", self.action(action, arrow == "=>"))
        };
        match kind {
            Capture::Simple => format!("{{ {body} }}"),
            Capture::Position => "{}".into(),
            Capture::Argument => "$1".into(),
            Capture::Binary(Binary { width, is_signed, is_little }) => {
                let order = ["be", "le"][usize::from(*is_little)].repeat(usize::from(*width > 1));
                format!("%<{}{}{order}>", if *is_signed { 'i' } else { 'u' }, 8 * width)
            }
            Capture::Group => format!("{{: {body} :}}"),
            Capture::Named(name) => format!("{{:{name}: {body} :}}"),
            Capture::Back(name) => format!("${name}"),
            Capture::Table if self.varies() => format!("({body} -> {{}})"),
            Capture::Table | Capture::Record(_) => format!("{{| {body} |}}"),
            Capture::Span | Capture::RuleSpan => format!("{{@ {body} @}}"),
            Capture::Substitution => format!("{{~ {body} ~}}"),
            Capture::Template(text) => format!("({body} -> '{text}')"),
            Capture::Numbered(index) => format!("({body} -> {index})"),
            Capture::Map => format!("({body} -> LOOKUP)"),
            Capture::Constant if !self.has_rust => format!("({body} -> 'ab')"),
            Capture::Constant if self.grammar.bytes && self.grammar.dialect == Dialect::Typed => {
                format!("({body} -> {{ b\"ab\".to_vec() }})")
            }
            Capture::Constant => format!("({body} -> {{ String::from(\"ab\") }})"),
            Capture::Function(action) => arrow("->", action),
            Capture::Accumulator(action) => arrow(">>", action),
            Capture::Fold(action) => arrow("~>", action),
            Capture::Guard(action) => arrow("=>", action),
        }
    }

    fn action(&self, action: &Action, takes_cursor: bool) -> String {
        let name = format!("{:?}", action.function).to_lowercase();
        let path = match action.function {
            Function::Variant(variant) => format!("Tree::{variant}"),
            Function::Doubled | Function::Graft => name,
            _ if self.grammar.dialect == Dialect::Typed => {
                format!("{name}{}", action.parameters.len())
            }
            _ => name,
        };
        if !action.is_closure {
            return path;
        }
        let mut names = Vec::from_iter(takes_cursor.then(|| "cursor".to_owned()));
        let mut head = names.clone();
        for (index, kind) in action.parameters.iter().enumerate() {
            let annotation = kind.as_ref().map(|kind| format!(": {}", self.grammar.spell(kind)));
            names.push(format!("v{index}"));
            head.push(format!("v{index}{}", annotation.unwrap_or_default()));
        }
        format!("{{ |{}| {path}({}) }}", head.join(", "), names.join(", "))
    }
}
