//! The backtracker: it tries paths in Perl's order, with its choices on the heap, and never tries
//! a state twice. So its time is bounded by the size of the program times that of the subject,
//! except where what a group holds decides the future; there a budget bounds it.
//!
//! A state is an address, a position, the tested groups that have matched, and `fresh`: how many
//! of the loops around it are in an iteration that has consumed nothing yet.

mod choose;
mod memo;
mod probe;

use super::program::{Anchor, Code, NONE, Op, Set, Side};
use crate::state::{FAIL, State};
use crate::{scan, step};
use alloc::vec::Vec;
pub(super) use memo::BYTES_PER_ENTRY;
use memo::Memo;

/// The steps that one search may take where the memo cannot bound it and no limit is set: so many,
/// and so many more for each byte between its start and the start that it is trying.
const BUDGET: (u64, u64) = (50_000_000, 1000);

/// What to do on backtracking.
#[derive(Clone, Copy)]
enum Frame {
    Resume {
        pc: u32,
        fresh: u16,
        p: usize,
    },
    /// The run at `pc`, which started at `low`, has been tried up to `p`.
    Shorten {
        pc: u32,
        fresh: u16,
        p: usize,
        low: usize,
    },
    Barrier {
        is_quiet: bool,
        pc: u32,
        fresh: u16,
        p: usize,
    },
    Restore {
        slot: u32,
        old: usize,
    },
    Tried {
        bit: u32,
        p: usize,
    },
    /// `outer` is the best sum before the state was entered.
    Scored {
        bit: u32,
        p: usize,
        outer: u64,
    },
    Commit,
}

/// The backtracker's memory, which serves one attempt after another.
#[derive(Default)]
struct Scratch {
    stack: Vec<Frame>,
    /// The depth of brackets, and for each group where it is open, its start and its end.
    slots: Vec<usize>,
    kept: Vec<usize>,
    memo: Memo,
    /// The path of the pattern for which all that the memo holds has failed.
    owner: Option<u64>,
    spent: u64,
    first_start: usize,
}

/// Where a match must end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Anywhere,
    At(usize),
}

struct Machine<'m, 'i> {
    code: &'m Code<'m>,
    st: &'m mut State<'i>,
    work: &'m mut Scratch,
    s: &'i [u8],
    start: usize,
    goal: Goal,
    explains: bool,
    /// How many quiet barriers are open.
    barriers: usize,
    steps: u64,
    allowed: u64,
    /// The longest end so far, or one more than the greatest sum; 0 or `FAIL` for none.
    longest: usize,
    best: u64,
    /// In the second pass of Dao's rule: the `best` that the first found.
    target: u64,
}

/// Matches at `start`, and logs the groups if `logging`. Returns the end or [`FAIL`].
pub(super) fn run(
    code: &Code<'_>,
    st: &mut State<'_>,
    start: usize,
    goal: Goal,
    logging: bool,
) -> usize {
    let s = st.subject();
    let mut work: alloc::boxed::Box<Scratch> = st.context.cold().regex.take().unwrap_or_default();
    let owner = Some(st.embedding.path);
    if work.owner == owner && goal == Goal::Anywhere {
        work.memo.advance(start);
    } else {
        work.memo.reset(start, code.bits << code.tested.len(), st.context.limits.stack);
        (work.spent, work.first_start) = (0, start);
    }
    let allowed = if st.context.limits.steps != crate::Limits::UNLIMITED_STEPS {
        st.context.steps
    } else if code.is_budgeted {
        let earned = BUDGET.1 * start.saturating_sub(work.first_start) as u64;
        (BUDGET.0 + earned).saturating_sub(work.spent)
    } else {
        u64::MAX
    };
    let explains = st.explanation().is_some();
    let mut machine = Machine {
        code,
        st,
        work: &mut work,
        s,
        start,
        goal,
        explains,
        barriers: 0,
        steps: 0,
        allowed,
        longest: FAIL,
        best: 0,
        target: 0,
    };
    let end = machine.choose();
    let steps = machine.steps;
    st.context.steps = st.context.steps.saturating_sub(if st.observed { steps } else { 0 });
    work.spent += steps;
    // What failed from one start fails from the next, unless more input may change that.
    let is_lasting =
        end == FAIL && st.search.is_on && !st.aborted && !(st.edges.partial && st.edges.hit_end);
    work.owner = if is_lasting && goal == Goal::Anywhere { owner } else { None };
    if end != FAIL && logging {
        super::groups::log(st, 0, start, end);
        for (index, group) in work.slots[1..].chunks(3).enumerate() {
            if group[1] != FAIL {
                super::groups::log(st, index as u32 + 1, group[1], group[2]);
            }
        }
    }
    st.context.cold().regex.put(work);
    end
}

/// The slot of where `group` is open; its start and end follow.
fn slot(group: u32) -> usize {
    3 * group as usize - 2
}

impl Machine<'_, '_> {
    fn explore(&mut self) -> usize {
        let (code, s) = (self.code, self.s);
        self.work.stack.clear();
        self.work.slots.clear();
        self.work.slots.resize(1 + 3 * code.groups, FAIL);
        self.work.slots[0] = 0;
        let (mut pc, mut p, mut fresh) = (0, self.start, 0_u16);
        let most_frames = self.st.context.limits.stack;
        loop {
            self.steps += 1;
            if self.steps > self.allowed
                || self.work.stack.len() > most_frames
                || self.work.memo.is_full
            {
                return self.over_limit(p);
            }
            let op = code.ops[pc as usize];
            pc += 1;
            let goes_on = match op {
                Op::Accept if self.accept(p) => return p,
                Op::Accept => false,
                Op::Fail => self.expect(p, ""),
                Op::One(set) => {
                    let set = &code.sets[set as usize];
                    (p, fresh) = (self.member(set, p), 0);
                    p != FAIL
                }
                Op::OneBack(set) => {
                    (p, fresh) = (self.back(p, 1), 0);
                    p != FAIL && self.member(&code.sets[set as usize], p) != FAIL
                }
                Op::Back(count) => {
                    p = self.back(p, count);
                    p != FAIL
                }
                Op::Run(set, guard, bit) => {
                    let end = self.run_end(&code.sets[set as usize], p, bit);
                    self.work.stack.push(Frame::Shorten { pc: pc - 1, fresh, p: end, low: p });
                    (fresh, p) = (if end == p { fresh } else { 0 }, end);
                    self.is_viable(guard, p)
                }
                Op::Jump(to) => {
                    pc = to;
                    true
                }
                Op::Split(first, first_guard, second, second_guard) => {
                    let viable = (self.is_viable(first_guard, p), self.is_viable(second_guard, p));
                    if viable == (true, true) {
                        self.work.stack.push(Frame::Resume { pc: second, fresh, p });
                    }
                    pc = if viable.0 { first } else { second };
                    viable != (false, false)
                }
                Op::Join(bit) | Op::JoinLate(bit) => {
                    let bit = self.bit(bit + u32::from(fresh));
                    let is_new = !self.work.memo.has(p, bit);
                    match op {
                        _ if !is_new => {}
                        Op::Join(_) => self.work.memo.insert(p, bit),
                        _ => self.work.stack.push(Frame::Tried { bit: bit as u32, p }),
                    }
                    is_new
                }
                Op::JoinScored(bit) => self.join_scored(bit + 64 * u32::from(fresh), p),
                Op::Assert(anchor) => {
                    let looks_ahead = !matches!(anchor, Anchor::Start | Anchor::LineStart);
                    self.st.edges.hit_end |= looks_ahead && p == s.len();
                    let before = Side::of(s.get(p.wrapping_sub(1)));
                    anchor.holds(before, Side::of(s.get(p))) || self.expect(p, anchor.name())
                }
                Op::Peek(set, is_behind, is_wanted) => {
                    self.peek(&code.sets[set as usize], is_behind, p) == is_wanted
                        || self.expect(p, "")
                }
                Op::Open(group) => self.set(slot(group), p),
                Op::Close(group) => {
                    let open = self.work.slots[slot(group)];
                    self.set(slot(group) + 1, open.min(p)) && self.set(slot(group) + 2, open.max(p))
                }
                Op::Same(group, _, leftwards) | Op::SameFolded(group, _, _, leftwards) => {
                    let end = self.same(op, group, leftwards, p);
                    (fresh, p) = (if end == p { fresh } else { 0 }, end);
                    p != FAIL
                }
                Op::IfSet(group, to) => {
                    if self.work.slots[slot(group) + 1] != FAIL {
                        pc = to;
                    }
                    true
                }
                Op::Enter => {
                    fresh += 1;
                    true
                }
                Op::Leave(exit) => {
                    if fresh > 0 {
                        (fresh, pc) = (fresh - 1, exit);
                    }
                    true
                }
                Op::Barrier(otherwise, is_quiet) => {
                    self.barriers += usize::from(is_quiet);
                    self.work.stack.push(Frame::Barrier { is_quiet, pc: otherwise, fresh, p });
                    true
                }
                Op::Cut(returns) => {
                    if let (Some(before), true) = (self.cut(), returns) {
                        (p, fresh) = before;
                    }
                    true
                }
                Op::Commit => {
                    self.work.stack.push(Frame::Commit);
                    true
                }
                Op::Deeper => self.set(0, self.work.slots[0] + 1),
                Op::Shallower(again) => {
                    if self.work.slots[0] > 1 {
                        pc = again;
                    }
                    self.set(0, self.work.slots[0].saturating_sub(1))
                }
            };
            if !goes_on {
                let Some(next) = self.backtrack() else { return FAIL };
                (pc, p, fresh) = next;
            }
        }
    }

    /// The next state to try.
    #[inline(always)]
    fn backtrack(&mut self) -> Option<(u32, usize, u16)> {
        let mut is_committed = false;
        loop {
            match self.work.stack.pop()? {
                Frame::Restore { slot, old } => self.work.slots[slot as usize] = old,
                Frame::Barrier { is_quiet, pc, fresh, p } => {
                    self.barriers -= usize::from(is_quiet);
                    return Some((pc, p, fresh));
                }
                _ if is_committed => {}
                Frame::Commit => is_committed = true,
                Frame::Resume { pc, fresh, p } => return Some((pc, p, fresh)),
                Frame::Shorten { pc, fresh, p, low } => {
                    if let Some(p) = self.shorten(pc, p, low) {
                        self.work.stack.push(Frame::Shorten { pc, fresh, p, low });
                        return Some((pc + 1, p, if p == low { fresh } else { 0 }));
                    }
                }
                Frame::Tried { bit, p } => self.work.memo.insert(p, bit as usize),
                Frame::Scored { bit, p, outer } => {
                    let gain = self.best.saturating_sub(self.sum(p));
                    self.work.memo.store(p, bit as usize, gain + 1);
                    self.best = self.best.max(outer);
                }
            }
        }
    }

    /// The end of the run from `p`, short of the first position from which it has failed before.
    fn run_end(&mut self, set: &Set, p: usize, bit: u32) -> usize {
        let mut end = p;
        if bit != NONE {
            let (bit, memo) = (self.bit(bit), &self.work.memo);
            while !memo.is_blank_from(end) {
                let after = self.after(end);
                if !self.s.get(end).is_some_and(|&byte| scan::has(&set.bytes, byte)) {
                    break;
                } else if memo.has(after, bit) {
                    self.steps += (end - p) as u64;
                    return end;
                }
                end = after;
            }
        }
        end = step::wide_run(self.st, end, &set.bytes);
        self.steps += (end - p) as u64;
        self.expect_set(end, set);
        end
    }

    /// Notes that the run at `pc` has failed from `p`, and gives the next end that is worth trying.
    fn shorten(&mut self, pc: u32, mut p: usize, low: usize) -> Option<usize> {
        let Op::Run(_, guard, bit) = self.code.ops[pc as usize] else { return None };
        let bit = (bit != NONE).then(|| self.bit(bit));
        while p > low {
            if let Some(bit) = bit {
                self.work.memo.insert(p, bit);
            }
            p -= 1;
            while !self.st.context.source.is_boundary(p) {
                p -= 1;
            }
            if self.is_viable(guard, p) {
                return Some(p);
            }
        }
        None
    }

    /// Drops the innermost barrier and the choices above it. Gives its position and `fresh`.
    fn cut(&mut self) -> Option<(usize, u16)> {
        let stack = &mut self.work.stack;
        let index = stack.iter().rposition(|frame| matches!(frame, Frame::Barrier { .. }))?;
        let Frame::Barrier { is_quiet, p, fresh, .. } = stack[index] else { return None };
        let mut kept = index;
        for from in index..if index == 0 { 0 } else { stack.len() } {
            if let Frame::Restore { .. } = stack[from] {
                stack[kept] = stack[from];
                kept += 1;
            }
        }
        stack.truncate(kept);
        self.barriers -= usize::from(is_quiet);
        Some((p, fresh))
    }

    /// The memo's bit for the tested groups as they stand.
    #[inline]
    fn bit(&self, bit: u32) -> usize {
        let is_set = |group: u32| usize::from(self.work.slots[slot(group) + 1] != FAIL);
        self.code.tested.iter().fold(bit as usize, |bit, &group| bit << 1 | is_set(group))
    }

    #[inline]
    fn set(&mut self, slot: usize, value: usize) -> bool {
        let old = core::mem::replace(&mut self.work.slots[slot], value);
        if !self.work.stack.is_empty() {
            self.work.stack.push(Frame::Restore { slot: slot as u32, old });
        }
        true
    }
}
