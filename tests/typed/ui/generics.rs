use repeg::{peg, regex};
use std::str::FromStr;

peg! { grammar Bare<T: FromStr> { number: T <- { %d+ } } }
peg! { grammar Open<T: FromStr { start <- "a" } }
peg! { grammar Malformed<T FromStr> = "'a'"; }
peg! { grammar Clause<T> where T = "'a'"; }
regex! { grammar Regular<T> = "a"; }

fn main() {}
