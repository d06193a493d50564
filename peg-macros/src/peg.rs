//! `peg!`: read the invocation, compile its pattern, emit, and report.

use crate::editor;
use crate::invocation::{Invocation, Reader};
use crate::report::report;
use crate::source::Source;
use crate::target::Expansion;
use proc_macro2::TokenStream;
use quote::quote;
use repeg_compiler::diagnostic::Diagnostic;
use repeg_compiler::emit::rust::{self, Target};
use repeg_compiler::pipeline::{self, Compilation};
use repeg_compiler::rust::fragments;
use repeg_compiler::syntax::{self, Parsed};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let Some(crate_path) = input.next() else { return TokenStream::new() };
    let mut source = Source::default();
    let tokens = &source.render(fragments::guarded(input.collect()));
    let mut reader = Reader { source: &mut source, tokens, crate_path };
    if !reader.sees_items() {
        let mut invocation = reader.expression();
        invocation.load_imports(&mut source, tokens);
        return expression(&Expansion::new(&source, tokens), invocation);
    }
    let mut invocations = Vec::new();
    while !reader.tokens.is_empty() {
        invocations.push(reader.item());
    }
    invocations.iter_mut().for_each(|invocation| invocation.load_imports(&mut source, tokens));
    let expansion = Expansion::new(&source, tokens);
    invocations.into_iter().map(|invocation| item(&expansion, invocation)).collect()
}

/// Reads the pattern. An editor is given no matcher, so it needs no optimisation.
fn parse(expansion: &Expansion<'_>, invocation: &mut Invocation) -> Parsed {
    let Invocation { pattern, options, .. } = invocation;
    let unoptimised = options.passes.without("all").filter(|_| expansion.is_editor());
    options.passes = unoptimised.unwrap_or(options.passes);
    syntax::parse(&expansion.source.text, pattern.unwrap_or_default(), options)
}

/// Compiles the pattern, and takes over the invocation's own diagnostics.
fn compile(source: &Source, parsed: Parsed, invocation: &mut Invocation) -> Compilation {
    let mut compilation = pipeline::compile_parsed(parsed, &source.text);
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
        compile(expansion.source, parse(expansion, &mut invocation), &mut invocation);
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
    let parsed = parse(expansion, &mut invocation);
    let in_tokens =
        invocation.pattern.filter(|_| expansion.is_editor() && invocation.options.tokens);
    let names = in_tokens.map(|_| editor::names(expansion, &invocation.item.name, &parsed.expr));
    let Compilation { interface, diagnostics, output, .. } =
        compile(expansion.source, parsed, &mut invocation);
    let aside = in_tokens.map(|pattern| {
        let [paths, blocks] = editor::actions(expansion, pattern);
        // Where there is an output, the builders hold the blocks, and know their types.
        let blocks = output.is_none().then_some(blocks);
        editor::aside(&invocation, expansion, quote!(#paths #names #blocks))
    });
    let mut reports = diagnostics.iter().map(|diagnostic| report(expansion, diagnostic));
    let dependency = dependency(&invocation);
    let Invocation { mut item, pattern, .. } = invocation;
    if expansion.is_editor() {
        item.receiver = pattern.and_then(|pattern| editor::receiver(expansion, pattern));
    } else {
        item.receiver = pattern.and_then(|pattern| expansion.users(pattern));
        item.error = (output.is_none() && !item.name.is_empty()).then(|| reports.next()).flatten();
    }
    let items =
        (!item.name.is_empty()).then(|| rust::item(expansion, &interface, output.as_ref(), &item));
    quote!(#aside #dependency #items #(#reports)*)
}
