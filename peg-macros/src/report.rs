//! Turns diagnostics into tokens that make rustc report them, on stable Rust.
//!
//! An error is a `compile_error!`. A warning is the use of a deprecated macro with the warning's
//! name, which is the one way that a macro can warn. Neither can point inside a literal or at
//! another file, so there the message draws the place itself.

use crate::source::{Provenance, Source, Token, places};
use crate::weave::{lex, placed};
use proc_macro::{Delimiter, Group, Literal, TokenStream, TokenTree};
use repeg_compiler::diagnostic::{Diagnostic, Origin, Span};

/// The message of `diagnostic`, and the first and last token of its place.
fn describe(
    source: &Source,
    tokens: &[Token],
    diagnostic: &Diagnostic,
) -> (String, proc_macro::Span, proc_macro::Span) {
    let Some(part) = source.part(diagnostic.span) else {
        let call = proc_macro::Span::call_site();
        let (first, last) = places(tokens, diagnostic.span).unwrap_or((call, call));
        return (diagnostic.describe(None), first, last);
    };
    let [start, end] = [diagnostic.span.start, diagnostic.span.end]
        .map(|offset| offset.clamp(part.span.start, part.span.end) - part.span.start);
    let file = part.literal.file();
    let (origin, span) = match &part.from {
        Provenance::File(path) => {
            (Origin::file(path, &source.text[part.span.range()]), Span::new(start, end))
        }
        Provenance::Literal(text, offsets) => (
            Origin { path: &file, text, line: part.literal.line(), column: part.literal.column() },
            Span::new(offsets[start], offsets[end]),
        ),
    };
    (Diagnostic { span, ..diagnostic.clone() }.describe(Some(&origin)), part.literal, part.literal)
}

/// Tokens that report `diagnostic`. An error's are valid as an item, an expression or a type, and
/// a warning's as an item.
pub fn report(source: &Source, tokens: &[Token], diagnostic: &Diagnostic) -> TokenStream {
    let (message, first, last) = describe(source, tokens, diagnostic);
    let message = TokenStream::from(TokenTree::from(Literal::string(&message)));
    let group =
        |delimiter, stream| TokenStream::from(TokenTree::from(Group::new(delimiter, stream)));
    let Some(name) = diagnostic.warning else {
        // rustc joins the places of the first and last token, which a macro cannot do itself.
        return [
            placed(lex("::core::compile_error!"), first),
            placed(group(Delimiter::Brace, message), last),
        ]
        .into_iter()
        .collect();
    };
    let note = group(Delimiter::Parenthesis, [lex("note ="), message].into_iter().collect());
    let attribute = group(Delimiter::Bracket, [lex("deprecated"), note].into_iter().collect());
    let definition =
        format!("macro_rules! {name} {{ () => {{}} }} #[allow(deprecated)] pub(super) use {name};");
    let module = [lex("#"), attribute, lex(&definition)].into_iter().collect();
    // The lint points at the macro's path, so that too can run from `first` to `last`.
    let item = [
        lex("mod grammar"),
        group(Delimiter::Brace, module),
        placed(lex("grammar::"), first),
        placed(lex(&format!("{name}! {{}}")), last),
    ];
    [lex("const _: () ="), group(Delimiter::Brace, item.into_iter().collect()), lex(";")]
        .into_iter()
        .collect()
}
