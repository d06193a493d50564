//! The constants of a generated module, and the tests and plans that use them.

use super::literal::byte_string;
use crate::set::{CharSet, Symbols};
use std::collections::HashMap;
use std::fmt::Write;

/// The most ranges that a test compares; a class with more is looked up in a table.
const MOST_COMPARED: usize = 3;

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
