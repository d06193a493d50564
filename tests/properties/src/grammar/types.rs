//! The types of a typed grammar's values.

/// The type of one value.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// A slice of the subject.
    Text,
    /// A slice that is meant to become a number.
    Digits,
    /// A slice that is meant to become a `char`.
    Letter,
    /// A `Cow`.
    Built,
    /// `String`, or `Vec<u8>`.
    Owned,
    /// `usize`.
    Position,
    /// `Value`.
    Value,
    /// `u16`.
    Short,
    /// `u64`, which is also the type of a digest.
    Long,
    /// `char`.
    Char,
    /// The recursive enum `Tree`.
    Tree,
    /// An `Option`.
    Option(Box<Type>),
    /// A `Vec`.
    List(Box<Type>),
    /// A `Spanned`.
    Spanned(Box<Type>),
    /// A tuple of no values, or of several.
    Tuple(Vec<Type>),
    /// The grammar's struct with this index.
    Record(usize),
    /// The output of the embedded pattern with this index.
    Output(usize),
}

impl Type {
    /// `()`.
    pub const UNIT: Type = Type::Tuple(Vec::new());
}

/// How often a table sets a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plurality {
    /// In every match.
    Once,
    /// In some matches, so the field is an `Option`.
    Optional,
    /// In a loop, so the field is a `Vec`.
    Repeated,
}

/// A field of a struct.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name, and its group's.
    pub name: &'static str,
    /// The type of one match of its group.
    pub item: Type,
    /// How often the group matches.
    pub plurality: Plurality,
}
