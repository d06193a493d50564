//! The value of a table capture.

use super::{NIL, Value};
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ops::Index;

pub(crate) type Field<'i> = (Cow<'i, str>, Value<'i>);

/// The result of `{| p |}`: the values of `p` as items, and its named groups as fields.
///
/// ```
/// use repeg::{Pattern, Table, peg};
///
/// let values = peg!("{| {:name: %a+ :} (' ' {%d+})* |}").parse("ada 18 15")?;
/// let table: &Table = values[0].as_table().unwrap();
/// assert_eq!(table.items(), ["18", "15"]);
/// assert_eq!(table.get("name").unwrap().as_str(), Some("ada"));
/// # Ok::<(), repeg::Error>(())
/// ```
#[derive(Default)]
pub struct Table<'i>(
    /// `Drop` empties it, and leaving that to `Drop` alone keeps recursive glue out of the binary.
    ManuallyDrop<Contents<'i>>,
);

#[derive(Default)]
struct Contents<'i> {
    items: Vec<Value<'i>>,
    /// Sorted by name. Boxed because most tables have none, and every `Value` is as large as this.
    #[allow(clippy::box_collection)]
    fields: Option<Box<Vec<Field<'i>>>>,
}

impl<'i> Table<'i> {
    /// An empty table.
    #[must_use]
    pub const fn new() -> Self {
        Table(ManuallyDrop::new(Contents { items: Vec::new(), fields: None }))
    }

    #[inline]
    pub(crate) fn with_items(items: Vec<Value<'i>>) -> Self {
        Table(ManuallyDrop::new(Contents { items, fields: None }))
    }

    /// The items, in order.
    #[must_use]
    pub fn items(&self) -> &[Value<'i>] {
        &self.0.items
    }

    /// Takes the items out of the table.
    #[must_use]
    pub fn into_items(mut self) -> Vec<Value<'i>> {
        core::mem::take(&mut self.0.items)
    }

    /// The fields, in order of name.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = (&str, &Value<'i>)> {
        self.field_list().iter().map(|(name, value)| (&**name, value))
    }

    /// The field with this name.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<&Value<'i>> {
        let fields = self.field_list();
        Some(&fields[fields.binary_search_by(|field| (*field.0).cmp(name)).ok()?].1)
    }

    /// Appends an item.
    pub fn push(&mut self, value: impl Into<Value<'i>>) {
        self.0.items.push(value.into());
    }

    /// Sets a field, replacing any of the same name.
    pub fn insert(&mut self, name: impl Into<Cow<'i, str>>, value: impl Into<Value<'i>>) {
        let (name, fields) = (name.into(), self.0.fields.get_or_insert_default());
        match fields.binary_search_by(|field| field.0.cmp(&name)) {
            Ok(index) => fields[index].1 = value.into(),
            Err(index) => fields.insert(index, (name, value.into())),
        }
    }

    /// Sets an item, after as many `Nil`s as it takes to reach it.
    pub(crate) fn set(&mut self, index: usize, value: Value<'i>) {
        let items = &mut self.0.items;
        items.resize(items.len().max(index + 1), Value::Nil);
        items[index] = value;
    }

    pub(super) fn field_list(&self) -> &[Field<'i>] {
        self.0.fields.as_deref().map_or(&[], Vec::as_slice)
    }

    /// The items and then the values of the fields.
    pub(super) fn children(&self) -> impl Iterator<Item = &Value<'i>> {
        self.0.items.iter().chain(self.field_list().iter().map(|field| &field.1))
    }

    /// A deep copy, with `leaf` copying whatever is not a table.
    pub(super) fn map<'o>(
        &self,
        leaf: fn(&Value<'i>) -> Value<'o>,
        name: fn(&Cow<'i, str>) -> Cow<'o, str>,
    ) -> Table<'o> {
        let mut pending = Vec::new();
        let mut current = (self, self.children(), Vec::new());
        loop {
            match current.1.next() {
                Some(Value::Table(table)) => {
                    pending.push(core::mem::replace(
                        &mut current,
                        (table, table.children(), Vec::new()),
                    ));
                }
                Some(value) => current.2.push(leaf(value)),
                None => {
                    let (original, _, mut items) = current;
                    let names = original.field_list().iter().map(|field| name(&field.0));
                    let fields: Vec<_> =
                        names.zip(items.split_off(original.0.items.len())).collect();
                    let copy = Table(ManuallyDrop::new(Contents {
                        items,
                        fields: (!fields.is_empty()).then(|| Box::new(fields)),
                    }));
                    let Some(outer) = pending.pop() else { return copy };
                    current = outer;
                    current.2.push(Value::Table(copy));
                }
            }
        }
    }

    /// Empties the table. Tables more than `depth` levels down go to `deferred`.
    fn dismantle(&mut self, depth: u32, deferred: &mut Vec<Table<'i>>) {
        let mut release = |value: Value<'i>| match value {
            Value::Table(table) if depth == 0 => deferred.push(table),
            Value::Table(mut table) => table.dismantle(depth - 1, deferred),
            _ => {}
        };
        core::mem::take(&mut self.0.items).into_iter().for_each(&mut release);
        if let Some(fields) = self.0.fields.take() {
            fields.into_iter().for_each(|field| release(field.1));
        }
    }
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        const NATIVE_DEPTH: u32 = 16;
        if self.0.items.capacity() == 0 && self.0.fields.is_none() {
            return;
        }
        let mut deferred = Vec::new();
        self.dismantle(NATIVE_DEPTH, &mut deferred);
        while let Some(mut table) = deferred.pop() {
            table.dismantle(NATIVE_DEPTH, &mut deferred);
        }
    }
}

impl Clone for Table<'_> {
    fn clone(&self) -> Self {
        self.map(Value::clone, Cow::clone)
    }
}

/// The item at this index, from 0; `Nil` if there is none.
impl<'i> Index<usize> for Table<'i> {
    type Output = Value<'i>;

    fn index(&self, index: usize) -> &Value<'i> {
        self.0.items.get(index).unwrap_or(&NIL)
    }
}

/// The field with this name; `Nil` if there is none.
impl<'i> Index<&str> for Table<'i> {
    type Output = Value<'i>;

    fn index(&self, name: &str) -> &Value<'i> {
        self.get(name).unwrap_or(&NIL)
    }
}

impl<'i, T: Into<Value<'i>>> FromIterator<T> for Table<'i> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Table::with_items(items.into_iter().map(Into::into).collect())
    }
}
