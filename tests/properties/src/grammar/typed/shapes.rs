//! The shapes of typed grammars that the compiler looks for, which chance alone would seldom draw.

use super::super::Expr::{self, Call, Choice, Sequence, Throw};
use super::super::{Action, Capture, FATAL, Function, Type};
use super::Typed;

impl Typed {
    /// A choice of whole words or of symbols, each of which yields a digest.
    pub(super) fn keywords(&mut self) -> Expr {
        let (mut words, mut end) = self.plain.keywords();
        if self.one_in(3) {
            words = (0..4 + self.below(12)).map(|_| self.plain.symbol()).collect();
            end = Expr::EMPTY;
        }
        let keyword = |word| {
            let action =
                Action { function: Function::Join, parameters: Vec::new(), is_closure: true };
            Capture::Function(action).around(Sequence(vec![word, end.clone()]))
        };
        Choice(words.into_iter().map(keyword).collect())
    }

    /// The body of `top`: levels of precedence as a rule each, of a digest or a tree.
    pub(super) fn ladder(&mut self, top: usize, kind: &Type) -> Expr {
        let mut next = self.plain.reserve(Some(kind.clone()));
        let mut leaves = vec![self.one(kind, 0)];
        if !self.one_in(4) {
            leaves.insert(0, Sequence(vec![self.mark(), Call(top), self.mark()]));
        }
        let leaves = self.plain.consuming(Choice(leaves));
        self.plain.define(next, leaves);
        for _ in 0..self.pick(&[1, 3, 3, 3, 4]) {
            let (rule, body) = (self.plain.reserve(Some(kind.clone())), self.level(next, kind));
            self.plain.define(rule, body);
            self.finished.push((rule, kind.clone()));
            next = rule;
        }
        self.level(next, kind)
    }

    fn level(&mut self, next: usize, kind: &Type) -> Expr {
        let operator = |typed: &mut Typed| {
            if typed.one_in(5) {
                return typed.step(kind, 0);
            }
            let function = if *kind == Type::Tree { Function::Graft } else { typed.digesting() };
            let is_labelled = typed.features.labels && typed.one_in(3);
            let operand =
                if is_labelled { Choice(vec![Call(next), Throw(FATAL)]) } else { Call(next) };
            let sign = if typed.one_in(4) { typed.mark() } else { typed.plain.head() };
            let mut parts = vec![sign, operand];
            if *kind == Type::Long && typed.one_in(4) {
                parts[0] = Capture::Simple.around(parts[0].clone());
            }
            let count = 2 + usize::from(matches!(parts[0], Expr::Capture(..)));
            parts.extend(typed.one_in(6).then(|| typed.mark()));
            let action =
                Action { function, parameters: vec![None; count], is_closure: typed.one_in(2) };
            Capture::Accumulator(action).around(Sequence(parts))
        };
        let mut operators = Vec::from_iter((0..1 + self.below(3)).map(|_| operator(self)));
        let operators = if operators.len() == 1 { operators.remove(0) } else { Choice(operators) };
        let least = usize::from(self.one_in(10));
        Sequence(vec![Call(next), operators.repeat(least, None)])
    }
}
