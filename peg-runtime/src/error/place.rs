//! Turns an offset into a line, a column and an excerpt with a caret.

use crate::subject::Source;
use alloc::format;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

/// How many bytes of a long line are kept on each side of the place.
const CONTEXT: usize = 60;

#[derive(Clone)]
pub(crate) struct Place {
    pub line: usize,
    pub column: usize,
    pub found: Option<char>,
    is_text: bool,
    excerpt: String,
    caret: Range<usize>,
}

impl Place {
    pub const START: Place = Place {
        line: 1,
        column: 1,
        found: None,
        is_text: true,
        excerpt: String::new(),
        caret: 0..1,
    };

    /// The place of `span`, given that offset `from` is at the line and column of `known`.
    pub fn find(source: Source<'_>, span: Range<usize>, from: usize, known: &Place) -> Place {
        let bytes = source.bytes;
        let at = span.start.min(bytes.len());
        let is_text = source.text.is_some();
        let mut moved = Place { column: known.column, ..Place::START };
        let passed = &bytes[from.min(at)..at];
        moved.advance_column(passed, is_text);
        let line = known.line.saturating_add(passed.iter().filter(|&&byte| byte == b'\n').count());
        let column = moved.column;

        // The middle of a CRLF is drawn as the end of its line.
        let found = Some(unit_at(source, at)).filter(|unit| !unit.is_empty()).map(decode);
        let at = at - usize::from(found == Some('\n') && bytes[..at].ends_with(b"\r"));
        let mut start = at;
        while start > 0
            && bytes[start - 1] != b'\n'
            && (at - start < CONTEXT || !source.is_boundary(start))
        {
            start -= 1;
        }
        let ends_line = |at: usize| matches!(bytes[at..], [] | [b'\n', ..] | [b'\r', b'\n', ..]);
        let mut end = at;
        while !ends_line(end) && (end - at < CONTEXT || !source.is_boundary(end)) {
            end += 1;
        }

        let mut excerpt = String::new();
        let mut caret = 0..0;
        if start > 0 && bytes[start - 1] != b'\n' {
            excerpt += "...";
            caret = 3..3;
        }
        while start < end {
            let unit = unit_at(source, start);
            let width = show(decode(unit), is_text, &mut excerpt);
            caret.start += if start < at { width } else { 0 };
            caret.end += if start < span.end.max(at + 1) { width } else { 0 };
            start += unit.len();
        }
        if !ends_line(end) {
            excerpt += "...";
        }
        Place { line, column, found, is_text, excerpt, caret }
    }

    /// Moves the column past `bytes`.
    pub fn advance_column(&mut self, mut bytes: &[u8], is_text: bool) {
        if let Some(last) = memchr::memrchr(b'\n', bytes) {
            (self.column, bytes) = (1, &bytes[last + 1..]);
        }
        // Sums that fit a byte let the compiler use vectors.
        let starts =
            |part: &[u8]| part.iter().map(|&byte| u8::from(byte as i8 >= -0x40)).sum::<u8>();
        let characters = || bytes.chunks(128).map(|part| usize::from(starts(part))).sum();
        self.column = self.column.saturating_add(if is_text { characters() } else { bytes.len() });
    }

    pub fn describe_found(&self) -> String {
        match self.found {
            None => "end of input".into(),
            Some(byte) if !self.is_text && !byte.is_ascii() => format!("'\\x{:02X}'", byte as u32),
            Some(found) => quote(found.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }

    pub fn draw(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = format!("{}", self.line);
        let (margin, lead) = (number.len(), self.caret.start);
        let carets = "^".repeat(self.caret.len().max(1));
        write!(f, "\n{:margin$} |\n{number} | {}\n", "", self.excerpt)?;
        write!(f, "{:margin$} | {:lead$}{carets}", "", "")
    }
}

/// The character, or in a byte subject the byte, at `at`; empty at the end.
pub fn unit_at(source: Source<'_>, at: usize) -> &[u8] {
    let mut end = at.saturating_add(1);
    while end < source.bytes.len() && !source.is_boundary(end) {
        end += 1;
    }
    source.bytes.get(at..end).unwrap_or(&[])
}

fn decode(unit: &[u8]) -> char {
    let text = core::str::from_utf8(unit).ok();
    text.and_then(|text| text.chars().next()).unwrap_or(char::from(unit[0]))
}

/// Appends a printable form of `unit`, and returns its width on a terminal.
fn show(unit: char, is_text: bool, out: &mut String) -> usize {
    if unit == '\t' {
        out.push_str("    ");
        return 4;
    }
    if unit.is_control() || !is_text && !unit.is_ascii() {
        out.push_str(&format!("\\x{:02X}", unit as u32));
        return 4;
    }
    out.push(unit);
    // The main blocks of zero-width and double-width characters; a full table would be larger
    // than the rest of the runtime.
    match unit as u32 {
        0x300..=0x36F | 0x200B..=0x200F | 0xFE00..=0xFE0F | 0xFEFF => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF00..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}

/// Text as error messages show it: in quotes, on one line, with invisible characters escaped.
pub fn quote(bytes: &[u8]) -> String {
    let mark = if bytes.contains(&b'\'') && !bytes.contains(&b'"') { '"' } else { '\'' };
    let mut out = String::from(mark);
    for chunk in bytes.utf8_chunks() {
        for unit in chunk.valid().chars() {
            match unit {
                '\'' | '"' | '\\' => out.push(unit),
                _ => out.extend(unit.escape_debug()),
            }
        }
        for byte in chunk.invalid() {
            out.push_str(&format!("\\x{byte:02X}"));
        }
    }
    out.push(mark);
    out
}

/// As [`quote`], cut short where the text is long.
pub fn quote_briefly(bytes: &[u8]) -> String {
    const MOST: usize = 40;
    match (MOST..bytes.len()).take(4).find(|&at| bytes[at] & 0xC0 != 0x80 || at == MOST + 3) {
        Some(cut) => quote(&bytes[..cut]) + "...",
        None => quote(bytes),
    }
}
