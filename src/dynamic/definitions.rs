//! The names that a run-time pattern's source can use: the `defs` of `re.compile`.

use super::action::{Action, IntoAction, IntoGuard};
use super::lpeg::Expr;
use super::tree::Expansion;
use repeg_compiler::syntax::Definition;
use std::collections::{BTreeMap, HashMap};
use std::prelude::rust_2024::*;

/// What the names after `%` and the arrows stand for in [`Peg::with_definitions`](crate::Peg::with_definitions).
///
/// A later definition of a name replaces an earlier one, and any may replace a predefined class.
///
/// ```
/// use repeg::{Definitions, Pattern, Peg};
///
/// let definitions = Definitions::new()
///     .pattern("number", Peg::new("{%d+}")?)
///     .function("add", |a: i64, b: i64| a + b);
/// let sum = Peg::with_definitions("%number ('+' %number) >> add*", &definitions)?;
/// assert_eq!(sum.parse("1+2+39")?[0], 42);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Definitions(BTreeMap<String, Meaning>);

#[derive(Clone, Debug)]
enum Meaning {
    Action(Action),
    Pattern(Expr),
    Text(String),
    Number(u32),
}

impl Definitions {
    /// No definitions.
    pub fn new() -> Self {
        Definitions::default()
    }

    fn with(mut self, name: &str, meaning: Meaning) -> Self {
        self.0.insert(name.into(), meaning);
        self
    }

    /// Defines a function or a map, for `-> name`, `->? name`, `>> name` and `~> name`.
    pub fn function<Kind>(self, name: &str, function: impl IntoAction<Kind>) -> Self {
        self.with(name, Meaning::Action(function.into_action()))
    }

    /// Defines a match-time function, for `=> name`, and for `%name`, which is `'' => name`.
    pub fn match_time<Kind>(self, name: &str, function: impl IntoGuard<Kind>) -> Self {
        self.with(name, Meaning::Action(function.into_guard()))
    }

    /// Defines a pattern, for `%name`: a [`Peg`](crate::Peg) or an [`Expr`]. It is copied in, so it
    /// is checked and optimised with the pattern around it.
    #[track_caller]
    pub fn pattern(self, name: &str, pattern: impl Into<Expr>) -> Self {
        self.with(name, Meaning::Pattern(pattern.into()))
    }

    /// Defines a string: a literal in `%name`, and a template in `-> name`.
    pub fn text(self, name: &str, text: impl Into<String>) -> Self {
        self.with(name, Meaning::Text(text.into()))
    }

    /// Defines a number: a count of characters in `%name`, and a value's index in `-> name`.
    pub fn number(self, name: &str, number: u32) -> Self {
        self.with(name, Meaning::Number(number))
    }

    /// The compiler's form of those that `source` may use.
    pub(super) fn expand(
        &self,
        source: &str,
        expansion: &mut Expansion,
    ) -> HashMap<String, Definition> {
        let words: std::collections::BTreeSet<&str> = source
            .split(|unit: char| !unit.is_ascii_alphanumeric() && unit != '_')
            .filter(|_| !self.0.is_empty())
            .collect();
        let expand = |(name, meaning): (&String, &Meaning)| {
            let definition = match meaning {
                Meaning::Action(action) => Definition::Code(expansion.code(action, name)),
                Meaning::Pattern(expr) if name.split("::").all(|part| words.contains(part)) => {
                    Definition::Pattern(expansion.whole(expr))
                }
                // Only its name is needed, as a suggestion for a misspelt one.
                Meaning::Pattern(_) => Definition::Number(0),
                Meaning::Text(text) => Definition::Text(text.clone()),
                Meaning::Number(number) => Definition::Number(*number),
            };
            (name.clone(), definition)
        };
        self.0.iter().map(expand).collect()
    }
}
