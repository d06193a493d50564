//! The constants of a generated module, and the tests and plans that use them.

use super::literal::byte_string;
use crate::ir::Keywords;
use crate::set::{CharSet, Symbols};
use std::collections::HashMap;
use std::fmt::Write;

/// The most ranges that a test compares; a class with more is looked up in a table.
pub const MOST_COMPARED: usize = 3;

/// The constants that have been used so far. Each is declared once.
#[derive(Debug, Default)]
pub struct Constants {
    /// Their declarations.
    pub code: String,
    names: HashMap<String, String>,
}

/// A byte as a literal.
pub fn byte(byte: u8) -> String {
    if byte.is_ascii_graphic() || b" \t\n\r".contains(&byte) {
        format!("b'{}'", byte.escape_ascii())
    } else {
        format!("0x{byte:02X}")
    }
}

/// A pattern for a `u8` in `set`, which has at least one.
pub fn byte_pattern(set: Symbols) -> String {
    let range = |(first, last)| {
        if first == last { byte(first) } else { format!("{}..={}", byte(first), byte(last)) }
    };
    if set.len() == 256 {
        "_".into()
    } else {
        set.ranges().into_iter().map(range).collect::<Vec<_>>().join(" | ")
    }
}

/// A pattern for an `Option<u8>` in `set`, which is not empty.
pub fn pattern(set: Symbols) -> String {
    match (set.len(), set.has_end()) {
        (0, _) => "None".into(),
        (_, false) => format!("Some({})", byte_pattern(set)),
        (_, true) => format!("Some({}) | None", byte_pattern(set)),
    }
}

/// Whether `set` is tested by comparing, rather than by a table.
pub fn is_compared(set: Symbols) -> bool {
    !set.is_empty() && set.ranges().len() <= MOST_COMPARED
}

impl Constants {
    /// The name of the item `keyword STEM_n: definition;`.
    pub fn declare(&mut self, keyword: &str, stem: &str, definition: String) -> String {
        let name = format!("{stem}_{}", self.names.len());
        let declare = |definition: &String| {
            let _ = writeln!(self.code, "{keyword} {name}: {definition};");
            name
        };
        self.names.entry(definition).or_insert_with_key(declare).clone()
    }

    /// The name of a `Class` of the bytes of `set`.
    pub fn class(&mut self, set: Symbols) -> String {
        let ranges: Vec<String> = set
            .ranges()
            .into_iter()
            .map(|(first, last)| format!("({}, {})", byte(first), byte(last)))
            .collect();
        self.declare("const", "CLASS", format!("&Class = &Class::new(&[{}])", ranges.join(", ")))
    }

    /// The name of a table of which of `sets` each byte is in, and then the end.
    pub fn kinds(&mut self, sets: &[Symbols]) -> String {
        let kind =
            |has: &dyn Fn(&Symbols) -> bool| sets.iter().position(has).unwrap_or(sets.len()) as u8;
        let bytes = (0..=255).map(|byte| kind(&|set| set.has(byte)));
        let table = byte_string(&Vec::from_iter(bytes.chain([kind(&|set| set.has_end())])));
        self.declare("const", "KINDS", format!("&[u8; 257] = {table}"))
    }

    /// The name of the ranges of `set`.
    pub fn ranges(&mut self, set: &CharSet) -> String {
        let line = |ranges: &[(u32, u32)]| {
            ranges
                .iter()
                .map(|(first, last)| format!("(0x{first:X}, 0x{last:X}),"))
                .collect::<Vec<_>>()
                .join(" ")
                + "\n"
        };
        self.declare(
            "static",
            "RANGES",
            format!(
                "&[(u32, u32)] = &[\n{}]",
                set.ranges().chunks(5).map(line).collect::<String>()
            ),
        )
    }

    /// The name of `set` as `Characters`, unless it has too many different blocks.
    pub fn characters(&mut self, set: &CharSet) -> Option<String> {
        let beyond = set.minus(&CharSet::range(0, 0xFFFF));
        let mut all = Vec::<u64>::new();
        for &(first, last) in set.minus(&beyond).ranges() {
            all.resize(last as usize / 64 + 1, 0);
            for block in first / 64..=last / 64 {
                let (low, high) = (first.saturating_sub(block * 64), (last - block * 64).min(63));
                all[block as usize] |= u64::MAX << low & u64::MAX >> (63 - high);
            }
        }
        let mut blocks = all.clone();
        blocks.sort_unstable();
        blocks.dedup();
        let index = all.iter().map(|block| u8::try_from(blocks.binary_search(block).ok()?).ok());
        let (index, beyond) =
            (byte_string(&index.collect::<Option<Vec<_>>>()?), self.ranges(&beyond));
        let line = |row: &[u64]| {
            Vec::from_iter(row.iter().map(|bits| format!("{bits:#X},"))).join(" ") + "\n"
        };
        let blocks = String::from_iter(blocks.chunks(4).map(line));
        let fields = format!("index: {index},\nblocks: &[\n{blocks}],\nbeyond: {beyond},\n");
        Some(self.declare(
            "static",
            "CHARACTERS",
            format!("Characters = Characters {{\n{fields}}}"),
        ))
    }

    /// The name of the table of `keywords`.
    pub fn keywords(&mut self, keywords: &Keywords) -> String {
        let Keywords { words, slots, multiplier, .. } = keywords;
        let lines = words.iter().map(|(word, tags)| {
            format!("(u128::from_le_bytes(*{}), {tags:?}),\n", byte_string(&word.to_le_bytes()))
        });
        let (words, slots) = (String::from_iter(lines), byte_string(slots));
        let fields =
            format!("words: &[\n{words}],\nslots: {slots},\nmultiplier: {multiplier:#X},\n");
        self.declare("static", "KEYWORDS", format!("Keywords = Keywords {{\n{fields}}}"))
    }

    /// The name of a `Needle` for `text`.
    pub fn needle(&mut self, text: &[u8]) -> String {
        self.declare(
            "static",
            "NEEDLE",
            format!("Needle = Needle::new(Cow::Borrowed({}))", byte_string(text)),
        )
    }

    /// A condition that holds if `next`, an `Option<u8>`, is in `set`.
    pub fn condition(&mut self, set: Symbols, next: &str) -> String {
        match set.has_end() {
            _ if is_compared(set) => format!("let {} = {next}", pattern(set)),
            false => format!("{}.has({next})", self.class(set)),
            true => format!("!{}.has({next})", self.class(!set)),
        }
    }

    /// A statement that does `otherwise` unless `next`, an `Option<u8>`, is in `set`.
    pub fn require(&mut self, set: Symbols, next: &str, otherwise: &str) -> String {
        if is_compared(set) && !set.has_end() {
            return format!("let {} = {next} else {{ {otherwise} }};\n", pattern(set));
        }
        match set.has_end() {
            false => format!("if !{}.has({next}) {{ {otherwise} }}\n", self.class(set)),
            true => format!("if {} {{ {otherwise} }}\n", self.condition(!set, next)),
        }
    }
}
