//! MessagePack, into a tree that borrows its strings.

use repeg::peg;

/// A MessagePack value.
#[derive(Debug, PartialEq)]
pub enum Value<'i> {
    Nil,
    Boolean(bool),
    Unsigned(u64),
    Signed(i64),
    Single(f32),
    Double(f64),
    Text(&'i str),
    Bytes(&'i [u8]),
    Array(Vec<Value<'i>>),
    Map(Vec<(Value<'i>, Value<'i>)>),
    Extension(i8, &'i [u8]),
}

peg! {
    /// One value. The short forms have their count in the low bits of their first byte.
    #[bytes]
    pub grammar MessagePack {
        #[expected = "a value"]
        value: Value<'i> <-
              &%x00-7F %<u8> -> Value::Unsigned
            / &%xE0-FF %<i8> -> Value::Signed
            / %xC0 -> { Value::Nil }
            / %xC2 -> { Value::Boolean(false) }
            / %xC3 -> { Value::Boolean(true) }
            / %xCA %<f32be> -> Value::Single
            / %xCB %<f64be> -> Value::Double
            / (%xCC %<u8> / %xCD %<u16be> / %xCE %<u32be> / %xCF %<u64be>) -> Value::Unsigned
            / (%xD0 %<i8> / %xD1 %<i16be> / %xD2 %<i32be> / %xD3 %<i64be>) -> Value::Signed
            / ({:n: %xA0-BF -> { |first| first[0] & 31 } :}
                  / %xD9 {:n: %<u8> :} / %xDA {:n: %<u16be> :} / %xDB {:n: %<u32be> :})
              .^=n -> Value::Text
            / (%xC4 {:n: %<u8> :} / %xC5 {:n: %<u16be> :} / %xC6 {:n: %<u32be> :})
              .^=n -> Value::Bytes
            / array / map / extension

        array: Value<'i> <-
            ({:n: %x90-9F -> { |first| first[0] & 15 } :} / %xDC {:n: %<u16be> :} / %xDD {:n: %<u32be> :})
            {| value^=n |} -> Value::Array
        map: Value<'i> <-
            ({:n: %x80-8F -> { |first| first[0] & 15 } :} / %xDE {:n: %<u16be> :} / %xDF {:n: %<u32be> :})
            {| {: value value :}^=n |} -> Value::Map
        extension: Value<'i> <-
            ({:n: %xD4-D8 -> { |first| 1_u8 << (first[0] - 0xD4) } :}
                / %xC7 {:n: %<u8> :} / %xC8 {:n: %<u16be> :} / %xC9 {:n: %<u32be> :})
            (%<i8> { .^=n }) -> Value::Extension
    }
}
