//! Rewrites `#[spanned]` rules into `{@ … @}` captures.

use super::Grammar;
use super::properties::Properties;
use crate::code::{Structure, Type};
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Capture, Expr, Kind};

fn wrap(expr: &mut Expr) {
    if !expr.always_throws() {
        let body = std::mem::replace(expr, Expr::empty(expr.span));
        expr.kind = Kind::Capture(Capture::Span { is_implied: true }, Box::new(body));
    }
}

/// What a label recovers with in place of a right operand is a match of the rule too.
fn wrap_recoveries(expr: &mut Expr) {
    match &mut expr.kind {
        Kind::Operand(_, call) => call.children_mut().iter_mut().skip(1).for_each(wrap),
        _ => expr.children_mut().iter_mut().for_each(wrap_recoveries),
    }
}

pub(super) fn imply(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut is_changed = false;
    for rule in grammar.rules.iter_mut().filter(|rule| rule.attributes.spanned) {
        if let Some(declared) = &mut rule.declared {
            if let Structure::Spanned { inner, .. } = &declared.structure {
                let message = "a `#[spanned]` rule declares the type without its span";
                let help = format!("write `{}: {inner}`; its callers get `{declared}`", rule.name);
                diagnostics.push(Diagnostic::error(declared.span, message).help(help));
                continue;
            }
            let (text, inner) = (format!("Spanned<{}>", declared.text), Box::new(declared.clone()));
            let structure = Structure::Spanned { inner, is_implied: true };
            *declared = Type { text, structure, ..declared.clone() };
        }
        is_changed = true;
    }
    if !is_changed {
        return;
    }
    let is_spanned = Vec::from_iter(grammar.rules.iter().map(|rule| rule.attributes.spanned));
    for rule in grammar.rules.iter_mut().filter(|rule| rule.attributes.spanned) {
        // An alternative can only pass a span on if it has a capture of its own. But where one
        // yields nothing, the `Option` belongs inside the span.
        let has_value = |alternative: &Expr| {
            let mut has_value =
                alternative.always_throws() || grammar.properties.of(alternative).values;
            alternative
                .visit(&mut |part| has_value |= part.callee().is_some_and(|rule| is_spanned[rule]));
            has_value
        };
        if rule.has_operators || rule.body.alternatives().iter().all(has_value) {
            wrap_recoveries(&mut rule.body);
            rule.body.alternatives_mut().iter_mut().for_each(wrap);
        } else {
            wrap(&mut rule.body);
        }
    }
    let is_typed = super::has_builders(&grammar.options, &grammar.rules);
    grammar.properties = Properties::new(&grammar.rules, &grammar.graph, is_typed);
}
