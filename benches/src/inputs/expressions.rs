//! Generated expressions with short operands.

use super::pick;
use fastrand::Rng;

/// Texts that are nearly expressions.
pub const INVALID: &[&str] = &["1 +", "(1", "1 2", "1 * * 2", ""];

/// Up to 24 operands between `operators`, or up to 4 inside parentheses.
fn chain(rng: &mut Rng, operators: &[&str], leaf: fn(&mut Rng) -> String, depth: u8) -> String {
    let operand = |rng: &mut Rng| match depth < 3 && rng.u8(..8) == 0 {
        true => format!("({})", chain(rng, operators, leaf, depth + 1)),
        false => leaf(rng),
    };
    let mut text = operand(rng);
    for _ in 0..rng.usize(1..if depth == 0 { 24 } else { 4 }) {
        text += &format!(" {} {}", pick(rng, operators), operand(rng));
    }
    text
}

/// An expression with the operators of C.
pub fn levels(rng: &mut Rng) -> String {
    let operators =
        ["=", "||", "&&", "|", "^", "&", "==", "!=", "<", ">", "<<", ">>", "+", "-", "*", "/"];
    let leaf = |rng: &mut Rng| {
        let prefix = pick(rng, &["-", "!", "", "", "", "", "", "", "", ""]);
        if rng.bool() {
            format!("{prefix}{}", rng.u8(..100))
        } else {
            format!("{prefix}{}", rng.lowercase())
        }
    };
    chain(rng, &operators, leaf, 0)
}

/// A sum of products.
pub fn sums(rng: &mut Rng) -> String {
    chain(rng, &["+", "-", "*"], |rng| rng.u8(..100).to_string(), 0)
}
