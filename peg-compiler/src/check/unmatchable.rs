//! Warns of alternatives that an earlier one hides, and of sequences that can never match.
//!
//! Both compare what one pattern needs at its start with what is enough for another to succeed.
//! Each side errs towards knowing less, so a warning is never wrong.

use super::{Grammar, mention};
use crate::diagnostic::Diagnostic;
use crate::set::CharSet;
use crate::syntax::ast::{Capture, Expr, Kind};

/// How many characters, rules and earlier alternatives are looked at, which keeps this linear.
const LONGEST: usize = 24;
const MOST_RULES: usize = 4;
const MOST_EARLIER: usize = 48;

/// The classes that the start of a subject is compared with, one for each character.
struct Start<'g> {
    grammar: &'g Grammar,
    classes: Vec<CharSet>,
    /// The pattern consumes exactly these characters, so what follows it can add to them.
    is_exact: bool,
    fuel: usize,
}

impl<'g> Start<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        Start { grammar, classes: Vec::new(), is_exact: true, fuel: 64 }
    }

    /// Adds the characters of a literal or a class, if `expr` is one.
    fn add_leaf(&mut self, expr: &Expr) -> bool {
        let single = |code: u32| CharSet::range(code, code);
        match &expr.kind {
            Kind::Class(set) => self.classes.push(set.clone()),
            Kind::Literal(text) if text.len() > LONGEST => return false,
            Kind::Literal(text) => match std::str::from_utf8(text) {
                Ok(text) if !self.grammar.options.bytes => {
                    self.classes.extend(text.chars().map(|unit| single(unit.into())))
                }
                _ => self.classes.extend(text.iter().map(|&byte| single(byte.into()))),
            },
            _ => return false,
        }
        true
    }

    /// What `expr` matches exactly as, where that is another pattern.
    fn see_through(&mut self, expr: &'g Expr, depth: usize) -> Option<(&'g Expr, usize)> {
        self.fuel = self.fuel.checked_sub(1)?;
        match &expr.kind {
            Kind::Capture(Capture::MatchTime(_), _) => None,
            Kind::Capture(_, body) | Kind::Token(_, body) => Some((body, depth)),
            Kind::Call(rule) if depth < MOST_RULES => {
                Some((&self.grammar.rules[*rule].body, depth + 1))
            }
            _ => None,
        }
    }

    /// Adds what every match of `expr` starts with.
    fn needed(&mut self, expr: &'g Expr, depth: usize) {
        if !self.is_exact || self.add_leaf(expr) {
            return;
        }
        match (&expr.kind, self.see_through(expr, depth)) {
            (_, Some((inner, depth))) => self.needed(inner, depth),
            (Kind::Sequence(parts), _) => parts.iter().for_each(|part| self.needed(part, depth)),
            (Kind::Repeat { body, min: 1.., .. }, _) => {
                self.needed(body, depth);
                self.is_exact = false;
            }
            _ => self.is_exact = false,
        }
    }

    /// Adds a start on which `expr` surely succeeds; false if none is known.
    fn enough(&mut self, expr: &'g Expr, depth: usize) -> bool {
        if self.is_exact && self.add_leaf(expr) {
            return true;
        }
        match (&expr.kind, self.see_through(expr, depth)) {
            (_, Some((inner, depth))) => self.enough(inner, depth),
            (Kind::Sequence(parts), _) => parts.iter().all(|part| self.enough(part, depth)),
            (Kind::Repeat { body, min: min @ (0 | 1), .. }, _) => {
                let succeeds = *min == 0 || self.enough(body, depth);
                self.is_exact = false;
                succeeds
            }
            _ => false,
        }
    }

    fn implies(&self, other: &Start<'_>) -> bool {
        self.classes.len() >= other.classes.len()
            && self.classes.iter().zip(&other.classes).all(|(a, b)| a.is_within(b))
    }
}

fn needed<'g>(grammar: &'g Grammar, expr: &'g Expr) -> Start<'g> {
    let mut start = Start::new(grammar);
    start.needed(expr, 0);
    start
}

fn enough<'g>(grammar: &'g Grammar, expr: &'g Expr) -> Option<Start<'g>> {
    let mut start = Start::new(grammar);
    start.enough(expr, 0).then_some(start)
}

/// Whether `longer` starts with a call of the rule that is all of `shorter`.
fn extends_call(grammar: &Grammar, shorter: &Expr, longer: &Expr) -> bool {
    let Kind::Call(rule) = shorter.kind else { return false };
    let first = if let Kind::Sequence(parts) = &longer.kind { parts.first() } else { Some(longer) };
    first.is_some_and(|first| matches!(first.kind, Kind::Call(other) if other == rule))
        && !grammar.properties.rules[rule].effects
}

/// The warning for `hidden`, which follows an alternative that always succeeds.
pub fn never_tried(before: &Expr, hidden: &Expr) -> Diagnostic {
    let (message, help) = match hidden.kind {
        Kind::Throw { .. } => (
            "this label is never raised: the pattern before it always matches",
            "put the label on a part that can fail",
        ),
        _ if before.span.range().is_empty() => (
            "this alternative is never tried: the one before it is empty, and always matches",
            "remove one `/`; in a string or a file, a comment starts with `--`",
        ),
        _ => (
            "this alternative is never tried: the one before it always matches",
            "put the alternative that can match nothing last",
        ),
    };
    Diagnostic::warning("hidden_alternative", hidden.span, message).help(help)
}

pub fn warn(grammar: &Grammar, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    // In a rule with parameters, a claim could hold for one use and not for the rule as written.
    let mut uses = std::collections::HashMap::new();
    grammar.rules.iter().for_each(|rule| *uses.entry(rule.span).or_insert(0) += 1);
    for rule in grammar.rules.iter().filter(|rule| uses[&rule.span] == 1) {
        rule.body.visit(&mut |expr| match &expr.kind {
            Kind::Choice(alternatives) => hidden(grammar, expr, alternatives, text, diagnostics),
            Kind::Sequence(parts) => parts
                .windows(2)
                .for_each(|pair| diagnostics.extend(starved(grammar, &pair[0], &pair[1], text))),
            _ => {}
        });
    }
}

fn hidden(
    grammar: &Grammar,
    choice: &Expr,
    alternatives: &[Expr],
    text: &str,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let starts: Vec<_> =
        alternatives.iter().map(|alternative| enough(grammar, alternative)).collect();
    for (index, later) in alternatives.iter().enumerate().skip(1) {
        // A class and `p^label` are choices that the user did not write as such.
        if later.span.start == choice.span.start || matches!(later.kind, Kind::Throw { .. }) {
            continue;
        }
        let start = needed(grammar, later);
        let hides = |&earlier: &usize| {
            starts[earlier].as_ref().is_some_and(|enough| start.implies(enough))
                || extends_call(grammar, &alternatives[earlier], later)
        };
        if let Some(earlier) = (index.saturating_sub(MOST_EARLIER)..index).find(hides) {
            let first = mention(text, alternatives[earlier].span, "an earlier one");
            let warning = Diagnostic::warning(
                "hidden_alternative",
                later.span,
                format!("this alternative never matches: {first} always matches first"),
            );
            diagnostics.push(warning.help(
                "a choice takes the first alternative that matches, so put the longer one first",
            ));
        }
    }
}

/// The warning for `next`, if the loop before it leaves nothing that it could match.
fn starved(grammar: &Grammar, before: &Expr, next: &Expr, text: &str) -> Option<Diagnostic> {
    let (mut start, mut looped) = (Start::new(grammar), (before, 0));
    while let Some(inner) = start.see_through(looped.0, looped.1) {
        looped = inner;
    }
    let Kind::Repeat { body, max: None, .. } = &looped.0.kind else { return None };
    let is_starved = enough(grammar, body)
        .is_some_and(|enough| needed(grammar, next).implies(&enough))
        || extends_call(grammar, body, next) && grammar.properties.referenced.is_empty();
    is_starved.then(|| {
        let source = mention(text, before.span, "the loop before it");
        Diagnostic::warning(
            "never_matches",
            next.span,
            format!("this never matches: {source} has already taken all that it could"),
        )
        .help("a loop never gives back; stop it early with a predicate, as in `(!stop p)* stop`")
    })
}
