//! Finds the group that `=name` or `$name` refers to: the last complete one that is not inside
//! another complete capture.
//!
//! Walking back through the log would make a long list quadratic, so an index is kept beside it,
//! brought up to date only when a lookup needs it.

use crate::engine::log::{CLOSE, Entry, OPEN_EMBEDDED, OPEN_GROUP};
use alloc::vec::Vec;

/// The situation after one entry. Each field is an index plus one, or zero for none.
#[derive(Clone, Copy, Default)]
struct Scope {
    /// The innermost capture that is still open.
    open: usize,
    /// The close of the last group that can be seen.
    group: usize,
}

#[derive(Default)]
pub(crate) struct Scopes(Vec<Scope>);

impl Scopes {
    /// Forgets all but the first `stable` entries.
    #[inline]
    pub fn truncate(&mut self, stable: usize) {
        self.0.truncate(stable);
    }

    fn after(&self, count: usize) -> Scope {
        count.checked_sub(1).map_or(Scope::default(), |index| self.0[index])
    }

    /// The indices of the open and the close of the group `number` as seen from after `entries`.
    pub fn find(&mut self, entries: &[Entry], number: u32) -> Option<(usize, usize)> {
        if let [.., open, close] = entries
            && (open.class(), open.number(), close.class()) == (OPEN_GROUP, number, CLOSE)
        {
            return Some((entries.len() - 2, entries.len() - 1));
        }
        for (index, entry) in entries.iter().enumerate().skip(self.0.len()) {
            let mut scope = self.after(index);
            if entry.opens() {
                scope.open = index + 1;
                // Another pattern's groups are numbered differently.
                if entry.class() == OPEN_EMBEDDED {
                    scope.group = 0;
                }
            } else if entry.class() == CLOSE && scope.open > 0 {
                let open = scope.open - 1;
                scope = self.after(open);
                if entries[open].class() == OPEN_GROUP {
                    scope.group = index + 1;
                }
            }
            self.0.push(scope);
        }
        let mut scope = self.after(entries.len());
        loop {
            let close = scope.group.checked_sub(1)?;
            let open = self.after(close).open - 1;
            if entries[open].number() == number {
                return Some((open, close));
            }
            scope = self.after(open);
        }
    }
}
