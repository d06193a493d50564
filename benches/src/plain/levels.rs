//! Twelve levels of precedence as a rule each, with `>>` loops.

use fastrand::Rng;
use peers::expression::{Expr, binary, unary};
use repeg::peg;

peg! {
    pub grammar Levels {
        all: Vec<Expr> <- {| (sp assign ";")* |}
        assign: Expr <- either (("=" sp assign) >> { |a, b| binary(0, a, b) })?
        either: Expr <- both (("||" sp both) >> { |a, b| binary(1, a, b) })*
        both: Expr <- or (("&&" sp or) >> { |a, b| binary(2, a, b) })*
        or: Expr <- xor (("|" sp xor) >> { |a, b| binary(3, a, b) })*
        xor: Expr <- and (("^" sp and) >> { |a, b| binary(4, a, b) })*
        and: Expr <- equal (("&" sp equal) >> { |a, b| binary(5, a, b) })*
        equal: Expr <- order (("==" sp order) >> { |a, b| binary(6, a, b) }
                            / ("!=" sp order) >> { |a, b| binary(7, a, b) })*
        order: Expr <- shift (("<" sp shift) >> { |a, b| binary(8, a, b) }
                            / (">" sp shift) >> { |a, b| binary(9, a, b) })*
        shift: Expr <- sum (("<<" sp sum) >> { |a, b| binary(10, a, b) }
                          / (">>" sp sum) >> { |a, b| binary(11, a, b) })*
        sum: Expr <- product (("+" sp product) >> { |a, b| binary(12, a, b) }
                            / ("-" sp product) >> { |a, b| binary(13, a, b) })*
        product: Expr <- prefix (("*" sp prefix) >> { |a, b| binary(14, a, b) }
                               / ("/" sp prefix) >> { |a, b| binary(15, a, b) })*
        prefix: Expr <- ("-" sp prefix) -> { |a| unary(0, a) }
                      / ("!" sp prefix) -> { |a| unary(1, a) }
                      / atom sp
        atom: Expr <- { %d+ } -> Expr::Number / { [a-z] } -> Expr::Name / "(" sp assign ")"
        sp <- " "*
    }
}

/// An expression and its `;`.
pub fn statement(rng: &mut Rng) -> String {
    crate::inputs::expressions::levels(rng) + ";"
}
