//! `repeg replace`: copies a stream with its matches replaced, in the encoding that it came in.

use crate::actions::Removed;
use crate::atomic::{self, Replacement};
use crate::encoding::{self, Encoder};
use crate::grammar::GrammarFlags;
use crate::input::{self, Input};
use crate::pattern::{self, Budget, Job, Kind, Printable};
use crate::report::{Outcome, Reporter, Status, Trouble};
use repeg_compiler::diagnostic::Diagnostic;
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Replace {
    /// The grammar file, unless -e is given; the template, in which %0 is the match, %1 to %9 its
    /// captures, %{name} a named group and %% a percent sign; then the inputs [default: standard input]
    #[arg(value_name = "OPERAND", value_parser = clap::builder::OsStringValueParser::new())]
    given: Vec<std::ffi::OsString>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// Replace each file that has a match, rather than print the result
    #[arg(long)]
    in_place: bool,
    #[command(flatten)]
    budget: Budget,
}

struct Replacing<'c> {
    command: &'c Replace,
    template: Vec<u8>,
    files: Vec<PathBuf>,
    reporter: Reporter,
}

impl Replace {
    pub fn run(self, reporter: Reporter) -> Outcome {
        let mut files: Vec<PathBuf> = self.given.iter().map(PathBuf::from).collect();
        let grammar = self.flags.take(&mut files)?;
        if files.is_empty() {
            return Err("give a template after the grammar".into());
        }
        let template = files.remove(0).into_os_string().into_encoded_bytes();
        pattern::run(
            &Replacing { command: &self, template, files, reporter },
            &grammar.by_lines(),
            reporter,
        )
    }
}

impl Replacing<'_> {
    /// Writes the result for `input` to `writer`, whose errors `blame` puts into words.
    fn copy<P: Printable>(
        &self,
        (pattern, template): (&P, &P::Subject),
        input: &Input<'_>,
        writer: impl Write,
        blame: impl FnOnce(io::Error) -> Trouble,
    ) -> Outcome {
        let mut decoder = input.open(P::Subject::IS_BYTES)?;
        let mut out =
            Encoder { writer, encoding: decoder.encoding, mark: decoder.mark, failure: None };
        let limits = self.command.budget.limits();
        let result =
            pattern.stream_reader(&mut decoder).limits(limits).replace_all(template, &mut out);
        input.warn_of_strays(&decoder, self.reporter);
        match (result, out.failure) {
            (_, Some(cause)) => Err(blame(cause)),
            (Err(error), None) => Err(pattern::stream_trouble(&error, &input.name)),
            (Ok(count), None) => Ok(Status::success_if(count > 0)),
        }
    }

    fn rewrite<P: Printable>(&self, with: (&P, &P::Subject), input: &Input<'_>) -> Outcome {
        let path = input.path.ok_or("`--in-place` needs files, not standard input")?;
        if !path.metadata().map_err(|cause| input.cannot_read(cause))?.is_file() {
            return Err(format!("cannot replace {}: it is not a regular file", input.name).into());
        }
        let blame = |cause| atomic::cannot_write(path, &cause);
        let mut new = Replacement::new(path).map_err(blame)?;
        let status = self.copy(with, input, new.file.as_file_mut(), blame)?;
        if status == Status::Success {
            new.commit().map_err(blame)?;
        }
        Ok(status)
    }
}

impl Job for Replacing<'_> {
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
        input::each(&self.files, reporter, Status::min, |input| match self.command.in_place {
            true => self.rewrite((pattern, template), input),
            false => self.copy((pattern, template), input, io::stdout().lock(), Trouble::from),
        })
    }
}
