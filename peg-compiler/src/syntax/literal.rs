//! Decodes Rust's literals: strings, raw strings, characters, and their byte forms.

/// A literal's value.
#[derive(Debug, Default)]
pub struct Decoded {
    /// The value.
    pub bytes: Vec<u8>,
    /// For each byte of the value, and for its end, the offset in the literal that it came from.
    pub offsets: Vec<usize>,
    /// The length of the literal.
    pub length: usize,
}

/// The length of the prefix before the opening quote, and the number of `#` if the literal is raw.
fn opening(text: &str) -> Option<(usize, Option<usize>)> {
    let bytes = text.as_bytes();
    let mut at = usize::from(matches!(bytes.first(), Some(b'b' | b'c')));
    let mut hashes = None;
    if bytes.get(at) == Some(&b'r') {
        let count = bytes[at + 1..].iter().take_while(|&&byte| byte == b'#').count();
        (at, hashes) = (at + 1 + count, Some(count));
    }
    matches!((bytes.get(at), hashes), (Some(b'"'), _) | (Some(b'\''), None)).then_some((at, hashes))
}

/// Whether `text` starts like a literal.
pub fn starts(text: &str) -> bool {
    opening(text).is_some()
}

/// The literal that `text` starts with. A lifetime is not one.
pub fn decode(text: &str) -> Option<Decoded> {
    let (prefix, hashes) = opening(text)?;
    let close = format!("{}{}", &text[prefix..=prefix], "#".repeat(hashes.unwrap_or(0)));
    let (mut decoded, mut at, mut units) = (Decoded::default(), prefix + 1, 0);
    while !text[at..].starts_with(&close) {
        let start = at;
        let mut unit = text[at..].chars().next()?;
        at += unit.len_utf8();
        units += 1;
        if close == "'" && units > 1 {
            return None;
        }
        if unit == '\\' && hashes.is_none() {
            let escape = text[at..].chars().next()?;
            at += escape.len_utf8();
            unit = match escape {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                'x' => {
                    decoded.bytes.push(u8::from_str_radix(text.get(at..at + 2)?, 16).ok()?);
                    decoded.offsets.push(start);
                    at += 2;
                    continue;
                }
                'u' => {
                    let digits = text[at..].strip_prefix('{')?.split_once('}')?.0;
                    at += digits.len() + 2;
                    char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?)?
                }
                '\n' => {
                    at = text.len() - text[at..].trim_start_matches([' ', '\t', '\n', '\r']).len();
                    continue;
                }
                '\\' | '\'' | '"' => escape,
                _ => return None,
            };
        }
        decoded.bytes.extend(unit.encode_utf8(&mut [0; 4]).bytes());
        decoded.offsets.resize(decoded.bytes.len(), start);
    }
    decoded.offsets.push(at);
    decoded.length = at + close.len();
    Some(decoded)
}
