//! `repeg check`: the diagnostics of grammars, for people or for editors.

use crate::grammar::{Grammar, GrammarFlags};
use crate::input::{self, Quorum, walk};
use crate::report::{self, Outcome, Reporter, Status, Trouble};
use repeg_compiler::diagnostic::Diagnostic;
use repeg_compiler::{Generator, pipeline, regex};
use serde_json::{Value, json};
use std::path::PathBuf;

/// The arguments of `repeg check`.
#[derive(clap::Args)]
pub struct Check {
    /// Grammar files, or directories that have .peg files; - is standard input
    #[arg(value_name = "GRAMMAR", required_unless_present = "pattern", conflicts_with = "pattern")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// Print the diagnostics to standard output, as a JSON array
    #[arg(long)]
    json: bool,
    /// Check as Peg::new does: refuse Rust code, and names that only a Rust program could define
    #[arg(long)]
    no_rust: bool,
    /// Exit with 1 for a warning too
    #[arg(long)]
    deny_warnings: bool,
}

impl Check {
    /// Checks each grammar.
    pub fn run(self, reporter: Reporter) -> Outcome {
        let mut records = Vec::new();
        let status =
            input::each(walk::grammars(&self.files, reporter)?, Quorum::All, reporter, |input| {
                // With `-e` there is one input, which is not read.
                let mut grammar =
                    self.flags.take(&mut vec![input.path.clone().unwrap_or("-".into())])?;
                grammar.options.in_rust = !self.no_rust;
                let diagnostics = diagnose(&grammar)?;
                if self.json {
                    records.extend(diagnostics.iter().map(|found| record(found, &grammar)));
                } else {
                    grammar.show(&diagnostics, reporter);
                }
                let refuses = |found: &Diagnostic| found.is_error() || self.deny_warnings;
                Ok(Status::success_if(!diagnostics.iter().any(refuses)))
            })?;
        match self.json.then(|| report::print(format!("{}\n", Value::Array(records)))) {
            None | Some(Ok(()) | Err(Trouble::ClosedPipe)) => Ok(status),
            Some(Err(trouble)) => Err(trouble),
        }
    }
}

fn diagnose(grammar: &Grammar) -> Outcome<Vec<Diagnostic>> {
    if let Some(options) = &grammar.regex {
        return Ok(Vec::from_iter(regex::compile(&grammar.text, grammar.span(), options).err()));
    } else if !grammar.options.in_rust {
        return Ok(pipeline::compile_parsed(grammar.parse(), &grammar.text).diagnostics);
    }
    Ok(super::generate::compile(&Generator::new("checked"), grammar)?.1)
}

fn record(diagnostic: &Diagnostic, grammar: &Grammar) -> Value {
    let (origin, diagnostic) = grammar.place(diagnostic);
    let span = diagnostic.span;
    let ((line, column), (end_line, end_column)) =
        (origin.locate(span.start), origin.locate(span.end));
    json!({
        "file": origin.path,
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "code": diagnostic.warning,
        "message": diagnostic.message,
        "help": diagnostic.help,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
        "rendered": diagnostic.render(&origin),
    })
}
