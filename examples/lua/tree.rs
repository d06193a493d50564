//! The syntax tree of Lua 5.4, with a span on every statement and expression.
//! Names, and strings without escapes, borrow from the source.

use repeg::Spanned;
use std::borrow::Cow;

pub type Block<'i> = Vec<Spanned<Statement<'i>>>;
pub type Node<'i> = Spanned<Expr<'i>>;

#[derive(Debug, PartialEq)]
pub enum Statement<'i> {
    Assign(Vec<Node<'i>>, Vec<Node<'i>>),
    Call(Node<'i>),
    Label(&'i str),
    Break,
    Goto(&'i str),
    Do(Block<'i>),
    While(Node<'i>, Block<'i>),
    Repeat(Block<'i>, Node<'i>),
    /// Each condition with its block, and the block after `else`.
    If(Vec<(Node<'i>, Block<'i>)>, Option<Block<'i>>),
    For(Box<Counter<'i>>, Block<'i>),
    ForIn(Vec<&'i str>, Vec<Node<'i>>, Block<'i>),
    /// The names of `a.b.c:method`, and the function.
    Function(Vec<&'i str>, Option<&'i str>, Function<'i>),
    LocalFunction(&'i str, Function<'i>),
    Local(Vec<(&'i str, Option<Attribute>)>, Vec<Node<'i>>),
    Return(Vec<Node<'i>>),
    /// Text that was skipped after a syntax error.
    Invalid,
}

/// The head of a numeric `for`.
#[derive(Debug, PartialEq)]
pub struct Counter<'i> {
    pub name: &'i str,
    pub start: Node<'i>,
    pub limit: Node<'i>,
    pub step: Option<Node<'i>>,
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
    Parenthesised(Box<Node<'i>>),
    Suffixed(Box<Node<'i>>, Vec<Suffix<'i>>),
    Unary(Unary, Box<Node<'i>>),
    Binary(Box<Node<'i>>, Binary, Box<Node<'i>>),
    /// An expression that a syntax error left out.
    Invalid,
}

#[derive(Debug, PartialEq)]
pub enum Suffix<'i> {
    Field(&'i str),
    Index(Node<'i>),
    /// The name of the method, if it is one, and the arguments.
    Call(Option<&'i str>, Vec<Node<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'i> {
    Named(&'i str, Node<'i>),
    Keyed(Node<'i>, Node<'i>),
    Positional(Node<'i>),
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
    pub fn suffixed(head: Node<'i>, suffixes: Vec<Suffix<'i>>) -> Self {
        if suffixes.is_empty() { head.value } else { Expr::Suffixed(Box::new(head), suffixes) }
    }

    /// Moves out the operands that have operands of their own.
    fn detach(&mut self, pending: &mut Vec<Self>) {
        let mut detach = |operand: &mut Node<'i>| {
            if let Expr::Unary(..) | Expr::Binary(..) = operand.value {
                pending.push(std::mem::replace(&mut operand.value, Expr::Nil));
            }
        };
        match self {
            Expr::Unary(_, operand) => detach(operand),
            Expr::Binary(left, _, right) => [left, right].into_iter().for_each(|it| detach(it)),
            _ => {}
        }
    }
}

/// No limit bounds how deep a chain of operators is, so it is taken apart by a loop.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.detach(&mut pending);
        while let Some(mut operation) = pending.pop() {
            operation.detach(&mut pending);
        }
    }
}
