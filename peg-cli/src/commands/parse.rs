//! `repeg match`: parses each input, and shows its values or its error.

use crate::grammar::GrammarFlags;
use crate::input::{self, Input};
use crate::pattern::{self, Budget, Job, Kind, Printable};
use crate::report::{self, Outcome, Reporter, Status};
use repeg::ErrorKind;
use std::io::Write;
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
        if self.trace && grammar.regex.is_some() {
            return Err("`--trace` shows rules, and a regular expression has none".into());
        }
        pattern::run(&self, &grammar, reporter)
    }

    fn parse<P: Printable>(&self, pattern: &P, input: &Input<'_>, reporter: Reporter) -> Outcome {
        let bytes = input
            .open(P::Subject::IS_BYTES)?
            .read_strictly()
            .map_err(|cause| input.cannot_read(cause))?;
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
                let help =
                    line_end_help(bytes.get(error.offset()..).unwrap_or_default(), self.prefix);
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
            P::outline(&output, &mut out)?;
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

/// Help for an error at a line end, which the caret alone does not show. `rest` follows the error.
fn line_end_help(rest: &[u8], is_prefix: bool) -> &'static str {
    match rest {
        b"\n" | b"\r\n" if !is_prefix => {
            "\nhelp: the input ends with a line end; match that too, or pass `--prefix`"
        }
        [b'\r', b'\n', ..] => "\nhelp: the input's lines end with CR and LF; match the CR too",
        _ => "",
    }
}

impl Job for Parse {
    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome {
        input::each(&self.operands, reporter, Status::max, |input| {
            self.parse(pattern, input, reporter)
        })
    }
}
