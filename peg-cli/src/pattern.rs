//! Compiles a grammar to run it, and hands the pattern, whatever its type, to a subcommand.

use crate::actions::{self, Removed};
use crate::grammar::Grammar;
use crate::report::{Outcome, Reporter, Status, Trouble};
use repeg::{
    CompileError, Groups, Limits, Pattern, Peg, Regex, RegexOptions, Subject, Value, Values,
};
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::regex;
use std::collections::HashMap;
use std::io::{self, Write};

/// Text or bytes.
pub trait Kind: Subject + AsRef<Self> {
    /// Whether it is bytes.
    const IS_BYTES: bool;
    /// `bytes` as this kind, if they are valid for it.
    fn from_bytes(bytes: &[u8]) -> Option<&Self>;
    /// Its bytes.
    fn bytes(&self) -> &[u8];
}

impl Kind for str {
    const IS_BYTES: bool = false;

    fn from_bytes(bytes: &[u8]) -> Option<&str> {
        std::str::from_utf8(bytes).ok()
    }

    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl Kind for [u8] {
    const IS_BYTES: bool = true;

    fn from_bytes(bytes: &[u8]) -> Option<&[u8]> {
        Some(bytes)
    }

    fn bytes(&self) -> &[u8] {
        self
    }
}

/// A pattern whose output can be shown.
pub trait Printable: Pattern<Subject: Kind> {
    /// Writes `output` for people.
    fn outline(output: &Self::Output<'_>, out: &mut dyn Write) -> io::Result<()>;
    /// Whether `output` has no value.
    fn is_empty(output: &Self::Output<'_>) -> bool;
    /// `output` as one line of JSON.
    fn json(output: &Self::Output<'_>) -> serde_json::Result<String>;
}

impl<S: Kind + ?Sized> Printable for Peg<S> {
    fn outline(values: &Values<'_>, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{values:#}")
    }

    fn is_empty(values: &Values<'_>) -> bool {
        values.is_empty()
    }

    fn json(values: &Values<'_>) -> serde_json::Result<String> {
        serde_json::to_string(values)
    }
}

/// A value for each group from 0 on; nil for one that took no part in the match.
fn values<'i, S: Kind + ?Sized>(groups: &Groups<'i, S>) -> Values<'i> {
    let value = |text: &'i S| match str::from_bytes(text.bytes()) {
        Some(text) if !S::IS_BYTES => Value::from(text),
        _ => Value::from(text.bytes()),
    };
    groups.iter().map(|group| group.map_or(Value::Nil, |group| value(group.text()))).collect()
}

impl<S: Kind + ?Sized> Printable for Regex<S> {
    fn outline(groups: &Groups<'_, S>, out: &mut dyn Write) -> io::Result<()> {
        let names: HashMap<_, _> = groups.names().map(|(name, number)| (number, name)).collect();
        values(groups).iter().enumerate().try_for_each(|(number, value)| match names.get(&number) {
            Some(name) => writeln!(out, "{number} {name} = {value:?}"),
            None => writeln!(out, "{number} = {value:?}"),
        })
    }

    fn is_empty(_: &Groups<'_, S>) -> bool {
        false
    }

    fn json(groups: &Groups<'_, S>) -> serde_json::Result<String> {
        serde_json::to_string(&values(groups))
    }
}

/// A subcommand that runs a pattern.
pub trait Job {
    /// Decides whether to go on without the Rust that was in the grammar, and says so.
    fn accept(&self, removed: &Removed, reporter: Reporter) -> Result<(), Diagnostic> {
        removed.notes(true).for_each(|note| reporter.say(note));
        Ok(())
    }

    /// Does the subcommand's work.
    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome;
}

/// Compiles `grammar` and does `job` with it, or shows why it is refused.
pub fn run(job: &impl Job, grammar: &Grammar, reporter: Reporter) -> Outcome {
    let result = match grammar.regex {
        Some(options) => run_regex(job, &grammar.text, options, reporter),
        None => run_grammar(job, grammar, reporter),
    };
    result.unwrap_or_else(|errors| {
        grammar.show(&errors, reporter);
        Ok(Status::Refusal)
    })
}

/// The outcome of a job, or why its pattern was refused.
type Attempt = Result<Outcome, Vec<Diagnostic>>;

fn run_grammar(job: &impl Job, grammar: &Grammar, reporter: Reporter) -> Attempt {
    let mut parsed = grammar.parse();
    let removed = actions::remove(&mut parsed);
    let accept = || job.accept(&removed, reporter).map_err(|error| vec![error]);
    if parsed.options.bytes {
        let peg = Peg::<[u8]>::from_parsed(parsed, &grammar.text)?;
        accept().map(|()| job.with(&peg, reporter))
    } else {
        let peg = Peg::<str>::from_parsed(parsed, &grammar.text)?;
        accept().map(|()| job.with(&peg, reporter))
    }
}

fn run_regex(job: &impl Job, source: &str, options: regex::Options, reporter: Reporter) -> Attempt {
    let compiler = RegexOptions::new()
        .syntax(options.syntax)
        .unicode(options.unicode)
        .case_insensitive(options.case_insensitive)
        .multi_line(options.multi_line);
    let result = match options.bytes {
        true => compiler.compile_bytes(source).map(|regex| job.with(&regex, reporter)),
        false => compiler.compile(source).map(|regex| job.with(&regex, reporter)),
    };
    let finding = |found: &repeg::Diagnostic| Diagnostic {
        help: found.help().into(),
        ..Diagnostic::error(Span::new(found.range().start, found.range().end), found.message())
    };
    result.map_err(|error: CompileError| error.diagnostics().iter().map(finding).collect())
}

/// The flag of the subcommands that run a pattern.
#[derive(clap::Args)]
pub struct Budget {
    /// Give up on an input after this many steps
    #[arg(long, value_name = "COUNT")]
    steps: Option<u64>,
}

impl Budget {
    /// The limits of one input.
    pub fn limits(&self) -> Limits {
        self.steps.map_or(Limits::new(), |steps| Limits::new().steps(steps))
    }
}

/// An error in matching the input `name`, laid out as a grammar's is.
pub fn describe(error: &repeg::Error, name: &str) -> String {
    let (drawn, margin) = (format!("{error:#}"), error.line().to_string().len());
    let excerpt = drawn.find('\n').map_or("", |start| &drawn[start..]);
    let (message, line, column) = (error.message(), error.line(), error.column());
    format!("{message}\n{:margin$}--> {name}:{line}:{column}{excerpt}", "")
}

/// As [`describe`], for a stream, whose reading can fail too.
pub fn stream_trouble(error: &repeg::Error, name: &str) -> Trouble {
    match std::error::Error::source(error).filter(|_| error.kind() == repeg::ErrorKind::Io) {
        Some(cause) => format!("cannot read {name}: {cause}").into(),
        None => describe(error, name).into(),
    }
}
