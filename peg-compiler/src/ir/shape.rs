//! The type of a value as far as the grammar shows it, and how two are reconciled. Whatever only
//! rustc can know is left to rustc.

use crate::code::{Code, Structure, Type};
use crate::set::binary;
use repeg_runtime::__private::Binary;

/// The type of one value.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// A slice of the subject.
    Text,
    /// A `Cow` of the subject's kind.
    Built,
    /// An offset.
    Position,
    /// A number of this binary type, whatever its byte order.
    Number(Binary),
    /// One of LPeg's values.
    Value,
    /// An `Option`. It is sparse if it comes from an alternative that yields nothing, and a loop
    /// then leaves the `None`s out.
    Option {
        /// What it holds.
        inner: Box<Shape>,
        /// See above.
        sparse: bool,
    },
    /// A `Vec`.
    List(Box<Shape>),
    /// A `Spanned`.
    Spanned(Box<Shape>),
    /// A tuple.
    Tuple(Vec<Shape>),
    /// Any other type that the grammar names.
    Declared(Box<Type>),
    /// The output of this other pattern.
    Embedded(Box<Code>),
    /// Whatever an action returns, or whatever rustc infers is wanted.
    Opaque,
}

impl Shape {
    /// The shape of a type that the user wrote, in a pattern over bytes or over text. Unless the
    /// grammar `has_spans`, a type named `Spanned` is the user's own.
    pub fn of(written: &Type, bytes: bool, has_spans: bool) -> Shape {
        let of = |part: &Type| Shape::of(part, bytes, has_spans);
        match &written.structure {
            &Structure::Text { bytes: its, built } if its == bytes => {
                if built {
                    Shape::Built
                } else {
                    Shape::Text
                }
            }
            Structure::Vec(item) if !(bytes && item.text == "u8") => {
                Shape::List(Box::new(of(item)))
            }
            Structure::Option(inner) => Shape::Option { inner: Box::new(of(inner)), sparse: false },
            Structure::Spanned { inner, .. } if has_spans => Shape::Spanned(Box::new(of(inner))),
            Structure::Tuple(parts) => Shape::Tuple(parts.iter().map(of).collect()),
            _ => Shape::Declared(Box::new(written.clone())),
        }
    }

    /// The shapes directly inside this one.
    pub fn parts(&self) -> &[Shape] {
        match self {
            Shape::Option { inner, .. } | Shape::List(inner) | Shape::Spanned(inner) => {
                std::slice::from_ref(inner)
            }
            Shape::Tuple(parts) => parts,
            _ => &[],
        }
    }

    /// Whether `test` holds for this shape, or for any inside it.
    pub fn any(&self, test: &impl Fn(&Shape) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    /// Whether this may hold a tree of the user's, whose `Drop` recurses.
    pub fn may_be_tall(&self) -> bool {
        self.any(&|shape| match shape {
            Shape::Declared(written) => !written.is_flat,
            _ => shape.is_inferred(),
        })
    }

    /// Whether only rustc can tell what this is.
    pub fn is_inferred(&self) -> bool {
        matches!(self, Shape::Opaque | Shape::Embedded(_))
    }

    /// The shape that part `index` of a value of this shape gets, if the whole gets `target`.
    pub fn part_of<'t>(&self, target: &'t Shape, index: usize) -> &'t Shape {
        let is_alike = matches!(self, Shape::Tuple(_)) == matches!(target, Shape::Tuple(_));
        target.parts().get(index).filter(|_| is_alike).unwrap_or(&Shape::Opaque)
    }

    /// Whether a value of this shape has text or a binary number to convert, for it to become `target`.
    pub fn differs_from(&self, target: &Shape) -> bool {
        let differs =
            |(index, part): (usize, &Shape)| part.differs_from(self.part_of(target, index));
        match self {
            Shape::Text | Shape::Built | Shape::Number(_) => self != target,
            _ => self.parts().iter().enumerate().any(differs),
        }
    }

    /// One value as itself, and any other number as a tuple.
    pub fn of_values(mut shapes: Vec<Shape>) -> Shape {
        if shapes.len() == 1 { shapes.remove(0) } else { Shape::Tuple(shapes) }
    }

    /// Whether this is `()`.
    pub fn is_unit(&self) -> bool {
        matches!(self, Shape::Tuple(parts) if parts.is_empty())
    }

    /// This type, with each `_` in it replaced by the part of `found` that stands there.
    pub fn filled(&self, found: &Shape) -> Shape {
        match (self, found) {
            (Shape::Declared(written), _) if written.structure == Structure::Inferred => {
                found.clone()
            }
            (Shape::Option { inner, sparse }, Shape::Option { inner: found, .. }) => {
                Shape::Option { inner: Box::new(inner.filled(found)), sparse: *sparse }
            }
            (Shape::List(inner), Shape::List(found)) => Shape::List(Box::new(inner.filled(found))),
            (Shape::Spanned(inner), Shape::Spanned(found)) => {
                Shape::Spanned(Box::new(inner.filled(found)))
            }
            (Shape::Tuple(parts), Shape::Tuple(found)) if parts.len() == found.len() => {
                Shape::Tuple(
                    parts.iter().zip(found).map(|(part, found)| part.filled(found)).collect(),
                )
            }
            _ => self.clone(),
        }
    }

    /// Whether this is a number, a `char`, a `bool` or a `String`.
    pub fn is_scalar(&self) -> bool {
        matches!(self, Shape::Declared(written) if written.is_scalar())
    }

    fn is_structure(&self) -> bool {
        matches!(self, Shape::Option { .. } | Shape::List(_) | Shape::Spanned(_) | Shape::Tuple(_))
    }

    /// The shape in the grammar's terms.
    pub fn describe(&self) -> String {
        match self {
            Shape::Text => "text".into(),
            Shape::Built => "text that it builds".into(),
            Shape::Position => "a position".into(),
            &Shape::Number(number) => format!("a binary `{}`", binary::rust_type(number)),
            Shape::Value => "a `Value`".into(),
            Shape::Option { inner, .. } => format!("an `Option` of {}", inner.describe()),
            Shape::List(inner) => format!("a `Vec` of {}", inner.describe()),
            Shape::Spanned(inner) => format!("{} with a span", inner.describe()),
            Shape::Tuple(parts) if parts.is_empty() => "nothing".into(),
            Shape::Tuple(parts) => format!("{} values", parts.len()),
            Shape::Declared(written) => format!("`{written}`"),
            Shape::Embedded(_) => "another pattern's output".into(),
            Shape::Opaque => "an action's result".into(),
        }
    }

    /// The shape that values of both shapes can be converted to.
    pub fn join(&self, other: &Shape) -> Option<Shape> {
        use Shape::{Built, Declared, List, Opaque, Text, Tuple};
        Some(match (self, other) {
            (Text, Built) | (Built, Text) => Built,
            (Shape::Option { inner: a, sparse }, Shape::Option { inner: b, sparse: also }) => {
                Shape::Option { inner: Box::new(a.join(b)?), sparse: *sparse && *also }
            }
            (&Shape::Number(a), &Shape::Number(b)) => Shape::Number(binary::common(a, b)?),
            (List(a), List(b)) => List(Box::new(a.join(b)?)),
            (Shape::Spanned(a), Shape::Spanned(b)) => Shape::Spanned(Box::new(a.join(b)?)),
            (Tuple(a), Tuple(b)) if a.len() == b.len() => {
                Tuple(a.iter().zip(b).map(|(a, b)| a.join(b)).collect::<Option<_>>()?)
            }
            (declared @ Declared(_), shape) | (shape, declared @ Declared(_))
                if shape.fits(declared) =>
            {
                declared.clone()
            }
            (other @ Shape::Embedded(_), _) | (_, other @ Shape::Embedded(_)) => other.clone(),
            (Opaque, _) | (_, Opaque) => Opaque,
            _ if self == other => self.clone(),
            _ => return None,
        })
    }

    /// Whether a value of this shape may convert to `target`. It errs towards yes.
    pub fn fits(&self, target: &Shape) -> bool {
        match (self, target) {
            _ if self.is_inferred() || target.is_inferred() => true,
            (Shape::Text, Shape::Built) | (Shape::Declared(_), Shape::Declared(_)) => true,
            (Shape::Option { inner: a, .. }, Shape::Option { inner: b, .. })
            | (Shape::Spanned(a), Shape::Spanned(b))
            | (Shape::List(a), Shape::List(b)) => a.fits(b),
            (Shape::Tuple(a), Shape::Tuple(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.fits(b))
            }
            (shape, Shape::Declared(_)) => !(target.is_scalar() && shape.is_structure()),
            (Shape::Number(_), Shape::Number(_)) => true,
            (Shape::Declared(written), Shape::Position) => {
                written.text == "usize" || !self.is_scalar()
            }
            (Shape::Declared(_), _) => !self.is_scalar(),
            _ => self == target,
        }
    }
}
