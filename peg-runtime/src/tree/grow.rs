//! Makes a tree of the entries that a match has logged for one.
//!
//! A match can skip text, find nothing after it, and go back. So the log may have skipped text, and
//! empty nodes after it, inside a node that ends before them; and the same skipped text twice.

use super::{Item, Tree};
use crate::program::{Program, flag};
use crate::state::State;
use crate::state::log::Entry;
use crate::state::structure::{self, BEGIN, ENTER, LEAVE};
use crate::subject::Source;
use crate::{Error, ErrorKind, Subject};
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

type Rules = [(Cow<'static, str>, bool)];

struct Grower<'g, 'i> {
    source: Source<'i>,
    rules: &'g Rules,
    items: Vec<Item>,
    /// The index of the innermost node that has not ended. Until it does, its `end` is the index of
    /// the node around it.
    open: usize,
    /// The end of the last skipped text.
    reached: usize,
    /// The items of the last run of skipped text, and the index of its last match.
    run: Range<usize>,
    last: usize,
}

/// The tree of the match at `span`.
pub(crate) fn grow<'i, S: Subject + ?Sized>(
    program: Program<'_>,
    st: &mut State<'i>,
    span: Range<usize>,
) -> Result<Tree<'i, S>, Error> {
    st.expand_links();
    let (source, entries) = (st.context.source, st.log.entries());
    if u32::try_from(entries.len() / 2).is_err() {
        let message = "the tree has more than the limit of 4,294,967,295 nodes";
        return Err(Error::new(ErrorKind::TooDeep, span.end..span.end, message).located(source));
    }
    let rule = |rule: usize| {
        let word = program.word(program.rule(rule as u32) + 2);
        let name = program.lasting_text(word).map(Cow::Borrowed);
        (
            name.unwrap_or_else(|| Cow::Owned(program.text(word).into())),
            word.op() & flag::SKIPPED != 0,
        )
    };
    let rules = Vec::from_iter((0..program.rule_count()).map(rule));
    let root = Item { start: span.start, end: span.end, rule: program.entry(), inside: 0 };
    let grow = |entries: &[Entry]| {
        let mut items = Vec::with_capacity(entries.len() / 2 + 1);
        items.push(root);
        Grower { source, rules: &rules, items, open: 0, reached: 0, run: 0..0, last: 0 }
            .all(entries)
    };
    let items = grow(entries).or_else(|| grow(&structure::arrange(entries, true).0));
    Ok(Tree {
        subject: source.slice(0..span.end),
        items: items.unwrap_or(alloc::vec![root]),
        rules,
    })
}

impl Grower<'_, '_> {
    /// The items; `None` if the entries must be arranged first.
    fn all(mut self, entries: &[Entry]) -> Option<Vec<Item>> {
        let (mut has_root, mut repeated, mut rest) = (false, 0_usize, entries);
        while let [entry, after @ ..] = rest {
            let at = entry.payload();
            rest = after;
            match structure::parts(entry.tag()) {
                (ENTER, _) if repeated > 0 || at < self.reached => repeated += 1,
                (ENTER, rule) if self.open == 0 && !has_root && self.is_root(rule) => {
                    has_root = true
                }
                (ENTER, rule) => match rest {
                    // Most nodes are leaves.
                    [leave, after @ ..] if leave.tag() == structure::tag(LEAVE, 0) => {
                        rest = after;
                        self.items.push(Item { start: at, end: leave.payload(), rule, inside: 0 });
                        self.close(self.items.len() - 1, rule);
                    }
                    _ => {
                        let parent = core::mem::replace(&mut self.open, self.items.len());
                        self.items.push(Item { start: at, end: parent, rule, inside: 0 });
                    }
                },
                (LEAVE, _) if repeated > 0 => repeated -= 1,
                (LEAVE, _) if self.open > 0 => self.leave(at),
                (BEGIN, _) => return None,
                _ => {}
            }
        }
        self.items[0].inside = self.items.len() as u32 - 1;
        Some(self.items)
    }

    /// Whether `rule` is the one that the root stands for already.
    fn is_root(&self, rule: u32) -> bool {
        self.rules.get(rule as usize) == self.rules.get(self.items[0].rule as usize)
    }

    #[inline(always)]
    fn leave(&mut self, end: usize) {
        let index = self.open;
        let after =
            if end < self.reached { self.leave_before_run(index) } else { self.items.len() };
        let item = &mut self.items[index];
        self.open = core::mem::replace(&mut item.end, end);
        item.inside = (after - index - 1) as u32;
        let rule = item.rule;
        self.close(index, rule);
    }

    /// Takes note of the node at `index`, which has ended.
    #[inline(always)]
    fn close(&mut self, index: usize, rule: u32) {
        if self.rules.get(rule as usize).is_some_and(|rule| rule.1) {
            self.skipped(index);
        }
    }

    /// Moves the last run of skipped text out of the node at `index`, and gives the run's index.
    #[cold]
    fn leave_before_run(&mut self, index: usize) -> usize {
        if self.run.start <= index {
            return self.items.len();
        }
        let (at, length) = (self.items[self.run.start].start, self.run.len());
        let empty = &mut self.items[self.run.end..];
        empty.iter_mut().for_each(|item| (item.start, item.end) = (at, at));
        self.last += empty.len();
        self.items[self.run.start..].rotate_left(length);
        self.run = self.items.len() - length..self.items.len();
        self.run.start
    }

    /// Adds the match at `index` to the run. Matches of one rule that start with white space join.
    #[inline(always)]
    fn skipped(&mut self, index: usize) {
        let item = self.items[index];
        if core::mem::replace(&mut self.reached, item.end) == item.start && self.run.end == index {
            return self.extend_run(index);
        }
        (self.run, self.last) = (index..self.items.len(), index);
    }

    #[inline(never)]
    fn extend_run(&mut self, index: usize) {
        let (item, before) = (self.items[index], self.items[self.last]);
        let is_blank =
            |at: usize| self.source.unit_at(at).is_some_and(|unit| unit.0.is_whitespace());
        let is_alike = (before.rule, before.inside, item.inside) == (item.rule, 0, 0)
            && is_blank(before.start)
            && is_blank(item.start);
        if is_alike {
            self.items[self.last].end = item.end;
            self.items.pop();
        } else {
            (self.run.end, self.last) = (self.items.len(), index);
        }
    }
}
