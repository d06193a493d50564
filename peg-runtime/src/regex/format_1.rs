//! What only the regular expressions of format 1 need.
//!
//! Those files hold struct literals, so no struct that they name can gain a field. Later files call
//! constructors, through the path `regex::current`. To give `Compiled`, `Code` or `Dfa` a field,
//! declare its old shape here and convert it, as `Starts` is. `Set` and `Lane` come in slices, which
//! cannot be converted, so more data about them needs a slice of its own.
#![allow(missing_docs, reason = "each is described where it is converted to")]

use super::Compiled;
use crate::engine::search::Plan;
use crate::mode::Mode;
use crate::scan::filter::{Filter, Landmark, Static};
use crate::scan::{ByteSet, Class};
use crate::state::State;

pub struct Starts<'p> {
    pub prefix: Filter<Static>,
    pub skip: Option<&'p Class>,
    pub landmark: Landmark<Static>,
    pub before: &'p [(Class, usize)],
    pub distance: usize,
    pub after: &'p [ByteSet],
    pub is_dense: bool,
    pub first: Option<&'p Class>,
}

impl Starts<'static> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plan(&self) -> Plan<Static> {
        let Starts { prefix, skip, landmark, before, distance, after, is_dense, first } = *self;
        Plan { lead: skip, landmark, before, distance, after, first, is_dense, ..Plan::new(prefix) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search<'i, M: Mode>(
        &self,
        st: &mut State<'i>,
        from: usize,
        attempt: impl FnMut(&mut State<'i>, usize) -> usize,
    ) -> Option<(usize, usize)> {
        self.plan().search::<M>(st, from, attempt)
    }
}

impl Compiled<'_> {
    #[inline]
    pub fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize {
        self.match_at::<M>(None, st, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search<M: Mode>(
        &self,
        starts: &Starts<'static>,
        st: &mut State<'_>,
        from: usize,
    ) -> Option<(usize, usize)> {
        self.find::<M>(None, &starts.plan(), st, from)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn locate<M: Mode>(
        &self,
        starts: &Starts<'static>,
        st: &mut State<'_>,
        from: usize,
    ) -> Option<(usize, usize)> {
        self.find_range::<M>(None, &starts.plan(), st, from)
    }
}
