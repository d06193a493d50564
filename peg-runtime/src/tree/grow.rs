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

/// The last run of skipped text.
#[derive(Clone, Copy, Default)]
struct Run {
    /// The index of its first item, of its last match, and after its last item.
    first: usize,
    last: usize,
    after: usize,
    /// Where it ends in the subject.
    end: u32,
}

/// The tree of the match at `span`.
pub(crate) fn grow<'i, S: Subject + ?Sized>(
    program: Program<'_>,
    st: &mut State<'i>,
    span: Range<usize>,
) -> Result<Tree<'i, S>, Error> {
    st.expand_links();
    let (source, entries) = (st.context.source, st.log.entries());
    if u32::try_from(span.end.max(entries.len())).is_err() {
        let message = "the tree is over the limit of 4 GiB of text, or of 2³¹ nodes";
        return Err(Error::new(ErrorKind::TooDeep, span.end..span.end, message).located(source));
    }
    let rule = |rule: usize| {
        let word = program.word(program.rule(rule as u32) + 2);
        let name = program.lasting_text(word).map(Cow::Borrowed);
        let name = name.unwrap_or_else(|| Cow::Owned(program.text(word).into()));
        (name, word.op() & flag::SKIPPED != 0)
    };
    let rules = Vec::from_iter((0..program.rule_count()).map(rule));
    let root =
        Item { start: span.start as u32, end: span.end as u32, rule: program.entry(), inside: 0 };
    let grow = |entries: &[Entry]| items(source, &rules, root, entries);
    let items = grow(entries).or_else(|| grow(&structure::arrange(entries, true).0));
    Ok(Tree {
        subject: source.slice(0..span.end),
        bytes: Some(source.bytes),
        items: items.unwrap_or(alloc::vec![root]),
        rules,
    })
}

/// The items of a tree; `None` if the entries must be arranged first.
fn items(
    source: Source<'_>,
    rules: &Rules,
    root: Item,
    mut entries: &[Entry],
) -> Option<Vec<Item>> {
    const LEAVES: u32 = structure::tag(LEAVE, 0);
    let mut items = Vec::with_capacity(entries.len() / 2 + 1);
    items.push(root);
    // Until a node ends, its `end` is the index of the node around it.
    let (mut open, mut run, mut has_root) = (0, Run::default(), false);
    while let [entry, rest @ ..] = entries {
        let (at, (kind, rule)) = (entry.payload() as u32, structure::parts(entry.tag()));
        entries = rest;
        let (index, (start, end, rule)) = if entry.tag() == LEAVES && open > 0 {
            let (index, mut after) = (open, items.len());
            if at < run.end && run.first > index {
                run = put_last(&mut items, run);
                after = run.first;
            }
            let item = &mut items[index];
            open = core::mem::replace(&mut item.end, at) as usize;
            item.inside = (after - index - 1) as u32;
            (index, (item.start, at, item.rule))
        } else if kind == BEGIN {
            return None;
        } else if kind != ENTER {
            continue;
        } else if at < run.end {
            entries = after_node(entries);
            continue;
        } else if open == 0
            && !has_root
            && rules.get(rule as usize) == rules.get(root.rule as usize)
        {
            has_root = true;
            continue;
        } else if let [leave, rest @ ..] = entries
            && leave.tag() == LEAVES
        {
            // Most nodes are leaves.
            items.push(Item { start: at, end: leave.payload() as u32, rule, inside: 0 });
            entries = rest;
            (items.len() - 1, (at, leave.payload() as u32, rule))
        } else {
            items.push(Item { start: at, end: open as u32, rule, inside: 0 });
            open = items.len() - 1;
            continue;
        };
        if rules.get(rule as usize).is_some_and(|rule| rule.1) {
            if (run.end, run.after) != (start, index) {
                (run.first, run.last) = (index, index);
            } else if are_white_space(source, items[run.last], items[index]) {
                items[run.last].end = end;
                items.pop();
            } else {
                run.last = index;
            }
            (run.after, run.end) = (items.len(), end);
        }
    }
    items[0].inside = items.len() as u32 - 1;
    Some(items)
}

/// The entries after the node that has just started.
#[cold]
fn after_node(entries: &[Entry]) -> &[Entry] {
    let mut depth = 1;
    let is_last = |entry: &Entry| {
        let kind = structure::parts(entry.tag()).0;
        depth = depth + usize::from(kind == ENTER) - usize::from(kind == LEAVE);
        depth == 0
    };
    entries.iter().position(is_last).map_or(&[], |last| &entries[last + 1..])
}

/// Moves `run` behind the empty nodes after it, so that a node can end before it.
#[inline(never)]
fn put_last(items: &mut [Item], run: Run) -> Run {
    let (at, moved) = (items[run.first].start, items.len() - run.after);
    items[run.after..].iter_mut().for_each(|item| (item.start, item.end) = (at, at));
    items[run.first..].rotate_right(moved);
    Run { first: run.first + moved, last: run.last + moved, after: items.len(), ..run }
}

/// Whether two matches of a `#[skip]` rule make one node.
#[inline(never)]
fn are_white_space(source: Source<'_>, a: Item, b: Item) -> bool {
    let is_blank = |item: Item| {
        item.inside == 0
            && source.unit_at(item.start as usize).is_some_and(|unit| unit.0.is_whitespace())
    };
    a.rule == b.rule && is_blank(a) && is_blank(b)
}
