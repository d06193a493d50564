//! The compiler of repeg, for build scripts. A [`Generator`] turns a
//! grammar file into Rust:
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), repeg_compiler::Error> {
//!     repeg_compiler::Generator::new("grammars/list.peg").build()
//! }
//! ```
//!
//! `include!(concat!(env!("OUT_DIR"), "/list.rs"));` then declares `List`, a `repeg::Pattern`.
//!
//! A pattern flows one way through the modules, which are named after the steps:
//! `syntax` → `check` → `lower` → `expand` → `analyse` → `optimise` → `emit`. `pipeline` chains
//! them. From `lower` on, they share `ir`: the matcher's nodes and the typed builders. `rust`
//! reads the user's Rust into the plain data of `code`, `regex` compiles regular expressions, and
//! `search` plans searches for both kinds of pattern. Only `emit` writes Rust.
//!
//! The modules serve repeg's own crates, and are hidden because they change from one version to the
//! next.

#[doc(hidden)]
pub mod analyse;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod code;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub mod encoding;
#[doc(hidden)]
pub mod expand;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod optimise;
#[doc(hidden)]
pub mod passes;
#[doc(hidden)]
pub mod pipeline;
#[cfg_attr(not(feature = "rust"), allow(dead_code, reason = "only `emit::rust` reads the tree"))]
#[doc(hidden)]
pub mod regex;
#[cfg(feature = "rust")]
#[doc(hidden)]
pub mod rust;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod set;
#[doc(hidden)]
pub mod syntax;

#[cfg(feature = "generator")]
mod error;
#[cfg(feature = "generator")]
mod generator;

#[cfg(feature = "generator")]
pub use error::Error;
#[cfg(feature = "generator")]
pub use generator::{Generated, Generator};
