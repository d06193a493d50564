//! Works out what an error calls a rule that it expected.

use super::Lowering;
use crate::set::quote;
use crate::syntax::ast::{Expr, Kind};
use repeg_runtime::__private::program::quiet;

/// How many rules deep it looks for the literals of a token.
const MOST_RULES: usize = 6;

impl Lowering<'_> {
    /// The name that stands for the rule `source` in errors, and what it hides, if it has one.
    pub(super) fn expectation(&self, source: usize) -> Option<(String, u32)> {
        let rule = &self.grammar.rules[source];
        let is_token = rule.attributes.token && !rule.name.is_empty();
        let name = match &rule.attributes.expected {
            Some(text) => text.replace('\n', " "),
            None if !is_token => return None,
            // The name of `word<"if">` would not say which word.
            None => {
                let mut literals = Vec::new();
                let is_spelled =
                    rule.attributes.is_parametric && self.spells(&rule.body, 0, &mut literals);
                if is_spelled { literals.join("\n") } else { rule.name.clone() }
            }
        };
        let hides = match () {
            () if is_token && !name.is_empty() => quiet::TOKEN,
            // Hiding all of a recursive rule would move every error to the start of the subject.
            () if self.recurses[source] => quiet::START,
            () => quiet::ALL,
        };
        Some((name, hides))
    }

    /// Whether `expr` starts with a literal, or with one of several. Adds them, in quotes.
    fn spells(&self, expr: &Expr, depth: usize, literals: &mut Vec<String>) -> bool {
        match &expr.kind {
            Kind::Literal(text) if !text.is_empty() => literals.push(quote(text)),
            Kind::Token(name, _) => literals.push(name.clone()),
            Kind::Choice(all) => return all.iter().all(|each| self.spells(each, depth, literals)),
            Kind::Sequence(_) | Kind::Capture(..) => {
                let mut parts = expr.children().iter();
                let first = parts.find(|part| !matches!(part.kind, Kind::Look { .. }));
                return first.is_some_and(|first| self.spells(first, depth, literals));
            }
            Kind::Call(rule) if depth < MOST_RULES && literals.len() < 100 => {
                return self.spells(&self.grammar.rules[*rule].body, depth + 1, literals);
            }
            _ => return false,
        }
        true
    }
}
