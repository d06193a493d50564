//! Drops the values that a builder has no use for, unless that could overflow the stack.
//!
//! A loop that folds values can make a chain of any length, and the user's `Drop` recurses once for
//! each link. Nothing can interrupt it, so a value that may be too tall for the stack is leaked.

use super::reader::Reader;

/// The stack that dropping one link is taken to need.
const LINK_BYTES: usize = 512;
/// A chain this long fits in what the limit on the native stack leaves over.
const SHORT: usize = 64;

#[derive(Default)]
pub(super) struct Chains {
    /// The links of all chains so far.
    links: usize,
    /// The most links that one chain has had, with those of the chains inside it.
    tallest: usize,
}

impl Reader<'_, '_> {
    /// The number of links so far, to [`link`](Self::link) from.
    #[inline]
    pub fn links(&self) -> usize {
        self.chains.links
    }

    /// Counts a link of this chain, which was started when there were `start` links.
    #[inline]
    pub fn link<T>(&mut self, start: usize, _: &T) {
        if core::mem::needs_drop::<T>() {
            self.chains.links += 1;
            self.chains.tallest = self.chains.tallest.max(self.chains.links - start);
        }
    }

    /// Drops `value`, or leaks it if it may hold a chain that is too long for the stack.
    #[cold]
    pub fn discard<T>(&self, value: T) {
        let needed = self.chains.tallest.saturating_sub(SHORT).saturating_mul(LINK_BYTES);
        if needed > self.context.native_stack_left() {
            core::mem::forget(value);
        }
    }
}
