//! The syntax tree of a query. Names and strings borrow from the source, unless they have an escape.

use std::borrow::Cow;

pub type Name<'i> = Cow<'i, str>;

#[derive(Debug, PartialEq)]
pub struct Select<'i> {
    pub is_distinct: bool,
    pub columns: Vec<Column<'i>>,
    pub from: Option<Table<'i>>,
    pub joins: Vec<Join<'i>>,
    pub filter: Option<Expr<'i>>,
    pub groups: Vec<Expr<'i>>,
    pub having: Option<Expr<'i>>,
    pub order: Vec<(Expr<'i>, Direction)>,
    pub limit: Option<u64>,
    pub offset: Option<u64>,
}

#[derive(Debug, PartialEq)]
pub enum Column<'i> {
    /// `*`, with the names before it, as in `users.*`.
    All(Vec<Name<'i>>),
    /// An expression and its alias.
    One(Expr<'i>, Option<Name<'i>>),
}

/// A source of rows and its alias.
#[derive(Debug, PartialEq)]
pub enum Table<'i> {
    Named(Vec<Name<'i>>, Option<Name<'i>>),
    Query(Box<Select<'i>>, Option<Name<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Join<'i> {
    Cross(Table<'i>),
    On(Side, Table<'i>, Expr<'i>),
    Using(Side, Table<'i>, Vec<Name<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Side {
    Inner,
    Left,
    Right,
    Full,
}

#[derive(Debug, PartialEq)]
pub enum Direction {
    Ascending,
    Descending,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'i> {
    Null,
    Boolean(bool),
    /// The digits as written, since SQL's numbers are exact.
    Number(&'i str),
    String(Cow<'i, str>),
    Column(Vec<Name<'i>>),
    /// The argument of `count(*)`.
    Rows,
    /// A function, whether it has `DISTINCT`, and its arguments.
    Call(Name<'i>, bool, Vec<Expr<'i>>),
    Query(Box<Select<'i>>),
    /// An operator and its operands, from left to right.
    Apply(Operator, Vec<Expr<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Not,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Like,
    In,
    Between,
    IsNull,
    Exists,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
}

impl<'i> Expr<'i> {
    pub fn prefix(operator: Operator, operand: Self) -> Self {
        Expr::Apply(operator, vec![operand])
    }

    pub fn infix(left: Self, operator: Operator, right: Self) -> Self {
        Expr::Apply(operator, vec![left, right])
    }

    /// A test such as `a NOT IN (b, c)`, which becomes `NOT (a IN (b, c))`.
    pub fn test(left: Self, is_negated: bool, operator: Operator, mut rest: Vec<Self>) -> Self {
        rest.insert(0, left);
        let test = Expr::Apply(operator, rest);
        if is_negated { Expr::prefix(Operator::Not, test) } else { test }
    }
}

/// No limit bounds how deep a chain of operators is, so it is taken apart by a loop.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        let Expr::Apply(_, pending) = self else { return };
        while let Some(mut operand) = pending.pop() {
            if let Expr::Apply(_, operands) = &mut operand {
                pending.append(operands);
            }
        }
    }
}
