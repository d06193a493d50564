//! Prints the peak memory of parses, beside their peers'.

#[allow(dead_code, reason = "only the memory is needed here")]
#[path = "../footprint.rs"]
mod footprint;
#[allow(dead_code, reason = "only some of the subjects are needed here")]
#[path = "../inputs/mod.rs"]
mod inputs;
#[allow(dead_code, reason = "only some of the grammars are needed here")]
#[path = "../plain/mod.rs"]
mod plain;

use fastrand::Rng;
use footprint::measure;
use inputs::Inputs;
use plain::{declarations, levels, markup};
use repeg::{Pattern, peg};
use std::path::PathBuf;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

peg! {
    grammar JsonNodes = file("grammars/json_nodes.peg");
}

fn row(
    name: &str,
    subject: impl Fn() -> String,
    [ours, theirs]: [fn(&str) -> bool; 2],
    peer: &str,
) -> Result<()> {
    let ours = measure(name, &subject, ours)?.kib / 1024.0;
    let theirs = measure(&format!("{name}, {peer}"), &subject, theirs)?.kib / 1024.0;
    if !footprint::is_child() {
        println!("| {name} | {ours:.1} | {peer} | {theirs:.1} | {:.2}× |", ours / theirs);
    }
    Ok(())
}

/// 50 MB of generated pieces.
fn large(piece: fn(&mut Rng) -> String) -> impl Fn() -> String {
    move || inputs::files("", 1, 1_000_000, piece).subjects[0].repeat(50)
}

fn main() -> Result<()> {
    if !footprint::is_child() {
        println!("| Peak MiB | repeg | Peer | Its peak | repeg ÷ peer |\n|---|--:|---|--:|--:|");
    }
    row(
        "50 MB of expressions",
        large(levels::statement),
        [|it| levels::Levels.parse(it).is_ok(), |it| peers::expression::trees(it).is_some()],
        "rust-peg",
    )?;
    row(
        "50 MB of markup with back references",
        large(markup::element),
        [|it| markup::Markup.parse(it).is_ok(), |it| peers::plain::markup::parse(it).is_some()],
        "rust-peg",
    )?;
    row(
        "50 MB with a guard on every name",
        large(declarations::line),
        [
            |it| declarations::Guarded.parse(it).is_ok(),
            |it| peers::plain::declarations::parse(it).is_some(),
        ],
        "rust-peg",
    )?;
    let corpus = std::env::args_os().nth(1).map(PathBuf::from);
    for input in Inputs::load(corpus.as_deref())?.json {
        row(
            &format!("The syntax tree of {}, 20 times over", input.name),
            || format!("[{}]", vec![&*input.subjects[0]; 20].join(",")),
            [|it| JsonNodes.tree(it).is_ok(), |it| peers::json::pest_pairs::tree(it).is_some()],
            "pest",
        )?;
    }
    Ok(())
}
