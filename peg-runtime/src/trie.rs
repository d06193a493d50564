//! The trie that stands for a large choice of words, as a double array.
//!
//! A node that has children has a base of its own, and its edge for a byte is the cell at the sum
//! of the two. A cell has four bytes, little-endian: the edge's byte, flags, and the child's base.

/// The base of the root. That of a leaf is 0.
pub const ROOT: usize = 1;
/// The flag of a cell that is in use.
pub const USED: u32 = 1 << 8;
/// The flag of an edge that ends a word.
pub const ENDS: u32 = 1 << 9;
/// How many bits lie below the base.
pub const SHIFT: u32 = 10;

/// The end of the longest word at `p`, if there is one; and the position of the last byte that
/// the answer depends on, which may be the end of `s`.
#[inline]
pub(crate) fn longest(cells: &[u8], s: &[u8], mut p: usize) -> (Option<usize>, usize) {
    let (cells, mut base, mut end) = (cells.as_chunks().0, ROOT, 0);
    while p < s.len() && base + (s[p] as usize) < cells.len() {
        let cell = u32::from_le_bytes(cells[base + s[p] as usize]);
        if cell & (USED | 0xFF) != USED | s[p] as u32 {
            break;
        }
        end = if cell & ENDS != 0 { p + 1 } else { end };
        base = (cell >> SHIFT) as usize;
        if base == 0 {
            break;
        }
        p += 1;
    }
    (if end == 0 { None } else { Some(end) }, p)
}
