//! Tells the encoding of an input from its first bytes, and reads it as UTF-8.

use super::encoding::{Encoding, has_stand_in};
use repeg_compiler::encoding::{Detected, detect};
use std::io::{self, BufRead, Read};

const BLOCK: usize = 64 * 1024;

/// Reads UTF-8, without a byte-order mark, from input of any encoding.
pub struct Decoder<R> {
    reader: R,
    pub encoding: Encoding,
    /// The input's byte-order mark, if it has one.
    pub mark: &'static [u8],
    /// Says where the input first had something that is no character, if it has.
    pub stray: Option<String>,
    /// The line ends before that.
    line_ends: usize,
    undecoded: Vec<u8>,
    decoded: io::Cursor<Vec<u8>>,
    is_dry: bool,
}

impl<R: Read> Decoder<R> {
    /// Reads enough to tell the encoding, or if `raw` takes the bytes as they are. Input that it
    /// cannot decode is `InvalidData`.
    pub fn new(reader: R, raw: bool) -> io::Result<Self> {
        let (stray, line_ends, undecoded, decoded) = Default::default();
        let (encoding, mark) = (Encoding::Raw, &[][..]);
        let mut this =
            Decoder { reader, encoding, mark, stray, line_ends, undecoded, decoded, is_dry: false };
        // A short line of a pipe must not wait for more input.
        while this.undecoded.len() < 4 && this.undecoded.last() != Some(&b'\n') && !this.is_dry {
            this.fill()?;
        }
        if !raw {
            (this.encoding, this.mark) = match detect(&this.undecoded, 2..=512) {
                (Detected::Utf8, mark) => (Encoding::Utf8, mark),
                (Detected::Utf16(big_endian), mark) => (Encoding::Utf16 { big_endian }, mark),
                (Detected::Utf32, _) => {
                    let message = "it is UTF-32; save it as UTF-8, or pass `--bytes`";
                    return Err(io::Error::new(io::ErrorKind::InvalidData, message));
                }
            };
            this.undecoded.drain(..this.mark.len());
        }
        this.decode();
        Ok(this)
    }

    /// The block that was decoded last.
    pub fn decoded(&self) -> &[u8] {
        self.decoded.get_ref()
    }

    fn fill(&mut self) -> io::Result<()> {
        let kept = self.undecoded.len();
        self.undecoded.resize(kept + BLOCK, 0);
        let result = self.reader.read(&mut self.undecoded[kept..]);
        self.undecoded.truncate(kept + result.as_ref().unwrap_or(&0));
        match result {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(()),
            result => result.map(|length| self.is_dry = length == 0),
        }
    }

    fn decode(&mut self) {
        self.decoded.set_position(0);
        self.decoded.get_mut().clear();
        let taken = self.encoding.decode(&self.undecoded, self.is_dry, self.decoded.get_mut());
        if self.stray.is_none() && self.encoding != Encoding::Raw {
            self.look_for_stray(taken);
        }
        self.undecoded.drain(..taken);
    }

    fn look_for_stray(&mut self, length: usize) {
        let found = self.encoding.first_stray(&self.undecoded[..length]);
        let valid = &self.undecoded[..found.unwrap_or(length)];
        self.line_ends += match self.encoding {
            Encoding::Utf8 => memchr::memchr_iter(b'\n', valid).count(),
            _ => self.encoding.halves(valid).filter(|&half| half == 0x0A).count(),
        };
        let line = self.line_ends + 1;
        let guess = "so the file may be in a legacy code page";
        self.stray = found.map(|at| match (self.encoding, self.undecoded[at]) {
            (Encoding::Utf8, byte) => {
                format!("line {line} is not UTF-8 (it has the byte 0x{byte:02X}), {guess}")
            }
            _ => format!("line {line} is not valid UTF-16"),
        });
    }

    /// The whole input as UTF-8, with no stand-ins; or for bytes, as it is.
    pub fn read_strictly(&mut self) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        self.read_to_end(&mut text)?;
        if let Some(stray) = &self.stray {
            return Err(io::Error::other(format!(
                "{stray}\nhelp: save it as UTF-8, or pass `--bytes`"
            )));
        }
        Ok(match self.encoding {
            _ if self.encoding == Encoding::Raw || !has_stand_in(&text) => text,
            Encoding::Utf8 => self.encoding.encoded(&text).into(),
            _ => String::from_utf16_lossy(&Vec::from_iter(
                self.encoding.halves(&self.encoding.encoded(&text)),
            ))
            .into(),
        })
    }
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.decoded.position() == self.decoded().len() as u64 && !self.is_dry {
            self.fill()?;
            self.decode();
        }
        self.decoded.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.decoded.consume(length);
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.decoded.read(room)
    }
}
