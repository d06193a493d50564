//! Refuses what could run for ever without consuming input: left recursion and empty loops.

use super::{Grammar, mention};
use crate::diagnostic::{Diagnostic, Span};
use crate::graph::Graph;
use crate::limits;
use crate::syntax::ast::{Code, Expr, Kind, Rule};

/// Which rules can succeed without consuming input. As in LPeg, it errs towards yes: every
/// predicate counts.
#[derive(Debug)]
pub struct Nullable(Vec<bool>);

/// Says whether another pattern can match nothing.
type Assumption<'a> = &'a dyn Fn(&Code) -> bool;

fn nullable(expr: &Expr, rules: &[bool], external: Assumption<'_>) -> bool {
    match &expr.kind {
        Kind::Literal(text) => text.is_empty(),
        Kind::Repeat { min: 0, .. }
        | Kind::Counted(..)
        | Kind::Look { .. }
        | Kind::BackReference(_) => true,
        Kind::Choice(alternatives) => {
            alternatives.iter().any(|alternative| nullable(alternative, rules, external))
        }
        Kind::Sequence(_)
        | Kind::Repeat { .. }
        | Kind::Capture(..)
        | Kind::Token(..)
        | Kind::Level(..)
        | Kind::Operand(..) => expr.children().iter().all(|part| nullable(part, rules, external)),
        Kind::External(code) => external(code),
        _ => expr.callee().is_some_and(|rule| rules[rule]),
    }
}

/// The body of `expr`, if it is a loop that would never end.
fn endless_body<'e>(expr: &'e Expr, rules: &[bool], external: Assumption<'_>) -> Option<&'e Expr> {
    match &expr.kind {
        Kind::Repeat { body, max: None, .. } if nullable(body, rules, external) => Some(body),
        _ => None,
    }
}

impl Nullable {
    /// Solves for `rules`, with `external` saying which other patterns can match nothing.
    pub fn new(rules: &[Rule], graph: &Graph, external: Assumption<'_>) -> Nullable {
        Nullable(graph.solve(false, |rule, known| nullable(&rules[rule].body, known, external)))
    }

    /// Whether `rule` can match nothing.
    pub fn rule(&self, rule: usize) -> bool {
        self.0[rule]
    }

    /// Whether `expr` can match nothing, if every other pattern can or if none can.
    pub fn expr(&self, expr: &Expr, externals: bool) -> bool {
        nullable(expr, &self.0, &|_| externals)
    }
}

/// Collects the calls that `expr` can make before it has consumed anything.
fn left_calls(
    expr: &Expr,
    rules: &[bool],
    external: Assumption<'_>,
    calls: &mut Vec<(usize, Span)>,
) {
    if matches!(expr.kind, Kind::Operand(operand, _) if operand.is_left) {
        return;
    }
    calls.extend(expr.callee().map(|rule| (rule, expr.span)));
    for part in expr.children() {
        left_calls(part, rules, external, calls);
        if matches!(expr.kind, Kind::Sequence(_)) && !nullable(part, rules, external) {
            break;
        }
    }
}

/// The rules that `expr` can call before it has consumed anything.
pub fn left_calls_of(grammar: &Grammar, expr: &Expr) -> Vec<usize> {
    let mut calls = Vec::new();
    left_calls(expr, &grammar.nullable.0, &|_| false, &mut calls);
    calls.into_iter().map(|call| call.0).collect()
}

/// The graph of those calls.
pub fn left_calls_of_all(grammar: &Grammar) -> Graph {
    Graph::new(grammar.rules.iter().map(|rule| left_calls_of(grammar, &rule.body)).collect())
}

/// The same without the calls of rules that grow, so that each cycle is a mistake.
fn left_graph(
    grammar: &Grammar,
    rules: &[bool],
    external: Assumption<'_>,
) -> (Graph, Vec<Vec<(usize, Span)>>) {
    let mut calls = vec![Vec::new(); grammar.rules.len()];
    for (rule, calls) in grammar.rules.iter().zip(&mut calls) {
        left_calls(&rule.body, rules, external, calls);
        calls.retain(|call| !grammar.rules[call.0].attributes.left_recursive);
    }
    (
        Graph::new(calls.iter().map(|calls| calls.iter().map(|call| call.0).collect()).collect()),
        calls,
    )
}

/// Whether each rule is an entry point or is called by any other. LPeg does not follow the calls of
/// the rest, which never run, so neither may the checks.
fn is_named(grammar: &Grammar) -> Vec<bool> {
    let mut is_named = vec![false; grammar.rules.len()];
    let named = grammar.graph.callees.iter().flatten().chain(&grammar.entries);
    named.for_each(|&rule| is_named[rule] = true);
    is_named
}

pub fn check(grammar: &Grammar, discarded: &[Expr], text: &str, diagnostics: &mut Vec<Diagnostic>) {
    let (graph, calls) = left_graph(grammar, &grammar.nullable.0, &|_| false);
    let mut reported = vec![false; grammar.rules.len()];
    for rule in (0..grammar.rules.len()).filter(|&rule| graph.is_recursive[rule]) {
        if !std::mem::replace(&mut reported[graph.component[rule]], true) {
            diagnostics.push(left_recursion(grammar, &graph.cycle(rule), &calls, text));
        }
    }
    let (is_named, none) = (is_named(grammar), vec![false; grammar.rules.len()]);
    let bodies = grammar.rules.iter().map(|rule| &rule.body).zip(is_named);
    for (body, is_named) in bodies.chain(discarded.iter().map(|body| (body, true))) {
        let rules = if is_named { &grammar.nullable.0 } else { &none };
        body.visit(&mut |expr| {
            if let Some(body) = endless_body(expr, rules, &|_| false) {
                let error = Diagnostic::error(
                    expr.span,
                    "this loop would never end: its body can match nothing",
                );
                diagnostics.push(error.help(why_empty(grammar, body, text)));
            }
        });
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    let mut repeats = vec![1; grammar.rules.len()];
    for &rule in &graph.order {
        repeats[rule] = empty_repeats(grammar, &grammar.rules[rule].body, &repeats, diagnostics);
    }
}

/// How often counted loops can repeat a capture or an effect without consuming anything.
fn empty_repeats(
    grammar: &Grammar,
    expr: &Expr,
    rules: &[u64],
    diagnostics: &mut Vec<Diagnostic>,
) -> u64 {
    let inner =
        expr.children().iter().map(|part| empty_repeats(grammar, part, rules, diagnostics)).max();
    let inner = inner.or(expr.callee().map(|rule| rules[rule])).unwrap_or(1);
    match &expr.kind {
        Kind::Repeat { body, max: Some(count @ 2..), .. }
            if grammar.nullable.expr(body, false) && grammar.properties.of(body).captures =>
        {
            if inner * u64::from(*count) <= limits::EMPTY_REPEATS {
                return inner * u64::from(*count);
            }
            let message = format!(
                "this loop can repeat an empty capture more than the limit of {} times",
                limits::EMPTY_REPEATS
            );
            diagnostics.push(Diagnostic::error(expr.span, message));
            1
        }
        _ if grammar.nullable.expr(expr, false) => inner,
        _ => 1,
    }
}

fn left_recursion(
    grammar: &Grammar,
    cycle: &[usize],
    calls: &[Vec<(usize, Span)>],
    text: &str,
) -> Diagnostic {
    const MOST_SHOWN: usize = 12;
    let mut names: Vec<&str> = cycle
        .iter()
        .map(|&rule| grammar.rules[rule].name.as_str())
        .filter(|name| !name.is_empty())
        .collect();
    let name = names.first().copied().unwrap_or("");
    if names.len() > MOST_SHOWN {
        names.splice(MOST_SHOWN / 2..names.len() - MOST_SHOWN / 2, ["…"]);
    }
    let (first, last) = (cycle[0], cycle[cycle.len() - 1]);
    let span = calls[last]
        .iter()
        .find(|call| call.0 == first)
        .map_or(grammar.rules[first].span, |call| call.1);
    let mut error = Diagnostic::error(
        span,
        format!("the rule `{name}` is left recursive: {} → {name}", names.join(" → ")),
    );
    for (index, &rule) in cycle.iter().enumerate().take(MOST_SHOWN) {
        let Some(&(callee, call)) =
            calls[rule].iter().find(|call| call.0 == cycle[(index + 1) % cycle.len()])
        else {
            continue;
        };
        grammar.rules[rule].body.visit(&mut |expr| {
            if let Kind::Sequence(parts) = &expr.kind
                && let [before, rest @ ..] = &parts[..]
                && rest.iter().any(|part| (part.span.start..part.span.end).contains(&call.start))
            {
                let before = mention(text, before.span, "what comes first");
                error.help.push(format!(
                    "{before} can match nothing, so `{}` is called before any input is consumed",
                    grammar.rules[callee].name
                ));
            }
        });
    }
    if grammar.rules[first].has_operators {
        return error.help(format!(
            "an infix or postfix operator starts with `{name}` itself, outside any choice or loop"
        ));
    }
    error
        .help(format!("for operators, start each level with a marker: `{name} <- #[left] {name} '+' {name} / …`"))
        .help(format!("otherwise put `#[left_recursive]` on `{name}`, and it matches as much as it can, grouped to the left"))
}

/// Names the part that lets `expr` match nothing.
fn why_empty<'g>(grammar: &'g Grammar, mut expr: &'g Expr, text: &str) -> String {
    const MOST_RULES: usize = 4;
    let mut through = Vec::new();
    loop {
        expr = match &expr.kind {
            Kind::Choice(alternatives) => alternatives
                .iter()
                .find(|alternative| grammar.nullable.expr(alternative, false))
                .unwrap_or(&alternatives[0]),
            Kind::Capture(_, body) if body.span != expr.span => body,
            _ => match expr.callee() {
                Some(rule) if through.len() < MOST_RULES => {
                    through.push(grammar.rules[rule].name.as_str());
                    &grammar.rules[rule].body
                }
                _ => break,
            },
        };
    }
    let place = through
        .iter()
        .rfind(|name| !name.is_empty())
        .map_or(String::new(), |name| format!("in `{name}`, "));
    let reason = match &expr.kind {
        Kind::Sequence(_) => "has no part that must consume input",
        Kind::Repeat { min: 0, .. } | Kind::Counted(..) => "may match zero times",
        Kind::Look { .. } => "only tests, and consumes nothing",
        Kind::BackReference(_) => "may refer to empty text",
        _ => "matches without consuming input",
    };
    format!("{place}{} {reason}", mention(text, expr.span, "a part of it"))
}

/// The other patterns that, if they could match nothing, would make a loop or a recursion endless.
pub fn needed_to_consume(grammar: &Grammar) -> Vec<Code> {
    let mut externals: Vec<&Code> = Vec::new();
    for rule in &grammar.rules {
        rule.body.visit(&mut |expr| match &expr.kind {
            Kind::External(code) if externals.iter().all(|known| !known.has_type_of(code)) => {
                externals.push(code)
            }
            _ => {}
        });
    }
    let is_named = is_named(grammar);
    let is_needed = |code: &&Code| {
        let assumption = |other: &Code| other.has_type_of(code);
        let Nullable(rules) = Nullable::new(&grammar.rules, &grammar.graph, &assumption);
        let mut is_endless =
            left_graph(grammar, &rules, &assumption).0.is_recursive.contains(&true);
        for (rule, _) in grammar.rules.iter().zip(&is_named).filter(|rule| *rule.1) {
            rule.body
                .visit(&mut |expr| is_endless |= endless_body(expr, &rules, &assumption).is_some());
        }
        is_endless
    };
    externals.into_iter().filter(is_needed).cloned().collect()
}
