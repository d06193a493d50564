//! LPeg's operators, on patterns, on references to them, and with a literal or a count on the left.

use super::{Action, Expr};
use crate::dynamic::tree::Operator;
use repeg_compiler::limits;
use repeg_compiler::syntax::ast::Capture;
use std::ops::{Add, Div, Mul, Neg, Not, Rem, Sub};
use std::prelude::rust_2024::*;
use std::{format, vec};

macro_rules! operator {
    ($(#[$doc:meta])* [$($generics:tt)*] $name:ident::$method:ident($left:ty, $right:ty) => |$p:ident, $q:ident| $result:expr) => {
        $(#[$doc])*
        impl<$($generics)*> $name<$right> for $left {
            type Output = Expr;

            #[track_caller]
            fn $method(self, $q: $right) -> Expr {
                let $p = Expr::from(self);
                $result
            }
        }
    };
}

macro_rules! binary {
    ($([$($generics:tt)*] $left:ty, $right:ty;)*) => {$(
        operator! {
            /// A sequence.
            [$($generics)*] Mul::mul($left, $right) => |p, q| Expr::new(Operator::Sequence, vec![p, q.into()])
        }
        operator! {
            /// An ordered choice.
            [$($generics)*] Add::add($left, $right) => |p, q| Expr::new(Operator::Choice, vec![p, q.into()])
        }
        operator! {
            /// The left side, where the right does not match.
            [$($generics)*] Sub::sub($left, $right) => |p, q| Expr::new(Operator::Sequence, vec![!super::P(q), p])
        }
    )*};
}

binary! {
    [T: Into<Expr>] Expr, T;
    [T: Into<Expr>] &Expr, T;
    [] &str, Expr;
    [] &str, &Expr;
    [] char, Expr;
    [] char, &Expr;
    [] i32, Expr;
    [] i32, &Expr;
}

macro_rules! predicates_and_captures {
    ($($type:ty),*) => {$(
        /// Succeeds where the pattern does not match, and consumes nothing.
        impl Not for $type {
            type Output = Expr;

            #[track_caller]
            fn not(self) -> Expr {
                self.inside(Operator::Look { negated: true, behind: false })
            }
        }

        /// The same as `!`.
        impl Neg for $type {
            type Output = Expr;

            #[track_caller]
            fn neg(self) -> Expr {
                !self
            }
        }

        operator! {
            /// A string capture: `%1` to `%9` are the pattern's values, and `%0` is its match.
            [] Div::div($type, &str) => |p, template| p.inside(Operator::Capture(Capture::Template(template.into())))
        }
        operator! {
            /// A numbered capture: the pattern's value at this place, from 1, or none for 0.
            [] Div::div($type, u32) => |p, index| p.inside(if index <= limits::COUNT {
                Operator::Capture(Capture::Numbered(index))
            } else {
                Operator::Mistake(format!("this index is over the limit of {}", limits::COUNT))
            })
        }
        operator! {
            /// A function capture, or a query capture if the action is a map.
            [] Div::div($type, Action) => |p, action| p.inside(Operator::Action(Capture::Function, action))
        }
        operator! {
            /// An accumulator: the previous value becomes `f(previous, values…)`.
            [] Rem::rem($type, Action) => |p, action| p.inside(Operator::Action(Capture::Accumulator, action))
        }
    )*};
}

predicates_and_captures!(Expr, &Expr);
