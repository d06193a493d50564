//! Warns of rules that nothing uses, and of captures that are used but cannot exist.

use super::resolve::Definition;
use super::{Grammar, plural};
use crate::diagnostic::{Diagnostic, nearest};
use crate::syntax::ast::{Capture, Expr, Kind};
use std::collections::BTreeSet;

/// Counts above this are not told apart.
const MANY: usize = 64;

/// The most values that `expr` can give, given the most for each rule; `MANY` if there is no bound.
/// With `slots`, the most captures that a template can count instead.
fn most_values(expr: &Expr, rules: &[usize], slots: bool) -> usize {
    let each = expr.children().iter().map(|part| most_values(part, rules, slots));
    let most = match &expr.kind {
        Kind::Look { .. } => 0,
        Kind::Choice(_) => each.max().unwrap_or(0),
        Kind::Repeat { max, .. } => {
            each.sum::<usize>().saturating_mul(max.map_or(MANY, |max| max as usize))
        }
        Kind::Counted(..) => each.sum::<usize>() * MANY,
        Kind::External(_) => MANY,
        Kind::Capture(Capture::Simple, _) => 1 + each.sum::<usize>(),
        Kind::Capture(..) if slots => 1,
        Kind::Capture(Capture::Group, _) => each.sum::<usize>().max(1),
        Kind::Capture(
            Capture::Named(..)
            | Capture::Numbered(0)
            | Capture::Accumulator(_)
            | Capture::FallibleAccumulator(_),
            _,
        ) => 0,
        Kind::Capture(
            Capture::Function(_)
            | Capture::Fallible(_)
            | Capture::Constant(_)
            | Capture::MatchTime(_)
            | Capture::Back(_),
            _,
        ) => MANY,
        Kind::Capture(..) => 1,
        _ => expr.callee().map_or_else(|| each.sum(), |rule| rules[rule]),
    };
    most.min(MANY)
}

pub fn warn(grammar: &Grammar, definitions: &[Definition], diagnostics: &mut Vec<Diagnostic>) {
    let exempt = definitions
        .iter()
        .filter(|definition| definition.is_exempt)
        .flat_map(|definition| &definition.instances);
    let is_used = grammar.graph.reachable(grammar.entries.iter().chain(exempt).copied());
    for definition in definitions {
        if !definition.is_exempt
            && !definition.name.starts_with('_')
            && !definition.instances.iter().any(|&rule| is_used[rule])
        {
            let warning = Diagnostic::warning(
                "unused_rule",
                definition.span,
                format!("the rule `{}` is never used", definition.name),
            );
            diagnostics.push(warning.help(
                "matching starts at the first rule; mark another starting point with `#[entry]`",
            ));
        }
    }

    let counts = [std::cell::OnceCell::new(), std::cell::OnceCell::new()];
    let most = |body: &Expr, slots: bool| {
        let solve = || {
            grammar
                .graph
                .solve(0, |rule, known| most_values(&grammar.rules[rule].body, known, slots))
        };
        most_values(body, counts[usize::from(slots)].get_or_init(solve), slots)
    };
    let (mut groups, mut references) = (BTreeSet::new(), Vec::new());
    let mut missing = |expr: &Expr, message| {
        diagnostics.push(Diagnostic::warning("missing_capture", expr.span, message))
    };
    for rule in &grammar.rules {
        rule.body.visit(&mut |expr| match &expr.kind {
            Kind::Capture(Capture::Named(name, _), _) => _ = groups.insert(name.as_str()),
            Kind::BackReference(name) | Kind::Capture(Capture::Back(name), _) => {
                references.push((name, expr.span))
            }
            // In a typed grammar the shapes are exact, and a wrong index is an error.
            Kind::Capture(Capture::Numbered(index @ 2..), body) if !grammar.is_typed() => {
                let most = most(body, false).max(1);
                if most < MANY && *index as usize > most {
                    missing(
                        expr,
                        format!(
                            "there is no value {index}: the pattern gives at most {}",
                            plural(most, "value")
                        ),
                    );
                }
            }
            Kind::Capture(Capture::Template(template), body) => {
                let index = repeg_runtime::__private::highest_capture(template);
                if index > 0 && index > most(body, true) {
                    missing(
                        expr,
                        format!(
                            "there is no `%{index}`: the pattern has at most {}",
                            plural(most(body, true), "capture")
                        ),
                    );
                }
            }
            _ => {}
        });
    }
    for (name, span) in
        references.into_iter().filter(|reference| !groups.contains(reference.0.as_str()))
    {
        let message = format!("there is no group named `{name}`");
        let warning = Diagnostic::warning("missing_capture", span, message);
        diagnostics.push(match nearest(name, groups.iter().copied()) {
            Some(close) => warning.suggest_name(name, close),
            None => warning.help(format!("a group is named with `{{:{name}: … :}}`")),
        });
    }
}
