//! Reads the user's Rust with `syn`: types, paths, fields, generics and the heads of closures.
//!
//! A closure's body stays opaque, and so does whatever `syn` cannot read, so that half-typed code
//! still expands and rustc has the last word on it.

mod closure;
pub mod fragments;
mod generics;
mod lexed;
pub mod lifetimes;
mod types;

use crate::code::{Code, Form, Type};
use crate::diagnostic::{Diagnostic, Span};
pub use generics::Generics;
use lexed::Lexed;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::Parse;

/// The expression at `span` of `source`.
///
/// # Errors
///
/// It is not made of Rust's tokens.
pub fn code(source: &str, span: Span) -> Result<Code, Diagnostic> {
    let lexed = Lexed::new(source, span)?;
    let path = || {
        let path: syn::ExprPath = lexed.parse()?;
        let names = path.path.segments.iter().map(|segment| segment.ident.unraw().to_string());
        Some(Form::Path(names.collect()))
    };
    let closure = closure::read(&lexed).map(|closure| Form::Closure(Box::new(closure)));
    Ok(Code { form: closure.or_else(path).unwrap_or(Form::Opaque), ..Code::at(source, span) })
}

/// The type at `span` of `source`.
///
/// # Errors
///
/// It is not made of Rust's tokens.
pub fn declared(source: &str, span: Span) -> Result<Type, Diagnostic> {
    Ok(types::read(&Lexed::new(source, span)?))
}

/// The place of the type that the code at `span` starts with.
pub fn leading_type(source: &str, span: Span) -> Option<Span> {
    let lexed = Lexed::new(source, span).ok()?;
    Some(lexed.part(0..lexed.type_end(0)?).span())
}

/// The fields `name: Type, …` at `span` of `source`.
///
/// # Errors
///
/// One of them is malformed.
pub fn fields(source: &str, span: Span) -> Result<Vec<(Code, Type)>, Diagnostic> {
    let lexed = Lexed::new(source, span)?;
    let (mut fields, mut at) = (Vec::new(), 0);
    while at < lexed.len() {
        let name = lexed.part(at..at + 1);
        let is_named = name.parse::<syn::Ident>().is_some() && lexed.is(at + 1, ":");
        let end = is_named.then(|| lexed.type_end(at + 2)).flatten();
        let Some(end) = end.filter(|&end| end == lexed.len() || lexed.is(end, ",")) else {
            let end = (at + 1..lexed.len()).find(|&end| lexed.is(end, ","));
            let field = lexed.part(at..end.unwrap_or(lexed.len())).span();
            return Err(Diagnostic::error(field, "expected a field, as in `name: Type`"));
        };
        fields.push((Code::at(source, name.span()), types::read(&lexed.part(at + 2..end))));
        at = end + 1;
    }
    Ok(fields)
}

/// The type in `tokens` without the generic arguments at its end, as a struct's literal starts.
pub fn without_arguments(tokens: TokenStream) -> TokenStream {
    let Some(mut path) = lexed::parse_with(syn::Path::parse, tokens.clone()) else { return tokens };
    path.segments.iter_mut().for_each(|segment| segment.arguments = syn::PathArguments::None);
    path.into_token_stream()
}
