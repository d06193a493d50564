//! Gives each symbol its column: two share one if the program cannot tell them apart.
//!
//! A symbol is a character of text, a byte of anything else, or [`EDGE`]. A character outside ASCII
//! is classified when it is first met.

use crate::characters::is_in_ranges;
use crate::regex::program::{Anchor, Code, Op, Side};
use crate::scan::{self, ByteSet};
use alloc::{vec, vec::Vec};

/// The symbol beyond each end of the subject.
pub const EDGE: u32 = u32::MAX;

/// The columns that every row starts with. The cells of the first two are never filled in.
pub mod column {
    /// Of a character that has not been classified.
    pub const UNMET: usize = 0;
    /// Of a character that was met after the columns had run out.
    pub const SPARSE: usize = 1;
    /// Holds where the state's key is.
    pub const KEY: usize = 2;
    pub const EDGE: usize = 3;
    pub const FIRST_FREE: usize = 4;
}

/// What tests of a place can tell of the symbol on one side: its [`Side`] in two bits, and above
/// them a bit for each set that is peeked at.
pub type Context = u32;

pub struct Alphabet {
    /// The symbols below this take one byte.
    narrow: u32,
    of_byte: [u16; 256],
    of_character: Vec<u8>,
    /// The sets that hold some characters outside ASCII, and not others.
    decoded: Vec<u32>,
    /// For each column from `first_wide` on, those of them that its characters are in.
    memberships: Vec<Vec<u32>>,
    first_wide: usize,
    /// The number of columns.
    pub width: usize,
    /// The program tests places.
    pub has_context: bool,
    /// What each side counts as: `Other`, unless an anchor tells it from that.
    sides: [Side; 4],
    peeked: Vec<u32>,
}

/// A [`ByteSet`] as two words, of which the first is ASCII.
fn words(set: &ByteSet) -> [u128; 2] {
    let halves = set.as_chunks().0;
    [u128::from_le_bytes(halves[0]), u128::from_le_bytes(halves[1])]
}

/// The byte that a bit of those words stands for.
fn byte_at(word: usize, bit: usize) -> u8 {
    (word << 7 | (bit & 7) << 4 | bit >> 3) as u8
}

impl Alphabet {
    pub fn new(code: &Code<'_>, is_text: bool) -> Alphabet {
        let (mut is_used, mut peeked) = (vec![false; code.sets.len()], Vec::new());
        let mut sides = [Side::Other; 4];
        for op in code.ops {
            match *op {
                Op::One(set) | Op::Run(set, ..) => is_used[set as usize] = true,
                Op::Peek(set, ..) if !peeked.contains(&set) => {
                    is_used[set as usize] = true;
                    peeked.push(set);
                }
                Op::Assert(anchor) => {
                    let told: &[Side] = match anchor {
                        Anchor::Start | Anchor::End => &[Side::Edge],
                        Anchor::LineStart | Anchor::LineEnd => &[Side::Edge, Side::Newline],
                        _ => &[Side::Word],
                    };
                    told.iter().for_each(|&side| sides[side as usize] = side);
                }
                _ => {}
            }
        }
        let used = || (0..).zip(code.sets).filter(|set| is_used[set.0 as usize]);
        let of_side = |&side: &Side| {
            let is_of = |&bit: &usize| Side::of(Some(&byte_at(0, bit))) == side;
            [(0..128).filter(is_of).fold(0, |set, bit| set | 1 << bit), 0]
        };
        let told = sides.iter().filter(|side| matches!(side, Side::Word | Side::Newline));
        let mut classes = vec![[!0, if is_text { 0 } else { !0 }]];
        for [low, high] in used().map(|set| words(&set.1.bytes)).chain(told.map(of_side)) {
            for index in 0..classes.len() {
                let class = classes[index];
                let inside = [class[0] & low, class[1] & high];
                if inside != [0, 0] && inside != class {
                    classes[index] = inside;
                    classes.push([class[0] & !low, class[1] & !high]);
                }
            }
        }
        let mut of_byte = [column::UNMET as u16; 256];
        for (column, class) in (column::FIRST_FREE as u16..).zip(&classes) {
            for (word, mut bits) in class.iter().copied().enumerate() {
                while bits != 0 {
                    of_byte[usize::from(byte_at(word, bits.trailing_zeros() as usize))] = column;
                    bits &= bits - 1;
                }
            }
        }
        let decoded = used().filter(|(_, set)| set.ranges.0 != set.ranges.1).map(|set| set.0);
        let (decoded, first_wide) = (Vec::from_iter(decoded), column::FIRST_FREE + classes.len());
        // Few sets overlap, and a column must fit a byte. Where most characters could have none,
        // small rows matter more.
        let wide = match decoded.len() {
            count @ ..=240 => (1 << count.min(7)).min(count + 8).min(120),
            _ => 16,
        };
        Alphabet {
            narrow: if is_text { 0x80 } else { 0x100 },
            of_byte,
            of_character: Vec::new(),
            decoded,
            memberships: Vec::new(),
            first_wide,
            width: first_wide + if is_text { wide } else { 0 },
            has_context: sides != [Side::Other; 4] || !peeked.is_empty(),
            sides,
            peeked,
        }
    }

    /// The symbol at `p`, which is inside `s`; its column; and the position after it.
    #[inline(always)]
    pub fn after(&self, s: &[u8], p: usize) -> (u32, usize, usize) {
        let lead = u32::from(s[p]);
        if lead < self.narrow {
            return (lead, self.of_byte[lead as usize].into(), p + 1);
        }
        let tail = |index: usize| s.get(p + index).map_or(0, |&byte| u32::from(byte & 0x3F));
        let (symbol, length) = match lead {
            ..0xE0 => ((lead & 0x1F) << 6 | tail(1), 2),
            0xE0..0xF0 => ((lead & 0xF) << 12 | tail(1) << 6 | tail(2), 3),
            _ => ((lead & 7) << 18 | tail(1) << 12 | tail(2) << 6 | tail(3), 4),
        };
        let column = self.of_character.get(symbol as usize);
        (symbol, column.map_or(column::UNMET, |&column| column.into()), p + length)
    }

    /// The symbol before `p`, its column, and where it starts.
    #[inline(always)]
    pub fn before(&self, s: &[u8], p: usize) -> (u32, usize, usize) {
        let Some(mut start) = p.checked_sub(1) else { return (EDGE, column::EDGE, 0) };
        while u32::from(s[start]) >= self.narrow && !scan::starts_character(s[start]) && start > 0 {
            start -= 1;
        }
        let (symbol, column, _) = self.after(s, start);
        (symbol, column, start)
    }

    /// The column of `symbol`, which is never [`column::UNMET`].
    #[inline]
    pub fn classify(&mut self, code: &Code<'_>, symbol: u32) -> usize {
        match self.of_character.get(symbol as usize) {
            _ if symbol == EDGE => column::EDGE,
            _ if symbol < self.narrow => self.of_byte[symbol as usize].into(),
            Some(&column) if usize::from(column) != column::UNMET => column.into(),
            _ => self.meet(code, symbol),
        }
    }

    fn meet(&mut self, code: &Code<'_>, symbol: u32) -> usize {
        let sets = self.decoded.iter().copied().filter(|&set| self.has(code, set, symbol));
        let sets = Vec::from_iter(sets);
        let known = self.memberships.iter().position(|known| *known == sets);
        let mut column = self.first_wide + known.unwrap_or(self.memberships.len());
        if column == self.width {
            column = column::SPARSE;
        } else if known.is_none() {
            self.memberships.push(sets);
        }
        let length = self.of_character.len().max(symbol as usize + 1);
        self.of_character.resize(length, column::UNMET as u8);
        self.of_character[symbol as usize] = column as u8;
        column
    }

    /// Whether the set with this index holds `symbol`.
    #[inline]
    pub fn has(&self, code: &Code<'_>, set: u32, symbol: u32) -> bool {
        let set = &code.sets[set as usize];
        if symbol < self.narrow {
            return scan::has(&set.bytes, symbol as u8);
        }
        match &code.ranges[set.ranges.0 as usize..set.ranges.1 as usize] {
            // It holds all the other characters, or none.
            [] => symbol != EDGE && scan::has(&set.bytes, 0xC2),
            ranges => is_in_ranges(symbol, ranges),
        }
    }

    pub fn context(&self, code: &Code<'_>, symbol: u32) -> Context {
        let side = Side::of((symbol != EDGE).then_some(&(symbol.min(0xFF) as u8)));
        let bits = self.peeked.iter().rev().map(|&set| u32::from(self.has(code, set, symbol)));
        bits.fold(0, |all, bit| all << 1 | bit) << 2 | self.sides[side as usize] as u32
    }

    /// Whether `op`, if it tests the place, lets a thread pass between these contexts.
    #[inline]
    pub fn allows(&self, op: Op, left: Context, right: Context) -> bool {
        let side = |context: Context| Side::ALL[context as usize & 3];
        match op {
            Op::Assert(anchor) => anchor.holds(side(left), side(right)),
            Op::Peek(set, is_behind, is_wanted) => {
                let bit = self.peeked.iter().position(|&peeked| peeked == set).unwrap_or(0);
                ((if is_behind { left } else { right }) >> (2 + bit) & 1 != 0) == is_wanted
            }
            _ => true,
        }
    }
}
