//! An automaton that is built from the backtracker's program while it runs, within a bounded cache.
//!
//! It reads characters, not bytes, so a Unicode class is one step and a lookaround of one character
//! is a test of the place. A state is a list of threads; as in a compiled automaton, it learns of a
//! match one symbol late. Each symbol costs one look-up, or else one step of every thread.

mod alphabet;
mod cache;
mod index;
mod threads;
mod trace;
mod transition;
mod walk;

use super::backtrack::BYTES_PER_ENTRY;
use super::program::Code;
use crate::scan::lock::{Held, Lock, Seats};
use crate::state::State;
use alloc::boxed::Box;
use alloc::vec::Vec;
pub(super) use cache::Cache;

/// The most bytes of states that one cache keeps.
const MOST_BYTES: usize = 8 << 20;
/// With room for fewer, the backtracker does the work.
const FEWEST_BYTES: usize = 1024;
/// The lists of caches that the threads without a seat share.
const SHELVES: usize = if cfg!(feature = "std") { 8 } else { 1 };

#[allow(clippy::vec_box, reason = "a cache is large, and moves in and out")]
type Shelf = Vec<Box<Cache>>;

/// The caches of one pattern: one for each thread that is matching it.
pub struct Lazy {
    seats: Seats<Box<Cache>>,
    shelves: [Lock<Shelf>; SHELVES],
}

// No code of the user's runs while a cache is in use, so no panic leaves one half changed.
impl core::panic::RefUnwindSafe for Lazy {}

impl Lazy {
    /// No cache yet.
    #[allow(clippy::new_without_default, reason = "it is made in statics")]
    pub const fn new() -> Lazy {
        Lazy { seats: Seats::new(), shelves: [const { Lock::new(Vec::new()) }; SHELVES] }
    }

    /// The shelves that are not in use, in an order that differs from thread to thread. None is
    /// waited for, since the thread that holds it may not be running.
    fn shelves(&self) -> impl Iterator<Item = Held<'_, Shelf>> {
        let thread = index::hash(&[(crate::limits::stack_address() >> 18) as u32]) >> 1;
        let places = (thread as usize..).take(16).map(|place| place % self.shelves.len());
        places.filter_map(|place| self.shelves[place].hold())
    }
}

/// One search's use of a cache. It takes none until it needs one.
pub(super) struct Lease<'l> {
    lazy: &'l Lazy,
    seat: Option<Held<'l, Option<Box<Cache>>>>,
    spare: Option<Box<Cache>>,
}

impl<'l> Lease<'l> {
    /// `None` if the limits of the call, or the target, allow no cache.
    #[inline(always)]
    pub fn new(lazy: Option<&'l Lazy>, st: &State<'_>) -> Option<Self> {
        let is_allowed =
            Lock::<Shelf>::WORKS && st.context.limits.stack >= FEWEST_BYTES / BYTES_PER_ENTRY;
        lazy.filter(|_| is_allowed).map(|lazy| Lease { lazy, seat: None, spare: None })
    }

    #[inline]
    pub fn cache(&mut self, code: &Code<'_>, st: &State<'_>) -> &mut Cache {
        let is_new = self.seat.is_none() && self.spare.is_none();
        if is_new {
            self.seat = self.lazy.seats.hold();
            if self.seat.is_none() {
                self.take_spare();
            }
        }
        let place = self.seat.as_deref_mut().unwrap_or(&mut self.spare);
        let cache = place.get_or_insert_with(|| Cache::new(code, st.context.source.text.is_some()));
        if is_new {
            cache.room = st.context.limits.stack.saturating_mul(BYTES_PER_ENTRY).min(MOST_BYTES);
            cache.trace.restart(st.context.limits.stack);
        }
        cache
    }

    #[cold]
    fn take_spare(&mut self) {
        self.spare = self.lazy.shelves().find_map(|mut shelf| shelf.pop());
    }
}

impl Drop for Lease<'_> {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        fn give_back(lazy: &Lazy, cache: Box<Cache>) {
            if let Some(mut shelf) = lazy.shelves().next() {
                shelf.push(cache);
            }
        }
        if let Some(cache) = self.spare.take() {
            give_back(self.lazy, cache);
        }
    }
}
