//! A grammar compiler.
#![no_std]

#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(all(doctest, feature = "macros", feature = "dynamic", feature = "serde"))]
mod manual;

#[cfg(feature = "dynamic")]
mod dynamic;

#[cfg(feature = "dynamic")]
pub use dynamic::{CompileError, Definitions, Diagnostic, Peg, lpeg};
pub use repeg_runtime::*;

/// Compiles a grammar.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! peg {
    ($($input:tt)*) => {
        $crate::macros::peg! { $crate $($input)* }
    };
}

/// The macros behind `peg!` and the others, which pass them `$crate` so that the dependency can
/// have any name.
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use repeg_macros as macros;
