//! Tells which blocks of a builder do the same, so that one can be written for all.

use crate::code::Code;
use crate::ir::builder::{Block, Local, Operation, Read, Step};
use std::fmt::Write;

/// A text that is the same for blocks that differ only in their places and their own locals. There is
/// none if they have any of the user's code, apart from the functions for which `is_shared` holds.
pub fn of(blocks: &[Block], is_shared: &dyn Fn(&Code) -> bool) -> Option<String> {
    let mut print = Fingerprint { text: String::new(), own: Vec::new(), is_shared };
    blocks.iter().try_for_each(|block| print.block(block))?;
    Some(print.text)
}

struct Fingerprint<'o> {
    text: String,
    /// The locals that the blocks make, in order.
    own: Vec<&'o Local>,
    is_shared: &'o dyn Fn(&Code) -> bool,
}

impl<'o> Fingerprint<'o> {
    fn locals(&mut self, locals: impl IntoIterator<Item = &'o Local>) {
        for local in locals {
            let index = self.own.iter().position(|&own| own == local);
            let _ = write!(self.text, "{:?}", index.ok_or(local.number));
        }
        self.text.push(';');
    }

    fn block(&mut self, block: &'o Block) -> Option<()> {
        self.own.extend(&block.parameters);
        self.locals(&block.parameters);
        block.steps.iter().try_for_each(|step| self.step(step))?;
        self.text.push('}');
        self.locals(&block.results);
        Some(())
    }

    fn step(&mut self, step: &'o Step) -> Option<()> {
        use Operation::{Call, Convert, Discard, Move, Spanned, Unspanned, Update};
        match &step.operation {
            Operation::Read(Read::Embedded(_) | Read::Yielded(_)) => return None,
            Operation::Apply(function) if (self.is_shared)(function) => {
                _ = write!(self.text, "{:?}", function.text);
            }
            Operation::Link(start, total) => self.locals([start, total]),
            plain @ (Operation::Read(_)
            | Call(_)
            | Convert
            | Discard
            | Move
            | Spanned
            | Unspanned
            | Update) => _ = write!(self.text, "{plain:?}"),
            _ => return None,
        }
        if !matches!(step.operation, Update) {
            self.own.extend(&step.outputs);
        }
        [&step.inputs, &step.outputs, &step.abandons].into_iter().for_each(|all| self.locals(all));
        step.blocks.iter().try_for_each(|block| self.block(block))
    }
}
