//! Warns where a grammar seems to expect of a number what it does not do: that a group gives the
//! count of a loop, or that captured bytes are read as binary.

use super::{Grammar, mention};
use crate::code::{Structure, Type};
use crate::diagnostic::Diagnostic;
use crate::set::CharSet;
use crate::syntax::ast::{Capture, Expr, Kind};
use std::collections::HashMap;

/// How many rules deep it looks.
const MOST_RULES: usize = 2;

pub fn warn(grammar: &Grammar, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    counts_as_labels(grammar, text, diagnostics);
    for rule in grammar.rules.iter().filter(|_| grammar.options.bytes) {
        let Some(declared) = &rule.declared else { continue };
        if let Some(types) = numbers(declared) {
            binary_numbers(grammar, &rule.body, &types, MOST_RULES, diagnostics);
        }
    }
}

/// Whether `expr` reads nothing but digits or, in a byte pattern, raw bytes.
fn is_number(grammar: &Grammar, expr: &Expr, depth: usize) -> bool {
    match &expr.kind {
        Kind::Class(set) => set.is_within(&CharSet::range(0x30, 0x39)) || is_any_byte(grammar, set),
        Kind::Call(rule) => depth > 0 && is_number(grammar, &grammar.rules[*rule].body, depth - 1),
        _ => {
            let parts = expr.children();
            !parts.is_empty() && parts.iter().all(|part| is_number(grammar, part, depth))
        }
    }
}

fn is_any_byte(grammar: &Grammar, set: &CharSet) -> bool {
    grammar.options.bytes && *set == CharSet::any(true)
}

/// A label may well share its name with a field, as in `{:name: word^name :}`. So the group must
/// come before it in the same rule, or else hold a number.
fn counts_as_labels(grammar: &Grammar, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    let (mut groups, mut labels) = (HashMap::<_, Vec<_>>::new(), Vec::new());
    for (index, rule) in grammar.rules.iter().enumerate() {
        rule.body.visit(&mut |expr| match &expr.kind {
            Kind::Capture(Capture::Named(name, _), body) => {
                groups.entry(name).or_default().push((index, expr.span, body));
            }
            Kind::Throw { label, recovery: None, .. }
                if text.get(expr.span.range()).is_some_and(|written| written.starts_with('^')) =>
            {
                labels.push((index, expr.span, label));
            }
            _ => {}
        });
    }
    for (rule, span, name) in labels {
        let is_count =
            groups.get(name).into_iter().flatten().take(16).any(|&(home, group, body)| {
                if home == rule {
                    group.end <= span.start
                } else {
                    is_number(grammar, body, MOST_RULES)
                }
            });
        if is_count {
            let written = mention(text, span, "this");
            let message = format!("{written} is a label, and not the count in the group `{name}`");
            let warning = Diagnostic::warning("count_as_label", span, message)
                .suggest("for the count, write", format!("^={name}"))
                .help("for a label, choose another name");
            diagnostics.push(warning);
        }
    }
}

/// The size in bytes of the number type with this name.
fn width(name: &str) -> Option<usize> {
    Some(name.strip_prefix(['u', 'i', 'f'])?.parse::<usize>().ok()? / 8)
}

/// The numbers that `declared` is made of, with their sizes. Beside any other type, there is no
/// telling which capture becomes a number.
fn numbers(declared: &Type) -> Option<Vec<(&str, usize)>> {
    match &declared.structure {
        Structure::Primitive => Some(vec![(&declared.text, width(&declared.text)?)]),
        // That holds the bytes themselves.
        Structure::Vec(item) if item.text == "u8" => None,
        Structure::Vec(inner) | Structure::Option(inner) => numbers(inner),
        Structure::Tuple(parts) => {
            Some(parts.iter().map(numbers).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// The length of `expr`, if it is a fixed number of `.`.
fn raw_length(grammar: &Grammar, expr: &Expr) -> Option<usize> {
    match &expr.kind {
        Kind::Class(set) => is_any_byte(grammar, set).then_some(1),
        Kind::Repeat { body, min, max } if *max == Some(*min) => {
            raw_length(grammar, body)?.checked_mul(*min as usize)
        }
        Kind::Sequence(parts) => {
            parts.iter().try_fold(0_usize, |sum, part| sum.checked_add(raw_length(grammar, part)?))
        }
        _ => None,
    }
}

/// Looks among the captures that are converted to `types` for one of just a type's size in raw bytes.
fn binary_numbers(
    grammar: &Grammar,
    expr: &Expr,
    types: &[(&str, usize)],
    depth: usize,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let inside = match &expr.kind {
        Kind::Capture(Capture::Simple, body) => {
            let length = raw_length(grammar, body);
            let Some((name, width)) = types.iter().find(|each| Some(each.1) == length) else {
                return;
            };
            let message =
                format!("these bytes are read as decimal text, and not as a binary `{name}`");
            let order = if *width == 1 { "" } else { "be" };
            let warning = Diagnostic::warning("binary_number", expr.span, message)
                .suggest("write", format!("%<{name}{order}>"));
            return diagnostics.push(warning);
        }
        Kind::Call(rule) if depth > 0 && grammar.rules[*rule].declared.is_none() => {
            return binary_numbers(
                grammar,
                &grammar.rules[*rule].body,
                types,
                depth - 1,
                diagnostics,
            );
        }
        Kind::Sequence(_)
        | Kind::Choice(_)
        | Kind::Repeat { .. }
        | Kind::Capture(Capture::Table | Capture::Group, _) => expr.children(),
        _ => &[],
    };
    inside.iter().for_each(|part| binary_numbers(grammar, part, types, depth, diagnostics));
}
