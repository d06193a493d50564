//! How generated builders fill lists and the fields of structs.

use crate::Error;
use alloc::vec::Vec;

/// Makes room for `count` more items: exactly, if the list has none yet.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn reserve<T>(list: &mut Vec<T>, count: usize) {
    if list.capacity() == 0 {
        *list = Vec::with_capacity(count);
    } else {
        list.reserve(count);
    }
}

/// As `Vec::push`, but `item` need not be in memory in case growing panics, so it is stored once,
/// straight from registers. Copying a value that has just been written stalls the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn grow<T>(list: &mut Vec<T>) {
        list.reserve(1);
    }
    let item = core::mem::ManuallyDrop::new(item);
    if list.len() == list.capacity() {
        grow(list);
    }
    if list.len() != list.capacity() {
        list.push(core::mem::ManuallyDrop::into_inner(item));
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
    /// Takes a value, and gives the one that it replaces.
    fn set(&mut self, item: Self::Item) -> Option<Self::Item>;
}

impl<T> Field for Option<T> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, item: T) -> Option<T> {
        self.replace(item)
    }
}

impl<T> Field for Vec<T> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&mut self, item: T) -> Option<T> {
        self.push(item);
        None
    }
}
