//! Evaluates a tree of captures, by LPeg's manual.

use crate::answer::escape;
use crate::definitions::digest;
use crate::grammar::Capture;

#[derive(Clone)]
pub enum Value {
    Text(Vec<u8>),
    Position(usize),
    /// As it is shown.
    Table(String),
}

#[derive(Clone)]
pub struct Node {
    pub kind: Capture,
    pub start: usize,
    pub end: usize,
    /// For a back capture, the group that it refers to, if there is one.
    pub children: Vec<Node>,
    /// What a match-time function returned.
    pub returned: Vec<Value>,
}

pub fn show(values: &[Value]) -> String {
    let one = |value: &Value| match value {
        Value::Text(text) => format!("'{}',", escape(text)),
        Value::Position(position) => format!("{position},"),
        Value::Table(table) => format!("{{{table}}},"),
    };
    values.iter().map(one).collect()
}

fn join(values: &[Value]) -> Value {
    Value::Text(digest(&show(values)).into())
}

/// The values of `nodes`, or `None` if one of them has no meaning.
pub fn all(nodes: &[Node], subject: &[u8]) -> Option<Vec<Value>> {
    nodes.iter().try_fold(Vec::new(), |mut values, node| {
        values.extend(node.values(subject)?);
        Some(values)
    })
}

impl Node {
    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Node::size).sum::<usize>()
    }

    /// The values of the captures inside or, if they have none, the text.
    pub fn inner(&self, subject: &[u8]) -> Option<Vec<Value>> {
        let mut values = all(&self.children, subject)?;
        if values.is_empty() {
            values.push(Value::Text(subject[self.start..self.end].into()));
        }
        Some(values)
    }

    fn values(&self, subject: &[u8]) -> Option<Vec<Value>> {
        let text = &subject[self.start..self.end];
        Some(match self.kind {
            Capture::Simple => {
                [vec![Value::Text(text.into())], all(&self.children, subject)?].concat()
            }
            Capture::Position => vec![Value::Position(self.start)],
            Capture::Group => self.inner(subject)?,
            Capture::Named(_) | Capture::Numbered(0) => Vec::new(),
            Capture::Back(_) => self.children.first()?.inner(subject)?,
            Capture::Template => vec![Value::Text([b"<", text, b">"].concat())],
            Capture::Numbered(index) => vec![self.inner(subject)?.get(index - 1)?.clone()],
            Capture::Join => vec![join(&self.inner(subject)?)],
            Capture::Most | Capture::Skip => self.returned.clone(),
            Capture::Table => {
                let (mut table, mut fields) = (String::new(), std::collections::BTreeMap::new());
                for child in &self.children {
                    match child.kind {
                        Capture::Named(name) => {
                            fields.insert(name, show(&child.inner(subject)?[..1]));
                        }
                        _ => table += &show(&child.values(subject)?),
                    }
                }
                table.extend(fields.iter().map(|(name, value)| format!("{name}={value}")));
                vec![Value::Table(table)]
            }
            Capture::Substitution => {
                let (mut result, mut copied) = (Vec::new(), self.start);
                for child in &self.children {
                    let replacement = match child.values(subject)?.into_iter().next() {
                        Some(Value::Text(text)) => text,
                        Some(Value::Position(position)) => position.to_string().into(),
                        Some(Value::Table(_)) => return None,
                        None => continue,
                    };
                    result.extend([&subject[copied..child.start], &replacement].concat());
                    copied = child.end;
                }
                vec![Value::Text([&result, &subject[copied..self.end]].concat())]
            }
            Capture::Fold => {
                let (first, rest) = self.children.split_first()?;
                let mut total = first.values(subject)?.into_iter().next()?;
                for child in rest {
                    total = join(&[vec![total], child.values(subject)?].concat());
                }
                vec![total]
            }
        })
    }
}
