//! MessagePack into a typed tree. The subjects are the JSON files, encoded, and speeds count the
//! bytes of the JSON.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::{Input, Inputs};
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::msgpack;
use repeg::Pattern;

#[rustfmt::skip]
#[path = "../../../examples/msgpack/grammar.rs"]
mod typed;

use typed::{MessagePack, Value};
peers::msgpack_digest!(fn digest(Value));

pub fn tree(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("MessagePack to a typed tree", &[Each("rmpv", 1.0), Each("winnow", 1.0)]);
    inputs.json.iter().try_for_each(|json| {
        let bytes = &msgpack::encode(&json.subjects[0])[..];
        bench.race(&Input::new(&json.name, json.subjects.clone()), |race| {
            race.builder(REPEG, |_| MessagePack.parse(bytes).ok(), digest);
            race.builder("rmpv", |_| msgpack::rmpv(bytes), msgpack::rmpv_digest);
            race.builder("winnow", |_| msgpack::winnow(bytes), msgpack::digest);
        })
    })
}
