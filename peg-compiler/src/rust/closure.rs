//! Reads the head of a closure. Its patterns, like its body, stay opaque.

use super::lexed::Lexed;
use super::types;
use crate::code::{Closure, Code, Parameter};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The closure that `lexed` is.
pub fn read(lexed: &Lexed<'_>) -> Option<Closure> {
    let mut at = (0..).step_by(2).find(|&at| !lexed.is(at, "#"))?;
    let attributes = (at > 0 && at < lexed.len()).then(|| lexed.part(0..at).span());
    let moves = lexed.is(at, "move");
    let open = at + usize::from(moves);
    if !lexed.is(open, "|") {
        return None;
    }
    let mut parameters = Vec::new();
    at = open + 1;
    while !lexed.is(at, "|") {
        let is_colon = |at| lexed.is(at, ":") && !lexed.is(at - 1, ":") && !lexed.is(at + 1, ":");
        // `a: ::b` has three colons in a row.
        let starts_type = |at| is_colon(at) || (at..at + 3).all(|at| lexed.is(at, ":"));
        let ends = |&at: &usize| lexed.is(at, ",") || lexed.is(at, "|") || starts_type(at);
        let end = (at + 1..lexed.len()).find(ends)?;
        let pattern = Code::at(lexed.source, lexed.part(at..end).span());
        at = if lexed.is(end, ":") { lexed.type_end(end + 1)? } else { end };
        let declared = (at > end).then(|| types::read(&lexed.part(end + 1..at)));
        parameters.push(Parameter { pattern, declared });
        at += usize::from(lexed.is(at, ","));
    }
    let head = lexed.part(open..at + 1).span();
    at += 1;
    let mut result = None;
    if lexed.is(at, "-") && lexed.is(at + 1, ">") {
        let end = lexed.type_end(at + 2)?;
        (result, at) = (Some(types::read(&lexed.part(at + 2..end))), end);
    }
    let body = lexed.part(at..lexed.len());
    let has = |word| mentions(body.trees.iter().cloned().collect(), word);
    Some(Closure {
        attributes,
        moves,
        head,
        parameters,
        result,
        body: body.inside(Delimiter::Brace).unwrap_or(body.span()),
        may_leave_error_open: has("?") && has("Ok"),
    })
}

fn mentions(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => mentions(group.stream(), word),
        tree => tree.to_string() == word,
    })
}
