//! `regex!`, `sre!` and `dao!`: read the invocation, compile its pattern, emit, and report.

use crate::invocation::{Invocation, Reader};
use crate::peg::dependency;
use crate::report::report;
use crate::source::{Source, extent};
use crate::target::Expansion;
use proc_macro2::TokenStream;
use quote::quote;
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::emit::rust::regex as emit;
use repeg_compiler::regex::{self, Options, Syntax};

pub fn expand(input: TokenStream, syntax: Syntax) -> TokenStream {
    let mut input = input.into_iter();
    let Some(crate_path) = input.next() else { return TokenStream::new() };
    let mut source = Source::default();
    let tokens = source.render(input.collect());
    let mut reader = Reader { source: &mut source, tokens: &tokens, crate_path };
    let (is_item, mut invocations) = (reader.sees_items(), Vec::new());
    while invocations.is_empty() || !reader.tokens.is_empty() {
        let mut invocation =
            reader.attributes(is_item, Some(Options { syntax, ..Options::default() }));
        if let Err(error) = read(&mut reader, &mut invocation, is_item) {
            invocation.diagnostics.push(error);
            reader.tokens = &[];
        }
        invocations.push(invocation);
    }
    let expansion = Expansion::new(&source, &tokens);
    let code = invocations.into_iter().map(|invocation| emit(&expansion, invocation, is_item));
    if is_item { code.collect() } else { quote!({ #(#code)* }) }
}

/// Reads what follows the attributes.
fn read(
    reader: &mut Reader<'_>,
    invocation: &mut Invocation,
    is_item: bool,
) -> Result<(), Diagnostic> {
    if is_item {
        reader.head(invocation)?;
        if let Some((field, _)) = invocation.item.fields.first() {
            return Err(Diagnostic::error(field.span, "a regular expression has no fields"));
        } else if !reader.eat("=") {
            return Err(reader.expected("`= \"…\";`"));
        }
    }
    let is_text = reader.word(0) == "file"
        || reader.tokens.first().is_none_or(|token| reader.source.string(token).is_some());
    match &mut invocation.regex {
        Some(options) if options.syntax == Syntax::Sre && !is_text => {
            let length =
                (0..).find(|&index| matches!(reader.word(index), "" | ";" | ",")).unwrap_or(0);
            options.tokens = true;
            invocation.pattern =
                Some(extent(reader.take(length)).ok_or_else(|| reader.expected("an SRE"))?);
        }
        _ => invocation.pattern = reader.text(invocation)?,
    }
    let is_ended = reader.eat(if is_item { ";" } else { "," });
    if reader.tokens.is_empty() || is_item && is_ended {
        return Ok(());
    }
    Err(reader
        .expected("the end of the pattern")
        .help("options go before it, as in `#[case_insensitive]`"))
}

fn emit(expansion: &Expansion<'_>, mut invocation: Invocation, is_item: bool) -> TokenStream {
    let (source, options) = (expansion.source, invocation.regex.unwrap_or_default());
    let compile = |mut span: Span| {
        // The line end that editors put at the end of a file is no part of the pattern.
        span.end -=
            usize::from(!invocation.files.is_empty() && source.text[span.range()].ends_with('\n'));
        regex::compile(&source.text, span, &options)
    };
    let compiled = invocation.pattern.filter(|_| invocation.diagnostics.is_empty()).map(compile);
    let output =
        compiled.and_then(|result| result.map_err(|error| invocation.diagnostics.push(error)).ok());
    let mut code = dependency(&invocation);
    if is_item && !invocation.item.name.is_empty() {
        // An item with errors still gets its struct, so that the code that uses it gains none.
        let stand_in = || {
            regex::compile(
                "",
                Span::default(),
                &Options { bytes: options.bytes, ..Options::default() },
            )
            .ok()
        };
        code.extend(
            output.or_else(stand_in).map(|output| emit::item(expansion, &output, &invocation.item)),
        );
    } else {
        code.extend(
            output.map(|output| emit::expression(expansion, &output, &invocation.item.crate_path)),
        );
    }
    code.extend(invocation.diagnostics.iter().map(|error| report(expansion, error)));
    code
}
