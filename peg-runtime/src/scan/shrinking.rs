//! A slice that can give back the memory of its start, at no cost to those who read it.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

/// A borrowed slice, or all of a borrowed `Vec`.
pub struct Shrinking<'a, T> {
    /// With an owner, its items, which nothing else can reach while it is borrowed here.
    items: NonNull<[T]>,
    owner: Option<&'a mut Vec<T>>,
    borrows: PhantomData<&'a [T]>,
}

impl<'a, T> Shrinking<'a, T> {
    /// A slice that stays as it is.
    #[inline(always)]
    pub fn fixed(items: &'a [T]) -> Self {
        Shrinking { items: NonNull::from(items), owner: None, borrows: PhantomData }
    }

    /// The items of `owner`.
    #[inline]
    pub fn new(owner: &'a mut Vec<T>) -> Self {
        Shrinking {
            items: NonNull::from(owner.as_slice()),
            owner: Some(owner),
            borrows: PhantomData,
        }
    }

    /// This without its first `count` items, which are freed if it has an owner.
    #[cold]
    #[inline(never)]
    pub fn without_first(self, count: usize) -> Self {
        match self.owner {
            Some(owner) => {
                owner.drain(..count);
                owner.shrink_to_fit();
                Shrinking::new(owner)
            }
            None => Shrinking { items: NonNull::from(&self[count..]), ..self },
        }
    }
}

impl<T> Deref for Shrinking<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the items are borrowed for as long as `self` lives, and the only method that moves
        // them consumes it.
        unsafe { &*self.items.as_ptr() }
    }
}

// SAFETY: it is a `&[T]` or a `&mut Vec<T>`.
unsafe impl<T: Send + Sync> Send for Shrinking<'_, T> {}
// SAFETY: through a shared reference it is a `&[T]`.
unsafe impl<T: Sync> Sync for Shrinking<'_, T> {}
