//! Writes the outputs of patterns in the [notation](crate::notation) of the oracles.

use crate::notation::{enter, quote, structure};
use repeg::tree::{Step, Tree};
use repeg::{Spanned, Subject, Value, Values};
use std::borrow::Cow;

/// Writes LPeg's values.
pub fn show(values: &[Value<'_>]) -> String {
    let one = |value: &Value<'_>| match (value, value.as_bytes()) {
        (_, Some(bytes)) => quote(bytes),
        (Value::Table(table), _) => {
            let field = |(name, value)| format!("{name}={}", show(std::slice::from_ref(value)));
            format!("{{{}{}}},", show(table.items()), table.fields().map(field).collect::<String>())
        }
        _ => format!("{value},"),
    };
    values.iter().map(one).collect()
}

/// A typed value of any shape, or the output of an untyped pattern.
pub trait Show {
    /// The value, as a part of a typed one.
    fn show(&self) -> String;

    /// The value, as the whole output of a pattern.
    fn show_output(&self) -> String {
        self.show()
    }
}

/// Writes a typed value that has these parts.
pub fn show_parts(name: &str, parts: &[&dyn Show]) -> String {
    structure(name, &show_all(parts))
}

/// Writes each of `values`.
pub fn show_all(values: &[&dyn Show]) -> String {
    values.iter().map(|value| value.show()).collect()
}

impl Show for Values<'_> {
    fn show(&self) -> String {
        structure("Values", &show(self))
    }

    fn show_output(&self) -> String {
        show(self)
    }
}

impl<S: Subject + ?Sized> Show for Tree<'_, S> {
    fn show(&self) -> String {
        let step = |step: Step<'_, '_, S>| match step {
            Step::Enter(node) => {
                let counts = (node.children().count(), node.descendants().count());
                enter(node.rule(), node.is_skipped(), &node.range(), counts)
            }
            Step::Text(node) => quote(node.text().as_ref()),
            Step::Leave(_) => ")".into(),
        };
        self.root().walk().map(step).collect()
    }
}

macro_rules! shows {
    ($([$($generics:tt)*] $type:ty, |$value:pat_param| $text:expr;)*) => {$(
        impl<$($generics)*> Show for $type {
            fn show(&self) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}

shows! {
    [] Value<'_>, |value| show(std::slice::from_ref(value));
    [] &str, |text| quote(text.as_bytes());
    [] String, |text| quote(text.as_bytes());
    [] Cow<'_, str>, |text| quote(text.as_bytes());
    [] &[u8], |bytes| quote(bytes);
    [] Vec<u8>, |bytes| quote(bytes);
    [] Cow<'_, [u8]>, |bytes| quote(bytes);
    [] (), |()| "(),".into();
    [] char, |letter| letter.to_string().show();
    [] u16, |number| format!("{number},");
    [] u64, |number| format!("{number},");
    [] usize, |number| format!("{number},");
    [T: Show] Option<T>, |option| structure("Option", &option.as_ref().map_or(String::new(), T::show));
    [T: Show] Vec<T>, |items| structure("Vec", &items.iter().map(T::show).collect::<String>());
    [T: Show] Spanned<T>, |it| show_parts("Spanned", &[&it.value, &it.span.start, &it.span.end]);
    [A: Show, B: Show] (A, B), |(a, b)| show_parts("", &[a, b]);
    [A: Show, B: Show, C: Show] (A, B, C), |(a, b, c)| show_parts("", &[a, b, c]);
}

/// Defines a struct that a table of named groups becomes.
#[macro_export]
macro_rules! record {
    ($name:ident $(<$life:lifetime>)? { $($field:ident: $type:ty),* }) => {
        struct $name $(<$life>)? { $($field: $type),* }

        impl $(<$life>)? $crate::show::Show for $name $(<$life>)? {
            fn show(&self) -> String {
                $crate::show::show_parts("Record", &[$(&self.$field),*])
            }
        }
    };
}
