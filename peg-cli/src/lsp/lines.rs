//! Converts between the compiler's offsets and the editor's lines and columns.

use lsp_types::{Position, PositionEncodingKind, Range};
use repeg_compiler::diagnostic::Span;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    /// The unit that the protocol calls `kind`.
    pub fn named(kind: &PositionEncodingKind) -> Option<Unit> {
        match kind.as_str() {
            "utf-8" => Some(Unit::Utf8),
            "utf-16" => Some(Unit::Utf16),
            "utf-32" => Some(Unit::Utf32),
            _ => None,
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Unit::Utf8 => character.len_utf8(),
            Unit::Utf16 => character.len_utf16(),
            Unit::Utf32 => 1,
        }
    }
}

/// The lines of one file, whose text is a part of its project's.
pub struct Lines {
    /// Where each line is, without its end.
    lines: Vec<Span>,
    /// The end of each character beyond ASCII, and by how much bytes outnumber units up to there.
    wide: Vec<(usize, usize)>,
    /// The width of the byte-order mark, which the editor's text has and the compiler's lacks.
    mark: usize,
}

impl Lines {
    /// Indexes the part of `text` in `span`. CRLF has become LF there, so each CR ends a line.
    pub fn new(text: &str, span: Span, unit: Unit, has_mark: bool) -> Lines {
        let (mut lines, mut wide, mut start, mut excess) = (Vec::new(), Vec::new(), span.start, 0);
        for (at, character) in text[span.range()].char_indices() {
            let at = span.start + at;
            if matches!(character, '\n' | '\r') {
                lines.push(Span::new(start, at));
                start = at + 1;
            } else if !character.is_ascii() {
                excess += character.len_utf8() - unit.width(character);
                wide.push((at + character.len_utf8(), excess));
            }
        }
        lines.push(Span::new(start, span.end));
        Lines { lines, wide, mark: if has_mark { unit.width('\u{FEFF}') } else { 0 } }
    }

    fn line_of(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset).saturating_sub(1)
    }

    /// The position of `offset`, or the nearest in the file.
    pub fn position(&self, offset: usize) -> Position {
        let units = |offset: usize| {
            let before = &self.wide[..self.wide.partition_point(|wide| wide.0 <= offset)];
            offset - before.last().map_or(0, |wide| wide.1)
        };
        let line = self.line_of(offset);
        let Span { start, end } = self.lines[line];
        let mark = if line == 0 { self.mark } else { 0 };
        Position::new(line as u32, (mark + units(offset.clamp(start, end)) - units(start)) as u32)
    }

    /// The range of `span`.
    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The range of the part of `span` on each line.
    pub fn ranges(&self, span: Span) -> impl Iterator<Item = Range> {
        let lines = self.lines[self.line_of(span.start)..=self.line_of(span.end)].iter();
        lines.map(move |it| self.range(Span::new(it.start.max(span.start), it.end.min(span.end))))
    }

    /// The offset in `text` of `position`. One past the end of its line, or of the file, is that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(line) = self.lines.get(position.line as usize) else {
            return self.lines[self.lines.len() - 1].end;
        };
        let mut starts = text[line.range()].char_indices().map(|(at, _)| line.start + at);
        starts.find(|&at| self.position(at).character >= position.character).unwrap_or(line.end)
    }
}
