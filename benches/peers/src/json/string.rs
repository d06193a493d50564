//! Decodes the escapes of a JSON string that a grammar has already checked.

use std::borrow::Cow;

/// Joins `plain`, the text before the first escape, to the decoded `rest`. A lone surrogate
/// gives `None`.
#[inline]
pub(super) fn decode<'i>(plain: &'i str, rest: &str) -> Option<Cow<'i, str>> {
    if rest.is_empty() { Some(Cow::Borrowed(plain)) } else { unescape(plain, rest).map(Cow::Owned) }
}

fn unescape(plain: &str, mut rest: &str) -> Option<String> {
    let mut decoded = String::with_capacity(plain.len() + rest.len());
    decoded.push_str(plain);
    while let Some(backslash) = rest.find('\\') {
        decoded.push_str(&rest[..backslash]);
        let (character, length) = escape(&rest[backslash..])?;
        decoded.push(character);
        rest = &rest[backslash + length..];
    }
    decoded.push_str(rest);
    Some(decoded)
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let character = match text.as_bytes()[1] {
        b'b' => '\u{8}',
        b'f' => '\u{C}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => {
            let character = char::decode_utf16([0, 6].into_iter().map_while(unit)).next()?.ok()?;
            return Some((character, 6 * character.len_utf16()));
        }
        other => other.into(),
    };
    Some((character, 2))
}
