//! JSON: recognised, built into a typed tree, and built into LPeg's values.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::lpeg::Mode;
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::json::{self, pest, rust_peg, serde, winnow};
use peers::search::Pcre2;
use repeg::{Pattern, Peg, Value, peg};

#[rustfmt::skip]
#[path = "../../../examples/json_tree/grammar.rs"]
pub mod typed;

const RECOGNISER: &str = include_str!("../../../examples/grammars/json.peg");
const VALUES: &str = include_str!("../../grammars/json_values.peg");

peg! {
    pub grammar Recogniser = file("../examples/grammars/json.peg");
    grammar JsonValues = file("grammars/json_values.peg");
}

use typed::Json;
peers::json_digest!(fn tree_digest(Json));

fn value_digest(value: &Value<'_>) -> u64 {
    match value {
        Value::Text(text) => peers::digest::text(text),
        Value::Table(table) => peers::digest::list(table.items().iter().map(value_digest)),
        other => unreachable!("the grammar captures only text and tables, not {other:?}"),
    }
}

pub fn recognition(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table(
        "JSON recognition",
        &[
            Each("rust-peg", 5.0),
            Each("winnow", 2.5),
            Each("PCRE2 JIT", 2.5),
            Each("LPeg", 8.0),
            Each("serde_json", 1.5),
        ],
    );
    inputs.json.iter().try_for_each(|input| {
        bench.race(input, |race| {
            race.recogniser(REPEG, |subject| matches!(Recogniser.match_len(subject), Ok(Some(_))));
            race.recogniser("rust-peg", rust_peg::recognise);
            race.recogniser("rust-peg on str", rust_peg::recognise_text);
            race.recogniser("pest", pest::recognise);
            race.recogniser("winnow", winnow::recognise);
            let pcre2 = Pcre2::new(json::PCRE2);
            race.recogniser("PCRE2 JIT", move |subject| pcre2.is_match(subject));
            race.recogniser("serde_json", serde::serde_json_recognise);
            race.recogniser("sonic-rs", serde::sonic_recognise);
            race.limit();
            race.lpeg(Mode::Recognise, RECOGNISER);
        })
    })
}

pub fn tree(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table(
        "JSON to a typed tree",
        &[Each("rust-peg", 1.8), Each("winnow", 1.35), Each("serde_json", 1.0)],
    );
    inputs.json.iter().try_for_each(|input| {
        bench.race(input, |race| {
            race.builder(REPEG, |subject| typed::JsonTree.parse(subject).ok(), tree_digest);
            race.builder("rust-peg", rust_peg::tree, json::tree_digest);
            race.builder("winnow", winnow::tree, json::tree_digest);
            race.builder("serde_json", serde::serde_json_tree, serde::serde_json_digest);
            race.builder("sonic-rs", serde::sonic_tree, serde::sonic_digest);
        })
    })
}

pub fn values(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("JSON to LPeg values", &[Each("LPeg", 4.0)]);
    inputs.json.iter().try_for_each(|input| {
        bench.race(input, |race| {
            race.builder(
                REPEG,
                |subject| JsonValues.parse(subject).ok(),
                |values| peers::digest::sum(values.iter().map(value_digest)),
            );
            race.lpeg(Mode::Values, VALUES);
        })
    })
}

pub fn run_time(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Run-time pattern, JSON recognised", &[Each("LPeg", 1.5)]);
    let pattern = Peg::new(RECOGNISER)?;
    inputs.json.iter().try_for_each(|input| {
        bench.race(input, |race| {
            race.recogniser(REPEG, |subject| matches!(pattern.match_len(subject), Ok(Some(_))));
            race.lpeg(Mode::Recognise, RECOGNISER);
        })
    })
}
