//! The operators that wait for their right operands while a typed expression is built.

use alloc::vec::Vec;

/// How many wait without the heap.
const NEAR: usize = 4;

/// A stack of operators, each with the power that it has over what is on its right.
pub struct Waiting<T> {
    /// The power of the top one, or 0. Each is stored with that of the one below it.
    power: u32,
    count: usize,
    near: [Option<(u32, T)>; NEAR],
    far: Vec<(u32, T)>,
}

impl<T> Default for Waiting<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn default() -> Self {
        Waiting { power: 0, count: 0, near: [const { None }; NEAR], far: Vec::new() }
    }
}

impl<T> Waiting<T> {
    /// Adds an operator.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, power: u32, operator: T) {
        let item = (core::mem::replace(&mut self.power, power), operator);
        match self.near.get_mut(self.count) {
            // The slot is empty, so there is nothing to drop.
            Some(slot) => core::mem::forget(slot.replace(item)),
            None => self.far.push(item),
        }
        self.count += 1;
    }

    /// Takes the top operator, if it keeps its operand from one that has this `power`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self, power: u32) -> Option<T> {
        if self.power < power {
            return None;
        }
        self.count = self.count.wrapping_sub(1);
        let (below, operator) =
            self.near.get_mut(self.count).map_or_else(|| self.far.pop(), Option::take)?;
        self.power = below;
        Some(operator)
    }

    /// Drops the stack, in which none waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self) {
        core::mem::forget(self.near);
    }
}
