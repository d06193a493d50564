//! Reads input of any encoding as UTF-8, and writes it back exactly as it was.
//!
//! A text pattern needs valid UTF-8, yet a file with a stray Latin-1 byte must come through a
//! replacement unharmed. So each byte or UTF-16 unit that is no part of a character becomes a
//! stand-in, from the end of the last private-use plane. A real character from there is itself
//! spelt in stand-ins, so the way back is never ambiguous.

use std::borrow::Cow;
use std::io::{self, Read, Write};

/// The stand-in of the surrogate 0xD800; the other surrogates follow.
const SURROGATES: u32 = 0x10_F000;
/// The stand-in of the byte 0; the other bytes follow.
const BYTES: u32 = 0x10_F800;
/// The first byte of every stand-in in UTF-8.
const LEAD: u8 = 0xF4;
const BLOCK: usize = 64 * 1024;

pub fn is_stand_in(unit: char) -> bool {
    (SURROGATES..BYTES + 256).contains(&unit.into())
}

fn push(out: &mut Vec<u8>, code: u32) {
    let unit = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
    out.extend(unit.encode_utf8(&mut [0; 4]).as_bytes());
}

/// Splits UTF-8 at its first stand-in.
fn split(text: &[u8]) -> Option<(&[u8], u32, &[u8])> {
    memchr::memchr_iter(LEAD, text).find_map(|at| {
        let unit = std::str::from_utf8(text.get(at..at + 4)?).ok()?.chars().next()?;
        is_stand_in(unit).then(|| (&text[..at], unit.into(), &text[at + 4..]))
    })
}

/// Decoded `text` with each stand-in replaced by what `spell` appends for it.
fn respelt(mut text: &[u8], spell: impl Fn(&mut Vec<u8>, u32)) -> Cow<'_, [u8]> {
    let mut out = Vec::new();
    while let Some((before, code, after)) = split(text) {
        out.extend(before);
        spell(&mut out, code);
        text = after;
    }
    if out.is_empty() { text.into() } else { [&out, text].concat().into() }
}

/// Decoded `text` as valid UTF-8, with U+FFFD for what was no character.
pub fn lossy(text: &[u8]) -> String {
    String::from_utf8_lossy(&Encoding::Utf8.displayed(text)).into()
}

/// The offset in decoded `text` of the first thing that was no character.
pub fn first_invalid(text: &[u8]) -> Option<usize> {
    split(text).map(|parts| parts.0.len())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// Bytes, which are not decoded.
    Raw,
    Utf8,
    Utf16 {
        big_endian: bool,
    },
}

impl Encoding {
    /// Decoded `text` for a terminal or a pipe: UTF-8, with stray bytes as they were.
    pub fn displayed(self, text: &[u8]) -> Cow<'_, [u8]> {
        let spell = |out: &mut Vec<u8>, code: u32| match code.checked_sub(BYTES) {
            Some(byte) => out.push(byte as u8),
            None => push(out, char::REPLACEMENT_CHARACTER.into()),
        };
        if self == Encoding::Raw { text.into() } else { respelt(text, spell) }
    }

    /// Decoded `text`, which ends at the end of a character, as it was before decoding.
    fn encoded(self, text: &[u8]) -> Cow<'_, [u8]> {
        let Encoding::Utf16 { big_endian } = self else { return self.displayed(text) };
        let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        let mut out = Vec::with_capacity(text.len() * 2);
        for unit in String::from_utf8_lossy(text).chars() {
            match u32::from(unit) {
                code @ BYTES.. if is_stand_in(unit) => out.push((code - BYTES) as u8),
                code if is_stand_in(unit) => out.extend(bytes((code - SURROGATES + 0xD800) as u16)),
                _ => {
                    out.extend(unit.encode_utf16(&mut [0; 2]).iter().flat_map(|half| bytes(*half)))
                }
            }
        }
        out.into()
    }

    /// Appends the decoding of `bytes`, and says how many it took: all if `is_last`, and otherwise
    /// all but a character that is cut short.
    fn decode(self, bytes: &[u8], is_last: bool, out: &mut Vec<u8>) -> usize {
        let stray = |out: &mut Vec<u8>, bytes: &[u8]| {
            bytes.iter().for_each(|&byte| push(out, BYTES + u32::from(byte)));
        };
        let mut rest = bytes;
        match self {
            Encoding::Raw => out.extend(std::mem::take(&mut rest)),
            Encoding::Utf8 => loop {
                let error = std::str::from_utf8(rest).err();
                let valid = error.map_or(rest.len(), |error| error.valid_up_to());
                out.extend(&*respelt(&rest[..valid], |out, code| {
                    let mut own = Vec::new();
                    push(&mut own, code);
                    stray(out, &own);
                }));
                rest = &rest[valid..];
                let Some(length) = error.and_then(|error| error.error_len()) else { break };
                stray(out, &rest[..length]);
                rest = &rest[length..];
            },
            Encoding::Utf16 { big_endian } => {
                let half = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let mut pairs = bytes.as_chunks().0;
                if !is_last && pairs.last().is_some_and(|&last| half(last) & 0xFC00 == 0xD800) {
                    pairs = &pairs[..pairs.len() - 1];
                }
                let lone =
                    |out: &mut Vec<u8>, half| push(out, SURROGATES + u32::from(half) - 0xD800);
                for unit in char::decode_utf16(pairs.iter().copied().map(half)) {
                    match unit {
                        Ok(unit) if is_stand_in(unit) => {
                            unit.encode_utf16(&mut [0; 2]).iter().for_each(|half| lone(out, *half));
                        }
                        Ok(unit) => push(out, unit.into()),
                        Err(error) => lone(out, error.unpaired_surrogate()),
                    }
                }
                rest = &bytes[pairs.len() * 2..];
            }
        }
        if is_last {
            stray(out, std::mem::take(&mut rest));
        }
        bytes.len() - rest.len()
    }
}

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
    undecoded: Vec<u8>,
    decoded: io::Cursor<Vec<u8>>,
    is_dry: bool,
}

impl<R: Read> Decoder<R> {
    pub fn new(reader: R, raw: bool) -> io::Result<Self> {
        let (undecoded, decoded) = Default::default();
        let (encoding, mark) = (Encoding::Raw, &[][..]);
        let mut this = Decoder { reader, encoding, mark, undecoded, decoded, is_dry: false };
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
        self.undecoded.drain(..taken);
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

/// Writes decoded text in the encoding that it came in. Each write must be whole characters.
pub struct Encoder<W> {
    pub writer: W,
    pub encoding: Encoding,
    /// The byte-order mark, until the first write.
    pub mark: &'static [u8],
    /// The writer's own error, which a stream would report as one of its input.
    pub failure: Option<io::Error>,
}

impl<W: Write> Encoder<W> {
    fn attempt(&mut self, write: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        let mark = std::mem::take(&mut self.mark);
        let result = self.writer.write_all(mark).and_then(|()| write(&mut self.writer));
        result.map_err(|error| self.failure.insert(error).kind().into())
    }
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        let bytes = self.encoding.encoded(text);
        self.attempt(|writer| writer.write_all(&bytes)).map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush)
    }
}
