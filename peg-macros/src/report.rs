//! Turns diagnostics into tokens that make rustc report them, on stable Rust.
//!
//! An error is a `compile_error!`. A warning is the use of a deprecated macro with the warning's
//! name, which is the one way that a macro can warn. Neither can point inside a literal or at
//! another file, so there the message draws the place itself.

use crate::source::{Provenance, places};
use crate::target::Expansion;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use repeg_compiler::diagnostic::{Diagnostic, Origin, Span};

/// The message of `diagnostic`, and the first and last token of its place.
fn describe(
    &Expansion { source, tokens, .. }: &Expansion<'_>,
    diagnostic: &Diagnostic,
) -> (String, proc_macro2::Span, proc_macro2::Span) {
    let Some(part) = source.part(diagnostic.span) else {
        let call = proc_macro2::Span::call_site();
        let (first, last) = places(tokens, diagnostic.span).unwrap_or((call, call));
        return (diagnostic.describe(None), first, last);
    };
    let [start, end] = [diagnostic.span.start, diagnostic.span.end]
        .map(|offset| offset.clamp(part.span.start, part.span.end) - part.span.start);
    let literal = part.literal.unwrap();
    let file = literal.file();
    let (origin, span) = match &part.from {
        Provenance::File(path) => {
            (Origin::file(path, &source.text[part.span.range()]), Span::new(start, end))
        }
        Provenance::Literal(text, offsets) => (
            Origin { path: &file, text, line: literal.line(), column: literal.column() },
            Span::new(offsets[start], offsets[end]),
        ),
    };
    (Diagnostic { span, ..diagnostic.clone() }.describe(Some(&origin)), part.literal, part.literal)
}

/// Tokens that report `diagnostic`. An error's are valid as an item, an expression or a type, and
/// a warning's as an item.
pub fn report(expansion: &Expansion<'_>, diagnostic: &Diagnostic) -> TokenStream {
    let (message, first, last) = describe(expansion, diagnostic);
    let Some(name) = diagnostic.warning else {
        // rustc joins the places of the first and last token, which a macro cannot do itself.
        let message = quote_spanned!(last=> { #message });
        return quote_spanned!(first=> ::core::compile_error! #message);
    };
    let [defined, used] = [proc_macro2::Span::call_site(), last].map(|span| Ident::new(name, span));
    // The lint points at the macro's path, so that too can run from `first` to `last`.
    let (module, call) = (quote_spanned!(first=> grammar::), quote_spanned!(last=> #used! {}));
    quote! {
        const _: () = {
            mod grammar {
                #[deprecated(note = #message)]
                macro_rules! #defined { () => {} }
                #[allow(deprecated)]
                pub(super) use #defined;
            }
            #module #call
        };
    }
}
