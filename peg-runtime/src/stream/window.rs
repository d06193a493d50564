//! The part of a stream that is in memory: reading into it, sliding it, and placing errors in it.

use super::Feed;
use crate::error::{Cause, Place};
use crate::scan::Buffer;
use crate::state::State;
use crate::subject::Source;
use crate::subject::sealed::Sealed;
use crate::{Error, ErrorKind, Input, Limits, Subject, Value};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The least room that is made for reading. A window of this size stays in the processor's cache.
const ROOM: usize = 64 * 1024;
/// An attempt that has seen no more than this is always made again as soon as there is more input.
const SHORT_ATTEMPT: usize = 256;
/// The bytes that longer attempts may scan again before they have to wait for more input.
const MOST_CREDIT: usize = 16 * 1024 * 1024;
/// The credit that each byte of input earns, and so the worst factor on the time of a search.
const CREDIT_PER_BYTE: usize = 4;

/// A sliding window on a stream of `S`. Positions count from the start of the window.
pub(super) struct Window<S: ?Sized, F> {
    feed: F,
    buffer: Buffer,
    /// The offset in the stream of the window's first byte.
    pub origin: u64,
    /// The line and column of that byte.
    place: Place,
    /// The window reaches the end of the input.
    pub is_last: bool,
    /// The feed has ended, or given invalid text. Unless `is_last`, what follows is an error.
    is_dry: bool,
    /// A read that failed after others had brought input, which is searched first.
    failure: Option<Cause>,
    credit: usize,
    pub limits: Limits,
    pub arguments: Vec<Value<'static>>,
    subject: PhantomData<fn(&S)>,
}

impl<S: Subject + ?Sized, F: Feed> Window<S, F> {
    pub fn new(feed: F) -> Self {
        Window {
            feed,
            buffer: Buffer::default(),
            origin: 0,
            place: Place::START,
            is_last: false,
            is_dry: false,
            failure: None,
            credit: MOST_CREDIT,
            limits: Limits::new(),
            arguments: Vec::new(),
            subject: PhantomData,
        }
    }

    #[inline(always)]
    pub fn source(&self) -> Source<'_> {
        if S::IS_TEXT { self.buffer.text().source() } else { self.buffer.bytes().source() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.source().bytes.len()
    }

    /// A state for matching in the window, with this much left of the budget of steps.
    #[inline(always)]
    pub fn state(&self, steps: u64) -> State<'_> {
        let subject: &S = self.source().slice(0..self.len());
        let arguments = (!self.arguments.is_empty()).then(|| self.arguments.clone());
        let mut st =
            State::new(Input { arguments, ..Input::<S>::new(subject).limits(self.limits) });
        (st.context.origin, st.context.steps) = (self.origin as usize, steps);
        st.edges.partial = !self.is_last;
        st
    }

    /// Moves `error` from its place in the window to its place in the stream.
    #[cold]
    pub fn locate(&self, mut error: Error) -> Error {
        let details = error.details_mut();
        // The window has counted lines, which a binary format does not have.
        let is_binary = details.place.unit.is_some();
        let offset = Place { column: self.origin as usize + 1, ..Place::START };
        let source = Source { is_binary, ..self.source() };
        details.locate(source, 0, if is_binary { &offset } else { &self.place });
        let shift = |at: usize| usize::try_from(self.origin + at as u64).unwrap_or(usize::MAX);
        let notes = details.notes.iter_mut().map(|note| &mut note.span);
        for span in notes.chain([&mut details.span]) {
            *span = shift(span.start)..shift(span.end);
        }
        error
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind, at: usize, message: impl Into<String>) -> Error {
        self.locate(Error::new(kind, at..at, message))
    }

    #[cold]
    pub fn io_error(&self, at: usize, action: &str, cause: Cause) -> Error {
        self.error(ErrorKind::Io, at, format!("cannot {action}: {cause}")).caused_by(cause)
    }

    /// Slides the window, if it is short of room, up to `history` bytes before `needed`. Returns
    /// how far it moved.
    pub fn slide(&mut self, needed: usize, history: usize) -> usize {
        if self.buffer.room().len() >= ROOM / 4 {
            return 0;
        }
        let (source, mut cut) = (self.source(), needed.saturating_sub(history));
        while !source.is_boundary(cut) {
            cut -= 1;
        }
        let pending = self.len() - needed;
        self.place.advance_column(&self.buffer.bytes()[..cut], S::IS_TEXT);
        self.place.line = self.place.line.saturating_add(self.buffer.discard(cut));
        self.origin += cut as u64;
        // The room grows with what is kept, so that moving it takes constant time per byte read.
        let kept = self.buffer.bytes().len();
        let allowed = self.limits.stream_buffer.saturating_sub(pending).max(kept - pending);
        self.buffer.reserve(kept.min(allowed).max(ROOM));
        cut
    }

    /// Reads until there is something new to match, or no room. The input from `needed` on is to
    /// be kept, and the attempt at `retried` will be made again.
    pub fn read(&mut self, needed: usize, retried: usize) -> Result<(), Error> {
        let (before, limit) = (self.len(), self.limits.stream_buffer);
        if before - needed > limit {
            let message = format!(
                "matching here needs more than the stream buffer limit of {limit} bytes at once"
            );
            return Err(self.error(ErrorKind::BufferFull, needed, message));
        }
        // Making a long attempt again after each small read would take quadratic time.
        let cost = Some(before - retried).filter(|&cost| cost > SHORT_ATTEMPT).unwrap_or(0);
        while !self.is_dry && self.failure.is_none() {
            let allowed = limit.saturating_sub(self.buffer.bytes().len() - needed);
            if self.buffer.room().is_empty() {
                self.buffer.reserve(ROOM.max(cost.min(allowed)));
            }
            let room = self.buffer.room();
            let most = room.len().min(allowed.saturating_add(1));
            match self.feed.feed(&mut room[..most]) {
                Ok(length) => self.accept(length),
                Err(cause) => self.failure = Some(cause),
            }
            if self.len() > before && (self.credit >= cost || self.len() - needed > limit) {
                break;
            }
        }
        self.credit = self.credit.saturating_sub(cost);
        if self.len() > before || self.is_last {
            return Ok(());
        }
        Err(match self.failure.take() {
            Some(cause) => self.io_error(before, "read the input", cause),
            None => self.invalid_text(),
        })
    }

    fn accept(&mut self, length: usize) {
        self.is_dry = length == 0 || !self.buffer.fill(length, S::IS_TEXT);
        self.is_last = length == 0 && self.len() == self.buffer.bytes().len();
        let earned = length.saturating_mul(CREDIT_PER_BYTE);
        self.credit = self.credit.saturating_add(earned).min(MOST_CREDIT.max(self.len()));
    }

    #[cold]
    fn invalid_text(&self) -> Error {
        let rest = &self.buffer.bytes()[self.len()..];
        let message = match core::str::from_utf8(rest).map_err(|error| error.error_len()) {
            Err(Some(_)) => format!("invalid UTF-8, starting with the byte 0x{:02X}", rest[0]),
            _ => "invalid UTF-8: the input ends inside a character".into(),
        };
        self.error(ErrorKind::InvalidUtf8, self.len(), message)
    }
}
