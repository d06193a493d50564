//! Writes a `peg!` for each pattern in `data/`, and a table of them for each file.

use repeg_compiler::diagnostic::WARNINGS;
use repeg_compiler::optimise::Passes;
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// One pattern in this many is an expression. The others are items, which compile faster.
const EXPRESSION_SHARE: usize = 7;

/// The attributes of each way to compile a pattern, apart from the usual one.
fn variants() -> Vec<String> {
    let passes = Passes::NAMES.into_iter().chain(["all"]);
    passes.map(|pass| format!("#[without_passes({pass})]")).chain(["#[bytes]".into()]).collect()
}

/// The row of the table for the pattern on `line`.
fn row(line: usize, pattern: &str, variant: &str) -> String {
    let attributes = format!("#[allow({})] {variant}", WARNINGS.join(", "));
    let vowel = if variant == "#[bytes]" { "ByteVowel" } else { "Vowel" };
    let source = format!("{pattern:?}, vowel = {vowel}");
    let run = if line.is_multiple_of(EXPRESSION_SHARE) {
        format!("answer(&peg!({attributes} {source}), subject)")
    } else {
        format!("{{ peg! {{ {attributes} grammar G = {source}; }} answer(&G, subject) }}")
    };
    format!("Compiled {{ line: {line}, variant: {variant:?}, run: |subject| {run} }},")
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=data");
    println!("cargo::rerun-if-env-changed=REPEG_CASES");
    let is_full = env::var("REPEG_CASES").is_ok_and(|value| value == "full");
    let variants = variants();
    for name in ["re-match", "re-defs"] {
        let mut table = String::from("&[\n");
        for (index, case) in fs::read_to_string(format!("data/{name}.jsonl"))?.lines().enumerate() {
            let case: serde_json::Value = serde_json::from_str(case)?;
            let pattern = case["pattern"].as_str().ok_or("a case has no pattern")?;
            let chosen = if is_full { &variants } else { &variants[index % variants.len()..][..1] };
            for variant in [""].into_iter().chain(chosen.iter().map(String::as_str)) {
                writeln!(table, "{}", row(index + 1, pattern, variant))?;
            }
        }
        fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.rs")), table + "]\n")?;
    }
    Ok(())
}
