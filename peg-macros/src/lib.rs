//! The macros of [repeg](https://docs.rs/repeg): a thin shell over its compiler. Depend on `repeg`,
//! which documents them.

mod invocation;
mod peg;
mod report;
mod source;
mod weave;

use proc_macro::TokenStream;

/// Compiles a grammar. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn peg(input: TokenStream) -> TokenStream {
    peg::expand(input)
}
