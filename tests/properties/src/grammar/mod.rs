//! Random grammars: their tree, their source, and subjects for them. The build script includes
//! this folder too, so it depends on nothing.

mod generate;
mod print;
mod random;
mod sample;
mod shapes;

pub use random::Random;

/// A pattern. Codes are bytes in a grammar for bytes, and otherwise characters.
#[derive(Clone, Debug)]
pub enum Expr {
    /// These codes.
    Literal(Vec<u32>),
    /// A code within the ranges or, if the flag is set, outside them.
    Class(Vec<(u32, u32)>, bool),
    /// Each in turn.
    Sequence(Vec<Expr>),
    /// The first that matches.
    Choice(Vec<Expr>),
    /// `p^n`, `p^+n` or `p^-n`, by the least and the greatest count.
    Repeat(Box<Expr>, usize, Option<usize>),
    /// `&p`, or `!p` if the flag is set.
    Ahead(Box<Expr>, bool),
    /// `<& p`, or `<! p` if the flag is set, with the length of `p` in codes.
    Behind(Box<Expr>, bool, usize),
    /// The rule with this index.
    Call(usize),
    /// A capture around a pattern.
    Capture(Capture, Box<Expr>),
    /// `=name`.
    Same(&'static str),
    /// `%{label}`. The label [`RECOVERED`] has a rule.
    Throw(&'static str),
}

/// The label that [`Grammar::recovery`] recovers from.
pub const RECOVERED: &str = "mend";

/// A kind of capture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Capture {
    /// `{ p }`.
    Simple,
    /// `{}`.
    Position,
    /// `{: p :}`.
    Group,
    /// `{:name: p :}`.
    Named(&'static str),
    /// `$name`.
    Back(&'static str),
    /// `{| p |}`.
    Table,
    /// `{~ p ~}`.
    Substitution,
    /// `p -> '<%0>'`.
    Template,
    /// `p -> n`.
    Numbered(usize),
    /// `p -> join`.
    Join,
    /// `p ~> join`.
    Fold,
    /// `p => most`, which fails at every third position.
    Most,
    /// `p => skip`, which takes an ASCII byte and returns its values.
    Skip,
}

/// What a grammar may use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    /// Everything that an untyped pattern has.
    Full,
    /// Only what LPeg 1.0's `re` has, in ASCII.
    Lpeg,
    /// Only simple and position captures, with declared types.
    Typed,
}

/// A well-formed grammar: it has no left recursion, and no loop over what may match nothing.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The seed that it came from.
    pub seed: u64,
    /// What it may use.
    pub dialect: Dialect,
    /// The rules; matching starts at the first.
    pub rules: Vec<Expr>,
    /// The rule for the label [`RECOVERED`].
    pub recovery: Expr,
    /// The rule that is `#[memo]`, if there is one with this index.
    pub memoised: usize,
    /// It matches bytes.
    pub bytes: bool,
    /// The codes that it is mostly made of.
    pub alphabet: Vec<u32>,
}

impl Expr {
    /// `.`.
    pub const ANY: Expr = Expr::Class(Vec::new(), true);
    /// `''`.
    pub const EMPTY: Expr = Expr::Literal(Vec::new());

    fn children(&self) -> &[Expr] {
        match self {
            Expr::Sequence(parts) | Expr::Choice(parts) => parts,
            Expr::Repeat(body, ..)
            | Expr::Ahead(body, _)
            | Expr::Behind(body, ..)
            | Expr::Capture(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    fn has(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.has(test))
    }
}

impl Grammar {
    /// Whether any part of any rule passes `test`.
    pub fn has(&self, test: impl Fn(&Expr) -> bool) -> bool {
        self.rules.iter().any(|rule| rule.has(&test))
    }

    /// The bytes of `codes`.
    pub fn encode(&self, codes: &[u32]) -> Vec<u8> {
        if self.bytes {
            codes.iter().map(|&code| code as u8).collect()
        } else {
            codes.iter().filter_map(|&code| char::from_u32(code)).collect::<String>().into()
        }
    }
}

/// Whether `code` is in a class.
pub fn holds(ranges: &[(u32, u32)], negated: bool, code: u32) -> bool {
    ranges.iter().any(|&(first, last)| (first..=last).contains(&code)) != negated
}
