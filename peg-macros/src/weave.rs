//! Turns generated text into tokens, with the user's own tokens where it has markers.

use crate::source::{Source, Token, extent, places, within};
use proc_macro::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use repeg_compiler::diagnostic::Span;
use repeg_compiler::emit::rust::splice::Marker;

pub struct Weaver<'s> {
    pub source: &'s Source,
    pub tokens: &'s [Token],
    /// `$crate`.
    pub krate: &'s TokenTree,
    /// The user's code goes into closures, where the subject's lifetime has no name.
    pub in_closures: bool,
    /// What stands for the identifier `__unknown`.
    pub unknown: TokenStream,
    /// The span that lets the user's actions see `self`.
    pub receiver: Option<proc_macro::Span>,
}

/// `stream` with every token at `span`.
pub fn placed(stream: TokenStream, span: proc_macro::Span) -> TokenStream {
    let place = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), placed(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    stream.into_iter().map(place).collect()
}

/// Generated text as tokens.
pub fn lex(code: &str) -> TokenStream {
    code.parse().unwrap_or_else(|_| {
        "::core::compile_error!{\"this is not valid Rust\"}".parse().unwrap_or_default()
    })
}

/// `stream` with the lifetime `from` renamed. If `fill`, it is also given to each `&` that has none.
fn relabelled(stream: TokenStream, from: &str, to: &str, fill: bool) -> TokenStream {
    let (mut out, mut trees) = (Vec::<TokenTree>::new(), stream.into_iter().peekable());
    let is_mark = |tree: Option<&TokenTree>, mark: char| matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == mark);
    while let Some(tree) = trees.next() {
        let span = tree.span();
        match &tree {
            TokenTree::Group(group) => {
                let mut copy =
                    Group::new(group.delimiter(), relabelled(group.stream(), from, to, fill));
                copy.set_span(span);
                out.push(copy.into());
            }
            TokenTree::Ident(name) if is_mark(out.last(), '\'') && name.to_string() == from => {
                out.push(Ident::new(to, span).into())
            }
            _ if fill && is_mark(Some(&tree), '&') && !is_mark(trees.peek(), '\'') => {
                out.extend(placed(
                    TokenStream::from_iter([
                        TokenTree::from(Punct::new('&', Spacing::Alone)),
                        Punct::new('\'', Spacing::Joint).into(),
                        Ident::new(to, span).into(),
                    ]),
                    span,
                ));
            }
            _ => out.push(tree),
        }
    }
    out.into_iter().collect()
}

/// Whether `tokens`, which a `macro_rules!` fragment holds, have an operator outside all brackets.
fn has_operator(tokens: &[Token]) -> bool {
    let words: Vec<String> = tokens
        .iter()
        .map(|token| match &token.tree {
            TokenTree::Group(_) | TokenTree::Literal(_) => String::new(),
            tree => tree.to_string(),
        })
        .collect();
    let count = |wanted: &[&str]| words.iter().filter(|word| wanted.contains(&&***word)).count();
    let is_pair = |pair: [&str; 2]| words.windows(2).any(|found| found == pair);
    let is_statement =
        count(&["let", "fn", "const", "static", "impl", "type", "use", "#", ";"]) > 0;
    !is_statement
        && (count(&["+", "-", "*", "/", "%", "^", "&", "|", "as"]) > 0
            || count(&["<"]) != count(&[">"])
            || words.first().is_some_and(|word| word == "!")
            || [["=", "="], ["!", "="], [".", "."]].into_iter().any(is_pair))
}

/// The token, with parentheses for the invisible brackets around an operation. rustc ignores those
/// once they have been through a macro, so that `$sum * 2` would multiply only the last term.
fn grouped(token: &Token) -> TokenTree {
    let TokenTree::Group(group) = &token.tree else { return token.tree.clone() };
    if !token.has_fragment() {
        return token.tree.clone();
    }
    let inside = token.children.iter().map(grouped).collect();
    if token.is_group(Delimiter::None) && has_operator(&token.children) {
        return Group::new(Delimiter::Parenthesis, inside).into();
    }
    let mut copy = Group::new(group.delimiter(), inside);
    copy.set_span(group.span());
    copy.into()
}

/// The place of the group whose tokens are exactly those at `span`.
fn around(tokens: &[Token], span: Span) -> Option<proc_macro::Span> {
    let group = tokens.get(tokens.partition_point(|token| token.span.end <= span.start))?;
    if extent(&group.children)? == span {
        Some(group.tree.span())
    } else {
        around(&group.children, span)
    }
}

impl Weaver<'_> {
    pub fn weave(&self, code: &str) -> TokenStream {
        self.stream(lex(code), None)
    }

    /// The place of `span`: of its one token, of the group that it fills, or else of its first token.
    pub fn place(&self, span: Span) -> Option<proc_macro::Span> {
        match (self.source.part(span), within(self.tokens, span)) {
            (Some(part), _) => Some(part.literal),
            (None, [only]) => Some(only.tree.span()),
            _ => around(self.tokens, span).or(places(self.tokens, span).map(|places| places.0)),
        }
    }

    /// The user's code at `span`. In a literal, names resolve where the literal stands.
    fn user(&self, span: Span) -> TokenStream {
        match self.source.part(span) {
            Some(part) => placed(lex(&self.source.text[span.range()]), part.literal),
            None => within(self.tokens, span).iter().map(grouped).collect(),
        }
    }

    fn stream(&self, stream: TokenStream, place: Option<proc_macro::Span>) -> TokenStream {
        let (mut out, mut trees) = (Vec::new(), stream.into_iter());
        while let Some(mut tree) = trees.next() {
            let name =
                if let TokenTree::Ident(name) = &tree { name.to_string() } else { String::new() };
            let Some(marker) = Marker::parse(&name) else {
                if name == "__unknown" {
                    out.extend(self.unknown.clone());
                    continue;
                }
                if let TokenTree::Group(group) = &tree {
                    tree = Group::new(group.delimiter(), self.stream(group.stream(), place)).into();
                }
                // The place moves, but names still resolve, and lints still stay silent, as in the macro.
                if let Some(place) = place {
                    tree.set_span(proc_macro::Span::call_site().located_at(place));
                }
                if let Some(receiver) = self.receiver.filter(|_| name == "self") {
                    tree.set_span(receiver);
                }
                out.push(tree);
                continue;
            };
            let mut inside = || {
                if let Some(TokenTree::Group(group)) = trees.next() {
                    group.stream()
                } else {
                    TokenStream::new()
                }
            };
            let mentions = |span: Span, text: &str| self.source.text[span.range()].contains(text);
            out.extend(match marker {
                Marker::User(span) | Marker::Type(span)
                    if self.in_closures && mentions(span, "'i") =>
                {
                    relabelled(self.user(span), "i", "_", false)
                }
                Marker::Type(span) if self.in_closures => self.user(span),
                // The function around an expression may have an `'i` of its own.
                Marker::OutputType(span) if self.in_closures => {
                    let named = relabelled(self.user(span), "i", "subject", false);
                    relabelled(named, "_", "subject", true)
                }
                Marker::Type(span) | Marker::OutputType(span) => {
                    relabelled(self.user(span), "_", "i", true)
                }
                Marker::User(span) => self.user(span),
                Marker::At(span) => self.stream(inside(), self.place(span)),
                Marker::Plain => inside(),
                Marker::Crate => self.krate.clone().into(),
            });
        }
        out.into_iter().collect()
    }
}
