//! Patterns that call Rust: actions, accumulators and guards.

use super::super::Expr::{self, Choice, Sequence};
use super::super::{Action, Capture, Function, Type};
use super::{Failure, Typed};

impl Typed {
    /// A pattern with up to `most` values, and an action that takes them after `earlier` others.
    fn call(
        &mut self,
        function: Function,
        earlier: usize,
        most: usize,
        depth: usize,
    ) -> (Action, Expr) {
        let is_closure = self.one_in(2);
        let (mut parameters, mut kinds) = (vec![None; earlier], Vec::new());
        for _ in 0..self.below(if depth == 0 { 2 } else { most + 1 }) {
            let kind = if depth == 0 { Type::Text } else { self.kind(1) };
            let is_stated = is_closure && !self.plain.grammar.borrows(&kind) && self.one_in(2);
            kinds.push(if is_stated { self.source(&kind) } else { kind.clone() });
            parameters.push(is_stated.then_some(kind));
        }
        let body = match &kinds[..] {
            [Type::Option(inner)] if self.one_in(2) => self.sparse(inner, depth),
            _ => self.many(&kinds, depth),
        };
        // A closure says whether it takes the text. A path does unless it has a previous value.
        if kinds.is_empty() && if is_closure { !self.one_in(3) } else { earlier == 0 } {
            parameters.push(None);
        }
        (Action { function, parameters, is_closure }, body)
    }

    pub(super) fn digesting(&mut self) -> Function {
        let may_fail = self.failure == Failure::Actions && self.one_in(3);
        if may_fail { Function::Check } else { Function::Join }
    }

    /// A capture that yields a digest.
    pub(super) fn digest(&mut self, depth: usize) -> Expr {
        if depth > 0 && self.one_in(3) {
            return self.fold(depth);
        }
        let function = self.digesting();
        let (action, body) = self.call(function, 0, 3, depth);
        Capture::Function(action).around(body)
    }

    /// A constant or an action that yields text of its own.
    pub(super) fn owned_text(&mut self) -> Expr {
        let doubled = Action { parameters: vec![None], ..Function::Doubled.into() };
        self.pick(&[Capture::Constant, Capture::Function(doubled)]).around(self.plain.token())
    }

    /// A variant of `Tree`, to whose fields text is converted.
    pub(super) fn tree(&mut self, depth: usize) -> Expr {
        let list = |kind: Type| Type::List(kind.into());
        if depth > 0 && self.one_in(4) {
            let (variant, count) = self.pick(&[("Boxed", 1), ("Pair", 2)]);
            let action =
                Action { parameters: vec![None; count], ..Function::Variant(variant).into() };
            return Capture::Function(action).around(self.many(&vec![Type::Tree; count], depth));
        }
        let (variant, fields) = match self.below(if depth == 0 { 2 } else { 6 }) {
            0 => ("Number", vec![Type::Short]),
            1 => ("Numbers", vec![list(Type::Short)]),
            2 => ("Tagged", vec![Type::Option(Type::Char.into()), list(Type::Tree)]),
            _ => ("Branch", vec![list(Type::Tree)]),
        };
        let sources = Vec::from_iter(fields.iter().map(|field| self.source(field)));
        let is_bare = variant == "Number" && self.one_in(2);
        let body = if is_bare { self.digits() } else { self.many(&sources, depth) };
        let parameters = fields.into_iter().map(Some).collect();
        Capture::Function(Action { parameters, ..Function::Variant(variant).into() }).around(body)
    }

    /// One `>>` that keeps the type of the previous value, a digest or a tree.
    pub(super) fn step(&mut self, kind: &Type, depth: usize) -> Expr {
        let (action, body) = if *kind == Type::Tree {
            let (parameters, is_closure) = (vec![None; 2], self.one_in(2));
            (Action { function: Function::Graft, parameters, is_closure }, self.one(kind, depth))
        } else {
            let function = self.digesting();
            self.call(function, 1, 2, depth)
        };
        Capture::Accumulator(action).around(Sequence(vec![self.mark(), body]))
    }

    /// Any number of steps, in loops, options and rules of their own.
    pub(super) fn steps(&mut self, kind: &Type, depth: usize) -> Expr {
        let steps = self.arranged(depth, &|typed, depth| typed.step(kind, depth));
        self.maybe_outlined(steps)
    }

    /// A value, and the steps that change it.
    pub(super) fn accumulation(&mut self, kind: &Type, depth: usize) -> Expr {
        // A step that every match takes may change the type.
        if *kind == Type::Long && self.one_in(5) {
            let first = self.pick(&[Type::Text, Type::Short, Type::Built]);
            return Sequence(vec![self.one(&first, depth), self.step(kind, depth)]);
        }
        Sequence(vec![self.one(kind, depth), self.steps(kind, depth)])
    }

    /// The body of a rule of the type `u64`: digits, and steps whose closure converts them.
    pub(super) fn converted_total(&mut self, depth: usize) -> Expr {
        let (function, parameters) = (self.digesting(), vec![Some(Type::Long), None]);
        let operand = Sequence(vec![self.plain.literal(), self.one(&Type::Text, depth.min(1))]);
        let step = Capture::Accumulator(Action { function, parameters, is_closure: true });
        let mut step = step.around(operand);
        if self.one_in(2) {
            step = self.plain.outline(step);
        }
        Sequence(vec![self.capture(&Type::Digits, 0), self.looped(step)])
    }

    /// `p => f`.
    pub(super) fn guard(&mut self, function: Function, depth: usize) -> Expr {
        let (action, body) = self.call(function, 0, 2, depth);
        Capture::Guard(action).around(body)
    }

    /// The body of a rule whose value, a digest or text, is yielded by a guard.
    pub(super) fn yielding(&mut self, kind: &Type, depth: usize) -> Expr {
        let depth = depth.saturating_sub(1);
        let function = if *kind == Type::Text { Function::Skip } else { Function::Give };
        let mut parts = Vec::from_iter(self.one_in(4).then(|| self.guard(Function::Most, 0)));
        parts.push(self.guard(function, depth));
        parts.extend(self.one_in(3).then(|| self.plain.token()));
        match self.below(3) {
            0 => Sequence(parts),
            1 => Choice(vec![Sequence(parts), self.guard(function, 0)]),
            _ => Choice(vec![Sequence(parts), self.one(kind, depth)]),
        }
    }
}
