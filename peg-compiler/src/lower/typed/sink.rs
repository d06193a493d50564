//! Where the values of a pattern go: into a list that is known at compile time, or one at a time
//! into a `Vec`, a fold or the fields of a struct.

use super::shape::Shape;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::rust::splice;
use crate::lower::Lowering;
use crate::syntax::ast::Code;
use std::collections::BTreeSet;

/// A value in a local variable of the builder.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub shape: Shape,
    /// The pattern that yields it.
    pub span: Span,
}

impl Local {
    /// The variable, placed so that rustc's errors about it point at its pattern.
    pub fn placed(&self) -> String {
        splice::at(self.span, &self.name)
    }

    pub fn converted(&self, target: &Shape) -> String {
        splice::at(self.span, &self.shape.convert(&self.name, target))
    }

    /// What stands in the code for the converted value, until the target is known.
    pub fn placeholder(&self) -> String {
        format!("\u{1}{}\u{1}", self.name)
    }
}

/// The shape of `values` as one value.
pub fn shape(values: &[Local]) -> Shape {
    Shape::of_values(values.iter().map(|value| value.shape.clone()).collect())
}

/// One part as itself, and any other number as a tuple.
pub fn parenthesised(parts: impl Iterator<Item = String>) -> String {
    let mut parts: Vec<String> = parts.collect();
    if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(", ")) }
}

/// `values` as one expression.
pub fn tuple(values: &[Local]) -> String {
    parenthesised(values.iter().map(Local::placed))
}

/// The pattern that binds what [`tuple`] makes.
pub fn pattern(values: &[Local]) -> String {
    parenthesised(values.iter().map(|value| format!("mut {}", value.name)))
}

pub enum Sink {
    /// The values in order. `previous` is the one before them, in an enclosing block.
    Plain { values: Vec<Local>, previous: Option<Local> },
    /// The items of `{| p |}`.
    List(List),
    /// `p ~> f`.
    Fold { function: Code, total: Option<Local> },
    /// The named groups of `{| p |}`.
    Record(Record),
}

pub struct List {
    pub name: String,
    /// Values that wait to be pushed, so that room for them and for a loop after them can be
    /// reserved at once.
    pub waiting: Vec<Local>,
    /// Every value that is pushed anywhere.
    pub pushed: Vec<Local>,
}

impl List {
    pub fn flush(&mut self, out: &mut String) {
        for value in self.waiting.drain(..) {
            *out += &format!("__rt::push(&mut {}, {});\n", self.name, value.placeholder());
            self.pushed.push(value);
        }
    }
}

#[derive(Default)]
pub struct Record {
    pub fields: Vec<Field>,
    /// The fields that every match so far has set.
    pub certain: BTreeSet<String>,
    pub in_loop: bool,
}

pub struct Field {
    pub name: String,
    pub span: Span,
    pub local: String,
    /// It is set inside a loop, so it is a `Vec`.
    pub repeats: bool,
}

impl Lowering<'_> {
    /// Hands the values of one capture to `sink`.
    pub(super) fn give(&mut self, sink: &mut Sink, out: &mut String, mut item: Vec<Local>) {
        match sink {
            _ if item.is_empty() => {}
            Sink::Plain { values, .. } => values.append(&mut item),
            Sink::List(list) => list.waiting.append(&mut item),
            Sink::Fold { total: total @ None, .. } => *total = Some(item.swap_remove(0)),
            Sink::Fold { function, total: Some(total) } => {
                item.insert(0, total.clone());
                let call =
                    self.apply(function, &item, "the value so far and the next capture give");
                *out += &format!("{} = {call};\n", total.name);
            }
            Sink::Record(_) => {
                let error = Diagnostic::error(
                    item[0].span,
                    "this value has no name, in a table of named groups",
                );
                self.refuse(error.help("name it after a field of the struct: `{:field: … :}`"));
            }
        }
    }

    /// Writes `p >> function`, where `p` has given `values`.
    pub(super) fn accumulate(
        &mut self,
        sink: &mut Sink,
        out: &mut String,
        function: &Code,
        values: Vec<Local>,
        span: Span,
    ) {
        let call = |this: &mut Self, previous: &Local| {
            let arguments: Vec<Local> =
                std::iter::once(previous.clone()).chain(values.iter().cloned()).collect();
            this.apply(function, &arguments, "the previous value and this pattern give")
        };
        match sink {
            Sink::Plain { values: own, .. } | Sink::List(List { waiting: own, .. })
                if !own.is_empty() =>
            {
                let last = own.len() - 1;
                let call = call(self, &own[last]);
                own[last] = self.bind(out, Shape::Opaque, function.span, &call);
            }
            Sink::Plain { previous: Some(previous), .. }
            | Sink::Fold { total: Some(previous), .. } => {
                *out += &format!("{} = {};\n", previous.name, call(self, previous));
            }
            Sink::List(list) if !list.pushed.is_empty() => {
                let last = self.bind(
                    out,
                    Shape::Opaque,
                    span,
                    &format!("__r.present({}.pop())?", list.name),
                );
                *out += &format!("{}.push({});\n", list.name, call(self, &last));
            }
            _ if self.state.current.is_closure => {
                self.state.current.needs_previous = true;
                self.state.current.failed = true;
            }
            _ => {
                let error = Diagnostic::error(
                    span,
                    "`>>` changes the previous value, but there is none before it here",
                );
                self.refuse(
                    error.help("start with a capture, as in `number ('+' number >> add)*`"),
                );
            }
        }
    }
}
