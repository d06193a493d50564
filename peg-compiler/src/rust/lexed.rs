//! Rust's tokens together with their places in the source, which `proc-macro2` does not keep.

use crate::code::blank;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use std::ops::Range;
use syn::parse::{Parse, ParseStream, Parser};

/// A run of token trees.
pub struct Lexed<'s> {
    pub source: &'s str,
    pub trees: Vec<TokenTree>,
    places: Vec<Span>,
    /// Where the run ends.
    end: usize,
}

/// The place of `tree`, which is the next in `text` from `from` on. `None` if it nests too deep.
fn locate(text: &str, from: usize, tree: &TokenTree, depth: usize) -> Option<Span> {
    let start = from + blank(text.get(from..)?);
    let end = match tree {
        TokenTree::Group(_) if depth == limits::RUST_NESTING => return None,
        TokenTree::Group(group) => {
            let next = |at, tree| Some(locate(text, at, &tree, depth + 1)?.end);
            let last = group.stream().into_iter().try_fold(start + 1, next)?;
            last + blank(text.get(last..)?) + 1
        }
        TokenTree::Punct(_) => start + 1,
        word => start + word.to_string().len(),
    };
    text.is_char_boundary(end).then_some(Span::new(start, end))
}

/// An upper bound on how deep `syn` recurses to read `trees`.
fn depth(trees: impl Iterator<Item = TokenTree>) -> usize {
    let (mut deepest, mut angles, mut prefixes) = (0, 0_usize, 0);
    for tree in trees {
        let mut inside = 0;
        match tree {
            TokenTree::Group(group) => inside = 1 + depth(group.stream().into_iter()),
            TokenTree::Punct(mark) => match mark.as_char() {
                '<' => angles += 1,
                '>' => angles = angles.saturating_sub(1),
                ',' if angles == 0 => prefixes = 0,
                '&' | '*' | '-' | '!' | '=' => prefixes += 1,
                _ => {}
            },
            _ => {}
        }
        deepest = deepest.max(angles + prefixes + inside);
    }
    deepest
}

/// `trees` read by `parser`, unless they are too deep for it.
pub fn parse_with<P: Parser>(parser: P, trees: TokenStream) -> Option<P::Output> {
    (depth(trees.clone().into_iter()) <= limits::NESTING).then(|| parser.parse2(trees).ok())?
}

impl<'s> Lexed<'s> {
    /// The tokens at `span` of `source`.
    pub fn new(source: &'s str, span: Span) -> Result<Self, Diagnostic> {
        // Neither `$crate` nor a doc comment would be lexed into the tokens that its text shows.
        let stand_ins = [("$crate", "_crate"), ("///", "// "), ("//!", "// "), ("/*!", "/* ")];
        let mut text = String::from(&source[span.range()]);
        stand_ins.iter().for_each(|(from, to)| text = text.replace(from, to));
        let text = text.replace("/**/", "    ").replace("/**", "/* ");
        let error = |message: String| Diagnostic::error(span, message);
        let stream: TokenStream = text.parse().map_err(|_| {
            error("this Rust has a bracket or a literal left open, or a stray character".into())
        })?;
        let (trees, mut places, mut at) = (Vec::from_iter(stream), Vec::new(), 0);
        for tree in &trees {
            let place = locate(&text, at, tree, 0).ok_or_else(|| {
                let limit = limits::RUST_NESTING;
                error(format!("this Rust is nested deeper than the limit of {limit}"))
            })?;
            places.push(Span::new(span.start + place.start, span.start + place.end));
            at = place.end;
        }
        Ok(Lexed { source, trees, places, end: span.end })
    }

    pub fn len(&self) -> usize {
        self.trees.len()
    }

    /// The place of the whole run.
    pub fn span(&self) -> Span {
        let start = self.places.first().map_or(self.end, |first| first.start);
        Span::new(start, self.places.last().map_or(self.end, |last| last.end))
    }

    /// Whether the tree at `index` is written as `text`.
    pub fn is(&self, index: usize, text: &str) -> bool {
        self.places.get(index).is_some_and(|place| &self.source[place.range()] == text)
    }

    pub fn part(&self, range: Range<usize>) -> Self {
        let end = self.places.get(range.end).map_or(self.end, |next| next.start);
        let (trees, places) = (self.trees[range.clone()].into(), self.places[range].into());
        Lexed { source: self.source, trees, places, end }
    }

    /// The place between the brackets, if the run is one group with this delimiter.
    pub fn inside(&self, delimiter: Delimiter) -> Option<Span> {
        let is_group =
            matches!(&self.trees[..], [TokenTree::Group(group)] if group.delimiter() == delimiter);
        is_group.then(|| Span::new(self.span().start + 1, self.span().end - 1))
    }

    /// The whole run as a `T`.
    pub fn parse<T: Parse>(&self) -> Option<T> {
        parse_with(T::parse, self.trees.iter().cloned().collect())
    }

    /// The index after the type that starts at `start`.
    pub fn type_end(&self, start: usize) -> Option<usize> {
        // What brackets hold does not move the end, and may be more than `syn` reads without `full`.
        let emptied = |tree: &TokenTree| match tree {
            TokenTree::Group(group) => Group::new(group.delimiter(), quote!(())).into(),
            tree => tree.clone(),
        };
        let ends = |&index: &usize| self.is(index, "|") || self.is(index, ";");
        let limit = (start..self.len()).find(ends).unwrap_or(self.len());
        let rest = |input: ParseStream<'_>| {
            input.parse::<syn::Type>()?;
            Ok(input.parse::<TokenStream>()?.into_iter().count())
        };
        let trees = self.trees.get(start..limit.min(start + limits::TYPE_TOKENS))?;
        Some(start + trees.len() - parse_with(rest, trees.iter().map(emptied).collect())?)
    }
}
