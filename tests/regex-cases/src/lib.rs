//! Checks the macros and `Regex` against irregex's answers, and against a naive matcher.
#![cfg(test)]

mod agreement;
mod irregex;
mod oracle;
mod random;
