//! Frees a very long log as it is read, so that it and the whole output are never in memory at once.

use super::reader::Reader;
use crate::scan::Shrinking;
use crate::state::State;
use core::ops::Range;

/// How many entries that have been read are kept, for errors to find their places by.
const KEPT: usize = 1024;

impl<'r, 'i> Reader<'r, 'i> {
    /// As [`new`](Self::new), where nothing reads the log afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn consuming(st: &'r mut State<'i>, span: Range<usize>) -> Self {
        #[cold]
        fn is_read_once(st: &mut State<'_>) -> bool {
            let cold = st.context.cold();
            (cold.journal, cold.workspace.scopes) = Default::default();
            // A back capture may look at any entry.
            !cold.memo.unlinked
        }
        if !(st.log.is_long() && is_read_once(st)) {
            return Reader::new(st, span);
        }
        Reader::prepare(st);
        let entries = Shrinking::new(st.log.trimmed());
        Reader {
            spent_at: entries.len() / 4,
            entries,
            ..Reader::without_log(&mut st.context, span)
        }
    }

    /// Frees what has been read, if that is a quarter of a very long log. Each loop calls it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn free_spent(&mut self) {
        if self.next > self.spent_at {
            let spent = self.next.min(self.entries.len()).saturating_sub(KEPT);
            self.entries =
                core::mem::replace(&mut self.entries, Shrinking::fixed(&[])).without_first(spent);
            (self.next, self.spent_at) =
                (self.next - spent, (self.entries.len() / 4).max(64 * KEPT));
        }
    }
}
