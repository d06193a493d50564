//! Evaluates the match of a typed grammar, by the table "What a pattern yields" in `docs/typed.md`.
//! It reads only the types that the source declares, not those that the generator aimed at.

use super::value::Value;
use super::{Evaluation, Node, Stop, meaningless};
use crate::grammar::{
    Capture, Dialect, Expr, FATAL, Function, Grammar, Plurality, RECOVERED, Type,
};
use crate::notation::ARGUMENT;

/// Whether `expr` yields any value. `open` holds the rules that the question has come through.
fn yields(grammar: &Grammar, expr: &Expr, open: &[usize]) -> bool {
    match expr {
        Expr::Ahead(..) | Expr::Behind(..) => false,
        Expr::Capture(Capture::Guard(action), _) => action.function != Function::Most,
        Expr::Capture(Capture::Named(_) | Capture::Numbered(0) | Capture::Accumulator(_), _) => {
            false
        }
        Expr::Capture(..) | Expr::Embed(_) => true,
        Expr::Throw(RECOVERED) => grammar.recovery.iter().any(|call| yields(grammar, call, open)),
        Expr::Call(rule) => match &grammar.rules[*rule].declared {
            Some(declared) => *declared != Type::UNIT,
            None if open.contains(rule) => false,
            None => yields(grammar, &grammar.rules[*rule].body, &[open, &[*rule]].concat()),
        },
        _ => expr.children().iter().any(|part| yields(grammar, part, open)),
    }
}

/// Converts the text in `value` to a declared type.
pub(super) fn convert(value: &mut Value, kind: &Type) -> Result<(), Stop> {
    fn parse<T: std::str::FromStr>(text: &[u8]) -> Result<T, Stop> {
        let parsed = std::str::from_utf8(text).ok().and_then(|text| text.parse().ok());
        parsed.ok_or_else(|| Stop::Error("Conversion".into()))
    }
    if let Value::Sparse(content) = value {
        *value = Value::Structure("Option", std::mem::take(content));
    }
    match (&mut *value, kind) {
        (Value::Text(text), Type::Short) => *value = Value::Number(parse::<u16>(text)?.into()),
        (Value::Text(text), Type::Long) => *value = Value::Number(parse(text)?),
        (Value::Text(text), Type::Char) => _ = parse::<char>(text)?,
        (Value::Structure(_, items), Type::Option(kind) | Type::List(kind)) => {
            items.iter_mut().try_for_each(|item| convert(item, kind))?;
        }
        (Value::Structure(_, parts), Type::Spanned(kind)) => convert(&mut parts[0], kind)?,
        (Value::Structure(_, parts), Type::Tuple(kinds)) => {
            parts.iter_mut().zip(kinds).try_for_each(|(part, kind)| convert(part, kind))?;
        }
        _ => {}
    }
    Ok(())
}

/// What a capture does with the values inside it.
#[derive(Clone, Copy, PartialEq)]
enum Gathering {
    /// It takes them as they are yielded: an option as an `Option`, and a loop as a `Vec`.
    Shaped,
    /// It takes them one by one, as a list and a fold do.
    Flat,
}

impl Evaluation<'_> {
    /// What `nodes` yield.
    pub(super) fn typed(&mut self, nodes: &[Node<'_>]) -> Result<Vec<Value>, Stop> {
        self.gathered(nodes, Gathering::Shaped)
    }

    fn gathered(&mut self, nodes: &[Node<'_>], gathering: Gathering) -> Result<Vec<Value>, Stop> {
        let mut values = Vec::new();
        nodes.iter().try_for_each(|node| self.gather(node, gathering, &mut values))?;
        Ok(values)
    }

    /// Adds what `node` yields to the values before it, the last of which a `>>` changes.
    fn gather(
        &mut self,
        node: &Node<'_>,
        gathering: Gathering,
        values: &mut Vec<Value>,
    ) -> Result<(), Stop> {
        let (grammar, before) = (self.grammar, values.len());
        let yields = |expr| gathering == Gathering::Shaped && yields(grammar, expr, &[]);
        let mut parts = node.children.iter();
        match node.expr {
            Expr::Capture(kind, _) => self.capture(kind, node, values)?,
            Expr::Embed(index) => values.push(self.embedded(&grammar.embedded[*index], node)?),
            Expr::Call(rule) if grammar.rules[*rule].declared.is_some() => {
                let mut value = Value::tuple(self.typed(&node.children)?);
                for kind in grammar.rules[*rule].declared.iter().filter(|kind| **kind != Type::UNIT)
                {
                    convert(&mut value, kind)?;
                    values.push(value.clone());
                }
            }
            Expr::Repeat(body, ..) | Expr::Counted(_, body, _) if yields(body) => {
                let is_option = matches!(node.expr, Expr::Repeat(_, 0, Some(1)));
                for turn in parts {
                    let start = values.len();
                    self.gather(turn, gathering, values)?;
                    match Value::tuple(values.split_off(start)) {
                        Value::Sparse(content) if !is_option => values.extend(content),
                        item => values.push(item),
                    }
                }
                let items = values.split_off(before);
                values.push(Value::Structure(if is_option { "Option" } else { "Vec" }, items));
            }
            Expr::Choice(alternatives) => {
                parts.try_for_each(|part| self.gather(part, gathering, values))?;
                let is_silent = |part| !matches!(part, &Expr::Throw(FATAL)) && !yields(part);
                if yields(node.expr) && alternatives.iter().any(is_silent) {
                    let own = Some(values.split_off(before)).filter(|own| !own.is_empty());
                    values.push(Value::Sparse(Vec::from_iter(own.map(Value::tuple))));
                }
            }
            _ => parts.try_for_each(|part| self.gather(part, gathering, values))?,
        }
        Ok(())
    }

    fn embedded(&mut self, grammar: &Grammar, node: &Node<'_>) -> Result<Value, Stop> {
        let mut inner = Evaluation { grammar, subject: self.subject, actions: self.actions };
        let values = inner.output(&node.children)?;
        Ok(match grammar.dialect {
            Dialect::Typed => Value::tuple(values),
            _ => Value::Structure("Values", values),
        })
    }

    fn capture(
        &mut self,
        kind: &Capture,
        node: &Node<'_>,
        values: &mut Vec<Value>,
    ) -> Result<(), Stop> {
        let value = match kind {
            Capture::Simple => {
                values.push(self.text(node));
                values.extend(self.typed(&node.children)?);
                return Ok(());
            }
            Capture::Guard(_) => {
                values.extend_from_slice(&node.returned);
                return Ok(());
            }
            Capture::Named(_) | Capture::Numbered(0) => return Ok(()),
            Capture::Position => Value::Number(node.start as u64),
            Capture::Argument => Value::Number(ARGUMENT.into()),
            Capture::Binary(binary) => self.binary(*binary, node),
            Capture::Constant => Value::Text(b"ab".into()),
            Capture::Group => Value::tuple(self.inner(node)?),
            Capture::Numbered(index) => self.inner(node)?.swap_remove(index - 1),
            Capture::Back(_) => {
                self.inner(node.children.first().ok_or_else(meaningless)?)?.swap_remove(0)
            }
            Capture::Span | Capture::RuleSpan => {
                let value = match Value::tuple(self.inner(node)?) {
                    Value::Structure("Spanned", mut parts) if *kind == Capture::RuleSpan => {
                        parts.swap_remove(0)
                    }
                    value => value,
                };
                let [start, end] = [node.start, node.end].map(|at| Value::Number(at as u64));
                Value::Structure("Spanned", vec![value, start, end])
            }
            Capture::Substitution => self.substitution(node)?,
            Capture::Template(template) => self.template(node, template)?,
            Capture::Table => {
                Value::Structure("Vec", self.gathered(&node.children, Gathering::Flat)?)
            }
            Capture::Record(index) => self.record(*index, node)?,
            Capture::Function(action) | Capture::Accumulator(action) => {
                let previous = if let Capture::Accumulator(_) = kind { values.pop() } else { None };
                let arguments = self.arguments(action, previous, node)?;
                self.apply(action.function, arguments, node)?
            }
            Capture::Fold(action) => {
                let mut items = self.gathered(&node.children, Gathering::Flat)?.into_iter();
                let first = items.next().ok_or_else(meaningless)?;
                items.try_fold(first, |total, item| {
                    let item =
                        if let Value::Structure("", parts) = item { parts } else { vec![item] };
                    self.apply(action.function, [vec![total], item].concat(), node)
                })?
            }
            Capture::Map => unreachable!("a typed grammar has no maps"),
        };
        values.push(value);
        Ok(())
    }

    /// The groups among `nodes` that are inside no other capture, each with its value.
    fn groups(&mut self, nodes: &[Node<'_>]) -> Result<Vec<(&'static str, Value)>, Stop> {
        let mut groups = Vec::new();
        for node in nodes {
            match node.capture() {
                Some(Capture::Named(name)) => groups.push((*name, Value::tuple(self.inner(node)?))),
                Some(_) => {}
                None => groups.extend(self.groups(&node.children)?),
            }
        }
        Ok(groups)
    }

    fn record(&mut self, index: usize, node: &Node<'_>) -> Result<Value, Stop> {
        let (groups, mut fields) = (self.groups(&node.children)?, Vec::new());
        for field in &self.grammar.records[index] {
            let own = groups.iter().filter(|group| group.0 == field.name);
            let mut items = Vec::from_iter(own.map(|group| group.1.clone()));
            items.iter_mut().try_for_each(|item| convert(item, &field.item))?;
            fields.push(match field.plurality {
                Plurality::Once => items.pop().ok_or_else(meaningless)?,
                Plurality::Optional => Value::Structure("Option", items),
                Plurality::Repeated => Value::Structure("Vec", items),
            });
        }
        Ok(Value::Structure("Record", fields))
    }
}
