//! Has one builder of every cycle count the depth of recursion, and check the native stack.
//!
//! Where only branches that are set apart recurse, they count, and the leaves need not.

use crate::graph::Graph;
use crate::ir::builder::{self, Builders, Operation};

/// Marks the builders that recurse, and those that count.
pub fn count(builders: &mut Builders, graph: &Graph) {
    for (index, builder) in builders.list.iter_mut().enumerate() {
        builder.recurses = graph.is_recursive[index];
        builder.counts_depth = graph.closes_cycle[index];
        if builder.counts_depth {
            builder::rewrite(&mut builder.body.steps, &mut |mut step, steps| {
                if let Operation::Apart(is_deeper) = &mut step.operation {
                    (*is_deeper, builder.counts_depth) = (true, false);
                }
                steps.push(step);
            });
        }
    }
}
