//! Turns operands into inputs, walking directories as ripgrep does.

use super::Input;
use crate::report::{Outcome, Reporter};
use ignore::overrides::{Override, OverrideBuilder};
use ignore::{DirEntry, WalkBuilder};
use std::path::{Path, PathBuf};

/// The flags that choose among the files of a directory. A file that is named is always read.
#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "In directories")]
pub struct Walk {
    /// Read only the files that match this glob, or with ! before it, none that does; may be repeated
    #[arg(short, long = "glob", value_name = "GLOB")]
    globs: Vec<String>,
    /// Read hidden files and directories too, apart from .git
    #[arg(long)]
    hidden: bool,
    /// Read what .gitignore, .ignore and .rgignore files leave out too
    #[arg(long)]
    no_ignore: bool,
    /// Follow symbolic links
    #[arg(short = 'L', long)]
    follow: bool,
    /// Read binary files, which are those with a NUL, too
    #[arg(short = 'a', long, alias = "binary")]
    text: bool,
    /// The operand `.` was not typed, so names do not start with it.
    #[arg(skip)]
    pub is_implied: bool,
}

/// The inputs of a subcommand, among which is the trouble met in finding them.
pub type Inputs<'a> = Box<dyn Iterator<Item = Outcome<Input>> + 'a>;

/// Whether `operands` may stand for more than one input, so that results must be named.
pub fn are_many(operands: &[PathBuf]) -> bool {
    operands.len() > 1 || operands.iter().any(|path| is_directory(path))
}

/// Whether an operand is walked.
pub fn is_directory(path: &Path) -> bool {
    path != Path::new("-") && path.is_dir()
}

/// The grammars that `operands` name. In a directory they are the files that end with `.peg`.
pub fn grammars(operands: &[PathBuf], reporter: Reporter) -> Outcome<Inputs<'_>> {
    let is_other = |input: &Input| input.is_walked && !input.name.ends_with(".peg");
    let inputs = Walk::default().inputs(operands, reporter)?;
    Ok(Box::new(inputs.filter(move |input| !input.as_ref().is_ok_and(is_other))))
}

impl Walk {
    /// The inputs that `operands` name, in order, or with none standard input.
    pub fn inputs<'a>(&self, operands: &'a [PathBuf], reporter: Reporter) -> Outcome<Inputs<'a>> {
        let (walk, globs) = (self.clone(), self.overrides().map_err(|cause| cause.to_string())?);
        let standard = operands.is_empty().then_some(Path::new("-"));
        let paths = operands.iter().map(PathBuf::as_path).chain(standard);
        Ok(Box::new(paths.flat_map(move |path| match is_directory(path) {
            true => walk.files(path, globs.clone(), reporter),
            false => Box::new(std::iter::once(Ok(Input::named(path)))),
        })))
    }

    fn overrides(&self) -> Result<Override, ignore::Error> {
        let mut builder = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
        for glob in &self.globs {
            builder.add(glob)?;
        }
        builder.build()
    }

    /// The regular files under `directory`, sorted by name.
    fn files(&self, directory: &Path, globs: Override, reporter: Reporter) -> Inputs<'static> {
        let (mut builder, is_implied) = (WalkBuilder::new(directory), self.is_implied);
        builder.standard_filters(!self.no_ignore).hidden(!self.hidden).follow_links(self.follow);
        if !self.no_ignore {
            builder.add_custom_ignore_filename(".rgignore");
        }
        // A search of its own output might never end, and a replacement in `.git` would corrupt it.
        builder.skip_stdout(true).filter_entry(|entry| entry.file_name() != ".git");
        let (entries, must_be_text) =
            (builder.overrides(globs).sort_by_file_name(Ord::cmp).build(), !self.text);
        let input = move |entry: DirEntry| {
            if let Some(cause) = entry.error() {
                reporter.say(&format!("warning: {cause}"));
            }
            let path = entry.path().strip_prefix(".").ok().filter(|_| is_implied);
            let path = path.unwrap_or(entry.path()).to_owned();
            let name = path.display().to_string();
            let input = Input { path: Some(path), name, is_walked: true, must_be_text };
            entry.file_type()?.is_file().then_some(input)
        };
        Box::new(entries.filter_map(move |entry| {
            entry.map(input).map_err(|cause| describe(&cause).into()).transpose()
        }))
    }
}

/// Trouble with a directory, in the words that trouble with a file has.
fn describe(error: &ignore::Error) -> String {
    match (error, error.io_error()) {
        (ignore::Error::WithDepth { err, .. }, _) => describe(err),
        (ignore::Error::WithPath { path, .. }, Some(cause)) => {
            // The walker's own error names the path again.
            let cause = std::error::Error::source(cause).unwrap_or(cause);
            format!("cannot read {}: {cause}", path.display())
        }
        _ => error.to_string(),
    }
}
