//! The alternatives of typed rules with precedence or left recursion, and of `#[spanned]` rules.

use super::super::Expr::{self, Call, Choice, Operand, Sequence};
use super::super::generate::Generator;
use super::super::operators::Operators;
use super::super::{Action, Capture, FATAL, Function, RECOVERED, Type};
use super::Typed;

impl Typed {
    /// The type that `rule` is written with, which an alternative of it yields.
    fn written_type(&self, rule: usize) -> Type {
        self.plain.grammar.rules[rule].written_type().expect("the rule declares a type").clone()
    }

    /// The body of a `#[spanned]` rule. One alternative may pass a span on.
    pub(super) fn spanned(&mut self, rule: usize, kind: &Type, depth: usize) -> Expr {
        let source = self.source(&self.written_type(rule));
        let body = self.spread(&source, depth);
        if self.one_in(2) {
            return body;
        }
        let passed = if self.one_in(2) { Call(rule) } else { self.capture(kind, 0) };
        Choice(vec![Sequence(vec![self.mark(), passed, self.mark()]), body])
    }
}

impl Operators for Typed {
    fn generator(&mut self) -> &mut Generator {
        &mut self.plain
    }

    fn has_guards(&self) -> bool {
        self.features.guards || self.features.embedding
    }

    fn primary(&mut self, rule: usize) -> Expr {
        let source = self.source(&self.written_type(rule));
        self.one(&source, 1)
    }

    fn application(&mut self, rule: usize, mut parts: Vec<Expr>) -> Expr {
        let rules = &self.plain.grammar.rules;
        let is_value = |part: &&Expr| match part {
            Call(callee) => rules[*callee].declared.is_some(),
            _ => matches!(part, Operand(..)),
        };
        let mut count = parts.iter().filter(is_value).count();
        let (is_spanned, has_levels) =
            (rules[rule].is_spanned, parts.iter().any(|part| matches!(part, Operand(..))));
        // After the first sign, if that is not at the end.
        let inside =
            parts[..parts.len() - 1].iter().position(|part| !is_value(&part)).map(|at| at + 1);
        if let Some(at) = inside.filter(|_| self.one_in(4)) {
            parts.insert(at, self.silent(1));
        }
        let capture = match self.written_type(rule) {
            _ if count == 1 && self.one_in(4) => return Sequence(parts),
            Type::Long if self.has_actions => {
                if count < 3 && self.one_in(2) {
                    let (kind, position) = (self.kind(0), Capture::Position.around(Expr::EMPTY));
                    match inside {
                        Some(at) if !self.one_in(3) => parts.insert(at, self.one(&kind, 1)),
                        _ => parts.insert(self.pick(&[0, parts.len()]), position),
                    }
                    count += 1;
                }
                let (function, is_closure) = (self.digesting(), self.one_in(2));
                Capture::Function(Action { function, parameters: vec![None; count], is_closure })
            }
            Type::Tree if count == 2 || count == 1 && !is_spanned => {
                let variant = if is_spanned { "Placed" } else { ["Boxed", "Pair"][count - 1] };
                Capture::Function(Action {
                    parameters: vec![None; count],
                    ..Function::Variant(variant).into()
                })
            }
            Type::Built if has_levels && !is_spanned => {
                self.pick(&[Capture::Substitution, Capture::Template("<%1>")])
            }
            _ => Capture::Numbered(1 + self.below(count)),
        };
        capture.around(Sequence(parts))
    }

    fn label(&mut self, rule: usize) -> Option<&'static str> {
        let recovers = self.recovered == Some(self.written_type(rule));
        self.features.labels.then_some(if recovers { RECOVERED } else { FATAL })
    }
}
