//! The states that the backtracker has tried: so many bits, or words, for each position.
//!
//! It grows as positions are reached, in both directions from a base, so its cost follows the work
//! done and not the length of the subject.

use alloc::vec::Vec;

/// The most bytes that the memo may take for each entry that [`Limits::stack`](crate::Limits::stack)
/// allows.
pub const BYTES_PER_ENTRY: usize = 64;

#[derive(Default)]
pub(super) struct Memo {
    base: usize,
    /// Bits for each position.
    width: usize,
    most_words: usize,
    /// From the base rightwards, and from just before it leftwards.
    halves: [Vec<u64>; 2],
    /// A state could not be stored.
    pub is_full: bool,
}

impl Memo {
    pub fn reset(&mut self, base: usize, width: usize, entries: usize) {
        (self.base, self.width, self.is_full) = (base, width, false);
        self.most_words = entries.saturating_mul(BYTES_PER_ENTRY / 8);
        self.halves.iter_mut().for_each(Vec::clear);
    }

    /// Forgets positions before `start`, once they are most of the memo.
    pub fn advance(&mut self, start: usize) {
        let [ahead, behind] = &mut self.halves;
        let blocks = start.saturating_sub(self.base) / 64;
        let words = blocks.saturating_mul(self.width);
        if blocks > 0 && words >= ahead.len() / 2 && behind.is_empty() {
            ahead.drain(..words.min(ahead.len()));
            self.base += blocks * 64;
        }
    }

    /// Nothing is stored for this position or a later one.
    #[inline]
    pub fn is_blank_from(&self, p: usize) -> bool {
        let (half, word, _) = self.locate(p, 0);
        half == 0 && word >= self.halves[0].len()
    }

    #[inline]
    fn locate(&self, p: usize, bit: usize) -> (usize, usize, u64) {
        let (half, row) = if p >= self.base { (0, p - self.base) } else { (1, self.base - 1 - p) };
        let index = row.saturating_mul(self.width).saturating_add(bit);
        (half, index / 64, 1 << (index % 64))
    }

    /// The word that holds `bit` of position `p`.
    #[inline]
    pub fn word(&self, p: usize, bit: usize) -> u64 {
        let (half, word, _) = self.locate(p, bit);
        self.halves[half].get(word).copied().unwrap_or(0)
    }

    #[inline]
    pub fn has(&self, p: usize, bit: usize) -> bool {
        self.word(p, bit) & self.locate(p, bit).2 != 0
    }

    /// Sets these bits of that word.
    #[inline]
    pub fn store(&mut self, p: usize, bit: usize, bits: u64) {
        let (half, word, _) = self.locate(p, bit);
        let half = &mut self.halves[half];
        if word >= half.len() {
            if word >= self.most_words {
                self.is_full = true;
                return;
            }
            half.resize(word + 1, 0);
        }
        half[word] |= bits;
    }

    #[inline]
    pub fn insert(&mut self, p: usize, bit: usize) {
        self.store(p, bit, self.locate(p, bit).2);
    }
}
