//! The macro's expansion as the emitter's target: it gives the user's own tokens, and their places.

use crate::source::{Source, Token, extent, places, within};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use repeg_compiler::code::can_be_identifier;
use repeg_compiler::diagnostic::Span;
use repeg_compiler::emit::rust::{Target, identifier};

pub struct Expansion<'s> {
    pub source: &'s Source,
    pub tokens: &'s [Token],
    is_editor: bool,
}

/// The tokens of `text`. `proc_macro2` would first check it with a lexer of its own, which is slow.
fn lexed(text: &str) -> TokenStream {
    text.parse::<proc_macro::TokenStream>().unwrap_or_default().into()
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

impl<'s> Expansion<'s> {
    pub fn new(source: &'s Source, tokens: &'s [Token]) -> Self {
        Expansion { source, tokens, is_editor: crate::editor::is_running() }
    }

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
            Some(part) => placed(lexed(&self.source.text[span.range()]), part.literal),
            None => within(self.tokens, span).iter().map(|token| token.tree.clone()).collect(),
        }
    }

    /// rust-analyzer would take the offsets of these tokens for offsets in the user's file.
    fn generated(&self, items: &str) -> TokenStream {
        let tokens = lexed(items);
        if self.is_editor { placed(tokens, proc_macro2::Span::call_site()) } else { tokens }
    }

    fn is_editor(&self) -> bool {
        self.is_editor
    }

    fn own(&self, name: &str, span: Span) -> Option<Ident> {
        let [token] = within(self.tokens, span) else { return None };
        let is_it =
            can_be_identifier(name) && self.source.of(token).trim_start_matches("r#") == name;
        is_it.then(|| identifier(name, token.bare().tree.span()))
    }

    /// The place moves, but names still resolve, and lints still stay silent, as in the macro. An
    /// editor would take each such token for a meaning of the user's own, so there it does not move.
    fn place(&self, span: Span) -> proc_macro2::Span {
        let own = proc_macro2::Span::call_site();
        self.users(span).filter(|_| !self.is_editor).map_or(own, |users| own.located_at(users))
    }
}
