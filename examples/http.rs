//! Reads the head of an HTTP/1.1 request (RFC 9112) from bytes, without copying any of it:
//! `cargo run --example http [FILE]`.

use repeg::{Pattern, peg};
use std::process::ExitCode;

const SAMPLE: &[u8] =
    b"POST /orders?fast=1 HTTP/1.1\r\nHost: example.com\r\nContent-Length:  5 \r\n\r\nhello";

#[derive(Debug, PartialEq)]
struct Head<'i> {
    method: &'i str,
    target: &'i str,
    version: (u8, u8),
    /// A field's value need not be UTF-8.
    fields: Vec<(&'i str, &'i [u8])>,
}

peg! {
    /// Strict where leniency lets two servers disagree: lines end in CRLF and are not folded, and no
    /// space comes before a colon.
    #[bytes]
    grammar Request {
        head: Head<'i> <- newline* {|
            {:method: token :} " " {:target: target :} " HTTP/" {:version: { %d } "." { %d } :} newline
            {:fields: field* :} newline
        |}
        field <- { token } ":" space* { (space* visible+)* } space* newline

        #[expected = "a token"]
        token   <- [a-z A-Z 0-9 '!' '#' '$' '%' '&' '\'' '*' '+' '-' '.' '^' '_' '`' '|' '~']+
        #[expected = "a target"]
        target  <- ['!'-'~']+
        visible <- ['!'-'~' b'\x80'-b'\xFF']
        space   <- [' ' '\t']
        newline <- "\r\n"
    }
}

fn report(bytes: &[u8]) -> Result<(), String> {
    let (head, end) = Request.parse_prefix(bytes).map_err(|error| format!("{error:#}"))?;
    let Head { method, target, version: (major, minor), fields } = head;
    println!("{method} of {target}, in version {major}.{minor}");
    for (name, value) in fields {
        println!("  {name} = {}", value.escape_ascii());
    }
    println!("{} bytes follow the head", bytes.len() - end);
    Ok(())
}

fn main() -> ExitCode {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), |path| {
        std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))
    });
    if let Err(error) = bytes.and_then(|bytes| report(&bytes)) {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_head_ends_where_the_body_starts() {
        let (head, end) = Request.parse_prefix(SAMPLE).unwrap();
        let fields = vec![("Host", &b"example.com"[..]), ("Content-Length", b"5")];
        assert_eq!(
            head,
            Head { method: "POST", target: "/orders?fast=1", version: (1, 1), fields }
        );
        assert_eq!(&SAMPLE[end..], b"hello");
    }

    #[test]
    fn a_value_may_be_empty_or_hold_spaces_and_any_high_byte() {
        let head = Request.parse(b"\r\nGET * HTTP/1.0\r\nA:\r\nB: caf\xE9 \t x\t\r\n\r\n").unwrap();
        assert_eq!(head.fields, [("A", &b""[..]), ("B", b"caf\xE9 \t x")]);
    }

    #[test]
    fn ambiguous_heads_are_refused_at_the_fault() {
        for (good, bad) in [
            ("GET ", " / HTTP/1.1\r\n\r\n"),
            ("GET / HTTP/1.1", "\n\n"),
            ("GET / HTTP/1.1\r\nHost", " : a\r\n\r\n"),
            ("GET / HTTP/1.1\r\nA: b\r\n", " folded\r\n\r\n"),
            ("GET / HTTP/1.1\r\nA: b", "\0\r\n\r\n"),
            ("GET / HTTP/1.1\r\nA: b\r\n", ""),
        ] {
            let request = [good, bad].concat();
            assert_eq!(
                Request.parse_prefix(request.as_bytes()).unwrap_err().offset(),
                good.len(),
                "{good}"
            );
        }
    }
}
