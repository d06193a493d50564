//! A seeded source of choices that is the same on every platform.

/// SplitMix64.
pub struct Random(u64);

impl Random {
    /// The sequence with this seed.
    pub fn new(seed: u64) -> Random {
        Random(seed.wrapping_mul(0xD134_2543_DE82_EF95))
    }

    /// A number under `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 33) as usize % bound
    }

    /// True once in `count` times.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// One of `items`.
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// Deletes, inserts, replaces or copies a part of `items`. New items come from `alphabet`.
    pub fn mutate<T: Clone>(&mut self, items: &mut Vec<T>, alphabet: &[T]) {
        let at = self.below(items.len() + 1);
        let end = items.len().min(at + 1);
        match self.below(8) {
            0 => items.truncate(at),
            1 | 2 => _ = items.drain(at..end),
            3 | 4 => items.insert(at, self.pick(alphabet)),
            5 | 6 => _ = items.splice(at..end, [self.pick(alphabet)]),
            _ => {
                let copy = items[at..items.len().min(at + self.below(6))].to_vec();
                items.splice(at..at, copy);
            }
        }
    }
}
