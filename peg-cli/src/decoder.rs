//! Tells the encoding of an input from its first bytes, and reads it as UTF-8.

use crate::encoding::{Encoding, has_stand_in};
use std::io::{self, Read};

const BLOCK: usize = 64 * 1024;

/// The encoding that the first bytes of an input show, and its byte-order mark.
fn detect(start: &[u8]) -> io::Result<(Encoding, &'static [u8])> {
    // Without a mark, UTF-16 shows in text from ASCII: every other byte is zero.
    let alternates = |zero: usize| {
        let pairs = start.as_chunks::<2>().0;
        let is_ascii =
            |pair: &&[u8; 2]| pair[zero] == 0 && matches!(pair[1 - zero], 9..=13 | 32..=126);
        pairs.len() >= 2 && pairs.iter().filter(is_ascii).count() * 4 > pairs.len() * 3
    };
    Ok(match start {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(io::Error::other("it is UTF-32; save it as UTF-8, or pass `--bytes`"));
        }
        [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, b"\xEF\xBB\xBF"),
        [0xFF, 0xFE, ..] => (Encoding::Utf16 { big_endian: false }, b"\xFF\xFE"),
        [0xFE, 0xFF, ..] => (Encoding::Utf16 { big_endian: true }, b"\xFE\xFF"),
        _ if alternates(0) || alternates(1) => (Encoding::Utf16 { big_endian: alternates(0) }, b""),
        _ => (Encoding::Utf8, b""),
    })
}

/// Reads UTF-8, without a byte-order mark, from input of any encoding.
pub struct Decoder<R> {
    reader: R,
    pub encoding: Encoding,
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
            (this.encoding, this.mark) = detect(&this.undecoded[..this.undecoded.len().min(1024)])?;
            this.undecoded.drain(..this.mark.len());
        }
        this.decode();
        Ok(this)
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
        self.stray = found.map(|at| match self.encoding {
   Encoding::Utf8 => format!("line {line} is not UTF-8 (it has the byte 0x{:02X}), so the file may be in a legacy code page", self.undecoded[at]),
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

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        while self.decoded.position() == self.decoded.get_ref().len() as u64 && !self.is_dry {
            self.fill()?;
            self.decode();
        }
        self.decoded.read(room)
    }
}
