//! Moves a list of threads over one symbol. A thread is the address at which it goes on.
//!
//! Threads are kept in the order in which the backtracker would try them, and a place that an
//! earlier thread has reached is not visited again.

use super::alphabet::{Alphabet, Context};
use super::trace::Links;
use crate::regex::program::{Anchor, Code, NONE, Op};
use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

/// In a scan, parts the threads that started at different places.
pub const LATER: u32 = u32::MAX;

/// A place in the subject, with the symbol that the threads are to take.
pub struct Place<'p> {
    pub code: &'p Code<'p>,
    pub alphabet: &'p Alphabet,
    pub left: Context,
    pub right: Context,
    pub symbol: u32,
}

/// The memory of one step, and its result.
#[derive(Default)]
pub struct Threads {
    /// The threads that took the symbol.
    pub moved: Vec<u32>,
    /// For each of them, the index of the thread that it came from, and its last mark.
    pub origins: Vec<[u32; 2]>,
    /// The same for the first thread that accepted, if one did.
    pub accepted: Option<[u32; 2]>,
    /// Another symbol could have had another result.
    pub has_looked: bool,
    round: u32,
    /// For each address, the last round that visited it, and the last that moved a thread to it.
    rounds: Vec<[u32; 2]>,
    /// The visits inside iterations that have consumed nothing, with the number of those.
    fresh: BTreeSet<(u32, u32)>,
    /// Each has an address, that number, and its last mark.
    open: Vec<[u32; 3]>,
    /// Where each jump leads and where it is, in order; empty until a step goes leftwards.
    jumps: Vec<(u32, u32)>,
}

impl Threads {
    /// Starts a step.
    pub fn clear(&mut self, code: &Code<'_>) {
        self.round = self.round.wrapping_add(1);
        if self.round <= 1 {
            (self.round, self.rounds) = (1, vec![[0; 2]; code.ops.len()]);
        }
        self.moved.clear();
        self.origins.clear();
        self.fresh.clear();
        (self.accepted, self.has_looked) = (None, false);
    }

    /// Adds `thread` to those that took the symbol, unless it is there.
    #[inline]
    pub fn add(&mut self, thread: u32, origin: [u32; 2]) {
        if core::mem::replace(&mut self.rounds[thread as usize][1], self.round) != self.round {
            self.moved.push(thread);
            self.origins.push(origin);
        }
    }

    /// Sets the threads that have taken the symbol apart from those that will.
    pub fn part(&mut self) {
        if self.moved.last().is_some_and(|&last| last != LATER) {
            self.moved.push(LATER);
        }
    }

    #[inline]
    fn is_first_visit(&mut self, pc: u32) -> bool {
        core::mem::replace(&mut self.rounds[pc as usize][0], self.round) != self.round
    }

    /// Moves the thread with this `index` rightwards. If it `cuts`, it stops once it has accepted.
    /// With `links`, the groups that it opens and closes are marked there.
    pub fn forward(
        &mut self,
        place: &Place<'_>,
        (index, thread): (u32, u32),
        cuts: bool,
        mut links: Option<&mut Links>,
    ) {
        let Place { code, alphabet, left, right, symbol } = *place;
        let is_barred = |guard: u32| {
            guard != NONE
                && !code.sets[guard as usize].accepts
                && !alphabet.has(code, guard, symbol)
        };
        self.open.clear();
        self.open.push([thread, 0, 0]);
        while let Some([mut pc, mut fresh, mut mark]) = self.open.pop() {
            while if fresh == 0 { self.is_first_visit(pc) } else { self.fresh.insert((pc, fresh)) }
            {
                let op = code.ops[pc as usize];
                pc += 1;
                match op {
                    Op::Accept => {
                        self.accepted.get_or_insert([index, mark]);
                        if cuts {
                            return;
                        }
                        break;
                    }
                    Op::One(set) | Op::Run(set, ..) => {
                        let is_run = matches!(op, Op::Run(..));
                        self.has_looked = true;
                        if alphabet.has(code, set, symbol) {
                            self.add(pc - u32::from(is_run), [index, mark]);
                        }
                        if !is_run {
                            break;
                        }
                    }
                    Op::Jump(to) => pc = to,
                    Op::Split(_, guard, second, _) if is_barred(guard) => {
                        (pc, self.has_looked) = (second, true);
                    }
                    Op::Split(first, _, second, _) => {
                        self.open.push([second, fresh, mark]);
                        pc = first;
                    }
                    Op::Open(group) | Op::Close(group) => {
                        let note = 2 * group + u32::from(matches!(op, Op::Close(_)));
                        mark = links.as_mut().map_or(0, |links| links.mark(note, mark));
                    }
                    Op::Enter => fresh += 1,
                    Op::Leave(exit) if fresh > 0 => (pc, fresh) = (exit, fresh - 1),
                    Op::Assert(_) | Op::Peek(..) => {
                        self.has_looked |= !matches!(
                            op,
                            Op::Assert(Anchor::Start | Anchor::LineStart) | Op::Peek(_, true, _)
                        );
                        if !alphabet.allows(op, left, right) {
                            break;
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    /// Moves `thread` leftwards, against the program. It accepts at the first instruction.
    pub fn backward(&mut self, place: &Place<'_>, thread: u32) {
        let Place { code, alphabet, left, right, symbol } = *place;
        if self.jumps.is_empty() {
            self.find_jumps(code);
        }
        self.open.clear();
        self.open.push([thread, 0, 0]);
        while let Some([pc, ..]) = self.open.pop() {
            if !self.is_first_visit(pc) {
                continue;
            }
            let jumps = &self.jumps[self.jumps.partition_point(|jump| jump.0 < pc)..];
            let jumps = jumps.iter().take_while(|jump| jump.0 == pc);
            self.open.extend(jumps.map(|jump| [jump.1, 0, 0]));
            if matches!(code.ops[pc as usize], Op::Run(set, ..) if alphabet.has(code, set, symbol))
            {
                self.add(pc, [0; 2]);
            }
            match code.ops.get((pc as usize).wrapping_sub(1)) {
                None => self.accepted = Some([0; 2]),
                Some(&Op::One(set)) if alphabet.has(code, set, symbol) => self.add(pc - 1, [0; 2]),
                Some(Op::One(_) | Op::Jump(_) | Op::Split(..)) => {}
                Some(&op) if alphabet.allows(op, left, right) => self.open.push([pc - 1, 0, 0]),
                Some(_) => {}
            }
        }
    }

    /// A `Leave` needs no jump, since the choice after it has the same way out.
    fn find_jumps(&mut self, code: &Code<'_>) {
        self.jumps.push((LATER, 0));
        for (pc, op) in (0..).zip(code.ops) {
            match *op {
                Op::Jump(to) => self.jumps.push((to, pc)),
                Op::Split(first, _, second, _) => self.jumps.extend([(first, pc), (second, pc)]),
                _ => {}
            }
        }
        self.jumps.sort_unstable();
    }
}
