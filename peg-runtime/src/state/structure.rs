//! The entries that give a log its shape without being captures, and the pass that applies them.
//!
//! A rule with precedence is matched as a flat row of operands and operators, so that no chain of
//! them uses the stack. Each operator logs the marks that belong before its left operand, and after
//! its right one, in sections of its own. `arrange` moves those to where a recursive grammar would
//! have logged them:
//!
//! | | Entries |
//! |---|---|
//! | An expression | `BEGIN`, operands and operators, `DONE` |
//! | An operand | `UNIT`, its entries, `END` |
//! | A prefix operator | `UNIT`, its entries, `RIGHT`, the marks after, `AFTER` |
//! | A postfix operator | `OPERATOR`, the marks before, `LEFT`, its entries, `END` |
//! | An infix operator | `OPERATOR`, the marks before, `LEFT`, its entries, `RIGHT`, the marks after, `AFTER` |

use super::log::{self, CLOSE, Entry, NOTE, RECOVERY};
use alloc::vec::Vec;
use core::ops::Range;

/// An expression starts.
pub const BEGIN: u32 = 1;
/// An operand or a prefix operator starts.
pub const UNIT: u32 = 2;
/// An operand or a postfix operator ends.
pub const END: u32 = 3;
/// An operator starts, with the power that it has over what is on its left.
pub const OPERATOR: u32 = 4;
/// The place of an operator's left operand.
pub const LEFT: u32 = 5;
/// The place of an operator's right operand, with the power that the operator has over it.
pub const RIGHT: u32 = 6;
/// The marks after a right operand end.
pub const AFTER: u32 = 7;
/// An expression ends.
pub const DONE: u32 = 8;
/// Skipped text starts, whose entries no value may see.
pub const HIDE: u32 = 9;
/// It ends.
pub const SHOW: u32 = 10;
/// A node of a syntax tree ends.
pub const LEAVE: u32 = 11;
/// A node of a syntax tree starts, with the number of its rule.
pub const ENTER: u32 = 16;

/// The tag of an entry of this kind.
pub const fn tag(kind: u32, operand: u32) -> u32 {
    log::tag(RECOVERY, if kind == ENTER { operand << 1 | 1 } else { operand << 5 | kind << 1 })
}

/// The kind and the operand of `tag`. The kind is 0 for any other entry.
#[inline(always)]
pub const fn parts(tag: u32) -> (u32, u32) {
    match tag >> 3 {
        _ if tag & 7 != RECOVERY => (0, 0),
        number if number & 1 == 1 => (ENTER, number >> 1),
        number => (number >> 1 & 15, number >> 5),
    }
}

impl Entry {
    #[inline(always)]
    pub(crate) const fn is_structure(self) -> bool {
        self.class() == RECOVERY && self.tag() != RECOVERY
    }
}

/// An operand, with the prefix operators before it.
#[derive(Clone, Copy)]
struct Unit {
    start: usize,
    /// The outermost of the sections that go before it, as an index plus one.
    before: usize,
}

/// An operator whose right operand has not ended.
struct Waiting {
    power: u32,
    after: Range<usize>,
    unit: usize,
}

#[derive(Clone, Copy, Default)]
struct Expression {
    /// How many waiting operators belong to the expressions around it.
    outer: usize,
    /// The first unit, and the end, of what the next operator would take as its left operand.
    unit: usize,
    end: usize,
}

/// `entry` at `position`, unless it is a note, which has none.
fn moved(entry: Entry, position: usize) -> Entry {
    if entry.class() == NOTE { entry } else { Entry::new(entry.tag(), position) }
}

/// Adds the first of `entries`, which an operator at `start` has logged before consuming anything.
/// A capture that they close ends with the left operand, at `end`. Gives their number.
fn close_operand(entries: &[Entry], start: usize, end: usize, flat: &mut Vec<Entry>) -> usize {
    let is_early = |entry: &&Entry| match parts(entry.tag()).0 {
        0 | ENTER | LEAVE => {
            entry.payload() == start || entry.class() == NOTE || entry.tag() == RECOVERY
        }
        _ => false,
    };
    let (before, mut depth) = (flat.len(), 0_usize);
    for &entry in entries.iter().take_while(is_early) {
        flat.push(if entry.class() == CLOSE && depth == 0 { moved(entry, end) } else { entry });
        depth = (depth + usize::from(entry.opens()))
            .saturating_sub(usize::from(entry.class() == CLOSE));
    }
    flat.len() - before
}

/// `entries` as a recursive grammar would have logged them, and how many levels of captures the
/// operators may have added. For a tree, its nodes are kept and nothing is hidden.
pub(crate) fn arrange(entries: &[Entry], for_tree: bool) -> (Vec<Entry>, usize) {
    let mut flat = Vec::with_capacity(entries.len());
    let (mut units, mut sections) = (Vec::<Unit>::new(), Vec::new());
    let (mut waiting, mut outer) = (Vec::<Waiting>::new(), Vec::new());
    let (mut current, mut next, mut hidden, mut levels) = (Expression::default(), 0, 0_usize, 0);
    while let Some(&entry) = entries.get(next) {
        next += 1;
        let mut section = |end: u32| {
            let length = entries[next..].iter().take_while(|entry| parts(entry.tag()).0 != end);
            let section = next..next + length.count();
            (next, levels) = (section.end + 1, levels + section.len());
            section
        };
        match parts(entry.tag()) {
            (HIDE, _) => hidden += usize::from(!for_tree),
            (SHOW, _) => hidden = hidden.saturating_sub(1),
            _ if hidden > 0 => {}
            (BEGIN, _) => {
                outer.push(current);
                current.outer = waiting.len();
            }
            (UNIT, _) => {
                current.unit = units.len();
                units.push(Unit { start: entry.payload(), before: 0 });
                flat.push(moved(entry, current.unit));
            }
            (END, _) => current.end = entry.payload(),
            (RIGHT, power) => {
                waiting.push(Waiting { power, after: section(AFTER), unit: current.unit });
            }
            (kind @ (OPERATOR | DONE), power) => {
                while waiting.len() > current.outer
                    && let Some(operator) = waiting.pop_if(|operator| operator.power >= power)
                {
                    // What opens after an operand is a `{}`, whose place is the next token.
                    let mut is_empty = false;
                    flat.extend(entries[operator.after].iter().map(|&mark| {
                        let was_empty = core::mem::replace(&mut is_empty, mark.opens());
                        let is_next = is_empty || was_empty && mark.class() == CLOSE;
                        moved(mark, if is_next { entry.payload() } else { current.end })
                    }));
                    current.unit = operator.unit;
                }
                if kind == DONE {
                    current = outer.pop().unwrap_or_default();
                } else if let Some(unit) = units.get_mut(current.unit) {
                    sections.push((section(LEFT), unit.before));
                    unit.before = sections.len();
                    let rest = entries.get(next..).unwrap_or(&[]);
                    next += close_operand(rest, entry.payload(), current.end, &mut flat);
                }
            }
            _ => flat.push(entry),
        }
    }
    let mut nested = Vec::with_capacity(entries.len());
    for entry in flat {
        if parts(entry.tag()).0 != UNIT {
            nested.push(entry);
            continue;
        }
        let Unit { start, mut before } = units[entry.payload()];
        while let Some((marks, inner)) = before.checked_sub(1).map(|index| &sections[index]) {
            nested.extend(entries[marks.clone()].iter().map(|&mark| moved(mark, start)));
            before = *inner;
        }
    }
    nested.retain(|entry| for_tree || !entry.is_structure());
    (nested, levels)
}

/// Removes the nodes that cover text from `at` on. They are of text that was skipped in a look for
/// another token, and that a guard has since taken. An empty node that stood after it moves to `at`.
pub(crate) fn forget_after(entries: &mut Vec<Entry>, at: usize) {
    let (mut open, mut kept) = (Vec::new(), Vec::<Entry>::new());
    for &entry in entries.iter() {
        let kind = if entry.is_structure() { parts(entry.tag()).0 } else { 0 };
        open.extend((kind == ENTER).then_some(kept.len()));
        let start = open.pop_if(|_| kind == LEAVE);
        match start.filter(|&start| (at..entry.payload()).contains(&kept[start].payload())) {
            Some(start) => kept.truncate(start),
            None => kept.push(entry),
        }
    }
    let is_beyond = |entry: Entry| entry.is_structure() && entry.payload() > at;
    *entries = kept.into_iter().map(|it| if is_beyond(it) { moved(it, at) } else { it }).collect();
}
