//! Reads a grammar file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, and
//! with LF, CRLF or CR line ends.

use crate::limits;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

/// What the start of a file shows of its encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detected {
    /// UTF-8, or nothing else that can be told.
    Utf8,
    /// UTF-16, big-endian if `true`.
    Utf16(bool),
    /// UTF-32.
    Utf32,
}

/// The encoding of the file that has this `start`, and its byte-order mark. Without a mark, wide
/// units show by their zeros, where over three quarters of the first so many `units` are ASCII.
pub fn detect(start: &[u8], units: RangeInclusive<usize>) -> (Detected, &'static [u8]) {
    const MARKS: [(Detected, &[u8]); 5] = [
        (Detected::Utf32, b"\xFF\xFE\0\0"),
        (Detected::Utf32, b"\0\0\xFE\xFF"),
        (Detected::Utf16(false), b"\xFF\xFE"),
        (Detected::Utf16(true), b"\xFE\xFF"),
        (Detected::Utf8, b"\xEF\xBB\xBF"),
    ];
    // Each mark has the width of a unit, and its 0xFF where a unit has its low byte.
    let is_like = |(_, mark): &&(Detected, &[u8])| {
        let fits =
            |(&byte, &marked)| matches!((marked, byte), (0xFF, 9..=13 | 32..=126) | (..0xFF, 0));
        let sample = start.chunks_exact(mark.len()).take(*units.end());
        let (all, ascii) = (sample.len(), sample.filter(|unit| unit.iter().zip(*mark).all(fits)));
        units.contains(&all) && ascii.count() * 4 > all * 3
    };
    let unmarked = || (MARKS[..4].iter().find(is_like).unwrap_or(&MARKS[4]).0, &[][..]);
    MARKS.into_iter().find(|(_, mark)| start.starts_with(mark)).unwrap_or_else(unmarked)
}

/// The text of the grammar file at `path`.
///
/// # Errors
///
/// A message that names the file and the cause.
pub fn read(path: &Path) -> Result<String, String> {
    read_file(path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))
}

/// As [`read`], with only the cause for an error.
pub(crate) fn read_file(path: &Path) -> Result<String, String> {
    std::fs::File::open(path).map_err(|error| error.to_string()).and_then(read_from)
}

/// The text of the grammar that `reader` gives.
///
/// # Errors
///
/// The cause.
pub fn read_from(reader: impl Read) -> Result<String, String> {
    // UTF-16 with CRLF takes at most four bytes for each that it decodes to.
    let most = limits::SOURCE_BYTES as u64 * 4 + 2;
    let mut bytes = Vec::new();
    match reader.take(most + 1).read_to_end(&mut bytes) {
        Err(error) => Err(error.to_string()),
        Ok(length) if length as u64 > most => {
            Err(format!("it is longer than the limit of {} bytes", limits::SOURCE_BYTES))
        }
        Ok(_) => decode(&bytes),
    }
}

/// The text of a grammar file, with no byte-order mark and with LF line ends.
///
/// # Errors
///
/// The cause, if the file is in another encoding.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    const CURE: &str = "save it as UTF-8";
    let line = |before: &str| before.matches('\n').count() + 1;
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let mut text = String::new();
        for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
            text.push(
                character
                    .map_err(|_| format!("line {} is not valid UTF-16; {CURE}", line(&text)))?,
            );
        }
        if odd.is_empty() {
            Ok(text)
        } else {
            Err(format!("it is UTF-16, but ends in the middle of a character; {CURE}"))
        }
    };
    // A grammar starts with an ASCII character.
    let text = match detect(bytes, 1..=1).0 {
        Detected::Utf32 => return Err(format!("it is UTF-32; {CURE}")),
        Detected::Utf16(false) => utf16(bytes, u16::from_le_bytes)?,
        Detected::Utf16(true) => utf16(bytes, u16::from_be_bytes)?,
        Detected::Utf8 => String::from_utf8(bytes.into()).map_err(|error| {
            let at = error.utf8_error().valid_up_to();
            let line = line(&String::from_utf8_lossy(&bytes[..at]));
            format!("line {line} is not UTF-8 (it has the byte 0x{:02X}), so the file may be in a legacy code page; {CURE}", bytes[at])
        })?,
    };
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    // A CR in a file of one line may be in a literal. After a comment, or at the end, it ends a line.
    let after_comment = text.split_once("--").map_or("", |(_, rest)| rest.trim_end());
    let has_cr_ends = text.ends_with('\r') || after_comment.contains('\r');
    Ok(if has_cr_ends && !text.trim_end().contains('\n') { text.replace('\r', "\n") } else { text })
}
