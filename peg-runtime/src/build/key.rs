//! The keys of the maps that a query capture looks a value up in.

use crate::Value;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;

/// A type that the map in `p -> map` can be keyed by.
#[diagnostic::on_unimplemented(
    message = "a pattern cannot look a value up by `{Self}`",
    note = "key the map by text, bytes, `char` or an integer, or call a function instead"
)]
pub trait Key: Borrow<Self::Borrowed> + Ord + Hash {
    /// What the map is asked for.
    type Borrowed: Ord + Hash + ?Sized;

    /// Calls `find` with `value` as a key, if it is one.
    fn find<T>(value: &Value<'_>, find: impl FnOnce(&Self::Borrowed) -> Option<T>) -> Option<T>;
}

macro_rules! keys {
    ($($type:ty),* => $borrowed:ty, |$value:ident| $key:expr) => {$(
        impl Key for $type {
            type Borrowed = $borrowed;

            fn find<T>($value: &Value<'_>, find: impl FnOnce(&$borrowed) -> Option<T>) -> Option<T> {
                find($key)
            }
        }
    )*};
}

keys!(&str, String, Cow<'_, str>, Box<str>, Rc<str>, Arc<str> => str, |value| value.as_str()?);
keys!(&[u8], Vec<u8>, Box<[u8]> => [u8], |value| value.as_bytes()?);
keys!(char => char, |value| &value.as_str()?.parse().ok()?);
keys!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize => Self, |value| &integer(value)?);

/// An integer, or text that spells one, as a function's parameter would take it.
fn integer<T: TryFrom<i64> + core::str::FromStr>(value: &Value<'_>) -> Option<T> {
    match value.as_i64() {
        Some(number) => number.try_into().ok(),
        None => value.as_str()?.parse().ok(),
    }
}
