//! Formats a grammar as `repeg fmt` does: whatever parses is formatted, a second run changes
//! nothing, and the result compiles to the same program.
#![no_main]

#[path = "../../peg-cli/src/format/mod.rs"]
mod format;

use repeg_compiler::diagnostic::Span;
use repeg_compiler::pipeline::{self, Options};

fn program(text: &str) -> Option<String> {
    let options = Options { in_rust: true, ignores_types: true, ..Options::default() };
    let compilation = pipeline::compile(text, Span::new(0, text.len()), &options);
    compilation.output.map(|output| format!("{:?}", output.program))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((source, _)) = repeg_fuzz::split(data) else { return };
    match format::format(source) {
        Err(error) => assert!(!error.message.contains("cannot be formatted"), "{}", error.message),
        Ok(formatted) => {
            assert_eq!(format::format(&formatted).ok().as_ref(), Some(&formatted));
            assert_eq!(program(source), program(&formatted));
        }
    }
});
