//! Decodes Redis's protocol, RESP 2, from input that arrives in pieces:
//! `printf '+OK\r\n' | cargo run --example resp`.

use repeg::{Error, ErrorKind, Input, Pattern, peg};
use std::io::Read;

#[derive(Debug, PartialEq)]
enum Reply {
    Status(String),
    Error(String),
    Integer(i64),
    Bulk(Vec<u8>),
    Array(Vec<Reply>),
    Null,
}

peg! {
    #[bytes]
    grammar Resp {
        reply: Reply <- "+" line -> Reply::Status
                      / "-" line -> Reply::Error
                      / ":" { [+-]? %d+ } -> Reply::Integer "\r\n"
                      / ("$-1\r\n" / "*-1\r\n") -> { Reply::Null }
                      / "$" {:n: %d+ :} "\r\n" { .^=n } -> Reply::Bulk "\r\n"
                      / "*" {:n: %d+ :} "\r\n" {| reply^=n |} -> Reply::Array
        line <- { [^ '\r' '\n']* } "\r\n"
    }
}

/// The bytes of a connection that are not yet a whole reply.
#[derive(Default)]
struct Decoder(Vec<u8>);

impl Decoder {
    /// The replies that `piece` completes.
    fn feed(&mut self, piece: &[u8]) -> Result<Vec<Reply>, Error> {
        self.0.extend_from_slice(piece);
        let (mut replies, mut at) = (Vec::new(), 0);
        loop {
            match Resp.parse_prefix(Input::new(&self.0).range(at..).partial()) {
                Ok((reply, end)) => {
                    replies.push(reply);
                    at = end;
                }
                Err(error) if error.kind() == ErrorKind::Incomplete => break,
                Err(error) => return Err(error),
            }
        }
        self.0.drain(..at);
        Ok(replies)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut decoder, mut piece) = (Decoder::default(), [0; 4096]);
    while let length @ 1.. = std::io::stdin().read(&mut piece)? {
        decoder.feed(&piece[..length])?.iter().for_each(|reply| println!("{reply:?}"));
    }
    if decoder.0.is_empty() { Ok(()) } else { Err("the input ends inside a reply".into()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_replies_are_the_same_wherever_the_input_is_cut() {
        let stream =
            b"+OK\r\n*3\r\n$4\r\na\r\nb\r\n:-12\r\n*1\r\n$0\r\n\r\n$-1\r\n-ERR no\r\n*0\r\n";
        let empty = Reply::Array(vec![Reply::Bulk(Vec::new())]);
        let right = [
            Reply::Status("OK".into()),
            Reply::Array(vec![Reply::Bulk(b"a\r\nb".into()), Reply::Integer(-12), empty]),
            Reply::Null,
            Reply::Error("ERR no".into()),
            Reply::Array(Vec::new()),
        ];
        for first in 0..=stream.len() {
            for size in 1..=stream.len() {
                let (mut decoder, (head, rest)) = (Decoder::default(), stream.split_at(first));
                let pieces = [head].into_iter().chain(rest.chunks(size));
                assert_eq!(Vec::from_iter(pieces.flat_map(|it| decoder.feed(it).unwrap())), right);
                assert!(decoder.0.is_empty());
            }
        }
    }

    #[test]
    fn a_wrong_byte_is_refused_as_soon_as_it_arrives() {
        for (stream, offset) in [(&b"?"[..], 0), (b"$2\r\nabc", 6), (b"*1\r\n:1x", 6), (b"$\r", 1)]
        {
            let mut decoder = Decoder::default();
            assert_eq!(decoder.feed(&stream[..offset]), Ok(Vec::new()));
            assert_eq!(decoder.feed(&stream[offset..]).unwrap_err().offset(), offset);
        }
    }

    #[test]
    fn a_huge_count_only_waits() {
        assert_eq!(Decoder::default().feed(b"*99999999999999999999999\r\n:1\r\n"), Ok(Vec::new()));
    }
}
