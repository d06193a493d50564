//! Serialises values as strings, numbers, and `{"items": […], "fields": {…}}` tables.

use super::{Table, Value, Values};
use crate::Limits;
use crate::limits::stack_address;
use serde::ser::{Error, Serialize, SerializeStruct, Serializer};

/// A part of a value, with the stack address at which serialising began. Serde recurses, so a
/// value that is nested too deeply must be an error before it overflows the stack.
struct Nested<T>(T, usize);

struct Fields<'v, 'i>(&'v Table<'i>);

impl Serialize for Nested<&Value<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Table(table) => Nested(table, self.1).serialize(serializer),
            leaf => serialize_leaf(leaf, serializer),
        }
    }
}

fn serialize_leaf<S: Serializer>(value: &Value<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    match (value, value.as_str()) {
        (_, Some(text)) => serializer.serialize_str(text),
        (Value::Bytes(bytes), _) => serializer.serialize_bytes(bytes),
        (Value::Integer(number), _) => serializer.serialize_i64(*number),
        (Value::Float(number), _) => serializer.serialize_f64(*number),
        (Value::Bool(flag), _) => serializer.serialize_bool(*flag),
        (Value::Custom(custom), _) => serializer.collect_str(&format_args!("{custom:?}")),
        _ => serializer.serialize_unit(),
    }
}

impl Serialize for Nested<&Table<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.1.saturating_sub(stack_address()) > Limits::new().native_stack {
            return Err(S::Error::custom("the tables are nested too deeply to serialise"));
        }
        let mut table = serializer.serialize_struct("Table", 2)?;
        table.serialize_field("items", &Nested(self.0.items(), self.1))?;
        table.serialize_field("fields", &Nested(Fields(self.0), self.1))?;
        table.end()
    }
}

impl Serialize for Nested<&[Value<'_>]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeSeq;
        let mut items = serializer.serialize_seq(Some(self.0.len()))?;
        for item in self.0 {
            items.serialize_element(&Nested(item, self.1))?;
        }
        items.end()
    }
}

impl Serialize for Nested<Fields<'_, '_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut fields = serializer.serialize_map(Some(self.0.0.field_list().len()))?;
        for (name, value) in self.0.0.fields() {
            fields.serialize_entry(name, &Nested(value, self.1))?;
        }
        fields.end()
    }
}

/// Bytes that are valid UTF-8 become a string, and a [`Custom`](super::Custom) its printed form.
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(self, stack_address()).serialize(serializer)
    }
}

impl Serialize for Table<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(self, stack_address()).serialize(serializer)
    }
}

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested(&self[..], stack_address()).serialize(serializer)
    }
}
