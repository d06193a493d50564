//! Writes the Rust of a grammar: its types, its structs and its `peg!` item.

use super::{Grammar, Plurality, Type};

impl Grammar {
    /// The name of this pattern's struct.
    pub fn item_name(&self) -> String {
        format!("{}{}", self.name, if self.is_twin { "Twin" } else { "" })
    }

    /// Whether a type mentions the subject's lifetime.
    pub(super) fn borrows(&self, kind: &Type) -> bool {
        self.spell(kind).contains("'i")
    }

    /// A type as Rust writes it.
    pub(super) fn spell(&self, kind: &Type) -> String {
        let subject = if self.bytes { "[u8]" } else { "str" };
        match kind {
            Type::Text | Type::Digits | Type::Letter => format!("&'i {subject}"),
            Type::Built => format!("Cow<'i, {subject}>"),
            Type::Owned => if self.bytes { "Vec<u8>" } else { "String" }.into(),
            Type::Position => "usize".into(),
            Type::Value => "Value<'i>".into(),
            Type::Short => "u16".into(),
            Type::Long => "u64".into(),
            Type::Char => "char".into(),
            Type::Tree => "Tree".into(),
            Type::Option(inner) => format!("Option<{}>", self.spell(inner)),
            Type::List(inner) => format!("Vec<{}>", self.spell(inner)),
            Type::Spanned(inner) => format!("Spanned<{}>", self.spell(inner)),
            Type::Tuple(parts) => {
                format!(
                    "({})",
                    Vec::from_iter(parts.iter().map(|part| self.spell(part))).join(", ")
                )
            }
            Type::Record(index) => {
                let borrows = self.records[*index].iter().any(|field| self.borrows(&field.item));
                format!("{}S{index}{}", self.name, if borrows { "<'i>" } else { "" })
            }
            Type::Output(index) => {
                let inner = &self.embedded[*index];
                let declared = inner.rules[0].declared.as_ref();
                declared.map_or("Values<'i>".into(), |declared| inner.spell(declared))
            }
        }
    }

    fn record_item(&self, index: usize) -> String {
        let fields = self.records[index].iter().map(|field| {
            let kind = match field.plurality {
                Plurality::Once => field.item.clone(),
                Plurality::Optional => Type::Option(field.item.clone().into()),
                Plurality::Repeated => Type::List(field.item.clone().into()),
            };
            format!("{}: {}", field.name, self.spell(&kind))
        });
        let name = self.spell(&Type::Record(index));
        format!("record! {{ {name} {{ {} }} }}\n", Vec::from_iter(fields).join(", "))
    }

    /// The items that define this pattern, with `attributes` before each `grammar`.
    pub fn items(&self, attributes: &str) -> String {
        let mut items = String::new();
        // A twin shares its structs, and what it embeds, with the original.
        if !self.is_twin {
            items.extend(self.embedded.iter().map(|inner| inner.items(attributes)));
            items.extend((0..self.records.len()).map(|index| self.record_item(index)));
        }
        if !self.is_nested {
            let bytes = if self.bytes { "#[bytes]" } else { "" };
            let (name, source) = (self.item_name(), self.macro_source());
            items += &format!("peg! {{ {attributes} {bytes} grammar {name} = {source:?}; }}\n");
        }
        items
    }
}
