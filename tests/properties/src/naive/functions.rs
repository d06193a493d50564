//! What the functions of a grammar are given, and what they return.

use super::value::{Value, show};
use super::{Evaluation, Node, Stop, typed};
use crate::grammar::{Action, Dialect, Function};
use crate::notation::{digest, is_refused};

impl Evaluation<'_> {
    fn is_typed(&self) -> bool {
        self.grammar.dialect == Dialect::Typed
    }

    /// The values of a whole match.
    pub(super) fn output(&mut self, nodes: &[Node<'_>]) -> Result<Vec<Value>, Stop> {
        if self.is_typed() {
            Ok(vec![Value::tuple(self.typed(nodes)?)])
        } else {
            self.untyped(nodes)
        }
    }

    /// The values inside a capture.
    fn nested(&mut self, node: &Node<'_>) -> Result<Vec<Value>, Stop> {
        if self.is_typed() { self.typed(&node.children) } else { self.enclosed(&node.children) }
    }

    /// The values inside a capture or, if there are none, its text.
    pub(super) fn inner(&mut self, node: &Node<'_>) -> Result<Vec<Value>, Stop> {
        let values = self.nested(node)?;
        Ok(if values.is_empty() { vec![self.text(node)] } else { values })
    }

    /// What the action of the capture `node` is given.
    pub(super) fn arguments(
        &mut self,
        action: &Action,
        previous: Option<Value>,
        node: &Node<'_>,
    ) -> Result<Vec<Value>, Stop> {
        let mut values = Vec::from_iter(previous);
        let takes_text = !self.is_typed() || action.parameters.len() > values.len();
        values.extend(if takes_text { self.inner(node)? } else { self.nested(node)? });
        for (value, kind) in values.iter_mut().zip(&action.parameters) {
            if let Some(kind) = kind {
                typed::convert(value, kind)?;
            }
        }
        Ok(values)
    }

    /// What a function returns for the capture `node`.
    pub(super) fn apply(
        &mut self,
        function: Function,
        mut values: Vec<Value>,
        node: &Node<'_>,
    ) -> Result<Value, Stop> {
        let sum = digest(&show(&values));
        if self.is_typed() && matches!(function, Function::Join | Function::Check) {
            *self.actions += &format!("{sum} ");
        }
        let result = if self.is_typed() {
            Value::Number(sum)
        } else {
            Value::Text(format!("h{sum}").into())
        };
        Ok(match (function, values.first_mut()) {
            (Function::Check, _) if is_refused(sum) => {
                return Err(Stop::Error(format!("Action at {}..{}", node.start, node.end)));
            }
            (Function::Put, Some(Value::Table(_, fields))) => {
                fields.insert("sum", result);
                values.swap_remove(0)
            }
            (Function::Doubled, Some(Value::Text(text))) => Value::Text(text.repeat(2)),
            (Function::Variant(name), _) => Value::Structure(name, values),
            (Function::Graft, _) => {
                Value::Structure("Branch", vec![Value::Structure("Vec", values)])
            }
            _ => result,
        })
    }
}
