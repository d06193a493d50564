//! Typed grammars through the compiler alone. Without rustc they are cheap enough to try by the
//! thousand, and a refusal names its seed.

use crate::compare::setting;
use repeg_compiler::Generator;
use repeg_properties::grammar::{Dialect, Grammar};
use std::path::Path;

/// Which of the rewrites that need a certain shape `code` shows: keywords, a guard and a back
/// reference without the log, and levels that are a rule each, whose operands have no note.
fn rewrites(code: &str) -> [bool; 4] {
    let is_bare = |line: &str| line.contains("let mut __total:") && !line.contains("match");
    let [keywords, guard, reference] =
        ["keyword::<", "Check::Test(", "again::<"].map(|sign| code.contains(sign));
    [keywords, guard, reference, code.lines().any(is_bare)]
}

#[test]
fn the_compiler_accepts_each_typed_grammar() {
    let file = format!("typed-{}.peg", std::process::id());
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let (first, mut refusals) = (setting("REPEG_SEED", 1 << 20), Vec::new());
    let (count, mut seen) = (setting("REPEG_TYPED", 300), [0; 4]);
    for seed in first..first + count {
        let grammar = Grammar::new(seed, Dialect::Typed);
        let bytes = if grammar.bytes { "#![bytes] " } else { "" };
        let source = format!("{bytes}{}", grammar.macro_source());
        std::fs::write(&path, &source).unwrap();
        match Generator::new(&path).name("Typed").generate() {
            Ok(generated) => {
                seen.iter_mut()
                    .zip(rewrites(&generated.code))
                    .for_each(|(seen, has)| *seen += u64::from(has));
            }
            Err(error) => refusals.push(format!("seed {seed}: {source:?}\n{error}")),
        }
    }
    _ = std::fs::remove_file(path);
    refusals.sort_by_key(|refusal| refusal.find('\n'));
    let shortest = refusals[..refusals.len().min(8)].join("\n");
    assert!(refusals.is_empty(), "{} are refused:\n{shortest}", refusals.len());
    assert!(seen.iter().all(|&seen| seen >= count / 100), "the rewrites are seen {seen:?} times");
    println!("{seen:?}");
}
