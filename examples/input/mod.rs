//! The text that an example works on: the file named on the command line, or else a sample.

use repeg::{Pattern, peg};
use std::process::ExitCode;

peg! {
    /// Well-formed UTF-8. It is matched only to find and draw the place where a file is not.
    #[bytes]
    grammar Utf8 {
        text <- character*
        #[expected = "UTF-8 text"]
        character <- [b'\x00'-b'\x7F']
            / [b'\xC2'-b'\xDF'] tail
            / !(b'\xE0' [b'\x80'-b'\x9F'] / b'\xED' [b'\xA0'-b'\xBF']) [b'\xE0'-b'\xEF'] tail^2
            / !(b'\xF0' [b'\x80'-b'\x8F'] / b'\xF4' [b'\x90'-b'\xBF']) [b'\xF0'-b'\xF4'] tail^3
        tail <- [b'\x80'-b'\xBF']
    }
}

/// A file's bytes as text, without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<&str, String> {
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, ..] | [1..=0x7F, 0, _, 0, ..] =
        bytes
    {
        return Err("line 1, column 1: the file is UTF-16 or UTF-32; save it as UTF-8".into());
    }
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    str::from_utf8(bytes).map_err(|plain| {
        Utf8.parse(bytes).err().map_or(plain.to_string(), |error| format!("{error:#}"))
    })
}

/// Prints what `report` makes of the text, or else its error.
pub fn run(sample: &str, report: fn(&str) -> Result<String, String>) -> ExitCode {
    let (name, bytes) = match std::env::args_os().nth(1) {
        Some(path) => (path.display().to_string(), std::fs::read(path)),
        None => ("sample".into(), Ok(sample.into())),
    };
    match bytes.map_err(|error| error.to_string()).and_then(|bytes| report(decode(&bytes)?)) {
        Ok(report) => {
            // A reader that closes the pipe early has what it wants.
            let _ = std::io::Write::write_all(&mut std::io::stdout(), (report + "\n").as_bytes());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{name}: {error}");
            ExitCode::FAILURE
        }
    }
}
