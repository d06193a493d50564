//! Rust's literals, for the code that is written as text.

/// `text` as a string literal.
pub fn string(text: &str) -> String {
    format!("{text:?}")
}

/// `bytes` as a byte string literal.
pub fn byte_string(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}
