//! Takes `re` source through the whole compiler as the macro does, in the string and token forms.
#![no_main]

use repeg_compiler::Generator;
use repeg_compiler::diagnostic::Origin;
use repeg_compiler::pipeline::Options;

libfuzzer_sys::fuzz_target!(|source: &str| {
    for tokens in [false, true] {
        let options = Options { tokens, ..Options::default() };
        let (code, diagnostics) = Generator::new("fuzzed.peg").compile(source, options).unwrap();
        let mut errors = 0;
        for diagnostic in &diagnostics {
            assert!(diagnostic.render(&Origin::file("fuzzed.peg", source)).contains('^'));
            errors += usize::from(diagnostic.is_error());
        }
        assert_eq!(code.map(|code| code.contains("struct Fuzzed")), (errors == 0).then_some(true));
    }
});
