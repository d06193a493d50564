//! The names that the patterns of `re-defs.jsonl` use.

use repeg::{Cursor, Subject, Value, Values, peg};

peg! {
    pub grammar Vowel = "[aeiou]";
    #[bytes] pub grammar ByteVowel = "[aeiou]";
}

#[allow(non_upper_case_globals, reason = "the patterns spell it so")]
pub const map: [(&str, &str); 3] = [("a", "A"), ("ab", "AB"), ("", "none")];

pub fn join(values: Values<'_>) -> String {
    values.iter().map(Value::to_string).collect::<Vec<_>>().join("+")
}

pub fn drop() {}

pub fn twice(value: Value<'_>) -> (Value<'_>, Value<'_>) {
    (value.clone(), value)
}

pub fn even<S: Subject + ?Sized>(cursor: &mut Cursor<'_, S>) -> bool {
    cursor.position().is_multiple_of(2)
}

pub fn skip<'i, S: Subject + ?Sized>(
    cursor: &mut Cursor<'i, S>,
    values: Values<'i>,
) -> Option<Values<'i>> {
    cursor.take(1).map(|_| values)
}
