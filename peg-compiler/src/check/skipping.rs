//! Checks the `#[skip]` rules, and warns of what skipping is likely to spoil.

use super::{Grammar, mention, termination};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::syntax::ast::{Expr, Kind, Rule};

/// Where a `#[skip]` rule is `p*` or `p?`, has a copy that needs one `p` skipped in its place.
pub(super) fn require_progress(rules: &mut Vec<Rule>) {
    for index in 0..rules.len() {
        if rules[index].skip != Some(index) {
            continue;
        }
        let mut body = rules[index].body.clone();
        for call in body.children_mut()[0].alternatives_mut() {
            let Some(mut copy) = call.callee().map(|rule| rules[rule].clone()) else { continue };
            if let Kind::Repeat { min: min @ 0, .. } = &mut copy.body.kind {
                (*min, call.kind) = (1, Kind::Call(rules.len()));
                rules.push(copy);
            }
        }
        rules[index].body = body;
    }
}

/// Refuses the `#[skip]` rules with which skipping would never end.
pub(super) fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let rules = &grammar.rules;
    if rules.iter().all(|rule| rule.skip.is_none()) {
        return;
    }
    let is_spaced = Vec::from_iter(rules.iter().map(|rule| rule.attributes.spaced));
    let starts_spaced = termination::left_calls_of_all(grammar).reaching(&is_spaced);
    let skippers = (0..rules.len()).filter(|&rule| rules[rule].skip == Some(rule));
    for &rule in skippers.flat_map(|skipper| &grammar.graph.callees[skipper]) {
        let (cause, help) = match () {
            () if grammar.nullable.rule(rule) => (
                "can match nothing",
                "let it match one space or one comment; it is repeated as often as it matches",
            ),
            () if starts_spaced[rule] => (
                "starts with a `#[spaced]` rule, which skips first",
                "match something before that rule",
            ),
            () => continue,
        };
        let message = format!("skipping would never end: `{}` {cause}", rules[rule].name);
        diagnostics.push(Diagnostic::error(rules[rule].span, message).help(help));
    }
}

/// Whether each rule can be matched with skipping on.
fn open_rules(grammar: &Grammar) -> Vec<bool> {
    let rules = &grammar.rules;
    let can_be_open =
        |rule: &usize| !rules[*rule].attributes.token && !rules[*rule].attributes.skip;
    let calls = grammar.graph.callees.iter();
    let graph =
        Graph::new(calls.map(|all| all.iter().copied().filter(can_be_open).collect()).collect());
    let spaced = (0..rules.len()).filter(|&rule| rules[rule].attributes.spaced);
    let is_open =
        graph.reachable(grammar.entries.iter().copied().filter(can_be_open).chain(spaced));
    is_open.into_iter().zip(rules).map(|(is_open, rule)| is_open && rule.skip.is_some()).collect()
}

/// Whether `expr` may be a class that has letters or digits, other than `.`.
fn is_class(grammar: &Grammar, expr: &Expr, depth: usize) -> bool {
    match &expr.kind {
        Kind::Class(set) => {
            !set.complement(grammar.options.bytes).is_empty()
                && (0..0x80).any(|byte: u8| byte.is_ascii_alphanumeric() && set.ascii().has(byte))
        }
        Kind::Choice(parts) => parts.iter().any(|part| is_class(grammar, part, depth)),
        Kind::Call(rule) if depth < 3 => {
            let rule = &grammar.rules[*rule];
            (!rule.attributes.token || rule.name.is_empty())
                && is_class(grammar, &rule.body, depth + 1)
        }
        _ => false,
    }
}

fn warn_in(grammar: &Grammar, expr: &Expr, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    let is_class = |part: &Expr| is_class(grammar, part, 0);
    let is_run = match &expr.kind {
        Kind::Look { behind: true, .. } => return,
        Kind::Repeat { body, max, .. } => *max != Some(1) && is_class(body),
        Kind::Counted(_, body) => is_class(body),
        Kind::Sequence(parts) => parts.windows(2).any(|pair| pair.iter().all(is_class)),
        &Kind::Call(rule)
            if grammar.rules[rule].attributes.skip && !grammar.nullable.rule(rule) =>
        {
            let message = format!(
                "this never matches: `{}` has been skipped already",
                grammar.rules[rule].name
            );
            let help = "remove it; where white space matters, make this rule a `#[token]`";
            return diagnostics
                .push(Diagnostic::warning("never_matches", expr.span, message).help(help));
        }
        _ => false,
    };
    if is_run {
        let run = mention(text, expr.span, "this run");
        let message =
            format!("white space and comments are skipped between the characters of {run}");
        let help = "move it into a `#[token]` rule, inside which nothing is skipped";
        return diagnostics.push(Diagnostic::warning("spaced_run", expr.span, message).help(help));
    }
    expr.children().iter().for_each(|part| warn_in(grammar, part, text, diagnostics));
}

pub(super) fn warn(grammar: &Grammar, text: &str, diagnostics: &mut Vec<Diagnostic>) {
    for rule in grammar.rules.iter().filter(|rule| rule.attributes.spaced && rule.skip.is_none()) {
        let message = "`#[spaced]` does nothing, because the grammar has no `#[skip]` rule";
        let warning = Diagnostic::warning("unused_attribute", rule.span, message);
        diagnostics.push(warning.help("mark the rule for white space with `#[skip]`"));
    }
    if grammar.rules.iter().any(|rule| rule.skip.is_some()) {
        for (rule, _) in grammar.rules.iter().zip(open_rules(grammar)).filter(|rule| rule.1) {
            warn_in(grammar, &rule.body, text, diagnostics);
        }
    }
}
