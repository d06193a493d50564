//! `p => f`: tests during the match, which may consume input and yield a value.

use repeg::{Cursor, Error, Pattern, peg};
use std::cell::Cell;

fn counted<'i>(cursor: &mut Cursor<'i, [u8]>, length: usize) -> Option<&'i [u8]> {
    cursor.take(length)
}

#[test]
fn a_guard_that_refuses_lets_the_next_alternative_try() -> Result<(), Error> {
    let pattern = peg!("({ %a+ => { |_, word| word != \"if\" } } / %a+ / ' ')*" as Vec<&str>);
    assert_eq!(pattern.parse("a if iff")?, ["a", "iff"]);
    Ok(())
}

#[test]
fn a_guard_consumes_and_yields() -> Result<(), Error> {
    peg! {
        #[bytes]
        grammar Netstrings {
            all: Vec<&'i [u8]> <- string*
            string: &'i [u8]   <- (length ":") => counted ","
            length: usize      <- { %d+ }
        }
    }
    assert_eq!(Netstrings.parse(b"3:a,b,0:,")?, [&b"a,b"[..], b""]);
    assert_eq!(Netstrings.match_len(b"3:a,b,9:x,")?, Some(6));
    Ok(())
}

#[test]
fn each_alternative_may_have_a_guard_that_yields() -> Result<(), Error> {
    let pattern = peg!(
        "all <- (size ' '?)*
         size: String <- {%d+} => { |_, n: u32| (n < 10).then(|| format!(\"small {n}\")) }
                       / '#' => { |cursor| cursor.take(2).map(str::to_uppercase) }
                       / {%d+}"
    );
    assert_eq!(pattern.parse("7 #ab 12")?, ["small 7", "AB", "12"]);
    Ok(())
}

#[test]
fn a_guard_takes_what_an_inner_guard_yielded() -> Result<(), Error> {
    let pattern = peg!(
        "sum: u8  <- (byte '+' byte) => { |_, a, b| a.checked_add(b) }
         byte: u8 <- %d+ => { |_, text| text.parse().ok() }"
    );
    assert_eq!(pattern.parse("200+55")?, 255);
    assert_eq!((pattern.match_len("200+56")?, pattern.match_len("256+0")?), (None, None));
    Ok(())
}

#[test]
fn a_rule_that_yields_by_a_guard_serves_in_predicates_and_substitutions() -> Result<(), Error> {
    let pattern = peg!(
        "s <- &even {~ (even / .)* ~}
         even: u8 <- {%d} => { |_, n: u8| n.is_multiple_of(2).then_some(n / 2) }"
    );
    assert_eq!((pattern.parse("834")?, pattern.match_len("3")?), ("432".into(), None));
    Ok(())
}

#[test]
fn explaining_a_failure_does_not_call_a_guard_again() {
    let calls = Cell::new(0);
    let pattern = peg!("{ %a => { |_| { calls.set(calls.get() + 1); true } } }* '.'" as Vec<char>);
    assert_eq!((pattern.parse("ab!").unwrap_err().offset(), calls.get()), (2, 2));
}
