//! `repeg match`: parses each input, and shows its values or its error.

use super::subjects::{Subjects, refuse};
use crate::input::Input;
use crate::pattern::{self, Job, Kind, Printable};
use crate::report::{Outcome, Reporter, Status};

/// The arguments of `repeg match`.
#[derive(clap::Args)]
pub struct Parse {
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
    subjects: Subjects,
}

impl Parse {
    /// Prints the values of each input.
    pub fn run(mut self, reporter: Reporter) -> Outcome {
        let grammar = self.subjects.grammar()?;
        if self.trace && grammar.regex.is_some() {
            return Err("`--trace` shows rules, and a regular expression has none".into());
        }
        pattern::run(&self, &grammar, reporter)
    }

    fn one<P: Printable>(
        &self,
        pattern: &P,
        input: &Input,
        subject: &P::Subject,
        reporter: Reporter,
    ) -> Outcome {
        let (limited, length) = (|| self.subjects.limited(subject), subject.bytes().len());
        if self.trace {
            reporter.say(pattern.trace(limited()).1.to_string().trim_end());
        }
        let (result, way_out) = match self.prefix {
            true => (pattern.parse_prefix(limited()), ""),
            false => {
                (pattern.parse(limited()).map(|output| (output, length)), ", or pass `--prefix`")
            }
        };
        let (output, end) = match result {
            Ok(parsed) => parsed,
            Err(error) => return refuse(&error, input, subject.bytes(), way_out, reporter),
        };
        match self.json {
            true => self.subjects.print_json(input, "values", P::json(&output))?,
            false => self.subjects.print(input, |out| P::outline(&output, out))?,
        }
        if P::is_empty(&output) && !self.json && !self.subjects.are_many() {
            reporter.say(
                "note: it matches, and captures nothing; `repeg tree` shows the rules that match",
            );
        }
        if end < length {
            reporter.say(&format!("note: matched {end} of the {length} bytes of {}", input.name));
        }
        Ok(Status::Success)
    }
}

impl Job for Parse {
    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome {
        self.subjects.each(reporter, |input, subject| self.one(pattern, input, subject, reporter))
    }
}
