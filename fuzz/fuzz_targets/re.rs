//! Takes `re` source through the whole compiler as the macro does, in the string and token forms.
#![no_main]

use repeg_compiler::diagnostic::{Origin, Span};
use repeg_compiler::emit::rust::{self, Item, file};
use repeg_compiler::pipeline::{self, Options};

libfuzzer_sys::fuzz_target!(|source: &str| {
    for tokens in [false, true] {
        let options = Options { tokens, in_rust: true, ..Options::default() };
        let mut compilation = pipeline::compile(source, Span::new(0, source.len()), &options);
        let item = Item { name: "Fuzzed".into(), crate_path: "::repeg".into(), ..Item::default() };
        let code = rust::item(&mut compilation, &item, "()");
        assert!(file::resolve(&code, source, "::repeg").contains("struct Fuzzed"));
        let mut errors = 0;
        for diagnostic in &compilation.diagnostics {
            assert!(diagnostic.render(&Origin::file("fuzzed.peg", source)).contains('^'));
            errors += usize::from(diagnostic.is_error());
        }
        assert_eq!(compilation.output.is_none(), errors > 0);
    }
});
