//! Writes a `peg!` for each of some random grammars, and a table of them.

#[allow(dead_code, reason = "only the tests draw subjects")]
#[path = "src/grammar/mod.rs"]
mod grammar;

use grammar::{Dialect, Grammar};
use repeg_compiler::diagnostic::WARNINGS;
use repeg_compiler::optimise::Passes;
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn setting(name: &str, default: u64) -> Result<u64, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed={name}");
    Ok(env::var(name).map_or(Ok(default), |value| value.parse())?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/grammar");
    let first = setting("REPEG_COMPILED_SEED", 0)?;
    let (mut items, mut table) = (String::new(), String::new());
    for seed in first..first + setting("REPEG_COMPILED", 200)? {
        let dialect = if seed % 7 == 0 { Dialect::Typed } else { Dialect::Full };
        let grammar = Grammar::new(seed, dialect);
        let mut attributes = String::from(if grammar.bytes { "#[bytes]" } else { "" });
        if seed % 5 == 0 {
            let pass = Passes::NAMES.get(seed as usize / 5 % (Passes::NAMES.len() + 1));
            write!(attributes, "#[without_passes({})]", pass.unwrap_or(&"all"))?;
        }
        let (allowed, source) = (WARNINGS.join(", "), grammar.source());
        writeln!(
            items,
            "peg! {{ #[allow({allowed})] {attributes} grammar G{seed} = {source:?}; }}"
        )?;
        writeln!(table, "({seed}, Dialect::{dialect:?}, &G{seed}),")?;
    }
    let code = format!("{items}const COMPILED: &[(u64, Dialect, &dyn Engine)] = &[\n{table}];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("compiled.rs"), code)?)
}
