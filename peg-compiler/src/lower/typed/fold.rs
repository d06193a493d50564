//! `p ~> f` in a typed grammar.

use super::action::Action;
use super::sink::Sink;
use super::{Steps, Want, update};
use crate::code::Code;
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::Node;
use crate::ir::builder::{Block, Local, Operation, Step};
use crate::ir::shape::Shape;
use crate::lower::Lowering;
use crate::syntax::ast::{Expr, Kind};

pub struct Fold {
    function: Code,
    /// The value so far.
    pub total: Option<Local>,
    /// An `Option` of the value so far, while only the match can tell which value is the first.
    pending: Option<Local>,
}

impl Fold {
    /// Whether no value can have come yet.
    pub fn is_empty(&self) -> bool {
        self.total.is_none() && self.pending.is_none()
    }
}

impl<'g> Lowering<'g> {
    /// Lowers `body ~> function`, and gives its value.
    pub(super) fn fold(
        &mut self,
        function: &Code,
        body: &'g Expr,
        span: Span,
        out: &mut Steps,
    ) -> (Node, Vec<Local>) {
        let mut sink = Sink::Fold(Fold { function: function.clone(), total: None, pending: None });
        let (head, rest) = self.split_fold(body);
        let node = self.gathered(body, out, &mut |this, out| {
            let mut nodes = Vec::from_iter(
                head.iter().map(|part| this.walk(part, &mut sink, out, Want::default())),
            );
            if !rest.is_empty() {
                let list = this.listed(out, span, false, &mut |this, sink, out| {
                    if let Sink::List(list) = sink {
                        list.groups = true;
                    }
                    nodes.extend(
                        rest.iter().map(|part| this.walk(part, sink, out, Want::default())),
                    );
                });
                this.suspend(&mut sink, out, span);
                let (item, mut steps) =
                    (this.builders().local(list.shape.parts()[0].clone(), span), Vec::new());
                this.give(&mut sink, &mut steps, vec![item.clone()]);
                this.each(out, list, Block { parameters: vec![item], steps, results: Vec::new() });
            }
            Node::Sequence(nodes)
        });
        self.settle(&mut sink, out);
        let Sink::Fold(Fold { total: Some(total), .. }) = sink else {
            let message =
                "`~>` starts from the first value of its pattern, but this one yields nothing";
            self.refuse(Diagnostic::error(span, message));
            return (node, Vec::new());
        };
        (node, vec![Local { span, ..total }])
    }

    /// The parts of `body` whose values are folded as they come, and those whose values wait in a
    /// list, because a `>>` may still change them.
    fn split_fold(&self, body: &'g Expr) -> (&'g [Expr], &'g [Expr]) {
        let parts =
            if let Kind::Sequence(parts) = &body.kind { parts } else { std::slice::from_ref(body) };
        let flows = &self.state.flows;
        let mut most = 0;
        let length = parts.iter().take_while(|part| {
            most += flows.of(part).most;
            most <= 1
        });
        let (head, rest) = parts.split_at(length.count());
        match flows.of_all(rest) {
            flow if !flow.accumulates => (parts, &[]),
            flow if flow.reaches_back.is_none() => (head, rest),
            _ => (&[], parts),
        }
    }

    /// Before a choice or a loop: makes the total of a fold that has none yet pending. Says whether
    /// it did.
    pub(super) fn suspend(&mut self, sink: &mut Sink, out: &mut Steps, span: Span) -> bool {
        let Sink::Fold(Fold { total: None, pending: pending @ None, .. }) = sink else {
            return false;
        };
        *pending = Some(self.make(out, Operation::None, Shape::Opaque, span));
        true
    }

    /// Makes the pending total of a fold its total. If there is none by then, the parse fails.
    pub(super) fn settle(&mut self, sink: &mut Sink, out: &mut Steps) {
        if let Sink::Fold(fold) = sink
            && let Some(pending) = fold.pending.take()
        {
            fold.total = Some(self.map(out, Operation::Present, pending, Shape::Opaque));
        }
    }

    /// Folds the values of one capture in.
    pub(super) fn fold_in(&mut self, fold: &mut Fold, out: &mut Steps, mut item: Vec<Local>) {
        let Fold { function, total, pending } = fold;
        let mut steps = Vec::new();
        match (pending.as_ref(), total.as_ref()) {
            (None, None) => *total = Some(self.total(function, item.swap_remove(0), out)),
            (None, Some(total)) => {
                let result = self.fold_step(function, total.clone(), item, &mut steps);
                update(out, total, Block::new(steps, vec![result]));
            }
            (Some(pending), _) => {
                let first = self.total(function, item[0].clone(), &mut steps);
                let (so_far, mut later) =
                    (self.builders().local(first.shape.clone(), first.span), Vec::new());
                let next = self.fold_step(function, so_far.clone(), item, &mut later);
                let arm = |(parameter, mut steps, value): (Option<Local>, Steps, Local)| {
                    let some = self.map(&mut steps, Operation::Some, value, Shape::Opaque);
                    let mut arm =
                        Block { parameters: Vec::from_iter(parameter), ..Block::default() };
                    update(&mut arm.steps, pending, Block::new(steps, vec![some]));
                    arm
                };
                let blocks = [(None, steps, first), (Some(so_far), later, next)].map(arm).into();
                out.push(Step {
                    blocks,
                    ..Step::new(Operation::Unwrap, vec![pending.clone()], pending.span)
                });
            }
        }
    }

    /// As in LPeg, a group's values are separate arguments, unless the function is a closure that
    /// takes them as one.
    fn fold_step(
        &mut self,
        function: &Code,
        total: Local,
        mut values: Vec<Local>,
        out: &mut Steps,
    ) -> Local {
        if matches!(values.as_slice(), [Local { shape: Shape::Tuple(_), .. }])
            && function.arity() != Some(2)
        {
            values = self.spread(out, values.remove(0));
        }
        values.insert(0, total);
        let action = Action { function, values, start: None };
        self.apply(out, action, "the value so far and the next capture give")
    }
}
