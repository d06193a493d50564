//! The operations that are built on searching a subject in memory: replacing, splitting, and
//! searching under a mask.

mod mask;
mod pieces;
pub(crate) mod replace;
mod template;

pub use mask::Masked;
pub use pieces::{Piece, Pieces, Split};
pub use replace::Replacement;

/// Implements `Debug` and `FusedIterator` for an iterator over the matches of a pattern `P`.
macro_rules! search_iterator {
    ($name:ident<$($lifetime:lifetime),+>) => {
        impl<P: $crate::Pattern + ?Sized> core::iter::FusedIterator for $name<$($lifetime),+, P> {}

        impl<P: ?Sized> core::fmt::Debug for $name<$($lifetime),+, P> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use search_iterator;
