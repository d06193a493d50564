//! Rewrites the builders of a typed grammar, so that they are fast and never overflow the stack.

mod branches;
mod chains;
mod depth;
mod items;
mod tails;

use crate::ir::builder::Builders;

/// Makes `builders` ready to be emitted.
pub fn optimise(builders: &mut Builders) {
    let graph = builders.graph();
    branches::set_apart(builders, &graph);
    depth::count(builders, &graph);
    items::set_apart(builders, &graph);
    chains::protect(builders);
    tails::pass_on(builders);
}
