//! `peg!`: read the invocation, compile its pattern, emit, and report.

use crate::invocation::{Invocation, Reader};
use crate::report::report;
use crate::source::{Source, Token};
use crate::weave::{Weaver, lex};
use proc_macro::{Delimiter, Group, TokenStream, TokenTree};
use repeg_compiler::check::Grammar;
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::emit::rust::{self, splice};
use repeg_compiler::pipeline::{self, Compilation};
use std::collections::BTreeSet;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let Some(krate) = input.next() else { return TokenStream::new() };
    let mut source = Source::default();
    let tokens = source.render(input.collect());
    let mut reader = Reader { source: &mut source, tokens: &tokens };
    if !reader.sees_items() {
        let invocation = reader.expression();
        return expression(&source, &tokens, &krate, invocation);
    }
    let mut invocations = Vec::new();
    while !reader.tokens.is_empty() {
        invocations.push(reader.item());
    }
    invocations.into_iter().map(|invocation| item(&source, &tokens, &krate, invocation)).collect()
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

/// An item that makes Cargo rebuild when the grammar's file changes.
pub fn dependency(invocation: &Invocation) -> String {
    let item = |path: &String| {
        format!(
            "const _: &[::core::primitive::u8] = ::core::include_bytes!({});\n",
            splice::string(path)
        )
    };
    invocation.file.as_ref().map_or(String::new(), item)
}

fn expression(
    source: &Source,
    tokens: &[Token],
    krate: &TokenTree,
    mut invocation: Invocation,
) -> TokenStream {
    let Compilation { grammar, diagnostics, output } = compile(source, &mut invocation);
    // Alone, an error is valid as an item too, which is what the user may have meant to write.
    if let (None, [error]) = (&output, diagnostics.as_slice()) {
        return report(source, tokens, error);
    }
    let weaver = Weaver {
        source,
        tokens,
        krate,
        in_closures: true,
        unknown: TokenStream::new(),
        receiver: None,
    };
    let mut block = weaver.weave(&dependency(&invocation));
    // An error that ends the block gives it a type that rustc has no more to say about.
    block.extend(diagnostics.iter().map(|diagnostic| report(source, tokens, diagnostic)));
    if let Some(output) = output {
        block.extend([weaver.weave(&rust::expression(
            &grammar,
            &output,
            &invocation.stored,
            &invocation.item.crate_path,
        ))]);
    }
    TokenTree::from(Group::new(Delimiter::Brace, block)).into()
}

fn item(
    source: &Source,
    tokens: &[Token],
    krate: &TokenTree,
    mut invocation: Invocation,
) -> TokenStream {
    let mut compilation = compile(source, &mut invocation);
    let mut code = dependency(&invocation);
    if !invocation.item.name.is_empty() {
        code += &rust::item(&mut compilation, &invocation.item, "__unknown");
    }
    if invocation.options.tokens {
        code += &navigation(&compilation.grammar);
    }
    // An array with the first error for its length is a type that rustc has no more to say about,
    // and it shows equal errors only once.
    let reported = |diagnostic: &Diagnostic| report(source, tokens, diagnostic);
    let error = compilation.diagnostics.first().map(reported).unwrap_or_default();
    let array = Group::new(Delimiter::Bracket, [lex("();"), error].into_iter().collect());
    let unknown = TokenTree::from(array).into();
    let mut items: TokenStream = compilation.diagnostics.iter().map(reported).collect();
    let mut weaver = Weaver { source, tokens, krate, in_closures: false, unknown, receiver: None };
    weaver.receiver = invocation.pattern.and_then(|pattern| weaver.place(pattern));
    items.extend([weaver.weave(&code)]);
    items
}

/// A constant for each rule, and a use of it for each mention, at the user's own tokens. They give
/// an editor what it needs to go to a rule's definition, and to rename it.
fn navigation(grammar: &Grammar) -> String {
    let mut names = BTreeSet::new();
    let rules = grammar
        .rules
        .iter()
        .filter(|rule| splice::is_identifier(&rule.name) && names.insert(&rule.name));
    let defined: std::collections::BTreeMap<Span, String> =
        rules.map(|rule| (rule.span, splice::identifier(&rule.name))).collect();
    let constants: String = defined
        .iter()
        .map(|(span, name)| format!("const {}: () = ();", splice::at(*span, name)))
        .collect();
    let mention = |(at, rule): &(Span, Span)| {
        let name = defined.get(rule)?;
        Some(splice::at(Span::new(at.start, at.start + 1), name) + ",")
    };
    let uses: String = BTreeSet::from_iter(&grammar.uses).into_iter().filter_map(mention).collect();
    format!("const _: &[()] = {{ {constants} &[{uses}] }};")
}
