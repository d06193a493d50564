//! How the tests' functions and the oracles write values, so that they compare as text. Each value
//! ends with a comma.

/// The value of `$1`.
pub const ARGUMENT: u32 = 7;

/// Writes bytes in letters, digits and `_` with a hexadecimal code.
pub fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        if byte.is_ascii_alphanumeric() {
            text.push(byte.into());
        } else {
            text.push('_');
            text.extend(
                [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[digit as usize] as char),
            );
        }
    }
    text
}

/// Writes text of any type.
pub fn quote(text: &[u8]) -> String {
    format!("'{}',", escape(text))
}

/// Writes a typed value that is made of others.
pub fn structure(name: &str, parts: &str) -> String {
    format!("{name}({parts}),")
}

/// Writes the start of a syntax tree's node, with its numbers of children and of descendants.
pub fn enter(
    rule: &str,
    is_skipped: bool,
    range: &std::ops::Range<usize>,
    counts: (usize, usize),
) -> String {
    format!("({}{rule} {range:?} {}/{} ", if is_skipped { "~" } else { "" }, counts.0, counts.1)
}

/// A short stand-in for `text`, so that folds and nested calls stay small.
pub fn digest(text: &str) -> u64 {
    text.bytes().fold(0, |sum, byte| (sum * 31 + u64::from(byte)) % 1_000_003)
}

/// Whether the function that may fail does so on this digest.
pub fn is_refused(digest: u64) -> bool {
    digest.is_multiple_of(13)
}
