//! The capture log: a flat list that matching appends to and backtracking truncates.
//!
//! An entry is one word: a 40-bit payload, usually a position, above a 24-bit tag. A tag is a
//! 21-bit number above a 3-bit class. The class alone gives the log its structure, so the entries
//! of several patterns can share one log.

use alloc::vec::Vec;

/// The class of an entry that only a typed builder reads: an alternative, a count, a position.
pub const NOTE: u32 = 0;
/// The class of the entry that ends the innermost open capture. It has no number.
pub const CLOSE: u32 = 1;
/// The class of an entry that stands for a memoised rule's entries; the payload says which.
pub const LINK: u32 = 2;
/// The tag of an entry that records a recovered error; the payload says which. With a number, it is
/// the class of the entries in [`structure`](super::structure).
pub const RECOVERY: u32 = 3;
/// The class of the entry that starts a capture. Its number is the capture's in the program.
pub const OPEN: u32 = 4;
/// As [`OPEN`], for a named group that a back reference or back capture may look for.
pub const OPEN_GROUP: u32 = 5;
/// As [`OPEN`], for the entries of another pattern.
pub const OPEN_EMBEDDED: u32 = 6;

/// One more than the largest number of a tag.
pub const NUMBERS: u32 = 1 << 21;
/// The length of the longest subject whose positions fit an entry.
pub(crate) const LONGEST_SUBJECT: u64 = (1 << 40) - 1;

/// The tag with this class and number.
pub const fn tag(class: u32, number: u32) -> u32 {
    number << 3 | class
}

/// Whether an entry with this tag starts a capture.
#[inline(always)]
pub const fn opens(tag: u32) -> bool {
    tag & 7 >= OPEN
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry(u64);

impl Entry {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(tag: u32, payload: usize) -> Entry {
        Entry((payload as u64) << 24 | tag as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn payload(self) -> usize {
        (self.0 >> 24) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn tag(self) -> u32 {
        self.0 as u32 & 0xFF_FFFF
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn class(self) -> u32 {
        self.0 as u32 & 7
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn number(self) -> u32 {
        self.0 as u32 >> 3 & (NUMBERS - 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn opens(self) -> bool {
        opens(self.0 as u32)
    }
}

/// How many entries fit before the log needs the heap.
pub const INLINE: usize = 16;

/// The most entries that a thread keeps room for: 8 MiB. A longer log grows in small steps, and is
/// freed as it is read.
const MOST: usize = 1 << 20;

/// The room of this thread's last long log, for its next one to use.
#[cfg(feature = "std")]
mod spare {
    use super::{Entry, MOST, Vec};
    use core::cell::Cell;

    std::thread_local!(static ROOM: Cell<Vec<Entry>> = const { Cell::new(Vec::new()) });

    pub fn take() -> Vec<Entry> {
        ROOM.try_with(Cell::take).unwrap_or_default()
    }

    #[inline(never)]
    pub fn keep(room: &mut Vec<Entry>) {
        if (super::INLINE + 1..=MOST).contains(&room.len()) {
            // It fails only while the thread is ending.
            let _ = ROOM.try_with(|spare| spare.set(core::mem::take(room)));
        }
    }
}

#[cfg(feature = "std")]
impl Drop for Log {
    #[inline]
    fn drop(&mut self) {
        if !self.heap.is_empty() {
            spare::keep(&mut self.heap);
        }
    }
}

/// The entries of a match. A short log lives in the struct; a long one moves to the heap.
#[derive(Debug)]
pub struct Log {
    len: usize,
    /// Empty until the log outgrows `inline`; its length is the room, not the count.
    heap: Vec<Entry>,
    inline: [Entry; INLINE],
    /// No entry below this has changed since the index of named groups last saw it.
    pub(crate) stable: usize,
}

impl Log {
    #[inline]
    pub(crate) const fn new() -> Log {
        Log { len: 0, heap: Vec::new(), inline: [Entry(0); INLINE], stable: 0 }
    }

    /// The number of entries, to [`truncate`](Self::truncate) to later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&self) -> usize {
        self.len
    }

    /// Appends an entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, tag: u32, payload: usize) {
        self.push_entry(Entry::new(tag, payload));
    }

    /// Appends entries, each a tag and a payload.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extend<const N: usize>(&mut self, entries: [(u32, usize); N]) {
        // No slice is longer than this, which spares the sum below a check for overflow.
        let len = self.len & usize::MAX >> 1;
        if let Some(slots) = self.heap.get_mut(len..len + N) {
            Self::fill(slots, entries);
            self.len = len + N;
            return;
        }
        // One at a time, so that the entries need never be anywhere but in registers.
        let mut index = 0;
        while index < N {
            self.push_past_heap(Entry::new(entries[index].0, entries[index].1));
            index += 1;
        }
    }

    /// As [`extend`](Self::extend), for a pattern whose log stays short.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extend_short<const N: usize>(&mut self, entries: [(u32, usize); N]) {
        let len = self.len;
        match self.inline.get_mut(len..len.wrapping_add(N)) {
            Some(slots) if self.heap.is_empty() => {
                Self::fill(slots, entries);
                self.len = len + N;
            }
            _ => self.extend(entries),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<const N: usize>(slots: &mut [Entry], entries: [(u32, usize); N]) {
        let mut index = 0;
        while index < N {
            slots[index] = Entry::new(entries[index].0, entries[index].1);
            index += 1;
        }
    }

    #[cold]
    #[inline(never)]
    fn push_past_heap(&mut self, entry: Entry) {
        self.push_entry(entry);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push_entry(&mut self, entry: Entry) {
        let len = self.len;
        match self.heap.get_mut(len) {
            Some(slot) => *slot = entry,
            None => self.write_past_heap(entry),
        }
        self.len = len + 1;
    }

    #[cold]
    #[inline(never)]
    fn write_past_heap(&mut self, entry: Entry) {
        #[cfg(feature = "std")]
        if self.heap.is_empty() {
            self.heap = spare::take();
            if let Some(start) = self.heap.first_chunk_mut() {
                *start = self.inline;
                return self.heap.get_mut(self.len).map_or((), |slot| *slot = entry);
            }
        }
        if self.heap.is_empty() {
            if let Some(slot) = self.inline.get_mut(self.len) {
                *slot = entry;
                return;
            }
            self.heap.reserve(INLINE * 4);
            self.heap.extend_from_slice(&self.inline);
        }
        if self.len >= MOST && self.heap.capacity() < self.len + 2048 {
            self.heap.reserve_exact(self.len / 8);
        }
        // Room is cleared a little at a time, so that it is still in the cache when it is used.
        self.heap.resize(self.len + (self.len * 3).clamp(1, 2048), entry);
    }

    /// Fills in the count of a list, in the note that was pushed at `mark` before its items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_count(&mut self, mark: usize, count: usize) {
        if let Some(slot) = self.heap.get_mut(mark).or(self.inline.get_mut(mark)) {
            *slot = Entry::new(NOTE, count);
        }
    }

    /// Drops the entries after `mark`, in a pattern with no back references.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn truncate(&mut self, mark: usize) {
        self.len = mark;
    }

    /// Drops the entries after `mark`, in any pattern.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rewind(&mut self, mark: usize) {
        self.len = mark;
        self.stable = self.stable.min(mark);
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[Entry] {
        let room = if self.heap.is_empty() { &self.inline[..] } else { &self.heap };
        room.get(..self.len).unwrap_or(room)
    }

    #[inline(always)]
    pub(crate) fn is_long(&self) -> bool {
        self.len > MOST
    }

    /// The entries of a long log, with no room after them.
    #[cold]
    pub(crate) fn trimmed(&mut self) -> &mut Vec<Entry> {
        self.heap.truncate(self.len);
        self.heap.shrink_to_fit();
        &mut self.heap
    }

    pub(crate) fn replace(&mut self, entries: Vec<Entry>) {
        (self.len, self.stable) = (entries.len(), 0);
        self.heap = entries;
    }
}

/// The captures that are still open at the end of `entries`, with their indices, innermost first.
#[inline]
pub(crate) fn still_open(entries: &[Entry]) -> impl Iterator<Item = (usize, Entry)> {
    let mut depth = 0_usize;
    entries.iter().copied().enumerate().rev().filter(move |(_, entry)| {
        let is_open = depth == 0 && entry.opens();
        depth = (depth + usize::from(entry.class() == CLOSE))
            .saturating_sub(usize::from(entry.opens()));
        is_open
    })
}
