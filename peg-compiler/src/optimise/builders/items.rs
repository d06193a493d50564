//! Sets apart each item of a list that may fail to convert, so that recovery can go on to the next.
//!
//! An item is a run of steps that ends by pushing to the list, and that shares no value with the
//! steps around it. Its layout says which entries it reads, as the runtime's `items` module describes.

use crate::graph::Graph;
use crate::ir::builder::{Block, Builders, Local, Operation, Read, Step};
use crate::ir::shape::Shape;
use repeg_runtime::__private::layout;
use std::collections::HashMap;

struct Splitter<'b> {
    builders: &'b mut Builders,
    /// Whether each builder may fail with the error of a conversion or an action.
    converts: Vec<bool>,
    /// The words of the layouts that call a builder, each with that builder.
    calls: Vec<(usize, usize)>,
}

fn converts(step: &Step, builders: &[bool]) -> bool {
    use Operation::{Call, Convert, ConvertBuilt, TryApply};
    match step.operation {
        Call(builder) => builders[builder],
        Convert | ConvertBuilt | TryApply(_) | Operation::Read(Read::Embedded(_)) => true,
        _ => false,
    }
}

fn pushes(step: &Step, list: &Local) -> bool {
    step.any(&|step| matches!(&step.operation, Operation::Push(own) if own == list))
}

/// Rewrites the lists of all the builders, and writes their layouts.
pub fn set_apart(builders: &mut Builders, graph: &Graph) {
    let written = builders.list.clone();
    let converts =
        graph.solve(false, |index, known| written[index].body.any(&|step| converts(step, known)));
    let mut splitter = Splitter { builders, converts, calls: Vec::new() };
    for index in 0..written.len() {
        let mut body = std::mem::take(&mut splitter.builders.list[index].body);
        splitter.lists(&mut body);
        splitter.builders.list[index].body = body;
    }
    let mut addresses = HashMap::new();
    while let Some((word, builder)) = splitter.calls.pop() {
        let address = *addresses
            .entry(builder)
            .or_insert_with(|| splitter.layout(&written[builder].body.steps));
        splitter.builders.layouts[word] |= address << 3;
    }
}

impl Splitter<'_> {
    fn lists(&mut self, block: &mut Block) {
        block
            .steps
            .iter_mut()
            .flat_map(|step| &mut step.blocks)
            .for_each(|inner| self.lists(inner));
        for start in (0..block.steps.len()).rev() {
            let (Operation::List(_), [list]) =
                (&block.steps[start].operation, &block.steps[start].outputs[..])
            else {
                continue;
            };
            let (list, rest) = (list.clone(), &block.steps[start + 1..]);
            let has = |test: &dyn Fn(&Step) -> bool| rest.iter().any(|step| step.any(test));
            // `>>` changes the item before it, which may be missing.
            let pops = has(&|step| matches!(&step.operation, Operation::Pop(own) if *own == list));
            let loops = |step: &Step| matches!(step.operation, Operation::Repeat(_));
            if pops || !has(&|step| loops(step) && pushes(step, &list)) {
                continue;
            }
            let Some(end) = self.items(block, start + 1, &list) else { continue };
            let before = self.builders.local(Shape::Position, list.span);
            let step = |operation| Step::new(operation, Vec::new(), list.span);
            block.steps.insert(end, step(Operation::AllBuilt(before.clone())));
            block.steps.insert(start, Step { outputs: vec![before], ..step(Operation::Unbuilt) });
        }
    }

    /// Sets apart the items of `list` from the step `start` on. If there are any, gives the index
    /// after the last step that pushes.
    fn items(&mut self, block: &mut Block, mut start: usize, list: &Local) -> Option<usize> {
        let (mut end, mut has_items) = (start, false);
        while let Some(last) = (end..block.steps.len()).find(|&at| pushes(&block.steps[at], list)) {
            end = last + 1;
            let step = &mut block.steps[last];
            if matches!(step.operation, Operation::Repeat(_) | Operation::Choose) {
                for inner in &mut step.blocks {
                    has_items |= self.items(inner, 0, list).is_some();
                }
            } else if let Some(count) = self.boundary(block, start..end) {
                let steps = Vec::from_iter(block.steps.drain(start..end));
                let item = Step::new(Operation::Item(self.layout(&steps)), Vec::new(), list.span);
                let item = Step { blocks: vec![Block::new(steps, Vec::new())], ..item };
                let read = Step::new(Operation::Read(Read::LastPosition), Vec::new(), list.span);
                let count = count.map(|count| Step { outputs: vec![count], ..read });
                (end, has_items) = (start + 1 + count.iter().len(), true);
                block.steps.splice(start..start, [item].into_iter().chain(count));
            } else if block.steps.get(end).is_some_and(|next| pushes(next, list)) {
                continue;
            }
            start = end;
        }
        has_items.then_some(end)
    }

    /// If the steps in `range` are an item, gives the count that they read for the loop after them.
    fn boundary(&self, block: &Block, range: std::ops::Range<usize>) -> Option<Option<Local>> {
        let (steps, later) = (&block.steps[range.clone()], &block.steps[range.end..]);
        let (mut made, mut is_closed, mut may_fail) = (Vec::new(), true, false);
        for step in steps {
            step.visit(&mut |step| {
                made.extend(step.blocks.iter().flat_map(|inner| &inner.parameters));
                made.extend(
                    step.outputs.iter().filter(|_| !matches!(step.operation, Operation::Update)),
                );
                may_fail |= converts(step, &self.converts);
            });
        }
        for step in steps {
            step.visit(&mut |step| {
                let results = step.blocks.iter().flat_map(|inner| &inner.results);
                let mut used = step.inputs.iter().chain(&step.outputs).chain(results);
                is_closed &= used.all(|local| made.contains(&local));
            });
        }
        let count = later.first().and_then(|next| match &next.operation {
            Operation::Repeat(count) => made.contains(&count).then_some(count),
            _ => None,
        });
        let is_needed = |local: &&Local| {
            block.results.contains(local)
                || later.iter().any(|step| step.any(&|step| step.mentions(local)))
        };
        let leaks = steps
            .iter()
            .flat_map(|step| &step.outputs)
            .filter(is_needed)
            .any(|it| Some(it) != count);
        (is_closed && may_fail && !leaks).then(|| count.cloned())
    }

    /// Writes the layout of `steps`, and gives its address.
    fn layout(&mut self, steps: &[Step]) -> u32 {
        let mut words = Vec::new();
        self.words(steps, &mut words);
        let layouts = &mut self.builders.layouts;
        let address = layouts.len() as u32;
        for (word, builder) in words {
            self.calls.extend(builder.map(|builder| (layouts.len(), builder)));
            layouts.push(word);
        }
        layouts.push(layout::END);
        address
    }

    /// Adds the words for `steps`, each with the builder that it calls, if it calls one.
    fn words(&mut self, steps: &[Step], words: &mut Vec<(u32, Option<usize>)>) {
        use Read::{Embedded, Payload, Position, Substitution, Text, TextFrom, Value, Yielded};
        for step in steps {
            let (kind, operand) = match &step.operation {
                Operation::Read(Payload | TextFrom | Read::Binary(_)) => (layout::ENTRIES, 1),
                Operation::Read(Text | Position) => (layout::ENTRIES, 2),
                Operation::Read(Read::Pass) => (layout::MUTE, 0),
                Operation::Read(Substitution | Read::String | Value | Embedded(_) | Yielded(_)) => {
                    (layout::CAPTURE, 0)
                }
                Operation::Repeat(_) => (layout::REPEAT, self.layout(&step.blocks[0].steps)),
                Operation::Call(builder) => {
                    words.push((layout::CALL, Some(*builder)));
                    continue;
                }
                Operation::Choose => {
                    let arms = step.blocks.iter().map(|arm| arm.steps.clone());
                    self.arms(layout::CHOOSE, arms.collect(), words);
                    continue;
                }
                // An operator's second block, which takes its right operand, reads no entry.
                Operation::Operators(all) => {
                    let mut blocks = step.blocks.iter();
                    let operand = if all[0].is_noted { &[][..] } else { &step.blocks[0].steps };
                    let firsts = all.iter().filter_map(|powers| {
                        let first = &blocks.next()?.steps;
                        let right = powers.right.and_then(|_| blocks.next()).map(|_| operand);
                        Some([first, right.unwrap_or_default()].concat())
                    });
                    self.words(operand, words);
                    self.arms(layout::ROW, firsts.collect(), words);
                    continue;
                }
                _ => {
                    step.blocks.iter().for_each(|block| self.words(&block.steps, words));
                    continue;
                }
            };
            words.push((operand << 3 | kind, None));
        }
    }

    fn arms(&mut self, kind: u32, arms: Vec<Vec<Step>>, words: &mut Vec<(u32, Option<usize>)>) {
        words.push(((arms.len() as u32) << 3 | kind, None));
        words.extend(arms.iter().map(|arm| (self.layout(arm) << 3 | layout::CALL, None)));
    }
}
