//! Builds the text of substitutions and templates, which is done alike with types and without.

use super::value::Value;
use super::{Evaluation, Node, Stop, meaningless};
use crate::grammar::{Capture, Dialect, Expr};

impl Evaluation<'_> {
    /// The captures among `nodes` that are inside no other. A rule with a type counts as one.
    fn outermost<'n, 'g>(&self, nodes: &'n [Node<'g>]) -> Vec<&'n Node<'g>> {
        let captures = |node: &'n Node<'g>| match node.expr {
            Expr::Capture(..) => vec![node],
            Expr::Call(rule) if self.grammar.rules[*rule].declared.is_some() => vec![node],
            _ => self.outermost(&node.children),
        };
        nodes.iter().flat_map(captures).collect()
    }

    fn first_value(&mut self, node: &Node<'_>) -> Result<Option<Value>, Stop> {
        let nodes = std::slice::from_ref(node);
        let is_typed = self.grammar.dialect == Dialect::Typed;
        Ok(if is_typed { self.typed(nodes)? } else { self.enclosed(nodes)? }.into_iter().next())
    }

    pub(super) fn substitution(&mut self, node: &Node<'_>) -> Result<Value, Stop> {
        let (mut result, mut copied) = (Vec::new(), node.start);
        for child in self.outermost(&node.children) {
            if let Some(value) = self.first_value(child)? {
                // An empty capture stands at the next token, which may be past the end.
                result.extend(&self.subject[copied..child.start.min(node.end)]);
                result.extend(value.into_text().ok_or_else(meaningless)?);
                copied = child.end.min(node.end);
            }
        }
        Ok(Value::Text([&result, &self.subject[copied..node.end]].concat()))
    }

    /// Numbers the captures in `node`, looking inside `{ p }`. Only those that the template
    /// uses are evaluated.
    fn number(
        &mut self,
        node: &Node<'_>,
        template: &str,
        slots: &mut Vec<Option<Value>>,
    ) -> Result<(), Stop> {
        for child in self.outermost(&node.children) {
            if child.capture() == Some(&Capture::Simple) {
                slots.push(Some(self.text(child)));
                self.number(child, template, slots)?;
            } else {
                let is_used = template.contains(&format!("%{}", slots.len()));
                slots.push(if is_used { self.first_value(child)? } else { None });
            }
        }
        Ok(())
    }

    pub(super) fn template(&mut self, node: &Node<'_>, template: &str) -> Result<Value, Stop> {
        let mut slots = vec![Some(self.text(node))];
        self.number(node, template, &mut slots)?;
        let (mut result, mut bytes) = (Vec::new(), template.bytes());
        while let Some(byte) = bytes.next() {
            match if byte == b'%' { bytes.next() } else { None } {
                Some(digit @ b'0'..=b'9') => {
                    let slot = slots.get(usize::from(digit - b'0')).cloned().flatten();
                    result.extend(slot.and_then(Value::into_text).ok_or_else(meaningless)?);
                }
                _ => result.push(byte),
            }
        }
        Ok(Value::Text(result))
    }
}
