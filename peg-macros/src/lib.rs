//! The macros of repeg: a thin shell over its compiler. Depend on `repeg`,
//! which documents them.

mod editor;
mod invocation;
mod page;
mod peg;
mod regex;
mod report;
mod source;
mod target;

use proc_macro::TokenStream;
use repeg_compiler::regex::Syntax;

/// Compiles a grammar. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn peg(input: TokenStream) -> TokenStream {
    peg::expand(input.into()).into()
}

/// Compiles a regular expression. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    regex::expand(input.into(), Syntax::Posix).into()
}

/// Compiles an SRE. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn sre(input: TokenStream) -> TokenStream {
    regex::expand(input.into(), Syntax::Sre).into()
}

/// Compiles a pattern of Dao. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn dao(input: TokenStream) -> TokenStream {
    regex::expand(input.into(), Syntax::Dao).into()
}

/// A page of repeg's own manual, as a string for `#[doc]`.
#[doc(hidden)]
#[proc_macro]
pub fn page(input: TokenStream) -> TokenStream {
    page::expand(input.into()).into()
}
