//! Draws a line with carets under a part of it, for failed parses and for compile diagnostics.

use crate::subject::{Source, sealed::Sealed};
use alloc::format;
use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// A copy of the subject around a place. It is drawn only on demand, so that a program which prints
/// no error has no code for that.
#[derive(Clone)]
pub(crate) struct Excerpt {
    bytes: Vec<u8>,
    /// The part of them that the carets go under.
    span: Range<usize>,
    /// Whether the line, or a binary subject, goes on before them and after them.
    is_cut: [bool; 2],
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    Bytes,
    Hexadecimal,
}

/// How many bytes of a binary format are shown on each side of the place.
const DUMPED: usize = 8;

/// Draws `span` of `text`, which is on line number `line`, with so many bytes of `context` on each side.
pub fn excerpt(text: &str, span: Range<usize>, line: usize, context: usize) -> String {
    Excerpt::new(text.source(), span, context).draw(Some(line))
}

impl Excerpt {
    pub const EMPTY: Excerpt =
        Excerpt { bytes: Vec::new(), span: 0..0, is_cut: [false; 2], form: Form::Text };

    pub fn new(source: Source<'_>, span: Range<usize>, context: usize) -> Excerpt {
        let (bytes, mut at) = (source.bytes, span.start.min(source.bytes.len()));
        let (start, end, is_cut, form);
        if source.is_binary {
            (start, end) = (at.saturating_sub(DUMPED), bytes.len().min(at + DUMPED + 1));
            (is_cut, form) = ([start > 0, end < bytes.len()], Form::Hexadecimal);
        } else {
            // The middle of a CRLF is drawn as the end of its line.
            at -= usize::from(bytes[at..].starts_with(b"\n") && bytes[..at].ends_with(b"\r"));
            let starts_line = |at: usize| matches!(bytes[..at], [] | [.., b'\n']);
            let ends_line =
                |at: usize| matches!(bytes[at..], [] | [b'\n', ..] | [b'\r', b'\n', ..]);
            let is_far = |p: usize| p.abs_diff(at) >= context && source.is_boundary(p);
            start = (0..=at).rfind(|&p| starts_line(p) || is_far(p)).unwrap_or(0);
            end = (at..bytes.len()).find(|&p| ends_line(p) || is_far(p)).unwrap_or(bytes.len());
            is_cut = [!starts_line(start), !ends_line(end)];
            form = if source.text.is_some() { Form::Text } else { Form::Bytes };
        }
        let span = at - start..span.end.max(at + 1) - start;
        Excerpt { bytes: bytes[start..end].into(), span, is_cut, form }
    }

    /// The printable form, and the columns of a terminal at which the carets go.
    fn printed(&self) -> (String, Range<usize>) {
        let Excerpt { bytes, span, is_cut, form } = self;
        let [before, after] = is_cut.map(|is_cut| if is_cut { "..." } else { "" });
        let mut text = String::from(before);
        if *form == Form::Hexadecimal {
            text += if before.is_empty() { "" } else { " " };
            let first = text.len() + 3 * span.start;
            bytes.iter().for_each(|byte| text += &format!("{byte:02X} "));
            let carets = first..first + 3 * span.len().min(DUMPED + 1) - 1;
            return ((text + after).trim_end().into(), carets);
        }
        let source = match str::from_utf8(bytes) {
            Ok(line) if *form == Form::Text => line.source(),
            _ => bytes.source(),
        };
        let (mut carets, mut p) = (text.len()..text.len(), 0);
        while let Some((unit, length)) = source.unit_at(p) {
            let width = show(unit, source.text.is_some(), &mut text);
            carets.start += if p < span.start { width } else { 0 };
            carets.end += if p < span.end { width } else { 0 };
            p += length;
        }
        (text + after, carets)
    }

    /// Three lines, each after a line feed: the margin, the text and the carets.
    pub fn draw(&self, line: Option<usize>) -> String {
        let (line, (text, carets)) =
            (line.map_or(String::new(), |line| format!("{line}")), self.printed());
        let (margin, lead, carets) = (line.len(), carets.start, "^".repeat(carets.len().max(1)));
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
