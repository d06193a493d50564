//! Under recovery, an item of a list that cannot be built does not hide the errors of the others.
//!
//! The list is not made, and no action sees it. But its builder goes on to the next item, which it
//! finds by the item's layout: which entries the builder would have read.

use super::collect::convert_list;
use super::reader::Reader;
use crate::{Error, ErrorKind};
use alloc::vec::Vec;

/// The words of a layout: an operand above one of these three-bit operations.
pub mod layout {
    /// Ends a block.
    pub const END: u32 = 0;
    /// This many entries.
    pub const ENTRIES: u32 = 1;
    /// What a pattern with no values has logged.
    pub const MUTE: u32 = 2;
    /// One capture.
    pub const CAPTURE: u32 = 3;
    /// The block at this address.
    pub const CALL: u32 = 4;
    /// The block at this address, as often as the entry before says.
    pub const REPEAT: u32 = 5;
    /// A note, and the block that it chooses among this many `CALL`s that follow.
    pub const CHOOSE: u32 = 6;
    /// As `CHOOSE`, again and again until a note chooses none.
    pub const ROW: u32 = 7;
}

/// Where an item starts: the index of its first entry, and the depth of its builder.
#[derive(Clone, Copy, Debug)]
pub struct Item(usize, usize);

impl<'i> Reader<'_, 'i> {
    /// The start of the item that is built next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn item(&self) -> Item {
        Item(self.next, self.context.depth)
    }

    /// How many items could not be built so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unbuilt(&self) -> usize {
        self.unbuilt
    }

    /// Keeps the `error` of an item and moves past it, or gives an error that ends the building.
    #[cold]
    pub fn pass_item(
        &mut self,
        Item(next, depth): Item,
        error: Error,
        layouts: &[u32],
        address: u32,
    ) -> Result<(), Error> {
        self.keep(error)?;
        (self.next, self.context.depth) = (next, depth);
        self.pass_block(layouts, address)
    }

    fn keep(&mut self, error: Error) -> Result<(), Error> {
        let is_own = matches!(error.kind(), ErrorKind::Conversion | ErrorKind::Action);
        match &mut self.context.cold {
            Some(cold) if is_own && cold.recovered.is_some() => cold.unbuilt.push(error),
            _ => return Err(error),
        }
        self.unbuilt += 1;
        Ok(())
    }

    /// Fails with the last error that was kept, if any has been since there were `before`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn all_built(&mut self, before: usize) -> Result<(), Error> {
        #[cold]
        fn last(reader: &mut Reader<'_, '_>) -> Result<(), Error> {
            reader.context.cold().unbuilt.pop().map_or(Ok(()), Err)
        }
        if self.unbuilt == before { Ok(()) } else { last(self) }
    }

    /// Converts each item of `list`.
    #[inline]
    pub fn convert_items<A, B>(
        &mut self,
        list: Vec<A>,
        mut convert: impl FnMut(&mut Self, A) -> Result<B, Error>,
    ) -> Result<Vec<B>, Error> {
        if self.context.cold.as_ref().is_none_or(|cold| cold.recovered.is_none()) {
            return convert_list(list, |item| convert(self, item));
        }
        let before = self.unbuilt;
        let kept = list.into_iter().filter_map(|item| match convert(self, item) {
            Ok(item) => Some(Ok(item)),
            Err(error) => self.keep(error).err().map(Err),
        });
        let converted = kept.collect::<Result<_, _>>()?;
        self.all_built(before).map(|()| converted)
    }

    fn pass_block(&mut self, layouts: &[u32], address: u32) -> Result<(), Error> {
        if self.context.native_stack_is_spent() {
            return Err(self.too_deep(self.span.start));
        }
        let mut words = layouts.get(address as usize..).unwrap_or(&[]);
        while let [word, rest @ ..] = words {
            let operand = word >> 3;
            words = rest;
            match word & 7 {
                layout::END => break,
                layout::ENTRIES => self.next += operand as usize,
                layout::MUTE => self.pass(),
                layout::CAPTURE => {
                    self.next += 1;
                    self.skip_to_close();
                }
                layout::CALL => self.pass_block(layouts, operand)?,
                layout::REPEAT => {
                    (0..self.last_position()).try_for_each(|_| self.pass_block(layouts, operand))?
                }
                kind => {
                    let arms;
                    (arms, words) = rest.split_at(rest.len().min(operand as usize));
                    while self.next < self.entries.len()
                        && let Some(arm) = arms.get(self.alternative() as usize)
                    {
                        self.pass_block(layouts, arm >> 3)?;
                        if kind == layout::CHOOSE {
                            break;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
