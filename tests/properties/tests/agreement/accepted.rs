//! Typed grammars through the compiler alone. Without rustc they are cheap enough to try by the
//! thousand, and a refusal names its seed.

use crate::compare::setting;
use repeg_compiler::Generator;
use repeg_properties::grammar::{Dialect, Grammar};
use std::path::Path;

#[test]
fn the_compiler_accepts_each_typed_grammar() {
    let file = format!("typed-{}.peg", std::process::id());
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let (first, mut refusals) = (setting("REPEG_SEED", 1 << 20), Vec::new());
    for seed in first..first + setting("REPEG_TYPED", 300) {
        let grammar = Grammar::new(seed, Dialect::Typed);
        let bytes = if grammar.bytes { "#![bytes] " } else { "" };
        let source = format!("{bytes}{}", grammar.macro_source());
        std::fs::write(&path, &source).unwrap();
        if let Err(error) = Generator::new(&path).name("Typed").generate() {
            refusals.push(format!("seed {seed}: {source:?}\n{error}"));
        }
    }
    _ = std::fs::remove_file(path);
    refusals.sort_by_key(|refusal| refusal.find('\n'));
    let shortest = refusals[..refusals.len().min(8)].join("\n");
    assert!(refusals.is_empty(), "{} are refused:\n{shortest}", refusals.len());
}
