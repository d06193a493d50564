//! What the compiler knows of the user's Rust: where each piece is, and its outward form.
//!
//! This is plain data. The `rust` module fills it in, and the emitter fetches the tokens by place.

mod types;

use crate::diagnostic::Span;
pub use types::{Structure, Type};

/// An action or another pattern. In a run-time pattern it is a definition's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    /// The text at `span`.
    pub text: String,
    /// Where it was written.
    pub span: Span,
    /// What kind of expression it is.
    pub form: Form,
}

/// The kinds of expression that are treated differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// Any other.
    Opaque,
    /// A macro's argument that is evaluated once, with its index among those.
    Stored(usize),
    /// A path, with the names of its segments.
    Path(Vec<String>),
    /// A closure.
    Closure(Box<Closure>),
}

/// The parts of `#[attribute] move |a, b: T| -> R { body }`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closure {
    /// The place of the attributes, if it has any.
    pub attributes: Option<Span>,
    /// It is a `move` closure.
    pub moves: bool,
    /// The place of the parameters, with their bars.
    pub head: Span,
    /// The parameters.
    pub parameters: Vec<Parameter>,
    /// The return type.
    pub result: Option<Type>,
    /// The place of the body, without its braces if it is one block.
    pub body: Span,
    /// The body has a `?` and an `Ok`, so it may leave rustc no way to infer the type of its error.
    pub may_leave_error_open: bool,
}

/// A parameter of a closure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// The pattern that binds it.
    pub pattern: Code,
    /// The type after it.
    pub declared: Option<Type>,
}

impl Code {
    /// The code at `span` of `source`, of which nothing is known.
    pub fn at(source: &str, span: Span) -> Code {
        Code { text: source[span.range()].into(), span, form: Form::Opaque }
    }

    /// The closure that this is.
    pub fn closure(&self) -> Option<&Closure> {
        if let Form::Closure(closure) = &self.form { Some(closure) } else { None }
    }

    /// How many parameters this takes, if it is a closure.
    pub fn arity(&self) -> Option<usize> {
        self.closure().map(|closure| closure.parameters.len())
    }

    /// The names in the path that this is; none if it is no path.
    pub fn segments(&self) -> &[String] {
        if let Form::Path(segments) = &self.form { segments } else { &[] }
    }

    /// Whether this is a path, such as `x` or `Json::Array`.
    pub fn is_path(&self) -> bool {
        !self.segments().is_empty()
    }

    /// Whether this is a tuple struct or a variant of the user's own. Unlike a function's, or
    /// `Some`'s, its parameters are seldom generic, so text can be converted to them.
    pub fn is_constructor(&self) -> bool {
        const GENERIC: [&str; 6] = ["Some", "Ok", "Err", "Borrowed", "Owned", "Reverse"];
        let is_own =
            |name: &String| name.starts_with(char::is_uppercase) && !GENERIC.contains(&&**name);
        self.segments().last().is_some_and(is_own)
    }

    /// Whether this has the form of `Grammar::rule`, which is a function that gives a pattern.
    pub fn is_entry(&self) -> bool {
        let is_constant = |name: &str| name.len() > 1 && !name.contains(char::is_lowercase);
        matches!(self.segments(), [.., grammar, rule] if grammar.starts_with(char::is_uppercase) && !is_constant(rule))
    }

    /// Whether both surely have one type: they are one expression, or the same path.
    pub fn has_type_of(&self, other: &Code) -> bool {
        self.text == other.text && (self.span == other.span || self.is_path())
    }
}

/// Whether `name` can be written as an identifier, raw if need be.
pub fn can_be_identifier(name: &str) -> bool {
    !matches!(name, "" | "_" | "self" | "Self" | "super" | "crate")
}

/// The length of the white space and comments that the Rust in `text` starts with.
pub fn blank(text: &str) -> usize {
    let mut rest = text.trim_start();
    loop {
        if rest.starts_with("//") {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
        } else if rest.starts_with("/*") {
            let (mut depth, mut at) = (1, 2);
            while depth > 0 && at < rest.len() {
                match &rest.as_bytes()[at..] {
                    [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
                    [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
                    _ => at += 1,
                }
            }
            rest = &rest[at..];
        } else {
            return text.len() - rest.len();
        }
        rest = rest.trim_start();
    }
}

/// One mention of a token's variant: `Tok::Plus` or `Tok::Number(_)`.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The last name of its path.
    pub name: String,
    /// Where the path was written.
    pub path: Span,
    /// If it has brackets, whether each thing in them is `_` rather than `..`.
    pub holes: Option<Vec<bool>>,
}

impl Variant {
    /// The byte that stands for the variant with this index.
    pub fn kind(index: usize) -> u8 {
        !(index as u8)
    }

    /// How many values it yields.
    pub fn values(&self) -> usize {
        self.holes.iter().flatten().filter(|&&is_hole| is_hole).count()
    }
}
