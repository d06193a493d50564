//! The backtracker's looks at the subject, and what it reports when one fails or a limit is reached.

use super::memo::BYTES_PER_ENTRY;
use super::{BUDGET, Machine, slot};
use crate::mode::Stream;
use crate::regex::program::{NONE, Op, Set};
use crate::state::FAIL;
use crate::{Error, ErrorKind, Limits, scan, step};
use alloc::format;

/// Looks at the end of the subject are always recorded; only a stream reads the record.
type Partial = Stream<false>;

impl Machine<'_, '_> {
    /// The position after the character at `p`.
    #[inline]
    pub(super) fn after(&self, p: usize) -> usize {
        if self.st.context.source.text.is_some() { step::next_char(self.s, p) } else { p + 1 }
    }

    /// The position `count` characters before `p`, or [`FAIL`].
    pub(super) fn back(&mut self, p: usize, count: u32) -> usize {
        let is_text = self.st.context.source.text.is_some();
        step::back::<Partial>(self.s, self.st, p, count as usize, is_text).unwrap_or(FAIL)
    }

    #[inline]
    fn starts_with(&mut self, set: &Set, p: usize) -> bool {
        step::peek::<Partial>(self.s, self.st, p).is_some_and(|byte| scan::has(&set.bytes, byte))
    }

    /// The position after the member of `set` at `p`, or [`FAIL`].
    #[inline]
    pub(super) fn member(&mut self, set: &Set, p: usize) -> usize {
        if self.starts_with(set, p) {
            if self.s[p] < 0x80 || set.ranges.0 == set.ranges.1 {
                return self.after(p);
            }
            let ranges = &self.code.ranges[set.ranges.0 as usize..set.ranges.1 as usize];
            if let Some(end) = step::character::<Partial>(self.s, self.st, p, ranges) {
                return end;
            }
        }
        self.expect_set(p, set);
        FAIL
    }

    /// Whether the character at `p`, or the one before it, is in `set`. Errors say nothing of it.
    pub(super) fn peek(&mut self, set: &Set, is_behind: bool, p: usize) -> bool {
        let p = if is_behind { self.back(p, 1) } else { p };
        self.barriers += 1;
        let is_member = p != FAIL && self.member(set, p) != FAIL;
        self.barriers -= 1;
        is_member
    }

    /// Whether the code that has this guard could match at `p`.
    #[inline]
    pub(super) fn is_viable(&mut self, guard: u32, p: usize) -> bool {
        if guard == NONE {
            return true;
        }
        let set = &self.code.sets[guard as usize];
        self.starts_with(set, p) || self.expect_set(p, set) || set.accepts && self.may_end_at(p)
    }

    /// The position past the text of `group`, compared as `op` says, or [`FAIL`].
    pub(super) fn same(&mut self, op: Op, group: u32, leftwards: bool, p: usize) -> usize {
        let folds = !matches!(op, Op::Same(_, false, _));
        let (start, end) = (self.work.slots[slot(group) + 1], self.work.slots[slot(group) + 2]);
        let (source, s) = (self.st.context.source, self.s);
        let Some(wanted) = s.get(start..end) else { return FAIL };
        let characters = || (start..end).filter(|&at| source.is_boundary(at)).count();
        let from = if leftwards { self.back(p, characters() as u32) } else { p };
        let Some(rest) = s.get(from..) else { return FAIL };
        let (mut taken, mut compared) = (0, 0);
        let is_same = match source.text {
            Some(text) if folds => {
                let mut found = text[from..].chars();
                text[start..end].chars().all(|a| {
                    compared += 1;
                    let Some(b) = found.next() else { return false };
                    taken += b.len_utf8();
                    a == b || self.are_cases(op, a, b)
                })
            }
            _ => {
                let is_equal = |(a, b): &(&u8, &u8)| a == b || folds && a.eq_ignore_ascii_case(b);
                taken = wanted.iter().zip(rest).take_while(is_equal).count();
                compared = taken;
                taken == wanted.len()
            }
        };
        self.steps += compared as u64;
        self.st.edges.hit_end |= !is_same && taken == rest.len();
        match is_same {
            true if leftwards => from,
            true => from + taken,
            false => {
                if self.explains {
                    self.expect(p, &crate::error::quote_briefly(wanted));
                }
                FAIL
            }
        }
    }

    fn are_cases(&self, op: Op, a: char, b: char) -> bool {
        let Op::SameFolded(_, start, end, _) = op else {
            return a.to_lowercase().eq(b.to_lowercase()) || a.to_uppercase().eq(b.to_uppercase());
        };
        let table = &self.code.ranges[start as usize..end as usize];
        let least = |code: u32| {
            table.binary_search_by_key(&code, |pair| pair.0).map_or(code, |index| table[index].1)
        };
        least(a.into()) == least(b.into())
    }

    /// When explaining, records that the lines of `items` were expected at `p`. Returns `false`.
    #[inline]
    pub(super) fn expect(&mut self, p: usize, items: &str) -> bool {
        if self.explains && self.barriers == 0 {
            self.record(p, items);
        }
        false
    }

    #[inline]
    pub(super) fn expect_set(&mut self, p: usize, set: &Set) -> bool {
        self.explains && self.expect(p, &self.code.text[set.text.0 as usize..set.text.1 as usize])
    }

    #[cold]
    fn record(&mut self, p: usize, items: &str) {
        items.split('\n').for_each(|item| self.st.expect(p, || item.into()));
    }

    #[cold]
    pub(super) fn over_limit(&mut self, p: usize) -> usize {
        let limits = self.st.context.limits;
        let (kind, message) = if self.work.memo.is_full {
            let bytes = limits.stack.saturating_mul(BYTES_PER_ENTRY);
            let message = format!("the record of tried states is over the limit of {bytes} bytes");
            (ErrorKind::TooDeep, message)
        } else if self.steps <= self.allowed {
            let message =
                format!("the backtrack stack is over its limit of {} entries", limits.stack);
            (ErrorKind::TooDeep, message)
        } else if limits.steps == Limits::UNLIMITED_STEPS {
            let message = format!(
                "the default budget of {} steps ran out; `Limits::steps` sets another",
                BUDGET.0
            );
            (ErrorKind::OutOfSteps, message)
        } else {
            (ErrorKind::OutOfSteps, format!("the budget of {} steps ran out", limits.steps))
        };
        self.st.abort(Error::new(kind, p..p, message))
    }
}
