//! What `match` and `tree` share: inputs that are parsed whole, and the layout of the results.

use crate::grammar::{Grammar, GrammarFlags};
use crate::input::walk::{self, Walk};
use crate::input::{self, Input, Quorum};
use crate::pattern::{self, Budget, Kind};
use crate::report::{self, Outcome, Reporter, Status};
use repeg::{Error, ErrorKind};
use serde_json::Value;
use std::io::{self, Write};
use std::path::PathBuf;

/// The grammar and the inputs of a subcommand that parses.
#[derive(clap::Args)]
pub struct Subjects {
    /// The grammar file, unless -e is given; then files and directories [default: standard input]
    #[arg(value_name = "PATH")]
    operands: Vec<PathBuf>,
    #[command(flatten)]
    flags: GrammarFlags,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    walk: Walk,
}

impl Subjects {
    /// Reads the grammar, and leaves the inputs.
    pub fn grammar(&mut self) -> Outcome<Grammar> {
        self.flags.take(&mut self.operands)
    }

    /// Whether there may be more than one input.
    pub fn are_many(&self) -> bool {
        walk::are_many(&self.operands)
    }

    /// `subject` with the limits that the flags set.
    pub fn limited<'i, S: Kind + ?Sized>(&self, subject: &'i S) -> repeg::Input<'i, S> {
        repeg::Input::new(subject).limits(self.budget.limits())
    }

    /// Does `job` on the whole of each input. To find none is trouble, not success.
    pub fn each<S: Kind + ?Sized>(
        &self,
        reporter: Reporter,
        mut job: impl FnMut(&Input, &S) -> Outcome,
    ) -> Outcome {
        let (inputs, mut is_idle) = (self.walk.inputs(&self.operands, reporter)?, true);
        let status = input::each(inputs, Quorum::All, reporter, |input| {
            let Some(mut decoder) = input.open(S::IS_BYTES)? else { return Ok(Status::Success) };
            is_idle = false;
            let bytes = decoder.read_strictly().map_err(|cause| input.cannot_read(cause))?;
            job(input, S::from_bytes(&bytes).ok_or_else(|| input.cannot_read("it is not text"))?)
        })?;
        if is_idle && status == Status::Success {
            let help = "hidden, ignored and binary files are passed over; see `--help`";
            return Err(format!("there is no file to parse\nhelp: {help}").into());
        }
        Ok(status)
    }

    /// Prints what `write` does, under the name of `input` if it is one of many.
    pub fn print(
        &self,
        input: &Input,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<()> {
        let mut out = report::stdout();
        if self.are_many() {
            writeln!(out, "{}:", input.name)?;
        }
        Ok(write(&mut out).and_then(|()| out.flush())?)
    }

    /// Prints `json` on one line; for one of many inputs, as the field `key` beside its name.
    pub fn print_json(
        &self,
        input: &Input,
        key: &str,
        json: serde_json::Result<String>,
    ) -> Outcome<()> {
        let json = json.map_err(|cause| format!("{}: {cause}", input.name))?;
        report::print(match self.are_many().then(|| Value::from(&*input.name)) {
            Some(file) => format!("{{\"file\":{file},\"{key}\":{json}}}\n"),
            None => json + "\n",
        })
    }
}

/// Reports `error` in `subject`, with help at a line end, which the caret alone does not show.
/// `way_out` is a further way to accept a final line end.
pub fn refuse(
    error: &Error,
    input: &Input,
    subject: &[u8],
    way_out: &str,
    reporter: Reporter,
) -> Outcome {
    let message = pattern::describe(error, &input.name);
    if error.kind() != ErrorKind::NoMatch {
        return Err(message.into());
    }
    reporter.error(&match subject.get(error.offset()..).unwrap_or_default() {
        b"\n" | b"\r\n" => {
            format!("{message}\nhelp: the input ends with a line end; match that too{way_out}")
        }
        [b'\r', b'\n', ..] => {
            format!("{message}\nhelp: the input's lines end with CR and LF; match the CR too")
        }
        _ => message,
    });
    Ok(Status::Refusal)
}
