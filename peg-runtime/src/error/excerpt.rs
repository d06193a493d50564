//! Draws a line with carets under a part of it, for failed parses and for compile diagnostics.

use crate::subject::{Source, sealed::Sealed};
use alloc::format;
use alloc::string::String;
use core::ops::Range;

/// The printable form of a line, and the columns of a terminal at which the carets go.
#[derive(Clone)]
pub(crate) struct Excerpt {
    text: String,
    carets: Range<usize>,
}

/// Draws `span` of `text`, which is on line number `line`, with so many bytes of `context` on each side.
pub fn excerpt(text: &str, span: Range<usize>, line: usize, context: usize) -> String {
    Excerpt::new(text.source(), span, context).draw(Some(line))
}

impl Excerpt {
    pub const EMPTY: Excerpt = Excerpt { text: String::new(), carets: 0..1 };

    pub fn new(source: Source<'_>, span: Range<usize>, context: usize) -> Excerpt {
        let bytes = source.bytes;
        // The middle of a CRLF is drawn as the end of its line.
        let at = span.start.min(bytes.len());
        let at = at - usize::from(bytes[at..].starts_with(b"\n") && bytes[..at].ends_with(b"\r"));
        let starts_line = |at: usize| matches!(bytes[..at], [] | [.., b'\n']);
        let ends_line = |at: usize| matches!(bytes[at..], [] | [b'\n', ..] | [b'\r', b'\n', ..]);
        let is_far = |p: usize| p.abs_diff(at) >= context && source.is_boundary(p);
        let start = (0..=at).rfind(|&p| starts_line(p) || is_far(p)).unwrap_or(0);
        let end = (at..bytes.len()).find(|&p| ends_line(p) || is_far(p)).unwrap_or(bytes.len());

        let mut text = String::with_capacity(end - start + 6);
        text += if starts_line(start) { "" } else { "..." };
        let (mut carets, mut p) = (text.len()..text.len(), start);
        while let Some((unit, length)) = source.unit_at(p).filter(|_| p < end) {
            let width = show(unit, source.text.is_some(), &mut text);
            carets.start += if p < at { width } else { 0 };
            carets.end += if p < span.end.max(at + 1) { width } else { 0 };
            p += length;
        }
        Excerpt { text: text + if ends_line(end) { "" } else { "..." }, carets }
    }

    /// The bytes around `span`, in hexadecimal.
    pub fn dump(bytes: &[u8], span: Range<usize>) -> Excerpt {
        const CONTEXT: usize = 8;
        let at = span.start.min(bytes.len());
        let (start, end) = (at.saturating_sub(CONTEXT), bytes.len().min(at + CONTEXT + 1));
        let mut text = String::from(if start > 0 { "... " } else { "" });
        let first = text.len() + 3 * (at - start);
        bytes[start..end].iter().for_each(|byte| text += &format!("{byte:02X} "));
        text += if end < bytes.len() { "..." } else { "" };
        text.truncate(text.trim_end().len());
        Excerpt { text, carets: first..first + 3 * span.len().clamp(1, CONTEXT + 1) - 1 }
    }

    /// Three lines, each after a line feed: the margin, the text and the carets.
    pub fn draw(&self, line: Option<usize>) -> String {
        let line = line.map_or(String::new(), |line| format!("{line}"));
        let (margin, lead) = (line.len(), self.carets.start);
        let (text, carets) = (&self.text, "^".repeat(self.carets.len().max(1)));
        format!("\n{0:margin$} |\n{line} | {text}\n{0:margin$} | {0:lead$}{carets}", "")
    }
}

/// Appends a printable form of `unit`, and returns its width on a terminal.
fn show(unit: char, is_text: bool, out: &mut String) -> usize {
    if unit == '\t' {
        out.push_str("    ");
        return 4;
    } else if unit.is_control() || !is_text && !unit.is_ascii() {
        out.push_str(&format!("\\x{:02X}", unit as u32));
        return 4;
    }
    out.push(unit);
    if unit.is_ascii() {
        return 1;
    }
    // `core` has the table of combining marks: they alone are escaped only at the start of a text.
    let is_mark = unit.escape_debug().len() > 2 && format!("a{unit}").escape_debug().count() == 2;
    // Unicode's joiners and other format characters; then its East Asian wide characters.
    #[rustfmt::skip]
    let width = match unit as u32 {
        0xFF9E..=0xFF9F => 1,
        _ if is_mark => 0,
        0x61C | 0x1160..=0x11FF | 0x180E | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x206F
        | 0xD7B0..=0xD7FB | 0xFEFF | 0xE0000..=0xE0FFF => 0,
        0x1100..=0x115F | 0x231A..=0x231B | 0x2329..=0x232A | 0x23E9..=0x23EC | 0x23F0 | 0x23F3
        | 0x25FD..=0x25FE | 0x2614..=0x2615 | 0x2630..=0x2637 | 0x2648..=0x2653 | 0x267F
        | 0x268A..=0x268F | 0x2693 | 0x26A1 | 0x26AA..=0x26AB | 0x26BD..=0x26BE | 0x26C4..=0x26C5
        | 0x26CE | 0x26D4 | 0x26EA | 0x26F2..=0x26F3 | 0x26F5 | 0x26FA | 0x26FD | 0x2705
        | 0x270A..=0x270B | 0x2728 | 0x274C | 0x274E | 0x2753..=0x2755 | 0x2757 | 0x2795..=0x2797
        | 0x27B0 | 0x27BF | 0x2B1B..=0x2B1C | 0x2B50 | 0x2B55 | 0x2E80..=0x303E | 0x3041..=0x3247
        | 0x3250..=0xA4C6 | 0xA960..=0xA97C | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFE10..=0xFE6B
        | 0xFF01..=0xFF60 | 0xFFE0..=0xFFE6 | 0x16FE0..=0x1B2FB | 0x1D300..=0x1D376 | 0x1F004
        | 0x1F0CF | 0x1F18E | 0x1F191..=0x1F19A | 0x1F200..=0x1F320 | 0x1F32D..=0x1F335
        | 0x1F337..=0x1F37C | 0x1F37E..=0x1F393 | 0x1F3A0..=0x1F3CA | 0x1F3CF..=0x1F3D3
        | 0x1F3E0..=0x1F3F0 | 0x1F3F4 | 0x1F3F8..=0x1F43E | 0x1F440 | 0x1F442..=0x1F4FC
        | 0x1F4FF..=0x1F53D | 0x1F54B..=0x1F54E | 0x1F550..=0x1F567 | 0x1F57A | 0x1F595..=0x1F596
        | 0x1F5A4 | 0x1F5FB..=0x1F64F | 0x1F680..=0x1F6C5 | 0x1F6CC | 0x1F6D0..=0x1F6D2
        | 0x1F6D5..=0x1F6DF | 0x1F6EB..=0x1F6EC | 0x1F6F4..=0x1F6FC | 0x1F7E0..=0x1F7F0
        | 0x1F90C..=0x1F93A | 0x1F93C..=0x1F945 | 0x1F947..=0x1F9FF | 0x1FA70..=0x1FAFF
        | 0x20000..=0x3FFFD => 2,
        _ => 1,
    };
    width
}
