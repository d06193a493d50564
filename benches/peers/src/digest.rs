//! Reduces results of different types to one number, so that contestants can be compared.
//!
//! A digest is a wrapping sum. `src/lpeg.lua` computes the same sums in Lua.

use std::ops::Range;

/// Adds digests.
pub fn sum(parts: impl IntoIterator<Item = u64>) -> u64 {
    parts.into_iter().fold(0, u64::wrapping_add)
}

/// The digest of a string, which depends on every byte.
pub fn text(text: &str) -> u64 {
    text.bytes().fold(1, |digest, byte| digest.wrapping_mul(31).wrapping_add(byte.into()))
}

/// The digest of a number. It is rounded, since serde_json may be off in an `f64`'s last place.
pub fn number(number: f64) -> u64 {
    (number as f32).to_bits().into()
}

/// The digest of a container. It ignores order, which maps do not keep, but not nesting.
pub fn list(items: impl IntoIterator<Item = u64>) -> u64 {
    sum(items).wrapping_mul(3).wrapping_add(7)
}

/// The digest of an object's member, from its key and its value's digest.
pub fn member(key: &str, value: u64) -> u64 {
    text(key).wrapping_mul(value | 1).wrapping_add(value)
}

/// The digest of a record, from its fields' lengths: cheap enough to compute while timed.
#[inline]
pub fn record(lengths: impl IntoIterator<Item = usize>) -> u64 {
    lengths.into_iter().fold(1 << 40, |digest, length| digest + (1 << 20) + length as u64)
}

/// The digest of a match or a group: cheap enough to compute while timed.
#[inline]
pub fn span(range: Range<usize>) -> u64 {
    (range.start + 3 * range.end) as u64
}

/// Defines `fn $name(&$json) -> u64` for an enum with the variants of [`crate::json::Json`].
#[macro_export]
macro_rules! json_digest {
    ($(#[$attribute:meta])* $visibility:vis fn $name:ident($json:ident)) => {
        $(#[$attribute])*
        $visibility fn $name(json: &$json<'_>) -> u64 {
            use $crate::digest::{list, member, number, text};
            match json {
                $json::Null => 0,
                $json::Bool(value) => 1 + u64::from(*value),
                $json::Number(value) => number(*value),
                $json::String(value) => text(value),
                $json::Array(items) => list(items.iter().map($name)),
                $json::Object(members) => {
                    list(members.iter().map(|(key, value)| member(key, $name(value))))
                }
            }
        }
    };
}
