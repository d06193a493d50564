//! Emits a pattern as an expression, whose actions may use local variables.

use super::hooks::Hooks;
use super::{matcher, output, prelude, splice};
use crate::check::Grammar;
use crate::pipeline::Output;
use crate::syntax::ast::{Code, Kind};
use crate::syntax::rust;

/// The expression for a pattern. `stored` are the macro's arguments that are evaluated once.
pub fn expression(grammar: &Grammar, output: &Output, stored: &[Code], crate_path: &str) -> String {
    let hooks = Hooks::new(grammar, output, true);
    let mut inferred = Some(Vec::new());
    let output_type = output::output_type(grammar, output, 0, &mut inferred).unwrap_or_default();
    let [mut parameters, mut bounded, mut phantoms, mut types] = [const { String::new() }; 4];
    for (index, written) in (1..).zip(inferred.unwrap_or_default()) {
        let (bound, argument) = match written {
            Some(code) => (
                "?::core::marker::Sized + for<'i> __rt::Borrowing<'i>",
                format!(
                    "dyn for<'subject> __rt::Borrowing<'subject, Type = {}>,",
                    splice::output_type(&code)
                ),
            ),
            None => ("", "_,".into()),
        };
        parameters += &format!("__T{index},");
        bounded += &format!("__T{index}: {bound},");
        phantoms += &format!("__rt::PhantomData<__T{index}>,");
        types += &argument;
    }
    let arguments: String = stored
        .iter()
        .map(|code| splice::user(&Code { stored: None, ..code.clone() }) + ",")
        .collect();
    format!(
        "{constant}{{\n{prelude}\
        struct __Grammar<{bounded}>(__rt::PhantomData<fn() -> ({phantoms})>);\n\
        #[automatically_derived]\nimpl<{bounded}> ::core::clone::Clone for __Grammar<{parameters}> {{\nfn clone(&self) -> Self {{ *self }}\n}}\n\
        impl<{bounded}> ::core::marker::Copy for __Grammar<{parameters}> {{}}\n\
        impl<{bounded}> __rt::Consumes for __Grammar<{parameters}> {{\ntype Empty = {empty};\n}}\n\
        impl<{bounded}> __rt::Hooks for __Grammar<{parameters}> {{\n\
        type Subject = {subject};\ntype Output<'i> = {output_type};\n\
        const TYPED: __rt::bool = {typed};\nconst DYNAMIC: __rt::bool = {dynamic};\n{forward}}}\n\
        let __grammar = __Grammar::<{types}>(__rt::PhantomData);\n\
        let __arguments = ({arguments});\n\
        __rt::Inline {{\n\
        build: __rt::build_hook(&__grammar, &__arguments, {capture}|__arguments, __host, __r| {{\n{build}}}),\n\
        hook: __rt::call_hook(&__arguments, {capture}|__arguments, __host, __site, __r| {{\n{hook}}}),\n\
        embed: __rt::embed_hook(&__arguments, {capture}|__arguments, __site, __st, __at| {{\n{embed}}}),\n\
        grammar: __grammar,\narguments: __arguments,\n}}\n}}",
        // A constant outlives its statement, as in `let found = peg!("%a+").find_iter(text);`.
        constant = if stored.is_empty() && !has_code(grammar) { "const " } else { "" },
        prelude = prelude(
            crate_path,
            &matcher::module(&output.matcher, &output.program, grammar.options.passes)
        ),
        empty = output::empty_flag(grammar, output, 0, &|_| false),
        subject = splice::subject(output.matcher.bytes),
        typed = output.builders.is_some(),
        dynamic = matcher::is_dynamic(&output.matcher),
        capture = if moves(grammar) { "move " } else { "" },
        forward = splice::plain(FORWARD),
        build = hooks.build(0),
        hook = hooks.hook().unwrap_or_else(|| "__rt::Ok(())\n".into()),
        embed = hooks.embed().unwrap_or_else(|| "__rt::FAIL\n".into()),
    )
}

/// Whether the pattern has Rust code, which may use local variables.
fn has_code(grammar: &Grammar) -> bool {
    let mut found = false;
    for rule in &grammar.rules {
        rule.body.visit(&mut |expr| match &expr.kind {
            Kind::Capture(capture, _) => found |= capture.code().is_some(),
            Kind::External(_) => found = true,
            _ => {}
        });
    }
    found
}

/// Whether an action is a `move` closure. The pattern then owns the locals that its actions use, so
/// that a function can return it.
fn moves(grammar: &Grammar) -> bool {
    let mut moves = false;
    for rule in &grammar.rules {
        rule.body.visit(&mut |expr| {
            if let Kind::Capture(capture, _) = &expr.kind
                && let Some(code) = capture.code().filter(|code| code.stored.is_none())
            {
                moves |= rust::tokens(&code.text).next().is_some_and(|token| token.1 == "move");
            }
        });
    }
    moves
}

const FORWARD: &str = "\
fn program() -> __rt::Program<'static> { __matcher::PROGRAM }
#[inline]
fn attempt<__M: __rt::Mode>(__host: &dyn __rt::Host, __st: &mut __rt::State<'_>, __at: __rt::usize) -> __rt::usize {
__matcher::attempt0::<__M>(__host, __st, __at)
}
#[inline]
fn search<__M: __rt::Mode>(__host: &dyn __rt::Host, __st: &mut __rt::State<'_>, __at: __rt::usize) -> __rt::Option<(__rt::usize, __rt::usize)> {
__matcher::search0::<__M>(__host, __st, __at)
}
";
