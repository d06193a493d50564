//! A type that the user wrote, as far as the grammar looks into it.

use crate::diagnostic::Span;
use std::fmt;

/// The type of a rule, a parameter or a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    /// The text at `span`.
    pub text: String,
    /// Where it was written.
    pub span: Span,
    /// What it is made of.
    pub structure: Structure,
    /// It names the subject's lifetime, or leaves a lifetime out.
    pub borrows: bool,
    /// It is made of standard types alone, so dropping it recurses only a few levels.
    pub is_flat: bool,
}

/// The types that the grammar knows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Structure {
    /// `&str` or `&[u8]` with the subject's lifetime, or the `Cow` of one.
    Text {
        /// It is `[u8]`.
        bytes: bool,
        /// It is a `Cow`.
        built: bool,
    },
    /// Any other shared reference.
    Shared,
    /// A number, a `char` or a `bool`.
    Primitive,
    /// `String`.
    String,
    /// `Vec<T>`.
    Vec(Box<Type>),
    /// `Option<T>`.
    Option(Box<Type>),
    /// `Spanned<T>`.
    Spanned {
        /// `T`.
        inner: Box<Type>,
        /// Only `T` is written, on a `#[spanned]` rule.
        is_implied: bool,
    },
    /// A tuple.
    Tuple(Vec<Type>),
    /// `_`.
    Inferred,
    /// Any other.
    Opaque,
}

impl Type {
    /// A type of which nothing is known.
    pub fn opaque(text: &str, span: Span) -> Type {
        let structure = Structure::Opaque;
        Type { text: text.into(), span, structure, borrows: false, is_flat: false }
    }

    /// Whether this is a number, a `char`, a `bool` or a `String`.
    pub fn is_scalar(&self) -> bool {
        matches!(self.structure, Structure::Primitive | Structure::String)
    }

    /// The type that a `#[spanned]` rule has written, if this is the type of one.
    pub fn without_implied_span(&self) -> Option<&Type> {
        match &self.structure {
            Structure::Spanned { inner, is_implied: true } => Some(inner),
            _ => None,
        }
    }

    /// Whether this is `()`.
    pub fn is_unit(&self) -> bool {
        matches!(&self.structure, Structure::Tuple(parts) if parts.is_empty())
    }
}

/// The type spaced as people write it, which the token form does not keep.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text.replace("& ", "&").replace(", ", ",").replace(',', ", "))
    }
}
