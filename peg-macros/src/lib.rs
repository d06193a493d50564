//! The macros of repeg: a thin shell over its compiler. Depend on `repeg`,
//! which documents them.

mod invocation;
mod peg;
mod regex;
mod report;
mod source;
mod weave;

use proc_macro::TokenStream;
use repeg_compiler::regex::Syntax;

/// Compiles a grammar. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn peg(input: TokenStream) -> TokenStream {
    peg::expand(input)
}

/// Compiles a regular expression. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    regex::expand(input, Syntax::Posix)
}

/// Compiles an SRE. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn sre(input: TokenStream) -> TokenStream {
    regex::expand(input, Syntax::Sre)
}

/// Compiles a pattern of Dao. The first token is the path of the `repeg` crate.
#[proc_macro]
pub fn dao(input: TokenStream) -> TokenStream {
    regex::expand(input, Syntax::Dao)
}
