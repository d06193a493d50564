//! The subcommands, a file each.

pub mod check;
pub mod completions;
pub mod draw;
pub mod find;
pub mod format;
pub mod generate;
pub mod parse;
pub mod replace;
mod subjects;
pub mod tree;
