//! Owns the data that says where a match could start, which generated code keeps in constants.

use crate::dynamic::search::{OwnedFilter, class};
use repeg_compiler::analyse::filter::Filter;
use repeg_compiler::regex;
use repeg_runtime::__private::regex::{Landmark, Starts};
use repeg_runtime::__private::{ByteSet, Class};
use std::prelude::rust_2024::*;

pub(super) struct OwnedStarts {
    plan: regex::Starts,
    prefix: OwnedFilter,
    /// The landmark's filter and class, where it has them.
    inside: OwnedFilter,
    run: Class,
    skip: Option<Class>,
    before: Vec<(Class, usize)>,
    after: Vec<ByteSet>,
    first: Option<Class>,
}

impl OwnedStarts {
    pub fn new(plan: regex::Starts) -> Self {
        let (inside, run) = match plan.landmark.clone() {
            regex::Landmark::Inside(filter) | regex::Landmark::Around(filter, ..) => (filter, None),
            regex::Landmark::Run(set, _) => (Filter::None, Some(set)),
            _ => (Filter::None, None),
        };
        OwnedStarts {
            prefix: OwnedFilter::new(plan.prefix.clone()),
            inside: OwnedFilter::new(inside),
            run: class(run.unwrap_or_default()),
            skip: plan.skip.map(class),
            before: plan.before.iter().map(|&(set, most)| (class(set), most)).collect(),
            after: plan.after.iter().map(|set| set.to_byte_set()).collect(),
            first: plan.first.map(class),
            plan,
        }
    }

    #[inline]
    pub fn borrow(&self) -> Starts<'_> {
        let landmark = match self.plan.landmark {
            regex::Landmark::None => Landmark::None,
            regex::Landmark::Start => Landmark::Start,
            regex::Landmark::LineStart => Landmark::LineStart,
            regex::Landmark::End => Landmark::End,
            regex::Landmark::Inside(_) => Landmark::Inside(self.inside.borrow()),
            regex::Landmark::Around(_, byte, offset) => {
                Landmark::Around(self.inside.borrow(), byte, offset)
            }
            regex::Landmark::Run(_, count) => Landmark::Run(&self.run, count),
        };
        Starts {
            prefix: self.prefix.borrow(),
            skip: self.skip.as_ref(),
            landmark,
            before: &self.before,
            distance: self.plan.distance,
            after: &self.after,
            is_dense: self.plan.is_dense(),
            first: self.first.as_ref(),
        }
    }
}
