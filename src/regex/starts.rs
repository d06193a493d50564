//! Owns the data that says where a match could start, which generated code keeps in constants.

use crate::dynamic::search::{OwnedFilter, class};
use repeg_compiler::regex;
use repeg_runtime::__private::Class;
use repeg_runtime::__private::regex::{Landmark, Starts};
use std::prelude::rust_2024::*;

pub(super) struct OwnedStarts {
    prefix: OwnedFilter,
    skip: Option<Class>,
    /// The landmark, unless it is the filter `inside`.
    landmark: Landmark<'static>,
    inside: Option<OwnedFilter>,
    before: Vec<(Class, usize)>,
    first: Option<Class>,
}

impl OwnedStarts {
    pub fn new(starts: regex::Starts) -> Self {
        let (landmark, inside) = match starts.landmark {
            regex::Landmark::None => (Landmark::None, None),
            regex::Landmark::Start => (Landmark::Start, None),
            regex::Landmark::LineStart => (Landmark::LineStart, None),
            regex::Landmark::End => (Landmark::End, None),
            regex::Landmark::Inside(filter) => (Landmark::None, Some(OwnedFilter::new(filter))),
        };
        OwnedStarts {
            prefix: OwnedFilter::new(starts.prefix),
            skip: starts.skip.map(class),
            landmark,
            inside,
            before: starts.before.into_iter().map(|(set, most)| (class(set), most)).collect(),
            first: starts.first.map(class),
        }
    }

    #[inline]
    pub fn borrow(&self) -> Starts<'_> {
        Starts {
            prefix: self.prefix.borrow(),
            skip: self.skip.as_ref(),
            landmark: self
                .inside
                .as_ref()
                .map_or(self.landmark, |filter| Landmark::Inside(filter.borrow())),
            before: &self.before,
            first: self.first.as_ref(),
        }
    }
}
