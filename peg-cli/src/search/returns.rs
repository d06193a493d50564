//! Hides the CR of each CRLF from a pattern, and puts it back in the results.

use std::borrow::Cow;
use std::collections::VecDeque;

/// The CRs that have been hidden and not yet put back. Offsets are in the text without them.
#[derive(Default)]
pub struct Returns {
    /// The offset of each LF that had one.
    hidden: VecDeque<u64>,
    read: u64,
    restored: u64,
    /// The last block ended with a CR, which waits to see what follows.
    is_waiting: bool,
    /// Whether the first line ended with CRLF, as a line that a replacement adds then does.
    is_usual: Option<bool>,
    has_lone_return: bool,
}

impl Returns {
    /// Copies `block` to the empty `out`, without the CR of any CRLF. An empty block ends the input.
    pub fn hide(&mut self, block: &[u8], out: &mut Vec<u8>) {
        if std::mem::take(&mut self.is_waiting) {
            self.pass(block.first(), out);
        }
        let mut start = 0;
        for at in memchr::memchr_iter(b'\r', block) {
            out.extend(&block[start..at]);
            start = at + 1;
            match block.get(start) {
                None => self.is_waiting = true,
                next => self.pass(next, out),
            }
        }
        out.extend(&block[start..]);
        if self.is_usual.is_none() {
            let first = memchr::memchr(b'\n', out).map(|at| self.read + at as u64);
            self.is_usual = first.map(|first| self.hidden.front() == Some(&first));
        }
        self.read += out.len() as u64;
    }

    /// Hides or copies a CR, by the byte after it.
    fn pass(&mut self, next: Option<&u8>, out: &mut Vec<u8>) {
        match next {
            Some(b'\n') => self.hidden.push_back(self.read + out.len() as u64),
            _ => {
                self.has_lone_return = true;
                out.push(b'\r');
            }
        }
    }

    /// Whether the input so far has CR and no LF, so that what look like lines are one.
    pub fn has_only_returns(&self) -> bool {
        self.has_lone_return && self.is_usual.is_none()
    }

    /// The next piece of the input as it was, and what was `made` of it. The lines of that end as
    /// those of `text` do, one for one.
    pub fn restore<'t>(
        &mut self,
        text: &'t [u8],
        made: Option<&'t [u8]>,
    ) -> (Cow<'t, [u8]>, Option<Cow<'t, [u8]>>) {
        let (start, is_usual) = (self.restored, self.is_usual == Some(true));
        self.restored += text.len() as u64;
        let had_none = self.hidden.front().is_none_or(|&first| first >= self.restored);
        if had_none && !(is_usual && made.is_some_and(|made| made.contains(&b'\n'))) {
            return (text.into(), made.map(Cow::from));
        }
        let had_return = |at: usize| {
            let had = self.hidden.front() == Some(&(start + at as u64));
            had && self.hidden.pop_front().is_some()
        };
        let ends = Vec::from_iter(memchr::memchr_iter(b'\n', text).map(had_return));
        let with_returns = |text: &'t [u8]| {
            let (mut out, mut start) = (Vec::new(), 0);
            for (index, at) in memchr::memchr_iter(b'\n', text).enumerate() {
                if *ends.get(index).unwrap_or(&is_usual) {
                    out.extend(&text[std::mem::replace(&mut start, at)..at]);
                    out.push(b'\r');
                }
            }
            if out.is_empty() { Cow::from(text) } else { [&out, &text[start..]].concat().into() }
        };
        (with_returns(text), made.map(with_returns))
    }
}
