//! The names that a run-time pattern's source can use: the `defs` of `re.compile`.

use super::action::{Action, IntoAction, IntoGuard};
use super::lpeg::Expr;
use super::tree::Expansion;
use repeg_compiler::diagnostic::Span;
use repeg_compiler::syntax::{Definition, Imports, Store};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::prelude::rust_2024::*;
use std::sync::Arc;
use std::{fmt, io};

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
pub struct Definitions {
    names: BTreeMap<String, Meaning>,
    files: Option<Files>,
}

type Read = dyn Fn(&Path) -> io::Result<String> + Send + Sync;

/// The caller's way to read an imported file.
#[derive(Clone)]
struct Files(Arc<Read>);

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Files").finish_non_exhaustive()
    }
}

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
        self.names.insert(name.into(), meaning);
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

    /// Lets the source import files, whose text `read` gives. Without this, an import is an error.
    ///
    /// `read` is given the path as the source wrote it or, in an imported file, joined to that file's
    /// folder, with `.` and `..` worked out. It may be absolute or start with `..`, so check it if the
    /// source is a stranger's.
    ///
    /// ```
    /// use repeg::{Definitions, Pattern, Peg};
    ///
    /// let definitions = Definitions::new().imports(|path| match path.to_str() {
    ///     Some("lexical.peg") => Ok("number <- {%d+}".into()),
    ///     _ => Err(std::io::ErrorKind::NotFound.into()),
    /// });
    /// let source = "#![import = 'lexical.peg'] pair <- number ',' number";
    /// assert_eq!(Peg::with_definitions(source, &definitions)?.parse("3,4")?, ["3", "4"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn imports(
        self,
        read: impl Fn(&Path) -> io::Result<String> + Send + Sync + 'static,
    ) -> Self {
        Definitions { files: Some(Files(Arc::new(read))), ..self }
    }

    /// Appends to `source` the files that it imports, if there is a way to read them.
    pub(super) fn load(&self, source: &mut Cow<'_, str>) -> Imports {
        let span = Span::new(0, source.len());
        self.files.as_ref().map_or_else(Imports::default, |Files(read)| {
            Imports::load(source.to_mut(), span, false, None, Store::Function(&**read))
        })
    }

    /// The compiler's form of those that `source` may use.
    pub(super) fn expand(
        &self,
        source: &str,
        expansion: &mut Expansion,
    ) -> HashMap<String, Definition> {
        let words: std::collections::BTreeSet<&str> = source
            .split(|unit: char| !unit.is_ascii_alphanumeric() && unit != '_')
            .filter(|_| !self.names.is_empty())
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
        self.names.iter().map(expand).collect()
    }
}
