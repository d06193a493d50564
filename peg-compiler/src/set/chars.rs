//! A class: a set of characters or, in a byte pattern, of bytes.

use super::Symbols;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A set of codes, as sorted, inclusive ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CharSet(Arc<[(u32, u32)]>);

/// A Unicode class has hundreds of ranges, which a hasher would take one number at a time.
impl Hash for CharSet {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let mix = |all: u64, &(first, last): &(u32, u32)| {
            let range = u64::from(first) << 32 | u64::from(last);
            (all.rotate_left(23) ^ range).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        hasher.write_u64(self.0.iter().fold(0, mix));
    }
}

/// How a class is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It takes one of these bytes.
    Byte(Symbols),
    /// It holds every character outside ASCII, so its first byte decides, and a run of it is a run
    /// of these bytes.
    Wide(Symbols),
    /// The character must be decoded.
    Decoded,
}

impl CharSet {
    /// The greatest code of a character.
    pub const MAX: u32 = 0x10_FFFF;

    /// The union of inclusive ranges in any order. A reversed range is empty.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> CharSet {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(first, last)| first <= last).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        CharSet(ranges.into())
    }

    /// The codes from `first` to `last`.
    pub fn range(first: u32, last: u32) -> CharSet {
        if first <= last { CharSet(Arc::new([(first, last)])) } else { CharSet::default() }
    }

    /// Every byte, or every character.
    pub fn any(bytes: bool) -> CharSet {
        CharSet::range(0, if bytes { 0xFF } else { CharSet::MAX })
    }

    /// The codes of these bytes.
    pub fn from_symbols(symbols: Symbols) -> CharSet {
        CharSet::new(symbols.ranges().into_iter().map(|(first, last)| (first.into(), last.into())))
    }

    /// The ranges.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    /// Whether the set is empty.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of codes.
    pub fn len(&self) -> usize {
        self.0.iter().map(|(first, last)| (last - first) as usize + 1).sum()
    }

    /// The only code, if there is exactly one.
    pub fn single(&self) -> Option<u32> {
        match *self.0 {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    /// Whether every code from `first` to `last` is in the set.
    pub fn covers(&self, first: u32, last: u32) -> bool {
        let index = self.0.partition_point(|range| range.1 < first);
        self.0.get(index).is_some_and(|range| range.0 <= first && last <= range.1)
    }

    /// Whether every code is in `other`.
    pub fn is_within(&self, other: &CharSet) -> bool {
        self.0.iter().all(|&(first, last)| other.covers(first, last))
    }

    /// The codes in either set.
    #[must_use]
    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet::new(self.0.iter().chain(other.ranges()).copied())
    }

    /// The bytes, or the characters, that are not in the set.
    #[must_use]
    pub fn complement(&self, bytes: bool) -> CharSet {
        let most = if bytes { 0xFF } else { CharSet::MAX };
        let starts = std::iter::once(0).chain(self.0.iter().map(|range| range.1 + 1));
        let ends = self.0.iter().map(|range| range.0).chain([most + 1]);
        CharSet::new(
            starts
                .zip(ends)
                .filter(|(start, end)| start < end)
                .map(|(start, end)| (start, (end - 1).min(most))),
        )
    }

    /// The codes that are not in `other`.
    #[must_use]
    pub fn minus(&self, other: &CharSet) -> CharSet {
        self.complement(false).union(other).complement(false)
    }

    /// The codes in both sets.
    #[must_use]
    pub fn intersection(&self, other: &CharSet) -> CharSet {
        self.minus(&other.complement(false))
    }

    /// The codes up to `most`, as bytes.
    fn symbols_up_to(&self, most: u32) -> Symbols {
        let low = self.0.iter().take_while(|range| range.0 <= most);
        low.fold(Symbols::NONE, |set, &(first, last)| {
            set | Symbols::range(first as u8, last.min(most) as u8)
        })
    }

    /// The ASCII members.
    pub fn ascii(&self) -> Symbols {
        self.symbols_up_to(0x7F)
    }

    /// How the class is matched, in a byte pattern or in text.
    pub fn form(&self, bytes: bool) -> Form {
        if bytes {
            Form::Byte(self.symbols_up_to(0xFF))
        } else if self.0.last().is_none_or(|range| range.1 < 0x80) {
            Form::Byte(self.ascii())
        } else if self.covers(0x80, 0xD7FF) && self.covers(0xE000, CharSet::MAX) {
            Form::Wide(self.ascii() | Symbols::HIGH)
        } else {
            Form::Decoded
        }
    }

    /// The bytes that a run of the class consists of, where the bytes alone decide.
    pub fn run_bytes(&self, bytes: bool) -> Option<Symbols> {
        match self.form(bytes) {
            Form::Byte(symbols) | Form::Wide(symbols) => Some(symbols),
            Form::Decoded => None,
        }
    }

    /// The bytes that a member can start with. It may hold more than it must.
    pub fn first_bytes(&self, bytes: bool) -> Symbols {
        let lead = |code: u32| match code {
            ..0x800 => 0xC0 | code >> 6,
            0x800..0x1_0000 => 0xE0 | code >> 12,
            _ => 0xF0 | code >> 18,
        } as u8;
        self.run_bytes(bytes).unwrap_or_else(|| {
            let high = self.0.iter().filter(|range| range.1 >= 0x80);
            high.fold(self.ascii(), |set, &(first, last)| {
                set | Symbols::range(lead(first.max(0x80)), lead(last))
            })
        })
    }
}
