//! SRE as a value that programs compose.

use super::Regex;
use crate::CompileError;
use repeg_compiler::diagnostic::Diagnostic;
use repeg_compiler::regex::{self, Datum};
use std::ops::{Add, BitAnd, BitOr, Bound, Not, RangeBounds, RangeInclusive, Sub};
use std::prelude::rust_2024::*;
use std::{fmt, format, vec};

/// A Scheme regular expression, to be composed and then compiled.
///
/// `a + b` is a sequence and `a | b` a choice; on sets, `!`, `&` and `-` are the complement,
/// intersection and difference. A `&str` or a `char` converts to the SRE that matches it, and a
/// range of characters to a set. Composing never fails: [`compile`](Self::compile) reports any
/// mistake. An `Sre` prints as its source.
///
/// ```
/// use repeg::{Pattern, Sre};
///
/// let digits = Sre::from('0'..='9').repeat(1..);
/// let size = digits.named("size") + Sre::words(["px", "pt", "em"]);
/// assert_eq!(size.as_str(), r#"(: (=> size (** 1 #f (/ #\0 #\9))) (or "em" (: "p" (or "t" "x"))))"#);
/// assert_eq!(size.compile()?.replace_all("12pt 3em", "%{size}")?, "12 3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Sre(String);

fn refusal(source: &str) -> impl FnOnce(Diagnostic) -> CompileError {
    move |error| CompileError::new(vec![error], source)
}

/// `name` as a symbol. What could not be read back as one becomes a string, which is refused.
fn symbol(name: &str) -> String {
    let is_plain = |next: char| !next.is_whitespace() && !"()\";'#".contains(next);
    let is_symbol = !name.is_empty() && name.chars().all(is_plain);
    if is_symbol { name.into() } else { Datum::Text(name.into()).to_string() }
}

impl Sre {
    /// Reads an SRE, such as `alpha` or `(: bow (+ num))`.
    ///
    /// # Errors
    ///
    /// A mistake in it. It may refer to groups that it does not hold.
    pub fn parse(source: &str) -> Result<Sre, CompileError> {
        regex::read_sre(source).map(Sre).map_err(refusal(source))
    }

    /// Converts a pattern in the syntax of `regex!`.
    ///
    /// # Errors
    ///
    /// A mistake in it.
    pub fn from_regex(source: &str) -> Result<Sre, CompileError> {
        regex::to_sre(source).map(Sre).map_err(refusal(source))
    }

    /// The same pattern in the syntax of `regex!`.
    ///
    /// # Errors
    ///
    /// A mistake in the SRE, or a group's name that the other syntax cannot hold.
    pub fn to_regex(&self) -> Result<String, CompileError> {
        regex::to_posix(&self.0).map_err(refusal(&self.0))
    }

    /// Compiles it for text. [`RegexOptions`](crate::RegexOptions) compiles
    /// [`as_str`](Self::as_str) with options.
    ///
    /// # Errors
    ///
    /// As for [`Regex::new`].
    pub fn compile(&self) -> Result<Regex, CompileError> {
        Regex::sre(&self.0)
    }

    /// Its source.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Any one of `words`, with the prefixes that they share written once.
    pub fn words(words: impl IntoIterator<Item: AsRef<str>>) -> Sre {
        let words: Vec<_> = words.into_iter().collect();
        Sre(regex::words(words.iter().map(AsRef::as_ref).collect()))
    }

    /// Any one character of `members`.
    pub fn set(members: &str) -> Sre {
        Sre(format!("({})", Sre::from(members)))
    }

    /// Any operator of the SRE table that takes SREs: `Sre::form("look-ahead", [a, b])`.
    pub fn form(operator: &str, operands: impl IntoIterator<Item: Into<Sre>>) -> Sre {
        let operands: String = operands.into_iter().map(|sre| format!(" {}", sre.into())).collect();
        Sre(format!("({}{operands})", symbol(operator)))
    }

    /// As many matches as `counts` allows, such as `..`, `1..` or `2..=4`.
    pub fn repeat(self, counts: impl RangeBounds<u32>) -> Sre {
        self.counted("**", counts)
    }

    /// As [`repeat`](Self::repeat), trying the fewest first.
    pub fn repeat_lazily(self, counts: impl RangeBounds<u32>) -> Sre {
        self.counted("**?", counts)
    }

    fn counted(self, operator: &str, counts: impl RangeBounds<u32>) -> Sre {
        let min = match counts.start_bound() {
            Bound::Included(&min) => min,
            Bound::Excluded(&min) => min.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let (min, max) = match counts.end_bound() {
            Bound::Included(max) => (min, max.to_string()),
            // No count is below 0, which these bounds say too.
            Bound::Excluded(0) => (1, "0".into()),
            Bound::Excluded(max) => (min, (max - 1).to_string()),
            Bound::Unbounded => (min, "#f".into()),
        };
        Sre(format!("({operator} {min} {max} {self})"))
    }

    /// A numbered group.
    pub fn group(self) -> Sre {
        Sre::form("$", [self])
    }

    /// A named group.
    pub fn named(self, name: &str) -> Sre {
        Sre(format!("(=> {} {self})", symbol(name)))
    }

    /// Adds an operand to a form that has this operator, so that a long chain does not nest.
    fn chained(mut self, operator: &str, operand: Sre) -> Sre {
        if !self.0.starts_with(&format!("({operator} ")) {
            return Sre::form(operator, [self, operand]);
        }
        self.0.pop();
        self.0.extend([" ", &operand.0, ")"]);
        self
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operator:literal,)*) => {$(
        impl<T: Into<Sre>> $trait<T> for Sre {
            type Output = Sre;

            fn $method(self, other: T) -> Sre {
                self.chained($operator, other.into())
            }
        }
    )*};
}

operators!(Add add ":", BitOr bitor "or", BitAnd bitand "&", Sub sub "-",);

impl Not for Sre {
    type Output = Sre;

    fn not(self) -> Sre {
        Sre::form("~", [self])
    }
}

impl From<&str> for Sre {
    fn from(text: &str) -> Sre {
        Sre(Datum::Text(text.into()).to_string())
    }
}

impl From<char> for Sre {
    fn from(character: char) -> Sre {
        Sre(Datum::Char(character.into()).to_string())
    }
}

impl From<RangeInclusive<char>> for Sre {
    fn from(range: RangeInclusive<char>) -> Sre {
        Sre::form("/", [*range.start(), *range.end()])
    }
}

impl From<&Sre> for Sre {
    fn from(sre: &Sre) -> Sre {
        sre.clone()
    }
}

impl fmt::Display for Sre {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
