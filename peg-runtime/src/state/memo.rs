//! Memoisation: a rule's result at a position, with the log entries that it made.
//!
//! A result's entries move to an arena and leave one link in the log, so storing and replaying it
//! cost the same however large it is. Links are expanded before values are built.
//!
//! Three things use it: `#[memo]`; a [`Recall`] of the last result, for a rule that alternatives
//! share; and every rule, once a match is found to be repeating its work.

use super::log::{CLOSE, Entry, LINK, OPEN_GROUP};
use super::{FAIL, State};
use crate::{Error, ErrorKind};
use alloc::vec::Vec;
use core::ops::Range;

/// How many guarded calls pass between two looks at whether work is being repeated.
const FUEL: u32 = 1024;

#[derive(Default)]
pub(crate) struct Memo {
    /// A hash table with chains; each bucket and each `next` is an index plus one, or zero.
    buckets: Vec<usize>,
    results: Vec<Stored>,
    arena: Vec<Entry>,
    segments: Vec<Range<usize>>,
    /// The match has a back capture, which may look at any entry, so none may hide behind a link.
    pub unlinked: bool,
    /// Every rule that can be memoised is.
    pub everything: bool,
    /// The numbers that [`State::visible_groups`] has given out.
    pub groups: super::Slot,
    waited: u32,
    /// The left-recursive rules that are growing, outermost first.
    pub(super) seeds: Vec<super::seed::Seed>,
}

/// Identifies a rule, and the circumstances that its result depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Key {
    /// See [`Embedding::path`](super::Embedding::path).
    path: u64,
    at: usize,
    /// The rule's number, above a byte of circumstances.
    rule: u32,
    /// Stands for the groups that the rule may refer back to.
    groups: u32,
}

struct Stored {
    key: Key,
    outcome: Outcome,
    next: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub(super) end: usize,
    /// A range of the arena: the entries to append to the log.
    entries: (usize, usize),
}

impl Outcome {
    pub(super) const FAILURE: Outcome = Outcome { end: FAIL, entries: (0, 0) };
}

/// The last result of one rule.
#[derive(Clone, Copy, Debug)]
pub struct Recall {
    at: usize,
    circumstances: u8,
    outcome: Outcome,
}

impl Recall {
    /// No result yet.
    pub const NONE: Recall = Recall { at: FAIL, circumstances: 0, outcome: Outcome::FAILURE };
}

impl Memo {
    #[inline]
    pub fn clear(&mut self) {
        if self.everything || !self.arena.is_empty() || !self.results.is_empty() {
            *self = Memo::default();
        }
        self.seeds.clear();
    }

    /// Counts a repeated call of a rule that refers back, and says whether to memoise it. Such a
    /// rule has a result for each set of groups, which is worth its memory only in a long match.
    pub fn is_overdue(&mut self) -> bool {
        self.waited = self.waited.saturating_add(1);
        self.waited > 1 << 15
    }

    pub fn has_links(&self) -> bool {
        !self.segments.is_empty()
    }

    fn bucket(&self, key: Key) -> usize {
        let rule = key.path.rotate_left(24) ^ u64::from(key.groups) << 32 ^ u64::from(key.rule);
        let mixed = (rule ^ rule >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        (mixed as usize).wrapping_add(key.at) & self.buckets.len().wrapping_sub(1)
    }

    fn get(&self, key: Key) -> Option<Outcome> {
        let mut next = *self.buckets.get(self.bucket(key))?;
        loop {
            let stored = &self.results[next.checked_sub(1)?];
            if stored.key == key {
                return Some(stored.outcome);
            }
            next = stored.next;
        }
    }

    pub(super) fn insert(&mut self, key: Key, outcome: Outcome) {
        let mut first = self.results.len();
        self.results.push(Stored { key, outcome, next: 0 });
        if first >= self.buckets.len() {
            self.buckets = alloc::vec![0; (first * 4).max(64)];
            first = 0;
        }
        for index in first..self.results.len() {
            let bucket = self.bucket(self.results[index].key);
            self.results[index].next = core::mem::replace(&mut self.buckets[bucket], index + 1);
        }
    }

    /// `entries` with every link replaced by what it stands for.
    pub fn expand(&self, entries: &[Entry]) -> Vec<Entry> {
        let mut flat = Vec::with_capacity(entries.len() + self.arena.len().min(entries.len() * 8));
        let mut pending = Vec::new();
        let mut current = entries.iter();
        loop {
            match current.next() {
                Some(entry) if entry.class() == LINK => {
                    let segment = self.arena[self.segments[entry.payload()].clone()].iter();
                    pending.push(core::mem::replace(&mut current, segment));
                }
                Some(&entry) => flat.push(entry),
                None => match pending.pop() {
                    Some(outer) => current = outer,
                    None => return flat,
                },
            }
        }
    }
}

/// Whether a later back reference could see a named group among `entries`.
pub(super) fn exposes_group(entries: &[Entry]) -> bool {
    let mut depth = 0_usize;
    entries.iter().any(|entry| {
        let exposed = depth == 0 && entry.class() == OPEN_GROUP;
        depth = depth + usize::from(entry.opens()) - usize::from(entry.class() == CLOSE);
        exposed
    })
}

impl State<'_> {
    /// Declares that the pattern has a back capture.
    pub fn forbid_links(&mut self) {
        self.context.cold().memo.unlinked = true;
    }

    /// Counts a call, and returns whether there have been more than memoisation would allow a
    /// grammar with this many `rules` over the stretch of the subject seen so far.
    #[inline(always)]
    pub(crate) fn is_repeating(&mut self, at: usize, rules: usize) -> bool {
        self.work.fuel -= 1;
        self.work.fuel == 0 && self.refuel(at, rules)
    }

    #[cold]
    #[inline(never)]
    fn refuel(&mut self, at: usize, rules: usize) -> bool {
        let work = &mut self.work;
        (work.least, work.most) = (work.least.min(at), work.most.max(at));
        work.calls += u64::from(FUEL);
        let positions = (work.most - work.least) as u64 + 512;
        if work.calls > positions.saturating_mul(2 * rules as u64 + 2) {
            self.context.cold().memo.everything = true;
        }
        let is_repeating = self.context.cold.as_ref().is_some_and(|cold| cold.memo.everything);
        work.fuel = if is_repeating { 1 } else { FUEL };
        is_repeating
    }

    #[inline]
    fn circumstances(&self, logging: bool) -> u8 {
        u8::from(logging) | u8::from(self.predicates > 0) << 1
    }

    pub(crate) fn memo_key(&self, rule: u32, groups: u32, at: usize, logging: bool) -> Key {
        let explanation = self.context.cold.as_ref().and_then(|cold| cold.explanation.as_ref());
        let quietness = explanation.map_or(0, |explanation| explanation.quietness(at));
        let rule = rule << 8 | u32::from(self.circumstances(logging) | quietness << 2);
        Key { path: self.embedding.path, at, rule, groups }
    }

    pub(crate) fn memo_get(&mut self, key: Key) -> Option<usize> {
        let outcome = self.context.cold.as_ref()?.memo.get(key)?;
        Some(self.replay(outcome))
    }

    pub(crate) fn memo_put(&mut self, key: Key, mark: usize, end: usize) {
        let outcome = self.preserve(mark, end);
        self.context.cold().memo.insert(key, outcome);
    }

    /// The end in `recall`, if it is the result at `at`.
    #[inline(always)]
    pub fn recalled(&mut self, recall: &Recall, at: usize, logging: bool) -> Option<usize> {
        (recall.at == at && recall.circumstances == self.circumstances(logging))
            .then(|| self.replay(recall.outcome))
    }

    /// A rule's result as a [`Recall`]; `call` is its position and the log's mark at its start.
    #[inline(always)]
    pub fn remember(&mut self, call: (usize, usize), logging: bool, end: usize) -> Recall {
        let (at, mark) = call;
        Recall { at, circumstances: self.circumstances(logging), outcome: self.preserve(mark, end) }
    }

    #[inline(always)]
    pub(super) fn preserve(&mut self, mark: usize, end: usize) -> Outcome {
        let is_empty = end == FAIL || self.log.mark() == mark;
        Outcome { end, entries: if is_empty { (0, 0) } else { self.move_to_arena(mark, end) } }
    }

    fn move_to_arena(&mut self, mark: usize, end: usize) -> (usize, usize) {
        let limit = self.context.limits.stack.saturating_mul(16);
        let memo = &mut self.context.cold().memo;
        let entries = &self.log.entries()[mark..];
        let start = memo.arena.len();
        memo.arena.extend_from_slice(entries);
        let after = memo.arena.len();
        if entries.len() > 4 && !memo.unlinked && !exposes_group(entries) {
            let link = Entry::new(LINK, memo.segments.len());
            memo.segments.push(start..after);
            memo.arena.push(link);
            self.log.rewind(mark);
            self.log.push_entry(link);
            return (after, after + 1);
        }
        // Copies of copies grow with the square of the nesting.
        if entries.len() > 4 && after > limit.max(end.saturating_mul(64)) {
            let message = "too deeply nested: memoised captures are over the stack limit";
            self.abort(Error::new(ErrorKind::TooDeep, end..end, message));
        }
        (start, after)
    }

    #[inline]
    pub(super) fn replay(&mut self, outcome: Outcome) -> usize {
        let (start, end) = outcome.entries;
        if start != end {
            for &entry in &self.context.cold().memo.arena[start..end] {
                self.log.push_entry(entry);
            }
        }
        outcome.end
    }

    /// Replaces every link in the log by the entries that it stands for.
    #[inline]
    pub(crate) fn expand_links(&mut self) {
        if let Some(cold) = &self.context.cold
            && cold.memo.has_links()
        {
            self.log.replace(cold.memo.expand(self.log.entries()));
        }
    }
}

/// How many calls a match has made, over what stretch of the subject.
#[derive(Clone, Copy)]
pub(crate) struct Work {
    fuel: u32,
    calls: u64,
    least: usize,
    most: usize,
}

impl Work {
    pub const NONE: Work = Work { fuel: FUEL, calls: 0, least: usize::MAX, most: 0 };

    /// Starts counting afresh, for another match.
    #[inline]
    pub fn restart(&mut self) {
        *self = Work { fuel: self.fuel, ..Work::NONE };
    }
}
