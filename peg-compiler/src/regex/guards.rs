//! Adds guards to a program: at each choice, the characters that each way on can start with.
//!
//! They spare the backtracker most of its stack.

use super::assemble::Assembled;
use crate::set::CharSet;
use repeg_runtime::__private::regex::current::{NONE, Op};
use std::collections::HashMap;

impl Assembled {
    /// The same program, with guards.
    pub fn guarded(mut self) -> Assembled {
        let classes = self.classes.iter().map(|class| (class.clone(), false));
        let (mut indices, mut known): (HashMap<_, _>, _) =
            (classes.zip(0..).collect(), HashMap::new());
        for index in 0..self.ops.len() {
            let op = self.ops[index];
            let mut guard = |address| {
                let Some(starts) = self.starts(address) else { return NONE };
                *known.entry(starts).or_insert_with_key(|(sets, accepts): &(Vec<u32>, bool)| {
                    let ranges = sets.iter().flat_map(|&set| self.classes[set as usize].ranges());
                    let union = indices.entry((CharSet::new(ranges.copied()), *accepts));
                    *union.or_insert_with_key(|(union, accepts)| self.add_set(union, *accepts))
                })
            };
            self.ops[index] = match op {
                Op::Split(first, _, second, _) => {
                    Op::Split(first, guard(first), second, guard(second))
                }
                Op::Run(set, _, bit) => Op::Run(set, guard(index as u32 + 1), bit),
                _ => op,
            };
        }
        self
    }

    /// The sets that the code at `address` can start with, and whether it can accept at once.
    /// `None` if that is not clear from the next few instructions.
    fn starts(&self, address: u32) -> Option<(Vec<u32>, bool)> {
        const MOST_READ: usize = 48;
        let (mut sets, mut accepts, mut seen, mut open) =
            (Vec::new(), false, Vec::new(), vec![address]);
        while let Some(address) = open.pop() {
            if seen.contains(&address) {
                continue;
            } else if seen.len() == MOST_READ {
                return None;
            }
            seen.push(address);
            match self.ops[address as usize] {
                Op::Accept => accepts = true,
                Op::One(set) => sets.push(set),
                Op::Run(set, ..) => {
                    sets.push(set);
                    open.push(address + 1);
                }
                Op::Jump(to) => open.push(to),
                Op::Split(first, _, second, _) => open.extend([first, second]),
                Op::Leave(to) | Op::IfSet(_, to) => open.extend([to, address + 1]),
                Op::Join(_) | Op::JoinLate(_) | Op::JoinScored(_) | Op::Enter => {
                    open.push(address + 1)
                }
                Op::Open(_) | Op::Close(_) | Op::Assert(_) | Op::Peek(..) => open.push(address + 1),
                _ => return None,
            }
        }
        sets.sort_unstable();
        sets.dedup();
        Some((sets, accepts))
    }
}
