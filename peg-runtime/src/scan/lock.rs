//! A lock that never waits, and so needs nothing from an operating system.

use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::sync::atomic::{AtomicBool, Ordering};

/// A value that one thread at a time may use. A panic does not poison it.
pub struct Lock<T> {
    is_held: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: the value is reached only through a `Held`, of which there is at most one.
unsafe impl<T: Send> Sync for Lock<T> {}

/// The use of a [`Lock`]'s value. Threads can share it only if they can share that value.
pub struct Held<'l, T>(&'l Lock<T>, PhantomData<&'l mut T>);

impl<T> Lock<T> {
    /// Whether [`hold`](Self::hold) can ever succeed on this target.
    pub const WORKS: bool = cfg!(target_has_atomic = "8");

    pub const fn new(value: T) -> Self {
        Lock { is_held: AtomicBool::new(false), value: UnsafeCell::new(value) }
    }

    /// The value, unless it is in use.
    #[inline]
    pub fn hold(&self) -> Option<Held<'_, T>> {
        #[cfg(target_has_atomic = "8")]
        if !self.is_held.swap(true, Ordering::Acquire) {
            return Some(Held(self, PhantomData));
        }
        None
    }
}

impl<T> Deref for Held<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: no other `Held` of this lock exists until this one is dropped.
        unsafe { &*self.0.value.get() }
    }
}

impl<T> DerefMut for Held<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`, and `self` is borrowed exclusively.
        unsafe { &mut *self.0.value.get() }
    }
}

impl<T> Drop for Held<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.0.is_held.store(false, Ordering::Release);
    }
}
