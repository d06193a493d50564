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
    for seed in first..first + setting("REPEG_COMPILED", 140)? {
        // Four in seven are typed, because only generated code has types.
        let dialect = if seed % 7 < 4 { Dialect::Typed } else { Dialect::Full };
        let grammar = Grammar::new(seed, dialect);
        let mut attributes = format!("#[allow({})]", WARNINGS.join(", "));
        if seed % 5 == 0 {
            let pass = Passes::NAMES.get(seed as usize / 5 % (Passes::NAMES.len() + 1));
            write!(attributes, "#[without_passes({})]", pass.unwrap_or(&"all"))?;
        }
        items += &grammar.items(&attributes);
        writeln!(table, "({seed}, Dialect::{dialect:?}, 0, || Box::new(G{seed})),")?;
        if let Some(entry) = grammar.rules.iter().position(|rule| rule.is_entry) {
            let pattern = format!("G{seed}::{}()", grammar.rule_name(entry));
            writeln!(table, "({seed}, Dialect::{dialect:?}, {entry}, || Box::new({pattern})),")?;
        }
    }
    let code = format!("{items}pub const COMPILED: &[Compiled] = &[\n{table}];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("compiled.rs"), code)?)
}
