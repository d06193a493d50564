//! The one table of ready-made patterns, which `%common::` and SRE both draw on.

use super::Options;
use super::ast::{Kind, Rule};
use crate::diagnostic::Span;

const SOURCE: &str = include_str!("ready_made.peg");

/// The rules that can be named from outside.
pub const NAMES: [&str; 10] = [
    "newline",
    "integer",
    "real",
    "string",
    "symbol",
    "ipv4_address",
    "ipv6_address",
    "domain",
    "email",
    "http_url",
];

/// All of the rules, for text or for bytes.
pub fn rules(bytes: bool) -> Vec<Rule> {
    let options = Options { bytes, ..Options::default() };
    match super::parse(SOURCE, Span::new(0, SOURCE.len()), &options).expr.kind {
        Kind::Grammar(rules) => rules,
        _ => Vec::new(),
    }
}
