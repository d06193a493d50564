//! `repeg replace`: copies a stream with its matches replaced, in the encoding that it came in.

use crate::actions::Removed;
use crate::atomic::{self, Replacement};
use crate::grammar::GrammarFlags;
use crate::input::encoding::{self, Encoding};
use crate::input::walk::{self, Walk};
use crate::input::{self, Input, Quorum};
use crate::pattern::{self, Budget, Job, Kind, Printable};
use crate::report::{self, Outcome, Reporter, Status, Trouble};
use crate::search::diff::Diff;
use crate::search::{Making, Opened, Search, Sink, UntilMatch};
use repeg_compiler::diagnostic::Diagnostic;
use std::collections::HashSet;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

/// The arguments of `repeg replace`.
#[derive(clap::Args)]
pub struct Replace {
    /// The grammar file, unless -e is given; the template, in which %0 is the match, %1 to %9 its
    /// captures, %{name} a named group and %% a percent sign; then files and directories [default:
    /// standard input]
    #[arg(value_name = "OPERAND", value_hint = clap::ValueHint::AnyPath)]
    given: Vec<OsString>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// Replace each file that has a match, rather than print the result
    #[arg(long)]
    in_place: bool,
    /// Write nothing, and print what would change as a unified diff
    #[arg(long, visible_alias = "dry-run")]
    diff: bool,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    walk: Walk,
}

struct Replacing {
    command: Replace,
    template: Vec<u8>,
    files: Vec<PathBuf>,
    search: Search,
}

impl Replace {
    /// Replaces the matches in each input.
    pub fn run(self, reporter: Reporter) -> Outcome {
        let mut files: Vec<PathBuf> = self.given.iter().map(PathBuf::from).collect();
        let grammar = self.flags.take(&mut files)?.by_lines();
        if files.is_empty() {
            return Err("give a template after the grammar".into());
        }
        let template = files.remove(0).into_os_string().into_encoded_bytes();
        if let Some(directory) = files.iter().find(|path| walk::is_directory(path))
            && !(self.in_place || self.diff)
        {
            let help =
                "`--diff` shows what would change in its files, and `--in-place` changes them";
            return Err(format!("{} is a directory\nhelp: {help}", directory.display()).into());
        }
        let mut search = Search::new(&grammar, self.budget.limits(), reporter);
        search.hides_returns &= !template.contains(&b'\r');
        pattern::run(&Replacing { command: self, template, files, search }, &grammar, reporter)
    }
}

/// A pattern and its template.
type Rule<'r, P> = (&'r P, &'r <P as repeg::Pattern>::Subject);

impl Replacing {
    /// Gives `sink` the pieces of an input. It has failed if they are not all of it, or have no match.
    fn feed<P: Printable>(
        &self,
        (pattern, template): Rule<'_, P>,
        (input, opened): (&Input, Opened<'_>),
        sink: &mut impl Sink,
    ) -> Outcome {
        let searched = self.search.run(pattern, opened, Making::Replacement(template), sink)?;
        self.search.warn(&searched, input);
        Ok(Status::success_if(searched.matches > 0 && !searched.is_binary))
    }

    /// Writes the result for `input` to `writer`.
    fn copy<P: Printable>(
        &self,
        rule: Rule<'_, P>,
        input: &Input,
        mut writer: impl Write,
    ) -> Outcome {
        let Some(opened) = Opened::new::<P>(input)? else { return Ok(Status::Refusal) };
        let (encoding, mark) = opened.encoding();
        writer.write_all(mark)?;
        let mut copy = Copy { writer, encoding, gathered: Vec::new() };
        let status = self.feed(rule, (input, opened), &mut copy);
        copy.flush()?;
        status
    }

    fn show<P: Printable>(&self, rule: Rule<'_, P>, input: &Input) -> Outcome {
        let Some(opened) = Opened::new::<P>(input)? else { return Ok(Status::Refusal) };
        let mut diff = Diff::new(opened.encoding());
        let status = self.feed(rule, (input, opened), &mut diff)?;
        if status == Status::Success {
            let mut out = report::stdout();
            diff.write(input.exact_name(), self.search.reporter.colours_output, &mut out)?;
            out.flush()?;
        }
        Ok(status)
    }

    /// Whether the file `input` has a match. Most in a directory have none, and are only read.
    fn has_match<P: Printable>(&self, pattern: &P, input: &Input) -> Outcome<bool> {
        let Some(opened) = Opened::new::<P>(input)? else { return Ok(false) };
        let searched = self.search.run(pattern, opened, Making::Nothing, &mut UntilMatch)?;
        if searched.matches == 0 {
            self.search.warn(&searched, input);
        }
        Ok(searched.matches > 0)
    }

    /// Changes a file, or shows how it would. `seen` keeps that from happening twice, by two paths.
    fn edit<P: Printable>(
        &self,
        rule: Rule<'_, P>,
        input: &Input,
        seen: &mut HashSet<PathBuf>,
    ) -> Outcome {
        let is_file = |path: &PathBuf| path.metadata().map(|found| found.is_file());
        let is_file = input.path.as_ref().map(is_file).transpose();
        let path = match (&input.path, is_file.map_err(|cause| input.cannot_read(cause))?) {
            (Some(path), Some(true)) => path,
            _ if self.command.diff => return self.show(rule, input),
            (None, _) => return Err("`--in-place` needs files, not standard input".into()),
            _ => {
                return Err(
                    format!("cannot replace {}: it is not a regular file", input.name).into()
                );
            }
        };
        let real = || path.canonicalize().map_err(|cause| input.cannot_read(cause));
        if !self.has_match(rule.0, input)? || !seen.insert(real()?) {
            return Ok(Status::Refusal);
        } else if self.command.diff {
            return self.show(rule, input);
        }
        let blame = |cause| atomic::cannot_write(path, &cause);
        let mut new = Replacement::new(path).map_err(blame)?;
        let writer = new.file.as_file_mut();
        let status = self.copy(rule, input, writer).map_err(|trouble| match trouble {
            Trouble::Output(cause) => blame(cause),
            _ => trouble,
        })?;
        if status == Status::Success {
            new.commit(self.search.reporter).map_err(blame)?;
        }
        Ok(status)
    }
}

impl Job for Replacing {
    /// A result that differs from the Rust program's must not replace anyone's text.
    fn accept(&self, removed: &Removed, _: Reporter) -> Result<(), Diagnostic> {
        let Some(code) = removed.guard.as_ref().or(removed.action.as_ref()) else { return Ok(()) };
        Err(Diagnostic::error(code.span, "`replace` cannot run the Rust code of a grammar"))
    }

    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome {
        let template = P::Subject::from_bytes(&self.template).ok_or("the template is not UTF-8")?;
        if !P::Subject::IS_BYTES && encoding::has_stand_in(&self.template) {
            return Err("a template cannot hold the private characters U+10F000 to U+10F8FF".into());
        }
        // The template is checked first, so its mistake is reported once, and before any output.
        if let Err(error) = pattern.stream_reader(io::empty()).replace_all(template, io::sink())
            && error.kind() == repeg::ErrorKind::Template
        {
            return Err(pattern::describe(&error, "<template>").into());
        }
        let (command, mut seen) = (&self.command, HashSet::new());
        let inputs = command.walk.inputs(&self.files, reporter)?;
        input::each(inputs, Quorum::Any, reporter, |input| match command.in_place || command.diff {
            true => self.edit((pattern, template), input, &mut seen),
            false => self.copy((pattern, template), input, io::stdout().lock()),
        })
    }
}

/// How many bytes are gathered before they are written, unless the input pauses.
const GATHERED: usize = 64 * 1024;

/// Writes the replaced text, in the encoding that it came in.
struct Copy<W> {
    writer: W,
    encoding: Encoding,
    /// Decoded text, which is cheaper to encode in bulk than piece by piece.
    gathered: Vec<u8>,
}

impl<W: Write> Sink for Copy<W> {
    fn piece(&mut self, text: &[u8], made: Option<&[u8]>) -> Outcome<bool> {
        self.gathered.extend(made.unwrap_or(text));
        if self.gathered.len() >= GATHERED {
            self.flush()?;
        }
        Ok(true)
    }

    fn flush(&mut self) -> io::Result<()> {
        let written = self.writer.write_all(&self.encoding.encoded(&self.gathered));
        self.gathered.clear();
        written.and_then(|()| self.writer.flush())
    }
}
