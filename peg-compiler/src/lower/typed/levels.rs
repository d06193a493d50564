//! Builds levels of precedence that are a rule each, such as `sum <- term ('+' term >> add)*`, as one
//! row of operators.
//!
//! Each level would log a count, mostly of nothing, and pass its value on. Instead its iterations log
//! which operator they are, and one note ends the row. The rules match as they did, and the builder
//! of a rule with markers groups the row as their loops would have.
//!
//! A level is a call of the next rule, and a loop that only changes that value. Each alternative of
//! the loop ends with the same call, or has none. All the rules declare one type.

use super::operators::kept;
use super::structure::note;
use crate::ir::builder::{Block, Local, Operation, Powers, Read, Step};
use crate::ir::{Node, Rule};
use crate::lower::{Flavour, Lowering};
use std::collections::{BTreeMap, BTreeSet};

/// A rule that declares its type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Declared {
    builder: usize,
    rule: usize,
}

struct Level {
    next: Declared,
    /// The blocks of each alternative of its loop: two if it is infix, and one if it is postfix.
    arms: Vec<Vec<Block>>,
    /// Its loop logs which alternative matched.
    chooses: bool,
}

/// Fewer levels take less of the native stack as they are, in a debug build.
const FEWEST: u32 = 4;

/// Stands for a call that goes on with its caller's row, until the others have been given their ends.
const OPEN: usize = 1 << (usize::BITS - 1);

/// The call of `rule` that `node` surely makes, as the first or else the last of its calls of it.
fn call(node: &mut Node, rule: usize, is_first: bool) -> Option<&mut Node> {
    let has_call = |node: &&mut Node| crate::analyse::recursion::calls_of(node).contains(&rule);
    let is_label = |node: &Node| matches!(node, Node::Throw { recovery: None, .. });
    match node {
        Node::Call(callee) if *callee == rule => Some(node),
        Node::Choice(parts) if !parts.iter().skip(1).all(is_label) => None,
        Node::Sequence(_) | Node::Choice(_) | Node::Named { .. } => {
            let mut parts = node.children_mut().iter_mut().filter(has_call);
            call(if is_first { parts.next() } else { parts.next_back() }?, rule, is_first)
        }
        _ => None,
    }
}

/// The loop in `node` that logs its count.
fn counted(node: &mut Node) -> Option<&mut crate::ir::Repeat> {
    match node {
        Node::Repeat(repeat) => (repeat.counted && repeat.max.is_none()).then_some(repeat),
        Node::Sequence(_) | Node::Named { .. } => node.children_mut().iter_mut().find_map(counted),
        _ => None,
    }
}

/// The alternatives of the choice in `node` that logs which one matched.
fn noted(node: &mut Node) -> Option<&mut [Node]> {
    match node {
        Node::Choice(parts) => (parts.first()?.steps().first() == Some(&note(0))).then_some(parts),
        Node::Sequence(parts) => parts.iter_mut().find_map(noted),
        _ => None,
    }
}

/// The blocks of an operator, if `arm` only changes `total` at its end.
fn operator(arm: &Block, total: &Local, next: usize) -> Option<Vec<Block>> {
    let (Step { operation: Operation::Update, outputs, blocks, .. }, steps) =
        arm.steps.split_last()?
    else {
        return None;
    };
    if outputs[0] != *total || steps.iter().any(|step| step.any(&|step| step.mentions(total))) {
        return None;
    }
    let (mut first, left) = ([steps, &blocks[0].steps].concat(), vec![total.clone()]);
    let is_next = |step: &Step| matches!(step.operation, Operation::Call(callee) if callee == next);
    let results = blocks[0].results.clone();
    let Some(last) = first.iter().rposition(|step| step.any(&is_next)) else {
        return Some(vec![Block { parameters: left, steps: first, results }]);
    };
    let (second, right) = (first.split_off(last + 1), first.pop().filter(is_next)?.outputs);
    let reads = |step: &Step| {
        use Operation::{Call, Choose, TryApply};
        matches!(step.operation, Operation::Read(_) | Call(_) | Choose | TryApply(_))
    };
    if second.iter().any(|step| step.any(&reads)) || first.iter().any(|step| step.any(&is_next)) {
        return None;
    }
    let kept = kept(&left, &first, &second, &results);
    Some(vec![
        Block { parameters: left, steps: first, results: kept.clone() },
        Block { parameters: [kept, right].concat(), steps: second, results },
    ])
}

impl Level {
    /// Makes `body` log its operators, numbered from `first`, and go on with the row in its calls of
    /// the next level. `None` if it is not written as its builder suggests.
    fn rewrite(&self, body: &mut Node, first: usize) -> Option<()> {
        let open = |node: &mut Node, is_first| {
            call(node, self.next.rule, is_first)
                .map(|call| *call = Node::Call(self.next.rule | OPEN))
        };
        open(body, true)?;
        let repeat = counted(body)?;
        repeat.counted = false;
        let alternatives = if self.chooses {
            noted(&mut repeat.body)?
        } else {
            repeat.body = Node::Sequence(vec![note(0), repeat.body.take()]);
            std::slice::from_mut(&mut repeat.body)
        };
        let mut arms = self.arms.iter().enumerate();
        for alternative in alternatives {
            let (Node::Sequence(parts), Some((index, blocks))) = (alternative, arms.next()) else {
                return None;
            };
            let [mark, rest] = &mut parts[..] else { return None };
            (std::mem::replace(mark, note(first + index)) == note(index)).then_some(())?;
            if blocks.len() == 2 {
                open(rest, false)?;
            }
        }
        Some(())
    }
}

impl Lowering<'_> {
    /// `own` as a level, if it is one. `all` has the rule of each builder.
    fn level(&self, own: Declared, all: &BTreeMap<usize, usize>) -> Option<Level> {
        let list = &self.typed.as_ref()?.list;
        let Block { steps, results, .. } = &list[own.builder].body;
        let [head, count, repeat] = &steps[..] else { return None };
        let (
            &Operation::Call(builder),
            Operation::Read(Read::Payload),
            Operation::Repeat(_),
            [total],
        ) = (&head.operation, &count.operation, &repeat.operation, &results[..])
        else {
            return None;
        };
        let text = |builder: usize| list[builder].declared.as_ref().map(|declared| &declared.text);
        let is_inferred = |text: &String| text.contains('_') && total.shape.is_inferred();
        if head.outputs != *results
            || text(builder) != text(own.builder).filter(|it| !is_inferred(it))
        {
            return None;
        }
        let (arms, chooses) = match &repeat.blocks[0].steps[..] {
            [Step { operation: Operation::Choose, blocks, .. }] => (blocks, true),
            _ => (&repeat.blocks, false),
        };
        let arms = arms.iter().map(|arm| operator(arm, total, builder)).collect::<Option<_>>()?;
        let level = Level { next: Declared { builder, rule: *all.get(&builder)? }, arms, chooses };
        let Rule { body, manner, .. } = &self.matcher.rules[own.rule];
        (!manner.has_operators).then_some(())?;
        level.rewrite(&mut body.clone(), 0).map(|()| level)
    }

    /// Rewrites the levels of a grammar that has been lowered.
    pub(in crate::lower) fn join_levels(&mut self) {
        let all =
            BTreeMap::from_iter(self.state.declared.iter().filter_map(|(&source, &builder)| {
                Some((builder, *self.instances.get(&(source, Flavour::Typed))?))
            }));
        let mut levels = BTreeMap::from_iter(all.iter().filter_map(|(&builder, &rule)| {
            let own = Declared { builder, rule };
            Some((own, self.level(own, &all)?))
        }));
        // A rule that the runtime calls must end its own row, so no level goes on with it.
        let mut ends = BTreeSet::from_iter(self.matcher.entries.iter().copied());
        for rule in &self.matcher.rules {
            rule.body.visit(&mut |node| {
                ends.extend(node.callee().filter(|_| matches!(node, Node::Throw { .. })));
            });
        }
        // The levels over each operand, with their distances from it.
        let mut rows = BTreeMap::<_, Vec<_>>::new();
        for (&own, level) in &levels {
            let (mut operand, mut distance) = (level.next, 0);
            while let Some(next) = levels.get(&operand).filter(|_| !ends.contains(&operand.rule)) {
                (operand, distance) = (next.next, distance + 1);
            }
            rows.entry(operand).or_default().push((own, distance));
        }
        rows.retain(|_, row| row.iter().any(|level| level.1 + 1 >= FEWEST));
        let mut closed = BTreeMap::new();
        for (operand, row) in rows {
            let row = Vec::from_iter(
                row.into_iter()
                    .filter_map(|(own, distance)| Some((own, levels.remove(&own)?, distance))),
            );
            self.join(operand, row, &mut closed);
        }
        for rule in &mut self.matcher.rules {
            rule.body.rewrite(&mut |node| match *node {
                Node::Call(callee) if callee & OPEN != 0 => *node = Node::Call(callee & !OPEN),
                Node::Call(callee) if closed.contains_key(&callee) => {
                    *node = Node::Sequence(vec![node.take(), note(closed[&callee])]);
                }
                _ => {}
            });
        }
    }

    /// Gives the levels of `row` one builder. Adds to `closed` those whose callers must end the row,
    /// each with the number of the note that does.
    fn join(
        &mut self,
        operand: Declared,
        row: Vec<(Declared, Level, u32)>,
        closed: &mut BTreeMap<usize, usize>,
    ) {
        let height = row.iter().map(|level| level.2).max().unwrap_or(0);
        let Some(top) = row.iter().find(|level| level.2 == height).map(|level| level.0) else {
            return;
        };
        let end = 1 + row.iter().map(|level| level.1.arms.len()).sum::<usize>();
        let continued = BTreeSet::from_iter(row.iter().map(|level| level.1.next));
        let Local { shape, span, .. } = self.builders().list[top.builder].body.results[0].clone();
        let only_calls = |this: &mut Self, builder| {
            let mut steps = Vec::new();
            let value = this.make(&mut steps, Operation::Call(builder), shape.clone(), span);
            Block::new(steps, vec![value])
        };
        let mut blocks = vec![only_calls(self, operand.builder)];
        let mut powers = vec![Powers { left: None, right: None, is_noted: false }];
        let members = BTreeSet::from_iter(row.iter().map(|level| level.0.builder));
        for (own, level, distance) in row {
            let body = &mut self.matcher.rules[own.rule].body;
            level.rewrite(body, powers.len());
            if continued.contains(&own) {
                closed.insert(own.rule, end);
            } else if let Node::Named { body, .. } = body {
                **body = Node::Sequence(vec![body.take(), note(end)]);
            } else {
                *body = Node::Sequence(vec![body.take(), note(end)]);
            }
            let power = 2 * (height - distance + 1);
            for arm in level.arms {
                let right = (arm.len() == 2).then_some(power + 1);
                powers.push(Powers { left: Some(power), right, is_noted: true });
                blocks.extend(arm);
            }
        }
        let mut steps = Vec::new();
        let waits = powers.iter().any(|powers| powers.right.is_some());
        let stack = waits.then(|| {
            self.make(&mut steps, Operation::Waiting, crate::ir::shape::Shape::Opaque, span)
        });
        let step = Step::new(Operation::Operators(powers), Vec::from_iter(stack), span);
        let value = self.add(&mut steps, Step { blocks, ..step }, shape.clone());
        for &member in &members {
            self.builders().list[member].body = only_calls(self, top.builder);
        }
        self.builders().list[top.builder].body = Block::new(steps, vec![value]);
    }
}
