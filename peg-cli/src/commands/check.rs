//! `repeg check`: the diagnostics of grammars, for people or for editors.

use crate::atomic;
use crate::grammar::{Grammar, GrammarFlags};
use crate::report::{Outcome, Reporter, Status, Trouble};
use repeg_compiler::diagnostic::Diagnostic;
use repeg_compiler::{Generator, pipeline, regex};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Check {
    /// Grammar files; - is standard input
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
    pub fn run(mut self, reporter: Reporter) -> Outcome {
        let (mut status, mut records) = (Status::Success, Vec::new());
        for _ in 0..self.files.len().max(1) {
            let mut grammar = match self.flags.take(&mut self.files) {
                Err(Trouble::Other(message)) => {
                    reporter.error(&message);
                    status = Status::Trouble;
                    continue;
                }
                grammar => grammar?,
            };
            grammar.options.in_rust = !self.no_rust;
            let diagnostics = diagnose(&grammar)?;
            let refuses = |found: &Diagnostic| found.is_error() || self.deny_warnings;
            status = status.max(Status::success_if(!diagnostics.iter().any(refuses)));
            if self.json {
                records.extend(diagnostics.iter().map(|found| record(found, &grammar)));
            } else {
                grammar.show(&diagnostics, reporter);
            }
        }
        match self.json.then(|| atomic::write(None, &format!("{}\n", Value::Array(records)))) {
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
