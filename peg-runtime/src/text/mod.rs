//! The operations that are built on searching a subject in memory: replacing, splitting, and
//! searching under a mask.

mod mask;
mod pieces;
pub(crate) mod replace;
mod template;

pub use mask::Masked;
pub use pieces::{Piece, Pieces, Split};
pub use replace::Replacement;
