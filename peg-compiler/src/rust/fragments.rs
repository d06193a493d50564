//! Keeps the meaning of the fragments that a `macro_rules!` passes on.
//!
//! Each comes in an invisible group, which rustc ignores once it has been through a procedural
//! macro: `$sum * 2` would multiply only the last term. So where the tokens around a fragment could
//! bind to a part of it, it gets brackets that show. Every other token stays as it is.

use super::lexed::parse_with;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;

/// `tokens` with each fragment made safe.
pub fn guarded(tokens: TokenStream) -> TokenStream {
    changed(&tokens).unwrap_or(tokens)
}

/// As [`guarded`]; `None` if nothing needs changing.
fn changed(tokens: &TokenStream) -> Option<TokenStream> {
    let trees = Vec::from_iter(tokens.clone());
    let change = |at: usize| {
        let TokenTree::Group(group) = &trees[at] else { return None };
        let (before, after) = (&trees[..at], &trees[at + 1..]);
        let inner = changed(&group.stream());
        let stream = inner.clone().unwrap_or(group.stream());
        let is_exposed = group.delimiter() == Delimiter::None && is_exposed(before, after);
        let safe = is_exposed.then(|| made_safe(stream, after)).flatten();
        let mut copy = Group::new(group.delimiter(), safe.or(inner)?);
        copy.set_span(group.span());
        Some(TokenTree::from(copy))
    };
    let changes = Vec::from_iter((0..trees.len()).map(change));
    let is_changed = changes.iter().any(Option::is_some);
    is_changed
        .then(|| changes.into_iter().zip(trees).map(|(new, old)| new.unwrap_or(old)).collect())
}

fn is_mark(tree: Option<&TokenTree>, marks: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
}

/// Whether the tokens `before` or `after` a fragment could bind to a part of it.
fn is_exposed(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let follows_operator = match before {
        [.., TokenTree::Punct(first), TokenTree::Punct(last)]
            if first.spacing() == Spacing::Joint && last.as_char() == '=' =>
        {
            "=!<>.".contains(first.as_char())
        }
        _ => before.last().is_some_and(|last| is_mark(Some(last), "+-*/%^&|!<>.@")),
    };
    let is_rules_type = is_mark(after.first(), "<") && is_mark(after.get(1), "-");
    follows_operator || !(after.is_empty() || is_mark(after.first(), ",;") || is_rules_type)
}

/// What to write for an exposed fragment, if not the fragment itself.
fn made_safe(fragment: TokenStream, after: &[TokenTree]) -> Option<TokenStream> {
    let trees = Vec::from_iter(fragment.clone());
    let is_qualified = is_mark(after.first(), ":") && is_mark(after.get(1), ":");
    match (parse_with(syn::Type::parse, fragment.clone()), trees.as_slice()) {
        (Some(syn::Type::Path(mut path)), _) => {
            for segment in &mut path.path.segments {
                if let syn::PathArguments::AngleBracketed(list) = &mut segment.arguments {
                    list.colon2_token.get_or_insert_default();
                }
            }
            let starts_value = is_qualified || matches!(after.first(), Some(TokenTree::Group(_)));
            starts_value.then(|| path.into_token_stream())
        }
        (Some(_), _) if is_qualified => Some(quote!(<#fragment>)),
        (Some(syn::Type::Macro(_)), _) | (_, [] | [_]) => None,
        // A negative number may be the bound of a range pattern, which takes no brackets.
        (_, [_, TokenTree::Literal(_)])
            if !is_mark(after.first(), ".") || is_mark(after.get(1), ".") =>
        {
            None
        }
        (_, [first, second, ..]) if starts_statement(first, second) => None,
        _ => Some(quote!((#fragment))),
    }
}

/// Whether a fragment that starts so is an item, a statement, a visibility or a lifetime.
fn starts_statement(first: &TokenTree, second: &TokenTree) -> bool {
    const KEYWORDS: &str =
        "# ' let fn pub use mod struct enum trait impl type static extern macro_rules";
    let first = first.to_string();
    let qualifies = matches!(second, TokenTree::Ident(word) if word != "move");
    KEYWORDS.split(' ').any(|keyword| keyword == first)
        || qualifies && ["const", "unsafe", "async", "union"].contains(&&*first)
}
