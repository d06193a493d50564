//! Finds the group that `=name` or `$name` refers to: the last complete one that is not inside
//! another complete capture.
//!
//! Walking back through the log would make a long list quadratic, so an index is kept beside it,
//! brought up to date only when a lookup needs it.

use super::State;
use super::log::{CLOSE, Entry, OPEN_EMBEDDED, OPEN_GROUP};
use alloc::{boxed::Box, collections::BTreeMap, vec::Vec};

/// The situation after one entry. `open` and `group` are an index plus one, or zero for none.
#[derive(Clone, Copy, Default)]
struct Scope {
    /// The innermost capture that is still open.
    open: usize,
    /// The close of the last group that can be seen.
    group: usize,
    /// At the close of a group, what [`State::visible_groups`] has given for it, or zero.
    number: u32,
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

    fn index(&mut self, entries: &[Entry]) {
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
            self.0.push(Scope { number: 0, ..scope });
        }
    }

    /// The indices of the open and the close of the group `number` as seen from after `entries`.
    pub fn find(&mut self, entries: &[Entry], number: u32) -> Option<(usize, usize)> {
        if let [.., open, close] = entries
            && (open.class(), open.number(), close.class()) == (OPEN_GROUP, number, CLOSE)
        {
            return Some((entries.len() - 2, entries.len() - 1));
        }
        self.index(entries);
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

impl State<'_> {
    /// A number for the groups that can be seen after `mark` entries. It is the same wherever they
    /// are, also once they have been logged again, so it can be part of a memoised call's key.
    /// `None` once there have been so many that memoising would only use up memory.
    pub(crate) fn visible_groups(&mut self, mark: usize) -> Option<u32> {
        let most = self.subject().len().min(1 << 30) + (1 << 16);
        let cold = self.context.cold();
        let scopes = &mut cold.workspace.scopes;
        scopes.truncate(core::mem::replace(&mut self.log.stable, usize::MAX));
        let entries = &self.log.entries()[..mark];
        scopes.index(entries);
        let (mut group, mut unnumbered) = (scopes.after(mark).group, Vec::new());
        while group > 0 && scopes.after(group).number == 0 {
            let open = scopes.after(group - 1).open - 1;
            unnumbered.push(open..group);
            group = scopes.after(open).group;
        }
        let mut numbers: Box<BTreeMap<(u32, Vec<Entry>), u32>> =
            cold.memo.groups.take().unwrap_or_default();
        let number =
            unnumbered.into_iter().try_rfold(scopes.after(group).number, |earlier, group| {
                let next = Some(numbers.len() + 1).filter(|&next| next <= most)? as u32;
                let number =
                    *numbers.entry((earlier, entries[group.clone()].into())).or_insert(next);
                scopes.0[group.end - 1].number = number;
                Some(number)
            });
        cold.memo.groups.put(numbers);
        number
    }
}
