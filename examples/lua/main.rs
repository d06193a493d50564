//! Parses Lua 5.4 into a typed syntax tree, and reports every syntax error that it can:
//! `cargo run --release --example lua [FILE]…`. With no file it prints the tree of a sample.

mod grammar;
mod literal;
#[cfg(test)]
mod mutations;
#[cfg(test)]
mod tests;
mod tree;

use grammar::Lua;
use repeg::Pattern;
use std::process::ExitCode;

const SAMPLE: &str = "local function double(n) return n * 2 end print(double(21) .. '\\u{21}')";

/// The number of statements at the top level, or else the errors.
fn check(source: &[u8]) -> Result<usize, Vec<String>> {
    let recovered = Lua.parse_recovering(source);
    match recovered.output {
        Some(block) if recovered.errors.is_empty() => Ok(block.len()),
        _ => Err(recovered.errors.iter().map(|error| format!("{error:#}")).collect()),
    }
}

fn main() -> ExitCode {
    let (paths, mut status) = (std::env::args_os().skip(1), ExitCode::SUCCESS);
    if paths.len() == 0 {
        println!("{SAMPLE}");
        Lua.parse(SAMPLE).iter().flatten().for_each(|statement| println!("{statement:?}"));
    }
    for path in paths {
        let source = std::fs::read(&path).map_err(|error| vec![error.to_string()]);
        match source.and_then(|source| check(&source)) {
            Ok(count) => println!("{}: valid Lua; top-level statements: {count}", path.display()),
            Err(errors) => {
                errors.iter().for_each(|error| eprintln!("{}: {error}", path.display()));
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
