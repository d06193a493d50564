//! The peers of grammars that are written the plain way, and the types that both sides build.

pub mod declarations;
pub mod fresh;
pub mod languages;
pub mod lexer;
pub mod markup;
pub mod notations;
pub mod short;
pub mod words;
