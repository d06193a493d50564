//! The filter for hundreds or thousands of texts: a Bloom filter of their pieces.
//!
//! If every text has at least `stride` bytes, each match covers one of any positions that are so
//! far apart, and only those are looked up. So the filter holds the piece of up to eight bytes at
//! each of the first `stride` offsets of each text, and a lookup gives the offsets that may fit.
//! Where pieces differ in length, the bytes that all have say first whether to look a piece up,
//! and how much of it.

use alloc::borrow::Cow;
use alloc::vec;

/// Finds the positions at which one of many texts may start. Generated files hold its tables, so
/// the way in which they are read never changes.
#[derive(Clone, Debug)]
pub struct Grams {
    /// The bits of every byte that may have either value.
    pub ignored: u8,
    /// The distance between two lookups, from 1 to [`LONGEST`](Self::LONGEST).
    pub stride: usize,
    /// The length of the shortest piece.
    pub shortest: usize,
    /// By the hash of so many bytes: 0 if no piece starts so, or else 64 more than the bits of eight
    /// bytes that lie past the shortest that does. Its length is a power of two, or 0 if all pieces
    /// have the same length.
    pub cuts: Cow<'static, [u8]>,
    /// Words of 64 bits, little-endian, whose number is a power of two. The hash of a piece picks a
    /// word and two places in it; the bits that lie its offset above those are set.
    pub bits: Cow<'static, [u8]>,
}

const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
const MOST_SLOTS: usize = 1 << 14;

/// The slot, of `count`, for the bytes of `key` that are left when `cut` bits are dropped from its end.
#[inline(always)]
fn slot(key: u64, cut: u32, count: usize) -> usize {
    let product = (key & !0 >> cut).wrapping_mul(MULTIPLIER);
    (product >> (64 - MOST_SLOTS.ilog2())) as usize & count.wrapping_sub(1)
}

/// The hash of the same bytes, where `cut` counts modulo 64.
#[inline(always)]
fn hash(key: u64, cut: u32) -> u32 {
    let product = (key << (cut & 63)) as u128 * MULTIPLIER as u128;
    (product >> 64) as u32 ^ (product >> 32) as u32
}

/// The word, of `count`, and the two places that `hash` picks.
#[inline(always)]
fn places(hash: u32, count: usize) -> (usize, u32, u32) {
    ((hash >> 12) as usize & (count - 1), hash, hash >> 6)
}

impl Grams {
    /// The most bytes of a piece.
    pub const LONGEST: usize = 8;

    /// The filter with these fields.
    pub const fn new(
        ignored: u8,
        stride: usize,
        shortest: usize,
        cuts: &'static [u8],
        bits: &'static [u8],
    ) -> Grams {
        Grams { ignored, stride, shortest, cuts: Cow::Borrowed(cuts), bits: Cow::Borrowed(bits) }
    }

    /// The filter of `size` bits, a power of two from 64 up, for `pieces`. Each is its bytes with the
    /// `ignored` bits set, as a little-endian number; their count, which is not 0; and its offset.
    #[inline]
    pub fn of(pieces: &[(u64, usize, usize)], ignored: u8, stride: usize, size: usize) -> Grams {
        let cut_to = |length: usize| 8 * (Grams::LONGEST - length) as u32;
        let shortest = pieces.iter().fold(Grams::LONGEST, |least, piece| least.min(piece.1));
        let are_alike = pieces.iter().all(|piece| piece.1 == shortest);
        let mut cuts = vec![0_u8; if are_alike { 0 } else { (size / 2).min(MOST_SLOTS) }];
        let slots = cuts.len();
        let slot = |key| slot(key, cut_to(shortest), slots);
        for &(key, length, _) in pieces {
            if let Some(cut) = cuts.get_mut(slot(key)) {
                *cut = (cut_to(length) as u8 + 64).max(*cut);
            }
        }
        let mut words = vec![0_u64; size / 64];
        for &(key, _, offset) in pieces {
            let cut = cuts.get(slot(key)).map_or(cut_to(shortest), |&cut| cut.into());
            let (word, a, b) = places(hash(key, cut), words.len());
            words[word] |= (1_u64 << offset).rotate_left(a) | (1_u64 << offset).rotate_left(b);
        }
        let bits = words.into_iter().flat_map(u64::to_le_bytes).collect();
        Grams { ignored, stride, shortest, cuts: cuts.into(), bits }
    }

    /// A position from `from` on, before which none of the texts starts.
    #[inline]
    pub(super) fn find(&self, subject: &[u8], from: usize) -> Option<usize> {
        match self.cuts.is_empty() {
            true => self.scan::<true>(subject, from),
            false => self.scan::<false>(subject, from),
        }
    }

    fn scan<const ARE_ALIKE: bool>(&self, subject: &[u8], from: usize) -> Option<usize> {
        let (words, cuts, stride) = (self.bits.as_chunks().0, &*self.cuts, self.stride);
        if words.is_empty() || !ARE_ALIKE && cuts.is_empty() {
            return Some(from);
        }
        let ignored = u64::from_le_bytes([self.ignored; 8]);
        let (most_cut, wanted) = (8 * (Grams::LONGEST - self.shortest) as u32, (1 << stride) - 1);
        let offsets = |bytes: [u8; 8]| {
            let key = u64::from_le_bytes(bytes) | ignored;
            let cut =
                if ARE_ALIKE { most_cut } else { cuts[slot(key, most_cut, cuts.len())].into() };
            if !ARE_ALIKE && cut == 0 {
                return 0;
            }
            let (word, a, b) = places(hash(key, cut), words.len());
            let word = u64::from_le_bytes(words[word]);
            word.rotate_right(a) & word.rotate_right(b) & wanted
        };
        let (mut at, whole) = (from + stride - 1, subject.len().saturating_sub(Grams::LONGEST - 1));
        while at < whole {
            // SAFETY: eight bytes follow each position below `whole`.
            let found = offsets(unsafe { *(subject.as_ptr().add(at) as *const [u8; 8]) });
            if found != 0 {
                return Some(at - found.ilog2() as usize);
            }
            at += stride;
        }
        while at + self.shortest <= subject.len() {
            let key = subject[at..].iter().rev().fold(0, |key, &byte| key << 8 | u64::from(byte));
            if let Some(offset) = offsets(key.to_le_bytes()).checked_ilog2() {
                return Some(at - offset as usize);
            }
            at += stride;
        }
        None
    }
}
