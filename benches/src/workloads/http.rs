//! HTTP/1.1 request heads, read into a method, a target, a version and headers.

use crate::Result;
use crate::bench::Bench;
use crate::inputs::Inputs;
use crate::race::REPEG;
use crate::table::Target::Each;
use peers::http;
use repeg::{Pattern, peg};

type Head<'i> = (&'i [u8], &'i [u8], &'i [u8], Vec<http::Header<'i>>);

peg! {
    #[bytes]
    grammar Request = r"
        head: Head<'i> <- { token } ' ' { [!-~]+ } ' HTTP/1.' { [01] } eol header* eol
        header <- { token } ':' [ %tab]* { [%tab -~%x80-FF]* } eol
        token  <- [a-zA-Z0-9!#$&'*+.^_`|~%-]+
        eol    <- %cr %nl
    ";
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
