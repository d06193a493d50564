//! A hash table of small records, which `alloc` lacks.

use alloc::vec::Vec;

/// Records of `N` words. The first is the hash, which is never 0.
#[derive(Default)]
pub struct Index<const N: usize> {
    slots: Vec<[u32; N]>,
    count: usize,
}

pub fn hash(words: &[u32]) -> u32 {
    const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, &word| (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(GOLDEN);
    (words.iter().fold(0, mix) >> 32) as u32 | 1 << 31
}

impl<const N: usize> Index<N> {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    /// Forgets every record, and keeps at most so many `bytes` for the next.
    pub fn clear(&mut self, bytes: usize) {
        if self.bytes() > bytes {
            self.slots = Vec::new();
        }
        self.slots.fill([0; N]);
        self.count = 0;
    }

    /// The record with this hash that `is_wanted`.
    #[inline]
    pub fn get(&self, hash: u32, is_wanted: impl Fn(&[u32; N]) -> bool) -> Option<&[u32; N]> {
        let (mask, mut slot) = (self.slots.len().wrapping_sub(1), hash as usize);
        loop {
            let record = self.slots.get(slot & mask).filter(|record| record[0] != 0)?;
            if record[0] == hash && is_wanted(record) {
                return Some(record);
            }
            slot = slot.wrapping_add(1);
        }
    }

    pub fn insert(&mut self, record: [u32; N]) {
        if 3 * self.count >= 2 * self.slots.len() {
            let slots = alloc::vec![[0; N]; (2 * self.slots.len()).max(16)];
            let old = core::mem::replace(self, Index { slots, count: 0 }).slots;
            old.into_iter().filter(|record| record[0] != 0).for_each(|record| self.insert(record));
        }
        let mask = self.slots.len() - 1;
        let mut slot = record[0] as usize & mask;
        while self.slots[slot][0] != 0 {
            slot = (slot + 1) & mask;
        }
        self.slots[slot] = record;
        self.count += 1;
    }
}
