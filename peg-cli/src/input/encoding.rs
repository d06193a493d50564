//! Reads input of any encoding as UTF-8, and writes it back exactly as it was.
//!
//! A text pattern needs valid UTF-8, yet a file with a stray Latin-1 byte must come through a
//! replacement unharmed. So each byte or UTF-16 unit that is no part of a character becomes a
//! stand-in, from the end of the last private-use plane. A real character from there is itself
//! spelt in stand-ins, so the way back is never ambiguous.

use std::borrow::Cow;

/// The stand-in of the surrogate 0xD800; the other surrogates follow.
const SURROGATES: u32 = 0x10_F000;
/// The stand-in of the byte 0; the other bytes follow.
const BYTES: u32 = 0x10_F800;
/// The first byte of every stand-in in UTF-8.
const LEAD: u8 = 0xF4;

fn is_stand_in(unit: char) -> bool {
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

/// Whether the UTF-8 `text` has a character that would be taken for a stand-in.
pub fn has_stand_in(text: &[u8]) -> bool {
    split(text).is_some()
}

/// How the bytes of an input stand for text.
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
    pub fn encoded(self, text: &[u8]) -> Cow<'_, [u8]> {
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

    /// The offset in `bytes`, which [`decode`](Self::decode) took, of the first that is no part of a
    /// character.
    pub fn first_stray(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Encoding::Raw => None,
            Encoding::Utf8 => std::str::from_utf8(bytes).err().map(|error| error.valid_up_to()),
            Encoding::Utf16 { .. } => {
                let units = char::decode_utf16(self.halves(bytes)).map_while(Result::ok);
                Some(units.map(|unit| unit.len_utf16() * 2).sum())
                    .filter(|&valid| valid < bytes.len())
            }
        }
    }

    /// `bytes` as units of UTF-16.
    pub fn halves(self, bytes: &[u8]) -> impl DoubleEndedIterator<Item = u16> {
        let is_big = self == Encoding::Utf16 { big_endian: true };
        bytes.as_chunks().0.iter().copied().map(if is_big {
            u16::from_be_bytes
        } else {
            u16::from_le_bytes
        })
    }

    /// Appends the decoding of `bytes`, and says how many it took: all if `is_last`, and otherwise
    /// all but a character that is cut short.
    pub fn decode(self, bytes: &[u8], is_last: bool, out: &mut Vec<u8>) -> usize {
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
            Encoding::Utf16 { .. } => {
                let is_cut = !is_last
                    && self.halves(bytes).next_back().is_some_and(|last| last & 0xFC00 == 0xD800);
                let whole;
                (whole, rest) = bytes.split_at((bytes.len() / 2 - usize::from(is_cut)) * 2);
                let lone =
                    |out: &mut Vec<u8>, half| push(out, SURROGATES + u32::from(half) - 0xD800);
                for unit in char::decode_utf16(self.halves(whole)) {
                    match unit {
                        Ok(unit) if is_stand_in(unit) => {
                            unit.encode_utf16(&mut [0; 2]).iter().for_each(|half| lone(out, *half));
                        }
                        Ok(unit) => push(out, unit.into()),
                        Err(error) => lone(out, error.unpaired_surrogate()),
                    }
                }
            }
        }
        if is_last {
            stray(out, std::mem::take(&mut rest));
        }
        bytes.len() - rest.len()
    }
}
