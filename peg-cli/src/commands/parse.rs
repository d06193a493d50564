//! `repeg match`: parses each input, and shows its values or its error.

use crate::encoding::{self, Encoding};
use crate::grammar::GrammarFlags;
use crate::input::{self, Input};
use crate::pattern::{self, Budget, Job, Kind, Printable};
use crate::report::{self, Outcome, Reporter, Status};
use repeg::ErrorKind;
use std::io::{Read, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Parse {
    /// The grammar file, unless -e is given; then the inputs [default: standard input]
    #[arg(value_name = "FILE")]
    operands: Vec<PathBuf>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// Print the values as JSON rather than as a tree
    #[arg(long)]
    json: bool,
    /// Match only the start of the input, as LPeg does
    #[arg(long)]
    prefix: bool,
    /// Print each entry to and exit from a rule, to standard error
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    budget: Budget,
}

impl Parse {
    pub fn run(mut self, reporter: Reporter) -> Outcome {
        let grammar = self.flags.take(&mut self.operands)?;
        pattern::run(&self, &grammar, reporter)
    }

    fn parse<P: Printable>(&self, pattern: &P, input: &Input<'_>, reporter: Reporter) -> Outcome {
        let bytes = read(input, P::Subject::IS_BYTES)?;
        let subject =
            P::Subject::from_bytes(&bytes).ok_or_else(|| input.cannot_read("it is not text"))?;
        let subject = || repeg::Input::<P::Subject>::new(subject).limits(self.budget.limits());
        if self.trace {
            reporter.say(pattern.trace(subject()).1.to_string().trim_end());
        }
        let result = match self.prefix {
            true => pattern.parse_prefix(subject()),
            false => pattern.parse(subject()).map(|output| (output, bytes.len())),
        };
        let (output, end) = match result {
            Ok(parsed) => parsed,
            Err(error) if error.kind() == ErrorKind::NoMatch => {
                let is_line_end = matches!(bytes.get(error.offset()..), Some(b"\n" | b"\r\n"));
                let help =
                    "\nhelp: the input ends with a line end; match that too, or pass `--prefix`";
                let help = if is_line_end && !self.prefix { help } else { "" };
                reporter.error(&(pattern::describe(&error, &input.name) + help));
                return Ok(Status::Refusal);
            }
            Err(error) => return Err(pattern::describe(&error, &input.name).into()),
        };
        let (mut out, is_one_of_many) = (report::stdout(), self.operands.len() > 1);
        if self.json {
            let json = P::json(&output).map_err(|cause| format!("{}: {cause}", input.name))?;
            match is_one_of_many.then(|| serde_json::Value::from(&*input.name)) {
                Some(file) => writeln!(out, r#"{{"file":{file},"values":{json}}}"#)?,
                None => writeln!(out, "{json}")?,
            }
        } else {
            if is_one_of_many {
                writeln!(out, "{}:", input.name)?;
            }
            P::tree(&output, &mut out)?;
        }
        out.flush()?;
        if end < bytes.len() {
            reporter.say(&format!(
                "note: matched {end} of the {} bytes of {}",
                bytes.len(),
                input.name
            ));
        }
        Ok(Status::Success)
    }
}

/// The whole input. Values would misreport what is no character, so for text that is an error.
fn read(input: &Input<'_>, raw: bool) -> Outcome<Vec<u8>> {
    let (mut decoder, mut bytes) = (input.open(raw)?, Vec::new());
    decoder.read_to_end(&mut bytes).map_err(|cause| input.cannot_read(cause))?;
    let Some(at) = encoding::first_invalid(&bytes).filter(|_| !raw) else { return Ok(bytes) };
    let line = memchr::memchr_iter(b'\n', &bytes[..at]).count() + 1;
    let cause = match decoder.encoding {
        Encoding::Utf8 => {
            let original = decoder.encoding.displayed(&bytes).into_owned();
            if std::str::from_utf8(&original).is_ok() {
                return Ok(original);
            }
            format!(
                "UTF-8 (it has the byte 0x{:02X}), so the file may be in a legacy code page",
                original[at]
            )
        }
        _ => "valid UTF-16".into(),
    };
    Err(input.cannot_read(format!(
        "line {line} is not {cause}\nhelp: save it as UTF-8, or pass `--bytes`"
    )))
}

impl Job for Parse {
    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome {
        input::each(&self.operands, reporter, Status::max, |input| {
            self.parse(pattern, input, reporter)
        })
    }
}
