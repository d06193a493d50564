//! The inputs of a subcommand: files, or standard input.

use crate::decoder::Decoder;
use crate::report::{Outcome, Reporter, Status, Trouble};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub struct Input<'p> {
    /// `None` for standard input.
    pub path: Option<&'p Path>,
    /// What messages call it.
    pub name: String,
}

impl Input<'_> {
    /// A reader of the input as UTF-8 or, if `raw`, of its bytes as they are.
    pub fn open(&self, raw: bool) -> Outcome<Decoder<Box<dyn Read>>> {
        let open = || {
            let reader: Box<dyn Read> = match self.path {
                Some(path) => Box::new(File::open(path)?),
                None => Box::new(io::stdin().lock()),
            };
            Decoder::new(reader, raw)
        };
        open().map_err(|cause| self.cannot_read(cause))
    }

    /// Says so if what `decoder` has read was not all text, since a search may then miss a word.
    pub fn warn_of_strays(&self, decoder: &Decoder<impl Read>, reporter: Reporter) {
        if let Some(stray) = &decoder.stray {
            let note = "note: such bytes are kept, and each matches as an unknown character; `--bytes` matches their values";
            reporter.say(&format!("warning: {}: {stray}\n{note}", self.name));
        }
    }

    pub fn cannot_read(&self, cause: impl std::fmt::Display) -> Trouble {
        format!("cannot read {}: {cause}", self.name).into()
    }
}

/// Does `job` on each file, or with none on standard input. Trouble with one is reported and does
/// not stop the rest; otherwise `join` makes one status of two.
pub fn each(
    paths: &[PathBuf],
    reporter: Reporter,
    join: fn(Status, Status) -> Status,
    mut job: impl FnMut(&Input<'_>) -> Outcome,
) -> Outcome {
    let mut statuses = Vec::new();
    for path in paths.iter().map(PathBuf::as_path).chain(paths.is_empty().then(|| Path::new("-"))) {
        let path = Some(path).filter(|path| *path != Path::new("-"));
        let name = path.map_or("<stdin>".into(), |path| path.display().to_string());
        statuses.push(match job(&Input { path, name }) {
            Err(Trouble::Other(message)) => {
                reporter.error(&message);
                Status::Trouble
            }
            outcome => outcome?,
        });
    }
    let is_calm = !statuses.contains(&Status::Trouble);
    Ok(statuses.into_iter().reduce(join).filter(|_| is_calm).unwrap_or(Status::Trouble))
}
