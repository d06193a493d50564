//! What each rule captures, and whether its result depends on anything but the position.

use super::Grammar;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::syntax::ast::{Capture, Expr, Kind, Rule};
use std::collections::BTreeSet;

/// What a pattern holds, in itself or in the rules that it calls. Each errs towards yes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Holds {
    /// Any capture, other pattern, or label that recovers.
    pub captures: bool,
    /// A capture outside predicates that gives a value, or changes the one before it.
    pub values: bool,
    /// A named group that is inside no other capture.
    pub fields: bool,
    /// As `fields`, for a group that a back reference or a back capture names.
    pub referenced_fields: bool,
    /// As `fields`, for a group that none names, and that gives no count.
    pub plain_fields: bool,
    /// A table of named groups, outside the rules that declare a type.
    pub records: bool,
    /// A match-time function, or another pattern, which may have one.
    pub effects: bool,
}

impl Holds {
    fn or(self, other: Holds) -> Holds {
        Holds {
            captures: self.captures | other.captures,
            values: self.values | other.values,
            fields: self.fields | other.fields,
            referenced_fields: self.referenced_fields | other.referenced_fields,
            plain_fields: self.plain_fields | other.plain_fields,
            records: self.records | other.records,
            effects: self.effects | other.effects,
        }
    }
}

/// The properties of a grammar's rules.
#[derive(Debug)]
pub struct Properties {
    /// The names that back references and back captures use, in order.
    pub referenced: Vec<String>,
    /// The names of the groups whose counts go straight to their loops, and so are not among those.
    pub measured: BTreeSet<String>,
    /// What each rule holds.
    pub rules: Vec<Holds>,
    /// Whether the rule has a back reference to a group that may be outside it.
    pub refers_out: Vec<bool>,
    /// Some label has a rule that recovers from it.
    pub has_recovery: bool,
    /// Some capture is a span.
    pub has_spans: bool,
}

impl Properties {
    /// Solves for `rules`, which are compiled to builders if `is_typed`.
    pub fn new(rules: &[Rule], graph: &Graph, is_typed: bool) -> Properties {
        let (mut referenced, mut has_recovery, mut has_spans) = (BTreeSet::new(), false, false);
        for rule in rules {
            rule.body.visit(&mut |expr| {
                has_recovery |= matches!(expr.kind, Kind::Throw { recovery: Some(_), .. });
                has_spans |= matches!(expr.kind, Kind::Capture(Capture::Span { .. }, _));
                if let Kind::BackReference(name) | Kind::Capture(Capture::Back(name), _) =
                    &expr.kind
                {
                    referenced.insert(name.clone());
                }
            });
        }
        let measured = super::counts::measured(rules, graph, is_typed, &mut referenced);
        let referenced = Vec::from_iter(referenced);
        let held = graph.solve(Holds::default(), |index, known| {
            let holds = holds(&rules[index].body, known, &referenced, &measured);
            let declared = Holds {
                values: true,
                captures: true,
                fields: false,
                plain_fields: false,
                records: false,
                ..holds
            };
            if rules[index].declared.is_some() { declared } else { holds }
        });
        let mut refers_out = vec![false; rules.len()];
        if !referenced.is_empty() {
            let walk = |rule: usize, binds: &[u64], free: &[u64]| {
                let mut flow = Flow { referenced: &referenced, binds, free, unbound: 0 };
                (flow.walk(&rules[rule].body, 0), flow.unbound)
            };
            let none = vec![0; rules.len()];
            let binds = graph.solve(0, |rule, binds| walk(rule, binds, &none).0);
            refers_out = graph
                .solve(0, |rule, free| walk(rule, &binds, free).1)
                .into_iter()
                .map(|free| free != 0)
                .collect();
        }
        Properties { referenced, measured, rules: held, refers_out, has_recovery, has_spans }
    }

    /// What `expr` holds.
    pub fn of(&self, expr: &Expr) -> Holds {
        holds(expr, &self.rules, &self.referenced, &self.measured)
    }

    /// Whether a back reference or a back capture names this group.
    pub fn is_referenced(&self, name: &str) -> bool {
        self.referenced.binary_search_by(|known| known.as_str().cmp(name)).is_ok()
    }

    /// Whether the rule's result depends only on the position, so that it may be memoised.
    pub fn is_pure(&self, rule: usize) -> bool {
        !self.rules[rule].effects && !self.refers_out[rule]
    }
}

fn holds(
    expr: &Expr,
    rules: &[Holds],
    referenced: &[String],
    measured: &BTreeSet<String>,
) -> Holds {
    let called = expr.callee().map_or(Holds::default(), |rule| rules[rule]);
    let inside = expr
        .children()
        .iter()
        .fold(called, |all, part| all.or(holds(part, rules, referenced, measured)));
    let opaque = Holds { captures: true, effects: inside.effects, ..Holds::default() };
    match &expr.kind {
        Kind::Look { .. } => Holds { captures: inside.captures, ..opaque },
        Kind::External(_) => Holds { values: true, effects: true, ..opaque },
        Kind::Throw { recovery: Some(_), .. } => Holds { captures: true, ..inside },
        Kind::Capture(Capture::Named(name, _), _) => {
            let is_referenced = referenced.binary_search(name).is_ok();
            Holds {
                fields: true,
                referenced_fields: is_referenced,
                plain_fields: !is_referenced && !measured.contains(name),
                ..opaque
            }
        }
        Kind::Capture(Capture::Table, _) => {
            Holds { values: true, records: inside.fields | inside.records, ..opaque }
        }
        Kind::Capture(Capture::MatchTime(_), _) => Holds { effects: true, ..opaque },
        Kind::Capture(Capture::Numbered(0), _) => opaque,
        Kind::Capture(..) => Holds { values: true, ..opaque },
        _ => inside,
    }
}

/// Follows which groups are surely bound, as bits. Names past the 63rd share one that never is.
struct Flow<'a> {
    referenced: &'a [String],
    binds: &'a [u64],
    free: &'a [u64],
    unbound: u64,
}

impl Flow<'_> {
    fn bit(&self, name: &String) -> u64 {
        self.referenced.binary_search(name).map_or(0, |index| 1 << index.min(63))
    }

    /// The groups that are bound after `expr`, given those that are before it.
    fn walk(&mut self, expr: &Expr, bound: u64) -> u64 {
        if let Kind::BackReference(name)
        | Kind::Capture(Capture::Back(name), _)
        | Kind::Counted(name, _) = &expr.kind
        {
            self.unbound |= self.bit(name) & !bound;
        }
        if let Some(rule) = expr.callee() {
            self.unbound |= self.free[rule] & !bound;
            return bound | self.binds[rule];
        }
        if let Kind::Choice(alternatives) = &expr.kind {
            return alternatives
                .iter()
                .map(|alternative| self.walk(alternative, bound))
                .reduce(|a, b| a & b)
                .unwrap_or(bound);
        }
        let after = expr.children().iter().fold(bound, |bound, part| self.walk(part, bound));
        match &expr.kind {
            Kind::Capture(Capture::Named(name, _), _) => bound | self.bit(name) & !(1 << 63),
            Kind::Capture(..)
            | Kind::Counted(..)
            | Kind::Look { .. }
            | Kind::Repeat { min: 0, .. } => bound,
            _ => after,
        }
    }
}

pub(super) fn check_memo(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for (index, rule) in grammar.rules.iter().enumerate() {
        if rule.attributes.memo && !grammar.properties.is_pure(index) {
            let reason = match grammar.properties.rules[index].effects {
                true => {
                    "it calls a `=>` function or another pattern, and no such call may be skipped"
                }
                false => "it refers back to a group outside itself",
            };
            let error = Diagnostic::error(
                rule.span,
                format!("`{}` cannot be memoised: {reason}", rule.name),
            );
            diagnostics
                .push(error.help("remove `#[memo]`, or put it on the rules that this one calls"));
        }
    }
}
