//! Characters of UTF-8: decoding one, and testing it against a class.

/// The class's members below U+10000 are bits, in blocks of 64: the last byte of a character picks
/// the bit, and the bytes before it the block. Equal blocks are stored once.
#[derive(Debug)]
pub struct Characters {
    /// For each block up to the last that has a member, its index in `blocks`.
    pub index: &'static [u8],
    /// The different blocks.
    pub blocks: &'static [u64],
    /// The members from U+10000 on, as sorted, inclusive ranges.
    pub beyond: &'static [(u32, u32)],
}

impl Characters {
    /// The position after the character at `p` in valid UTF-8, if it is a member.
    #[inline(always)]
    pub(crate) fn after(&self, s: &[u8], p: usize) -> Option<usize> {
        if p >= s.len() {
            return None;
        }
        let (lead, left) = (s[p] as usize, s.len() - p);
        let (block, last, length) = if lead < 0x80 {
            (lead >> 6, lead, 1)
        } else if lead < 0xE0 && left >= 2 {
            (lead & 0x1F, s[p + 1] as usize, 2)
        } else if lead < 0xF0 && left >= 3 {
            ((lead & 0xF) << 6 | s[p + 1] as usize & 0x3F, s[p + 2] as usize, 3)
        } else {
            return after_in_ranges(s, p, self.beyond);
        };
        if block < self.index.len()
            && self.blocks[self.index[block] as usize] >> (last & 0x3F) & 1 != 0
        {
            return Some(p + length);
        }
        None
    }
}

/// The position after the character that starts at `p`.
#[inline(always)]
pub fn next_char(s: &[u8], p: usize) -> usize {
    match s.get(p) {
        Some(&lead) if lead >= 0x80 => p + lead.leading_ones() as usize,
        _ => p + 1,
    }
}

/// The code of the character at `p` in valid UTF-8, and the position after it.
#[inline]
pub(crate) fn decode(s: &[u8], p: usize) -> Option<(u32, usize)> {
    let end = next_char(s, p);
    let (&lead, rest) = s.get(p..end)?.split_first()?;
    let first = u32::from(lead) & 0x7F >> lead.leading_ones();
    Some((rest.iter().fold(first, |code, &byte| code << 6 | u32::from(byte & 0x3F)), end))
}

/// The position after the character at `p`, if its code is in the sorted, inclusive `ranges`.
#[inline]
pub(crate) fn after_in_ranges(s: &[u8], p: usize, ranges: &[(u32, u32)]) -> Option<usize> {
    let (code, end) = decode(s, p)?;
    is_in_ranges(code, ranges).then_some(end)
}

/// Whether `code` is in the sorted, inclusive `ranges`.
#[inline]
pub(crate) fn is_in_ranges(code: u32, ranges: &[(u32, u32)]) -> bool {
    let index = ranges.partition_point(|&(_, high)| high < code);
    ranges.get(index).is_some_and(|&(low, _)| low <= code)
}
