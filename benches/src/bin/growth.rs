//! Runs each workload on 20 MB and on 200 MB, and prints how its time and peak memory grow.
//!
//! It is a program of its own because it counts allocations, which would slow the races.

#[allow(dead_code, reason = "only the generated subjects are needed here")]
#[path = "../inputs/mod.rs"]
mod inputs;
#[rustfmt::skip]
#[path = "../../../examples/json_tree/grammar.rs"]
mod typed;

use cpu_time::ThreadTime;
use inputs::{Input, Inputs};
use repeg::{Pattern, peg, regex};
use std::hint::black_box;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SMALL: usize = 20_000_000;
const ROUNDS: usize = 3;

peg! {
    grammar Json = file("../examples/grammars/json.peg");
    grammar JsonValues = file("grammars/json_values.peg");
    grammar Lua = file("grammars/lua.peg");
    grammar Record = file("grammars/record.peg") as Vec<&str>;
    #[bytes]
    #[allow(clippy::type_complexity)]
    grammar Request = file("grammars/request.peg");
}

/// About `size` bytes: the subjects of `input` again and again, each between `before` and `after`.
fn repeated(input: &Input, size: usize, before: &str, after: &str) -> String {
    let unit: String = input.subjects.iter().flat_map(|subject| [before, subject, after]).collect();
    unit.repeat(SMALL.div_ceil(unit.len()) * (size / SMALL))
}

/// The least CPU time in seconds, and the most bytes allocated at once.
fn measure(subject: &str, run: &dyn Fn(&str) -> bool) -> Result<(f64, u64)> {
    let (mut seconds, mut bytes, mut is_right) = (f64::MAX, 0, true);
    for _ in 0..ROUNDS {
        let start = ThreadTime::now();
        bytes = bytes
            .max(allocation_counter::measure(|| is_right &= run(black_box(subject))).bytes_max);
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    if is_right { Ok((seconds, bytes)) } else { Err("a workload gave a wrong result".into()) }
}

fn row(name: &str, subject: impl Fn(usize) -> String, run: impl Fn(&str) -> bool) -> Result<()> {
    let (small, large) = (measure(&subject(SMALL), &run)?, measure(&subject(10 * SMALL), &run)?);
    let memory = if large.1 == 0 {
        "none".into()
    } else {
        format!("{:.1}×", large.1 as f64 / small.1 as f64)
    };
    println!(
        "| {name} | {:.3} | {:.1}× | {} | {memory} |",
        large.0,
        large.0 / small.0,
        large.1.div_ceil(1024)
    );
    Ok(())
}

/// Whether the matches of `pattern` follow one another to the end of `subject`.
fn tiles<P: Pattern>(pattern: &P, subject: &P::Subject) -> bool {
    let lengths = pattern.captures_iter(subject).map(|found| Some(found.ok()?.0.range().len()));
    lengths.sum::<Option<usize>>() == Some(size_of_val(subject))
}

fn main() -> Result<()> {
    let inputs = Inputs::load(None)?;
    println!(
        "| Workload | s at 200 MB | Time ÷ 20 MB's | Peak KiB at 200 MB | Memory ÷ 20 MB's |\n|---|--:|--:|--:|--:|"
    );
    let json = |size| format!("[{}0]", repeated(&inputs.json[2], size, "", ","));
    row("JSON recognition", json, |subject| Json.match_len(subject) == Ok(Some(subject.len())))?;
    row("JSON to a typed tree", json, |subject| typed::JsonTree.parse(subject).is_ok())?;
    row("JSON to LPeg values", json, |subject| JsonValues.parse(subject).is_ok())?;
    row(
        "Records of fields",
        |size| repeated(&inputs.records, size, "", ""),
        |subject| tiles(&Record, subject),
    )?;
    row(
        "HTTP request heads",
        |size| repeated(&inputs.requests, size, "", ""),
        |subject| tiles(&Request, subject.as_bytes()),
    )?;
    let lua = |size| repeated(&inputs.lua, size, "do ", "\nend\n");
    row("Lua recognition", lua, |subject| Lua.match_len(subject) == Ok(Some(subject.len())))?;
    let prose = |size| repeated(&inputs.prose, size, "", "");
    row("Search for `%u %l+`", prose, |subject| {
        peg!("%u %l+").find_iter(subject).flatten().count() > 0
    })?;
    let letters = |size| "a".repeat(size);
    row("`%a+ '!'` fails on letters", letters, |subject| {
        peg!("%a+ '!'").find(subject) == Ok(None)
    })?;
    row("`%a %w* '!'` fails on letters", letters, |subject| {
        peg!("%a %w* '!'").find(subject) == Ok(None)
    })?;
    row("`('a' %a)+ '!'` fails on letters", letters, |subject| {
        peg!("('a' %a)+ '!'").find(subject) == Ok(None)
    })?;
    row("`(a\\|aa)*c` fails on letters", letters, |subject| {
        regex!("(a|aa)*c").find(subject) == Ok(None)
    })
}
