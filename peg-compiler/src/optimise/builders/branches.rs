//! Makes the branches of a tree functions of their own, so that the choice between them and the
//! leaves can be copied into its callers. A leaf that is built there goes straight into its list,
//! where one that is returned is copied piecemeal.
//!
//! It holds for a builder that is nothing but the choice, whose arms then use no other local.

use crate::graph::Graph;
use crate::ir::builder::{Block, Builders, Operation, Step};

const MOST_LEAVES: usize = 8;
const MOST_CALLS: usize = 8;

/// Rewrites each builder that chooses between branches and a few kinds of leaf.
pub fn set_apart(builders: &mut Builders, graph: &Graph) {
    let is_declared =
        Vec::from_iter(builders.list.iter().map(|builder| builder.declared.is_some()));
    for (index, builder) in builders.list.iter_mut().enumerate() {
        let [Step { operation: Operation::Choose, blocks: arms, span, .. }] =
            &mut builder.body.steps[..]
        else {
            continue;
        };
        let leads_back = |step: &Step| matches!(step.operation, Operation::Call(callee) if graph.component[callee] == graph.component[index]);
        let leaves = arms.iter().filter(|arm| !arm.any(&leads_back)).count();
        builder.is_inlined = is_declared[index]
            && (1..arms.len().min(MOST_LEAVES + 1)).contains(&leaves)
            && graph.callers[index].len() <= MOST_CALLS;
        let is_function = |arm: &&mut Block| matches!(arm.steps[..], [Step { operation: Operation::Call(callee), .. }] if callee != index && is_declared[callee]);
        let branches = Vec::from_iter(arms.iter_mut().filter(|arm| arm.any(&leads_back)));
        if !builder.is_inlined || branches.iter().all(is_function) {
            continue;
        }
        for arm in branches {
            // A constructor stays behind, so that it writes straight into the caller's list.
            let is_constructor = |step: &mut Step| matches!(&step.operation, Operation::Apply(function) if function.is_constructor() && step.outputs == arm.results);
            let constructor = arm.steps.pop_if(is_constructor);
            let outputs = constructor.as_ref().map_or(&arm.results, |step| &step.inputs).clone();
            let blocks = vec![Block::new(std::mem::take(&mut arm.steps), outputs.clone())];
            arm.steps.push(Step {
                outputs,
                blocks,
                ..Step::new(Operation::Apart(false), Vec::new(), *span)
            });
            arm.steps.extend(constructor);
        }
    }
}
