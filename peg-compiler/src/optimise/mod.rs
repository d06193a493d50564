//! Rewrites the intermediate form into one that matches the same and logs the same, faster.
//!
//! Only generated code and the fast program of a run-time pattern come from the result. Errors and
//! traces use the form from before, so no rewrite can change them.

mod classes;
mod factor;
mod inline;
mod peel;
mod retrace;
mod runs;
pub mod shared;
pub mod simplify;

use crate::analyse::Facts;
use crate::lower::ir::{Matcher, Node};
pub use classes::as_class;

/// Which optimisations are on. Tests switch them off, to check that no result depends on one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Passes {
    off: u16,
}

/// An optimisation. The last four are made while emitting.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Pass {
    /// Copies small rules into their callers.
    Inline,
    /// Merges classes.
    Classes,
    /// Matches a prefix that alternatives share once.
    Factor,
    /// Turns loops into runs.
    Runs,
    /// Keeps the last result of a rule that alternatives share.
    Recall,
    /// Matches the simple alternatives of a recursive rule without calling it.
    Peel,
    /// Tests the next byte, and saves a position only where that does not decide.
    Dispatch,
    /// Checks the bounds of a stretch of fixed length once.
    Stretch,
    /// Scans runs with vectors.
    Vectors,
    /// Skips ahead in a search.
    Filter,
}

impl Passes {
    /// The name of each [`Pass`], in order.
    pub const NAMES: [&str; 10] = [
        "inline", "classes", "factor", "runs", "recall", "peel", "dispatch", "stretch", "vectors",
        "filter",
    ];

    /// These passes without the one named, or without any for `all`; `None` for another name.
    pub fn without(self, name: &str) -> Option<Passes> {
        let bits = if name == "all" {
            !0
        } else {
            1 << Passes::NAMES.iter().position(|known| *known == name)?
        };
        Some(Passes { off: self.off | bits })
    }

    /// Whether `pass` is on.
    pub fn has(self, pass: Pass) -> bool {
        self.off >> pass as u16 & 1 == 0
    }
}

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
