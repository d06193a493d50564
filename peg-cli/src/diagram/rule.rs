//! Draws the rules of a grammar: what they match, with predicates and captures in boxes.

use super::Figure;
use super::track::{Track, boxed, class, comment, label, predicate, repeat, sequence, whole};
use railroad::{Choice, Empty, LabeledBox, Link, NonTerminal, Terminal, VerticalGrid};
use repeg_compiler::syntax::ast::{Associativity, Attributes, Capture, Expr, Kind, Rule};

impl Figure {
    /// A figure for each rule. `text` is their source.
    pub fn of_grammar(root: &Expr, text: &str) -> Vec<Figure> {
        let figure = |rule: &Rule| Figure {
            name: rule.name.clone(),
            title: title(rule),
            docs: rule.attributes.docs.join("\n"),
            source: text.get(rule.span.start..rule.body.span.end).unwrap_or_default().into(),
            track: whole(Tracks { rule, text, links: true }.track(&rule.body)),
        };
        match &root.kind {
            Kind::Grammar(rules) => rules.iter().map(figure).collect(),
            _ => vec![figure(&Rule::new("pattern", root.span, root.clone()))],
        }
    }
}

/// A rule's name, with its parameters.
fn signature(rule: &Rule) -> String {
    match rule.parameters.is_empty() {
        true => rule.name.clone(),
        false => format!("{}<{}>", rule.name, rule.parameters.join(", ")),
    }
}

/// A rule's signature, after the attributes that change what it matches.
fn title(rule: &Rule) -> String {
    let Attributes { skip, token, spaced, left_recursive, .. } = rule.attributes;
    let marks = [
        (skip, "#[skip] "),
        (token, "#[token] "),
        (spaced, "#[spaced] "),
        (left_recursive, "#[left_recursive] "),
    ];
    let marks = marks.into_iter().filter_map(|(is_set, mark)| is_set.then_some(mark));
    marks.collect::<String>() + &signature(rule)
}

/// Draws one rule.
struct Tracks<'g> {
    rule: &'g Rule,
    text: &'g str,
    /// The rules that it calls have diagrams of their own to link to.
    links: bool,
}

impl<'g> Tracks<'g> {
    /// The source of `expr`, without parentheses around it, if it was written as one token. A class
    /// or a `%name` can stand for a whole tree, none of which starts with it and ends sooner.
    fn token(&self, expr: &Expr) -> Option<&'g str> {
        let (mut source, mut start) = (self.text.get(expr.span.range())?, expr.span.start);
        while let Some(inside) = source.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            start += 1 + inside.len() - inside.trim_start().len();
            source = inside.trim();
        }
        let is_part =
            |child: &Expr| child.span.start <= start && child.span.end < start + source.len();
        let is_token = match expr.kind {
            Kind::Literal(_) | Kind::Class(_) | Kind::BackReference(_) => true,
            Kind::Capture(
                Capture::Position
                | Capture::Argument(_)
                | Capture::Back(_)
                | Capture::Binary(_)
                | Capture::Fields(_),
                _,
            ) => true,
            _ => source.starts_with(['[', '%']) && !expr.children().iter().any(is_part),
        };
        is_token.then_some(source)
    }

    fn track(&self, expr: &Expr) -> Track {
        match (&expr.kind, self.token(expr)) {
            (Kind::Literal(text), _) if text.is_empty() => Box::new(Empty),
            (Kind::Throw { label, message, .. }, _) => {
                comment(&format!("error: {}", if label.is_empty() { message } else { label }))
            }
            (Kind::Capture(Capture::Position, _), _) => comment("position"),
            (Kind::Capture(..), Some(source)) => comment(source),
            (Kind::Literal(_), Some(source)) => Box::new(Terminal::new(label(source))),
            (_, Some(".")) => class("any"),
            (_, Some(source)) => class(source),
            (Kind::Look { body, negated: true, behind: false }, _)
                if self.token(body) == Some(".") =>
            {
                class("end of input")
            }

            (Kind::Choice(parts), _) => {
                Box::new(Choice::new(parts.iter().map(|part| self.track(part)).collect()))
            }
            (&Kind::Repeat { ref body, min, max }, _) => repeat(self.track(body), min, max),
            (Kind::Counted(name, body), _) => {
                boxed(self.track(body), &format!("as often as {name} says"), "capture")
            }
            (Kind::Look { body, negated, behind }, _) => {
                predicate(self.track(body), *negated, *behind)
            }
            (Kind::Capture(capture, body), _) => match caption(capture) {
                Some(caption) => boxed(self.track(body), &caption, "capture"),
                None => self.track(body),
            },
            (Kind::Level(associativity, body), _) => {
                let level = match associativity {
                    Associativity::Left => "level: left",
                    Associativity::Right => "level: right",
                    Associativity::None => "level: no chains",
                };
                sequence([comment(level), self.track(body)])
            }
            (Kind::Name { name, .. }, _) => self.call(name, expr),
            (Kind::Grammar(rules), _) => {
                let row = |rule: &Rule| {
                    let tracks = Tracks { rule, text: self.text, links: false };
                    [comment(&title(rule)), whole(tracks.track(&rule.body))]
                };
                let start = NonTerminal::new(rules.first().map(signature).unwrap_or_default());
                Box::new(LabeledBox::new(
                    start,
                    VerticalGrid::new(rules.iter().flat_map(row).collect()),
                ))
            }
            _ => sequence(expr.children().iter().map(|part| self.track(part))),
        }
    }

    fn call(&self, name: &String, expr: &Expr) -> Track {
        let arguments = expr.children().iter().filter_map(|part| self.text.get(part.span.range()));
        let node = NonTerminal::new(label(&match arguments.collect::<Vec<_>>().join(", ") {
            arguments if arguments.is_empty() => name.clone(),
            arguments => format!("{name}<{arguments}>"),
        }));
        if self.links && !self.rule.parameters.contains(name) {
            Box::new(Link::new(node, format!("#{name}")))
        } else {
            Box::new(node)
        }
    }
}

/// What the box of a capture says. An action changes nothing that is matched, and gets none.
fn caption(capture: &Capture) -> Option<String> {
    Some(match capture {
        Capture::Simple => "capture".into(),
        Capture::Named(name, _) => format!("{name}:"),
        Capture::Span { .. } => "span".into(),
        Capture::Table => "table".into(),
        Capture::Substitution => "substitution".into(),
        Capture::Template(template) => format!("→ '{template}'"),
        Capture::MatchTime(code) => {
            format!("if {}", code.text.split_whitespace().collect::<Vec<_>>().join(" "))
        }
        _ => return None,
    })
}
