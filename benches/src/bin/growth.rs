//! Runs each workload on 20 MB and on 200 MB, and prints how its time and peak memory grow.

#[path = "../footprint.rs"]
mod footprint;
#[allow(dead_code, reason = "only the generated subjects are needed here")]
#[path = "../inputs/mod.rs"]
mod inputs;
#[rustfmt::skip]
#[path = "../../../examples/json_tree/grammar.rs"]
mod typed;

use footprint::Footprint;
use inputs::{Input, Inputs};
use repeg::{Pattern, peg, regex};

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

fn row(name: &str, subject: impl Fn(usize) -> String, run: impl Fn(&str) -> bool) -> Result<()> {
    let mut least = [Footprint { seconds: f64::MAX, kib: f64::MAX }; 2];
    for _ in 0..ROUNDS {
        for (size, least) in [SMALL, 10 * SMALL].into_iter().zip(&mut least) {
            let taken = footprint::measure(&format!("{name}, {size}"), || subject(size), &run)?;
            *least = Footprint {
                seconds: taken.seconds.min(least.seconds),
                kib: taken.kib.min(least.kib),
            };
        }
    }
    let [small, large] = least;
    // Below this, it is the pages of the program's own code.
    let memory = match large.kib < 1024.0 {
        true => "under 1 | ".into(),
        false => format!("{:.0} | {:.1}×", large.kib / 1024.0, large.kib / small.kib),
    };
    if !footprint::is_child() {
        println!(
            "| {name} | {:.3} | {:.1}× | {memory} |",
            large.seconds,
            large.seconds / small.seconds
        );
    }
    Ok(())
}

/// Whether the matches of `pattern` follow one another to the end of `subject`.
fn tiles<P: Pattern>(pattern: &P, subject: &P::Subject) -> bool {
    let lengths = pattern.captures_iter(subject).map(|found| Some(found.ok()?.0.range().len()));
    lengths.sum::<Option<usize>>() == Some(size_of_val(subject))
}

fn main() -> Result<()> {
    let inputs = Inputs::load(None)?;
    if !footprint::is_child() {
        println!(
            "| Workload | s at 200 MB | Time ÷ 20 MB's | Peak MiB at 200 MB | Memory ÷ 20 MB's |\n|---|--:|--:|--:|--:|"
        );
    }
    let json = |size| format!("[{}0]", repeated(&inputs.json[2], size, "", ","));
    row("JSON recognition", json, |subject| Json.match_len(subject) == Ok(Some(subject.len())))?;
    row("JSON to a typed tree", json, |subject| typed::JsonTree.parse(subject).is_ok())?;
    row("The same in rust-peg", json, |subject| peers::json::rust_peg::tree(subject).is_some())?;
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
