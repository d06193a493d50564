//! Rules that declare a type: their builders, and the conversion of their values to that type.

use super::{Want, action, shape};
use crate::check::plural;
use crate::code::Type;
use crate::diagnostic::Diagnostic;
use crate::ir::Node;
use crate::ir::builder::{Block, Local};
use crate::ir::shape::Shape;
use crate::lower::Lowering;
use crate::syntax::ast::{Expr, Rule};

impl<'g> Lowering<'g> {
    /// The builder of a rule that declares its type. Its body is written later.
    pub(super) fn declared_builder(&mut self, source: usize) -> usize {
        if let Some(&builder) = self.state.declared.get(&source) {
            return builder;
        }
        let rule = &self.grammar.rules[source];
        let builder = self.add_builder(&rule.name, Block::default());
        self.builders().list[builder].declared = rule.declared.clone();
        self.state.declared.insert(source, builder);
        builder
    }

    /// Writes the builder of a rule that declares its type, and gives the rule's body.
    pub(in crate::lower) fn declared_rule(&mut self, source: usize) -> Node {
        let (rule, index) = (&self.grammar.rules[source], self.declared_builder(source));
        let (body, node) = if rule.has_operators {
            self.typed_operators(source)
        } else {
            let (body, node, target) = self.declared_value(source, &rule.body);
            let entries = self.builders().entries.iter_mut();
            entries.filter(|entry| entry.0 == index).for_each(|entry| entry.1 = target.clone());
            (body, node)
        };
        self.builders().list[index].body = body;
        node
    }

    /// Lowers `expr`, the body of `source` or an alternative of it, to one value of the rule's type.
    /// Gives that type too, with each `_` filled in.
    pub(super) fn declared_value(&mut self, source: usize, expr: &'g Expr) -> (Block, Node, Shape) {
        let rule = &self.grammar.rules[source];
        let Some(declared) = &rule.declared else {
            return (Block::default(), Node::EMPTY, Shape::Opaque);
        };
        let mut target = self.shape_of(declared);
        let guard = Some(declared).filter(|_| !target.is_unit() && self.yields_by_guard(expr));
        let (body, node, _) = self.apart(self.state.broken[source], |this, out| {
            let want = Want { shape: Some(&target), guard, ..Want::default() };
            let (node, values) = this.values(expr, out, want);
            target = target.filled(&shape(&values));
            if target.is_unit() {
                return (node, Vec::new());
            } else if values.is_empty() || !shape(&values).fits(&target) {
                this.refuse(this.mismatch(rule, expr, declared, &values, &target));
            }
            let values = this.convert_all(out, values, &target);
            let span = if let [only] = values.as_slice() { only.span } else { expr.span };
            (node, vec![this.grouped(out, values, span)])
        });
        (body, node, target)
    }

    /// The error for a rule whose `values` cannot be converted to its type.
    fn mismatch(
        &self,
        rule: &Rule,
        expr: &Expr,
        declared: &Type,
        values: &[Local],
        target: &Shape,
    ) -> Diagnostic {
        let subject =
            if rule.name.is_empty() { "the pattern".into() } else { format!("`{}`", rule.name) };
        let wanted = match target {
            Shape::Tuple(parts) if parts.len() != values.len() => {
                format!(", which takes {}", plural(parts.len(), "value"))
            }
            _ => String::new(),
        };
        let shape = shape(values);
        let found = match values {
            [_, _, ..] if wanted.is_empty() => {
                Vec::from_iter(values.iter().map(|value| value.shape.describe())).join(", then ")
            }
            _ => shape.describe(),
        };
        let holds = self.grammar.properties.of(expr);
        let help = match (&shape, target) {
            _ if values.is_empty() && holds.plain_fields => {
                "named groups become the fields of a struct only inside `{| … |}`"
            }
            _ if values.is_empty() && holds.effects => {
                "a guard yields a value in a rule of its own, as in `item: Type <- p => f`"
            }
            _ if values.is_empty() => {
                "capture the text that is to be converted, as in `{ [0-9]+ }`"
            }
            _ if values.len() > 1
                && values.iter().any(|value| matches!(value.shape, Shape::Embedded(_))) =>
            {
                action::EMBEDDED_YIELDS
            }
            (Shape::Tuple(_), Shape::List(_)) => "`{| … |}` gathers all the values into one `Vec`",
            _ if matches!(values, [_, .., Local { shape: Shape::Opaque, .. }]) => {
                action::BINDS_TIGHTLY
            }
            (Shape::Built, Shape::Text) => "declare `Cow<'i, str>` or `String`",
            (Shape::List(_), Shape::List(item)) if matches!(**item, Shape::Tuple(_)) => {
                "`{: … :}` makes one tuple of the values of each item"
            }
            (Shape::List(_), Shape::Text | Shape::Declared(_)) => {
                "a capture inside a loop gives a `Vec`; to capture the whole run, put the loop inside the braces"
            }
            _ => "change the type, or make the value with an action: `(…) -> f`",
        };
        if rule.has_operators {
            let message = format!(
                "this alternative yields {found}, but the type of {subject} is `{declared}`{wanted}"
            );
            let help = if values.len() > 1 {
                "make one value of them with an action: `(…) -> f`"
            } else {
                help
            };
            return Diagnostic::error(expr.span, message).help(help);
        }
        let message = format!("{subject} yields {found}, but its type is `{declared}`{wanted}");
        Diagnostic::error(declared.span, message).help(help)
    }
}
