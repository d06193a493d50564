//! Grammars that are written the plain way, on irregular input.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::{self, Input, Inputs, many};
use crate::plain::{
    declarations, fresh, languages, levels, lexer, markup, notations, short, words,
};
use crate::race::REPEG;
use crate::table::Target::{self, Each};
use fastrand::Rng;
use peers::digest::{list, member, sum, text};
use peers::{expression, failures, plain};
use repeg::Pattern;

/// In a debug build every target is the same.
const fn targets(peer: &'static str, ratio: f64) -> [Target; 1] {
    [Each(peer, if cfg!(debug_assertions) { 0.7 } else { ratio })]
}

fn generated(name: &str, piece: fn(&mut Rng) -> String) -> Input {
    inputs::files(name, 8, 64 * 1024, piece)
}

/// Races a grammar against its peer.
macro_rules! race {
    ($bench:ident, $input:expr, $ours:expr, $peer:expr, $theirs:expr, $digest:expr) => {
        $bench.race(&$input, |race| {
            race.builder(REPEG, |subject| $ours.parse(subject).ok(), $digest);
            race.builder($peer, $theirs, $digest);
        })
    };
}

const PEG: &str = "rust-peg";

pub fn files(bench: &mut Bench, _: &Inputs) -> Result<()> {
    bench.table("Plain grammars, to trees and lists", const { &targets(PEG, 1.3) });
    let input = generated("12 levels as a rule each", levels::statement).refusing(&["1 +;"]);
    race!(bench, input, levels::Levels, PEG, expression::trees, |all: &Vec<_>| {
        list(all.iter().map(expression::digest))
    })?;
    let input = generated("a guard on every name", declarations::line).refusing(&["a = if();"]);
    race!(bench, input, declarations::Guarded, PEG, plain::declarations::parse, |all: &Vec<_>| {
        plain::declarations::digest(all)
    })?;
    let input = Input { name: "a guard that yields every name".into(), ..input };
    race!(bench, input, declarations::Yielding, PEG, plain::declarations::parse, |all: &Vec<
        _,
    >| {
        plain::declarations::digest(all)
    })?;

    bench.table("Plain grammars, with back references or Unicode", const { &targets(PEG, 1.4) });
    let input = generated("markup with `=name`", markup::element).refusing(&["<a></b>"]);
    race!(bench, input, markup::Markup, PEG, plain::markup::parse, |all: &Vec<_>| {
        plain::markup::digest(all)
    })?;
    let input = generated("Greek, Cyrillic and CJK names", words::line).refusing(&["α = →;"]);
    race!(bench, input, words::Words, PEG, plain::words::parse, |all: &Vec<_>| {
        plain::words::digest(all)
    })
}

pub fn short(bench: &mut Bench, _: &Inputs) -> Result<()> {
    bench.table("Plain grammars, on 5 to 30 bytes", const { &targets(PEG, 1.3) });
    let input = many("versions", 5_000, short::version).refusing(&["1.2", "1.2.3-"]);
    race!(bench, input, short::Version, PEG, |s| failures::version(s).ok(), |(a, b, c, tag)| {
        sum([u64::from(a + 3 * b + 5 * c), tag.map_or(0, text)])
    })?;
    let input = many("`key=value`", 5_000, short::pair).refusing(&["a=", "=1"]);
    race!(bench, input, short::Pair, PEG, |s| failures::setting(s).ok(), |&(key, value)| {
        member(key, value.into())
    })?;
    let input = many("request lines", 5_000, short::request).refusing(&["GET / HTTP/2.0"]);
    race!(bench, input, short::Request, PEG, plain::short::request, |&(method, path, minor)| {
        member(method, member(path, minor.into()))
    })
}

pub fn lexer(bench: &mut Bench, _: &Inputs) -> Result<()> {
    bench.table("Plain lexer, into a `Vec`", const { &targets("logos", 1.0) });
    let input = generated("50 keywords and 40 operators", lexer::line).refusing(&["a @"]);
    race!(bench, input, lexer::Lexer, "logos", plain::lexer::parse, |all: &Vec<_>| {
        plain::lexer::digest(all)
    })
}

pub fn embedding(bench: &mut Bench, _: &Inputs) -> Result<()> {
    const WHOLE: &str = "one grammar";
    bench.table("Plain grammar that embeds another", const { &targets(WHOLE, 0.95) });
    let input = generated("`%Name` for each name", declarations::line).refusing(&["a = 1();"]);
    let whole = |subject| declarations::Whole.parse(subject).ok();
    race!(bench, input, declarations::Embedding, WHOLE, whole, |all: &Vec<_>| {
        plain::declarations::digest(all)
    })
}

fn digest(output: &impl std::fmt::Debug) -> u64 {
    text(&format!("{output:?}"))
}

pub fn notations(bench: &mut Bench, _: &Inputs) -> Result<()> {
    use plain::languages::{script, sections, sums};
    use plain::notations::{clauses, styles, visits};
    bench.table("Plain grammars of whole notations", const { &targets(PEG, 1.3) });
    let input = generated("a server's log", notations::visit).refusing(&["1.2.3.400 -"]);
    race!(bench, input, notations::Visits, PEG, |s| visits(s).ok(), digest)?;
    let input = generated("style sheets", notations::style).refusing(&["a { b: ; }"]);
    race!(bench, input, notations::Styles, PEG, |s| styles(s).ok(), digest)?;
    let input = generated("Prolog's terms", notations::clause).refusing(&["f(X,)."]);
    race!(bench, input, notations::Clauses, PEG, |s| clauses(s).ok(), digest)?;
    let input = generated("a scripting language", languages::statement).refusing(&["let if = 1;"]);
    race!(bench, input, languages::Script, PEG, |s| script(s).ok(), digest)?;
    let input =
        generated("settings with escapes", languages::section).refusing(&["[a] b = \"\\x\""]);
    race!(bench, input, languages::Sections, PEG, |s| sections(s).ok(), digest)?;
    let input = generated("a calculator", languages::sum).refusing(&["1 + ;"]);
    race!(bench, input, languages::Sums, PEG, |s| sums(s).ok(), digest)
}

pub fn fresh(bench: &mut Bench, _: &Inputs) -> Result<()> {
    use plain::fresh::{graphs, schema, works};
    bench.table("Plain grammars, written after the tuning", const { &targets(PEG, 1.3) });
    let input =
        generated("schemas of messages", fresh::message).refusing(&["message A { b = 1; }"]);
    race!(bench, input, fresh::Schema, PEG, |s| schema(s).ok(), digest)?;
    let input = generated("graphs", fresh::graph).refusing(&["digraph a { b -> ; }"]);
    race!(bench, input, fresh::Graphs, PEG, |s| graphs(s).ok(), digest)?;
    let input = generated("bibliographies", fresh::work).refusing(&["@book{a, b = {{c}}"]);
    race!(bench, input, fresh::Works, PEG, |s| works(s).ok(), digest)
}
