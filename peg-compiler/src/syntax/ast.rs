//! The tree of a pattern, as written. Resolving names turns it into a flat list of rules.

pub use crate::code::Code;
use crate::code::{Type, Variant};
use crate::diagnostic::Span;
use crate::limits;
use crate::set::CharSet;
use repeg_runtime::__private::Binary;

/// A pattern and its place in the source.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it matches.
    pub kind: Kind,
    /// Where it was written.
    pub span: Span,
}

/// The operators.
#[derive(Clone, Debug)]
pub enum Kind {
    /// A pattern whose mistake has been reported. Checks assume the best of it.
    Invalid,
    /// These bytes; valid UTF-8 in a text pattern.
    Literal(Vec<u8>),
    /// One character, or one byte in a byte pattern.
    Class(CharSet),
    /// Each in turn.
    Sequence(Vec<Expr>),
    /// The first that matches.
    Choice(Vec<Expr>),
    /// As many as match, between the bounds.
    Repeat {
        /// What is repeated.
        body: Box<Expr>,
        /// The least count.
        min: u32,
        /// The greatest count, if there is one.
        max: Option<u32>,
    },
    /// `p^=name`.
    Counted(String, Box<Expr>),
    /// `&p`, `!p`, `<& p` or `<! p`.
    Look {
        /// What is tested.
        body: Box<Expr>,
        /// It must not match.
        negated: bool,
        /// It ends here, rather than starts here.
        behind: bool,
    },
    /// A rule or a parameter, before names are resolved.
    Name {
        /// The name.
        name: String,
        /// The patterns given for the rule's parameters.
        arguments: Vec<Expr>,
    },
    /// A grammar, before names are resolved. It matches its first rule, and sees no other's rules.
    Grammar(Vec<Rule>),
    /// The rule with this index, after names are resolved.
    Call(usize),
    /// A capture around a pattern, which is empty for those that take none.
    Capture(Capture, Box<Expr>),
    /// `=name`.
    BackReference(String),
    /// `%name`, where that is another pattern in the Rust program.
    External(Code),
    /// `%{label}` or `%{"message"}`.
    Throw {
        /// The label; empty if it has only a message.
        label: String,
        /// What the error says; once names are resolved, it may be the `#[message]` of `recovery`.
        message: String,
        /// The rule of the same name, after names are resolved.
        recovery: Option<usize>,
    },
    /// A pattern that errors report as one thing, by this description. With none, it is one token
    /// of a grammar that skips, and becomes a rule when names are resolved.
    Token(String, Box<Expr>),
    /// An alternative that starts a level of precedence, before the grammar is checked.
    Level(Associativity, Box<Expr>),
    /// A rule's call of itself, which may have a label, as the operand of an operator.
    Operand(Operand, Box<Expr>),
}

/// How the operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `#[left]`.
    Left,
    /// `#[right]`.
    Right,
    /// `#[none]`.
    None,
}

/// One side of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand {
    /// It stands before the operator.
    pub is_left: bool,
    /// An operand between two operators goes to the one with more power, or else to the first.
    pub power: u32,
    /// The level is not `#[none]`.
    pub chains: bool,
    /// The operator gives way to a longer literal. One that stands for left recursion does not.
    pub gives_way: bool,
}

/// The kinds of capture.
#[derive(Clone, Debug)]
pub enum Capture {
    /// `{ p }`.
    Simple,
    /// `{}`.
    Position,
    /// `%<u16be>` and its like, around the pattern for its bytes.
    Binary(Binary),
    /// `Tok::Number(_)`, around the pattern for the token.
    Fields(Variant),
    /// `{: p :}`.
    Group,
    /// `{:name: p :}`, with the span of the name.
    Named(String, Span),
    /// `{| p |}`.
    Table,
    /// `{~ p ~}`.
    Substitution,
    /// `{@ p @}`.
    Span {
        /// It comes from `#[spanned]`.
        is_implied: bool,
    },
    /// `p -> 'text'`.
    Template(String),
    /// `p -> 2`.
    Numbered(u32),
    /// `p -> f`.
    Function(Code),
    /// `p ->? f`.
    Fallible(Code),
    /// `p -> { value }`.
    Constant(Code),
    /// `$1`.
    Argument(u32),
    /// `$name`.
    Back(String),
    /// `p >> f`.
    Accumulator(Code),
    /// `p >>? f`.
    FallibleAccumulator(Code),
    /// `p ~> f`.
    Fold(Code),
    /// `p => f`.
    MatchTime(Code),
}

/// `name <- body`.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The name; empty for a rule that the compiler made.
    pub name: String,
    /// Where the name was written.
    pub span: Span,
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// The declared type.
    pub declared: Option<Type>,
    /// What it matches.
    pub body: Expr,
    /// What stands before it.
    pub attributes: Attributes,
    /// The rule that matches all that its grammar skips, after names are resolved.
    pub skip: Option<usize>,
    /// Its alternatives are operators and operands, after the grammar is checked.
    pub has_operators: bool,
}

/// The attributes of a rule.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// `#[entry]`.
    pub entry: bool,
    /// `#[memo]`.
    pub memo: bool,
    /// `#[skip]`.
    pub skip: bool,
    /// `#[token]`.
    pub token: bool,
    /// `#[spaced]`.
    pub spaced: bool,
    /// `#[spanned]`.
    pub spanned: bool,
    /// `#[node]`.
    pub node: bool,
    /// `#[left_recursive]`.
    pub left_recursive: bool,
    /// The rule is in a nested grammar, so it makes no node. Set when names are resolved.
    pub is_foreign: bool,
    /// `#[expected = "…"]`.
    pub expected: Option<String>,
    /// `#[message = "…"]`.
    pub message: Option<String>,
    /// The rule has parameters. Set when names are resolved.
    pub is_parametric: bool,
    /// The lines of the doc comment.
    pub docs: Vec<String>,
    /// The warnings that `#[allow(…)]` names.
    pub allowed: Vec<String>,
}

impl Attributes {
    /// The attribute with this name, if it is one that takes no value.
    pub fn flag(&mut self, name: &str) -> Option<&mut bool> {
        Some(match name {
            "entry" => &mut self.entry,
            "memo" => &mut self.memo,
            "skip" => &mut self.skip,
            "token" => &mut self.token,
            "spaced" => &mut self.spaced,
            "spanned" => &mut self.spanned,
            "node" => &mut self.node,
            "left_recursive" => &mut self.left_recursive,
            _ => return None,
        })
    }
}

impl Capture {
    /// The function or the constant, if this kind has one.
    pub fn code(&self) -> Option<&Code> {
        match self {
            Capture::Function(code)
            | Capture::Fallible(code)
            | Capture::Constant(code)
            | Capture::Accumulator(code)
            | Capture::FallibleAccumulator(code)
            | Capture::Fold(code)
            | Capture::MatchTime(code) => Some(code),
            _ => None,
        }
    }
}

impl Rule {
    /// A rule with no parameters, type or attributes.
    pub fn new(name: impl Into<String>, span: Span, body: Expr) -> Rule {
        Rule {
            name: name.into(),
            span,
            parameters: Vec::new(),
            declared: None,
            body,
            attributes: Attributes::default(),
            skip: None,
            has_operators: false,
        }
    }
}

impl Expr {
    /// A pattern.
    pub fn new(kind: Kind, span: Span) -> Expr {
        Expr { kind, span }
    }

    /// The pattern that matches nothing, and always succeeds.
    pub fn empty(span: Span) -> Expr {
        Expr::new(Kind::Literal(Vec::new()), span)
    }

    /// The patterns directly inside this one, apart from the rules of a grammar.
    pub fn children(&self) -> &[Expr] {
        match &self.kind {
            Kind::Sequence(parts) | Kind::Choice(parts) | Kind::Name { arguments: parts, .. } => {
                parts
            }
            Kind::Repeat { body, .. }
            | Kind::Look { body, .. }
            | Kind::Counted(_, body)
            | Kind::Capture(_, body)
            | Kind::Level(_, body)
            | Kind::Operand(_, body)
            | Kind::Token(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// The same, to be changed.
    pub fn children_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            Kind::Sequence(parts) | Kind::Choice(parts) | Kind::Name { arguments: parts, .. } => {
                parts
            }
            Kind::Repeat { body, .. }
            | Kind::Look { body, .. }
            | Kind::Counted(_, body)
            | Kind::Capture(_, body)
            | Kind::Level(_, body)
            | Kind::Operand(_, body)
            | Kind::Token(_, body) => std::slice::from_mut(body),
            _ => &mut [],
        }
    }

    /// The alternatives of a choice, or else this pattern.
    pub fn alternatives(&self) -> &[Expr] {
        if let Kind::Choice(parts) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    /// The same, to be changed.
    pub fn alternatives_mut(&mut self) -> &mut [Expr] {
        if let Kind::Choice(_) = self.kind {
            self.children_mut()
        } else {
            std::slice::from_mut(self)
        }
    }

    /// The left or the right operand of this alternative, with its call.
    pub fn operand(&self, is_left: bool) -> Option<(Operand, &Expr)> {
        match &self.kind {
            Kind::Operand(operand, call) => {
                (operand.is_left == is_left).then_some((*operand, call))
            }
            Kind::Sequence(_) | Kind::Capture(..) => {
                self.children().iter().find_map(|part| part.operand(is_left))
            }
            _ => None,
        }
    }

    /// Whether this is an operand with nothing but captures around it.
    pub fn is_only_operand(&self) -> bool {
        match &self.kind {
            Kind::Capture(_, body) => body.is_only_operand(),
            kind => matches!(kind, Kind::Operand(..)),
        }
    }

    /// Whether this surely ends the match with a label.
    pub fn always_throws(&self) -> bool {
        match &self.kind {
            Kind::Throw { recovery, .. } => recovery.is_none(),
            Kind::Sequence(parts) => parts.iter().any(Expr::always_throws),
            _ => false,
        }
    }

    /// Calls `visit` on this pattern and on everything inside it, outermost first.
    pub fn visit<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        visit(self);
        for child in self.children() {
            child.visit(visit);
        }
    }

    /// The number of operators, with long text counted as several: a measure of what a copy costs.
    pub fn weight(&self) -> usize {
        let (mut weight, mut pending) = (0, vec![self]);
        while let Some(expr) = pending.pop() {
            pending.extend(expr.children());
            let text = match &expr.kind {
                Kind::Literal(text) => text.len(),
                Kind::Class(set) => size_of_val(set.ranges()),
                Kind::Name { name: text, .. }
                | Kind::BackReference(text)
                | Kind::Counted(text, _)
                | Kind::Token(text, _)
                | Kind::Capture(
                    Capture::Template(text) | Capture::Named(text, _) | Capture::Back(text),
                    _,
                ) => text.len(),
                Kind::Throw { label, message, .. } => label.len() + message.len(),
                Kind::Grammar(rules) => {
                    pending.extend(rules.iter().map(|rule| &rule.body));
                    rules.iter().map(|rule| rule.name.len()).sum()
                }
                _ => 0,
            };
            weight += 1 + text / limits::NODE_BYTES;
        }
        weight
    }

    /// Points a pattern that is copied into another at `span` throughout, and allows its warnings.
    pub fn relocate(&mut self, span: Span) {
        self.span = span;
        self.children_mut().iter_mut().for_each(|part| part.relocate(span));
        match &mut self.kind {
            Kind::Capture(Capture::Named(_, name), _) => *name = span,
            Kind::Grammar(rules) => {
                for rule in rules {
                    rule.span = span;
                    rule.attributes.allowed.push("warnings".into());
                    rule.body.relocate(span);
                }
            }
            _ => {}
        }
    }

    /// The rule that matching this pattern itself calls.
    pub fn callee(&self) -> Option<usize> {
        match self.kind {
            Kind::Call(rule) => Some(rule),
            Kind::Throw { recovery, .. } => recovery,
            _ => None,
        }
    }
}
