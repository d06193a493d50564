//! Returns the result of a call as it is, where an arm of a builder's last choice only passes it on.
//!
//! To take a value out of one `Result` and put it into another copies it in odd pieces, and the
//! processor stalls on each. It holds where both builders declare the same type, and nothing is to
//! be discarded on an error.

use crate::ir::builder::{Block, Builders, Operation};

/// Rewrites the builders that declare a type.
pub fn pass_on(builders: &mut Builders) {
    let types =
        Vec::from_iter(builders.list.iter().map(|it| Some(it.declared.as_ref()?.text.clone())));
    for (builder, own) in builders.list.iter_mut().zip(&types).filter(|it| it.1.is_some()) {
        arms(&mut builder.body, &|callee| types[callee] == *own);
    }
}

/// The builder whose result is that of `block`.
fn tail(block: &Block) -> Option<usize> {
    let last = block
        .steps
        .last()
        .filter(|last| last.outputs == block.results && last.abandons.is_empty())?;
    if let (Operation::Call(callee), [_]) = (&last.operation, &last.outputs[..]) {
        Some(*callee)
    } else {
        None
    }
}

fn arms(block: &mut Block, is_alike: &dyn Fn(usize) -> bool) {
    let Some(last) = block.steps.last_mut() else { return };
    if !matches!(last.operation, Operation::Choose) || last.outputs != block.results {
        return;
    }
    // One arm must give the choice a value, or rustc would report what follows it as unreachable.
    let all_pass = last.blocks.iter().all(|arm| tail(arm).is_some_and(is_alike));
    for arm in last.blocks.iter_mut().skip(all_pass.into()) {
        match (tail(arm).filter(|&callee| is_alike(callee)), arm.steps.last_mut()) {
            (Some(callee), Some(call)) => call.operation = Operation::Return(callee),
            _ => arms(arm, is_alike),
        }
    }
}
