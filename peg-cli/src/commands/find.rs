//! `repeg find`: searches a stream, and prints as grep does.

use crate::actions::Removed;
use crate::encoding::{self, Encoding};
use crate::grammar::GrammarFlags;
use crate::input::{self, Input};
use crate::lines::{Lines, Printer};
use crate::pattern::{self, Budget, Job, Kind, Printable};
use crate::report::{self, Outcome, Reporter, Status};
use repeg::__private::starts_character;
use repeg::{Feed, Stream};
use repeg_compiler::diagnostic::Diagnostic;
use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Find {
    /// The grammar file, unless -e is given; then the inputs [default: standard input]
    #[arg(value_name = "FILE")]
    operands: Vec<PathBuf>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// Print each match alone, rather than its line
    #[arg(short, long)]
    only_matching: bool,
    /// Print the number of lines that have a match; with -o, the number of matches
    #[arg(short, long)]
    count: bool,
    /// Put its number before each line
    #[arg(short = 'n', long)]
    line_number: bool,
    /// Put the file's name before each line, even if there is only one file
    #[arg(short = 'H', long)]
    with_filename: bool,
    /// Print each match, with its place and its values, as a line of JSON
    #[arg(long, conflicts_with = "count")]
    json: bool,
    #[command(flatten)]
    budget: Budget,
}

/// A place in an input. The offset counts the bytes of its text as UTF-8.
#[derive(Clone, Copy)]
struct Place {
    line: u64,
    column: u64,
    offset: u64,
}

impl Place {
    fn advance(&mut self, text: &[u8], encoding: Encoding) {
        self.offset += encoding.displayed(text).len() as u64;
        let start = memchr::memrchr(b'\n', text).map_or(0, |end| end + 1);
        if start > 0 {
            (self.line, self.column) =
                (self.line + memchr::memchr_iter(b'\n', text).count() as u64, 1);
        }
        let starts_unit = |byte: &&u8| encoding == Encoding::Raw || starts_character(**byte);
        self.column += text[start..].iter().filter(starts_unit).count() as u64;
    }
}

impl Find {
    pub fn run(mut self, reporter: Reporter) -> Outcome {
        let grammar = self.flags.take(&mut self.operands)?;
        pattern::run(&self, &grammar.by_lines(), reporter)
    }

    fn search<P: Printable>(
        &self,
        pattern: &P,
        input: &Input<'_>,
        out: &mut dyn Write,
        reporter: Reporter,
    ) -> Outcome {
        let (mut decoder, colours) = (input.open(P::Subject::IS_BYTES)?, reporter.colours_output);
        let name = (self.with_filename || self.operands.len() > 1).then_some(&*input.name);
        let mut printer =
            Printer { out, encoding: decoder.encoding, name, numbers: self.line_number, colours };
        let mut stream = pattern.stream_reader(&mut decoder).limits(self.budget.limits());
        let count = if self.json || self.only_matching {
            self.matches(&mut stream, input, &mut printer)?
        } else {
            let mut lines = Lines::new((!self.count).then_some(&mut printer));
            let trouble = |error| pattern::stream_trouble(&error, &input.name);
            while let Some(piece) = stream.next_piece().map_err(trouble)? {
                lines.feed(piece.text().bytes(), piece.is_match())?;
            }
            lines.finish()?
        };
        input.warn_of_strays(&decoder, reporter);
        if self.count {
            printer.heading(None)?;
            writeln!(printer.out, "{count}")?;
        }
        Ok(Status::success_if(count > 0))
    }

    /// Prints each match on its own, and counts them.
    fn matches<P: Printable>(
        &self,
        stream: &mut Stream<'_, P, impl Feed>,
        input: &Input<'_>,
        printer: &mut Printer<'_>,
    ) -> Outcome<u64> {
        let trouble = |error| pattern::stream_trouble(&error, &input.name);
        let (mut place, mut count) = (Place { line: 1, column: 1, offset: 0 }, 0);
        loop {
            while (self.json || self.line_number)
                && let Some(unmatched) = stream.next_unmatched().map_err(trouble)?
            {
                place.advance(unmatched.text().bytes(), printer.encoding);
            }
            let Place { line, column, offset: start } = place;
            if self.json {
                let Some((found, output)) = stream.next_captures().map_err(trouble)? else {
                    return Ok(count);
                };
                place.advance(found.text().bytes(), printer.encoding);
                let values =
                    P::json(&output).map_err(|cause| format!("{}: {cause}", input.name))?;
                let (values, end) = (encoding::lossy(values.as_bytes()), place.offset);
                let file = Value::from(&*input.name);
                let text = Value::from(encoding::lossy(found.text().bytes()));
                writeln!(
                    printer.out,
                    r#"{{"file":{file},"line":{line},"column":{column},"start":{start},"end":{end},"text":{text},"values":{values}}}"#
                )?;
            } else {
                let Some(found) = stream.next_match().map_err(trouble)? else { return Ok(count) };
                let text = found.text().bytes();
                place.advance(text, printer.encoding);
                if !self.count && !text.is_empty() {
                    printer.heading(Some(line))?;
                    printer.text(text, true)?;
                    printer.out.write_all(if text.ends_with(b"\n") { b"" } else { b"\n" })?;
                }
            }
            count += 1;
        }
    }
}

impl Job for Find {
    fn accept(&self, removed: &Removed, reporter: Reporter) -> Result<(), Diagnostic> {
        // Actions and types make only values, which only JSON shows.
        let guards = Removed { guard: removed.guard.clone(), ..Removed::default() };
        if self.json { removed } else { &guards }.notes().for_each(|note| reporter.say(note));
        Ok(())
    }

    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome {
        input::each(&self.operands, reporter, Status::min, |input| {
            let mut out = report::stdout();
            let outcome = self.search(pattern, input, &mut out, reporter);
            out.flush()?;
            outcome
        })
    }
}
