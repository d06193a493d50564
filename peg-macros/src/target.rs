//! The macro's expansion as the emitter's target: it gives the user's own tokens, and their places.

use crate::source::{Source, Token, extent, places, within};
use proc_macro2::{Group, TokenStream, TokenTree};
use repeg_compiler::diagnostic::Span;
use repeg_compiler::emit::rust::Target;

pub struct Expansion<'s> {
    pub source: &'s Source,
    pub tokens: &'s [Token],
}

/// `stream` with every token at `span`.
fn placed(stream: TokenStream, span: proc_macro2::Span) -> TokenStream {
    let place = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), placed(group.stream(), span)).into();
        }
        // A number has no names to resolve, and a lint about it could not point into the literal.
        let is_number = matches!(&tree, TokenTree::Literal(literal)
            if literal.to_string().starts_with(|first: char| first.is_ascii_digit()));
        tree.set_span(if is_number {
            proc_macro2::Span::call_site().located_at(span)
        } else {
            span
        });
        tree
    };
    stream.into_iter().map(place).collect()
}

/// The place of the group whose tokens are exactly those at `span`.
fn around(tokens: &[Token], span: Span) -> Option<proc_macro2::Span> {
    let group = tokens.get(tokens.partition_point(|token| token.span.end <= span.start))?;
    if extent(&group.children)? == span {
        Some(group.tree.span())
    } else {
        around(&group.children, span)
    }
}

impl Expansion<'_> {
    /// The user's own span for `span`: of its one token, of the group that it fills, or else of its
    /// first token.
    pub fn users(&self, span: Span) -> Option<proc_macro2::Span> {
        match (self.source.part(span), within(self.tokens, span)) {
            (Some(part), _) => Some(part.literal),
            (None, [only]) => Some(only.tree.span()),
            _ => around(self.tokens, span).or(places(self.tokens, span).map(|places| places.0)),
        }
    }
}

impl Target for Expansion<'_> {
    /// In a literal, names resolve where the literal stands.
    fn tokens(&self, span: Span) -> TokenStream {
        match self.source.part(span) {
            Some(part) => placed(self.generated(&self.source.text[span.range()]), part.literal),
            None => within(self.tokens, span).iter().map(|token| token.tree.clone()).collect(),
        }
    }

    /// `proc_macro2` would first check the text with a lexer of its own, which is slow.
    fn generated(&self, items: &str) -> TokenStream {
        items.parse::<proc_macro::TokenStream>().unwrap_or_default().into()
    }

    /// The place moves, but names still resolve, and lints still stay silent, as in the macro.
    fn place(&self, span: Span) -> proc_macro2::Span {
        let own = proc_macro2::Span::call_site();
        self.users(span).map_or(own, |users| own.located_at(users))
    }
}
