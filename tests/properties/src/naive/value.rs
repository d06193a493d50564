//! The oracle's values, typed and untyped.

use crate::notation::{quote, structure};
use std::collections::BTreeMap;

#[derive(Clone)]
pub enum Value {
    /// Text of any type, or a `char`.
    Text(Vec<u8>),
    Number(u64),
    Negative(i64),
    Table(Vec<Value>, BTreeMap<&'static str, Value>),
    /// An `Option`, a `Vec`, a tuple, a struct or a variant: its name and its parts.
    Structure(&'static str, Vec<Value>),
    /// The `Option` of a choice in which some alternative yields nothing. A loop takes its content.
    Sparse(Vec<Value>),
}

impl Value {
    /// One value as itself, and any other number as a tuple.
    pub fn tuple(mut values: Vec<Value>) -> Value {
        if values.len() == 1 { values.remove(0) } else { Value::Structure("", values) }
    }

    /// What stands for the value in a substitution or a template.
    pub fn into_text(self) -> Option<Vec<u8>> {
        match self {
            Value::Text(text) => Some(text),
            Value::Number(number) => Some(number.to_string().into()),
            Value::Negative(number) => Some(number.to_string().into()),
            _ => None,
        }
    }
}

pub fn show(values: &[Value]) -> String {
    let one = |value: &Value| match value {
        Value::Text(text) => quote(text),
        Value::Number(number) => format!("{number},"),
        Value::Negative(number) => format!("{number},"),
        Value::Table(items, fields) => {
            let field = |(name, value)| format!("{name}={}", show(std::slice::from_ref(value)));
            format!("{{{}{}}},", show(items), fields.iter().map(field).collect::<String>())
        }
        Value::Structure(name, parts) => structure(name, &show(parts)),
        Value::Sparse(content) => structure("Option", &show(content)),
    };
    values.iter().map(one).collect()
}
