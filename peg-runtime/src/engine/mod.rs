//! What a matcher is, and how one is run: at one place, in a search, and again to explain it.
//!
//! A matcher takes a position and returns the end of its match, or [`FAIL`]. An error that no
//! choice may catch is stored in the [`State`], and then travels up as `FAIL`.

#[cfg(feature = "std")]
mod defer;
pub mod drive;
pub mod explain;
pub mod recover;
pub mod search;

use crate::build::host::{Check, Group, Host};
use crate::build::{match_time, plain_guard, reader::Reader};
use crate::mode::Mode;
use crate::program::Program;
use crate::state::{Embedding, FAIL, State};
use crate::{Error, Value, machine};
use alloc::{boxed::Box, collections::BTreeMap};

/// The matching half of a [`Pattern`](crate::Pattern).
pub trait Engine {
    /// Whether the output is something other than LPeg's values.
    const TYPED: bool = false;
    /// Whether matching can call [`hook`](Self::hook) or [`embed`](Self::embed), or has a back
    /// reference. Where it cannot, the code behind those is left out of the binary.
    const DYNAMIC: bool = false;
    /// The program of generated code that heeds [`Mode::WATCH`].
    const PROGRAM: Option<&'static Program<'static>> = None;

    /// The unoptimised program, which keeps what errors and traces need.
    fn program(&self) -> Program<'_>;

    /// Matches at `at`.
    fn attempt<M: Mode>(&self, st: &mut State<'_>, at: usize) -> usize;

    /// The start and end of the first match that starts at or after `from`.
    fn search<M: Mode>(&self, st: &mut State<'_>, from: usize) -> Option<(usize, usize)>;

    /// Matches at `at` on the engine that counts steps, traces and explains failures.
    fn observe(&self, st: &mut State<'_>, at: usize, logging: bool) -> usize {
        let program = self.program();
        machine::run_plain(program, &host(self), st, program.entry(), at, logging)
    }

    /// The most bytes before the start of a match that the pattern can look at.
    fn lookbehind(&self) -> usize {
        self.program().lookbehind()
    }

    /// Whether some match could have `group`. A template that names any other is refused.
    fn has_group(&self, group: Group<'_>) -> bool {
        crate::build::groups::could_give(&self.program(), group)
    }

    /// What `group` stands for in a template, for the match that `reader` is at the start of.
    /// `Nil` inserts nothing, as for a group that took no part in the match; `None` is an error.
    fn group<'i>(
        &self,
        group: Group<'_>,
        reader: &mut Reader<'_, 'i>,
    ) -> Result<Option<Value<'i>>, Error> {
        reader.group(&host(self), group, Self::TYPED)
    }

    /// Runs the user's code at `site`: an action, a guard, or the building of a typed value.
    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        let _ = (site, reader);
        Ok(())
    }

    /// Matches the `%name` pattern at `site`.
    fn embed(&self, site: u32, st: &mut State<'_>, at: usize) -> usize {
        let _ = (site, st, at);
        FAIL
    }
}

/// The [`Host`] of an engine.
pub fn host<E: Engine + ?Sized>(engine: &E) -> impl Host {
    Erased(engine)
}

struct Erased<'e, E: ?Sized>(&'e E);

impl<E: Engine + ?Sized> Host for Erased<'_, E> {
    fn program(&self) -> Program<'_> {
        self.0.program()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hook(&self, site: u32, reader: &mut Reader<'_, '_>) -> Result<(), Error> {
        self.0.hook(site, reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(
        &self,
        check: Check,
        site: u32,
        st: &mut State<'_>,
        at: usize,
        logging: bool,
    ) -> usize {
        match check {
            _ if !E::DYNAMIC || st.aborted => FAIL,
            Check::Guard if E::TYPED => plain_guard::guard(self, site, st, at),
            Check::Guard => match_time::guard(self, site, st, at),
            Check::Test(start) => {
                plain_guard::test(self, site, st, (start..at, start..at), logging)
            }
            Check::BackReference => match_time::back_reference(self, site, st, at),
            Check::Count => match_time::count(self, site, st, at),
            Check::Measure(start) => match_time::measure(self, site, st, start..at),
            Check::VisibleGroups => st.visible_groups(at).map_or(FAIL, |number| number as usize),
            Check::Embedded => {
                let outer = st.embedding;
                st.watch.barrier = at;
                st.embedding = Embedding { path: path_through(site, st), logs: logging };
                let end = self.0.embed(site, st, at);
                st.embedding = outer;
                end
            }
        }
    }
}

/// The [`Embedding::path`] of the pattern at `site` of the running one. A short chain is its sites
/// side by side, where four bits of zero mark a wide one. A longer chain is given a number.
#[inline]
fn path_through(site: u32, st: &mut State<'_>) -> u64 {
    #[cold]
    fn numbered(site: u32, st: &mut State<'_>) -> u64 {
        let slot = &mut st.context.cold().paths;
        let mut paths: Box<BTreeMap<(u64, u32), u64>> = slot.take().unwrap_or_default();
        let next = 1 << 63 | paths.len() as u64;
        let path = *paths.entry((st.embedding.path, site)).or_insert(next);
        slot.put(paths);
        path
    }
    let (width, code) = if site < 15 { (4, site + 1) } else { (28, site << 4) };
    let outer = st.embedding.path;
    if outer >> (63 - width) == 0 { outer << width | u64::from(code) } else { numbered(site, st) }
}
