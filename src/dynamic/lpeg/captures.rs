//! The captures that LPeg writes as functions. `/` and `%` are with the other operators.

use super::{Action, Expr, IntoAction, IntoGuard, P};
use crate::IntoValues;
use crate::dynamic::tree::Operator;
use repeg_compiler::limits;
use repeg_compiler::syntax::ast::Capture;
use std::format;
use std::prelude::rust_2024::*;

/// Captures the text that `pattern` matches, and then its values.
#[track_caller]
pub fn C(pattern: impl Into<Expr>) -> Expr {
    P(pattern).inside(Operator::Capture(Capture::Simple))
}

/// Captures the call's [argument](crate::Input::argument) with this number, from 1.
#[track_caller]
pub fn Carg(number: u32) -> Expr {
    Expr::leaf(match number {
        1..=limits::COUNT => Operator::Capture(Capture::Argument(number)),
        _ => Operator::Mistake(format!("arguments are numbered from 1 to {}", limits::COUNT)),
    })
}

/// Captures the values of the last group that is [`named`](Expr::named) `name`.
#[track_caller]
pub fn Cb(name: impl Into<String>) -> Expr {
    Expr::leaf(Operator::Capture(Capture::Back(name.into())))
}

/// Captures a constant, or several if `values` is a tuple.
#[track_caller]
pub fn Cc(values: impl IntoValues<'static>) -> Expr {
    Expr::leaf(Operator::Action(Capture::Constant, Action::constant(values)))
}

/// Folds the captures of `pattern` from the left with `function`.
#[track_caller]
pub fn Cf<Kind>(pattern: impl Into<Expr>, function: impl IntoAction<Kind>) -> Expr {
    P(pattern).inside(Operator::Action(Capture::Fold, function.into_action()))
}

/// Joins the values of `pattern` into one capture. For a named group, see [`Expr::named`].
#[track_caller]
pub fn Cg(pattern: impl Into<Expr>) -> Expr {
    P(pattern).inside(Operator::Capture(Capture::Group))
}

/// Captures the position, as a byte offset from 0.
#[track_caller]
pub fn Cp() -> Expr {
    Expr::leaf(Operator::Capture(Capture::Position))
}

/// Captures the text that `pattern` matches, with each capture inside replaced by its value.
#[track_caller]
pub fn Cs(pattern: impl Into<Expr>) -> Expr {
    P(pattern).inside(Operator::Capture(Capture::Substitution))
}

/// Captures a [`Table`](crate::Table) of the values and the named groups of `pattern`.
#[track_caller]
pub fn Ct(pattern: impl Into<Expr>) -> Expr {
    P(pattern).inside(Operator::Capture(Capture::Table))
}

/// Calls `function` as soon as `pattern` matches, with a [`Cursor`](crate::Cursor) and the values
/// of `pattern`. It decides whether the match goes on, from where, and with what values.
#[track_caller]
pub fn Cmt<Kind>(pattern: impl Into<Expr>, function: impl IntoGuard<Kind>) -> Expr {
    P(pattern).inside(Operator::Action(Capture::MatchTime, function.into_guard()))
}
