//! Puts a class into words, for the expected set of a failed match.

use super::{CharSet, named};
pub use repeg_runtime::__private::quote;
use repeg_runtime::__private::quote_binary;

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

    /// As [`describe`](Self::describe), with single bytes in hexadecimal if `is_binary`.
    pub fn describe_in(&self, bytes: bool, is_binary: bool) -> Vec<String> {
        let codes = self.ranges().iter().flat_map(|&(first, last)| first..=last);
        match is_binary && self.len() <= FEW {
            true => codes.map(|code| quote_binary(&[code as u8])).collect(),
            false => self.describe(bytes),
        }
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
            let items = outside.describe(bytes);
            return vec![match items.as_slice() {
                [only] => format!("any {unit} except {only}"),
                [most @ .., last] if items.iter().all(|item| !item.starts_with('[')) => {
                    format!("any {unit} except {} and {last}", most.join(", "))
                }
                _ => outside.bracketed("^", bytes),
            }];
        }
        let phrase = |name: &str| named::predefined(name, bytes, false).unwrap_or_default();
        if *self == phrase("xdigit") {
            return vec!["a hexadecimal digit".into()];
        }
        let (mut rest, mut items) = (self.clone(), Vec::new());
        for (name, words) in PHRASES {
            // A class that is cut out of the middle of a range would only leave fragments.
            let left = rest.minus(&phrase(name));
            if phrase(name).is_within(&rest) && left.ranges().len() <= rest.ranges().len() {
                rest = left;
                items.push(words.into());
            }
        }
        let controls = CharSet::new([(0, 0x1F), (0x7F, 0x7F)]);
        if !bytes && rest.covers(0, 0x1F) && !rest.covers(0x20, 0x21) {
            rest = rest.minus(&controls);
            items.push("a control character".into());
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
        let is_printed = |code| (0x20..0x7F).contains(&code);
        let mut text = format!("[{prefix}");
        for &(first, last) in self.ranges().iter().take(MOST_RANGES) {
            let show = |code| match bytes && !(is_printed(first) && is_printed(last)) {
                true => format!("\\x{code:02X}"),
                false => {
                    let quoted = quote(&encode(code, bytes));
                    quoted[1..quoted.len() - 1].to_string()
                }
            };
            text += &show(first);
            if last > first {
                text += if last > first + 1 { "-" } else { "" };
                text += &show(last);
            }
        }
        text + if self.ranges().len() > MOST_RANGES { "...]" } else { "]" }
    }
}
