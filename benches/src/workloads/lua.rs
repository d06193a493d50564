//! Lua source, recognised by the same grammar in each tool.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::lpeg::Mode;
use crate::race::REPEG;
use crate::table::Target::Each;
use repeg::{Pattern, peg};

peg! {
    pub grammar Lua = file("grammars/lua.peg");
}

pub fn recognition(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("Lua recognition", &[Each("rust-peg", 2.5), Each("LPeg", 5.0)]);
    bench.race(&inputs.lua, |race| {
        race.recogniser(REPEG, |subject| matches!(Lua.match_len(subject), Ok(Some(_))));
        race.recogniser("rust-peg", peers::lua::rust_peg);
        race.lpeg(Mode::Recognise, include_str!("../../grammars/lua.peg"));
    })
}
