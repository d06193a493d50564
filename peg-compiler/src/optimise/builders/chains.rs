//! Keeps a builder from overflowing the stack when it drops what it has half built.
//!
//! A loop that folds values can make a chain of any length, whose `Drop` recurses once for each
//! link. So each such loop counts its links, and wherever a builder would drop a value that may
//! hold one, it has the runtime discard it instead. A grammar that can have no chain is left alone.

use crate::ir::builder::{Block, Builders, Local, Operation, Read, Step};
use crate::ir::shape::Shape;

/// Rewrites all the builders, if any can meet a chain.
pub fn protect(builders: &mut Builders) {
    let mut list = std::mem::take(&mut builders.list);
    for builder in &mut list {
        let is_flat = builder.declared.as_ref().is_some_and(|declared| declared.is_flat);
        let flat = if is_flat { builder.body.results.clone() } else { Vec::new() };
        count_links(&mut builder.body, builders, &flat);
    }
    let has_chain = |step: &Step| {
        matches!(step.operation, Operation::Link(..) | Operation::Read(Read::Embedded(_)))
    };
    if list.iter().any(|builder| builder.body.any(&has_chain)) {
        list.iter_mut().for_each(|builder| discard(&mut builder.body, &mut Vec::new()));
    }
    builders.list = list;
}

/// Counts a link after each change, inside a loop, of a value that `block` makes. One that is in
/// `flat` is no chain.
fn count_links(block: &mut Block, builders: &mut Builders, flat: &[Local]) {
    let mut start = None;
    for index in 0..block.steps.len() {
        let (before, rest) = block.steps.split_at_mut(index);
        let step = &mut rest[0];
        let is_own = |total: &Local| {
            total.shape.may_be_tall()
                && !flat.contains(total)
                && before.iter().any(|made| {
                    !matches!(made.operation, Operation::Update) && made.outputs.contains(total)
                })
        };
        link(step, false, &is_own, &mut |total| {
            let start = start.get_or_insert_with(|| builders.local(Shape::Position, total.span));
            Step::new(Operation::Link(start.clone(), total.clone()), Vec::new(), total.span)
        });
        step.blocks.iter_mut().for_each(|inner| count_links(inner, builders, flat));
        if let (Operation::Operators(all), [total]) = (&step.operation, &step.outputs[..])
            && total.shape.may_be_tall()
            && !flat.contains(total)
        {
            let start = start.get_or_insert_with(|| builders.local(Shape::Position, total.span));
            let mut blocks = step.blocks.iter_mut();
            for powers in all {
                let last = blocks.nth(usize::from(powers.right.is_some()));
                if let Some(Block { steps, results, .. }) =
                    last.filter(|_| powers.left.or(powers.right).is_some())
                {
                    let link = |result: &Local| Operation::Link(start.clone(), result.clone());
                    steps.extend(
                        results
                            .iter()
                            .map(|result| Step::new(link(result), Vec::new(), total.span)),
                    );
                }
            }
        }
    }
    if let Some(start) = start {
        let step = Step::new(Operation::Links, Vec::new(), start.span);
        block.steps.insert(0, Step { outputs: vec![start], ..step });
    }
}

/// Adds what `count` gives after each change inside a loop of `step`, of a total or of the last
/// item of a list for which `is_own` holds.
fn link(
    step: &mut Step,
    in_loop: bool,
    is_own: &dyn Fn(&Local) -> bool,
    count: &mut dyn FnMut(&Local) -> Step,
) {
    let in_loop = in_loop || matches!(step.operation, Operation::Repeat(_) | Operation::Each(_));
    for block in &mut step.blocks {
        let mut is_popped = false;
        for mut inner in std::mem::take(&mut block.steps) {
            link(&mut inner, in_loop, is_own, count);
            let link = match &inner.operation {
                Operation::Pop(list) => {
                    is_popped = is_own(list);
                    None
                }
                Operation::Update
                    if std::mem::take(&mut is_popped) || is_own(&inner.outputs[0]) =>
                {
                    in_loop.then(|| count(&inner.outputs[0]))
                }
                _ => None,
            };
            block.steps.extend([inner].into_iter().chain(link));
        }
    }
}

/// Has each step of `block` that may fail abandon what is `owned` then, and discards what the block
/// makes and nothing takes.
fn discard(block: &mut Block, owned: &mut Vec<Local>) {
    let mut made =
        Vec::from_iter(block.parameters.iter().filter(|item| item.shape.may_be_tall()).cloned());
    owned.extend(made.clone());
    for step in &mut block.steps {
        // The stack of operators is given up only when the expression is complete.
        let stack = if let Operation::Operators(_) = step.operation {
            step.inputs.clone()
        } else {
            Vec::new()
        };
        owned.retain(|local| !step.inputs.contains(local) || stack.contains(local));
        let (is_closure, before) = (step.encloses(), owned.clone());
        for inner in &mut step.blocks {
            let mut after = if is_closure { Vec::new() } else { before.clone() };
            discard(inner, &mut after);
            if !is_closure {
                owned.retain(|local| after.contains(local));
                owned.extend(
                    after
                        .into_iter()
                        .filter(|local| step.inputs.contains(local) && !owned.contains(local))
                        .collect::<Vec<_>>(),
                );
            }
        }
        owned.retain(|local| !stack.contains(local));
        if step.may_fail() {
            step.abandons = owned.clone();
        }
        let outputs = step.outputs.iter().filter(|output| output.shape.may_be_tall());
        owned.extend(
            outputs.clone().filter(|output| !owned.contains(output)).cloned().collect::<Vec<_>>(),
        );
        made.extend(outputs.filter(|_| !matches!(step.operation, Operation::Update)).cloned());
    }
    owned.retain(|local| !block.results.contains(local));
    for left in owned.extract_if(.., |local| made.contains(local)) {
        let span = left.span;
        block.steps.push(Step::new(Operation::Discard, vec![left], span));
    }
}
