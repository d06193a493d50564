//! A substitution that only puts fixed texts in the place of others, as one for escapes does. It needs
//! none of the evaluator's frames and values.

use super::reader::Reader;
use crate::Value;
use crate::program::{Program, capture};
use crate::state::log::{CLOSE, OPEN};

impl<'i> Reader<'_, 'i> {
    /// The value of the substitution whose open, at `start`, has just been read, if it is of that kind.
    /// Only then does the reader move, to after its close.
    pub(super) fn unescaped(&mut self, program: &Program<'_>, start: usize) -> Option<Value<'i>> {
        let (source, most) = (self.context.source, self.context.limits.capture_depth);
        let work = &mut self.context.cold().workspace;
        let (base, mut cursor, mut next) = (work.buffer.len(), start, self.next);
        (work.frames.len() + 2 <= most).then_some(())?;
        while let Some(&[open, close]) = self.entries.get(next..next + 2)
            && (open.class(), close.class()) == (OPEN, CLOSE)
            // An empty capture may stand after skipped text, where the substitution has ended.
            && open.payload() < close.payload()
            && let word = program.word(open.number() as usize)
            && word.op() == capture::STRING
            && let text = program.text(word)
            && !text.bytes().any(|byte| byte == b'%')
        {
            work.buffer.push_subject(source, cursor..open.payload());
            work.buffer.push_str(source, text);
            (cursor, next) = (close.payload(), next + 2);
        }
        let is_done = next > self.next;
        let Some(close) = self.entries.get(next).filter(|it| is_done && it.class() == CLOSE) else {
            work.buffer.truncate(base);
            return None;
        };
        self.next = next + 1;
        work.buffer.push_subject(source, cursor..close.payload());
        Some(work.buffer.finish(source, base, start..close.payload()))
    }
}
