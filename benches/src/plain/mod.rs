//! Grammars that are written the plain way, each with a generator of irregular input.

pub mod declarations;
pub mod fresh;
pub mod languages;
pub mod levels;
pub mod lexer;
pub mod markup;
pub mod notations;
pub mod short;
pub mod words;
