//! Emits a pattern as Rust: as an item, or as an expression.
//!
//! The matching functions go in a module of their own, which sees none of the user's names. They are
//! written as text, which rustc's lexer reads far faster than a macro could build tokens. The code
//! around them holds the user's own tokens, so it is tokens too, and names everything through the
//! alias `__rt`.

mod branches;
mod builder;
pub mod constants;
mod counts;
mod expression;
#[cfg(feature = "generator")]
pub mod file;
mod fingerprint;
mod hooks;
mod item;
mod kinds;
pub mod literal;
pub(crate) mod matcher;
mod operators;
mod output;
mod plan;
pub mod regex;
mod steps;
mod tokens;
mod user;

pub use expression::expression;
pub use item::{Item, item};
pub use user::{Target, identifier};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use repeg_runtime::__private::Binary;

/// The subject's type.
pub fn subject(bytes: bool) -> TokenStream {
    if bytes { quote!([__rt::u8]) } else { quote!(__rt::str) }
}

/// The type of a binary number.
fn number(binary: Binary) -> TokenStream {
    let name = format_ident!("{}", crate::set::binary::rust_type(binary));
    quote!(__rt::#name)
}

/// The parameters that every matching method has.
pub fn position() -> TokenStream {
    quote!(__st: &mut __rt::State<'_>, __at: __rt::usize)
}

/// The constant by which an impl gives the runtime its matcher's program.
fn program_constant() -> TokenStream {
    quote!(
        const PROGRAM: __rt::Option<&'static __rt::Program<'static>> =
            __rt::Some(&__matcher::PROGRAM);
    )
}

/// For an editor, the one attribute that keeps an item of the user's own crate out of completions.
fn hidden(target: &dyn Target) -> Option<TokenStream> {
    target.is_editor().then(|| quote!(#[unstable(feature = "generated", issue = "none")]))
}

/// The module `__matcher` with these items, after the alias `__rt`. `crate_path` leads to the
/// `repeg` crate from the module around them.
pub fn prelude(target: &dyn Target, crate_path: &TokenStream, items: &str) -> TokenStream {
    let mut path = crate_path.clone().into_iter();
    let first = path.next().map(|first| first.to_string()).unwrap_or_default();
    // A relative path needs the user's names, which the matcher must not see.
    let through_outer = |path: TokenStream| {
        quote! {
            mod outer {
                use super::super::*;
                pub use #path::__private as runtime;
            }
            use self::outer::runtime::{step::*, *};
        }
    };
    let runtime = match first.as_str() {
        ":" | "crate" | "$crate" => quote!(use #crate_path::__private::{step::*, *};),
        "self" => through_outer(quote!(super::super #(#path)*)),
        "super" => through_outer(quote!(super::super::#crate_path)),
        _ => through_outer(crate_path.clone()),
    };
    let (items, hidden) = (target.generated(items), hidden(target));
    quote! {
        use #crate_path::__private as __rt;
        #hidden mod __matcher {
            #runtime
            #items
        }
    }
}
