//! What the users of a pattern see of it: its entry points, and what their types say.

use super::shape::Shape;
use crate::code::{Code, Type, Variant};
use crate::diagnostic::Span;

/// The outside of a pattern.
#[derive(Clone, Debug)]
pub struct Interface {
    /// The entry points; the first is the pattern itself.
    pub entries: Vec<Entry>,
    /// The rules that make nodes, each with its variant of an enum; none unless some are marked.
    pub kinds: Vec<(String, String)>,
    /// The subject is bytes.
    pub bytes: bool,
    /// The type of a token, if those bytes are the kinds of tokens.
    pub token_type: Option<Type>,
    /// The mentions of each of its variants.
    pub variants: Vec<Vec<Variant>>,
    /// The lines of the pattern's own doc comment.
    pub docs: Vec<String>,
    /// It has Rust code, which may use local variables.
    pub has_code: bool,
    /// An action is a `move` closure, so the pattern owns the locals that its actions use.
    pub moves: bool,
}

/// A rule that matching can start at.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The rule's name.
    pub name: String,
    /// Where that was written.
    pub span: Span,
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// The type that it declares.
    pub declared: Option<Type>,
    /// The shape of its output, if the grammar is typed.
    pub shape: Option<Shape>,
    /// It can match nothing if, in any of these lists, all the other patterns can.
    pub empty_if: Vec<Vec<Code>>,
}
