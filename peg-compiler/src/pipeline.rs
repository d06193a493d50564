//! The steps of compiling a grammar, chained. Every way in goes through here, so all of them give
//! the same answers and the same diagnostics.

use crate::check::{self, Grammar};
use crate::diagnostic::{Diagnostic, Span};
pub use crate::emit::Output;
use crate::emit::program::{self, Purpose};
use crate::expand;
use crate::ir::interface::Interface;
use crate::lower;
use crate::optimise;
pub use crate::syntax::Options;
use crate::syntax::{self, Parsed};
use repeg_runtime::__private::log;
use repeg_runtime::__private::program::flag;

/// What came of a pattern.
#[derive(Debug)]
pub struct Compilation {
    /// The grammar, as far as it could be read.
    pub grammar: Grammar,
    /// What its users see of it, which is known even if it has errors.
    pub interface: Interface,
    /// The errors or, if there are none, the warnings, in order of place.
    pub diagnostics: Vec<Diagnostic>,
    /// The result, if one was asked for and there are no errors.
    pub output: Option<Output>,
}

/// Compiles the part of `text` in `span`.
pub fn compile(text: &str, span: Span, options: &Options) -> Compilation {
    compile_parsed(syntax::parse(text, span, options), text)
}

/// Compiles a tree. `text` is what its spans refer to, and may be empty.
pub fn compile_parsed(parsed: Parsed, text: &str) -> Compilation {
    run(parsed, text, true)
}

/// As [`compile_parsed`], but with no output, which saves the time that optimising takes.
pub fn diagnose(parsed: Parsed, text: &str) -> Compilation {
    run(parsed, text, false)
}

fn run(parsed: Parsed, text: &str, wants_output: bool) -> Compilation {
    let (grammar, mut diagnostics) = check::check(parsed, text);
    let options = &grammar.options;
    let typed = check::has_builders(options, &grammar.rules);
    let (mut plain, mut builders, interface) = lower::lower(&grammar, typed, &mut diagnostics);
    let mut output = None;
    if !diagnostics.iter().any(Diagnostic::is_error) {
        expand::expand(&mut plain, &mut diagnostics);
    }
    if !diagnostics.iter().any(Diagnostic::is_error) {
        if options.in_rust {
            expand::tracks::number(&mut plain);
        }
        let outlines = options.in_rust && grammar.is_for_trees();
        plain.flags |= if outlines { flag::OUTLINES } else { 0 };
        let program = program::assemble(&plain, Purpose::Plain);
        if program.size() >= program::CAPACITY
            || plain.descriptions.len() + 2 >= log::NUMBERS as usize
        {
            let message = format!(
                "the pattern is too large: its program is over the limit of {} words or bytes",
                program::CAPACITY
            );
            diagnostics.push(Diagnostic::error(grammar.rules[0].span, message));
        } else if !wants_output {
            optimise::shared::warn(&plain, &mut diagnostics);
        } else {
            let matcher = optimise::optimise(&plain, options.passes);
            optimise::shared::warn(&plain, &mut diagnostics);
            builders.iter_mut().for_each(optimise::builders::optimise);
            let outline =
                outlines.then(|| optimise::optimise(&optimise::outlined(&plain), options.passes));
            output = Some(Output { program, matcher, outline, builders, passes: options.passes });
        }
    }
    grammar.tidy(&mut diagnostics);
    Compilation { grammar, interface, diagnostics, output }
}
