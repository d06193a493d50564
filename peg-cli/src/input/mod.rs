//! The inputs of a subcommand: files, the files in directories, or standard input.

pub mod decoder;
pub mod encoding;
pub mod walk;

use crate::report::{Outcome, Reporter, Status, Trouble};
use decoder::Decoder;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// One thing to read.
pub struct Input {
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    /// What messages call it.
    pub name: String,
    /// It was found in a directory, rather than named.
    pub is_walked: bool,
    /// It is passed over if it turns out to be binary.
    pub must_be_text: bool,
}

impl Input {
    /// The input that an operand names; `-` is standard input.
    pub fn named(path: &Path) -> Input {
        let path = (path != Path::new("-")).then(|| path.to_owned());
        let name = path.as_ref().map_or("<stdin>".into(), |path| path.display().to_string());
        Input { path, name, is_walked: false, must_be_text: false }
    }

    /// A reader of its bytes.
    pub fn reader(&self) -> io::Result<Box<dyn Read>> {
        Ok(match &self.path {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin().lock()),
        })
    }

    /// A reader of the input as UTF-8 or, if `raw`, of its bytes as they are. `None` if it must be
    /// text, and starts as a binary file does.
    pub fn open(&self, raw: bool) -> Outcome<Option<Decoder<Box<dyn Read>>>> {
        match self.reader().and_then(|reader| Decoder::new(reader, raw)) {
            Ok(decoder) => Ok(Some(decoder).filter(|decoder| !self.is_binary(decoder.decoded()))),
            Err(cause) if self.must_be_text && cause.kind() == io::ErrorKind::InvalidData => {
                Ok(None)
            }
            Err(cause) => Err(self.cannot_read(cause)),
        }
    }

    /// Whether `decoded`, a part of the input, shows that it is to be passed over.
    pub fn is_binary(&self, decoded: &[u8]) -> bool {
        self.must_be_text && memchr::memchr(0, decoded).is_some()
    }

    /// Its name for another program, which need not be UTF-8.
    pub fn exact_name(&self) -> &[u8] {
        self.path.as_ref().map_or(self.name.as_bytes(), |path| path.as_os_str().as_encoded_bytes())
    }

    /// The trouble of failing to read it.
    pub fn cannot_read(&self, cause: impl std::fmt::Display) -> Trouble {
        format!("cannot read {}: {cause}", self.name).into()
    }
}

/// On how many of its inputs a job must succeed.
#[derive(Clone, Copy)]
pub enum Quorum {
    Any,
    All,
}

/// Does `job` on each input. Trouble with one is reported, and does not stop the rest.
pub fn each(
    inputs: impl Iterator<Item = Outcome<Input>>,
    quorum: Quorum,
    reporter: Reporter,
    mut job: impl FnMut(&Input) -> Outcome,
) -> Outcome {
    let (mut best, mut worst) = (Status::Refusal, Status::Success);
    for input in inputs {
        let status = match input.and_then(|input| job(&input)) {
            Err(Trouble::Other(message)) => {
                reporter.error(&message);
                Status::Trouble
            }
            outcome => outcome?,
        };
        (best, worst) = (best.min(status), worst.max(status));
    }
    Ok(if matches!(quorum, Quorum::Any) && worst != Status::Trouble { best } else { worst })
}
