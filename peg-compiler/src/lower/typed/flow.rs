//! How the values of a pattern flow into a list or a fold, which must be known before it is lowered.

use crate::check::Grammar;
use crate::code::Code;
use crate::syntax::ast::{Capture, Expr, Kind};

/// What a pattern does to the list of values around it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flow<'g> {
    /// Every match adds a value. Errs towards no.
    pub always_adds: bool,
    /// The most values that a match adds, where 2 stands for any more than one.
    pub most: u8,
    /// It has a `>>` outside all captures.
    pub accumulates: bool,
    /// The function of a `>>` that may change a value from before the pattern.
    pub reaches_back: Option<&'g Code>,
    /// Its values may be other than captured text.
    pub acts: bool,
}

/// The flow of each rule.
#[derive(Default)]
pub struct Flows<'g>(Vec<Flow<'g>>);

impl<'g> Flow<'g> {
    fn then(self, next: Self) -> Self {
        Flow {
            always_adds: self.always_adds || next.always_adds,
            most: (self.most + next.most).min(2),
            reaches_back: self.reaches_back.or(next.reaches_back.filter(|_| !self.always_adds)),
            ..self.or(next)
        }
    }

    fn or(self, other: Self) -> Self {
        Flow {
            always_adds: self.always_adds && other.always_adds,
            most: self.most.max(other.most),
            accumulates: self.accumulates || other.accumulates,
            reaches_back: self.reaches_back.or(other.reaches_back),
            acts: self.acts || other.acts,
        }
    }
}

impl<'g> Flows<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Flows(grammar.graph.solve(Flow::default(), |index, known| {
            let rule = &grammar.rules[index];
            let flow = of(&rule.body, known);
            let adds = rule.declared.as_ref().map(|declared| !declared.is_unit());
            match adds {
                Some(adds) => Flow {
                    always_adds: adds,
                    most: adds.into(),
                    acts: flow.acts,
                    ..Flow::default()
                },
                None => {
                    Flow { reaches_back: known[index].reaches_back.or(flow.reaches_back), ..flow }
                }
            }
        }))
    }

    pub fn of(&self, expr: &'g Expr) -> Flow<'g> {
        of(expr, &self.0)
    }

    /// The flow of `parts`, one after another.
    pub fn of_all(&self, parts: &'g [Expr]) -> Flow<'g> {
        parts.iter().map(|part| self.of(part)).fold(Flow::default(), Flow::then)
    }
}

fn of<'g>(expr: &'g Expr, rules: &[Flow<'g>]) -> Flow<'g> {
    let (none, parts) = (Flow::default(), expr.children().iter());
    let one = |acts| Flow { always_adds: true, most: 1, acts, ..none };
    match &expr.kind {
        Kind::Sequence(_) | Kind::Token(..) | Kind::Operand(..) => {
            parts.map(|part| of(part, rules)).fold(none, Flow::then)
        }
        Kind::Choice(_) => {
            let live = parts.filter(|part| !part.always_throws());
            live.map(|part| of(part, rules)).reduce(Flow::or).unwrap_or(none)
        }
        Kind::Repeat { body, min, max } => {
            let once = of(body, rules);
            let all = if (*min, *max) == (0, Some(1)) { once } else { once.then(once) };
            if *min == 0 { all.or(none) } else { all }
        }
        Kind::Counted(_, body) => of(body, rules).then(of(body, rules)).or(none),
        Kind::External(_) => one(true),
        Kind::Capture(capture, body) => match capture {
            Capture::Accumulator(function) | Capture::FallibleAccumulator(function) => {
                Flow { accumulates: true, reaches_back: Some(function), acts: true, ..none }
            }
            Capture::Named(..) | Capture::Numbered(0) | Capture::MatchTime(_) => none,
            Capture::Group | Capture::Table | Capture::Simple => one(of(body, rules).acts),
            Capture::Numbered(_)
            | Capture::Span { .. }
            | Capture::Binary(_)
            | Capture::Fields(_) => one(true),
            _ => one(capture.code().is_some()),
        },
        _ => expr.callee().map_or(none, |rule| rules[rule]),
    }
}
