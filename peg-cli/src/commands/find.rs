//! `repeg find`: searches a stream, and prints as grep does.

use crate::actions::Removed;
use crate::grammar::GrammarFlags;
use crate::input::encoding::{self, Encoding};
use crate::input::walk::{self, Walk};
use crate::input::{self, Input, Quorum};
use crate::pattern::{self, Budget, Job, Printable};
use crate::report::{self, Outcome, Reporter, Status};
use crate::search::lines::{Context, Lines, Printer};
use crate::search::{Making, Opened, Search, Sink, UntilMatch};
use repeg::__private::starts_character;
use repeg_compiler::diagnostic::Diagnostic;
use serde_json::Value;
use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

/// The flags that print something other than lines.
const NO_LINES: [&str; 2] = ["only_matching", "json"];

/// The arguments of `repeg find`.
#[derive(clap::Args)]
pub struct Find {
    /// The grammar file, unless -e is given; then files and directories [default: standard input,
    /// or if that is a terminal the current directory]
    #[arg(value_name = "PATH")]
    operands: Vec<PathBuf>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// Print each match alone, rather than its line
    #[arg(short, long)]
    only_matching: bool,
    /// Print the number of lines that have a match; with -o, the number of matches
    #[arg(short, long)]
    count: bool,
    /// Print the name of each file that has a match
    #[arg(short = 'l', long, conflicts_with_all = ["count", "json"])]
    files_with_matches: bool,
    /// Print nothing, and stop at the first match
    #[arg(short, long)]
    quiet: bool,
    /// Put its number before each line
    #[arg(short = 'n', long)]
    line_number: bool,
    /// Put the file's name before each line, even if there is only one file
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    with_filename: bool,
    /// Put no file's name before a line
    #[arg(short = 'I', long)]
    no_filename: bool,
    /// Put a NUL after each file's name, as `xargs -0` needs
    #[arg(short = '0', long)]
    null: bool,
    /// Print this many lines after each that has a match
    #[arg(short = 'A', long, value_name = "COUNT", conflicts_with_all = NO_LINES)]
    after_context: Option<u64>,
    /// Print this many lines before each that has a match
    #[arg(short = 'B', long, value_name = "COUNT", conflicts_with_all = NO_LINES)]
    before_context: Option<u64>,
    /// Print this many lines before and after each that has a match
    #[arg(short = 'C', long, value_name = "COUNT", conflicts_with_all = NO_LINES)]
    context: Option<u64>,
    /// Print each match, with its place and its values, as a line of JSON
    #[arg(long, conflicts_with = "count")]
    json: bool,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    walk: Walk,
}

impl Find {
    /// Searches each input.
    pub fn run(mut self, reporter: Reporter) -> Outcome {
        let grammar = self.flags.take(&mut self.operands)?.by_lines();
        if self.operands.is_empty() && io::stdin().is_terminal() {
            (self.operands, self.walk.is_implied) = (vec![".".into()], true);
        }
        self.with_filename |= !self.no_filename && walk::are_many(&self.operands);
        let search = Search::new(&grammar, self.budget.limits(), reporter);
        let search = Search { matches_past_lines: false, ..search };
        pattern::run(&Finding { command: self, search }, &grammar, reporter)
    }
}

struct Finding {
    command: Find,
    search: Search,
}

impl Finding {
    /// Searches one input. `has_matched` says that an earlier one had a match.
    fn one<P: Printable>(
        &self,
        pattern: &P,
        input: &Input,
        has_matched: bool,
        out: &mut dyn Write,
    ) -> Outcome {
        let Finding { command, search } = self;
        let Some(opened) = Opened::new::<P>(input)? else { return Ok(Status::Refusal) };
        let mut printer = Printer {
            out,
            encoding: opened.encoding().0,
            name: (command.with_filename || command.files_with_matches).then(|| input.exact_name()),
            null: command.null,
            numbers: command.line_number,
            colours: search.reporter.colours_output,
        };
        let mut lines_matched = None;
        let searched = if command.quiet || command.files_with_matches {
            search.run(pattern, opened, Making::Nothing, &mut UntilMatch)?
        } else if command.json || command.only_matching {
            let making = if command.json { Making::Json } else { Making::Nothing };
            let place = Place { line: 1, column: 1, offset: 0 };
            let mut matches = Matches { command, input, printer: &mut printer, place };
            search.run(pattern, opened, making, &mut matches)?
        } else {
            let side =
                |own: Option<u64>| own.or(command.context).filter(|_| !command.count).unwrap_or(0);
            let context = Context {
                before: side(command.before_context),
                after: side(command.after_context),
            };
            let mut lines =
                Lines::new((!command.count).then_some(&mut printer), context, has_matched);
            let searched = search.run(pattern, opened, Making::Nothing, &mut lines);
            lines_matched = Some(lines.finish()?);
            searched?
        };
        printer.out.flush()?;
        search.warn(&searched, input);
        let count = lines_matched.unwrap_or(searched.matches);
        if command.files_with_matches && !command.quiet && count > 0 {
            printer.heading(None, b'\n')?;
        } else if command.count && !command.quiet && (count > 0 || !input.is_walked) {
            printer.heading(None, b':')?;
            writeln!(printer.out, "{count}")?;
        }
        Ok(Status::success_if(count > 0))
    }
}

impl Job for Finding {
    fn accept(&self, removed: &Removed, reporter: Reporter) -> Result<(), Diagnostic> {
        // Actions and types make only values, which only JSON shows.
        removed.notes(self.command.json).for_each(|note| reporter.say(note));
        Ok(())
    }

    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome {
        let (mut out, has_matched) = (report::stdout(), Cell::new(false));
        let mut inputs = self.command.walk.inputs(&self.command.operands, reporter)?;
        let is_over = || self.command.quiet && has_matched.get();
        let inputs = std::iter::from_fn(|| if is_over() { None } else { inputs.next() });
        let status = input::each(inputs, Quorum::Any, reporter, |input| {
            let outcome = self.one(pattern, input, has_matched.get(), &mut out);
            has_matched.set(has_matched.get() || matches!(outcome, Ok(Status::Success)));
            out.flush()?;
            outcome
        })?;
        Ok(if is_over() { Status::Success } else { status })
    }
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

/// Prints each match on its own.
struct Matches<'a, 'p> {
    command: &'a Find,
    input: &'a Input,
    printer: &'a mut Printer<'p>,
    place: Place,
}

impl Sink for Matches<'_, '_> {
    fn piece(&mut self, text: &[u8], made: Option<&[u8]>) -> Outcome<bool> {
        let (Place { line, column, offset: start }, printer) = (self.place, &mut *self.printer);
        if self.command.json || self.command.line_number {
            self.place.advance(text, printer.encoding);
        }
        let Some(values) = made else { return Ok(true) };
        if self.command.json {
            let (file, end) = (Value::from(&*self.input.name), self.place.offset);
            let (text, values) = (Value::from(encoding::lossy(text)), encoding::lossy(values));
            writeln!(
                printer.out,
                r#"{{"file":{file},"line":{line},"column":{column},"start":{start},"end":{end},"text":{text},"values":{values}}}"#
            )?;
        } else if !self.command.count && !text.is_empty() {
            printer.heading(Some(line), b':')?;
            printer.text(text, true)?;
            printer.out.write_all(if text.ends_with(b"\n") { b"" } else { b"\n" })?;
        }
        Ok(true)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.printer.out.flush()
    }
}
