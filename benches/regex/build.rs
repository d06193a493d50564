//! Writes a call of `regex!` for each row, since a macro needs its pattern at compile time.

#[path = "src/rows.rs"]
mod rows;

use std::fmt::Write;
use std::{env, fs, path::Path};

fn main() {
    println!("cargo::rerun-if-env-changed=CORPUS\ncargo::rerun-if-env-changed=ROWS");
    println!("cargo::rerun-if-changed=rows.jsonl\ncargo::rerun-if-changed=rules");
    let (corpus, only) = (env::var("CORPUS").ok(), env::var("ROWS").unwrap_or_default());
    let mut code = String::from("&[\n");
    for row in rows::load(corpus.as_deref(), &only) {
        let subject = if row.unicode { "#[unicode]" } else { "#[bytes]" };
        let case = if row.case_insensitive { "#[case_insensitive]" } else { "" };
        let [longest, first] = ["", "#[backtrack]"].map(|rule| {
            let pattern = format!("repeg::regex!({subject} {case} {rule} {:?})", row.pattern);
            let model = ["Matches", "Spans", "Groups", "GroupsByLine", "Lines"][row.model as usize];
            format!("|haystack| count(&{pattern}, Model::{model}, haystack)")
        });
        writeln!(code, "({:?}, [{longest}, {first}]),", row.name).expect("a string grows");
    }
    let out = env::var("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&out).join("macros.rs"), code + "]").expect("the folder is writable");
}
