//! Rules that declare a type: their builders, and the conversion of their values to that type.

use super::shape::{Shape, spaced};
use super::sink::{self, Local};
use super::{Builder, Current, action};
use crate::check::plural;
use crate::diagnostic::Diagnostic;
use crate::emit::rust::splice;
use crate::ir::Node;
use crate::lower::Lowering;
use crate::syntax::ast::{Code, Rule};

impl Lowering<'_> {
    /// The builder of a rule that declares its type. Its code is written later.
    pub(super) fn declared_builder(&mut self, source: usize) -> usize {
        if let Some(&builder) = self.state.declared.get(&source) {
            return builder;
        }
        let rule = &self.grammar.rules[source];
        let builder = self.add_builder(
            &rule.name,
            Builder { declared: rule.declared.clone(), ..Builder::default() },
        );
        self.state.declared.insert(source, builder);
        builder
    }

    /// Writes the builder of a rule that declares its type, and gives the rule's body.
    pub(in crate::lower) fn declared_rule(&mut self, source: usize) -> Node {
        let rule = &self.grammar.rules[source];
        let Some(declared) = &rule.declared else { return Node::EMPTY };
        let target = self.shape_of(declared);
        let is_dispatch = self.is_dispatch(source);
        let dispatches = is_dispatch.then_some(source);
        let mut current = Current {
            failed: self.state.broken[source],
            dispatches,
            recurses: self.grammar.graph.is_recursive[source],
            ..Current::default()
        };
        if !target.is_unit() {
            let way = action::way_to_guards(&rule.body, &self.grammar.properties);
            current.yielding = Some((declared.clone(), way));
        }
        let (written, (body, target), _) = self.apart(current, |this, out| {
            let (body, mut values) = this.values(&rule.body, out, Some(&target));
            let target = target.filled(&sink::shape(&values));
            if !target.is_unit() && (values.is_empty() || !sink::shape(&values).fits(&target)) {
                this.refuse(this.mismatch(rule, declared, &values, &target));
            }
            if let ([value], false) = (values.as_mut_slice(), target.is_unit()) {
                this.unbind(out, value);
            }
            let value = conformed(&values, &target, rule);
            *out += &format!("let __out: {} = {value};\n", splice::user_type(declared));
            (body, target)
        });
        let index = self.declared_builder(source);
        let builders = self.builders();
        for entry in builders.entries.iter_mut().filter(|entry| entry.0 == index) {
            entry.1 = target.clone();
        }
        let builder = &mut builders.list[index];
        (builder.code, builder.calls, builder.is_dispatch) =
            (written.code, written.calls, is_dispatch);
        body
    }

    /// The error for a rule whose `values` cannot be converted to its type.
    fn mismatch(
        &self,
        rule: &Rule,
        declared: &Code,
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
        let shape = sink::shape(values);
        let found = match values {
            [_, _, ..] if wanted.is_empty() => {
                Vec::from_iter(values.iter().map(|value| value.shape.describe())).join(", then ")
            }
            _ => shape.describe(),
        };
        let holds = self.grammar.properties.of(&rule.body);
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
            _ if values.len() > 1 && values.iter().any(|value| value.shape == Shape::Embedded) => {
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
        let message =
            format!("{subject} yields {found}, but its type is `{}`{wanted}", spaced(declared));
        Diagnostic::error(declared.span, message).help(help)
    }
}

/// The expression that gives a rule's values its declared type.
fn conformed(values: &[Local], target: &Shape, rule: &Rule) -> String {
    let targets = if let Shape::Tuple(targets) = target { targets.as_slice() } else { &[] };
    match values {
        _ if target.is_unit() => "()".into(),
        [value] => value.converted(target),
        _ => {
            let convert = |(index, value): (usize, &Local)| {
                value.converted(targets.get(index).unwrap_or(&Shape::Opaque))
            };
            splice::at(rule.body.span, &sink::parenthesised(values.iter().enumerate().map(convert)))
        }
    }
}
