//! Lowers a typed grammar. Each pattern becomes a node that logs, and beside it the steps that read
//! those entries back in the same order, so the two cannot disagree.

mod action;
mod captures;
mod convert;
mod declared;
mod flow;
mod fold;
mod levels;
mod operators;
mod record;
mod rules;
mod sink;
mod structure;

use super::Lowering;
use crate::check::Grammar;
use crate::code::Type;
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::builder::{Block, Builder, Builders, Local, Operation, Read, Step};
use crate::ir::shape::Shape;
use crate::ir::{Node, Site};
use crate::syntax::ast::{Capture, Expr, Kind};
use flow::Flows;
use repeg_runtime::__private::program::capture;
use rules::Undeclared;
use std::collections::HashMap;

/// The steps that are being written.
type Steps = Vec<Step>;

/// What the values of a pattern are meant for, where that is known.
#[derive(Clone, Copy, Default)]
struct Want<'a> {
    /// Their type, in which a table of named groups finds its struct.
    shape: Option<&'a Shape>,
    /// The type of the rule, if a guard in the pattern yields its value.
    guard: Option<&'a Type>,
    /// The pattern is a table whose items are all converted to what rustc infers.
    converts_items: bool,
}

/// The state of lowering a typed grammar.
#[derive(Default)]
pub(super) struct Progress<'g> {
    declared: HashMap<usize, usize>,
    undeclared: HashMap<usize, Undeclared>,
    /// The rules that are being copied into their callers.
    copying: Vec<usize>,
    /// The rules that the copies of each written rule have become.
    copies: HashMap<usize, Vec<(Node, usize)>>,
    chain: usize,
    /// The builder that is being written has a mistake, so others in it may be only echoes.
    failed: bool,
    /// Whether each rule has a mistake that an earlier step reported, which makes its values unknown.
    broken: Vec<bool>,
    flows: Flows<'g>,
}

impl<'g> Progress<'g> {
    pub(super) fn new(grammar: &'g Grammar, typed: bool) -> Self {
        let mut progress = Progress::default();
        if typed {
            progress.flows = Flows::new(grammar);
            progress.broken = grammar.graph.solve(false, |rule, broken| {
                let mut is_broken = false;
                grammar.rules[rule].body.visit(&mut |expr| {
                    is_broken |= matches!(expr.kind, Kind::Invalid)
                        || expr.callee().is_some_and(|callee| {
                            broken[callee] && grammar.rules[callee].declared.is_none()
                        });
                });
                is_broken
            });
        }
        progress
    }
}

/// The shape of `values` as one value.
fn shape(values: &[Local]) -> Shape {
    Shape::of_values(values.iter().map(|value| value.shape.clone()).collect())
}

/// Adds a step that reads the log and gives nothing.
fn skip(out: &mut Steps, read: Read) {
    out.push(Step::new(Operation::Read(read), Vec::new(), Span::default()));
}

/// Takes back the step that made `tuple`, if it is among `out`, and gives the parts. A debug build
/// gives each local a stack slot.
fn ungrouped(out: &mut Steps, tuple: &Local) -> Option<Vec<Local>> {
    let made = out.iter().rposition(|step| step.any(&|step| step.outputs.contains(tuple)))?;
    let is_grouping = matches!(out[made].operation, Operation::Move) && out[made].inputs.len() > 1;
    is_grouping.then(|| out.remove(made).inputs)
}

/// Adds a step that gives `total` the result of `block`.
fn update(out: &mut Steps, total: &Local, block: Block) {
    let step = Step::new(Operation::Update, Vec::new(), total.span);
    out.push(Step { outputs: vec![total.clone()], blocks: vec![block], ..step });
}

impl<'g> Lowering<'g> {
    fn builders(&mut self) -> &mut Builders {
        self.typed.get_or_insert_default()
    }

    fn shape_of(&self, written: &Type) -> Shape {
        Shape::of(written, self.matcher.bytes, self.grammar.properties.has_spans)
    }

    fn refuse(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.state.failed, true) {
            self.diagnostics.push(error);
        }
    }

    fn locals(&mut self, shapes: Vec<Shape>, span: Span) -> Vec<Local> {
        shapes.into_iter().map(|shape| self.builders().local(shape, span)).collect()
    }

    /// Adds `step`, and gives its one output.
    fn add(&mut self, out: &mut Steps, step: Step, shape: Shape) -> Local {
        let output = self.builders().local(shape, step.span);
        out.push(Step { outputs: vec![output.clone()], ..step });
        output
    }

    /// Adds a step that takes nothing, and gives its one output.
    fn make(&mut self, out: &mut Steps, operation: Operation, shape: Shape, span: Span) -> Local {
        self.add(out, Step::new(operation, Vec::new(), span), shape)
    }

    fn read(&mut self, out: &mut Steps, read: Read, shape: Shape, span: Span) -> Local {
        self.make(out, Operation::Read(read), shape, span)
    }

    /// Adds a step that takes `input`, and gives its one output.
    fn map(&mut self, out: &mut Steps, operation: Operation, input: Local, shape: Shape) -> Local {
        let span = input.span;
        self.add(out, Step::new(operation, vec![input], span), shape)
    }

    /// `values` as one value.
    fn grouped(&mut self, out: &mut Steps, mut values: Vec<Local>, span: Span) -> Local {
        if values.len() == 1 {
            return Local { span, ..values.remove(0) };
        }
        let shape = shape(&values);
        self.add(out, Step::new(Operation::Move, values, span), shape)
    }

    /// The parts of `tuple`.
    fn spread(&mut self, out: &mut Steps, tuple: Local) -> Vec<Local> {
        if let Some(parts) = ungrouped(out, &tuple) {
            return parts;
        }
        let (span, outputs) = (tuple.span, self.locals(tuple.shape.parts().into(), tuple.span));
        out.push(Step {
            outputs: outputs.clone(),
            ..Step::new(Operation::Move, vec![tuple], span)
        });
        outputs
    }

    /// Writes the body of a builder with `write`, apart from the one that is being written. Gives
    /// it, the node that `write` gave, and whether it has a mistake.
    fn apart(
        &mut self,
        failed: bool,
        write: impl FnOnce(&mut Self, &mut Steps) -> (Node, Vec<Local>),
    ) -> (Block, Node, bool) {
        let outer = std::mem::replace(&mut self.state.failed, failed);
        let mut steps = Vec::new();
        let (node, results) = write(self, &mut steps);
        let failed = std::mem::replace(&mut self.state.failed, outer);
        (Block::new(steps, results), node, failed)
    }

    fn add_builder(&mut self, name: &str, body: Block) -> usize {
        let list = &mut self.builders().list;
        list.push(Builder { name: name.into(), body, ..Builder::default() });
        list.len() - 1
    }

    /// The site at which the runtime calls `body`.
    fn typed_site(&mut self, name: &str, body: Block) -> u32 {
        let builder = self.add_builder(name, body);
        self.site(Site::Typed(builder))
    }

    /// Whether `expr`, inside text that the evaluator builds, needs a builder of its own.
    pub(super) fn is_island(&self, expr: &Expr) -> bool {
        let is_action = matches!(&expr.kind, Kind::Capture(capture, _)
            if capture.code().is_some() && !matches!(capture, Capture::MatchTime(_)));
        let is_declared = |rule: usize| self.grammar.rules[rule].declared.is_some();
        let call =
            if let Kind::Operand(_, call) = &expr.kind { &call.alternatives()[0] } else { expr };
        self.typed.is_some() && (is_action || call.callee().is_some_and(is_declared))
    }

    /// Lowers a typed part whose value is put into text.
    pub(super) fn island(&mut self, expr: &'g Expr) -> Node {
        let (body, node, _) = self.apart(false, |this, out| {
            let (node, values) = this.values(expr, out, Want::default());
            let first = values.into_iter().next();
            out.extend(first.map(|value| Step::new(Operation::Piece, vec![value], expr.span)));
            (node, Vec::new())
        });
        let site = self.typed_site("piece", body);
        self.around(capture::FOREIGN, site, node)
    }
}
