//! Skipped text, precedence, left recursion, spans and syntax trees.
#![cfg(all(feature = "macros", feature = "dynamic"))]

mod growth;
mod precedence;
mod skipping;
mod spans;
mod trees;

use repeg::{Definitions, Pattern, Peg, Values};

/// A run-time pattern in which `-> n` puts its values in parentheses.
fn dynamic(source: &str) -> Peg {
    let nested = |values: Values<'_>| format!("({})", joined(&values));
    Peg::with_definitions(source, &Definitions::new().function("n", nested)).unwrap()
}

fn joined(values: &Values<'_>) -> String {
    Vec::from_iter(values.iter().map(ToString::to_string)).join(" ")
}

/// The values of a match, or the offset and the message of the error.
fn outcome(pattern: &Peg, subject: &str) -> String {
    match pattern.parse(subject) {
        Ok(values) => joined(&values),
        Err(error) => format!("{}: {}", error.offset(), error.message()),
    }
}

/// The messages of the errors of `source`, or else the names of its warnings.
fn findings(source: &str) -> Vec<String> {
    use repeg_compiler::{diagnostic::Span, pipeline};
    let options = pipeline::Options { in_rust: true, ..pipeline::Options::default() };
    let compilation = pipeline::compile(source, Span::new(0, source.len()), &options);
    assert!(compilation.diagnostics.iter().all(|found| !found.help.is_empty()), "{source}");
    let name = |found: repeg_compiler::diagnostic::Diagnostic| {
        found.warning.map_or(found.message, String::from)
    };
    compilation.diagnostics.into_iter().map(name).collect()
}

/// Runs `test` on a stack as small as a spawned thread's.
fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
