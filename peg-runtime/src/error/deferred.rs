//! The failure of a short subject, which is explained only if someone asks.
//!
//! A validator refuses most of what it sees, and seldom asks why. A copy of the subject costs far
//! less than an explanation.

use super::{Details, Error};
use crate::program::Program;
use crate::subject::{Source, sealed::Sealed};
use alloc::boxed::Box;
use std::sync::OnceLock;

pub(crate) struct Deferred {
    pub program: &'static Program<'static>,
    pub entry: u32,
    /// The subject, up to the end of the input's range.
    pub bytes: Copied,
    pub is_text: bool,
    pub start: usize,
    /// The match had to reach the end.
    pub whole: bool,
    pub explain: fn(&Deferred) -> Error,
    /// Gives the offset alone, if that is easy.
    pub locate: fn(&Deferred) -> Option<usize>,
    pub explained: OnceLock<Error>,
}

/// A subject's bytes. The shortest need no allocation of their own.
pub(crate) enum Copied {
    Near(usize, [u8; 64]),
    Far(Box<[u8]>),
}

impl Copied {
    #[inline]
    pub fn of(bytes: &[u8]) -> Copied {
        let mut near = [0; 64];
        let Some(room) = near.get_mut(..bytes.len()) else { return Copied::Far(bytes.into()) };
        room.copy_from_slice(bytes);
        Copied::Near(bytes.len(), near)
    }

    pub fn get(&self) -> &[u8] {
        match self {
            Copied::Near(length, bytes) => &bytes[..*length],
            Copied::Far(bytes) => bytes,
        }
    }
}

impl Deferred {
    /// The longest subject that is copied.
    pub const LONGEST: usize = 1024;

    pub fn source(&self) -> Source<'_> {
        match core::str::from_utf8(self.bytes.get()) {
            Ok(text) if self.is_text => text.source(),
            _ => self.bytes.get().source(),
        }
    }

    pub(super) fn offset(&self) -> usize {
        let place = self.explained.get().is_none().then(|| (self.locate)(self));
        place.flatten().unwrap_or_else(|| self.details().span.start)
    }

    pub(super) fn details(&self) -> &Details {
        self.explained.get_or_init(|| (self.explain)(self)).details()
    }
}
