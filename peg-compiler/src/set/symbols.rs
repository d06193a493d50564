//! A set of what may come next in a subject: any of the 256 bytes, or the end.

use std::ops::{BitAnd, BitOr, Not, Sub};

/// A set of bytes, which may also hold the end of the subject.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbols {
    low: u128,
    high: u128,
    end: bool,
}

impl Symbols {
    /// Nothing.
    pub const NONE: Symbols = Symbols { low: 0, high: 0, end: false };
    /// The end of the subject alone.
    pub const END: Symbols = Symbols { low: 0, high: 0, end: true };
    /// The bytes from 0x80 up.
    pub const HIGH: Symbols = Symbols { low: 0, high: !0, end: false };
    /// Every byte.
    pub const BYTES: Symbols = Symbols { low: !0, high: !0, end: false };
    /// Every byte, and the end.
    pub const ALL: Symbols = Symbols { low: !0, high: !0, end: true };

    /// One byte.
    pub fn byte(byte: u8) -> Symbols {
        let bit = 1 << (byte & 127);
        let (low, high) = if byte < 128 { (bit, 0) } else { (0, bit) };
        Symbols { low, high, end: false }
    }

    /// The bytes from `first` to `last`.
    pub fn range(first: u8, last: u8) -> Symbols {
        let below = |count: u32| 1_u128.checked_shl(count).map_or(!0, |bit| bit - 1);
        let (start, end) = (u32::from(first), u32::from(last) + 1);
        let high = below(end.saturating_sub(128)) & !below(start.saturating_sub(128));
        Symbols { low: below(end) & !below(start), high, end: false }
    }

    /// Whether `byte` is in the set.
    pub fn has(self, byte: u8) -> bool {
        (if byte < 128 { self.low } else { self.high }) >> (byte & 127) & 1 != 0
    }

    /// Whether the end is in the set.
    pub fn has_end(self) -> bool {
        self.end
    }

    /// Whether the set holds nothing, not even the end.
    pub fn is_empty(self) -> bool {
        self.low == 0 && self.high == 0 && !self.end
    }

    /// The number of bytes.
    pub fn len(self) -> usize {
        (self.low.count_ones() + self.high.count_ones()) as usize
    }

    /// Whether the sets share a member.
    pub fn meets(self, other: Symbols) -> bool {
        !(self & other).is_empty()
    }

    /// Whether every member is in `other`.
    pub fn is_within(self, other: Symbols) -> bool {
        (self - other).is_empty()
    }

    /// The bytes, in order.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        let (low, high) = (self.low, self.high);
        let mut words = [low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64];
        let mut index = 0;
        std::iter::from_fn(move || {
            while *words.get(index)? == 0 {
                index += 1;
            }
            let byte = 64 * index as u8 + words[index].trailing_zeros() as u8;
            words[index] &= words[index] - 1;
            Some(byte)
        })
    }

    /// The bytes as sorted, inclusive ranges that do not touch.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (base, mut bits) in [(0, self.low), (128, self.high)] {
            while bits != 0 {
                let start = bits.trailing_zeros();
                let end = start + (bits >> start).trailing_ones();
                bits &= (!0_u128).checked_shl(end).unwrap_or(0);
                let (first, last) = ((base + start) as u8, (base + end - 1) as u8);
                match ranges.last_mut() {
                    Some(previous) if previous.1 + 1 == first => previous.1 = last,
                    _ => ranges.push((first, last)),
                }
            }
        }
        ranges
    }

    /// The bytes in the layout that the runtime scans with.
    pub fn to_byte_set(self) -> repeg_runtime::__private::ByteSet {
        *repeg_runtime::__private::Class::new(&self.ranges()).set()
    }
}

impl BitOr for Symbols {
    type Output = Symbols;

    fn bitor(self, other: Symbols) -> Symbols {
        Symbols {
            low: self.low | other.low,
            high: self.high | other.high,
            end: self.end | other.end,
        }
    }
}

impl BitAnd for Symbols {
    type Output = Symbols;

    fn bitand(self, other: Symbols) -> Symbols {
        Symbols {
            low: self.low & other.low,
            high: self.high & other.high,
            end: self.end & other.end,
        }
    }
}

impl Not for Symbols {
    type Output = Symbols;

    fn not(self) -> Symbols {
        Symbols { low: !self.low, high: !self.high, end: !self.end }
    }
}

impl Sub for Symbols {
    type Output = Symbols;

    fn sub(self, other: Symbols) -> Symbols {
        self.bitand(!other)
    }
}

impl FromIterator<u8> for Symbols {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Symbols {
        bytes.into_iter().fold(Symbols::NONE, |all, byte| all | Symbols::byte(byte))
    }
}
