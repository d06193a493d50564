//! The expressions of [`expression`](crate::expression) as tokens, and rust-peg on a slice of them.

use crate::expression::{Expr, binary, unary};

/// A token. rust-peg needs it to be `Copy`.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
#[rustfmt::skip]
pub enum Tok {
    Number(u32), Name(char), Open, Close, Assign, OrElse, AndAlso, Or, Xor, And, Equal, Unequal,
    Less, Greater, Left, Right, Plus, Minus, Star, Slash, Not,
}

use Tok::*;

/// Each before those that it starts with.
#[rustfmt::skip]
const SYMBOLS: [(&str, Tok); 19] = [
    ("||", OrElse), ("&&", AndAlso), ("==", Equal), ("!=", Unequal), ("<<", Left), (">>", Right),
    ("(", Open), (")", Close), ("=", Assign), ("|", Or), ("^", Xor), ("&", And), ("<", Less),
    (">", Greater), ("+", Plus), ("-", Minus), ("*", Star), ("/", Slash), ("!", Not),
];

/// The tokens of a generated expression.
pub fn lex(mut text: &str) -> Vec<Tok> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let symbol = SYMBOLS.iter().find(|symbol| text.starts_with(symbol.0));
        let (token, length) = match (text[..digits].parse(), symbol) {
            (Ok(number), _) => (Number(number), digits),
            (_, Some(&(symbol, token))) => (token, symbol.len()),
            _ => (Name(first), first.len_utf8()),
        };
        tokens.push(token);
        text = text[length..].trim_start();
    }
    tokens
}

/// The tree of an expression with 12 levels.
pub fn tree(tokens: &[Tok]) -> Option<Expr> {
    expression::expr(tokens).ok()
}

peg::parser! {
    grammar expression() for [Tok] {
        pub rule expr() -> Expr = precedence! {
            a:@ [Assign] b:(@) { binary(0, a, b) }
            --
            a:(@) [OrElse] b:@ { binary(1, a, b) }
            --
            a:(@) [AndAlso] b:@ { binary(2, a, b) }
            --
            a:(@) [Or] b:@ { binary(3, a, b) }
            --
            a:(@) [Xor] b:@ { binary(4, a, b) }
            --
            a:(@) [And] b:@ { binary(5, a, b) }
            --
            a:(@) [Equal] b:@ { binary(6, a, b) }
            a:(@) [Unequal] b:@ { binary(7, a, b) }
            --
            a:(@) [Less] b:@ { binary(8, a, b) }
            a:(@) [Greater] b:@ { binary(9, a, b) }
            --
            a:(@) [Left] b:@ { binary(10, a, b) }
            a:(@) [Right] b:@ { binary(11, a, b) }
            --
            a:(@) [Plus] b:@ { binary(12, a, b) }
            a:(@) [Minus] b:@ { binary(13, a, b) }
            --
            a:(@) [Star] b:@ { binary(14, a, b) }
            a:(@) [Slash] b:@ { binary(15, a, b) }
            --
            [Minus] a:(@) { unary(0, a) }
            [Not] a:(@) { unary(1, a) }
            --
            [Number(n)] { Expr::Number(n) }
            [Name(c)] { Expr::Name(c) }
            [Open] e:expr() [Close] { e }
        }
    }
}
