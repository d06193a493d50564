//! How generated builders fill lists and the fields of structs.

use crate::Error;
use alloc::vec::Vec;

/// Makes room for `count` more items: exactly, if the list has none yet.
#[inline(always)]
pub fn reserve<T>(list: &mut Vec<T>, count: usize) {
    if list.capacity() == 0 {
        *list = Vec::with_capacity(count);
    } else {
        list.reserve(count);
    }
}

/// Converts each item of `list`.
#[inline]
pub fn convert_list<A, B>(
    list: Vec<A>,
    mut convert: impl FnMut(A) -> Result<B, Error>,
) -> Result<Vec<B>, Error> {
    // Collecting reuses the allocation where the sizes agree, but otherwise forgets the length.
    if size_of::<A>() == size_of::<B>() {
        return list.into_iter().map(convert).collect();
    }
    let mut converted = Vec::with_capacity(list.len());
    for item in list {
        converted.push(convert(item)?);
    }
    Ok(converted)
}

/// Where the value of a named group waits for its struct: the last one, or all of them.
pub trait Field {
    /// The type of one value.
    type Item;
    /// Takes a value.
    fn set(&mut self, item: Self::Item);
}

impl<T> Field for Option<T> {
    type Item = T;

    #[inline(always)]
    fn set(&mut self, item: T) {
        *self = Some(item);
    }
}

impl<T> Field for Vec<T> {
    type Item = T;

    #[inline(always)]
    fn set(&mut self, item: T) {
        self.push(item);
    }
}
