//! Prints the memory that a syntax tree of JSON takes, beside pest's pairs.
//!
//! It is a program of its own because it counts allocations, which would slow the races.

#[allow(dead_code, reason = "only the JSON subjects are needed here")]
#[path = "../inputs/mod.rs"]
mod inputs;

use inputs::Inputs;
use repeg::{Pattern, peg};
use std::path::PathBuf;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

peg! {
    grammar JsonNodes = file("grammars/json_nodes.peg");
}

/// The most KiB that `parse` has allocated at once, on a new thread, which has no log to reuse.
fn peak(parse: impl FnOnce() -> bool + Send) -> Result<u64> {
    let measure = || {
        let mut is_accepted = false;
        let bytes = allocation_counter::measure(|| is_accepted = parse()).bytes_max;
        is_accepted.then_some(bytes.div_ceil(1024))
    };
    let peak = std::thread::scope(|scope| scope.spawn(measure).join());
    Ok(peak.ok().flatten().ok_or("a subject was refused")?)
}

fn main() -> Result<()> {
    let corpus = std::env::args_os().nth(1).map(PathBuf::from);
    println!("| Peak KiB | repeg | pest | repeg ÷ pest |\n|---|--:|--:|--:|");
    for input in Inputs::load(corpus.as_deref())?.json {
        let subject = &input.subjects[0];
        let ours = peak(|| JsonNodes.tree(subject).is_ok())?;
        let theirs = peak(|| peers::json::pest_pairs::tree(subject).is_some())?;
        println!("| {} | {ours} | {theirs} | {:.2}× |", input.name, ours as f64 / theirs as f64);
    }
    Ok(())
}
