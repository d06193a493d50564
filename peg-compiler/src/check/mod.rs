//! Resolves names, and refuses the grammars that could loop for ever or have no meaning.

pub mod counts;
mod growth;
mod lookbehind;
mod numbers;
mod operators;
pub mod properties;
mod resolve;
mod skipping;
mod spans;
mod termination;
mod tokens;
mod unmatchable;
mod unused;

use crate::code::can_be_identifier;
use crate::diagnostic::{Diagnostic, Span};
use crate::graph::Graph;
use crate::syntax::Options;
use crate::syntax::Parsed;
use crate::syntax::ast::{Code, Kind, Rule};
pub use lookbehind::length;
pub(crate) use operators::adds_nothing;
use properties::Properties;
pub(crate) use resolve::plural;
pub use termination::Nullable;

/// A grammar whose names are resolved: a flat list of rules, which starts at the first.
#[derive(Debug)]
pub struct Grammar {
    /// The rules, with nested grammars lifted out and parameters expanded.
    pub rules: Vec<Rule>,
    /// The options that it was parsed with.
    pub options: Options,
    /// The rules that matching can start at: the first, then those marked `#[entry]`.
    pub entries: Vec<usize>,
    /// Some rule is marked `#[node]`, if only one with parameters that is never used.
    pub has_marks: bool,
    /// Which rules call which.
    pub graph: Graph,
    /// Which rules can match nothing, if no other pattern that they call can.
    pub nullable: Nullable,
    /// The length in characters of each rule, where it is fixed.
    pub lengths: Vec<Option<usize>>,
    /// What each rule captures and depends on.
    pub properties: Properties,
    /// The other patterns that must consume input for this one to end.
    pub must_consume: Vec<Code>,
}

fn declares_type(options: &Options, rules: &[Rule]) -> bool {
    options.output.is_some()
        || options.token_type.is_some()
        || rules.iter().any(|rule| rule.declared.is_some())
}

/// Whether the values of `rules` are built by generated code, rather than as LPeg's.
pub fn has_builders(options: &Options, rules: &[Rule]) -> bool {
    options.in_rust && !options.ignores_types && declares_type(options, rules)
}

impl Grammar {
    /// Whether the grammar declares a type anywhere, if only that of its tokens.
    pub fn is_typed(&self) -> bool {
        declares_type(&self.options, &self.rules)
    }

    /// Whether the grammar seems to be meant for syntax trees: it marks nodes, or it marks tokens
    /// and captures nothing.
    pub fn is_for_trees(&self) -> bool {
        let mut all = self.rules.iter().map(|rule| &rule.attributes);
        self.has_marks
            || all.any(|attributes| attributes.token || attributes.skip)
                && self.properties.rules.iter().all(|holds| !holds.values)
    }

    /// For each rule, whether it recovers from a label.
    pub fn recoveries(&self) -> Vec<bool> {
        let mut recovers = vec![false; self.rules.len()];
        for rule in &self.rules {
            rule.body.visit(&mut |expr| {
                if let Kind::Throw { recovery: Some(rule), .. } = expr.kind {
                    recovers[rule] = true;
                }
            });
        }
        recovers
    }

    /// Removes the warnings that are allowed, and repeats, and puts the rest in order of place.
    pub fn tidy(&self, diagnostics: &mut Vec<Diagnostic>) {
        let allows = |names: &[String], warning: &str| {
            names.iter().any(|name| name == warning || name == "warnings")
        };
        let exempt: Vec<&Rule> =
            self.rules.iter().filter(|rule| !rule.attributes.allowed.is_empty()).collect();
        let has_errors = diagnostics.iter().any(Diagnostic::is_error);
        // An error hides the warnings, and this one may well be its cause.
        let cause = diagnostics.iter().find(|found| found.warning == Some("variable_i")).cloned();
        if let Some(cause) = cause.filter(|_| !allows(&self.options.allowed, "variable_i"))
            && let Some(error) = diagnostics.iter_mut().find(|found| found.is_error())
        {
            error.help.extend(cause.help);
        }
        diagnostics.retain(|diagnostic| {
            let Some(warning) = diagnostic.warning else { return true };
            let covers = |rule: &&Rule| {
                (rule.span.start..=rule.body.span.end).contains(&diagnostic.span.start)
                    && allows(&rule.attributes.allowed, warning)
            };
            !has_errors && !allows(&self.options.allowed, warning) && !exempt.iter().any(covers)
        });
        diagnostics.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
        diagnostics.truncate(crate::limits::DIAGNOSTICS);
    }
}

/// Resolves and checks a pattern. `text` is what its spans refer to, and may be empty.
///
/// There is always a grammar, so that later steps can report their own mistakes, but one that has
/// errors must not be run.
pub fn check(parsed: Parsed, text: &str) -> (Grammar, Vec<Diagnostic>) {
    let Parsed { expr, options, mut diagnostics } = parsed;
    let resolved = resolve::resolve(&expr, &options, &mut diagnostics);
    let mut rules = resolved.rules;
    skipping::require_progress(&mut rules);
    let callees = rules.iter().map(|rule| {
        let mut callees = Vec::new();
        rule.body.visit(&mut |expr| callees.extend(expr.callee()));
        callees
    });
    let graph = Graph::new(callees.collect());
    let mut grammar = Grammar {
        entries: resolved.entries,
        has_marks: resolved.has_marks,
        nullable: Nullable::new(&rules, &graph, &|_| false),
        lengths: lookbehind::lengths(&rules, &graph, options.bytes),
        properties: Properties::new(&rules, &graph, has_builders(&options, &rules)),
        must_consume: Vec::new(),
        rules,
        options,
        graph,
    };
    operators::mark(&mut grammar, &mut diagnostics);
    growth::decide(&mut grammar, &mut diagnostics);
    spans::imply(&mut grammar, &mut diagnostics);
    operators::check(&grammar, &mut diagnostics);
    skipping::check(&grammar, &mut diagnostics);
    termination::check(&grammar, &resolved.discarded, text, &mut diagnostics);
    lookbehind::check(&grammar, text, &mut diagnostics);
    counts::check(&grammar, &mut diagnostics);
    check_entries(&grammar, &mut diagnostics);
    tokens::check(&grammar, &mut diagnostics);
    properties::check_memo(&grammar, &mut diagnostics);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        grammar.must_consume = termination::needed_to_consume(&grammar);
        unmatchable::warn(&grammar, text, &mut diagnostics);
        operators::warn(&grammar, &mut diagnostics);
        skipping::warn(&grammar, text, &mut diagnostics);
        numbers::warn(&grammar, text, &mut diagnostics);
        warn_of_messages(&grammar, &mut diagnostics);
        unused::warn(&grammar, &resolved.definitions, &mut diagnostics);
    }
    (grammar, diagnostics)
}

/// Warns of each `#[message]` on a rule that no label names.
fn warn_of_messages(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let is_recovery = grammar.recoveries();
    for (rule, _) in grammar.rules.iter().zip(is_recovery).filter(|(_, recovers)| !recovers) {
        if rule.attributes.message.is_some() {
            let message =
                format!("no label is named `{}`, so its message is never shown", rule.name);
            let warning = Diagnostic::warning("unused_attribute", rule.span, message);
            diagnostics.push(warning.help(format!(
                "raise it with `p^{}`, or name what the rule expects with `#[expected]`",
                rule.name
            )));
        }
    }
}

/// Refuses the entry rules of an item that could not be its functions.
fn check_entries(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for rule in grammar.entries[1..].iter().map(|&rule| &grammar.rules[rule]) {
        if grammar.options.item_fields.is_some() && !can_be_identifier(&rule.name) {
            let message = format!(
                "`{}` cannot be the name of a function, so it cannot be an entry point",
                rule.name
            );
            diagnostics.push(Diagnostic::error(rule.span, message));
        }
    }
}

/// The source at `span` in backticks if it is short, and otherwise `fallback`.
pub(crate) fn mention(text: &str, span: Span, fallback: &str) -> String {
    match text.get(span.range()).map(str::trim) {
        Some(source) if (1..=40).contains(&source.len()) && !source.contains('\n') => {
            format!("`{source}`")
        }
        _ => fallback.into(),
    }
}
