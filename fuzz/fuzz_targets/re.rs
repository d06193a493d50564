//! Takes `re` source through the whole compiler as the macro does, in the string and token forms.
//!
//! An input is a grammar and then, after a NUL each, the files `1`, `2` and so on for it to import.
#![no_main]

use repeg_compiler::Generator;
use repeg_compiler::diagnostic::Span;
use repeg_compiler::pipeline::Options;
use repeg_compiler::syntax::{Imports, Store};
use std::{io, path::Path};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let files = Vec::from_iter(input.split('\0'));
    let read = |path: &Path| {
        let file = path.to_str().and_then(|name| files.get(name.parse::<usize>().ok()?));
        file.map(|text| text.to_string()).ok_or(io::Error::from(io::ErrorKind::NotFound))
    };
    for tokens in [false, true] {
        let (mut text, span) = (files[0].to_string(), Span::new(0, files[0].len()));
        let imports = Imports::load(&mut text, span, tokens, None, Store::Function(&read));
        let options = Options { tokens, imports: imports.clone(), ..Options::default() };
        let (code, diagnostics) = Generator::new("fuzzed.peg").compile(&text, options).unwrap();
        let mut errors = 0;
        for diagnostic in &diagnostics {
            assert!(imports.render(diagnostic, "fuzzed.peg", &text).contains('^'));
            errors += usize::from(diagnostic.is_error());
        }
        assert_eq!(code.map(|code| code.contains("struct Fuzzed")), (errors == 0).then_some(true));
    }
});
