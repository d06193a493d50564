//! Compiles a grammar to run it, and hands the pattern, whatever its type, to a subcommand.

use crate::actions::{self, Removed};
use crate::grammar::Grammar;
use crate::report::{Outcome, Reporter, Status, Trouble};
use repeg::{Limits, Pattern, Peg, Subject, Values};
use repeg_compiler::diagnostic::Diagnostic;
use std::io::{self, Write};

/// Text or bytes.
pub trait Kind: Subject + AsRef<Self> {
    const IS_BYTES: bool;
    fn from_bytes(bytes: &[u8]) -> Option<&Self>;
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
    fn tree(output: &Self::Output<'_>, out: &mut dyn Write) -> io::Result<()>;
    fn json(output: &Self::Output<'_>) -> serde_json::Result<String>;
}

impl<S: Kind + ?Sized> Printable for Peg<S> {
    fn tree(values: &Values<'_>, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{values:#}")
    }

    fn json(values: &Values<'_>) -> serde_json::Result<String> {
        serde_json::to_string(values)
    }
}

/// A subcommand that runs a pattern.
pub trait Job {
    /// Decides whether to go on without the Rust that was in the grammar, and says so.
    fn accept(&self, removed: &Removed, reporter: Reporter) -> Result<(), Diagnostic> {
        removed.notes().for_each(|note| reporter.say(note));
        Ok(())
    }

    fn with<P: Printable>(&self, pattern: &P, reporter: Reporter) -> Outcome;
}

pub fn run(job: &impl Job, grammar: &Grammar, reporter: Reporter) -> Outcome {
    let mut parsed = grammar.parse();
    let removed = actions::remove(&mut parsed);
    let accept = || job.accept(&removed, reporter).map_err(|error| vec![error]);
    let result = if parsed.options.bytes {
        Peg::<[u8]>::from_parsed(parsed, &grammar.text)
            .and_then(|peg| accept().map(|()| job.with(&peg, reporter)))
    } else {
        Peg::<str>::from_parsed(parsed, &grammar.text)
            .and_then(|peg| accept().map(|()| job.with(&peg, reporter)))
    };
    result.unwrap_or_else(|errors| {
        grammar.show(&errors, reporter);
        Ok(Status::Refusal)
    })
}

/// The flag of the subcommands that run a pattern.
#[derive(clap::Args)]
pub struct Budget {
    /// Give up on an input after this many steps
    #[arg(long, value_name = "COUNT")]
    steps: Option<u64>,
}

impl Budget {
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
