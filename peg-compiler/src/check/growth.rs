//! Decides how each `#[left_recursive]` rule is matched. One whose recursion is only a row of
//! suffixes becomes a rule with postfix operators, which is a loop. Any other grows a seed.

use super::operators::{adds_nothing, edge};
use super::{Grammar, termination};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::syntax::ast::{Expr, Operand};

/// Leaves the attribute only on the rules that grow.
pub(super) fn decide(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if !grammar.rules.iter().any(|rule| rule.attributes.left_recursive) {
        return;
    }
    let graph = termination::left_calls_of_all(grammar);
    for index in 0..grammar.rules.len() {
        let rule = &grammar.rules[index];
        let (name, span) = (&rule.name, rule.span);
        if !rule.attributes.left_recursive {
            continue;
        } else if !graph.is_recursive[index] {
            let message = format!("`{name}` has no left recursion that needs `#[left_recursive]`");
            let warning = Diagnostic::warning("unused_attribute", span, message);
            diagnostics.push(warning.help("remove the attribute"));
            grammar.rules[index].attributes.left_recursive = false;
        } else if rule.has_operators {
            let message = format!("`{name}` has precedence levels, so it cannot also grow a seed");
            let help = format!(
                "write the alternative that leads back to it as an operator: `#[left] {name} …`"
            );
            diagnostics.push(Diagnostic::error(span, message).help(help));
        } else if let Some(body) = as_suffixes(grammar, index, &graph, diagnostics) {
            let rule = &mut grammar.rules[index];
            (rule.body, rule.has_operators, rule.attributes.left_recursive) = (body, true, false);
        } else if grammar.properties.rules[index].effects && nests(grammar, index, &graph) {
            let message = format!(
                "nested input can take exponential time: `{name}` is matched again as it grows"
            );
            diagnostics.push(
                Diagnostic::warning("exponential_backtracking", span, message)
                    .help("its result cannot be reused, because it calls a `=>` function or another pattern")
                    .help(format!("let the recursive alternatives come first, and start with `{name}` itself")),
            );
        }
    }
}

/// Whether the recursion of `rule` has any call that comes after input has been consumed.
fn nests(grammar: &Grammar, rule: usize, left: &Graph) -> bool {
    let is_inside =
        |other: &&usize| grammar.graph.component[**other] == grammar.graph.component[rule];
    let calls =
        |graph: &Graph, caller: usize| graph.callees[caller].iter().filter(is_inside).count();
    (0..grammar.rules.len())
        .any(|caller| is_inside(&&caller) && calls(&grammar.graph, caller) > calls(left, caller))
}

/// The body of `rule` with postfix operators, if that means the same as growing.
fn as_suffixes(
    grammar: &Grammar,
    rule: usize,
    left: &Graph,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Expr> {
    let (name, mut body) = (&grammar.rules[rule].name, grammar.rules[rule].body.clone());
    // A loop would let back references see the groups that a capture around the seed hides.
    let (mut is_loop, mut has_seed) = (!grammar.properties.rules[rule].referenced_fields, false);
    for alternative in body.alternatives_mut() {
        let Some(start) = edge(alternative, rule, true, &grammar.properties) else {
            has_seed = true;
            continue;
        };
        is_loop &= !has_seed && start.obstacle.is_none();
        start.mark(Operand { is_left: true, power: 2, chains: true, gives_way: false });
        is_loop &= !adds_nothing(grammar, alternative);
        if edge(alternative, rule, false, &grammar.properties).is_some() {
            let message = format!(
                "`{name}` is recursive at both ends of this alternative, so growing would group it to the right"
            );
            let help = "remove `#[left_recursive]`, and start each level of operators with `#[left]`, `#[right]` or `#[none]`";
            diagnostics.push(Diagnostic::error(alternative.span, message).help(help));
        }
    }
    if !has_seed {
        let message = format!("`{name}` can never match: every alternative starts with it");
        let error = Diagnostic::error(grammar.rules[rule].span, message);
        diagnostics.push(error.help("add one that does not, for the seed to grow from"));
    }
    let leads_back = |callee: &usize| left.component[*callee] == left.component[rule];
    (is_loop && has_seed && !termination::left_calls_of(grammar, &body).iter().any(leads_back))
        .then_some(body)
}
