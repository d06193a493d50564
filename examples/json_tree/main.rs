//! Parses JSON into a typed tree and prints it: `cargo run --example json_tree [TEXT]`.

mod grammar;
#[cfg(test)]
mod tests;

use grammar::JsonTree;
use repeg::Pattern;
use std::process::ExitCode;

const SAMPLE: &str = r#"{"name": "caf\u00e9", "tags": ["a\tb", null, true], "size": -1.5e3}"#;

fn main() -> ExitCode {
    let text = std::env::args_os()
        .nth(1)
        .map_or(SAMPLE.into(), |text| text.to_string_lossy().into_owned());
    match JsonTree.parse(&text) {
        Ok(tree) => println!("{tree:#?}"),
        Err(error) => {
            eprintln!("{error:#}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
