//! The builder of a typed rule with operators.
//!
//! Each alternative is lowered as if its operands were calls, and its steps are then cut at those
//! calls. An operator runs the first part when it is read, waits on a stack with the values that the
//! second part needs, and runs that when its right operand is complete. So no chain recurses.

use super::structure::note;
use super::{Steps, skip, update};
use crate::check;
use crate::diagnostic::Span;
use crate::ir::Node;
use crate::ir::builder::{Block, Local, Operation, Powers, Read, Step};
use crate::ir::shape::Shape;
use crate::lower::operators::{Alternative, at_next_token};
use crate::lower::{Flavour, Lowering};
use crate::syntax::ast::{Capture, Expr, Kind};

/// The steps of an alternative, cut at its operands.
#[derive(Default)]
struct Cut {
    before: Steps,
    left: Vec<Local>,
    middle: Steps,
    right: Vec<Local>,
    after: Steps,
    results: Vec<Local>,
}

/// Where the latest operand starts and ends, for the captures around it.
struct Extent {
    start: Local,
    end: Local,
}

/// Whether `step` reads an entry that stands beyond an operand.
fn reads_mark(step: &Step) -> bool {
    use Read::{NextPosition, Payload, Position, TextFrom};
    matches!(step.operation, Operation::Read(Payload | NextPosition | Position | TextFrom))
}

/// `block` cut at the operands of `alternative`; `None` if the evaluator must see those.
fn cut(block: &Block, alternative: &Alternative<'_>) -> Option<Cut> {
    let mut cut =
        Cut { middle: block.steps.clone(), results: block.results.clone(), ..Cut::default() };
    let place = |steps: &Steps, span: Span| {
        steps
            .iter()
            .position(|step| matches!(step.operation, Operation::Call(_)) && step.span == span)
    };
    if let Some((_, call)) = alternative.expr.operand(false) {
        cut.after = cut.middle.split_off(place(&cut.middle, call.span)? + 1);
        cut.right = cut.middle.pop()?.outputs;
    }
    if let Some((_, call)) = alternative.expr.operand(true) {
        cut.before = cut.middle.drain(..place(&cut.middle, call.span)?).collect();
        cut.left = cut.middle.remove(0).outputs;
    }
    let reads = |step: &Step| match &step.operation {
        Operation::Read(read) => !matches!(read, Read::Between | Read::Span),
        operation => matches!(operation, Operation::Call(_) | Operation::Choose),
    };
    let mut outer = cut.before.iter().chain(&cut.after);
    outer.all(|step| reads_mark(step) || !step.any(&reads)).then_some(cut)
}

/// The values that wait with an operator: its `left` operand and those of its `first` steps, where
/// its `second` steps or its `results` need them.
pub fn kept(left: &[Local], first: &[Step], second: &[Step], results: &[Local]) -> Vec<Local> {
    let made = first.iter().filter(|step| !matches!(step.operation, Operation::Update));
    let is_needed = |local: &&Local| {
        results.contains(local) || second.iter().any(|step| step.any(&|step| step.mentions(local)))
    };
    left.iter().chain(made.flat_map(|step| &step.outputs)).filter(is_needed).cloned().collect()
}

impl<'g> Lowering<'g> {
    /// Whether a capture in `expr` may need the end of a left operand. Where text is skipped, the
    /// operator is read only after that.
    fn may_end_with_operand(&self, expr: &Expr, is_unit: bool) -> bool {
        use Capture::{Fallible, FallibleAccumulator, Simple, Span};
        let has_range = matches!(
            expr.kind,
            Kind::Capture(Simple | Span { .. } | Fallible(_) | FallibleAccumulator(_), _)
        ) || is_unit && matches!(expr.kind, Kind::Capture(..));
        expr.operand(true).is_some()
            && (has_range && check::adds_nothing(self.grammar, expr)
                || expr.children().iter().any(|part| self.may_end_with_operand(part, is_unit)))
    }

    /// Lowers the rule `source`, which has operators and declares a type.
    pub(super) fn typed_operators(&mut self, source: usize) -> (Block, Node) {
        let rule = &self.grammar.rules[source];
        let (mut alternatives, mut arms) = (Alternative::all(&rule.body), Vec::new());
        for (index, alternative) in alternatives.iter_mut().enumerate() {
            if alternative.expr.always_throws() {
                alternative.fill(self.node(alternative.expr, Flavour::Mute));
            } else {
                let (block, node, _) = self.declared_value(source, alternative.expr);
                alternative.fill(Node::Sequence(vec![note(arms.len()), node]));
                arms.push((index, block));
            }
        }
        let target = rule.declared.as_ref().map(|declared| self.shape_of(declared));
        let outputs =
            self.locals(Vec::from_iter(target.filter(|shape| !shape.is_unit())), rule.span);
        let cuts = arms.iter().map(|(index, block)| cut(block, &alternatives[*index]));
        let needs_ends = rule.skip.is_some()
            && alternatives.iter().any(|each| {
                !each.before.is_empty() && self.may_end_with_operand(each.expr, outputs.is_empty())
            });
        let has_operand =
            arms.iter().any(|arm| alternatives[arm.0].left.or(alternatives[arm.0].right).is_none());
        let Some(cuts) = cuts.collect::<Option<Vec<_>>>().filter(|_| has_operand && !needs_ends)
        else {
            // The runtime nests the entries instead, and the builder recurses.
            let blocks = Vec::from_iter(arms.into_iter().map(|arm| arm.1));
            if blocks.is_empty() {
                return (
                    self.declared_value(source, &rule.body).0,
                    self.row(source, &alternatives, true),
                );
            }
            let choose = Step {
                outputs: outputs.clone(),
                blocks,
                ..Step::new(Operation::Choose, Vec::new(), rule.span)
            };
            return (Block::new(vec![choose], outputs), self.row(source, &alternatives, true));
        };

        let mut steps = Vec::new();
        let extent =
            cuts.iter().flat_map(|cut| cut.before.iter().chain(&cut.after)).any(reads_mark).then(
                || {
                    let mut position =
                        || self.read(&mut steps, Read::NextPosition, Shape::Position, rule.span);
                    Extent { start: position(), end: position() }
                },
            );
        let mut last = note(arms.len());
        if alternatives.iter().any(Alternative::ends_in_position) {
            last = at_next_token(last);
        }
        let (mut powers, mut blocks) = (Vec::new(), Vec::new());
        for ((index, _), cut) in arms.into_iter().zip(cuts) {
            let alternative = &mut alternatives[index];
            let (left, right) = (
                alternative.left.map(|left| left.power),
                alternative.right.map(|right| right.power),
            );
            powers.push(Powers { left, right, is_noted: true });
            self.arm(cut, alternative, extent.as_ref(), &mut blocks);
        }
        let waits = powers.iter().any(|powers| powers.right.is_some());
        let stack =
            waits.then(|| self.make(&mut steps, Operation::Waiting, Shape::Opaque, rule.span));
        let step = Step::new(Operation::Operators(powers), Vec::from_iter(stack), rule.span);
        steps.push(Step { outputs: outputs.clone(), blocks, ..step });
        (
            Block::new(steps, outputs),
            Node::Sequence(vec![self.row(source, &alternatives, false), last]),
        )
    }

    /// Adds the one or two blocks of `alternative`, whose marks then stay where they are logged.
    fn arm(
        &mut self,
        cut: Cut,
        alternative: &mut Alternative<'_>,
        extent: Option<&Extent>,
        blocks: &mut Vec<Block>,
    ) {
        let Cut { before, left, middle, right, after, results } = cut;
        let (mut first, mut second) = (Vec::new(), Vec::new());
        if let Some(Extent { start, .. }) = extent.filter(|_| alternative.left.is_none()) {
            self.set(&mut first, start, Operation::Read(Read::LastPosition), Vec::new());
        }
        for step in before {
            match extent.filter(|_| reads_mark(&step)) {
                Some(extent) => read_start(step, &extent.start, &mut first),
                None => first.push(step),
            }
        }
        first.extend(middle);
        alternative.after.iter().for_each(|_| skip(&mut first, Read::Payload));
        alternative.middle.splice(..0, std::mem::take(&mut alternative.before));
        alternative.middle.append(&mut alternative.after);
        if alternative.right.is_none() {
            if let Some(Extent { end, .. }) = extent {
                self.set(&mut first, end, Operation::Read(Read::Payload), Vec::new());
                alternative.middle.push(note(0));
            }
            return blocks.push(Block { parameters: left, steps: first, results });
        }
        match extent {
            Some(Extent { start, end }) => {
                let saved = self.map(&mut first, Operation::Move, start.clone(), Shape::Position);
                self.set(&mut second, start, Operation::Move, vec![saved]);
                after.into_iter().for_each(|step| self.read_end(step, end, &mut second));
            }
            None => second = after,
        }
        let kept = kept(&left, &first, &second, &results);
        blocks.push(Block { parameters: left, steps: first, results: kept.clone() });
        blocks.push(Block { parameters: [kept, right].concat(), steps: second, results });
    }

    /// Adds a step that gives `position` the result of `operation`.
    fn set(&mut self, out: &mut Steps, position: &Local, operation: Operation, inputs: Vec<Local>) {
        let mut steps = Vec::new();
        let value =
            self.add(&mut steps, Step::new(operation, inputs, position.span), Shape::Position);
        update(out, position, Block::new(steps, vec![value]));
    }

    /// Adds `step`, which comes after a right operand that ends at `end`.
    fn read_end(&mut self, mut step: Step, end: &Local, out: &mut Steps) {
        match step.operation {
            Operation::Read(Read::Payload) if step.outputs.is_empty() => return,
            Operation::Read(Read::Payload) => {
                (step.operation, step.inputs) = (Operation::Move, vec![end.clone()])
            }
            Operation::Read(Read::TextFrom) => {
                step.operation = Operation::Read(Read::Between);
                step.inputs.push(end.clone());
            }
            Operation::Read(Read::Position) => {
                step.inputs.push(self.read(out, Read::NextPosition, Shape::Position, step.span));
                step.operation = Operation::Read(Read::Offset);
            }
            Operation::TryApply(_) => {
                step.inputs[0] =
                    self.grouped(out, vec![step.inputs[0].clone(), end.clone()], step.span);
            }
            _ => {}
        }
        out.push(step);
    }
}

/// Adds `step`, which reads marks that belong before a left operand that starts at `start`.
fn read_start(step: Step, start: &Local, out: &mut Steps) {
    let (entries, operation) = match step.operation {
        Operation::Read(Read::Position) => (2, Operation::Read(Read::Offset)),
        Operation::Read(Read::NextPosition) => (0, Operation::Move),
        _ => (1, Operation::Move),
    };
    (0..entries).for_each(|_| skip(out, Read::Payload));
    if !step.outputs.is_empty() {
        out.push(Step { operation, inputs: vec![start.clone()], ..step });
    }
}
