//! Rewrites the intermediate form into one that matches the same and logs the same, faster.
//!
//! Only generated code and the fast program of a run-time pattern come from the result. Errors and
//! traces use the form from before, so no rewrite can change them.

pub mod builders;
mod classes;
mod factor;
mod inline;
mod keywords;
mod locals;
mod outline;
mod peel;
mod retrace;
mod rows;
mod runs;
pub mod shared;
pub mod simplify;
mod symbols;
mod trial;
mod words;

use crate::analyse::Facts;
use crate::ir::{Matcher, Node};
pub use crate::passes::{Pass, Passes};
pub use classes::as_class;
pub use outline::outlined;
use repeg_runtime::__private::program::flag;

/// The optimised form of `plain`.
pub fn optimise(plain: &Matcher, passes: Passes) -> Matcher {
    let mut matcher = plain.clone();
    let bytes = matcher.bytes;
    let tidy = |body: &mut Node| {
        body.rewrite(&mut |node| {
            simplify::node(node);
            if passes.has(Pass::Classes) {
                classes::merge(node, bytes);
            }
        });
    };
    if passes.has(Pass::Levels) {
        rows::rules(&mut matcher);
    }
    if passes.has(Pass::Inline) {
        inline::rules(&mut matcher, false, tidy);
    } else {
        matcher.rules.iter_mut().for_each(|rule| tidy(&mut rule.body));
    }
    // The rewrites below keep what each rule matches, so these facts stay true.
    let facts = Facts::new(&matcher);
    for (index, rule) in matcher.rules.iter_mut().enumerate() {
        if passes.has(Pass::Runs) {
            runs::rule(rule, index, &facts);
        }
        if passes.has(Pass::Factor) {
            rule.body.rewrite(&mut |node| words::choice(node, &facts));
            rule.body.rewrite(&mut |node| factor::choice(node, &facts));
        }
        tidy(&mut rule.body);
    }
    if passes.has(Pass::Recall) {
        shared::recall(&mut matcher, &facts);
    }
    if passes.has(Pass::Peel) {
        if passes.has(Pass::Inline) {
            inline::rules(&mut matcher, true, tidy);
        }
        peel::rules(&mut matcher, &facts);
    }
    if passes.has(Pass::Filter) {
        retrace::entries(&mut matcher, &facts);
    }
    matcher
}

/// An optimised matcher, with the rewrites that only generated code can follow.
pub fn for_rust(optimised: &Matcher, passes: Passes) -> Matcher {
    let mut matcher = optimised.clone();
    if passes.has(Pass::Keywords) {
        let facts = Facts::new(&matcher);
        matcher.rules.iter_mut().for_each(|rule| keywords::rewrite(&mut rule.body, &facts));
    }
    if passes.has(Pass::Locals) && matcher.flags & flag::NEEDS_LOG != 0 {
        locals::rules(&mut matcher);
        if passes.has(Pass::Inline) {
            inline::rules(&mut matcher, false, |body| body.rewrite(&mut simplify::node));
        }
    }
    matcher
}
