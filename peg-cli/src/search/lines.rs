//! Prints the lines that matches touch, and those around them, from the pieces of an input.

use super::Sink;
use crate::input::encoding::Encoding;
use crate::report::{GREEN, MAGENTA, Outcome, PLAIN, RED};
use std::io::{self, Write};

/// The most bytes that are kept of a line that has no match yet, with the context before it.
const LONGEST_WAIT: usize = 256 << 20;

/// Writes parts of lines, with what `find` puts before them.
pub struct Printer<'a> {
    pub out: &'a mut dyn Write,
    pub encoding: Encoding,
    /// The input's name, where it is shown.
    pub name: Option<&'a [u8]>,
    /// A NUL follows the name.
    pub null: bool,
    pub numbers: bool,
    pub colours: bool,
}

impl Printer<'_> {
    fn painted(&mut self, colour: &str, text: &[u8]) -> io::Result<()> {
        if !self.colours || text.is_empty() {
            return self.out.write_all(text);
        }
        [colour.as_bytes(), text, PLAIN.as_bytes()]
            .iter()
            .try_for_each(|part| self.out.write_all(part))
    }

    /// The input's name and the line's number, where they are shown, each with `mark` after it.
    pub fn heading(&mut self, line: Option<u64>, mark: u8) -> io::Result<()> {
        if let Some(name) = self.name {
            self.painted(MAGENTA, name)?;
            self.out.write_all(&[if self.null { 0 } else { mark }])?;
        }
        if let Some(line) = line.filter(|_| self.numbers) {
            self.painted(GREEN, line.to_string().as_bytes())?;
            self.out.write_all(&[mark])?;
        }
        Ok(())
    }

    /// Decoded `text`. A match is coloured, apart from the line end that it may have.
    pub fn text(&mut self, text: &[u8], is_match: bool) -> io::Result<()> {
        let text = self.encoding.displayed(text);
        let visible = text.strip_suffix(b"\r\n").or(text.strip_suffix(b"\n")).unwrap_or(&text);
        let (coloured, plain) = text.split_at(if is_match { visible.len() } else { 0 });
        self.painted(RED, coloured)?;
        self.out.write_all(plain)
    }
}

/// How many lines are shown around one that has a match.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Context {
    pub before: u64,
    pub after: u64,
}

/// Follows the lines of one input.
pub struct Lines<'a, 'p> {
    /// `None` to count only.
    printer: Option<&'a mut Printer<'p>>,
    context: Context,
    /// A line has been printed, of this input or an earlier one.
    has_printed: bool,
    /// The number of the line after the last that was printed of this input.
    unprinted: Option<u64>,
    number: u64,
    /// The line so far, until it has a match, after the whole lines that may be its context.
    waiting: Vec<u8>,
    /// How many whole lines are waiting.
    before: u64,
    /// How many more lines are the context of the last match.
    after: u64,
    /// The line has a match, and its start has been printed.
    is_open: bool,
    count: u64,
}

impl<'a, 'p> Lines<'a, 'p> {
    /// Starts an input. `has_printed` says that an earlier one has printed a line.
    pub fn new(printer: Option<&'a mut Printer<'p>>, context: Context, has_printed: bool) -> Self {
        let (unprinted, waiting, before, after, is_open, count) = Default::default();
        let number = 1;
        Lines {
            printer,
            context,
            has_printed,
            unprinted,
            number,
            waiting,
            before,
            after,
            is_open,
            count,
        }
    }

    /// Ends the last line, and gives the number of lines that have a match.
    pub fn finish(mut self) -> Outcome<u64> {
        if self.is_open || self.after > 0 && !self.waiting.is_empty() {
            self.piece(b"\n", None)?;
        }
        Ok(self.count)
    }

    /// Passes over unmatched text, keeping what a later match may need.
    fn pass(&mut self, text: &[u8]) -> Outcome<()> {
        if self.printer.is_none() {
            return Ok(());
        }
        let ends = memchr::memchr_iter(b'\n', text).count() as u64;
        let kept = (self.before + ends).min(self.context.before);
        let dropped = self.before + ends - kept;
        if ends > kept {
            let end = memchr::memrchr_iter(b'\n', text).nth(kept as usize);
            self.waiting.clear();
            self.waiting.extend(&text[end.map_or(0, |end| end + 1)..]);
        } else {
            let end = memchr::memchr_iter(b'\n', &self.waiting).take(dropped as usize).last();
            self.waiting.drain(..end.map_or(0, |end| end + 1));
            self.waiting.extend(text);
        }
        (self.number, self.before) = (self.number + ends, kept);
        self.check_length()
    }

    fn check_length(&self) -> Outcome<()> {
        if self.waiting.len() <= LONGEST_WAIT {
            return Ok(());
        }
        let (line, with) = (self.number, if self.before > 0 { ", with its context," } else { "" });
        let message = format!("line {line}{with} is longer than the limit of {LONGEST_WAIT} bytes");
        Err((message + "\nhelp: `-o`, `-c` and `--json` do not keep lines").into())
    }

    /// Prints the lines that are waiting. `mark` is that of the last, the current one.
    fn release(&mut self, mark: u8) -> io::Result<()> {
        let Some(printer) = &mut self.printer else { return Ok(()) };
        let first = self.number - std::mem::take(&mut self.before);
        if self.context != Context::default() && self.has_printed && self.unprinted != Some(first) {
            printer.out.write_all(b"--\n")?;
        }
        let mut lines = self.waiting.split_inclusive(|&byte| byte == b'\n');
        for number in first..=self.number {
            printer.heading(Some(number), if number == self.number { mark } else { b'-' })?;
            printer.text(lines.next().unwrap_or_default(), false)?;
        }
        self.waiting.clear();
        (self.has_printed, self.unprinted) = (true, Some(self.number + 1));
        Ok(())
    }

    fn open(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.is_open, true) {
            return Ok(());
        }
        (self.count, self.after) = (self.count + 1, self.context.after);
        self.release(b':')
    }
}

impl Sink for Lines<'_, '_> {
    fn piece(&mut self, mut text: &[u8], made: Option<&[u8]>) -> Outcome<bool> {
        let is_match = made.is_some();
        loop {
            if is_match {
                self.open()?;
            } else if !self.is_open && self.after == 0 {
                return self.pass(text).map(|()| true);
            }
            let end = memchr::memchr(b'\n', text);
            let (part, rest) = text.split_at(end.map_or(text.len(), |end| end + 1));
            if !self.is_open {
                self.waiting.extend(part);
                self.check_length()?;
                if end.is_some() {
                    self.after -= 1;
                    self.release(b'-')?;
                }
            } else if let Some(printer) = &mut self.printer {
                printer.text(part, is_match)?;
            }
            if end.is_some() {
                (self.number, self.is_open) = (self.number + 1, false);
            }
            if rest.is_empty() {
                return Ok(true);
            }
            text = rest;
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.printer.as_mut().map_or(Ok(()), |printer| printer.out.flush())
    }
}
