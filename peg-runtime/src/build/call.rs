//! How one generated builder calls another.

use super::reader::Reader;
use crate::Error;
use core::cell::Cell;

/// `let pattern = result?;`, with more to do before an error is returned, or given to a label. In a
/// debug build `?` leaves two more copies of the value on the stack, which makes
/// the deepest tree that can be built a third shallower.
#[cfg(debug_assertions)]
#[doc(hidden)]
#[macro_export]
macro_rules! __bind {
    (break $label:lifetime, $pattern:pat = $result:ident $(, $on_error:expr)*) => {
        if let ::core::result::Result::Err(error) = $result {
            $($on_error;)*
            break $label error;
        }
        let ::core::result::Result::Ok($pattern) = $result else { ::core::unreachable!() };
    };
    ($pattern:pat = $result:ident $(, $on_error:expr)*) => {
        if let ::core::result::Result::Err(error) = $result {
            $($on_error;)*
            return ::core::result::Result::Err(error);
        }
        let ::core::result::Result::Ok($pattern) = $result else { ::core::unreachable!() };
    };
}

/// The same, in the form that optimises best.
#[cfg(not(debug_assertions))]
#[doc(hidden)]
#[macro_export]
macro_rules! __bind {
    (break $label:lifetime, $pattern:pat = $result:ident $(, $on_error:expr)*) => {
        let $pattern = match $result {
            ::core::result::Result::Ok(value) => value,
            ::core::result::Result::Err(error) => {
                $($on_error;)*
                break $label error;
            }
        };
    };
    ($pattern:pat = $result:ident $(, $on_error:expr)*) => {
        let $pattern = match $result {
            ::core::result::Result::Ok(value) => value,
            ::core::result::Result::Err(error) => {
                $($on_error;)*
                return ::core::result::Result::Err(error);
            }
        };
    };
}

/// See [`Reader::lifetime`].
#[derive(Clone, Copy, Debug)]
pub struct Lifetime<'i>(pub(super) core::marker::PhantomData<fn(&'i ()) -> &'i ()>);

/// Gives a closure the signature of a rule's builder, for one subject lifetime.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rule<'i, T, F: Fn(&mut Reader<'_, 'i>) -> Result<T, Error>>(_: Lifetime<'i>, build: F) -> F {
    build
}

/// Runs `build` as a function of its own, so that its caller stays small enough to be inlined.
#[cfg_attr(debug_assertions, inline(always))]
#[cfg_attr(not(debug_assertions), inline(never))]
pub fn apart<'r, 'i, T>(
    reader: &mut Reader<'r, 'i>,
    build: impl FnOnce(&mut Reader<'r, 'i>) -> Result<T, Error>,
) -> Result<T, Error> {
    build(reader)
}

/// As [`apart`], one level deeper in the tree.
#[inline(always)]
pub fn deeper<'r, 'i, T>(
    reader: &mut Reader<'r, 'i>,
    build: impl FnOnce(&mut Reader<'r, 'i>) -> Result<T, Error>,
) -> Result<T, Error> {
    /// Leaves the level when dropped, so that the result needs no copy in this frame.
    struct Level<'l, 'r, 'i>(&'l mut Reader<'r, 'i>);

    impl Drop for Level<'_, '_, '_> {
        #[inline]
        fn drop(&mut self) {
            self.0.leave();
        }
    }

    reader.enter()?;
    let level = Level(reader);
    if cfg!(debug_assertions) { build(level.0) } else { apart(level.0, build) }
}

type Builder<'s, 'i, T> = &'s dyn Fn(&mut Reader<'_, 'i>) -> Result<T, Error>;

/// The builder of a typed rule in a `peg!` expression. It is a closure, which cannot name itself,
/// so calls go through this.
pub struct Slot<'s, 'i, T>(Cell<Option<Builder<'s, 'i, T>>>);

impl<'s, 'i, T> Slot<'s, 'i, T> {
    /// An empty slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(_: Lifetime<'i>) -> Self {
        Slot(Cell::new(None))
    }

    /// Fills the slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&self, build: Builder<'s, 'i, T>) {
        self.0.set(Some(build));
    }

    /// Calls the builder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(&self, reader: &mut Reader<'_, 'i>) -> Result<T, Error> {
        match self.0.get() {
            Some(build) => build(reader),
            None => reader.present(None),
        }
    }
}
