//! A position in the log of a match, and what generated builders do with it.
//!
//! Builders recurse. A debug build gives whatever it inlines stack slots of its own, so there nothing
//! here is inlined.

use super::call::Lifetime;
use super::convert::{Fallible, FromCapture, Gives, Passes, Piece, Yield};
use super::cursor::Cursor;
use super::plain_guard::{OWN_TEXT, Yields};
use super::progress::Progress;
use crate::binary::{Binary, FromBits, count_in, count_of};
use crate::build::host::Host;
use crate::error::Cause;
use crate::program::{Program, capture, flag};
use crate::scan::Shrinking;
use crate::state::log::{CLOSE, Entry, NOTE};
use crate::state::{Context, FAIL, State};
use crate::subject::Sliced;
use crate::value::{Arguments, Sink};
use crate::{Error, ErrorKind, Subject, Value, Values};
use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

/// Reads the log of a match from left to right.
pub struct Reader<'r, 'i> {
    pub(crate) entries: Shrinking<'r, Entry>,
    pub(crate) next: usize,
    /// Once `next` is past this, the entries that have been read are freed.
    pub(super) spent_at: usize,
    pub(crate) context: &'r mut Context<'i>,
    /// The context's subject, one load nearer; empty if that is not text.
    pub(super) text: &'i str,
    /// The extent of the match, or of the capture whose function is running.
    pub(crate) span: Range<usize>,
    /// Where the running function's arguments start on the value stack.
    pub(super) arguments: usize,
    /// Values below this belong to another pattern's evaluation.
    pub(super) lowest_value: usize,
    /// While above zero, stashed values may be needed again, so they are cloned and not moved.
    pub(super) copying: u32,
    /// What the last guard decided, the position after it; or the last count. `FAIL` for none.
    pub(super) verdict: usize,
    pub(super) hit_end: bool,
    pub(super) yields: Yields,
    pub(super) chains: super::chain::Chains,
    /// How many items of lists could not be built.
    pub(super) unbuilt: usize,
    /// The value that is being built is the count of a loop.
    pub(super) wants_count: bool,
}

impl<'r, 'i> Reader<'r, 'i> {
    /// A reader of the whole log, for the match at `span`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(st: &'r mut State<'i>, span: Range<usize>) -> Self {
        Reader::up_to(st, usize::MAX, span)
    }

    /// The same for its first `count` entries.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn up_to(st: &'r mut State<'i>, count: usize, span: Range<usize>) -> Self {
        Reader::prepare(st);
        let entries = st.log.entries();
        Reader {
            entries: Shrinking::fixed(&entries[..count.min(entries.len())]),
            ..Reader::without_log(&mut st.context, span)
        }
    }

    /// Clears what an earlier reader of the log has left behind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn prepare(st: &mut State<'i>) {
        if let Some(cold) = &mut st.context.cold {
            let work = &mut cold.workspace;
            work.scopes.truncate(st.log.stable);
            work.built.clear();
            // An error leaves its frames behind.
            if !work.frames.is_empty() {
                work.frames.clear();
                work.fields.clear();
                work.slots.clear();
                work.buffer.truncate(0);
            }
        }
        st.log.stable = usize::MAX;
        st.context.depth = 0;
    }

    /// A reader for code that needs only the text at `span`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn without_log(context: &'r mut Context<'i>, span: Range<usize>) -> Self {
        Reader {
            entries: Shrinking::fixed(&[]),
            next: 0,
            spent_at: usize::MAX,
            text: context.source.text.unwrap_or_default(),
            context,
            span,
            arguments: 0,
            lowest_value: 0,
            copying: 0,
            verdict: FAIL,
            hit_end: false,
            yields: Yields::Value,
            chains: super::chain::Chains::default(),
            unbuilt: 0,
            wants_count: false,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn entry(&mut self) -> Entry {
        let entry = self.entries.get(self.next).copied().unwrap_or(Entry::new(CLOSE, 0));
        self.next += 1;
        entry
    }

    /// The part of the subject in `range`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slice<S: Subject + ?Sized>(&self, range: Range<usize>) -> &'i S {
        match S::IS_TEXT {
            true => S::of_text(crate::scan::substring(self.text, range)),
            false => self.context.source.slice(range),
        }
    }

    /// Reads an entry, and gives its position, or the count of a list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn payload(&mut self) -> usize {
        self.entry().payload()
    }

    /// Reads `{}`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn position(&mut self) -> usize {
        self.next += 1;
        self.context.origin + self.payload()
    }

    /// Reads the note that says which alternative matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn alternative(&mut self) -> u32 {
        self.entry().number()
    }

    /// The number of the next note, which stays unread.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_alternative(&self) -> u32 {
        self.entries.get(self.next).map_or(0, |entry| entry.number())
    }

    /// The position of the entry that has just been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn last_position(&self) -> usize {
        self.entries.get(self.next.wrapping_sub(1)).map_or(0, |entry| entry.payload())
    }

    /// The subject between two positions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn between<S: Subject + ?Sized>(&self, (start, end): (usize, usize)) -> &'i S {
        self.slice(start..end)
    }

    /// The span between two positions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self, (start, end): (usize, usize)) -> Range<usize> {
        self.context.origin + start..self.context.origin + end
    }

    /// Reads a close, and gives the subject from `start` up to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text_from<S: Subject + ?Sized>(&mut self, start: usize) -> &'i S {
        let end = self.payload();
        self.slice(start..end)
    }

    /// Reads an open and its close, and gives the subject between them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text<S: Subject + ?Sized>(&mut self) -> &'i S {
        let (entries, next) = (&*self.entries, self.next);
        self.next = next + 2;
        if next < entries.len().saturating_sub(1) {
            return self.slice(entries[next].payload()..entries[next + 1].payload());
        }
        S::empty()
    }

    /// The index of the close of the capture that the reader is inside.
    pub(crate) fn find_close(&self) -> usize {
        let mut depth = 0_usize;
        let rest = self.entries.get(self.next..).unwrap_or(&[]);
        let is_close = |entry: &Entry| {
            let was_outermost = depth == 0;
            depth = (depth + usize::from(entry.opens()))
                .saturating_sub(usize::from(entry.class() == CLOSE));
            was_outermost && entry.class() == CLOSE
        };
        self.next + rest.iter().position(is_close).unwrap_or(rest.len())
    }

    /// Moves past the close of the capture that the reader is inside, and gives its position.
    pub(crate) fn skip_to_close(&mut self) -> usize {
        self.next = self.find_close();
        self.payload()
    }

    /// Passes over what a pattern with no values has logged, and the note that ends it.
    #[inline]
    pub fn pass(&mut self) {
        while let Some(&entry) = self.entries.get(self.next) {
            self.next += 1;
            if entry.class() == NOTE {
                return;
            } else if entry.opens() {
                self.skip_to_close();
            }
        }
    }

    /// The position of the next entry, which stays unread.
    #[inline]
    pub fn next_position(&self) -> usize {
        self.entries.get(self.next).map_or(0, |entry| entry.payload())
    }

    /// LPeg's values of the match.
    pub fn values(&mut self, host: &dyn Host) -> Result<Values<'i>, Error> {
        // Plain text captures are the common case, and need none of the evaluator's stacks.
        let (program, source) = (host.program(), self.context.source);
        let mut values = Vec::new();
        while let Some(&[open, close]) = self.entries.get(self.next..self.next + 2)
            && open.opens()
            && close.class() == CLOSE
            && program.word(open.number() as usize).op() == capture::SIMPLE
            && self.context.limits.capture_depth > 0
        {
            values.push(Value::slice(source, open.payload()..close.payload()));
            self.next += 2;
        }
        if self.entries.get(self.next).is_none_or(|entry| entry.class() == CLOSE) {
            return Ok(Values(values));
        }
        let outer = core::mem::replace(&mut self.work().values, values);
        let lowest = core::mem::take(&mut self.lowest_value);
        self.copying += u32::from(program.has(flag::BACK_CAPTURES));
        self.evaluate_apart(host, false)?;
        self.lowest_value = lowest;
        Ok(Values(core::mem::replace(&mut self.work().values, outer)))
    }

    /// Evaluates the next capture as LPeg would, and gives its first value.
    pub fn value(&mut self, host: &dyn Host) -> Result<Value<'i>, Error> {
        let first = self.evaluate_apart(host, true)?;
        let values = &mut self.work().values;
        values.truncate(first + 1);
        Ok(if values.len() > first { values.pop().unwrap_or_default() } else { Value::Nil })
    }

    /// Evaluates the next capture, which yields text.
    #[inline]
    pub fn string<S: Subject + ?Sized>(&mut self, host: &dyn Host) -> Result<Cow<'i, S>, Error>
    where
        Cow<'i, S>: Yield<'i, super::convert::Borrowed>,
    {
        let start = self.next_position();
        // A `char` or a `String` that is all of the text is still a `str`, even among bytes.
        let value = match self.value(host)? {
            Value::Text(Cow::Borrowed(text)) if !S::IS_TEXT => Value::Bytes(text.as_bytes().into()),
            Value::Text(Cow::Owned(text)) if !S::IS_TEXT => Value::Bytes(text.into_bytes().into()),
            value => value,
        };
        let kind = value.kind();
        if let Value::Text(Cow::Owned(_)) | Value::Bytes(Cow::Owned(_)) = &value {
            let address = value.as_bytes().map_or(0, |text| text.as_ptr().addr());
            let span = start..self.recent().end;
            self.work().built.push((address, span));
        }
        Yield::from_value(value).ok_or_else(|| {
            Error::new(
                ErrorKind::Capture,
                self.recent(),
                format!("expected text, but the capture gave {kind}"),
            )
        })
    }

    /// As [`string`](Self::string), for `{~ p ~}`, which often has nothing to replace.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn substitution<S: Subject + ?Sized>(
        &mut self,
        host: &dyn Host,
    ) -> Result<Cow<'i, S>, Error>
    where
        Cow<'i, S>: Yield<'i, super::convert::Borrowed>,
    {
        match self.entries.get(self.next + 1) {
            Some(entry) if entry.class() == CLOSE => Ok(Cow::Borrowed(self.text())),
            _ => self.string(host),
        }
    }

    /// The indices of the open and close of the group that entry `before` refers to.
    pub(super) fn find_group(
        &mut self,
        program: &Program<'_>,
        group: u32,
        before: usize,
        at: usize,
    ) -> Result<(usize, usize), Error> {
        self.context.cold().workspace.scopes.find(&self.entries[..before], group).ok_or_else(|| {
            let name = program.name(group);
            Error::new(
                ErrorKind::Capture,
                at..at,
                format!("there is no group named `{name}` to refer back to"),
            )
        })
    }

    /// What an error needs to know of the reader. As a copy, it lets the reader stay in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn progress(&self) -> Progress<'_, 'i> {
        Progress {
            context: self.context,
            entries: &self.entries,
            next: self.next,
            start: self.span.start,
        }
    }

    /// An empty range at the last position that was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn recent(&self) -> Range<usize> {
        self.progress().recent()
    }

    /// The first position that is still to be read, or else the last one that was.
    #[cold]
    fn upcoming(&self) -> usize {
        let mut unread = self.entries.iter().skip(self.next);
        let next = unread.find(|entry| entry.opens() || entry.class() == CLOSE);
        next.map_or(self.recent().start, |entry| entry.payload())
    }

    /// Converts captured text to the type that the grammar declares for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn convert<S: Subject + ?Sized, T: FromCapture<'i, S>>(
        &self,
        text: &'i S,
    ) -> Result<T, Error> {
        match T::from_capture(text) {
            Ok(value) => Ok(value),
            Err(error) => Err(self.progress().unconvertible::<T>(text.as_ref(), error.into())),
        }
    }

    /// As [`convert`](Self::convert), for text that may have been built.
    #[inline]
    pub fn convert_built<S: Subject + ?Sized, K, T>(&self, text: Cow<'i, S>) -> Result<T, Error>
    where
        T: super::convert::FromBuilt<'i, S, K>,
    {
        T::from_built(text)
            .map_err(|(text, error)| self.progress().unconvertible::<T>((*text).as_ref(), error))
    }

    /// Turns the error of a `->?` action into the error of the parse. Its pattern ran from
    /// `start` to the close that has just been read.
    #[inline]
    pub fn checked<R: Fallible<Error: Into<Cause>>>(
        &self,
        start: usize,
        result: R,
    ) -> Result<R::Value, Error> {
        result.result().map_err(|error| Error::of_action(start..self.recent().end, error.into()))
    }

    /// As [`checked`](Self::checked), for a pattern between two positions.
    #[inline]
    pub fn checked_between<R: Fallible<Error: Into<Cause>>>(
        &self,
        (start, end): (usize, usize),
        result: R,
    ) -> Result<R::Value, Error> {
        result.result().map_err(|error| Error::of_action(start..end, error.into()))
    }

    /// A value that every match of the grammar sets.
    #[inline]
    pub fn present<T>(&self, value: Option<T>) -> Result<T, Error> {
        value.ok_or_else(|| {
            Error::new(ErrorKind::Capture, self.recent(), "a capture that is needed gave no value")
        })
    }

    /// Starts building a recursive rule's value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self) -> Result<(), Error> {
        self.context.depth += 1;
        if self.context.depth > self.context.limits.capture_depth
            || self.context.native_stack_is_spent()
        {
            return Err(self.too_deep(self.upcoming()));
        }
        Ok(())
    }

    /// Ends what [`enter`](Self::enter) started.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self) {
        self.context.depth -= 1;
    }

    #[cold]
    pub(super) fn too_deep(&self, at: usize) -> Error {
        let limits = &self.context.limits;
        let message = if self.context.native_stack_is_spent() {
            format!(
                "too deeply nested: building the output is over the native stack limit of {} bytes",
                limits.native_stack
            )
        } else {
            format!(
                "too deeply nested: captures are over the depth limit of {}",
                limits.capture_depth
            )
        };
        Error::new(ErrorKind::TooDeep, at..at, message)
    }

    /// The arguments of the running function of an untyped pattern, and the place for its results.
    #[inline]
    pub fn call(&mut self) -> (Arguments<'_, 'i>, Sink<'_, 'i>) {
        let (source, first, span) = (self.context.source, self.arguments, self.span.clone());
        let work = self.work();
        let values = work.values.get_mut(first..).unwrap_or(&mut []);
        (Arguments::new(values, span.clone()), Sink::new(&mut work.results, source, span))
    }

    /// Gives a typed value to the substitution or string capture around it.
    #[inline]
    pub fn give_piece(&mut self, piece: impl Piece) {
        // As text, a `u8` would be a byte.
        match piece.integer().filter(|_| self.wants_count) {
            Some(number) => self.work().results.push(number.into()),
            None => piece.put(&mut self.call().1),
        }
    }

    /// Gives the loop after the running group its count.
    #[inline]
    pub fn give_count(&mut self, count: impl Piece) {
        #[cold]
        fn of_text(reader: &mut Reader<'_, '_>, text: impl Piece) -> Option<usize> {
            text.put(&mut reader.call().1);
            count_in(reader.work().results.drain(..).next()?.as_bytes()?)
        }
        self.verdict =
            count.integer().map_or_else(|| of_text(self, count), count_of).unwrap_or(FAIL);
    }

    /// Reads `%<…>`, whose type has this code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn binary<T: FromBits>(&mut self, code: u8) -> T {
        let at = self.payload();
        T::from_low_bits(Binary(code).bits(self.context.source.bytes, at))
    }

    /// The same for the number that the running group has matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guarded_binary<T: FromBits>(&self, code: u8) -> T {
        T::from_low_bits(Binary(code).bits(self.context.source.bytes, self.span.start))
    }

    /// The place in the subject of the running guard.
    pub fn cursor<S: Subject + ?Sized>(&self) -> Cursor<'i, S> {
        Cursor::new(S::within(self.context.source), self.span.end, self.context.origin)
    }

    /// The same, over the tokens whose kinds are the subject.
    pub fn token_cursor<'t, T>(&self, tokens: &'t [T]) -> Cursor<'t, [T]> {
        Cursor::new(tokens.part_or_empty(0..self.context.source.bytes.len()), self.span.end, 0)
    }

    /// Those of `tokens` whose `kinds` are this part of the subject.
    #[inline]
    pub fn tokens<'t, T>(&self, kinds: &[u8], tokens: &'t [T]) -> &'t [T] {
        tokens.part_or_empty(self.context.source.range_of(kinds).unwrap_or_default())
    }

    /// The text that the running guard's pattern matched.
    pub fn guarded<S: Subject + ?Sized>(&self) -> &'i S {
        self.slice(self.span.clone())
    }

    /// Records what the running guard decided.
    pub fn decide<S: Sliced + ?Sized>(&mut self, cursor: &Cursor<'_, S>, result: impl Passes) {
        (self.verdict, self.hit_end) = cursor.outcome();
        if !result.passes() {
            self.verdict = FAIL;
        }
    }

    /// Records the decision of a guard that yields a typed value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decide_with<S: Sliced + ?Sized, K, T: Yield<'i, K>>(
        &mut self,
        cursor: &Cursor<'_, S>,
        result: impl Gives<T>,
    ) {
        let value = result.given();
        self.decide(cursor, value.is_some());
        let Some(value) = value else { return };
        let own = (
            self.text.as_ptr().addr() + self.span.start,
            self.verdict.wrapping_sub(self.span.start),
        );
        match value.as_text() {
            Some(text)
                if self.yields == Yields::Nothing && own == (text.as_ptr().addr(), text.len()) =>
            {
                self.yields = Yields::OwnText;
            }
            _ => {
                self.yields = Yields::Value;
                self.work().results.push(value.into_value());
            }
        }
    }

    /// The text of the guard whose open has just been read, if that is the value that it yielded.
    #[inline]
    pub(super) fn own_text(&self) -> Option<&'i str> {
        let [open, note, close] = *self.entries.get(self.next.wrapping_sub(1)..)?.first_chunk()?;
        (note.tag() == OWN_TEXT).then(|| self.slice(open.payload()..close.payload()))
    }

    /// Reads the typed value that a guard yielded.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn yielded<K, T: Yield<'i, K>>(&mut self) -> Result<T, Error> {
        self.next += 1;
        let Some(text) = self.own_text() else { return self.stashed() };
        self.next += 2;
        self.present(T::from_text(text))
    }

    fn stashed<K, T: Yield<'i, K>>(&mut self) -> Result<T, Error> {
        let note = self.entries.get(self.next).copied().filter(|entry| entry.class() == NOTE);
        let is_needed_again = self.copying > 0;
        let value = note.map(|note| match &mut self.work().stash[note.payload()] {
            text @ (Value::Text(_) | Value::Bytes(_)) if is_needed_again => text.clone(),
            value => core::mem::take(value),
        });
        self.skip_to_close();
        self.present(value.and_then(T::from_value))
    }

    /// A witness of the subject's lifetime, for [`rule`](super::call::rule).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lifetime(&self) -> Lifetime<'i> {
        Lifetime(core::marker::PhantomData)
    }
}
