//! Shows replacements as a unified diff. The edits are known, so nothing has to be compared.

use super::Sink;
use crate::input::encoding::Encoding;
use crate::report::{BLUE, BOLD, GREEN, Outcome, PLAIN, RED};
use std::io::{self, Write};
use std::ops::Range;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 3;

/// An input before and after its replacements.
pub struct Diff {
    encoding: Encoding,
    /// The old text, and the new.
    texts: [Vec<u8>; 2],
    /// The changed parts of both, in order. Each starts a line; all but the last end one.
    changes: Vec<[Range<usize>; 2]>,
    /// The last change has not yet reached the end of a line in both texts.
    is_open: bool,
}

impl Diff {
    /// Starts an input. UTF-16 is shown as UTF-8, but `patch` needs the mark of a UTF-8 file.
    pub fn new((encoding, mark): (Encoding, &[u8])) -> Diff {
        let start = if encoding == Encoding::Utf8 { mark } else { b"" };
        Diff { encoding, texts: [start.into(), start.into()], changes: Vec::new(), is_open: false }
    }

    fn append(&mut self, parts: [&[u8]; 2]) {
        for (text, part) in self.texts.iter_mut().zip(parts) {
            text.extend(&*self.encoding.displayed(part));
        }
        if let Some(change) = self.changes.last_mut().filter(|_| self.is_open) {
            change.iter_mut().zip(&self.texts).for_each(|(range, text)| range.end = text.len());
            self.is_open =
                self.texts.iter().any(|text| text.last().is_some_and(|&end| end != b'\n'));
        }
    }

    /// The changes as ranges of `lines`, without the lines at their ends that stay the same.
    fn changed_lines(&self, lines: &[Vec<&[u8]>; 2]) -> Vec<[Range<usize>; 2]> {
        let mut passed = [(0, 0); 2];
        let mut line_at = |side: usize, offset| {
            let (line, start) = &mut passed[side];
            while *start < offset {
                (*line, *start) = (*line + 1, *start + lines[side][*line].len());
            }
            *line
        };
        let mut changes: Vec<[Range<usize>; 2]> = Vec::new();
        for change in &self.changes {
            let [mut old, mut new] = [0, 1]
                .map(|side| line_at(side, change[side].start)..line_at(side, change[side].end));
            let is_same = |old: usize, new: usize| lines[0][old] == lines[1][new];
            while !old.is_empty() && !new.is_empty() && is_same(old.start, new.start) {
                (old.start, new.start) = (old.start + 1, new.start + 1);
            }
            while !old.is_empty() && !new.is_empty() && is_same(old.end - 1, new.end - 1) {
                (old.end, new.end) = (old.end - 1, new.end - 1);
            }
            match changes.last_mut() {
                _ if old.is_empty() && new.is_empty() => {}
                Some(last) if last[0].end == old.start => {
                    (last[0].end, last[1].end) = (old.end, new.end)
                }
                _ => changes.push([old, new]),
            }
        }
        changes
    }

    /// Writes the diff of the file `name`; nothing if no line has changed.
    pub fn write(&self, name: &[u8], colours: bool, out: &mut impl Write) -> io::Result<()> {
        let mut row = |colour: &str, sign: &str, line: &[u8]| {
            let [on, off] = if colours && !colour.is_empty() { [colour, PLAIN] } else { [""; 2] };
            let (text, end) = match line.strip_suffix(b"\n") {
                Some(text) => (text, "\n"),
                None => (line, "\n\\ No newline at end of file\n"),
            };
            write!(out, "{on}{sign}")?;
            out.write_all(text)?;
            write!(out, "{off}{end}")
        };
        let lines = self
            .texts
            .each_ref()
            .map(|text| Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n')));
        let changes = self.changed_lines(&lines);
        // Without the tab, `patch` would end the name at a space.
        let title = [name, if name.contains(&b' ') { b"\t\n" } else { b"\n" }].concat();
        if !changes.is_empty() {
            row(BOLD, "--- ", &title)?;
            row(BOLD, "+++ ", &title)?;
        }
        for hunk in changes.chunk_by(|one, next| next[0].start - one[0].end <= 2 * CONTEXT) {
            let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
            let before = first[0].start.min(CONTEXT);
            let after = (lines[0].len() - last[0].end).min(CONTEXT);
            let [old, new] = [0, 1].map(|side| {
                let shown = first[side].start - before..last[side].end + after;
                format!("{},{}", shown.start + usize::from(!shown.is_empty()), shown.len())
            });
            row(BLUE, "", format!("@@ -{old} +{new} @@\n").as_bytes())?;
            let mut rows = |colour, sign, lines: &[&[u8]]| {
                lines.iter().try_for_each(|line| row(colour, sign, line))
            };
            let mut next = first[0].start - before;
            for [old, new] in hunk {
                rows("", " ", &lines[0][next..old.start])?;
                rows(RED, "-", &lines[0][old.clone()])?;
                rows(GREEN, "+", &lines[1][new.clone()])?;
                next = old.end;
            }
            rows("", " ", &lines[0][next..next + after])?;
        }
        Ok(())
    }
}

impl Sink for Diff {
    fn piece(&mut self, text: &[u8], made: Option<&[u8]>) -> Outcome<bool> {
        if let Some(made) = made.filter(|&made| made != text) {
            if !std::mem::replace(&mut self.is_open, true) {
                let line = |text: &Vec<u8>| {
                    memchr::memrchr(b'\n', text).map_or(0, |end| end + 1)..text.len()
                };
                self.changes.push(self.texts.each_ref().map(line));
            }
            self.append([text, made]);
        } else {
            let end = memchr::memchr(b'\n', text).map_or(text.len(), |end| end + 1);
            self.append([&text[..end]; 2]);
            self.append([&text[end..]; 2]);
        }
        Ok(true)
    }
}
