//! Typed grammars through the compiler alone. Without rustc they are cheap enough to try by the
//! thousand, and a refusal names its seed.

use crate::compare::setting;
use repeg_compiler::Generator;
use repeg_properties::grammar::{Dialect, Grammar};
use std::path::Path;

/// Which of the rewrites that need a certain shape `code` shows: keywords, symbols, a guard and a
/// back reference without the log, and levels that are a rule each, whose operands have no note.
fn rewrites(code: &str) -> [bool; 5] {
    let is_bare = |(before, line): (&str, &str)| {
        line.contains("let mut __total:") && !before.contains("__number")
    };
    let [keywords, symbols, guard, reference] =
        ["keyword::<", "symbol::<", "Check::Test(", "again::<"].map(|sign| code.contains(sign));
    [keywords, symbols, guard, reference, code.lines().zip(code.lines().skip(1)).any(is_bare)]
}

#[test]
fn the_compiler_accepts_each_typed_grammar() {
    let file = format!("typed-{}.peg", std::process::id());
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let (first, mut refusals) = (setting("REPEG_SEED", 1 << 20), Vec::new());
    let (count, mut seen) = (setting("REPEG_TYPED", 300), [0; 5]);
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
