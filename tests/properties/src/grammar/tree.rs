//! The patterns of a random grammar.

use super::Type;
use super::counts::COUNTS;

/// A pattern. Codes are bytes in a grammar for bytes, and otherwise characters.
#[derive(Clone, Debug)]
pub enum Expr {
    /// These codes.
    Literal(Vec<u32>),
    /// A code within the ranges or, if the flag is set, outside them.
    Class(Vec<(u32, u32)>, bool),
    /// `%i` before a literal or a class.
    Caseless(Box<Expr>),
    /// Each in turn.
    Sequence(Vec<Expr>),
    /// The first that matches.
    Choice(Vec<Expr>),
    /// `p^n`, `p^+n` or `p^-n`, by the least and the greatest count.
    Repeat(Box<Expr>, usize, Option<usize>),
    /// `p^=name`, with the fewest codes that the compiler can tell that `p` takes.
    Counted(&'static str, Box<Expr>, usize),
    /// `&p`, or `!p` if the flag is set.
    Ahead(Box<Expr>, bool),
    /// `<& p`, or `<! p` if the flag is set, with the length of `p` in codes.
    Behind(Box<Expr>, bool, usize),
    /// The rule with this index.
    Call(usize),
    /// The rule's parameter with this index, and the argument that this use gives for it.
    Parameter(usize, Box<Expr>),
    /// The embedded pattern with this index.
    Embed(usize),
    /// A capture around a pattern.
    Capture(Capture, Box<Expr>),
    /// `=name`.
    Same(&'static str),
    /// `%{label}`.
    Throw(&'static str),
    /// The rule's own name at one end of an operator: a call or, on the right, one with a label.
    Operand(Side, Box<Expr>),
}

/// An end of an alternative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// Its start.
    Left,
    /// Its end.
    Right,
}

/// The type of an integer in binary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binary {
    /// Its number of bytes.
    pub width: usize,
    /// It is in two's complement.
    pub is_signed: bool,
    /// Its least significant byte comes first.
    pub is_little: bool,
}

/// A kind of capture.
#[derive(Clone, Debug, PartialEq)]
pub enum Capture {
    /// `{ p }`.
    Simple,
    /// `{}`.
    Position,
    /// `$1`.
    Argument,
    /// `%<u16be>` and its family.
    Binary(Binary),
    /// `{: p :}`.
    Group,
    /// `{:name: p :}`.
    Named(&'static str),
    /// `$name`.
    Back(&'static str),
    /// `{| p |}`; in a typed grammar, a list.
    Table,
    /// `{| p |}` as the struct with this index.
    Record(usize),
    /// `{@ p @}`.
    Span,
    /// A match of a `#[spanned]` rule. It is never drawn.
    RuleSpan,
    /// `{~ p ~}`.
    Substitution,
    /// `p -> 'text'`.
    Template(&'static str),
    /// `p -> n`.
    Numbered(usize),
    /// `p -> LOOKUP`, a map from `a` to `one` and from `b` to `two`.
    Map,
    /// `p -> { … }`, which is the text `ab`.
    Constant,
    /// `p -> f` or `p ->? f`.
    Function(Action),
    /// `p >> f` or `p >>? f`.
    Accumulator(Action),
    /// `p ~> f`.
    Fold(Action),
    /// `p => f`.
    Guard(Action),
}

/// A function that a grammar can name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    /// Makes a digest of its arguments. A typed grammar's calls of it are recorded.
    Join,
    /// As `Join`, but it returns a `Result`, and refuses some digests.
    Check,
    /// As `Join`, but never recorded: nothing says when a typed fold takes its steps.
    Blend,
    /// As `Join`, but if the first argument is a table, it returns that with the digest in a field.
    Put,
    /// Its text, twice.
    Doubled,
    /// The variant of `Tree` with this name.
    Variant(&'static str),
    /// Makes a branch of two trees.
    Graft,
    /// A guard that fails at every third position.
    Most,
    /// A guard that takes an ASCII byte. It yields its arguments or, if it is typed, that byte.
    Skip,
    /// As `Most`, but it yields a digest of its arguments.
    Give,
}

/// A function as it is written after an arrow.
#[derive(Clone, Debug, PartialEq)]
pub struct Action {
    /// What it does.
    pub function: Function,
    /// In a typed grammar, each value that it takes, with the type that text is converted to.
    pub parameters: Vec<Option<Type>>,
    /// It is written as a closure.
    pub is_closure: bool,
}

impl From<Function> for Action {
    fn from(function: Function) -> Action {
        Action { function, parameters: Vec::new(), is_closure: false }
    }
}

impl Capture {
    pub(super) fn around(self, body: Expr) -> Expr {
        Expr::Capture(self, body.into())
    }
}

impl Expr {
    /// `.`.
    pub const ANY: Expr = Expr::Class(Vec::new(), true);
    /// `''`.
    pub const EMPTY: Expr = Expr::Literal(Vec::new());

    pub(super) fn repeat(self, min: usize, max: Option<usize>) -> Expr {
        Expr::Repeat(self.into(), min, max)
    }

    /// The patterns directly inside.
    pub fn children(&self) -> &[Expr] {
        match self {
            Expr::Sequence(parts) | Expr::Choice(parts) => parts,
            Expr::Caseless(body)
            | Expr::Repeat(body, ..)
            | Expr::Counted(_, body, _)
            | Expr::Ahead(body, _)
            | Expr::Behind(body, ..)
            | Expr::Operand(_, body)
            | Expr::Parameter(_, body)
            | Expr::Capture(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// The patterns directly inside for which any other of their kind could stand.
    pub(super) fn replaceable(&mut self) -> &mut [Expr] {
        match self {
            Expr::Sequence(parts) | Expr::Choice(parts) => parts,
            Expr::Capture(Capture::Position | Capture::Argument | Capture::Back(_), _)
            | Expr::Capture(Capture::Binary(_), _) => &mut [],
            Expr::Capture(Capture::Named(name), _) if COUNTS.contains(name) => &mut [],
            Expr::Repeat(body, ..)
            | Expr::Ahead(body, _)
            | Expr::Parameter(_, body)
            | Expr::Capture(_, body) => std::slice::from_mut(body),
            _ => &mut [],
        }
    }

    /// What stands for the operand at this end of an alternative, if it has one.
    pub fn operand(&self, side: Side) -> Option<&Expr> {
        match self {
            Expr::Operand(own, body) => (*own == side).then_some(body),
            _ => self.children().iter().find_map(|child| child.operand(side)),
        }
    }

    /// How many calls of `rule` it has.
    pub fn calls(&self, rule: usize) -> usize {
        let own = usize::from(matches!(self, Expr::Call(callee) if *callee == rule));
        own + self.children().iter().map(|child| child.calls(rule)).sum::<usize>()
    }

    pub(super) fn has(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.has(test))
    }

    pub(super) fn visit<'e>(&'e self, visitor: &mut impl FnMut(&'e Expr)) {
        visitor(self);
        self.children().iter().for_each(|child| child.visit(visitor));
    }

    /// What a rule with this body is given for its parameters.
    pub(super) fn arguments(&self) -> Vec<&Expr> {
        let mut arguments = std::collections::BTreeMap::new();
        self.visit(&mut |expr| {
            if let Expr::Parameter(index, argument) = expr {
                arguments.insert(*index, &**argument);
            }
        });
        arguments.into_values().collect()
    }
}
