//! Prints values: `["a", 1, {"b", key = "c"}]` on one line, or with `{:#}` as an indented tree.

use super::{Table, Value, Values};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

/// Prints a list between `brackets`.
fn list(
    f: &mut Formatter<'_>,
    brackets: [&str; 2],
    items: &[Value<'_>],
    fields: &[super::table::Field<'_>],
) -> fmt::Result {
    fn line(f: &mut Formatter<'_>, depth: usize) -> fmt::Result {
        // Without a cap, deep nesting would make the output quadratic.
        if f.alternate() { write!(f, "\n{:1$}", "", depth.min(64) * 2) } else { Ok(()) }
    }
    f.write_str(brackets[0])?;
    let mut open: Vec<_> = alloc::vec![(items, fields, 0)];
    loop {
        let depth = open.len();
        let Some((items, fields, next)) = open.last_mut() else { return Ok(()) };
        let index = core::mem::replace(next, *next + 1);
        let (items, fields) = (*items, *fields);
        if index == items.len() + fields.len() {
            if index > 0 {
                line(f, depth - 1)?;
            }
            f.write_str(if depth == 1 { brackets[1] } else { "}" })?;
            open.pop();
            continue;
        }
        if index > 0 {
            f.write_str(if f.alternate() { "," } else { ", " })?;
        }
        line(f, depth)?;
        let value = match items.get(index) {
            Some(item) => item,
            None => {
                let (name, value) = &fields[index - items.len()];
                write!(f, "{name} = ")?;
                value
            }
        };
        match value {
            Value::Table(table) => {
                f.write_str("{")?;
                open.push((table.items(), table.field_list(), 0));
            }
            _ => write!(f, "{value:?}")?,
        }
    }
}

impl Debug for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Value::Nil => f.write_str("nil"),
            Value::Text(text) => Debug::fmt(text, f),
            Value::Bytes(bytes) => write!(f, "b\"{}\"", bytes.escape_ascii()),
            Value::Integer(number) => Debug::fmt(number, f),
            Value::Float(number) => Debug::fmt(number, f),
            Value::Bool(flag) => Debug::fmt(flag, f),
            Value::Table(table) => Debug::fmt(table, f),
            Value::Custom(custom) => Debug::fmt(custom, f),
        }
    }
}

/// Text is printed as it is; inside a table or a list it is quoted.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.as_str() {
            Some(text) => f.pad(text),
            None => Debug::fmt(self, f),
        }
    }
}

impl Debug for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        list(f, ["{", "}"], self.items(), self.field_list())
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(self, f)
    }
}

impl Debug for Values<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        list(f, ["[", "]"], self, &[])
    }
}

impl Display for Values<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(self, f)
    }
}
