//! The subject's lifetime in the user's Rust. It is written `'i`, and in a rule's type it is also
//! the one that is left out.

use super::lexed::parse_with;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parse;
use syn::{GenericArgument, Lifetime, PathArguments, Type, TypeParamBound};

/// The name of the subject's lifetime.
pub const SUBJECT: &str = "i";

/// The type in `tokens`, with `name` for the subject's lifetime wherever that is meant.
pub fn named(tokens: TokenStream, name: &str) -> TokenStream {
    let mut parsed = parse_with(Type::parse, tokens.clone());
    parsed.iter_mut().for_each(fill);
    renamed(parsed.map_or(tokens, ToTokens::into_token_stream), name)
}

/// Whether `parsed` has the subject's lifetime.
pub(super) fn borrows(parsed: &Type) -> bool {
    let mut filled = parsed.clone();
    fill(&mut filled);
    free(filled.into_token_stream()).iter().any(|name| name == SUBJECT)
}

/// Writes the subject's lifetime for each that is left out, but not among the parameters of a
/// function type, where that makes it generic.
fn fill(parsed: &mut Type) {
    match parsed {
        Type::Reference(reference) => {
            let place = reference.and_token.span;
            fill_lifetime(reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", place)));
            fill(&mut reference.elem);
        }
        Type::Array(syn::TypeArray { elem, .. })
        | Type::Slice(syn::TypeSlice { elem, .. })
        | Type::Ptr(syn::TypePtr { elem, .. })
        | Type::Group(syn::TypeGroup { elem, .. })
        | Type::Paren(syn::TypeParen { elem, .. }) => fill(elem),
        Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(fill),
        Type::Path(path) => {
            path.qself.iter_mut().for_each(|qself| fill(&mut qself.ty));
            fill_path(&mut path.path);
        }
        Type::TraitObject(object) => object.bounds.iter_mut().for_each(|bound| match bound {
            TypeParamBound::Trait(bound) => fill_path(&mut bound.path),
            TypeParamBound::Lifetime(lifetime) => fill_lifetime(lifetime),
            _ => {}
        }),
        _ => {}
    }
}

fn fill_path(path: &mut syn::Path) {
    for segment in &mut path.segments {
        let PathArguments::AngleBracketed(list) = &mut segment.arguments else { continue };
        list.args.iter_mut().for_each(|argument| match argument {
            GenericArgument::Lifetime(lifetime) => fill_lifetime(lifetime),
            GenericArgument::Type(inner) => fill(inner),
            GenericArgument::AssocType(binding) => fill(&mut binding.ty),
            _ => {}
        });
    }
}

fn fill_lifetime(lifetime: &mut Lifetime) {
    if lifetime.ident == "_" {
        lifetime.ident = Ident::new(SUBJECT, lifetime.ident.span());
    }
}

/// `tokens` with the subject's lifetime called `name`.
pub fn renamed(tokens: TokenStream, name: &str) -> TokenStream {
    let mut is_changed = false;
    let changed = rewritten(tokens.clone(), &[], &mut |lifetime| {
        if lifetime == SUBJECT && name != SUBJECT {
            (*lifetime, is_changed) = (Ident::new(name, lifetime.span()), true);
        }
    });
    if is_changed { changed } else { tokens }
}

/// The lifetimes that `tokens` use and do not declare, each once, without `'static`.
pub fn free(tokens: TokenStream) -> Vec<Ident> {
    let mut names: Vec<Ident> = Vec::new();
    rewritten(tokens, &[], &mut |name| {
        if name != "static" && !names.contains(name) {
            names.push(name.clone());
        }
    });
    names
}

/// `tokens` after `visit` has seen each lifetime that is no label, and that neither they declare
/// nor `outer` lists.
fn rewritten(
    tokens: TokenStream,
    outer: &[String],
    visit: &mut dyn FnMut(&mut Ident),
) -> TokenStream {
    let mut trees = Vec::from_iter(tokens);
    let word = |tree: &TokenTree| match tree {
        TokenTree::Group(_) | TokenTree::Literal(_) => String::new(),
        tree => tree.to_string(),
    };
    let words = Vec::from_iter(trees.iter().map(word));
    let is = |at: usize, any: &[&str]| words.get(at).is_some_and(|word| any.contains(&&**word));
    let mut declared = outer.to_vec();
    for at in 0..trees.len() {
        let (before, second) = (at.wrapping_sub(1), at.wrapping_sub(2));
        let is_item = is(second, &["fn", "struct", "enum", "type", "trait"]);
        if is(at, &["<"]) && (is(before, &["for", "impl"]) || is_item) {
            let names = (at + 1..).step_by(3).take_while(|&tick| is(tick, &["'"]));
            declared.extend(names.filter_map(|tick| words.get(tick + 1).cloned()));
        }
        let is_label =
            is(second, &["break", "continue"]) || is(at + 1, &[":"]) && !is(at + 2, &[":"]);
        match &mut trees[at] {
            TokenTree::Group(group) => {
                let place = group.span();
                *group = Group::new(group.delimiter(), rewritten(group.stream(), &declared, visit));
                group.set_span(place);
            }
            TokenTree::Ident(name)
                if is(before, &["'"]) && !is_label && !declared.contains(&words[at]) =>
            {
                visit(name)
            }
            _ => {}
        }
    }
    trees.into_iter().collect()
}
