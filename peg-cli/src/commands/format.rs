//! `repeg fmt`: formats grammar files in place, each in its own encoding.

use crate::atomic::{self, Replacement};
use crate::format::format;
use crate::input::encoding::Encoding;
use crate::input::{self, Input, Quorum, walk};
use crate::report::{self, Outcome, Reporter, Status, Trouble};
use repeg_compiler::diagnostic::Origin;
use repeg_compiler::encoding::{self, Detected};
use repeg_compiler::limits;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// The arguments of `repeg fmt`.
#[derive(clap::Args)]
pub struct Format {
    /// Grammar files, or directories that have .peg files; - formats standard input to standard output
    #[arg(value_name = "GRAMMAR", required = true)]
    files: Vec<PathBuf>,
    /// Write nothing; name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Format {
    /// Formats or checks each file.
    pub fn run(self, reporter: Reporter) -> Outcome {
        let grammars = walk::grammars(&self.files, reporter)?;
        input::each(grammars, Quorum::All, reporter, |input| self.one(input, reporter))
    }

    fn one(&self, input: &Input, reporter: Reporter) -> Outcome {
        let old = read(input).map_err(|cause| input.cannot_read(cause))?;
        // The compiler's reader says what is wrong with a file, but loses its line ends.
        encoding::read_from(old.as_slice()).map_err(|cause| input.cannot_read(cause))?;
        let (detected, mark) = encoding::detect(&old, 1..=1);
        let text = decode(&old[mark.len()..], detected);
        let new = match format(&text) {
            Ok(formatted) => [mark, &encode(formatted, detected)].concat(),
            Err(error) => {
                reporter.say(&(error.render(&Origin::file(&input.name, &text)) + "\n"));
                return Ok(Status::Refusal);
            }
        };
        match &input.path {
            _ if self.check && new != old => {
                return match report::print(format!("{}\n", input.name)) {
                    Ok(()) | Err(Trouble::ClosedPipe) => Ok(Status::Refusal),
                    Err(trouble) => Err(trouble),
                };
            }
            Some(path) if new != old => {
                replace(path, &new, reporter)
                    .map_err(|cause| atomic::cannot_write(path, &cause))?;
            }
            None if !self.check => report::print(new)?,
            _ => {}
        }
        Ok(Status::Success)
    }
}

/// The bytes of `input`, or more of them than any grammar has in any encoding.
fn read(input: &Input) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.reader()?.take(limits::SOURCE_BYTES as u64 * 5).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text of `bytes`, which are valid in their encoding.
fn decode(bytes: &[u8], detected: Detected) -> String {
    let Detected::Utf16(big_endian) = detected else {
        return String::from_utf8_lossy(bytes).into();
    };
    String::from_utf16_lossy(&Vec::from_iter(Encoding::Utf16 { big_endian }.halves(bytes)))
}

/// The inverse of [`decode`].
fn encode(text: String, detected: Detected) -> Vec<u8> {
    match detected {
        Detected::Utf16(true) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Detected::Utf16(false) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.into(),
    }
}

/// Gives the file at `path` these `bytes`. A device or a pipe must not be replaced by a file.
fn replace(path: &Path, bytes: &[u8], reporter: Reporter) -> io::Result<()> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut new = Replacement::new(path)?;
    new.file.write_all(bytes)?;
    new.commit(reporter)
}
