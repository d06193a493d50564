//! LPeg's first-class patterns, under LPeg's names and with Rust's operators.
//!
//! | LPeg | Here |
//! |---|---|
//! | `p * q`, `p + q`, `p - q`, `-p` | the same; `!p` is `-p` |
//! | `#p` | [`p.ahead()`](Expr::ahead) |
//! | `p^2`, `p^-2` | [`p.repeat(2..)`](Expr::repeat), `p.repeat(..=2)` |
//! | `p / "%1"`, `p / 2` | the same |
//! | `p / f`, `p / table`, `p % f` | `p / action(f)`, `p / action(map)`, `p % action(f)` |
//! | `lpeg.Cg(p, name)` | [`p.named(name)`](Expr::named) |
//! | `lpeg.P { … }` | [`grammar([…])`](grammar) |
//!
//! ```
//! use repeg::Pattern;
//! use repeg::lpeg::*;
//!
//! let number = R("09").repeat(1..) / action(|digits: i64| digits);
//! let sum = &number * (("," * &number) % action(|a: i64, b: i64| a + b)).repeat(..);
//! assert_eq!(sum.compile()?.parse("10,30,43")?[0], 83);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![allow(non_snake_case, reason = "the names are LPeg's")]

mod captures;
mod expr;
mod locale;
mod operators;

pub use super::action::{Action, IntoAction, IntoGuard, action};
use super::tree::Operator;
pub use captures::{C, Carg, Cb, Cc, Cf, Cg, Cmt, Cp, Cs, Ct};
pub use expr::Expr;
pub use locale::{Locale, locale};
use repeg_compiler::set::CharSet;
use std::prelude::rust_2024::*;
use std::{format, vec};

/// Converts a value to a pattern, as the operators do with their operands.
///
/// A string, a `char` or a byte string matches itself. A number `n` matches any `n` characters, and
/// `-n` succeeds where fewer than `n` are left. `true` always succeeds, and `false` always fails. A
/// [`Peg`](crate::Peg) is copied in.
#[track_caller]
pub fn P(value: impl Into<Expr>) -> Expr {
    value.into()
}

/// Matches one of the characters of `members`; in a byte pattern, one of its bytes.
#[track_caller]
pub fn S(members: impl AsRef<[u8]>) -> Expr {
    Expr::leaf(Operator::Set(members.as_ref().into()))
}

/// Matches a character in one of the ranges whose ends are the pairs of `ends`, so `R("azAZ")` is
/// LPeg's `R("az", "AZ")`. In a byte pattern the ends are bytes.
#[track_caller]
pub fn R(ends: impl AsRef<[u8]>) -> Expr {
    Expr::leaf(Operator::Ranges(ends.as_ref().into()))
}

/// Matches a character whose code is from `first` to `last`; in a byte pattern, its UTF-8.
#[track_caller]
pub fn utfR(first: u32, last: u32) -> Expr {
    Expr::leaf(if first <= last && last <= CharSet::MAX {
        Operator::Characters(CharSet::range(first, last))
    } else {
        Operator::Mistake(format!("{first:#X} to {last:#X} is not a range of codes up to 0x10FFFF"))
    })
}

/// Succeeds where `pattern` matches the text just before, and consumes nothing. `pattern` must have
/// a fixed length and no captures.
#[track_caller]
pub fn B(pattern: impl Into<Expr>) -> Expr {
    Expr::new(Operator::Look { negated: false, behind: true }, vec![pattern.into()])
}

/// Matches the rule `name` of the [`grammar`] that this pattern is put in.
#[track_caller]
pub fn V(name: impl Into<String>) -> Expr {
    Expr::leaf(Operator::Name(name.into()))
}

/// Joins named rules, which call each other with [`V`], into a pattern that matches the first.
#[track_caller]
pub fn grammar<N: Into<String>>(rules: impl IntoIterator<Item = (N, Expr)>) -> Expr {
    let (names, bodies): (Vec<String>, _) =
        rules.into_iter().map(|(name, body)| (name.into(), body)).unzip();
    if names.is_empty() {
        return Expr::leaf(Operator::Mistake("a grammar needs at least one rule".into()));
    }
    Expr::new(Operator::Grammar(names), bodies)
}
