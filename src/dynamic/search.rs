//! Owns the data of a search plan, which generated code keeps in constants.

use repeg_compiler::analyse::{filter, search};
use repeg_compiler::set::Symbols;
use repeg_runtime::__private::{Class, Filter, Lane, Needle, Plan};
use std::prelude::rust_2024::*;

pub(crate) fn class(set: Symbols) -> Class {
    Class::new(&set.ranges())
}

pub(crate) enum OwnedFilter {
    None,
    Class(Box<Class>),
    Bytes(Vec<u8>, usize),
    Literal(Box<Needle>, usize),
    Lanes(Vec<Lane>),
}

impl OwnedFilter {
    pub fn new(filter: filter::Filter) -> Self {
        match filter {
            filter::Filter::None => OwnedFilter::None,
            filter::Filter::Class(set) => OwnedFilter::Class(Box::new(class(set))),
            filter::Filter::Bytes(bytes, offset) => OwnedFilter::Bytes(bytes, offset),
            filter::Filter::Literal(text, offset) => {
                OwnedFilter::Literal(Box::new(Needle::new(text.into())), offset)
            }
            filter::Filter::Lanes(lanes) => OwnedFilter::Lanes(lanes),
        }
    }

    #[inline]
    pub fn borrow(&self) -> Filter<'_> {
        match self {
            OwnedFilter::None => Filter::None,
            OwnedFilter::Class(class) => Filter::Class(class),
            OwnedFilter::Bytes(bytes, offset) => Filter::Bytes(bytes, *offset),
            OwnedFilter::Literal(needle, offset) => Filter::Literal(needle, *offset),
            OwnedFilter::Lanes(lanes) => Filter::Lanes(lanes),
        }
    }
}

/// The compiler's plan for a search, in the forms that the runtime scans with.
pub(crate) struct OwnedPlan {
    filter: OwnedFilter,
    lead: Option<Class>,
    filters_after_lead: bool,
}

impl OwnedPlan {
    pub fn new(plan: search::Plan) -> Self {
        let filter = OwnedFilter::new(plan.filter);
        let lead = plan.lead.map(class);
        OwnedPlan { filter, lead, filters_after_lead: plan.filters_after_lead }
    }

    #[inline]
    pub fn borrow(&self) -> Plan<'_> {
        let plan = Plan::new(self.filter.borrow());
        match &self.lead {
            Some(lead) if self.filters_after_lead => plan.walk_back_over(lead),
            Some(lead) => plan.after_failure_skip(lead),
            None => plan,
        }
    }
}
