//! Prints the lines that matches touch, from the pieces of a stream as they come.

use crate::encoding::Encoding;
use crate::report::{GREEN, MAGENTA, Outcome, PLAIN, RED};
use std::io::{self, Write};

/// The most bytes of a line that are kept while it has no match yet.
const LONGEST_WAIT: usize = 256 << 20;

/// Writes parts of lines, with what `find` puts before them.
pub struct Printer<'a> {
    pub out: &'a mut dyn Write,
    pub encoding: Encoding,
    /// The input's name, where it is shown.
    pub name: Option<&'a str>,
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

    /// The input's name and the line's number, where they are shown.
    pub fn heading(&mut self, line: Option<u64>) -> io::Result<()> {
        let number = line.filter(|_| self.numbers).map(|line| line.to_string());
        for (colour, field) in [(MAGENTA, self.name), (GREEN, number.as_deref())] {
            if let Some(field) = field {
                self.painted(colour, field.as_bytes())?;
                self.out.write_all(b":")?;
            }
        }
        Ok(())
    }

    pub fn text(&mut self, text: &[u8], is_match: bool) -> io::Result<()> {
        let text = self.encoding.displayed(text);
        let visible = text.strip_suffix(b"\n").unwrap_or(&text).len();
        self.painted(RED, &text[..if is_match { visible } else { 0 }])?;
        self.out.write_all(&text[if is_match { visible } else { 0 }..])
    }
}

/// Follows the lines of one input.
pub struct Lines<'a, 'p> {
    /// `None` to count only.
    printer: Option<&'a mut Printer<'p>>,
    number: u64,
    /// The line so far, until it has a match.
    waiting: Vec<u8>,
    /// The line has any text. After a final line end, there is no line for an empty match to be on.
    exists: bool,
    has_match: bool,
    /// The line has been counted, and its start printed.
    is_open: bool,
    count: u64,
}

impl<'a, 'p> Lines<'a, 'p> {
    pub fn new(printer: Option<&'a mut Printer<'p>>) -> Self {
        let (waiting, exists, has_match, is_open, count) = Default::default();
        Lines { printer, number: 1, waiting, exists, has_match, is_open, count }
    }

    pub fn feed(&mut self, mut text: &[u8], is_match: bool) -> Outcome<()> {
        self.has_match |= is_match;
        while !text.is_empty() {
            self.has_match |= is_match;
            if !self.has_match {
                return self.pass(text);
            }
            let (part, rest) =
                text.split_at(memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1));
            self.open()?;
            if let Some(printer) = &mut self.printer {
                printer.text(part, is_match)?;
            }
            if part.ends_with(b"\n") {
                self.number += 1;
                (self.exists, self.has_match, self.is_open) = (false, false, false);
            }
            text = rest;
        }
        Ok(())
    }

    /// Passes over unmatched text, keeping the start of its last line.
    fn pass(&mut self, text: &[u8]) -> Outcome<()> {
        let start = memchr::memrchr(b'\n', text).map_or(0, |end| end + 1);
        if start > 0 {
            self.number += memchr::memchr_iter(b'\n', text).count() as u64;
            self.waiting.clear();
        }
        self.exists = start < text.len();
        if self.printer.is_some() {
            self.waiting.extend(&text[start..]);
        }
        if self.waiting.len() <= LONGEST_WAIT {
            return Ok(());
        }
        let message =
            format!("line {} is longer than the limit of {LONGEST_WAIT} bytes", self.number);
        Err((message + "\nhelp: `-o`, `-c` and `--json` do not keep lines").into())
    }

    fn open(&mut self) -> io::Result<()> {
        if !std::mem::replace(&mut self.is_open, true) {
            (self.exists, self.count) = (true, self.count + 1);
            if let Some(printer) = &mut self.printer {
                printer.heading(Some(self.number))?;
                printer.text(&self.waiting, false)?;
            }
            self.waiting.clear();
        }
        Ok(())
    }

    /// Ends the last line, and gives the number of lines that have a match.
    pub fn finish(mut self) -> Outcome<u64> {
        if self.has_match && self.exists {
            self.feed(b"\n", false)?;
        }
        Ok(self.count)
    }
}
