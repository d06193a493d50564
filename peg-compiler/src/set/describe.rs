//! Puts a class into words, for the expected set of a failed match.

use super::{CharSet, named};
pub use repeg_runtime::__private::quote;

/// The classes that are called by name, the larger before those that they hold.
const PHRASES: [(&str, &str); 4] = [
    ("alpha", "a letter"),
    ("digit", "a digit"),
    ("lower", "a lowercase letter"),
    ("upper", "an uppercase letter"),
];
/// Up to this many characters are listed one by one.
const FEW: usize = 4;

fn encode(code: u32, bytes: bool) -> Vec<u8> {
    match char::from_u32(code) {
        Some(character) if !bytes => character.to_string().into_bytes(),
        _ => vec![code as u8],
    }
}

impl CharSet {
    /// Whether the class is nothing but white space, other than line ends alone.
    pub fn is_blank(&self) -> bool {
        let is_space = |&(first, last): &(u32, u32)| {
            (first..=last).all(|code| char::from_u32(code).is_some_and(char::is_whitespace))
        };
        (self.covers(0x20, 0x20) || self.covers(9, 9)) && self.ranges().iter().all(is_space)
    }

    /// The things that the class expects, such as `a digit` and `'_'`.
    pub fn describe(&self, bytes: bool) -> Vec<String> {
        let unit = if bytes { "byte" } else { "character" };
        let outside = self.complement(bytes);
        if outside.is_empty() {
            return vec![format!("any {unit}")];
        }
        if self.is_blank() && self.len() > 1 {
            return vec!["white space".into()];
        }
        if outside.len() < self.len() {
            return vec![match outside.describe(bytes).as_slice() {
                [only] => format!("any {unit} except {only}"),
                _ => outside.bracketed("^", bytes),
            }];
        }
        let phrase = |name: &str| named::predefined(name, bytes, false).unwrap_or_default();
        if *self == phrase("xdigit") {
            return vec!["a hexadecimal digit".into()];
        }
        let (mut rest, mut items) = (self.clone(), Vec::new());
        for (name, words) in PHRASES {
            if phrase(name).is_within(&rest) {
                rest = rest.minus(&phrase(name));
                items.push(words.into());
            }
        }
        if rest.len() > FEW {
            items.push(rest.bracketed("", bytes));
        } else {
            let codes = rest.ranges().iter().flat_map(|&(first, last)| first..=last);
            items.extend(codes.map(|code| quote(&encode(code, bytes))));
        }
        items
    }

    fn bracketed(&self, prefix: &str, bytes: bool) -> String {
        const MOST_RANGES: usize = 12;
        let show = |code| {
            let quoted = quote(&encode(code, bytes));
            quoted[1..quoted.len() - 1].to_string()
        };
        let mut text = format!("[{prefix}");
        for &(first, last) in self.ranges().iter().take(MOST_RANGES) {
            text += &show(first);
            if last > first {
                text += if last > first + 1 { "-" } else { "" };
                text += &show(last);
            }
        }
        text + if self.ranges().len() > MOST_RANGES { "...]" } else { "]" }
    }
}
