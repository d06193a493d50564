//! The type of a first-class pattern: its methods, and what converts to it.

use crate::dynamic::tree::{Node, Operator};
use crate::{CompileError, Peg, Subject};
use repeg_compiler::diagnostic::Span;
use repeg_compiler::limits;
use repeg_compiler::syntax::ast::Capture;
use std::ops::{Bound, RangeBounds};
use std::panic::Location;
use std::prelude::rust_2024::*;
use std::sync::Arc;
use std::{fmt, format, vec};

/// A pattern that is still being composed. [`compile`](Self::compile) makes it a [`Peg`].
///
/// Composing never fails: `compile` reports each mistake, with the line of Rust that made it.
/// Clones share their parts, and the operators take references too.
///
/// ```
/// use repeg::Pattern;
/// use repeg::lpeg::{C, Expr, R};
///
/// let number: Expr = C(R("09").repeat(1..));
/// let size = &number * "x" * &number;
/// assert_eq!(size.compile()?.parse("640x480")?, ["640", "480"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Expr(pub(in crate::dynamic) Arc<Node>);

impl Expr {
    #[track_caller]
    pub(super) fn new(operator: Operator, parts: Vec<Expr>) -> Self {
        let weights = parts.iter().map(|part| part.0.weight);
        let weight = weights.fold(operator.weight(), usize::saturating_add);
        Expr(Arc::new(Node { operator, parts, weight, call: Location::caller() }))
    }

    #[track_caller]
    pub(super) fn leaf(operator: Operator) -> Self {
        Expr::new(operator, Vec::new())
    }

    #[track_caller]
    pub(super) fn inside(&self, operator: Operator) -> Self {
        Expr::new(operator, vec![self.clone()])
    }

    /// Checks and optimises the pattern, to match text.
    ///
    /// # Errors
    ///
    /// The mistakes that [`Peg::new`] reports, such as left recursion or a loop that consumes
    /// nothing; or an argument of a combinator that makes no sense.
    pub fn compile(&self) -> Result<Peg, CompileError> {
        Peg::from_expr(self)
    }

    /// Checks and optimises the pattern, to match bytes exactly as LPeg does.
    ///
    /// # Errors
    ///
    /// As for [`compile`](Self::compile).
    pub fn compile_bytes(&self) -> Result<Peg<[u8]>, CompileError> {
        Peg::from_expr(self)
    }

    /// Matches as often as it can within `counts`, and never gives a repetition back. `n..` is
    /// LPeg's `p^n`, and `..=n` is `p^-n`.
    ///
    /// This is no operator because Rust's `^` binds more loosely than `*` and `+`, so a pattern
    /// copied from Lua would silently change its meaning.
    #[track_caller]
    pub fn repeat(&self, counts: impl RangeBounds<u32>) -> Expr {
        let min = match counts.start_bound() {
            Bound::Included(&min) => min,
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let max = match counts.end_bound() {
            Bound::Included(&max) => Some(Some(max)),
            Bound::Excluded(&above) => above.checked_sub(1).map(Some),
            Bound::Unbounded => Some(None),
        };
        self.inside(match max.filter(|max| max.is_none_or(|max| min <= max)) {
            None => Operator::Mistake("this range of counts is empty".into()),
            Some(max) if max.unwrap_or(min) > limits::COUNT => {
                Operator::Mistake(format!("this count is over the limit of {}", limits::COUNT))
            }
            Some(max) => Operator::Repeat(min, max),
        })
    }

    /// Succeeds where this pattern matches, and consumes nothing: LPeg's `#p`.
    #[track_caller]
    pub fn ahead(&self) -> Expr {
        self.inside(Operator::Look { negated: false, behind: false })
    }

    /// A named group, for [`Ct`](super::Ct) and [`Cb`](super::Cb): LPeg's `Cg(p, name)`.
    #[track_caller]
    pub fn named(&self, name: impl Into<String>) -> Expr {
        self.inside(Operator::Capture(Capture::Named(name.into(), Span::default())))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({})", self.0.call)
    }
}

macro_rules! conversions {
    ($([$($generics:tt)*] $type:ty => |$value:ident| $convert:expr;)*) => {$(
        impl<$($generics)*> From<$type> for Expr {
            #[track_caller]
            fn from($value: $type) -> Expr {
                $convert
            }
        }
    )*};
}

conversions! {
    [] &Expr => |expr| expr.clone();
    [] &[u8] => |bytes| Expr::leaf(Operator::Literal(bytes.into()));
    [const N: usize] &[u8; N] => |bytes| Expr::from(&bytes[..]);
    [] &str => |text| Expr::from(text.as_bytes());
    [] &String => |text| Expr::from(text.as_bytes());
    [] String => |text| Expr::from(text.as_bytes());
    [] char => |unit| Expr::from(unit.to_string());
    [] bool => |succeeds| if succeeds { Expr::from("") } else { super::S("") };
    [] i32 => |count| {
        let (any, length) = (Expr::leaf(Operator::Any), count.unsigned_abs());
        let all = if length == 1 { any } else { any.repeat(length..=length) };
        if count < 0 { -all } else { all }
    };
    [S: Subject + ?Sized] &Peg<S> => |peg| Expr::leaf(Operator::Compiled(peg.written()));
    [S: Subject + ?Sized] Peg<S> => |peg| Expr::from(&peg);
}
