//! Takes the Rust out of a grammar, which the command cannot run, and leaves the captures beneath.

use repeg_compiler::diagnostic::Diagnostic;
use repeg_compiler::syntax::Parsed;
use repeg_compiler::syntax::ast::{Capture, Code, Expr, Kind};

/// The first of each kind of Rust that a grammar had.
#[derive(Default)]
pub struct Removed {
    pub action: Option<Code>,
    pub guard: Option<Code>,
    pub has_types: bool,
}

/// Turns each action into a group, which yields what the action would have been given. A pattern
/// that only the Rust program defines cannot be done without, and becomes an error.
pub fn remove(parsed: &mut Parsed) -> Removed {
    let mut removed = Removed::default();
    visit(&mut parsed.expr, &mut removed, &mut parsed.diagnostics);
    parsed.options.in_rust = false;
    removed
}

fn visit(expr: &mut Expr, removed: &mut Removed, errors: &mut Vec<Diagnostic>) {
    expr.children_mut().iter_mut().for_each(|part| visit(part, removed, errors));
    match &mut expr.kind {
        Kind::Grammar(rules) => {
            for rule in rules {
                removed.has_types |= rule.declared.take().is_some();
                visit(&mut rule.body, removed, errors);
            }
        }
        Kind::Capture(capture, _) => {
            if let Some(code) = capture.code().cloned() {
                let is_guard = matches!(capture, Capture::MatchTime(_));
                if is_guard { &mut removed.guard } else { &mut removed.action }.get_or_insert(code);
                *capture = Capture::Group;
            }
        }
        Kind::External(code) => {
            let error = Diagnostic::error(code.span, format!("`{}` is not defined", code.text));
            errors.push(error.help("the command cannot use a pattern from a Rust program"));
            expr.kind = Kind::Invalid;
        }
        _ => {}
    }
}

impl Removed {
    /// What a reader of the command's results should know about them. Only results that
    /// `show_values` depend on actions and types.
    pub fn notes(&self, show_values: bool) -> impl Iterator<Item = &'static str> {
        [
            (
                show_values && self.action.is_some(),
                "note: the grammar's Rust actions are not run; these are the captures beneath them",
            ),
            (
                self.guard.is_some(),
                "note: the grammar's `=>` functions are not run; each is taken to succeed",
            ),
            (show_values && self.has_types, "note: the grammar's Rust types are ignored"),
        ]
        .into_iter()
        .filter_map(|(applies, note)| applies.then_some(note))
    }
}
