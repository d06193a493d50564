//! How far a reader has come, which places the errors of building.

use crate::error::{Cause, quote_briefly};
use crate::state::Context;
use crate::state::log::{CLOSE, Entry};
use crate::{Error, ErrorKind};
use alloc::format;
use core::ops::Range;

pub(super) struct Progress<'r, 'i> {
    pub context: &'r Context<'i>,
    pub entries: &'r [Entry],
    pub next: usize,
    /// Where the match starts.
    pub start: usize,
}

impl Progress<'_, '_> {
    /// An empty range at the last position that was read.
    #[cold]
    pub fn recent(&self) -> Range<usize> {
        let read = self.entries.get(..self.next).unwrap_or(self.entries);
        let last = read.iter().rfind(|entry| entry.opens() || entry.class() == CLOSE);
        let at = last.map_or(self.start, |entry| entry.payload());
        at..at
    }

    #[cold]
    pub fn unconvertible<T>(&self, text: &[u8], cause: Cause) -> Error {
        self.conversion_error(core::any::type_name::<T>(), text, cause)
    }

    #[cold]
    fn conversion_error(&self, name: &str, text: &[u8], cause: Cause) -> Error {
        let name = if name.contains('<') { name } else { name.rsplit("::").next().unwrap_or(name) };
        let built = self.context.cold.iter().flat_map(|cold| &cold.workspace.built);
        let built = built.rev().find(|built| built.0 == text.as_ptr().addr());
        let range = self.context.source.range_of(text).or(built.map(|built| built.1.clone()));
        let range = range.unwrap_or_else(|| self.recent());
        let message = format!("{} is not a valid `{name}`: {cause}", quote_briefly(text));
        Error::new(ErrorKind::Conversion, range, message).caused_by(cause)
    }
}
