//! Finds the operators of a rule with precedence: the alternatives that start or end with a call of
//! the rule itself. Each such call becomes a [`Kind::Operand`].

use super::Grammar;
use super::properties::Properties;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::syntax::ast::{Associativity, Capture, Expr, Kind, Operand, Rule};

/// A call of a rule at one end of its own alternative.
pub(super) struct Edge<'e> {
    call: &'e mut Expr,
    /// A capture around it that is evaluated during the match, before the operand is known.
    pub obstacle: Option<Span>,
}

impl Edge<'_> {
    pub fn mark(self, operand: Operand) {
        let call = std::mem::replace(self.call, Expr::empty(self.call.span));
        self.call.kind = Kind::Operand(operand, Box::new(call));
    }
}

/// The call of `rule` at the left or the right end of `expr`. Only captures may stand around it,
/// only `{}` beyond it, and on the right it may have a label.
pub(super) fn edge<'e>(
    expr: &'e mut Expr,
    rule: usize,
    is_left: bool,
    properties: &Properties,
) -> Option<Edge<'e>> {
    let call = match (&expr.kind, expr.children()) {
        (Kind::Choice(_), [call, Expr { kind: Kind::Throw { .. }, .. }]) if !is_left => call,
        _ => &*expr,
    };
    if matches!(call.kind, Kind::Call(callee) if callee == rule) {
        return Some(Edge { call: expr, obstacle: None });
    }
    match &mut expr.kind {
        Kind::Sequence(parts) => {
            let is_position =
                |part: &Expr| matches!(part.kind, Kind::Capture(Capture::Position, _));
            let mut parts = parts.iter_mut().filter(|part| !is_position(part));
            edge(if is_left { parts.next() } else { parts.next_back() }?, rule, is_left, properties)
        }
        Kind::Capture(capture, body) => {
            let is_early = match capture {
                Capture::Named(name, _) => properties.is_referenced(name),
                _ => matches!(capture, Capture::MatchTime(_)),
            };
            let inner = edge(body, rule, is_left, properties)?;
            Some(Edge { obstacle: inner.obstacle.or(is_early.then_some(expr.span)), ..inner })
        }
        _ => None,
    }
}

/// Replaces the markers of every rule by the operands that they give a power.
pub(super) fn mark(grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        if rule.body.alternatives().iter().any(|each| matches!(each.kind, Kind::Level(..))) {
            mark_rule(rule, index, &grammar.properties, diagnostics);
        }
        rule.body.visit(&mut |expr| {
            if let Kind::Level(..) = expr.kind {
                diagnostics.push(crate::syntax::misplaced_level(expr.span));
            }
        });
    }
}

fn mark_rule(
    rule: &mut Rule,
    index: usize,
    properties: &Properties,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let (name, mut has_operand) = (&rule.name, false);
    let (mut level, mut associativity, mut idle) = (0, Associativity::Left, Vec::new());
    for alternative in rule.body.alternatives_mut() {
        let span = alternative.span;
        if let Kind::Level(marker, inner) = &mut alternative.kind {
            (level, associativity) = (level + 1, *marker);
            idle.push((level, span));
            *alternative = std::mem::replace(inner, Expr::empty(span));
        }
        let mut is_operator = false;
        for is_left in [true, false] {
            let Some(edge) = edge(alternative, index, is_left, properties) else { continue };
            if let Some(obstacle) = edge.obstacle {
                let message = "this is evaluated during the match, so it cannot hold an operand";
                let help = "put the `=>` or the named group on the operator alone";
                diagnostics.push(Diagnostic::error(obstacle, message).help(help));
            }
            let power = 2 * level
                - u32::from(!is_left && level > 0 && associativity == Associativity::Right);
            let chains = associativity != Associativity::None;
            edge.mark(Operand { is_left, power, chains, gives_way: true });
            is_operator = true;
        }
        has_operand |= !is_operator;
        idle.pop_if(|marker| is_operator && marker.0 == level);
        if is_operator && level == 0 {
            let message = format!("this operator of `{name}` comes before the first level");
            let help = "start it with `#[left]`, `#[right]` or `#[none]`";
            diagnostics.push(Diagnostic::error(span, message).help(help));
        }
    }
    for (_, span) in idle {
        let help = format!(
            "an operator starts or ends with `{name}` itself, as in `{name} ('+' / '-') {name}`"
        );
        let warning = Diagnostic::warning("unused_attribute", span, "this level has no operator");
        diagnostics.push(warning.help(help));
    }
    if level > limits::LEVELS {
        let message = format!("`{name}` has more than the limit of {} levels", limits::LEVELS);
        diagnostics.push(Diagnostic::error(rule.span, message));
    } else if !has_operand {
        let message = format!("`{name}` can never match: it has operators, but no operand");
        let help = format!("add an alternative that neither starts nor ends with `{name}`");
        diagnostics.push(Diagnostic::error(rule.span, message).help(help));
    }
    rule.has_operators = true;
}

/// Whether `alternative` can match nothing after its left operand.
pub fn adds_nothing(grammar: &Grammar, alternative: &Expr) -> bool {
    match &alternative.kind {
        Kind::Operand(operand, _) if operand.is_left => true,
        Kind::Sequence(_) | Kind::Capture(..) => {
            alternative.children().iter().all(|part| adds_nothing(grammar, part))
        }
        _ => grammar.nullable.expr(alternative, false),
    }
}

/// Refuses the operators that could be applied for ever.
pub(super) fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for rule in grammar.rules.iter().filter(|rule| rule.has_operators) {
        for alternative in rule.body.alternatives() {
            if alternative.operand(true).is_some() && adds_nothing(grammar, alternative) {
                let message = "this operator would apply for ever: it can match nothing";
                let help = "what follows the left operand must consume input; write `x` for `x?`";
                diagnostics.push(Diagnostic::error(alternative.span, message).help(help));
            }
        }
    }
}

/// Warns of an operator that ends in another name for its rule, which is a whole expression.
pub(super) fn warn(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for (index, rule) in grammar.rules.iter().enumerate().filter(|rule| rule.1.has_operators) {
        for alternative in
            rule.body.alternatives().iter().filter(|each| each.operand(true).is_some())
        {
            let mut last = alternative;
            while let (Kind::Sequence(_) | Kind::Capture(..), [.., inner]) =
                (&last.kind, last.children())
            {
                last = inner;
            }
            let Kind::Call(other) = last.kind else { continue };
            let (other, name) = (&grammar.rules[other], &rule.name);
            if let [call, labels @ ..] = other.body.alternatives()
                && call.callee() == Some(index)
                && labels.iter().all(|label| matches!(label.kind, Kind::Throw { .. }))
            {
                let message = format!(
                    "the level does not hold for `{}`, which takes a whole `{name}`",
                    other.name
                );
                let help = format!("write `{name}` itself here, or `{name}^label`");
                diagnostics
                    .push(Diagnostic::warning("unused_attribute", last.span, message).help(help));
            }
        }
    }
}
