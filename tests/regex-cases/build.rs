//! Writes a macro call for each pattern of the cases, and a table of them for each kind.

#[path = "src/random.rs"]
#[allow(dead_code, reason = "subjects are drawn only in the tests")]
mod random;

use random::Dialect;
use std::error::Error;
use std::path::Path;
use std::{env, fs};

const RE_TESTS: &str = "../../../shared/cases/irregex-re-tests.txt";

fn write(name: &str, rows: impl IntoIterator<Item = String>) -> Result<(), Box<dyn Error>> {
    let table = format!("&[\n{}]\n", String::from_iter(rows));
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(name), table)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=data");
    println!("cargo::rerun-if-env-changed=REPEG_REGEX_MACROS");
    let row =
        |pattern: &str| format!("({pattern:?}, |subject| first(&regex!({pattern:?}), subject)),\n");
    let mut rows = Vec::new();
    for line in fs::read_to_string("data/regex-search.jsonl")?.lines() {
        let case: serde_json::Value = serde_json::from_str(line)?;
        rows.push(row(case["pattern"].as_str().ok_or("a case has no pattern")?));
    }
    let re_tests =
        fs::read_to_string(RE_TESTS).inspect(|_| println!("cargo::rerun-if-changed={RE_TESTS}"));
    for line in re_tests.unwrap_or_default().lines() {
        let fields: Vec<&str> = line.split('\t').collect();
        if fields[2] != "c" || random::ACCEPTED.contains(&fields[0]) {
            rows.push(row(fields[0]));
        }
    }
    rows.sort();
    rows.dedup();
    write("cases.rs", rows)?;

    let count = env::var("REPEG_REGEX_MACROS").map_or(Ok(60), |count| count.parse())?;
    let row = |seed| {
        let (dialect, pattern) = random::pattern(seed, true);
        let name = if dialect == Dialect::Dao { "dao" } else { "regex" };
        format!("|subject| answers(&{name}!({:?}), subject),\n", pattern.source(dialect))
    };
    write("random.rs", (0..count).map(row))
}
