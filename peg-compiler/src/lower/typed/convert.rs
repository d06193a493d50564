//! Converts the text in a value to the type that is wanted, also inside tuples, options, lists
//! and spans.

use super::{Steps, shape};
use crate::ir::builder::{Block, Local, Operation, Step};
use crate::ir::shape::Shape;
use crate::lower::Lowering;

impl Lowering<'_> {
    /// `values`, converted so that as one value they are `target`.
    pub(super) fn convert_all(
        &mut self,
        out: &mut Steps,
        values: Vec<Local>,
        target: &Shape,
    ) -> Vec<Local> {
        let (whole, is_single) = (shape(&values), values.len() == 1);
        let convert = |(index, value)| {
            self.convert(out, value, if is_single { target } else { whole.part_of(target, index) })
        };
        values.into_iter().enumerate().map(convert).collect()
    }

    /// `value`, converted to `target`.
    pub(super) fn convert(&mut self, out: &mut Steps, value: Local, target: &Shape) -> Local {
        if !value.shape.differs_from(target) {
            return value;
        }
        let (span, target) = (value.span, target.clone());
        let (operation, blocks) = match &value.shape {
            Shape::Text if target == Shape::Built => (Operation::Borrow, Vec::new()),
            Shape::Text => (Operation::Convert, Vec::new()),
            Shape::Number(_) => {
                let wider = if let Shape::Number(wider) = target { Some(wider) } else { None };
                (Operation::Widen(wider), Vec::new())
            }
            Shape::Option { .. } => {
                let (mut none, mut some) = (Block::default(), self.each_converted(&value, &target));
                none.results.push(self.make(
                    &mut none.steps,
                    Operation::None,
                    target.clone(),
                    span,
                ));
                let wrap = Step::new(Operation::Some, some.results, span);
                some.results = vec![self.add(&mut some.steps, wrap, target.clone())];
                (Operation::Unwrap, vec![none, some])
            }
            // The items stay the builder's own, so that it can discard them after an error.
            Shape::List(item) if item.may_be_tall() => {
                let mut block = self.each_converted(&value, &target);
                let list = self.make(out, Operation::List(Some(value.clone())), target, span);
                let item = std::mem::take(&mut block.results);
                block.steps.push(Step::new(Operation::Push(list.clone()), item, span));
                self.each(out, value, block);
                return list;
            }
            Shape::List(_) => (Operation::ConvertList, vec![self.each_converted(&value, &target)]),
            Shape::Tuple(_) => {
                let parts = self.spread(out, value);
                let parts = self.convert_all(out, parts, &target);
                return self.grouped(out, parts, span);
            }
            Shape::Spanned(_) => {
                let inner = value.shape.part_of(&target, 0);
                let [value, range] = self.unspanned(out, value);
                let value = self.convert(out, value, inner);
                return self.spanned(out, value, range);
            }
            _ => (Operation::ConvertBuilt, Vec::new()),
        };
        self.add(out, Step { blocks, ..Step::new(operation, vec![value], span) }, target)
    }

    /// `value` with the span `range`.
    pub(super) fn spanned(&mut self, out: &mut Steps, value: Local, range: Local) -> Local {
        let (shape, span) = (Shape::Spanned(Box::new(value.shape.clone())), range.span);
        self.add(out, Step::new(Operation::Spanned, vec![value, range], span), shape)
    }

    /// The value and the span of `spanned`.
    pub(super) fn unspanned(&mut self, out: &mut Steps, spanned: Local) -> [Local; 2] {
        let (shapes, span) = ([spanned.shape.parts()[0].clone(), Shape::Position], spanned.span);
        let parts = shapes.map(|shape| self.builders().local(shape, span));
        out.push(Step {
            outputs: parts.to_vec(),
            ..Step::new(Operation::Unspanned, vec![spanned], span)
        });
        parts
    }

    /// A block that converts an item of `whole`, which is to become `target`.
    fn each_converted(&mut self, whole: &Local, target: &Shape) -> Block {
        let item = self.builders().local(whole.shape.parts()[0].clone(), whole.span);
        let mut steps = Vec::new();
        let converted = self.convert(&mut steps, item.clone(), whole.shape.part_of(target, 0));
        Block { parameters: vec![item], steps, results: vec![converted] }
    }

    /// Adds steps that run `block` on each item of `list`.
    pub(super) fn each(&mut self, out: &mut Steps, list: Local, block: Block) {
        let (shape, span) = (list.shape.clone(), list.span);
        let items = self.map(out, Operation::Iterate, list, shape);
        out.push(Step {
            blocks: vec![block],
            ..Step::new(Operation::Each(items), Vec::new(), span)
        });
    }
}
