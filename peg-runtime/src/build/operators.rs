//! The operators that wait for their right operands while a typed expression is built.

use alloc::vec::Vec;

/// How many wait without the heap.
const NEAR: usize = 4;

/// An operator's number, and the power that it has over what is on its right.
#[derive(Clone, Copy, Default)]
struct Operator {
    number: u32,
    power: u32,
}

/// A stack of operators, each with the values that it keeps.
///
/// The processor stalls on a copy that is cut up differently from the one before it. So the values
/// lie apart from all else, and `T` should have a whole word for its tag, which an `Option` then shares.
pub struct Waiting<T> {
    /// It has no power if none waits. Each place in the stack has the operator below its own.
    top: Operator,
    count: usize,
    below: [Operator; NEAR],
    near: [Option<T>; NEAR],
    far: Vec<(Operator, T)>,
}

impl<T> Default for Waiting<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn default() -> Self {
        let top = Operator::default();
        // rustc would build a repeated `None` elsewhere, and copy it.
        Waiting {
            top,
            count: 0,
            below: [top; NEAR],
            near: [None, None, None, None],
            far: Vec::new(),
        }
    }
}

impl<T> Waiting<T> {
    /// Adds an operator.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, number: u32, power: u32, kept: T) {
        let below = core::mem::replace(&mut self.top, Operator { number, power });
        if self.count < NEAR {
            self.below[self.count] = below;
            // The slot is empty, so there is nothing to drop.
            core::mem::forget(self.near[self.count].replace(kept));
        } else {
            super::collect::push(&mut self.far, (below, kept));
        }
        self.count += 1;
    }

    /// The number of the top operator.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> u32 {
        self.top.number
    }

    /// Takes the top operator, if it keeps its operand from one that has this `power`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self, power: u32) -> Option<T> {
        if self.top.power < power {
            return None;
        }
        self.count = self.count.wrapping_sub(1);
        if self.count < NEAR {
            self.top = self.below[self.count];
            return self.near[self.count].take();
        }
        self.top = self.far.last()?.0;
        self.far.pop().map(|(_, kept)| kept)
    }

    /// Drops the stack, in which none waits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self) {
        core::mem::take(&mut core::mem::ManuallyDrop::new(self).far);
    }
}
