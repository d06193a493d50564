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
    pub bytes: Box<[u8]>,
    pub is_text: bool,
    pub start: usize,
    /// The match had to reach the end.
    pub whole: bool,
    pub explain: fn(&Deferred) -> Error,
    pub explained: OnceLock<Error>,
}

impl Deferred {
    /// The longest subject that is copied.
    pub const LONGEST: usize = 1024;

    pub fn source(&self) -> Source<'_> {
        match core::str::from_utf8(&self.bytes) {
            Ok(text) if self.is_text => text.source(),
            _ => self.bytes.source(),
        }
    }

    pub(super) fn details(&self) -> &Details {
        self.explained.get_or_init(|| (self.explain)(self)).details()
    }
}
