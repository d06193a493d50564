//! Evaluates the log into LPeg's values, in one pass and without recursion.
//!
//! An open pushes a frame. A close turns the values above the frame into the capture's own, and
//! hands them to the capture around it. As in LPeg, a capture whose values nothing can use is
//! skipped, so an error in it is never raised.

use super::reader::Reader;
use crate::binary::Binary;
use crate::build::host::Host;
use crate::program::capture::*;
use crate::program::{Program, Word};
use crate::state::log::{CLOSE, Entry, NOTE};
use crate::state::workspace::{Frame, Workspace};
use crate::value::text::{self, Part};
use crate::{Error, ErrorKind, Table, Value};
use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use core::ops::Range;

/// A simple capture directly inside a string capture, which gives it a slot and no value.
const SLOT: u8 = 100;
/// A named group inside a table.
const FIELD: u8 = 101;
/// Another pattern directly inside a fold. It notes, as slots, how many values each of its captures
/// gave, because only the fold's own program can call the fold's function on them.
const RELAY: u8 = 102;
/// The outermost frame of an evaluation.
const APART: u8 = 103;

impl Frame {
    /// A frame that stands for no capture of the log, above `values` values.
    fn outermost(kind: u8, values: usize) -> Frame {
        Frame { kind, used: 0, word: Word::default(), start: 0, values, base: 0, cursor: 0 }
    }
}

fn fault(range: Range<usize>, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Capture, range, message)
}

/// The value of the `binary` at `at`.
fn number(binary: Binary, s: &[u8], at: usize) -> Value<'static> {
    let bits = binary.bits(s, at);
    match binary.width() {
        4 if binary.is(Binary::FLOAT) => f32::from_bits(bits as u32).into(),
        _ if binary.is(Binary::FLOAT) => f64::from_bits(bits).into(),
        _ if binary.is(Binary::SIGNED) => (bits as i64).into(),
        _ => bits.into(),
    }
}

impl Workspace<'_> {
    /// Before a `>>`: if no value has come since the last item of an open table, the table itself is
    /// the previous value, as in LPeg. So it is made now, from what it has so far.
    #[inline(never)]
    fn expose_table(&mut self) -> Result<(), String> {
        let height = self.values.len();
        let is_still_empty = |frame: &Frame| {
            matches!(frame.kind, GROUP | SIMPLE | NUMBERED | BACK) && frame.values == height
        };
        let index = self.frames.iter().rposition(|frame| !is_still_empty(frame));
        let Some(index) = index.filter(|&index| self.frames[index].kind == TABLE) else {
            return Ok(());
        };
        let mut table = self.frames[index];
        if table.used == 0 {
            self.values.insert(table.values, Table::new().into());
            (table.used, table.cursor) = (1, 0);
        }
        table.cursor = self.gather(table.values, table.base, table.cursor)?;
        self.frames[index] = table;
        self.frames[index + 1..].iter_mut().for_each(|frame| frame.values = table.values + 1);
        Ok(())
    }

    /// Moves the values above the exposed table at `index` into it, and the fields from `base` on.
    /// As in LPeg, items are numbered on from the `count` that were captured, whatever a function has
    /// added. Returns the new count.
    #[inline(never)]
    fn gather(&mut self, index: usize, base: usize, mut count: usize) -> Result<usize, String> {
        let (below, items) = self.values.split_at_mut(index + 1);
        match &mut below[index] {
            Value::Table(table) => {
                for item in items {
                    table.set(count, core::mem::take(item));
                    count += 1;
                }
                self.fields.drain(base..).for_each(|(name, value)| table.insert(name, value));
            }
            _ if items.is_empty() && self.fields.len() == base => {}
            other => {
                let kind = other.kind();
                return Err(format!("`>>` replaced its table by {kind}, but more captures follow"));
            }
        }
        self.values.truncate(index + 1);
        Ok(count)
    }
}

impl<'i> Reader<'_, 'i> {
    #[inline(always)]
    pub(crate) fn work(&mut self) -> &mut Workspace<'i> {
        &mut self.context.cold().workspace
    }

    /// Evaluates captures up to the close of the one that the reader is inside, or the end of the
    /// log. Their values go to the innermost open frame.
    pub(crate) fn evaluate(&mut self, host: &dyn Host) -> Result<(), Error> {
        self.evaluate_some(host, false)
    }

    /// As [`evaluate`](Self::evaluate), but only the next capture if `one`.
    #[inline(never)]
    fn evaluate_some(&mut self, host: &dyn Host, one: bool) -> Result<(), Error> {
        let program = host.program();
        let floor = self.work().frames.len();
        while let Some(&entry) = self.entries.get(self.next) {
            if entry.class() == CLOSE && self.work().frames.len() == floor {
                break;
            }
            self.advance(host, &program, floor, entry)?;
            if one && self.work().frames.len() == floor {
                break;
            }
        }
        Ok(())
    }

    /// Evaluates what [`evaluate`](Self::evaluate) would, or just the next capture if `one`, apart
    /// from any capture around it. Returns the height of the value stack from before.
    pub(super) fn evaluate_apart(&mut self, host: &dyn Host, one: bool) -> Result<usize, Error> {
        let work = self.work();
        let values = work.values.len();
        work.frames.push(Frame::outermost(APART, values));
        self.evaluate_some(host, one)?;
        self.work().frames.pop();
        Ok(values)
    }

    /// What `%number` would stand for in a string capture around the rest of the log.
    pub(super) fn evaluate_slot(
        &mut self,
        host: &dyn Host,
        number: usize,
    ) -> Result<Option<Value<'i>>, Error> {
        let work = self.work();
        let (values, base) = (work.values.len(), work.slots.len());
        let used = 1 << number.min(10);
        work.frames.push(Frame { used, base, ..Frame::outermost(STRING, values) });
        self.evaluate(host)?;
        let work = self.work();
        work.frames.pop();
        Ok(work.slots.drain(base..).nth(number - 1).filter(|value| !matches!(value, Value::Nil)))
    }

    #[inline(always)]
    fn advance(
        &mut self,
        host: &dyn Host,
        program: &Program<'_>,
        floor: usize,
        entry: Entry,
    ) -> Result<(), Error> {
        self.next += 1;
        if entry.opens() {
            self.open_capture(host, program, floor, entry)
        } else if entry.class() == CLOSE {
            self.close_capture(host, program, floor, entry.payload())
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn open_capture(
        &mut self,
        host: &dyn Host,
        program: &Program<'_>,
        floor: usize,
        entry: Entry,
    ) -> Result<(), Error> {
        let word = program.word(entry.number() as usize);
        let start = entry.payload();
        let (source, most) = (self.context.source, self.context.limits.capture_depth);
        let following = self.entries.get(self.next).copied();
        let work = &mut self.context.cold().workspace;
        let (parent, used, slots) =
            work.frames.last().map_or((GROUP, 0, 0), |frame| (frame.kind, frame.used, frame.base));
        let mut frame = Frame {
            kind: word.op(),
            used: 0,
            word,
            start,
            values: work.values.len(),
            base: 0,
            cursor: start,
        };
        if work.frames.len() > most && work.frames.len() - most > work.chained {
            return Err(self.too_deep(start));
        }

        if matches!(parent, STRING | SLOT) && frame.kind != EMBEDDED {
            let index = work.slots.len() - slots + 1;
            let is_used = index <= 9 && used >> index & 1 != 0;
            if frame.kind == SIMPLE && index <= 9 {
                frame = Frame { kind: SLOT, used, base: slots, cursor: work.slots.len(), ..frame };
                work.slots.push(Value::Nil);
            } else if !is_used {
                work.slots.extend((index <= 9).then_some(Value::Nil));
                self.skip_to_close();
                return Ok(());
            }
        }
        match frame.kind {
            SIMPLE => {
                if let Some(close) = following.filter(|entry| entry.class() == CLOSE) {
                    self.next += 1;
                    work.values.push(Value::slice(source, start..close.payload()));
                    return self.deliver(host, floor, &frame, close.payload());
                }
            }
            NAMED if parent == TABLE => frame.kind = FIELD,
            NAMED | CONSTANT => self.next = self.find_close(),
            NUMBERED if word.b() == 0 => self.next = self.find_close(),
            TABLE => frame.base = work.fields.len(),
            SUBSTITUTION => {
                frame.base = work.buffer.len();
                if let Some(value) = self.unescaped(program, start) {
                    self.work().values.push(value);
                    return self.deliver(host, floor, &frame, self.last_position());
                }
            }
            STRING => {
                frame.base = work.slots.len();
                for part in text::parts(program.text(word)) {
                    if let Part::Capture(index) = part {
                        frame.used |= 1 << index;
                    }
                }
            }
            BACK => {
                let (open, _) = self.find_group(program, word.b(), self.next - 1, start)?;
                self.context.spend(1, start)?;
                self.copying += 1;
                frame.cursor = core::mem::replace(&mut self.next, open + 1);
                self.work().frames.push(frame);
                frame = Frame { kind: GROUP, start: self.entries[open].payload(), ..frame };
            }
            ACCUMULATOR => {
                work.expose_table().map_err(|message| fault(start..start, message))?;
                frame.values = work.values.len();
            }
            MATCH_TIME | TYPED_MATCH_TIME => self.unstash(),
            FOREIGN | EMBEDDED => return self.foreign(host, floor, frame, parent),
            _ => {}
        }
        self.work().frames.push(frame);
        Ok(())
    }

    /// Pushes the values that a match-time function returned.
    pub(crate) fn unstash(&mut self) {
        if let Some(text) = self.own_text() {
            return self.work().values.push(text.into());
        }
        let work = &mut self.context.cold().workspace;
        for note in self.entries[self.next..].iter().take_while(|entry| entry.class() == NOTE) {
            let stashed = &mut work.stash[note.payload()];
            work.values.push(if self.copying > 0 {
                stashed.clone()
            } else {
                core::mem::take(stashed)
            });
        }
    }

    /// Lets the code at the frame's site read the entries up to its close.
    fn foreign(
        &mut self,
        host: &dyn Host,
        floor: usize,
        mut frame: Frame,
        parent: u8,
    ) -> Result<(), Error> {
        // The site's code may evaluate captures in turn.
        if self.context.native_stack_is_spent() {
            return Err(self.too_deep(frame.start));
        }
        if (frame.kind, parent) == (EMBEDDED, FOLD) {
            (frame.kind, frame.base) = (RELAY, self.work().slots.len());
        }
        let is_transparent = frame.kind == EMBEDDED;
        if !is_transparent {
            self.work().frames.push(frame);
        }
        let span = core::mem::replace(&mut self.span, frame.start..frame.start);
        self.arguments = frame.values;
        host.hook(frame.word.b(), self)?;
        self.span = span;
        let end = self.skip_to_close();
        let work = self.work();
        work.frames.truncate(work.frames.len() - usize::from(!is_transparent));
        if frame.kind == RELAY {
            let mut values = work.values.split_off(frame.values).into_iter();
            let results = core::mem::take(&mut work.results);
            for count in work.slots.split_off(frame.base) {
                let child = Frame { values: self.work().values.len(), ..frame };
                let count = count.as_i64().unwrap_or(0) as usize;
                self.work().values.extend(values.by_ref().take(count));
                self.deliver(host, floor, &child, end)?;
            }
            self.work().results = results;
        }
        let work = self.work();
        if frame.kind != FOREIGN {
            if work.results.is_empty() {
                return Ok(());
            }
            frame.values = work.values.len();
        }
        work.values.append(&mut work.results);
        self.deliver(host, floor, &frame, end)
    }

    #[inline(always)]
    fn close_capture(
        &mut self,
        host: &dyn Host,
        program: &Program<'_>,
        floor: usize,
        end: usize,
    ) -> Result<(), Error> {
        let (source, origin) = (self.context.source, self.context.origin);
        let work = &mut self.context.cold().workspace;
        let Some(frame) = work.frames.pop() else { return Ok(()) };
        let (range, first, site) = (frame.start..end, frame.values, frame.word.b());
        let is_empty = work.values.len() == first;
        if is_empty && matches!(frame.kind, GROUP | FIELD | FUNCTION | ACCUMULATOR | SPAN)
            || is_empty && frame.kind == NUMBERED && site > 0
        {
            work.values.push(Value::slice(source, range.clone()));
        }
        match frame.kind {
            SIMPLE => work.values.insert(first, Value::slice(source, range)),
            POSITION => work.values.push(Value::Integer((origin + end) as i64)),
            BINARY => work.values.push(number(Binary(site as u8), source.bytes, frame.start)),
            TABLE if frame.used == 1 => {
                work.gather(first, frame.base, frame.cursor)
                    .map_err(|message| fault(range, message))?;
            }
            TABLE => {
                let mut table = Table::with_items(work.values.drain(first..).collect());
                if work.fields.len() > frame.base {
                    work.fields
                        .drain(frame.base..)
                        .for_each(|(name, value)| table.insert(name, value));
                }
                work.values.push(Value::Table(table));
            }
            SPAN => {
                let is_span =
                    |table: &Table<'_>| table.fields().map(|field| field.0).eq(["end", "start"]);
                let mut table = match &mut work.values[first..] {
                    [Value::Table(inner)] if site == 1 && is_span(inner) => core::mem::take(inner),
                    values => Table::with_items(values.iter_mut().map(core::mem::take).collect()),
                };
                table.insert("start", Value::Integer((origin + range.start) as i64));
                table.insert("end", Value::Integer((origin + end) as i64));
                work.values.truncate(first);
                work.values.push(Value::Table(table));
            }
            FIELD => {
                let name = program
                    .lasting_text(frame.word)
                    .map_or_else(|| Cow::Owned(program.text(frame.word).into()), Cow::Borrowed);
                work.values.truncate(first + 1);
                work.fields.extend(work.values.pop().map(|value| (name, value)));
            }
            SLOT => {
                work.slots[frame.cursor] = Value::slice(source, range);
                return Ok(());
            }
            SUBSTITUTION if work.buffer.len() == frame.base && frame.cursor == frame.start => {
                work.values.push(Value::slice(source, range));
            }
            SUBSTITUTION => {
                work.buffer.push_subject(source, frame.cursor..end);
                work.values.push(work.buffer.finish(source, frame.base, range));
            }
            STRING => {
                let value = match program
                    .lasting_text(frame.word)
                    .filter(|text| !text.bytes().any(|byte| byte == b'%'))
                {
                    Some(text) if source.text.is_some() => text.into(),
                    Some(text) => text.as_bytes().into(),
                    None => text::expand(
                        &mut work.buffer,
                        source,
                        program.text(frame.word),
                        range.clone(),
                        &mut work.slots[frame.base..],
                    )
                    .map_err(|message| fault(range, message))?,
                };
                work.slots.truncate(frame.base);
                work.values.push(value);
            }
            NUMBERED if site > 0 => {
                let count = work.values.len() - first;
                if site as usize > count {
                    return Err(fault(
                        range,
                        format!("`-> {site}` asks for value {site}, but the pattern gave {count}"),
                    ));
                }
                work.values.swap(first, first + site as usize - 1);
                work.values.truncate(first + 1);
            }
            FUNCTION | CONSTANT => self.apply(host, site, first, range)?,
            ACCUMULATOR => {
                if first <= self.lowest_value {
                    return Err(fault(range, "`>>` has no earlier value to accumulate into"));
                }
                self.apply(host, site, first - 1, range)?;
                self.work().values.resize(first, Value::Nil);
            }
            FOLD if frame.base == 0 => return Err(no_first_value(range.start)),
            ARGUMENT => {
                match self.context.arguments.iter().flatten().nth(site as usize - 1).cloned() {
                    Some(value) => self.work().values.push(value),
                    None => {
                        return Err(fault(
                            range,
                            format!(
                                "the pattern uses ${site}, but the input has no argument {site}"
                            ),
                        ));
                    }
                }
            }
            BACK => self.copying -= 1,
            _ => {}
        }
        self.deliver(host, floor, &frame, end)
    }

    /// Hands the values of the capture that has just closed to the one around it.
    #[inline(always)]
    fn deliver(
        &mut self,
        host: &dyn Host,
        floor: usize,
        child: &Frame,
        end: usize,
    ) -> Result<(), Error> {
        match self.work().frames.last() {
            Some(Frame { kind: SUBSTITUTION | STRING | SLOT | FOLD | RELAY | BACK, .. }) => {
                self.consume(host, floor, child, end)
            }
            _ => Ok(()),
        }
    }

    fn consume(
        &mut self,
        host: &dyn Host,
        floor: usize,
        child: &Frame,
        end: usize,
    ) -> Result<(), Error> {
        let source = self.context.source;
        let work = &mut self.context.cold().workspace;
        let is_own = work.frames.len() > floor;
        let Some(parent) = work.frames.last_mut() else { return Ok(()) };
        let range = child.start..end;
        match parent.kind {
            SUBSTITUTION => {
                if let Some(value) = work.values.get(child.values) {
                    // An empty capture stands after skipped text, where this one may have ended.
                    let mut start = child.start;
                    if start == end && parent.cursor < start {
                        start = enclosing_end(&self.entries[self.next..], end);
                    }
                    work.buffer.push_subject(source, parent.cursor..start);
                    work.buffer
                        .push_value(source, value)
                        .map_err(|message| fault(range, message))?;
                    parent.cursor = end;
                }
                work.values.truncate(child.values);
            }
            STRING | SLOT => {
                work.slots.push(
                    work.values.get_mut(child.values).map(core::mem::take).unwrap_or_default(),
                );
                work.values.truncate(child.values);
            }
            FOLD if is_own => {
                let (first, site) = (parent.values, parent.word.b());
                if core::mem::replace(&mut parent.base, 1) == 1 {
                    self.apply(host, site, first, range)?;
                } else if work.values.len() == first {
                    return Err(no_first_value(parent.start));
                }
                self.work().values.resize(first + 1, Value::Nil);
            }
            RELAY => work.slots.push(Value::Integer((work.values.len() - child.values) as i64)),
            BACK => self.next = parent.cursor,
            _ => {}
        }
        Ok(())
    }

    /// Replaces the values from `first` on by what the function at `site` returns for them.
    fn apply(
        &mut self,
        host: &dyn Host,
        site: u32,
        first: usize,
        range: Range<usize>,
    ) -> Result<(), Error> {
        let span = core::mem::replace(&mut self.span, range);
        self.arguments = first;
        host.hook(site, self)?;
        self.span = span;
        let work = self.work();
        work.values.truncate(first);
        work.values.append(&mut work.results);
        Ok(())
    }
}

fn no_first_value(at: usize) -> Error {
    fault(at..at, "`~>` has no first value to start from")
}

/// Where the capture that `entries` are inside ends, if that is before `at`; otherwise `at`.
fn enclosing_end(entries: &[Entry], at: usize) -> usize {
    let mut depth = 0_usize;
    for mark in entries.iter().filter(|entry| entry.opens() || entry.class() == CLOSE) {
        if mark.payload() != at || depth == 0 && !mark.opens() {
            return mark.payload().min(at);
        }
        depth = if mark.opens() { depth + 1 } else { depth - 1 };
    }
    at
}
