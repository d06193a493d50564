//! Plans searches: where a match of a grammar or of a regular expression could start.
//!
//! `prefix` finds the bytes that matches start with, and `filter` chooses how to scan for them.
//! `landmark` looks for something rarer inside. A plan is the runtime's own type, which a run-time
//! pattern keeps and `emit` writes as constants.

pub mod filter;
pub mod grammar;
mod grams;
mod landmark;
mod lanes;
mod prefix;
pub mod regex;
mod shares;

use crate::set::Symbols;
use repeg_runtime::__private::Class;
pub use repeg_runtime::__private::owned::{Filter, Landmark, Plan};

fn class(set: Symbols) -> Box<Class> {
    Box::new(Class::new(&set.ranges()))
}

/// The plan that tries each candidate of `filter`.
pub fn trying(filter: Filter) -> Plan {
    Plan {
        filter,
        lead: None,
        filters_after_lead: false,
        landmark: Landmark::None,
        before: Box::new([]),
        distance: 0,
        after: Box::new([]),
        first: None,
        is_dense: false,
        retraces: false,
    }
}
