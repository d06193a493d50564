//! The groups that give `p^=name` its count: whether they can, and which need not be logged.

use super::Grammar;
use crate::code::{Code, Structure, Type};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::set::CharSet;
use crate::syntax::ast::{Capture, Expr, Kind, Rule};
use repeg_runtime::__private::Binary;
use std::collections::{BTreeMap, BTreeSet};

/// How many rules deep it looks into a group.
const MOST_RULES: usize = 3;

/// Where a group's count comes from, if that needs no log.
#[derive(Clone, Copy)]
pub enum Source<'g> {
    /// All of its text.
    Text,
    /// The number that is all of it.
    Binary(Binary),
    /// This function, of either of those. Only a typed grammar can call it.
    Action(&'g Code, Option<Binary>),
}

/// Whether `expr` surely has no capture and calls no code.
fn is_plain(expr: &Expr, rules: &[Rule], depth: usize) -> bool {
    match &expr.kind {
        Kind::Capture(..) | Kind::External(_) | Kind::Throw { recovery: Some(_), .. } => false,
        Kind::Call(rule) => {
            let rule = &rules[*rule];
            depth < MOST_RULES && rule.declared.is_none() && is_plain(&rule.body, rules, depth + 1)
        }
        _ => expr.children().iter().all(|part| is_plain(part, rules, depth)),
    }
}

/// The source of the count of a group with this `body`.
pub fn source<'g>(body: &'g Expr, rules: &'g [Rule]) -> Option<Source<'g>> {
    let mut body = body;
    for _ in 0..MOST_RULES {
        let Kind::Call(rule) = body.kind else { break };
        let Rule { declared, body: inner, .. } = &rules[rule];
        // An integer type only widens a binary number.
        let is_same = |declared: &Type| {
            declared.structure == Structure::Primitive
                && declared.text.starts_with(['u', 'i'])
                && matches!(inner.kind, Kind::Capture(Capture::Binary(_), _))
        };
        if !declared.as_ref().is_none_or(is_same) {
            break;
        }
        body = inner;
    }
    match &body.kind {
        Kind::Capture(Capture::Binary(binary), _) => Some(Source::Binary(*binary)),
        Kind::Capture(Capture::Simple, text) => is_plain(text, rules, 0).then_some(Source::Text),
        Kind::Capture(Capture::Function(code), inner) if code.arity() != Some(0) => {
            match &inner.kind {
                Kind::Capture(Capture::Binary(binary), _) => {
                    Some(Source::Action(code, Some(*binary)))
                }
                _ => is_plain(inner, rules, 0).then_some(Source::Action(code, None)),
            }
        }
        _ => is_plain(body, rules, 0).then_some(Source::Text),
    }
}

/// Follows which group's count is at hand. The runtime keeps only the last one.
struct Flow<'g> {
    names: &'g BTreeSet<&'g String>,
    /// Whether each rule may replace it.
    replaces: Vec<bool>,
    /// The names for which some loop has another's, or none.
    logged: BTreeSet<&'g String>,
}

fn replaces(expr: &Expr, names: &BTreeSet<&String>, rules: &[bool]) -> bool {
    matches!(&expr.kind, Kind::Capture(Capture::Named(name, _), _) if names.contains(name))
        || matches!(expr.kind, Kind::Counted(..) | Kind::External(_))
        || expr.callee().is_some_and(|rule| rules[rule])
        || expr.children().iter().any(|part| replaces(part, names, rules))
}

impl<'g> Flow<'g> {
    /// The name of the count that is at hand after `expr`, given the one `before` it.
    fn walk(&mut self, expr: &'g Expr, before: Option<&'g String>) -> Option<&'g String> {
        let (names, parts) = (self.names, expr.children().iter());
        let kept = |this: &Self, part| before.filter(|_| !replaces(part, names, &this.replaces));
        match &expr.kind {
            Kind::Sequence(_) => return parts.fold(before, |name, part| self.walk(part, name)),
            Kind::Choice(_) => {
                let (mut start, mut ends) = (before, BTreeSet::new());
                for part in parts {
                    let end = self.walk(part, start);
                    ends.extend((!part.always_throws()).then_some(end));
                    start = start.and(kept(self, part));
                }
                return ends.pop_first().filter(|_| ends.is_empty()).flatten();
            }
            Kind::Repeat { body, .. } => _ = self.walk(body, kept(self, body)),
            Kind::Counted(name, body) => {
                self.logged.extend((before != Some(name)).then_some(name));
                self.walk(body, None);
            }
            _ => parts.for_each(|part| _ = self.walk(part, before)),
        }
        match &expr.kind {
            Kind::Capture(Capture::Named(name, _), _) if names.contains(name) => Some(name),
            _ => kept(self, expr),
        }
    }
}

/// The names whose every loop comes straight after a group with a [`Source`]. Adds the names of the
/// other counts to `referenced`.
pub(super) fn measured(
    rules: &[Rule],
    graph: &Graph,
    is_typed: bool,
    referenced: &mut BTreeSet<String>,
) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for rule in rules {
        rule.body.visit(&mut |expr| {
            if let Kind::Counted(name, _) = &expr.kind {
                names.insert(name);
            }
        });
    }
    if names.is_empty() {
        return BTreeSet::new();
    }
    let replaces = graph.solve(false, |rule, known| replaces(&rules[rule].body, &names, known));
    // Text is skipped between a group and its loop.
    let is_spoilt = rules.iter().filter_map(|rule| rule.skip).any(|skip| replaces[skip]);
    let mut flow = Flow { names: &names, replaces, logged: BTreeSet::new() };
    for rule in rules {
        flow.walk(&rule.body, None);
        rule.body.visit(&mut |expr| {
            if let Kind::Capture(Capture::Named(name, _), body) = &expr.kind {
                let source = source(body, rules);
                let is_logged =
                    source.is_none_or(|it| matches!(it, Source::Action(..)) && !is_typed);
                flow.logged.extend(is_logged.then_some(name));
            }
        });
    }
    let (logged, measured) =
        names.iter().map(|&name| name.clone()).partition::<BTreeSet<_>, _>(|name| {
            is_spoilt || flow.logged.contains(name) || referenced.contains(name)
        });
    referenced.extend(logged);
    measured
}

/// Why the group with this `body` is never a count, if that is plain to see.
fn fault(grammar: &Grammar, body: &Expr) -> Option<&'static str> {
    let mut first = body;
    while let Kind::Repeat { min: 1.., .. }
    | Kind::Sequence(_)
    | Kind::Capture(Capture::Simple, _) = &first.kind
    {
        first = first.children().first()?;
    }
    let lacks_digits = match &first.kind {
        Kind::Class(set) => set.intersection(&CharSet::range(0x30, 0x39)).is_empty(),
        Kind::Literal(text) => text.first().is_some_and(|byte| !byte.is_ascii_digit()),
        _ => false,
    };
    match source(body, &grammar.rules)? {
        Source::Binary(binary) if binary.is(Binary::FLOAT) => Some("it is a floating-point number"),
        Source::Text if lacks_digits => Some("its text does not start with a digit"),
        _ => None,
    }
}

/// Refuses each `p^=name` that could never have a count.
pub(super) fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let (mut groups, mut loops) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for rule in &grammar.rules {
        rule.body.visit(&mut |expr| match &expr.kind {
            Kind::Capture(Capture::Named(name, _), body) => {
                groups.entry(name).or_default().push(body)
            }
            Kind::Counted(name, _) => loops.push((name, expr.span)),
            _ => {}
        });
    }
    let counted = BTreeSet::from_iter(loops.iter().map(|each| each.0));
    for (name, span) in loops.into_iter().filter(|each| !groups.contains_key(each.0)) {
        let error =
            Diagnostic::error(span, format!("there is no group named `{name}` to give the count"));
        diagnostics
            .push(error.help(format!("capture the count before the loop: `{{:{name}: %d+ :}}`")));
    }
    // Another group of the name may be the one that counts.
    for (name, bodies) in groups.iter().filter(|group| counted.contains(group.0)) {
        if let Some(faults) =
            bodies.iter().map(|body| fault(grammar, body)).collect::<Option<Vec<_>>>()
        {
            let message = format!("the group `{name}` cannot be a count: {}", faults[0]);
            let help = "a count is an integer, or text that is all decimal digits";
            diagnostics.push(Diagnostic::error(bodies[0].span, message).help(help));
        }
    }
}
