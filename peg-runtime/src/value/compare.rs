//! Equality of values, with each other and with plain Rust data. Text equals bytes that spell it.

use super::{Table, Value, Values};
use alloc::string::String;
use alloc::vec::Vec;

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Value::Nil, Value::Nil) => true,
            (Value::Integer(a), Value::Integer(b)) => a == b,
            (Value::Float(a), Value::Float(b)) => a == b,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Table(a), Value::Table(b)) => a == b,
            (Value::Custom(a), Value::Custom(b)) => a == b,
            _ => self.as_bytes().is_some_and(|bytes| Some(bytes) == other.as_bytes()),
        }
    }
}

impl PartialEq for Table<'_> {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = alloc::vec![(self, other)];
        while let Some((a, b)) = pending.pop() {
            if a.items().len() != b.items().len()
                || !a.fields().map(|field| field.0).eq(b.fields().map(|field| field.0))
            {
                return false;
            }
            for pair in a.children().zip(b.children()) {
                match pair {
                    (Value::Table(a), Value::Table(b)) => pending.push((a, b)),
                    (a, b) if a != b => return false,
                    _ => {}
                }
            }
        }
        true
    }
}

macro_rules! compare_with {
    ($($($type:ty),* => |$value:ident, $other:ident| $test:expr;)*) => {$($(
        impl PartialEq<$type> for Value<'_> {
            fn eq(&self, $other: &$type) -> bool {
                let $value = self;
                $test
            }
        }

        impl PartialEq<Value<'_>> for $type {
            fn eq(&self, value: &Value<'_>) -> bool {
                value == self
            }
        }
    )*)*};
}

compare_with! {
    str, &str, String, [u8], &[u8] => |value, other| value.as_bytes() == Some(AsRef::<[u8]>::as_ref(other));
    i32, i64, u32, u64, usize => |value, other| value.as_i64().is_some_and(|number| i128::from(number) == *other as i128);
    f64 => |value, other| value.as_f64() == Some(*other);
    bool => |value, other| matches!(value, Value::Bool(flag) if flag == other);
}

impl<const N: usize> PartialEq<&[u8; N]> for Value<'_> {
    fn eq(&self, other: &&[u8; N]) -> bool {
        self.as_bytes() == Some(*other)
    }
}

impl<'i, T, const N: usize> PartialEq<[T; N]> for Values<'i>
where
    Value<'i>: PartialEq<T>,
{
    fn eq(&self, other: &[T; N]) -> bool {
        self.0 == *other
    }
}

impl<'i, T> PartialEq<Vec<T>> for Values<'i>
where
    Value<'i>: PartialEq<T>,
{
    fn eq(&self, other: &Vec<T>) -> bool {
        self.0 == *other
    }
}
