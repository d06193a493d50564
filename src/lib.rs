//! A grammar compiler.
#![no_std]

#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(all(doctest, feature = "macros", feature = "dynamic", feature = "serde"))]
mod manual;

#[cfg(feature = "dynamic")]
mod dynamic;
#[cfg(feature = "dynamic")]
mod regex;

#[cfg(feature = "dynamic")]
pub use dynamic::{CompileError, Definitions, Diagnostic, Peg, lpeg};
#[cfg(feature = "dynamic")]
pub use regex::{Regex, RegexOptions, Sre, Syntax};
pub use repeg_runtime::*;

/// Compiles a grammar.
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
/// the pattern, and `regex! { pub grammar Name = …; }` declares a struct. `docs/regex.md` has the rest.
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
/// the pattern, and `sre! { pub grammar Name = …; }` declares a struct. `docs/sre.md` has the rest.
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
/// the pattern, and `dao! { pub grammar Name = …; }` declares a struct. `docs/dao.md` has the rest.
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
