//! What a pattern's caller, and its own attributes, say about it.

use super::{Definition, Imports};
use crate::code::{Type, Variant};
use crate::passes::Passes;
use std::collections::HashMap;

/// How a pattern is read and compiled. Attributes in its source add to these.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `#[bytes]`.
    pub bytes: bool,
    /// `#[unicode]`.
    pub unicode: bool,
    /// The type in `#[tokens(…)]`. The pattern then matches bytes, the kinds of the tokens.
    pub token_type: Option<Type>,
    /// The mentions of each variant of that type, which parsing gathers.
    pub variants: Vec<Vec<Variant>>,
    /// The source was rendered from Rust tokens, so its literals are Rust's.
    pub tokens: bool,
    /// The result is Rust, so the source may hold Rust, and names that nothing here defines.
    pub in_rust: bool,
    /// Declared types are ignored, and the output is LPeg's values.
    pub ignores_types: bool,
    /// The type after `as`.
    pub output: Option<Type>,
    /// The names of the fields, if the pattern is an item. An item's types cannot be inferred.
    pub item_fields: Option<Vec<String>>,
    /// The names that the caller defines.
    pub definitions: HashMap<String, Definition>,
    /// The files that the source imports, if the caller has loaded them.
    pub imports: Imports,
    /// The optimisations to make.
    pub passes: Passes,
    /// The warnings that are allowed throughout.
    pub allowed: Vec<String>,
    /// The lines of the pattern's own doc comment.
    pub docs: Vec<String>,
}
