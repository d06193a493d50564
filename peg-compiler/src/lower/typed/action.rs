//! Calls of the user's functions in a typed grammar: actions, and the guards of `=>`.

use super::{Steps, Want};
use crate::check::plural;
use crate::code::{Code, Type};
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::Node;
use crate::ir::builder::{Local, Operation, Read, Step};
use crate::ir::shape::Shape;
use crate::lower::Lowering;
use crate::syntax::ast::{Capture, Expr, Kind};
use repeg_runtime::__private::Binary;
use repeg_runtime::__private::program::{capture, flag, guard};

/// A function, and what its pattern has given it.
pub struct Action<'a> {
    pub function: &'a Code,
    pub values: Vec<Local>,
    /// Where the pattern starts, if the function may fail.
    pub start: Option<Local>,
}

/// The help for an action that may have been meant for a whole sequence.
pub const BINDS_TIGHTLY: &str =
    "an action applies only to the pattern just before it; group a longer one: `(a b) -> f`";

/// The help for a count of values that `%name` may have upset.
pub const EMBEDDED_YIELDS: &str =
    "`%name` yields one value, that pattern's output; `%name -> 0` drops it";

/// The type that `function` wants first, if it is a closure that says.
pub fn first_wanted(function: &Code) -> Option<&Type> {
    function.closure()?.parameters.first()?.declared.as_ref()
}

impl<'g> Lowering<'g> {
    /// Whether a guard in `expr` yields the value of a rule with that body. Such a guard is the
    /// last of an alternative that would otherwise yield nothing.
    pub(super) fn yields_by_guard(&self, expr: &Expr) -> bool {
        let has_values = |part| self.grammar.properties.of(part).values;
        match &expr.kind {
            Kind::Capture(Capture::MatchTime(_), _) => true,
            Kind::Capture(Capture::Span { is_implied: true }, body) => self.yields_by_guard(body),
            Kind::Sequence(parts) => {
                !has_values(expr) && parts.iter().any(|part| self.yields_by_guard(part))
            }
            Kind::Choice(parts) => {
                let others =
                    Vec::from_iter(parts.iter().filter(|part| !self.yields_by_guard(part)));
                others.len() < parts.len()
                    && others.into_iter().all(|part| has_values(part) || part.always_throws())
            }
            _ => false,
        }
    }

    /// Adds a call of `action`, which takes `previous` first if it accumulates.
    pub(super) fn perform(
        &mut self,
        out: &mut Steps,
        mut action: Action<'_>,
        previous: Option<Local>,
    ) -> Local {
        let source = match previous {
            Some(_) => "the previous value and this pattern give",
            None => "the pattern yields",
        };
        action.values.splice(..0, previous);
        self.apply(out, action, source)
    }

    /// Adds a call of `action`. `source` says in words where its values come from, for the error if
    /// there is the wrong number.
    pub(super) fn apply(&mut self, out: &mut Steps, action: Action<'_>, source: &str) -> Local {
        let Action { function, values, start } = action;
        let parameters = function.closure().map(|closure| &closure.parameters);
        if let Some(closure) =
            function.closure().filter(|closure| closure.parameters.len() != values.len())
        {
            let (takes, given) = (closure.parameters.len(), values.len());
            let message =
                format!("this closure takes {}, but {source} {given}", plural(takes, "value"));
            let shapes = Vec::from_iter(values.iter().map(|value| value.shape.describe()));
            let error = Diagnostic::error(closure.head, message).help(match given {
                0 => "there are no values".into(),
                _ => format!("the values are: {}", shapes.join("; ")),
            });
            let embeds = values.iter().any(|value| matches!(value.shape, Shape::Embedded(_)));
            self.refuse(error.help(if embeds && given > takes {
                EMBEDDED_YIELDS
            } else {
                BINDS_TIGHTLY
            }));
        }
        let operation = if start.is_some() { Operation::TryApply } else { Operation::Apply };
        let mut inputs = Vec::from_iter(start);
        for (index, value) in values.into_iter().enumerate() {
            // Text is converted for a constructor, and for a parameter that says what it wants.
            let declared = parameters.and_then(|all| all.get(index)?.declared.as_ref());
            let wanted = declared.map(|declared| self.shape_of(declared));
            inputs.push(match wanted.or(function.is_constructor().then_some(Shape::Opaque)) {
                Some(target) => self.convert(out, value, &target),
                None => value,
            });
        }
        self.add(out, Step::new(operation(function.clone()), inputs, function.span), Shape::Opaque)
    }

    /// The site that gives a count: `function` of the text at `span`, or of the number that it is.
    pub(in crate::lower) fn count_site(
        &mut self,
        function: &Code,
        binary: Option<Binary>,
        span: Span,
    ) -> u32 {
        self.matcher.flags |= flag::EFFECTS;
        let (block, ..) = self.apart(self.state.failed, |this, out| {
            let value = match binary {
                Some(it) => this.read(out, Read::GuardedBinary(it), Shape::Number(it), span),
                None => this.read(out, Read::Guarded, Shape::Text, span),
            };
            let count =
                this.perform(out, Action { function, values: vec![value], start: None }, None);
            out.push(Step::new(Operation::Count, vec![count], span));
            (Node::EMPTY, Vec::new())
        });
        self.typed_site("count", block)
    }

    /// Lowers `body => function`. It yields a value only if that has a `declared` type. If
    /// `is_captured`, it stands for the `{ }` around it too.
    pub(in crate::lower) fn typed_guard(
        &mut self,
        function: &Code,
        body: &'g Expr,
        declared: Option<&Type>,
        is_captured: bool,
    ) -> Node {
        self.matcher.flags |= flag::NEEDS_LOG | flag::EFFECTS;
        let span = function.span;
        if let Some(declared) =
            declared.filter(|it| it.borrows && self.grammar.options.token_type.is_some())
        {
            let message =
                format!("a guard cannot yield `{declared}`, which borrows from the tokens");
            let cure = "capture what it tests outside the guard: `{ Tok::Name => test }`";
            self.refuse(Diagnostic::error(span, message).help(cure));
        }
        let (block, node, _) = self.apart(self.state.failed, |this, out| {
            let (node, mut values) = this.values(body, out, Want::default());
            if values.is_empty() && function.arity() != Some(1) {
                values.push(this.read(out, Read::Guarded, Shape::Text, body.span));
            }
            let shape = Shape::Declared(Box::new(Type {
                is_flat: true,
                ..Type::opaque("&mut Cursor", span)
            }));
            let cursor = this.read(out, Read::Cursor, shape.clone(), span);
            values.insert(0, this.make(out, Operation::Lend(cursor.clone()), shape, span));
            let action = Action { function, values, start: None };
            let result = this.apply(out, action, "the cursor and the pattern's values make");
            out.push(Step::new(Operation::Decide(cursor, declared.cloned()), vec![result], span));
            (node, Vec::new())
        });
        let site = self.typed_site("guard", block);
        let how = match declared {
            Some(_) => guard::YIELDS,
            None if is_captured => guard::CAPTURED,
            None => guard::TESTS,
        };
        Node::Sequence(vec![self.open(capture::TYPED_MATCH_TIME, how), node, Node::Guard(site)])
    }
}
