//! The value that `=name` and `$name` see of a group that is also a struct's field.

use super::call::Lifetime;
use super::convert::Piece;
use super::host::Host;
use super::reader::Reader;
use crate::Error;
use core::marker::PhantomData;

/// The builder of a group's value. Method lookup picks this type's own `give` if the value can be
/// text, and else [`AnyReferent`]'s.
pub struct Referent<T, F>(F, PhantomData<T>);

/// Gives a closure the signature of a builder.
pub fn referent<'i, T, F: Fn(&mut Reader<'_, 'i>) -> Result<T, Error>>(
    _: Lifetime<'i>,
    build: F,
) -> Referent<T, F> {
    Referent(build, PhantomData)
}

impl<'i, T: Piece, F: Fn(&mut Reader<'_, 'i>) -> Result<T, Error>> Referent<T, F> {
    /// Builds the value, and gives it as text.
    pub fn give(self, reader: &mut Reader<'_, 'i>, _: &dyn Host) -> Result<(), Error> {
        self.0(reader).map(|piece| reader.give_piece(piece))
    }
}

/// See `Referent`.
pub trait AnyReferent: Sized {
    /// Gives the text that the value would be built from.
    fn give(self, reader: &mut Reader<'_, '_>, host: &dyn Host) -> Result<(), Error> {
        reader.evaluate(host)
    }
}

impl<T, F> AnyReferent for Referent<T, F> {}
