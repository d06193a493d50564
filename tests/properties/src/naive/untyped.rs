//! Evaluates the captures of an untyped grammar, by LPeg 1.1's manual.

use super::value::Value;
use super::{Evaluation, Node, Skip, Stop, meaningless};
use crate::grammar::{Capture, Function};
use crate::notation::ARGUMENT;
use std::collections::BTreeMap;

const UNSPECIFIED: Stop = Stop::Skip(Skip::Unspecified);

impl Evaluation<'_> {
    /// The values of a whole match.
    pub(super) fn untyped(&mut self, nodes: &[Node<'_>]) -> Result<Vec<Value>, Stop> {
        let mut values = Vec::new();
        for node in nodes {
            match node.capture() {
                Some(Capture::Accumulator(_)) if values.is_empty() => {
                    return Err(self.inner(node).err().unwrap_or_else(meaningless));
                }
                _ => self.push(node, &mut values)?,
            }
        }
        Ok(values)
    }

    /// The values of the captures inside another.
    pub(super) fn enclosed(&mut self, nodes: &[Node<'_>]) -> Result<Vec<Value>, Stop> {
        let mut values = Vec::new();
        nodes.iter().try_for_each(|node| self.push(node, &mut values))?;
        Ok(values)
    }

    /// Adds the values of one capture to those before it.
    fn push(&mut self, node: &Node<'_>, values: &mut Vec<Value>) -> Result<(), Stop> {
        let kind = node.capture().expect("only captures have nodes");
        match kind {
            Capture::Simple => {
                values.push(self.text(node));
                values.extend(self.enclosed(&node.children)?);
            }
            Capture::Position => values.push(Value::Number(node.start as u64)),
            Capture::Argument => values.push(Value::Number(ARGUMENT.into())),
            Capture::Binary(binary) => values.push(self.binary(*binary, node)),
            Capture::Constant => values.push(Value::Text(b"ab".into())),
            Capture::Group => values.extend(self.inner(node)?),
            Capture::Named(_) | Capture::Numbered(0) => {}
            Capture::Back(_) => {
                values.extend(self.inner(node.children.first().ok_or_else(meaningless)?)?);
            }
            Capture::Table | Capture::Record(_) => values.push(self.table(node)?),
            Capture::Span | Capture::RuleSpan => values.push(self.span(node)?),
            Capture::Substitution => values.push(self.substitution(node)?),
            Capture::Template(template) => values.push(self.template(node, template)?),
            Capture::Numbered(index) => {
                values.push(self.inner(node)?.into_iter().nth(index - 1).ok_or_else(meaningless)?);
            }
            Capture::Map => values.extend(match &self.inner(node)?[0] {
                Value::Text(key) if key == b"a" => Some(Value::Text(b"one".into())),
                Value::Text(key) if key == b"b" => Some(Value::Text(b"two".into())),
                _ => None,
            }),
            Capture::Function(action) | Capture::Accumulator(action) => {
                let accumulates = matches!(kind, Capture::Accumulator(_));
                let previous = accumulates.then(|| values.pop().ok_or(UNSPECIFIED)).transpose()?;
                let arguments = self.arguments(action, previous, node)?;
                values.push(self.apply(action.function, arguments, node)?);
            }
            Capture::Fold(action) => {
                let (first, rest) = node.children.split_first().ok_or_else(meaningless)?;
                let first = self.enclosed(std::slice::from_ref(first))?.into_iter().next();
                let mut total = first.ok_or_else(meaningless)?;
                // A `>>` here changes the total, and is then folded as a capture without values.
                for child in rest {
                    let mut arguments = vec![total];
                    self.push(child, &mut arguments)?;
                    total = self.apply(action.function, arguments, child)?;
                }
                values.push(total);
            }
            Capture::Guard(_) => values.extend_from_slice(&node.returned),
        }
        Ok(())
    }

    fn span(&mut self, node: &Node<'_>) -> Result<Value, Stop> {
        let (mut items, mut fields) = (self.inner(node)?, BTreeMap::new());
        if let (Some(Capture::RuleSpan), [Value::Table(inner, more)]) = (node.capture(), &items[..])
            && more.contains_key("start")
            && more.len() == 2
        {
            (items, fields) = (inner.clone(), more.clone());
        }
        fields.insert("start", Value::Number(node.start as u64));
        fields.insert("end", Value::Number(node.end as u64));
        Ok(Value::Table(items, fields))
    }

    fn table(&mut self, node: &Node<'_>) -> Result<Value, Stop> {
        let (mut items, mut fields) = (Vec::new(), BTreeMap::new());
        for child in &node.children {
            match child.capture() {
                Some(Capture::Named(name)) => {
                    _ = fields.insert(*name, self.inner(child)?.swap_remove(0));
                }
                // The previous value is the table. LPeg goes on to fill whatever is returned.
                Some(Capture::Accumulator(action)) => {
                    if action.function != Function::Put {
                        return Err(UNSPECIFIED);
                    }
                    let mut values = vec![Value::Table(items, fields)];
                    self.push(child, &mut values)?;
                    let Some(Value::Table(same, more)) = values.pop() else {
                        return Err(UNSPECIFIED);
                    };
                    (items, fields) = (same, more);
                }
                _ => self.push(child, &mut items)?,
            }
        }
        Ok(Value::Table(items, fields))
    }
}
