//! Precedence, left recursion, skipped white space and syntax trees.

use super::{json, lua};
use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::digest;
use peers::expression::{self, Expr, binary, unary};
use peers::json::pest_pairs;
use repeg::{Pattern, Tree, peg};

peg! {
    grammar Levels {
        e: Expr <- #[right] (e "=" e) -> { |a, b| binary(0, a, b) }
            / #[left] (e "||" e) -> { |a, b| binary(1, a, b) }
            / #[left] (e "&&" e) -> { |a, b| binary(2, a, b) }
            / #[left] (e "|" e) -> { |a, b| binary(3, a, b) }
            / #[left] (e "^" e) -> { |a, b| binary(4, a, b) }
            / #[left] (e "&" e) -> { |a, b| binary(5, a, b) }
            / #[left] (e "==" e) -> { |a, b| binary(6, a, b) }
                    / (e "!=" e) -> { |a, b| binary(7, a, b) }
            / #[left] (e "<" e) -> { |a, b| binary(8, a, b) }
                    / (e ">" e) -> { |a, b| binary(9, a, b) }
            / #[left] (e "<<" e) -> { |a, b| binary(10, a, b) }
                    / (e ">>" e) -> { |a, b| binary(11, a, b) }
            / #[left] (e "+" e) -> { |a, b| binary(12, a, b) }
                    / (e "-" e) -> { |a, b| binary(13, a, b) }
            / #[left] (e "*" e) -> { |a, b| binary(14, a, b) }
                    / (e "/" e) -> { |a, b| binary(15, a, b) }
            / #[right] ("-" e) -> { |a| unary(0, a) }
                     / ("!" e) -> { |a| unary(1, a) }
            / number -> Expr::Number
            / { [a-z] } -> Expr::Name
            / "(" e ")"
        #[token] number <- { %d+ }
        #[skip] space <- " "
    }

    grammar Sums {
        #[left_recursive]
        sum: u32 <- (sum "+" product) -> u32::wrapping_add / (sum "-" product) -> u32::wrapping_sub / product
        #[left_recursive]
        product: u32 <- (product "*" atom) -> u32::wrapping_mul / atom
        atom: u32 <- number / "(" sum ")"
        #[token] number <- { %d+ }
        #[skip] space <- " "
    }

    grammar SkippingJson = file("grammars/json_skipping.peg");
    grammar SkippingLua = file("grammars/lua_skipping.peg");
    grammar JsonNodes = file("grammars/json_nodes.peg");
}

pub fn precedence(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Precedence, 12 levels into a boxed tree", &[Each("rust-peg", 1.5)]);
    bench.race(&inputs.levels, |race| {
        race.builder(REPEG, |subject| Levels.parse(subject).ok(), expression::digest);
        race.builder("rust-peg", expression::tree, expression::digest);
    })
}

pub fn left_recursion(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Left recursion, evaluated", &[Each("rust-peg", 3.0)]);
    bench.race(&inputs.sums, |race| {
        race.reader(REPEG, |subject| Sums.parse(subject).ok().map(u64::from));
        race.reader("rust-peg", |subject| expression::value(subject).map(u64::from));
    })
}

pub fn skipping(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    fn accepts(pattern: &impl Pattern<Subject = str>, subject: &str) -> bool {
        matches!(pattern.match_len(subject), Ok(Some(_)))
    }
    const EXPLICIT: &str = "explicit white space";
    bench.table("Skipping, recognised", &[Each(EXPLICIT, 0.91)]);
    for input in &inputs.json {
        bench.race(input, |race| {
            race.recogniser(REPEG, |subject| accepts(&SkippingJson, subject));
            race.recogniser(EXPLICIT, |subject| accepts(&json::Recogniser, subject));
        })?;
    }
    bench.race(&inputs.lua, |race| {
        race.recogniser(REPEG, |subject| accepts(&SkippingLua, subject));
        race.recogniser(EXPLICIT, |subject| accepts(&lua::Lua, subject));
    })
}

pub fn trees(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    let ranges = |tree: &Tree<'_>| {
        digest::sum(tree.root().descendants().map(|node| digest::span(node.range())))
    };
    bench.table("JSON to a syntax tree", &[Each("pest", 15.0)]);
    inputs.json.iter().try_for_each(|input| {
        bench.race(input, |race| {
            race.builder(REPEG, |subject| JsonNodes.tree(subject).ok(), ranges);
            race.builder("pest", pest_pairs::tree, pest_pairs::tree_digest);
        })
    })
}
