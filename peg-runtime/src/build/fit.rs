//! Boxes a value for a constructor whose field is a `Box` of it, and leaves any other alone.
//!
//! A call that never runs tells rustc the field's type. Method lookup then prefers the value as it
//! is, so a generic field is inferred just as it would be without this.

use alloc::boxed::Box;
use core::marker::PhantomData;

/// Stands for a field of type `F`.
pub struct Wanted<F>(pub PhantomData<F>);

/// A field of type `F` that is offered a `T`.
pub struct Offered<F, T>(PhantomData<(F, T)>);

impl<F> Wanted<F> {
    /// The argument of the call that never runs.
    pub fn never(&self) -> F {
        unreachable!()
    }

    /// Offers this value.
    #[inline(always)]
    pub fn offer<T>(&self, _: &T) -> Offered<F, T> {
        Offered(PhantomData)
    }
}

impl<T> Offered<T, T> {
    /// The value as it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fit(self, value: T) -> T {
        value
    }
}

/// The second choice.
pub trait FitBoxed<T> {
    /// The value in a box.
    fn fit(self, value: T) -> Box<T>;
}

impl<T> FitBoxed<T> for Offered<Box<T>, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fit(self, value: T) -> Box<T> {
        Box::new(value)
    }
}

/// The last choice, which leaves a coercion or an error to rustc.
pub trait FitAny<T> {
    /// The value as it is.
    fn fit(&self, value: T) -> T {
        value
    }
}

impl<F, T> FitAny<T> for Offered<F, T> {}
