//! Turns an offset into a line, a column and an excerpt with a caret.

use super::excerpt::Excerpt;
use crate::scan::starts_character;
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
    pub is_text: bool,
    /// What the column counts from 0, where there are no lines.
    pub unit: Option<&'static str>,
    pub excerpt: Excerpt,
}

fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    // Sums that fit a byte let the compiler use vectors.
    let within = |part: &[u8]| part.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    bytes.chunks(128).map(|part| usize::from(within(part))).sum()
}

fn last_line_feed(mut bytes: &[u8]) -> Option<usize> {
    while let Some((before, last)) = bytes.split_last_chunk::<128>()
        && line_feeds(last) == 0
    {
        bytes = before;
    }
    bytes.iter().rposition(|&byte| byte == b'\n')
}

#[inline(never)]
fn line_feeds(bytes: &[u8]) -> usize {
    count(bytes, |byte| byte == b'\n')
}

impl Place {
    pub const START: Place = Place {
        line: 1,
        column: 1,
        found: None,
        is_text: true,
        unit: None,
        excerpt: Excerpt::EMPTY,
    };

    /// The place of `span`, given that offset `from` is at the line and column of `known`.
    pub fn find(source: Source<'_>, span: Range<usize>, from: usize, known: &Place) -> Place {
        let bytes = source.bytes;
        let at = span.start.min(bytes.len());
        let (is_text, excerpt) = (source.text.is_some(), Excerpt::new(source, span, CONTEXT));
        if source.is_binary {
            // In a stream, `known` is the place of the window's start.
            let column = known.column.saturating_add(at - from.min(at));
            let found = bytes.get(at).map(|&byte| byte.into());
            return Place { line: 1, column, found, is_text, unit: Some("offset"), excerpt };
        }
        let mut moved = Place { column: known.column, ..Place::START };
        let passed = &bytes[from.min(at)..at];
        moved.advance_column(passed, is_text);
        let line = known.line.saturating_add(line_feeds(passed));
        let found = source.unit_at(at).map(|(unit, _)| unit);
        Place { line, found, is_text, excerpt, ..moved }
    }

    /// The place of `span`, which is before offset `after`, whose place is `later`. The subject
    /// starts at `first`.
    pub fn find_before(
        source: Source<'_>,
        span: Range<usize>,
        (after, later): (usize, &Place),
        first: &Place,
    ) -> Place {
        let (bytes, mut between) = (source.bytes, Place { column: 0, ..Place::START });
        let feeds = line_feeds(&bytes[span.start..after]);
        let (from, column) = if feeds == 0 {
            between.advance_column(&bytes[span.start..after], later.is_text);
            (span.start, later.column.saturating_sub(between.column))
        } else {
            let feed = last_line_feed(&bytes[..span.start]);
            feed.map_or((0, first.column), |feed| (feed + 1, 1))
        };
        let line = later.line.saturating_sub(feeds);
        Place::find(source, span, from, &Place { line, column, ..Place::START })
    }

    /// Writes `message` on one line after the place, and for `{:#}` draws the excerpt.
    pub fn write(&self, f: &mut fmt::Formatter<'_>, message: &str) -> fmt::Result {
        match self.unit {
            Some(unit) => write!(f, "{unit} {}:", self.column - 1)?,
            None => write!(f, "line {}, column {}:", self.line, self.column)?,
        }
        message.lines().try_for_each(|line| write!(f, " {line}"))?;
        let number = self.unit.is_none().then_some(self.line);
        let is_drawn = f.alternate() && self.unit != Some("token");
        if is_drawn { f.write_str(&self.excerpt.draw(number)) } else { Ok(()) }
    }

    /// Moves the column past `bytes`.
    pub fn advance_column(&mut self, mut bytes: &[u8], is_text: bool) {
        if let Some(last) = last_line_feed(bytes) {
            (self.column, bytes) = (1, &bytes[last + 1..]);
        }
        let units = if is_text { count(bytes, starts_character) } else { bytes.len() };
        self.column = self.column.saturating_add(units);
    }

    pub fn describe_found(&self) -> String {
        match self.found {
            None => "end of input".into(),
            Some(byte) if self.unit.is_some() => format!("0x{:02X}", byte as u32),
            Some(byte) if !self.is_text && !byte.is_ascii() => format!("'\\x{:02X}'", byte as u32),
            Some(found) => quote(found.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

/// Text as error messages show it: in quotes, on one line, with invisible characters escaped.
pub fn quote(bytes: &[u8]) -> String {
    let mark = if bytes.contains(&b'\'') && !bytes.contains(&b'"') { '"' } else { '\'' };
    let mut out = String::with_capacity(bytes.len() + 2);
    out.push(mark);
    for chunk in bytes.utf8_chunks() {
        for unit in chunk.valid().chars() {
            match unit {
                ' '..='~' => out.push(unit),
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

/// As [`quote`], for a binary format: in hexadecimal, unless all the bytes are printable.
pub fn quote_binary(bytes: &[u8]) -> String {
    if bytes.iter().all(|byte| matches!(byte, b' '..=b'~')) {
        return quote(bytes);
    }
    let mut out = String::new();
    for byte in bytes {
        out += &format!("{}0x{byte:02X}", if out.is_empty() { "" } else { " " });
    }
    out
}

/// As [`quote`], cut short where the text is long.
pub fn quote_briefly(bytes: &[u8]) -> String {
    const MOST: usize = 40;
    match (MOST..bytes.len()).take(4).find(|&at| starts_character(bytes[at]) || at == MOST + 3) {
        Some(cut) => quote(&bytes[..cut]) + "...",
        None => quote(bytes),
    }
}
