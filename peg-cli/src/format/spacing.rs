//! Decides whether a space separates two tokens of one line.

use super::token::{Role, Token};

/// Whether a space stands before the first token of `rest`, which follows those of `before`.
pub fn is_spaced(before: &[Token<'_>], rest: &[Token<'_>], in_attribute: bool) -> bool {
    let ([.., left], [right, after @ ..]) = (before, rest) else { return false };
    let is_name =
        |text: &str| text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    match (left.text, right.text) {
        _ if matches!(right.role, Role::Comment | Role::Arrow) => true,
        (":", _) => true,
        ("(" | "&" | "!" | "::" | "#[" | "#![", _) => false,
        (_, ")" | "]" | ">" | "," | ":" | "::" | "*" | "+" | "?") => false,
        (open, _) if open.ends_with('<') => false,
        (_, power) if power.starts_with('^') => false,
        (_, list) if in_attribute && list.starts_with('(') => false,
        // Whether `a<b>` and `a<!b` start arguments can depend on another file.
        (name, angle) if angle.starts_with('<') && is_name(name) => !right.space.is_empty(),
        // The fields of a variant, as in `Tok::Number(_)`.
        (_, "(") => {
            let is_path = matches!(before, [.., colons, _] if colons.text == "::");
            !(is_path && after.first().is_some_and(|field| matches!(field.text, "_" | "..")))
        }
        _ => true,
    }
}
