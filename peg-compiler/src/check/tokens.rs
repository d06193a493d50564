//! Refuses a `#[tokens]` grammar where it cannot become an item with methods of its own.

use super::{Grammar, has_builders};
use crate::diagnostic::Diagnostic;

/// The methods of such an item.
const METHODS: [&str; 6] =
    ["parse", "parse_prefix", "parse_recovering", "tree", "tree_recovering", "match_len"];

pub(super) fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let Some(token) = &grammar.options.token_type else { return };
    if !has_builders(&grammar.options, &grammar.rules) {
        let message =
            "a grammar of tokens needs their Rust type, so it cannot be run from its text";
        let error = Diagnostic::error(token.span, message);
        diagnostics.push(error.help("compile it with `peg!` or in a build script"));
    }
    if grammar.options.unicode {
        let message = "`#[unicode]` is about classes of text, but the subject is tokens";
        diagnostics.push(Diagnostic::error(token.span, message));
    }
    for rule in grammar.entries[1..].iter().map(|&rule| &grammar.rules[rule]) {
        if METHODS.contains(&rule.name.as_str()) {
            let message = format!("a grammar of tokens has a method `{}` already", rule.name);
            diagnostics.push(Diagnostic::error(rule.span, message).help("rename the rule"));
        }
    }
}
