//! The reader that a search's stream reads from.

use super::{Pieces, Sink};
use crate::input::Input;
use crate::input::decoder::Decoder;
use std::cell::RefCell;
use std::io::{self, BufRead, Read};

/// Reads decoded text, as the pattern is to see it. Before each read, which may wait for a slow
/// writer, it has the results so far written out.
pub struct Source<'a, 's, K> {
    input: &'a Input,
    decoder: Decoder<Box<dyn Read>>,
    pieces: &'a RefCell<Pieces<'s, K>>,
    block: io::Cursor<Vec<u8>>,
    is_dry: bool,
    is_binary: bool,
    /// The sink's own error, which the stream would report as one of its input.
    failure: Option<io::Error>,
}

impl<'a, 's, K: Sink> Source<'a, 's, K> {
    pub(super) fn new(
        input: &'a Input,
        decoder: Decoder<Box<dyn Read>>,
        pieces: &'a RefCell<Pieces<'s, K>>,
    ) -> Self {
        let (block, is_dry, is_binary, failure) = Default::default();
        Source { input, decoder, pieces, block, is_dry, is_binary, failure }
    }

    /// Whether the input turned out to be binary, and where it was first not text.
    ///
    /// # Errors
    ///
    /// That of writing out the results.
    pub fn finish(self) -> io::Result<(bool, Option<String>)> {
        self.failure.map_or(Ok((self.is_binary, self.decoder.stray)), Err)
    }

    fn next_block(&mut self) -> io::Result<()> {
        let mut pieces = self.pieces.borrow_mut();
        pieces.sink.flush().map_err(|error| self.failure.insert(error).kind())?;
        let decoded = self.decoder.fill_buf()?;
        if self.input.is_binary(decoded) {
            self.is_binary = true;
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.block.set_position(0);
        self.block.get_mut().clear();
        match &mut pieces.returns {
            Some(returns) => returns.hide(decoded, self.block.get_mut()),
            None => self.block.get_mut().extend(decoded),
        }
        let length = decoded.len();
        self.decoder.consume(length);
        self.is_dry = length == 0;
        Ok(())
    }
}

impl<K: Sink> Read for Source<'_, '_, K> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        while self.block.fill_buf()?.is_empty() && !self.is_dry {
            self.next_block()?;
        }
        self.block.read(room)
    }
}
