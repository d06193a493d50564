//! Finds where a piece of Rust ends inside a grammar. A Rust lexer cannot be told to stop there,
//! and what follows is not Rust. Run-time patterns, which do not link one, pass over types too.

use super::{is_name_part, literal};
use crate::code::blank;
use crate::limits;

/// The words and marks of `text`, each with its offset, where a literal is one word.
fn lexemes(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        at += blank(&text[at..]);
        let rest = &text[at..];
        let first = rest.chars().next()?;
        let length = match literal::decode(rest) {
            Some(decoded) => decoded.length,
            None if ["::", "->", "<-"].iter().any(|pair| rest.starts_with(pair)) => 2,
            None => {
                rest.bytes().take_while(|&byte| is_name_part(byte)).count().max(first.len_utf8())
            }
        };
        at += length;
        Some((at - length, &rest[..length]))
    })
}

/// The length of the brackets that `text` starts with, which are `open` and `close`.
pub fn bracketed(text: &str, open: &str, close: &str) -> Option<usize> {
    let mut depth = 0;
    let last = lexemes(text).find(|&(_, lexeme)| {
        depth += i32::from(lexeme == open) - i32::from(lexeme == close);
        depth == 0
    });
    Some(last.filter(|_| text.starts_with(open))?.0 + 1)
}

/// The lexemes of the type that `text` starts with, each with the number of angle brackets that are
/// open after it. What other brackets hold is left out.
fn outline(text: &str) -> impl Iterator<Item = (usize, &str, i32)> {
    let (mut angles, mut brackets) = (0, 0);
    // The one more is the arrow.
    lexemes(text).take(limits::TYPE_TOKENS + 1).filter_map(move |(at, lexeme)| {
        let was_outside = brackets == 0;
        match lexeme {
            "(" | "[" | "{" => brackets += 1,
            ")" | "]" | "}" => brackets -= 1,
            "<" if was_outside => angles += 1,
            ">" if was_outside => angles -= 1,
            _ => {}
        }
        (was_outside || lexeme == "<-").then_some((at, lexeme, angles))
    })
}

/// The length of the `<…>` that `text` starts with.
pub fn generic_arguments(text: &str) -> Option<usize> {
    let close = outline(text).find(|found| found.2 == 0).filter(|_| text.starts_with('<'));
    close.filter(|close| close.1 == ">").map(|close| close.0 + 1)
}

/// The first lexeme that cannot be part of the type that `text` starts with, and its offset.
fn after_type(text: &str) -> Option<(usize, &str)> {
    let mut previous = "";
    let (at, lexeme, _) = outline(text).find(|&(_, lexeme, angles)| {
        let is_literal = lexeme.len() > 1 && literal::starts(lexeme);
        let is_foreign = matches!(lexeme, "{" | "}" | "/" | ":" | "%") || is_literal;
        let is_abi = std::mem::replace(&mut previous, lexeme) == "extern";
        lexeme == "<-" || is_foreign && angles <= 0 && !is_abi
    })?;
    Some((at, lexeme))
}

/// The offset of the `<-` after the type that `text` starts with.
pub fn type_before_arrow(text: &str) -> Option<usize> {
    after_type(text).filter(|&(at, lexeme)| lexeme == "<-" && at > 0).map(|(at, _)| at)
}

/// Whether `text` starts with a type, or generic arguments, whose end is past the limit.
pub fn is_too_long(text: &str) -> bool {
    after_type(text).is_none() && lexemes(text).nth(limits::TYPE_TOKENS).is_some()
}
