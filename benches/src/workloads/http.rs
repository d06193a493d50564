//! HTTP/1.1 request heads, read into a method, a target, a version and headers.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::http;
use repeg::{Pattern, peg};

peg! {
    #[bytes]
    #[allow(clippy::type_complexity)]
    grammar Request = file("grammars/request.peg");
}

pub fn heads(bench: &mut Bench, inputs: &Inputs) -> Result<()> {
    bench.table("HTTP request heads", &[Each("httparse", 0.8), Each("winnow", 1.5)]);
    bench.race(&inputs.requests, |race| {
        race.reader(REPEG, |subject| {
            let (method, target, version, headers) = Request.parse(subject.as_bytes()).ok()?;
            Some(http::head_digest(method, target, version[0] - b'0', headers.into_iter()))
        });
        race.reader("httparse", http::httparse);
        race.reader("winnow", http::winnow);
    })
}
