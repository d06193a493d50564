//! The syntax tree of Lua 5.4. Names, and strings without escapes, borrow from the source.

use std::borrow::Cow;

pub type Block<'i> = Vec<Statement<'i>>;

#[derive(Debug, PartialEq)]
pub enum Statement<'i> {
    Assign(Vec<Expr<'i>>, Vec<Expr<'i>>),
    Call(Expr<'i>),
    Label(&'i str),
    Break,
    Goto(&'i str),
    Do(Block<'i>),
    While(Expr<'i>, Block<'i>),
    Repeat(Block<'i>, Expr<'i>),
    /// Each condition with its block, and the block after `else`.
    If(Vec<(Expr<'i>, Block<'i>)>, Option<Block<'i>>),
    For(Box<Counter<'i>>, Block<'i>),
    ForIn(Vec<&'i str>, Vec<Expr<'i>>, Block<'i>),
    /// The names of `a.b.c:method`, and the function.
    Function(Vec<&'i str>, Option<&'i str>, Function<'i>),
    LocalFunction(&'i str, Function<'i>),
    Local(Vec<(&'i str, Option<Attribute>)>, Vec<Expr<'i>>),
    Return(Vec<Expr<'i>>),
    /// Text that was skipped after a syntax error.
    Invalid,
}

/// The head of a numeric `for`.
#[derive(Debug, PartialEq)]
pub struct Counter<'i> {
    pub name: &'i str,
    pub start: Expr<'i>,
    pub limit: Expr<'i>,
    pub step: Option<Expr<'i>>,
}

#[derive(Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub struct Function<'i> {
    pub parameters: Vec<&'i str>,
    pub is_variadic: bool,
    pub body: Block<'i>,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'i> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'i, [u8]>),
    Varargs,
    Function(Box<Function<'i>>),
    Table(Vec<Field<'i>>),
    Name(&'i str),
    /// Parentheses are kept, because they cut a list of values down to one.
    Parenthesised(Box<Expr<'i>>),
    Suffixed(Box<Expr<'i>>, Vec<Suffix<'i>>),
    Unary(Unary, Box<Expr<'i>>),
    Binary(Box<Operation<'i>>),
    /// An expression that a syntax error left out.
    Invalid,
}

#[derive(Debug, PartialEq)]
pub enum Suffix<'i> {
    Field(&'i str),
    Index(Expr<'i>),
    /// The name of the method, if it is one, and the arguments.
    Call(Option<&'i str>, Vec<Expr<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'i> {
    Named(&'i str, Expr<'i>),
    Keyed(Expr<'i>, Expr<'i>),
    Positional(Expr<'i>),
}

#[derive(Debug, PartialEq)]
pub struct Operation<'i> {
    pub left: Expr<'i>,
    pub operator: Binary,
    pub right: Expr<'i>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Not,
    Negate,
    Length,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl<'i> Expr<'i> {
    pub fn binary(left: Self, operator: Binary, right: Self) -> Self {
        Expr::Binary(Box::new(Operation { left, operator, right }))
    }

    pub fn suffixed(self, suffixes: Vec<Suffix<'i>>) -> Self {
        if suffixes.is_empty() { self } else { Expr::Suffixed(Box::new(self), suffixes) }
    }
}

/// `1 + 1 + … + 1` is built by a loop, so no limit bounds how deep its left side is. It is taken
/// apart by a loop too.
impl Drop for Operation<'_> {
    fn drop(&mut self) {
        while let Expr::Binary(mut inner) = std::mem::replace(&mut self.left, Expr::Nil) {
            std::mem::swap(&mut self.left, &mut inner.left);
        }
    }
}
