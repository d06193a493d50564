//! `peg!`: read the invocation, compile its pattern, emit, and report.

use crate::invocation::{Invocation, Reader};
use crate::report::report;
use crate::source::Source;
use crate::target::Expansion;
use proc_macro2::TokenStream;
use quote::quote;
use repeg_compiler::check::Grammar;
use repeg_compiler::code::can_be_identifier;
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::emit::rust::{self, Target, identifier};
use repeg_compiler::pipeline::{self, Compilation};
use repeg_compiler::rust::fragments;
use std::collections::{BTreeMap, BTreeSet};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let Some(crate_path) = input.next() else { return TokenStream::new() };
    let mut source = Source::default();
    let tokens = &source.render(fragments::guarded(input.collect()));
    let mut reader = Reader { source: &mut source, tokens, crate_path };
    if !reader.sees_items() {
        let mut invocation = reader.expression();
        invocation.load_imports(&mut source, tokens);
        return expression(&Expansion { source: &source, tokens }, invocation);
    }
    let mut invocations = Vec::new();
    while !reader.tokens.is_empty() {
        invocations.push(reader.item());
    }
    invocations.iter_mut().for_each(|invocation| invocation.load_imports(&mut source, tokens));
    let expansion = Expansion { source: &source, tokens };
    invocations.into_iter().map(|invocation| item(&expansion, invocation)).collect()
}

/// Compiles the pattern, and takes over the invocation's own diagnostics.
fn compile(source: &Source, invocation: &mut Invocation) -> Compilation {
    let mut compilation = pipeline::compile(
        &source.text,
        invocation.pattern.unwrap_or_default(),
        &invocation.options,
    );
    if invocation.pattern.is_none() {
        compilation.diagnostics.clear();
    }
    if !invocation.diagnostics.is_empty() {
        compilation.output = None;
        compilation.diagnostics.append(&mut invocation.diagnostics);
        compilation.grammar.tidy(&mut compilation.diagnostics);
    }
    compilation
}

/// Items that make Cargo rebuild when one of the grammar's files changes.
pub fn dependency(invocation: &Invocation) -> TokenStream {
    let paths = invocation.files.iter().filter_map(|path| std::path::absolute(path).ok());
    let path = paths.map(|path| path.display().to_string());
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);)*)
}

fn expression(expansion: &Expansion<'_>, mut invocation: Invocation) -> TokenStream {
    let Compilation { interface, diagnostics, output, .. } =
        compile(expansion.source, &mut invocation);
    if let Some(token) = &interface.token_type {
        let error = Diagnostic::error(token.span, "a grammar of tokens must be an item");
        return report(expansion, &error.help("write `#[tokens(…)] grammar Name { … }`"));
    }
    let reports = diagnostics.iter().map(|diagnostic| report(expansion, diagnostic));
    // Alone, an error is valid as an item too, which is what the user may have meant to write.
    if output.is_none() && diagnostics.len() == 1 {
        return reports.collect();
    }
    let (dependency, Invocation { stored, item, .. }) = (dependency(&invocation), &invocation);
    let value = output
        .map(|output| rust::expression(expansion, &interface, &output, stored, &item.crate_path));
    // An error that ends the block gives it a type that rustc has no more to say about.
    quote!({ #dependency #(#reports)* #value })
}

fn item(expansion: &Expansion<'_>, mut invocation: Invocation) -> TokenStream {
    let Compilation { grammar, interface, diagnostics, output } =
        compile(expansion.source, &mut invocation);
    let reports =
        Vec::from_iter(diagnostics.iter().map(|diagnostic| report(expansion, diagnostic)));
    let (dependency, error) = (dependency(&invocation), reports.first());
    let Invocation { mut item, pattern, options, .. } = invocation;
    // An array with the first error for its length is a type that rustc has no more to say about,
    // and it shows equal errors only once.
    item.unknown = quote!([(); #error]);
    item.receiver = pattern.and_then(|pattern| expansion.users(pattern));
    let items =
        (!item.name.is_empty()).then(|| rust::item(expansion, &interface, output.as_ref(), &item));
    let navigation = options.tokens.then(|| navigation(expansion, &grammar));
    quote!(#(#reports)* #dependency #items #navigation)
}

/// A constant for each rule, and a use of it for each mention, at the user's own tokens. They give
/// an editor what it needs to go to a rule's definition.
fn navigation(expansion: &Expansion<'_>, grammar: &Grammar) -> TokenStream {
    let mut names = BTreeSet::new();
    let rules = grammar
        .rules
        .iter()
        .filter(|rule| can_be_identifier(&rule.name) && names.insert(&rule.name));
    let defined: BTreeMap<Span, &String> = rules.map(|rule| (rule.span, &rule.name)).collect();
    let named = |name: &String, at: Span| {
        identifier(name, expansion.place(Span::new(at.start, at.start + 1)))
    };
    let constants = defined.iter().map(|(&span, name)| named(name, span));
    let uses = BTreeSet::from_iter(&grammar.uses)
        .into_iter()
        .filter_map(|(at, rule)| Some(named(defined.get(rule)?, *at)));
    quote!(const _: &[()] = { #(const #constants: () = ();)* &[#(#uses),*] };)
}
