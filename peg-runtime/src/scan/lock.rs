//! Locks that never wait, and so need nothing from an operating system.

use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::sync::atomic::{AtomicBool, Ordering};

/// A value that one thread at a time may use. A panic does not poison it.
// It has a line of the processor's cache to itself.
#[repr(align(64))]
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

/// So many living threads can have a seat.
const SEATS: usize = if cfg!(feature = "std") { u32::BITS as usize } else { 0 };

/// A value for each thread that has a seat. Taking it needs no atomic exchange, which would cost as
/// much as the search of a short line.
pub struct Seats<T>([Lock<Option<T>>; SEATS]);

impl<T> Seats<T> {
    pub const fn new() -> Self {
        Seats([const { Lock::new(None) }; SEATS])
    }

    /// This thread's value, unless it has no seat or is using it.
    #[inline]
    pub fn hold(&self) -> Option<Held<'_, Option<T>>> {
        // No other thread has this seat, so none can set the flag between the load and the store.
        let lock = self.0.get(seat()).filter(|lock| !lock.is_held.load(Ordering::Acquire))?;
        lock.is_held.store(true, Ordering::Relaxed);
        Some(Held(lock, PhantomData))
    }
}

/// A number that no other living thread has, or else [`SEATS`].
#[cfg(feature = "std")]
#[inline]
fn seat() -> usize {
    use core::sync::atomic::AtomicU32;
    static TAKEN: AtomicU32 = AtomicU32::new(0);
    struct Seat(u32);
    impl Drop for Seat {
        fn drop(&mut self) {
            TAKEN.fetch_and(!1_u32.unbounded_shl(self.0), Ordering::Release);
        }
    }
    std::thread_local!(static SEAT: Seat = {
        let mut free = TAKEN.load(Ordering::Relaxed).trailing_ones();
        while free < u32::BITS && TAKEN.fetch_or(1 << free, Ordering::Acquire) >> free & 1 != 0 {
            free += 1;
        }
        Seat(free)
    });
    SEAT.try_with(|seat| seat.0 as usize).unwrap_or(SEATS)
}

#[cfg(not(feature = "std"))]
fn seat() -> usize {
    SEATS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_has_one_holder_at_a_time() {
        let lock = Lock::new(1);
        let mut held = lock.hold().unwrap();
        *held += 1;
        assert!(lock.hold().is_none());
        drop(held);
        assert_eq!(lock.hold().as_deref(), Some(&2));
    }

    #[cfg(feature = "std")]
    #[test]
    fn a_seat_is_one_threads_until_it_ends() {
        static SEATS: Seats<u32> = Seats::new();
        let mut own = SEATS.hold().unwrap();
        *own = Some(1000);
        assert!(SEATS.hold().is_none());
        let visit = || *SEATS.hold().unwrap().get_or_insert(0) += 1;
        (0..40).for_each(|_| std::thread::spawn(visit).join().unwrap());
        assert_eq!(*own, Some(1000));
    }
}
