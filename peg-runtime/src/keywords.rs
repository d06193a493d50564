//! A set of keywords as a perfect hash table, in which a word is looked up without a branch on any
//! of its letters.

/// The tags of the entries that a keyword logs, and then zeros.
pub(crate) type Tags = [u32; Keywords::MOST_TAGS];

/// Keywords of up to [`LONGEST`](Self::LONGEST) bytes, none of which is zero.
#[derive(Debug)]
pub struct Keywords {
    /// Each keyword's bytes, the first the lowest, and its tags.
    pub words: &'static [(u128, Tags)],
    /// For each [`hash`](Self::hash), the index of the only word that may have it. Their number
    /// is a power of two.
    pub slots: &'static [u8],
    /// What makes the words' hashes differ.
    pub multiplier: u64,
}

impl Keywords {
    /// The length of the longest keyword.
    pub const LONGEST: usize = 15;

    /// The length of the longest symbol, which is a keyword that needs nothing after it.
    pub const LONGEST_SYMBOL: usize = 3;

    /// The most entries that a keyword logs.
    pub const MOST_TAGS: usize = 4;

    /// The slot of `word` among this many.
    #[inline(always)]
    pub const fn hash(word: u128, multiplier: u64, slots: usize) -> usize {
        let folded = word as u64 ^ ((word >> 64) as u64).rotate_left(29);
        (folded.wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
    }

    /// The tags of the keyword that the lowest `length` bytes of `chunk` are, if they are one.
    #[inline(always)]
    pub(crate) fn find(&self, chunk: u128, length: usize) -> Option<&'static Tags> {
        const MASKS: [u128; 16] = {
            let (mut masks, mut length) = ([0; 16], 1);
            while length < 16 {
                masks[length] = masks[length - 1] << 8 | 0xFF;
                length += 1;
            }
            masks
        };
        let word = chunk & MASKS[length % 16];
        let slot = Keywords::hash(word, self.multiplier, self.slots.len());
        let (keyword, tags) = &self.words[self.slots[slot] as usize];
        if *keyword == word { Some(tags) } else { None }
    }
}
