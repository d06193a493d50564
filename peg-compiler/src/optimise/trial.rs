//! Matches literals, classes and marks against one word at compile time, to fill a table.

use crate::ir::Node;
use crate::set::{CharSet, Symbols};

/// The bytes of `set`. In text, that is right only for ASCII.
pub fn members(set: &CharSet) -> Symbols {
    set.first_bytes(true)
}

/// A word, after which comes no byte of `class`.
pub struct Trial<'w> {
    pub word: &'w [u8],
    pub class: Symbols,
    /// Each tag so far, and how many bytes came before it.
    pub marks: Vec<(u32, usize)>,
}

/// The outcome depends on more than the word.
pub struct Unknown;

impl Trial<'_> {
    fn byte(&self, set: Symbols, at: usize) -> Result<Option<usize>, Unknown> {
        match self.word.get(at) {
            Some(&byte) => Ok(set.has(byte).then_some(at + 1)),
            None if set.is_within(self.class) => Ok(None),
            None => Err(Unknown),
        }
    }

    /// Where `take` ends on each of `parts` in turn.
    pub fn each<T>(
        &mut self,
        parts: impl IntoIterator<Item = T>,
        at: usize,
        take: fn(&mut Self, T, usize) -> Result<Option<usize>, Unknown>,
    ) -> Result<Option<usize>, Unknown> {
        let step = |at: Option<usize>, part| at.map_or(Ok(None), |at| take(self, part, at));
        parts.into_iter().try_fold(Some(at), step)
    }

    /// Where a match of `node` from `at` ends.
    pub fn take(&mut self, node: &Node, at: usize) -> Result<Option<usize>, Unknown> {
        let before = self.marks.len();
        match node {
            Node::Mark(tag) => self.marks.push((*tag, at)),
            Node::Literal(text) => {
                return self.each(text, at, |this, &byte, at| this.byte(Symbols::byte(byte), at));
            }
            Node::Class(set) => return self.byte(members(set), at),
            Node::Sequence(steps) => return self.each(steps, at, Self::take),
            Node::Choice(ways) => {
                for way in ways {
                    if let Some(end) = self.take(way, at)? {
                        return Ok(Some(end));
                    }
                    self.marks.truncate(before);
                }
                return Ok(None);
            }
            Node::Look { body, .. } if self.take(body, at)?.is_some() => return Ok(None),
            _ => self.marks.truncate(before),
        }
        Ok(Some(at))
    }
}
