//! A grammar compiler. [`peg!`] reads LPeg's `re` syntax at compile time, checks it, and emits a
//! parser that builds your own types.
//!
//! ```
//! use repeg::{Pattern, peg};
//!
//! // Braces capture text, which is converted to the declared type.
//! let size = peg!("{%d+} 'x' {%d+}" as (u32, u32));
//! assert_eq!(size.parse("640x480")?, (640, 480));
//!
//! // Every pattern also searches, replaces and splits.
//! assert_eq!(size.replace_all("a 640x480 image", "%2x%1")?, "a 480x640 image");
//!
//! // A language: operators from the loosest to the tightest, and white space between tokens.
//! peg! {
//!     grammar Calc {
//!         expr: i64 <- #[left] (expr "+" expr) -> { |a, b| a + b }
//!                    / #[left] (expr "*" expr) -> { |a, b| a * b }
//!                    / number / "(" expr ")"
//!         #[token] number: i64 <- { [0-9]+ }
//!         #[skip]  space       <- %s
//!     }
//! }
//! assert_eq!(Calc.parse("2 * (3 + 4)")?, 14);
//! let error = Calc.parse("2 * (3 +)").unwrap_err();
//! assert_eq!(error.to_string(), "line 1, column 9: expected '(' or number, found ')'");
//! # Ok::<(), repeg::Error>(())
//! ```
//!
//! # Where to go next
//!
//! The [tutorial](manual::tutorial) goes from a first pattern to a small language, and the
//! [recipes](manual::recipes) have strings, comments, keywords and indentation ready to copy. Both
//! are part of the [manual].
//!
//! | To | See |
//! |---|---|
//! | Write a grammar | [`peg!`] |
//! | Write a regular expression | [`regex!`], [`sre!`], [`dao!`] |
//! | Parse, search, replace, split, or read a stream | [`Pattern`] |
//! | Set a range, limits or arguments | [`Input`], [`Limits`] |
//! | Use untyped captures; convert to your own type | [`Values`]; [`FromCapture`] |
//! | Get spans, or a syntax tree | [`Spanned`], [`Pattern::tree`] |
//! | Report a failure | [`Error`] |
//! | Compile a pattern at run time | `Peg`, `Regex` and `lpeg`, under the feature `dynamic` |
//!
//! # Features
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `macros` | yes | [`peg!`], [`regex!`], [`sre!`] and [`dao!`] |
//! | `std` | yes | Streams over `io::Read`. Without it the crate is `no_std` with `alloc` |
//! | `dynamic` | no | [Patterns that are compiled at run time](manual::runtime_patterns) |
//! | `miette` | no | `miette::Diagnostic` for [`Error`] |
//! | `serde` | no | `Serialize` for [`Values`], [`Spanned`] and [`Tree`] |
#![no_std]

#[cfg(feature = "dynamic")]
extern crate std;

// The pages exist only for rustdoc, and their examples need every feature.
#[cfg(all(doc, feature = "macros"))]
#[cfg(any(not(doctest), all(feature = "dynamic", feature = "serde", feature = "miette")))]
pub mod manual;

#[cfg(feature = "dynamic")]
mod dynamic;
#[cfg(feature = "dynamic")]
mod regex;

#[cfg(feature = "dynamic")]
pub use dynamic::{CompileError, Definitions, Diagnostic, Peg, lpeg};
#[cfg(feature = "dynamic")]
pub use regex::{Regex, RegexOptions, Sre, Syntax};
pub use repeg_runtime::*;

/// Compiles a grammar into something that implements [`Pattern`].
///
/// ```
/// use repeg::{Pattern, peg};
///
/// // An expression, with an optional type and `name = value` arguments.
/// let total = peg!("{%d+} -> number" as u32, number = |text| text.len() as u32);
/// assert_eq!(total.parse("007")?, 3);
///
/// // Items: from a string, from `file("path.peg")`, or from Rust tokens.
/// peg! {
///     #[bytes]
///     pub grammar Magic = "%x89 'PNG'";
///
///     pub grammar List {
///         list: Vec<u8> <- "[" {| number ("," number)* |} "]"
///         #[entry]
///         number: u8    <- { [0-9]+ }
///     }
/// }
/// assert_eq!(Magic.match_len(b"\x89PNG...")?, Some(4));
/// assert_eq!(List.parse("[1,2]")?, [1, 2]);
/// assert_eq!(List::number().parse("42")?, 42);
/// # Ok::<(), repeg::Error>(())
/// ```
///
/// | Syntax | Matches |
/// |---|---|
/// | `'text'`, `[a-z]`, `[^,]`, `.` | A literal, a class, any character. In a string there are no escapes |
/// | `%d`, `%a`, `%s`, `%nl`, `%x1F`, `%name` | A predefined class, a code, another pattern |
/// | `p q`, `p / q` | A sequence; the first alternative that matches |
/// | `p*`, `p+`, `p?`, `p^2`, `p^+2`, `p^-2` | Repetition, which never gives back |
/// | `&p`, `!p`, `<& p`, `<! p` | Lookahead and lookbehind |
/// | `name <- p`, `name: Type <- p` | A rule; matching starts at the first |
/// | `{ p }`, `{}`, `{\| p \|}`, `{:name: p :}`, `{~ p ~}`, `{@ p @}` | Captures: text, position, list, named group, substitution, span |
/// | `p -> f`, `p ->? f`, `p >> f`, `p => f` | An action, one that may fail, an accumulator, a guard |
/// | `p^label` | `p`, or an error that no choice catches |
/// | `#[skip] name <- p`, `#[token] name <- p` | What may stand between tokens; a rule inside which it may not |
/// | `e <- #[left] e '+' e / #[right] e '^' e / p` | Operators, from the loosest level to the tightest |
/// | `#[left_recursive]`, `#[spanned]`, `#[node]` | A rule that starts with itself, yields a [`Spanned`], or makes a node of a [tree](Pattern::tree) |
///
/// The manual has the rest: [the syntax](manual::syntax), [typed grammars](manual::typed) and
/// [languages](manual::languages).
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! peg {
    ($($input:tt)*) => {
        $crate::macros::peg! { $crate $($input)* }
    };
}

/// Compiles a regular expression in POSIX syntax, with PCRE's extensions.
///
/// The result implements [`Pattern`], and its output is [`Groups`]. Options are attributes before
/// the pattern, and `regex! { pub grammar Name = …; }` declares a struct.
/// [The manual](manual::regex) has the rest.
///
/// ```
/// use repeg::{Pattern, regex};
///
/// let size = regex!(#[case_insensitive] r"(\d+) (?:px|pt)");
/// assert_eq!(size.replace("width: 12 px", "%1")?, "width: 12");
/// # Ok::<(), repeg::Error>(())
/// ```
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! regex {
    ($($input:tt)*) => {
        $crate::macros::regex! { $crate $($input)* }
    };
}

/// Compiles a Scheme regular expression, written as a string or as tokens.
///
/// The result implements [`Pattern`], and its output is [`Groups`]. Options are attributes before
/// the pattern, and `sre! { pub grammar Name = …; }` declares a struct.
/// [The manual](manual::sre) has the rest.
///
/// ```
/// use repeg::{Pattern, sre};
///
/// let size = sre!((: ($ (+ num)) space (or "px" "pt")));
/// assert_eq!(size.replace("width: 12 px", "%1")?, "width: 12");
/// # Ok::<(), repeg::Error>(())
/// ```
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! sre {
    ($($input:tt)*) => {
        $crate::macros::sre! { $crate $($input)* }
    };
}

/// Compiles a pattern of the Dao language.
///
/// The result implements [`Pattern`], and its output is [`Groups`]. Options are attributes before
/// the pattern, and `dao! { pub grammar Name = …; }` declares a struct.
/// [The manual](manual::dao) has the rest.
///
/// ```
/// use repeg::{Pattern, dao};
///
/// let size = dao!("(%d+)%s%a+");
/// assert_eq!(size.replace("width: 12 px", "%1")?, "width: 12");
/// # Ok::<(), repeg::Error>(())
/// ```
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! dao {
    ($($input:tt)*) => {
        $crate::macros::dao! { $crate $($input)* }
    };
}

/// The macros behind `peg!` and the others, which pass them `$crate` so that the dependency can
/// have any name.
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use repeg_macros as macros;
