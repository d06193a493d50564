//! Reads a grammar file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, and
//! with LF or CRLF line ends.

use crate::limits;
use std::io::Read;
use std::path::Path;

/// The text of the grammar file at `path`.
///
/// # Errors
///
/// A message that names the file and the cause.
pub fn read(path: &Path) -> Result<String, String> {
    let file = std::fs::File::open(path).map_err(|error| error.to_string());
    file.and_then(read_from).map_err(|cause| format!("cannot read {}: {cause}", path.display()))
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
    // A grammar starts with an ASCII character other than NUL, so zeros there show the encoding.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, _, ..] => return Err(format!("it is UTF-32; {CURE}")),
        [0xFF, 0xFE, rest @ ..] | rest @ [1..=255, 0, ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..=255, ..] => utf16(rest, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.into()).map_err(|error| {
            let at = error.utf8_error().valid_up_to();
            let line = line(&String::from_utf8_lossy(&bytes[..at]));
            format!("line {line} is not UTF-8 (it has the byte 0x{:02X}), so the file may be in a legacy code page; {CURE}", bytes[at])
        })?,
    };
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    // With only CR, the first comment would silently swallow every rule after it.
    if !text.trim_end().contains('\n')
        && text.split_once("--").is_some_and(|(_, rest)| rest.trim_end().contains('\r'))
    {
        return Err("its lines end with CR alone; save it with LF or CRLF line ends".into());
    }
    Ok(text)
}
