//! What a pattern's type says about it: its output, and whether it can match nothing.

use super::user::User;
use crate::code::Code;
use crate::ir::interface::Entry;
use crate::ir::shape::Shape;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// The output of `entry`. `other` gives the type of each part that the grammar does not know.
pub(super) fn output(
    entry: &Entry,
    subject: &TokenStream,
    other: &mut dyn FnMut(&Shape) -> TokenStream,
) -> TokenStream {
    match &entry.shape {
        Some(shape) => written(shape, subject, other),
        None => quote!(__rt::Values<'i>),
    }
}

fn written(
    shape: &Shape,
    subject: &TokenStream,
    other: &mut dyn FnMut(&Shape) -> TokenStream,
) -> TokenStream {
    let parts = Vec::from_iter(shape.parts().iter().map(|part| written(part, subject, other)));
    match shape {
        Shape::Text => quote!(&'i #subject),
        Shape::Built => quote!(__rt::Cow<'i, #subject>),
        Shape::Position => quote!(__rt::usize),
        &Shape::Number(binary) => super::number(binary),
        Shape::Value => quote!(__rt::Value<'i>),
        Shape::Option { .. } => quote!(__rt::Option<#(#parts)*>),
        Shape::List(_) => quote!(__rt::Vec<#(#parts)*>),
        Shape::Spanned(_) => quote!(__rt::Spanned<#(#parts)*>),
        Shape::Tuple(_) => quote!((#(#parts,)*)),
        Shape::Declared(_) | Shape::Embedded(_) | Shape::Opaque => other(shape),
    }
}

/// The `Flag` that says whether `entry` can match nothing.
pub(super) fn empty_flag(user: User<'_>, entry: &Entry) -> TokenStream {
    let question = |code: &Code| {
        let pattern = user.pattern(code);
        quote_spanned!(user.at(code.span)=> __rt::may_be_empty(&#pattern))
    };
    let all = |codes: &Vec<Code>| {
        let questions = codes.iter().map(question);
        quote!(#(#questions)&&*)
    };
    match entry.empty_if.as_slice() {
        [] => quote!(__rt::Flag<false>),
        [always] if always.is_empty() => quote!(__rt::Flag<true>),
        lists => {
            let terms = lists.iter().map(all);
            quote!(__rt::Flag<{ #(#terms)||* }>)
        }
    }
}
