//! Emits the enum of the rules that make the nodes of a grammar's trees.

use super::item::Item;
use crate::ir::interface::Interface;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The enum and its impl, if the grammar marks any rule with `#[node]`.
pub fn kinds(interface: &Interface, item: &Item) -> Option<(TokenStream, TokenStream)> {
    interface.kinds.first()?;
    let (grammar, visibility) = (item.name.to_string(), &item.visibility);
    let name = format_ident!("{}Kind", grammar.trim_start_matches("r#"));
    let rules = interface.kinds.iter().map(|kind| &kind.0);
    let variants = Vec::from_iter(interface.kinds.iter().map(|kind| format_ident!("{}", kind.1)));
    let docs = rules.clone().map(|rule| format!("The rule `{rule}`."));
    let title = format!("The rules that make the nodes of a tree of `{grammar}`.");
    let declaration = quote! {
        #[doc = #title]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility enum #name { #(#[doc = #docs] #variants,)* }
    };
    let (generics, subject) = match interface.token_type {
        Some(_) => (quote!(<__T>), quote!([__T])),
        None => (quote!(), super::subject(interface.bytes)),
    };
    let of = quote! {
        impl #name {
            #[doc = "The kind of a node; `None` for text and for a `#[skip]` rule that is not marked."]
            #[inline]
            #[must_use]
            pub fn of #generics(__node: __rt::tree::Node<'_, '_, #subject>) -> __rt::Option<Self> {
                match __node.rule() { #(#rules => __rt::Some(Self::#variants),)* _ => __rt::None, }
            }
        }
    };
    Some((declaration, of))
}
