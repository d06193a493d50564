//! Typed sequences, choices and loops. A choice logs which alternative matched, and a loop how often.

use super::sink::Sink;
use super::{Steps, Want, shape, skip, update};
use crate::check::plural;
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::Node;
use crate::ir::builder::{self, Block, Local, Operation, Read, Step};
use crate::ir::shape::Shape;
use crate::lower::{Flavour, Lowering, operators};
use crate::syntax::ast::{Expr, Kind};
use repeg_runtime::__private::log;
use std::collections::BTreeSet;

pub fn note(number: usize) -> Node {
    Node::Mark(log::tag(log::NOTE, number as u32))
}

/// What `values` hold, if they are one `Option` that an alternative without a value has made.
fn sparse(values: &[Local]) -> Option<&Shape> {
    match values {
        [Local { shape: Shape::Option { inner, sparse: true }, .. }] => Some(inner),
        _ => None,
    }
}

impl<'g> Lowering<'g> {
    /// Lowers `expr`, and gives its values.
    pub(super) fn values(
        &mut self,
        expr: &'g Expr,
        out: &mut Steps,
        want: Want<'_>,
    ) -> (Node, Vec<Local>) {
        self.values_after(None, expr, out, want)
    }

    fn values_after(
        &mut self,
        previous: Option<Local>,
        expr: &'g Expr,
        out: &mut Steps,
        want: Want<'_>,
    ) -> (Node, Vec<Local>) {
        let mut sink = Sink::Plain { values: Vec::new(), previous };
        let node = self.walk(expr, &mut sink, out, want);
        (node, if let Sink::Plain { values, .. } = sink { values } else { Vec::new() })
    }

    /// Lowers `expr`, whose values are not wanted. The builder passes over whatever it logs.
    pub(super) fn ignore(&mut self, expr: &'g Expr, out: &mut Steps) -> Node {
        // An operand is built whatever becomes of it, because its operator is not known yet.
        if let Kind::Operand(operand, call) = &expr.kind {
            self.operand_of(call, &mut Sink::Plain { values: Vec::new(), previous: None }, out);
            return operators::hole(*operand);
        } else if expr.operand(true).or(expr.operand(false)).is_some() {
            return Node::Sequence(
                expr.children().iter().map(|part| self.ignore(part, out)).collect(),
            );
        }
        let node = self.node(expr, Flavour::Mute);
        if self.logs_when_mute(expr) {
            skip(out, Read::Pass);
            return Node::Sequence(vec![node, note(0)]);
        }
        node
    }

    /// Lowers `expr`, and adds the steps that hand its values to `sink`.
    pub(super) fn walk(
        &mut self,
        expr: &'g Expr,
        sink: &mut Sink,
        out: &mut Steps,
        want: Want<'_>,
    ) -> Node {
        let holds = self.grammar.properties.of(expr);
        if !(holds.values
            || holds.fields && matches!(sink, Sink::Record(_))
            || want.guard.is_some())
        {
            return self.ignore(expr, out);
        }
        match &expr.kind {
            Kind::Sequence(parts) => {
                let guard = want
                    .guard
                    .and_then(|_| parts.iter().rposition(|part| self.yields_by_guard(part)));
                let part = |(index, part)| {
                    let want = Want { guard: want.guard.filter(|_| guard == Some(index)), ..want };
                    self.walk(part, sink, out, want)
                };
                Node::Sequence(parts.iter().enumerate().map(part).collect())
            }
            Kind::Choice(_) | Kind::Repeat { .. } | Kind::Counted(..) => {
                self.branching(expr, sink, out, want)
            }
            Kind::Call(rule) => Node::Call(self.call(*rule, expr.span, sink, out, want)),
            Kind::Operand(operand, call) => {
                self.operand_of(call, sink, out);
                operators::hole(*operand)
            }
            Kind::Throw { label, message, recovery: Some(rule) } => {
                skip(out, Read::Payload);
                let recovery = Some(self.call(*rule, expr.span, sink, out, want));
                Node::throw(label, message, recovery)
            }
            _ => self.typed_capture(expr, sink, out, want),
        }
    }

    /// Adds the call of the rule that `operand` names, with or without a label.
    fn operand_of(&mut self, operand: &Expr, sink: &mut Sink, out: &mut Steps) {
        if let Some(rule) = operand.alternatives()[0].callee() {
            self.call(rule, operand.span, sink, out, Want::default());
        }
    }

    /// A choice or a loop.
    fn branching(
        &mut self,
        expr: &'g Expr,
        sink: &mut Sink,
        out: &mut Steps,
        want: Want<'_>,
    ) -> Node {
        let flow = self.state.flows.of(expr);
        if let Some(function) = flow.reaches_back {
            self.prepare_total(function, sink, out);
        }
        // An item that is only changed can go on waiting, unless the list is still to convert it.
        if let Sink::List(list) = sink
            && let Some(last) = list.waiting.last()
            && flow.most == 0
            && !last.shape.differs_from(&Shape::Opaque)
        {
            return self.values_after(Some(last.clone()), expr, out, want).0;
        }
        // The first value of a fold need not be like the later ones, so it is never folded itself.
        if matches!(sink, Sink::Fold(fold) if fold.is_empty()) && flow.always_adds && flow.most == 1
        {
            let (node, first) = self.values(expr, out, want);
            self.give(sink, out, first);
            return node;
        }
        let is_suspended = self.suspend(sink, out, expr.span);
        let node = match &expr.kind {
            Kind::Repeat { body, min: 0, max: Some(1) } => {
                self.choice(vec![Some(body), None], expr.span, sink, out, want)
            }
            Kind::Repeat { body, min, .. } => {
                let body = self.looped(body, *min, expr.span, sink, out, want);
                self.repeat(expr, body, true)
            }
            Kind::Counted(name, written) => {
                let body = self.looped(written, 0, expr.span, sink, out, want);
                self.counted(name, written, body, true)
            }
            _ => {
                self.choice(expr.children().iter().map(Some).collect(), expr.span, sink, out, want)
            }
        };
        if is_suspended && flow.always_adds {
            self.settle(sink, out);
        }
        node
    }

    /// Lowers `expr` in a block of its own, whose results are its values if `sink` is a plain one.
    fn block(&mut self, expr: &'g Expr, sink: &mut Sink, want: Want<'_>) -> (Node, Block) {
        let mut steps = Vec::new();
        let (node, results) = match sink {
            Sink::Plain { values, previous } => self.values_after(
                values.last().or(previous.as_ref()).cloned(),
                expr,
                &mut steps,
                want,
            ),
            _ => (self.walk(expr, sink, &mut steps, want), Vec::new()),
        };
        if let Sink::List(list) = sink {
            list.flush(&mut steps);
        }
        (node, Block::new(steps, results))
    }

    /// A choice, where `None` is the empty alternative of `p?`.
    fn choice(
        &mut self,
        alternatives: Vec<Option<&'g Expr>>,
        span: Span,
        sink: &mut Sink,
        out: &mut Steps,
        want: Want<'_>,
    ) -> Node {
        let live =
            alternatives.iter().filter(|expr| !expr.is_some_and(Expr::always_throws)).count();
        if let (Sink::List(list), 2..) = (&mut *sink, live) {
            list.flush(out);
        }
        let before =
            if let Sink::Record(record) = sink { record.certain.clone() } else { BTreeSet::new() };
        let (mut nodes, mut arms, mut certain) = (Vec::new(), Vec::new(), None::<BTreeSet<String>>);
        for &alternative in &alternatives {
            let guard =
                want.guard.filter(|_| alternative.is_some_and(|expr| self.yields_by_guard(expr)));
            let want = Want { guard, ..want };
            nodes.push(match alternative {
                Some(expr) if expr.always_throws() => self.node(expr, Flavour::Mute),
                Some(expr) if live == 1 => self.walk(expr, sink, out, want),
                None if live == 1 => Node::EMPTY,
                _ => {
                    let empty = (Node::EMPTY, Block::default());
                    let (node, block) =
                        alternative.map_or(empty, |expr| self.block(expr, sink, want));
                    if let Sink::Record(record) = sink {
                        let own = std::mem::replace(&mut record.certain, before.clone());
                        certain = Some(certain.map_or(own.clone(), |so_far| &so_far & &own));
                    }
                    arms.push((block, alternative.map_or(span, |expr| expr.span)));
                    Node::Sequence(vec![note(arms.len() - 1), node])
                }
            });
        }
        if let (Sink::Record(record), Some(certain)) = (&mut *sink, certain) {
            record.certain = certain;
        }
        if live > 1 {
            let shapes = self.merge(&mut arms, alternatives.last().is_some_and(Option::is_some));
            let (outputs, blocks) =
                (self.locals(shapes, span), arms.into_iter().map(|arm| arm.0).collect());
            out.push(Step {
                outputs: outputs.clone(),
                blocks,
                ..Step::new(Operation::Choose, Vec::new(), span)
            });
            self.give(sink, out, outputs);
        }
        Node::Choice(nodes)
    }

    /// The values of a choice. Converts the results of each arm to them.
    fn merge(&mut self, arms: &mut [(Block, Span)], is_sparse: bool) -> Vec<Shape> {
        let mut joined: Option<(Shape, &[Local])> = None;
        for (Block { results, .. }, span) in arms.iter().filter(|arm| !arm.0.results.is_empty()) {
            let own = sparse(results).cloned().unwrap_or_else(|| shape(results));
            let (shape, first) = joined.get_or_insert((own.clone(), results));
            let counts_agree =
                results.len() == first.len() || sparse(results).or(sparse(first)).is_some();
            if let Some(both) = shape.join(&own).filter(|_| counts_agree) {
                *shape = both;
                continue;
            }
            let (this, earlier) = match counts_agree {
                true => (own.describe(), shape.describe()),
                false => (plural(results.len(), "value"), plural(first.len(), "value")),
            };
            let message =
                format!("this alternative yields {this}, but an earlier one yields {earlier}");
            let help =
                "alternatives must agree; `{: … :}` or `(…) -> f` makes one value of several";
            self.refuse(Diagnostic::error(*span, message).help(help));
        }
        let Some((shape, count)) = joined.map(|(shape, first)| (shape, first.len())) else {
            return Vec::new();
        };
        let is_optional =
            arms.iter().any(|arm| arm.0.results.is_empty() || sparse(&arm.0.results).is_some());
        let option = Shape::Option { inner: Box::new(shape.clone()), sparse: is_sparse };
        for (Block { steps, results, .. }, span) in arms {
            let (values, is_option) = (results.clone(), sparse(results).is_some());
            *results = self.convert_all(steps, values, if is_option { &option } else { &shape });
            if is_optional && !is_option {
                let wrap = if results.is_empty() { Operation::None } else { Operation::Some };
                let step = Step::new(wrap, std::mem::take(results), *span);
                results.push(self.add(steps, step, option.clone()));
            }
        }
        match shape {
            _ if is_optional => vec![option],
            Shape::Tuple(shapes) if count > 1 => shapes,
            shape => vec![shape],
        }
    }

    /// The body of a loop that logs its count.
    fn looped(
        &mut self,
        body: &'g Expr,
        min: u32,
        span: Span,
        sink: &mut Sink,
        out: &mut Steps,
        want: Want<'_>,
    ) -> Node {
        let count = self.read(out, Read::Payload, Shape::Position, span);
        let flow = self.state.flows.of(body);
        let (node, mut block) = match sink {
            Sink::List(list) => {
                let room = Operation::Reserve(
                    list.local.clone(),
                    list.waiting.len(),
                    flow.always_adds.then(|| count.clone()),
                );
                out.push(Step::new(room, Vec::new(), span));
                list.flush(out);
                list.is_filling |= flow.most > 0;
                self.block(body, sink, want)
            }
            Sink::Record(record) => {
                let (certain, in_loop) =
                    (record.certain.clone(), std::mem::replace(&mut record.in_loop, true));
                let lowered = self.block(body, sink, want);
                if let Sink::Record(record) = sink {
                    record.in_loop = in_loop;
                    record.certain.retain(|name| min > 0 || certain.contains(name));
                }
                lowered
            }
            _ => self.block(body, sink, want),
        };
        let repeat = Step::new(Operation::Repeat(count.clone()), Vec::new(), span);
        let (Sink::Plain { values, previous }, false) = (&*sink, block.results.is_empty()) else {
            out.push(Step { blocks: vec![block], ..repeat });
            return node;
        };
        let results = std::mem::take(&mut block.results);
        let is_changed = |total: &&Local| block.any(&|step| step.outputs.contains(total));
        let changed = values.last().or(previous.as_ref()).filter(is_changed).cloned();
        let found = sparse(&results).cloned().unwrap_or_else(|| shape(&results));
        let item = changed.as_ref().map_or(found.clone(), |total| total.shape.clone());
        let room = Operation::List(sparse(&results).is_none().then_some(count));
        let list = self.make(out, room, Shape::List(Box::new(item.clone())), span);
        if let Some(total) = &changed {
            self.change_last_item(&mut block, &list, total, &found, span);
            out.push(Step::new(Operation::Push(list.clone()), vec![total.clone()], span));
        }
        let mut push = |values, out: &mut Steps| {
            let values = self.convert_all(out, values, &item);
            out.push(Step::new(Operation::Push(list.clone()), values, span));
        };
        if sparse(&results).is_some() {
            let value = Local { shape: found, ..results[0].clone() };
            let mut some = Block { parameters: vec![value.clone()], ..Block::default() };
            push(vec![value], &mut some.steps);
            block.steps.push(Step {
                blocks: vec![Block::default(), some],
                ..Step::new(Operation::Unwrap, results, span)
            });
        } else {
            push(results, &mut block.steps);
        }
        out.push(Step { blocks: vec![block], ..repeat });
        if let Some(total) = &changed {
            let mut first = Block::default();
            first.results.push(self.make(
                &mut first.steps,
                Operation::Shift(list.clone()),
                item,
                span,
            ));
            update(out, total, first);
        }
        self.give(sink, out, vec![list]);
        node
    }

    /// In a loop that both yields items and changes the `total` before it, only the match can tell
    /// which value is the previous one. So the total waits at the start of the `list`, and the
    /// `block` changes the last item instead.
    fn change_last_item(
        &mut self,
        block: &mut Block,
        list: &Local,
        total: &Local,
        item: &Shape,
        span: Span,
    ) {
        let is_nested = |step: &Step| {
            matches!(step.operation, Operation::Present) && step.outputs.contains(total)
        };
        let is_tuple = matches!(item, Shape::Tuple(_));
        if is_tuple || !item.fits(&total.shape) || block.any(&is_nested) {
            let message = format!(
                "a `>>` in this loop may change {} from before it, or {} from an earlier iteration",
                total.shape.describe(),
                item.describe()
            );
            let help = "make the two alike, or put a capture of the same iteration before the `>>`";
            return self.refuse(Diagnostic::error(span, message).help(help));
        }
        builder::rewrite(&mut block.steps, &mut |step, steps| {
            if step.outputs.contains(total) {
                self.change_last(steps, list, total, step);
            } else {
                steps.push(step);
            }
        });
    }
}
