//! Turns a pattern into track: what it matches, with its predicates and its captures in boxes.

use railroad::{Choice, Comment, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat};
use railroad::{Sequence, SimpleEnd, SimpleStart, Stack, Terminal, VerticalGrid};
use repeg_compiler::syntax::ast::{Capture, Expr, Kind, Rule};

pub type Track = Box<dyn Node>;

/// The width, in pixels, at which a sequence goes on in a new row.
const WIDEST: i64 = 900;
/// The most characters of a label.
const LONGEST: usize = 60;

/// `text` with what XML cannot hold, or would not show, written as escapes.
pub fn printable(text: &str) -> String {
    let is_hidden = |unit: char| unit.is_control() || matches!(unit, '\u{FFFE}' | '\u{FFFF}');
    text.chars()
        .map(|unit| if is_hidden(unit) { unit.escape_default().to_string() } else { unit.into() })
        .collect()
}

fn label(text: &str) -> String {
    // An image would show a run of plain spaces as one.
    let text = &text.replace("  ", "\u{A0}\u{A0}");
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A terminal that stands for more than its own text.
fn class(text: &str) -> Track {
    let mut terminal = Terminal::new(label(text));
    terminal.attr("data-kind".into()).or_insert("class".into());
    Box::new(terminal)
}

fn boxed(inner: Track, caption: &str, kind: &str) -> Track {
    let mut frame = LabeledBox::new(inner, Comment::new(label(caption)));
    frame.attr("data-kind".into()).or_insert(kind.into());
    Box::new(frame)
}

/// Draws one rule.
pub struct Tracks<'g> {
    rule: &'g Rule,
    text: &'g str,
    /// The rules that it calls have diagrams of their own to link to.
    links: bool,
}

impl<'g> Tracks<'g> {
    pub fn of(rule: &'g Rule, text: &'g str, links: bool) -> Self {
        Tracks { rule, text, links }
    }

    pub fn whole(&self) -> Track {
        let parts: Vec<Track> =
            vec![Box::new(SimpleStart), self.track(&self.rule.body), Box::new(SimpleEnd)];
        Box::new(Sequence::new(parts))
    }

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
            Kind::Capture(Capture::Position | Capture::Argument(_) | Capture::Back(_), _) => true,
            _ => source.starts_with(['[', '%']) && !expr.children().iter().any(is_part),
        };
        is_token.then_some(source)
    }

    fn track(&self, expr: &Expr) -> Track {
        match (&expr.kind, self.token(expr)) {
            (Kind::Literal(text), _) if text.is_empty() => Box::new(Empty),
            (Kind::Throw { label: name, .. }, _) => {
                Box::new(Comment::new(label(&format!("error: {name}"))))
            }
            (Kind::Capture(Capture::Position, _), _) => Box::new(Comment::new("position".into())),
            (Kind::Capture(..), Some(source)) => Box::new(Comment::new(label(source))),
            (Kind::Literal(_), Some(source)) => Box::new(Terminal::new(label(source))),
            (_, Some(".")) => class("any"),
            (_, Some(source)) => class(source),
            (Kind::Look { body, negated: true, behind: false }, _)
                if self.token(body) == Some(".") =>
            {
                class("end of input")
            }
            (Kind::Sequence(parts), _) => self.sequence(parts),
            (Kind::Choice(parts), _) => {
                Box::new(Choice::new(parts.iter().map(|part| self.track(part)).collect()))
            }
            (&Kind::Repeat { ref body, min, max }, _) => repeat(self.track(body), min, max),
            (Kind::Look { body, negated, behind }, _) => {
                let (not, side) = (
                    if *negated { "not " } else { "" },
                    if *behind { "preceded" } else { "followed" },
                );
                boxed(
                    self.track(body),
                    &format!("{not}{side} by"),
                    if *negated { "refusal" } else { "predicate" },
                )
            }
            (Kind::Capture(capture, body), _) => match caption(capture) {
                Some(caption) => boxed(self.track(body), &caption, "capture"),
                None => self.track(body),
            },
            (Kind::Name { name, .. }, _) => self.call(name, expr),
            (Kind::Grammar(rules), _) => {
                let row = |rule| -> [Track; 2] {
                    [
                        Box::new(Comment::new(super::title(rule))),
                        Tracks::of(rule, self.text, false).whole(),
                    ]
                };
                let start = NonTerminal::new(rules.first().map(super::title).unwrap_or_default());
                Box::new(LabeledBox::new(
                    start,
                    VerticalGrid::new(rules.iter().flat_map(row).collect()),
                ))
            }
            _ => self.sequence(expr.children()),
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

    fn sequence(&self, parts: &[Expr]) -> Track {
        let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
        for part in parts {
            let track = self.track(part);
            let own = track.compute_geometry().width + 10;
            if width > 0 && width + own > WIDEST {
                rows.push(Sequence::new(std::mem::take(&mut row)));
                width = 0;
            }
            width += own;
            row.push(track);
        }
        if rows.is_empty() {
            return Box::new(Sequence::new(row));
        }
        rows.push(Sequence::new(row));
        Box::new(Stack::new(rows))
    }
}

fn repeat(body: Track, min: u32, max: Option<u32>) -> Track {
    let count = match (min, max) {
        (0 | 1, None | Some(1)) => None,
        (_, None) => Some(format!("at least {min} times")),
        (_, Some(max)) if min == max => Some(format!("{max} times")),
        (0, Some(max)) => Some(format!("at most {max} times")),
        (_, Some(max)) => Some(format!("{min} to {max} times")),
    };
    let back = count.map_or(Box::new(Empty) as Track, |count| Box::new(Comment::new(count)));
    let once = if max == Some(1) { body } else { Box::new(Repeat::new(body, back)) };
    if min == 0 { Box::new(Optional::new(once)) } else { once }
}

/// What the box of a capture says. An action changes nothing that is matched, and gets none.
fn caption(capture: &Capture) -> Option<String> {
    Some(match capture {
        Capture::Simple => "capture".into(),
        Capture::Named(name, _) => format!("{name}:"),
        Capture::Table => "table".into(),
        Capture::Substitution => "substitution".into(),
        Capture::Template(template) => format!("→ '{template}'"),
        Capture::MatchTime(code) => {
            format!("if {}", code.text.split_whitespace().collect::<Vec<_>>().join(" "))
        }
        _ => return None,
    })
}
