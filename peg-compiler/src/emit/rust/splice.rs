//! Places for the user's own code in generated Rust.
//!
//! The emitters write plain text, which rustc's lexer reads far faster than a macro could build it
//! token by token. Where the user's tokens belong, or where errors should point at them, the text
//! has a marker: an identifier that holds a span. The macro replaces markers by tokens, and
//! [`file::resolve`](super::file::resolve) by text.

use crate::diagnostic::Span;
use crate::lower::typed::Builder;
use crate::syntax::ast::Code;
use crate::syntax::rust::{self, Closure};

pub(super) const PREFIX: &str = "__repeg_";
pub(super) const END: &str = "/*end*/)";
/// Keeps two markers apart, where a file wants no space.
pub(super) const GLUE: &str = "/*glue*/";

/// The path of the `repeg` crate, as the macro knows it.
pub const CRATE: &str = "__repeg_crate";

/// What a marker stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// The user's code in this span.
    User(Span),
    /// The user's type in this span, where an elided lifetime is the subject's.
    Type(Span),
    /// As `Type`, in a place where the subject's lifetime always has its name.
    OutputType(Span),
    /// What is in the parentheses after the marker, placed at this span.
    At(Span),
    /// What is in the parentheses after the marker, which holds no markers.
    Plain,
    /// See [`CRATE`].
    Crate,
}

impl Marker {
    /// The marker that this identifier is, if it is one.
    pub fn parse(identifier: &str) -> Option<Marker> {
        let mut parts = identifier.strip_prefix(PREFIX)?.split('_');
        let kind = parts.next()?;
        let mut span = || Some(Span::new(parts.next()?.parse().ok()?, parts.next()?.parse().ok()?));
        Some(match kind {
            "user" => Marker::User(span()?),
            "type" => Marker::Type(span()?),
            "output" => Marker::OutputType(span()?),
            "at" => Marker::At(span()?),
            "plain" => Marker::Plain,
            "crate" => Marker::Crate,
            _ => return None,
        })
    }
}

fn marker(kind: &str, span: Span) -> String {
    format!("{PREFIX}{kind}_{}_{}", span.start, span.end)
}

/// The user's code.
pub fn user(code: &Code) -> String {
    match code.stored {
        Some(index) => at(code.span, &format!("__arguments.{index}")),
        None => marker("user", code.span),
    }
}

/// The user's code, as something that can be called or borrowed.
pub fn operand(code: &Code) -> String {
    if code.stored.is_none() && code.is_path() {
        user(code)
    } else {
        at(code.span, &format!("({})", user(code)))
    }
}

/// A type that the user wrote.
pub fn user_type(code: &Code) -> String {
    marker("type", code.span)
}

/// A type that the user wrote, as a pattern's `Output<'i>`.
pub fn output_type(code: &Code) -> String {
    marker("output", code.span)
}

/// Generated code that rustc's errors show at `span`.
pub fn at(span: Span, code: &str) -> String {
    format!("{}({code}{END}", marker("at", span))
}

/// Generated code that holds no markers, so the macro need not look through it.
pub fn plain(code: &str) -> String {
    format!("{PREFIX}plain({code}{END}")
}

/// The subject's type.
pub fn subject(bytes: bool) -> &'static str {
    if bytes { "[__rt::u8]" } else { "__rt::str" }
}

/// Whether `name` can be written as an identifier, raw if need be.
pub fn is_identifier(name: &str) -> bool {
    !matches!(name, "" | "_" | "self" | "Self" | "super" | "crate")
}

/// `name` as an identifier; raw, where it is a keyword.
pub fn identifier(name: &str) -> String {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
        for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
        typeof unsafe unsized use virtual where while yield";
    if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        format!("r#{name}")
    } else {
        name.into()
    }
}

/// The pattern that `%name` names. `Grammar::rule` is an entry rule, which is a function.
pub fn pattern(code: &Code) -> String {
    let mut segments = code.text.rsplit("::");
    let starts = |segment: Option<&str>, test: fn(char) -> bool| {
        segment.is_some_and(|segment| segment.trim_start_matches("r#").starts_with(test))
    };
    let is_entry = code.is_path()
        && starts(segments.next(), |_| true)
        && starts(segments.next(), char::is_uppercase);
    let is_constant = code
        .text
        .rsplit("::")
        .next()
        .is_some_and(|last| last.len() > 1 && !last.contains(char::is_lowercase));
    if is_entry && !is_constant { call(code, &[]) } else { operand(code) }
}

/// The value of `-> { … }`.
pub fn constant(code: &Code) -> String {
    at(code.span, &format!("{{ {} }}", user(code)))
}

/// A call of the user's function.
pub fn call(function: &Code, arguments: &[String]) -> String {
    operand(function) + GLUE + &at(function.span, &format!("({})", arguments.join(", ")))
}

/// A call of a closure, written as bindings before its body, so that the types of its parameters
/// are inferred from the arguments. It stays a closure for the sake of `return` and `?`.
/// `result` is its return type, unless it states one.
pub fn inline_closure(closure: &Closure, result: Option<&str>, arguments: Vec<String>) -> String {
    let result = closure.result.as_ref().map(user_type).or(result.map(String::from));
    let mut code = result.map_or("(|| {\n".into(), |result| format!("(|| -> {result} {{\n"));
    let mut conversions = String::new();
    for (index, ((pattern, annotation), mut argument)) in
        closure.parameters.iter().zip(arguments).enumerate()
    {
        // A failed conversion must leave the builder, not the closure.
        if argument.contains('?') {
            let annotation = annotation.as_ref().map_or("_".into(), user);
            conversions += &format!("let __converted{index}: {annotation} = {argument};\n");
            argument = format!("__converted{index}");
        }
        let annotation = annotation
            .as_ref()
            .map_or(String::new(), |annotation| format!(": {}", user(annotation)));
        code += &format!("let {}{annotation} = {argument};\n", user(pattern));
    }
    // The braces of a block would draw a lint once it is no longer the closure's whole body.
    let body = match rust::block(&closure.body.text) {
        Some(length) if closure.body.text.starts_with('{') && length == closure.body.text.len() => {
            closure.body.part(1, length - 1)
        }
        _ => closure.body.clone(),
    };
    let call = format!("{code}{}\n}})()", user(&body));
    at(
        Span::new(closure.head.start, closure.body.span.end),
        &if conversions.is_empty() { call } else { format!("{{\n{conversions}{call}\n}}") },
    )
}

/// Brackets the name of a declared rule's builder, which each target calls in its own way.
pub(super) const DECLARED: [&str; 2] = ["\u{2}", "\u{3}"];

/// A call of `builder`.
pub fn builder_call(builder: &Builder) -> String {
    match builder.declared {
        Some(_) => format!("{}{}{}?", DECLARED[0], builder.name, DECLARED[1]),
        None => format!("{}(__r)?", builder.name),
    }
}

/// `text` as a string literal that no step mistakes for a marker.
pub fn string(text: &str) -> String {
    disarmed(&format!("{text:?}"))
}

/// `bytes` as a byte string literal that no step mistakes for a marker.
pub fn byte_string(bytes: &[u8]) -> String {
    disarmed(&format!("b\"{}\"", bytes.escape_ascii()))
}

fn disarmed(literal: &str) -> String {
    literal
        .replace(PREFIX, "_\\x5frepeg_")
        .replace(END, "\\x2f*end*/)")
        .replace(GLUE, "\\x2f*glue*/")
}
