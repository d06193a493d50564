//! The type of a value as far as the grammar shows it, how two are reconciled, and the code that
//! converts one to another. Whatever only rustc can know is left to rustc.

use crate::syntax::ast::Code;
use crate::syntax::rust;

/// The type of one value.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// A slice of the subject.
    Text,
    /// A `Cow` of the subject's kind.
    Built,
    /// An offset.
    Position,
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
    /// A tuple.
    Tuple(Vec<Shape>),
    /// Any other type that the grammar names.
    Declared(Code),
    /// The output of another pattern.
    Embedded,
    /// Whatever an action returns, or whatever rustc infers is wanted.
    Opaque,
}

const SCALARS: &str =
    "String bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// A type spaced as people write it, which the token form does not keep.
pub fn spaced(code: &Code) -> String {
    code.text.replace("& ", "&").replace(", ", ",").replace(',', ", ")
}

impl Shape {
    /// The shape of a type that the user wrote.
    pub fn parse(code: &Code, bytes: bool) -> Shape {
        let words: Vec<&str> = rust::tokens(&code.text)
            .map(|token| token.1)
            .filter(|word| !matches!(*word, "'i" | "'_"))
            .collect();
        let inside =
            |open: char| code.part(code.text.find(open).unwrap_or(0) + 1, code.text.len() - 1);
        let inner = || Box::new(Shape::parse(&inside('<'), bytes));
        let is_subject =
            |words: &[&str]| words == if bytes { &["[", "u8", "]"][..] } else { &["str"] };
        let words = match words.strip_prefix(&["::"]).unwrap_or(&words) {
            ["std" | "core" | "alloc", "::", _, "::", rest @ ..] => rest,
            words => words,
        };
        match words {
            ["&", subject @ ..] if is_subject(subject) => Shape::Text,
            ["Cow", "<", ",", subject @ .., ">"] | ["Cow", "<", subject @ .., ">"]
                if is_subject(subject) =>
            {
                Shape::Built
            }
            ["Vec", "<", "u8", ">"] if bytes => Shape::Declared(code.clone()),
            ["Vec", "<", .., ">"] => Shape::List(inner()),
            ["Option", "<", .., ">"] => Shape::Option { inner: inner(), sparse: false },
            ["(", .., ")"] => Shape::Tuple(
                inside('(').split().iter().map(|part| Shape::parse(part, bytes)).collect(),
            ),
            _ => Shape::Declared(code.clone()),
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
            (Shape::Declared(code), _) if code.text == "_" => found.clone(),
            (Shape::Option { inner, sparse }, Shape::Option { inner: found, .. }) => {
                Shape::Option { inner: Box::new(inner.filled(found)), sparse: *sparse }
            }
            (Shape::List(inner), Shape::List(found)) => Shape::List(Box::new(inner.filled(found))),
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
        matches!(self, Shape::Declared(code) if SCALARS.split(' ').any(|name| name == code.text))
    }

    fn is_structure(&self) -> bool {
        matches!(self, Shape::Option { .. } | Shape::List(_) | Shape::Tuple(_))
    }

    /// The shape in the grammar's terms.
    pub fn describe(&self) -> String {
        match self {
            Shape::Text => "text".into(),
            Shape::Built => "text that it builds".into(),
            Shape::Position => "a position".into(),
            Shape::Value => "a `Value`".into(),
            Shape::Option { inner, .. } => format!("an `Option` of {}", inner.describe()),
            Shape::List(inner) => format!("a `Vec` of {}", inner.describe()),
            Shape::Tuple(parts) if parts.is_empty() => "nothing".into(),
            Shape::Tuple(parts) => format!("{} values", parts.len()),
            Shape::Declared(code) => format!("`{}`", spaced(code)),
            Shape::Embedded => "another pattern's output".into(),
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
            (List(a), List(b)) => List(Box::new(a.join(b)?)),
            (Tuple(a), Tuple(b)) if a.len() == b.len() => {
                Tuple(a.iter().zip(b).map(|(a, b)| a.join(b)).collect::<Option<_>>()?)
            }
            (declared @ Declared(_), shape) | (shape, declared @ Declared(_))
                if shape.fits(declared) =>
            {
                declared.clone()
            }
            (Opaque | Shape::Embedded, _) | (_, Opaque | Shape::Embedded) => Opaque,
            _ if self == other => self.clone(),
            _ => return None,
        })
    }

    /// Whether a value of this shape may convert to `target`. It errs towards yes.
    pub fn fits(&self, target: &Shape) -> bool {
        match (self, target) {
            (Shape::Opaque | Shape::Embedded, _)
            | (_, Shape::Opaque | Shape::Embedded)
            | (Shape::Text, Shape::Built)
            | (Shape::Declared(_), Shape::Declared(_)) => true,
            (Shape::Option { inner: a, .. }, Shape::Option { inner: b, .. })
            | (Shape::List(a), Shape::List(b)) => a.fits(b),
            (Shape::Tuple(a), Shape::Tuple(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.fits(b))
            }
            (shape, Shape::Declared(_)) => !(target.is_scalar() && shape.is_structure()),
            (Shape::Declared(code), Shape::Position) => code.text == "usize" || !self.is_scalar(),
            (Shape::Declared(_), _) => !self.is_scalar(),
            _ => self == target,
        }
    }

    /// The expression that converts `value`, of this shape, to `target`.
    pub fn convert(&self, value: &str, target: &Shape) -> String {
        let inner = match target {
            Shape::Option { inner, .. } | Shape::List(inner) => inner,
            _ => &Shape::Opaque,
        };
        let converted = |shape: &Shape, name: &str, target: &Shape| {
            Some(shape.convert(name, target)).filter(|code| code != name)
        };
        let code = match (self, target) {
            (Shape::Text, Shape::Text) | (Shape::Built, Shape::Built) => None,
            (Shape::Text, Shape::Built) => Some(format!("__rt::Cow::Borrowed({value})")),
            (Shape::Text, _) => Some(format!("__r.convert({value})?")),
            (Shape::Built, _) => Some(format!("__r.convert_built({value})?")),
            (Shape::Option { inner: shape, .. }, _) => {
                converted(shape, "__item", inner).map(|item| {
                    let some = format!("__rt::Some(__item) => __rt::Some({item})");
                    format!("match {value} {{ {some}, __rt::None => __rt::None }}")
                })
            }
            (Shape::List(shape), _) => converted(shape, "__item", inner).map(|item| {
                let convert = format!("|__item| {{ let __item = {item}; __rt::Ok(__item) }}");
                format!("__rt::convert_list({value}, {convert})?")
            }),
            (Shape::Tuple(shapes), _) => {
                let targets = if let Shape::Tuple(targets) = target { &targets[..] } else { &[] };
                let target = |index: usize| targets.get(index).unwrap_or(&Shape::Opaque);
                let fields = Vec::from_iter((0..shapes.len()).map(|at| format!("{value}.{at}")));
                let convert = |index: usize| shapes[index].convert(&fields[index], target(index));
                let parts: Vec<String> = (0..shapes.len()).map(convert).collect();
                (parts != fields).then(|| format!("({},)", parts.join(", ")))
            }
            _ => None,
        };
        code.unwrap_or_else(|| value.into())
    }
}
