//! Where the values of a pattern go: into a list that is known at compile time, or one at a time
//! into a `Vec`, a fold or the fields of a struct.

use super::action::Action;
use super::shape::Shape;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::rust::splice;
use crate::lower::Lowering;
use crate::syntax::ast::{Capture, Code, Expr, Kind};
use crate::syntax::rust;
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
    /// `p ~> f`. While only the match can tell which value is the first, the total is the `Option`
    /// named by `pending`.
    Fold { function: Code, total: Option<Local>, pending: Option<String> },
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
            Sink::Fold { function, pending: Some(pending), .. } => {
                *out += &format!("if {pending}.is_none() {{\n");
                let first = self.total(function, item[0].clone(), out);
                *out += &format!("{pending} = __rt::Some({});\n}} else {{\n", first.placed());
                let total =
                    self.bind(out, first.shape, first.span, &format!("__r.present({pending})?"));
                *out +=
                    &format!("{pending} = __rt::Some({});\n}}\n", self.fold(function, total, item));
            }
            Sink::Fold { function, total: total @ None, .. } => {
                *total = Some(self.total(function, item.swap_remove(0), out));
            }
            Sink::Fold { function, total: Some(total), .. } => {
                *out +=
                    &format!("{} = {};\n", total.name, self.fold(function, total.clone(), item));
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

    /// One step of a fold. As in LPeg, a group's values are separate arguments, unless the function
    /// is a closure that takes them as one.
    fn fold(&mut self, function: &Code, total: Local, mut item: Vec<Local>) -> String {
        if let [Local { name, shape: Shape::Tuple(parts), span }] = item.as_slice()
            && rust::closure(function).is_none_or(|closure| closure.parameters.len() != 2)
        {
            let part = |(index, shape): (usize, &Shape)| Local {
                name: format!("{name}.{index}"),
                shape: shape.clone(),
                span: *span,
            };
            item = parts.iter().enumerate().map(part).collect();
        }
        item.insert(0, total);
        self.apply(function, &item, "the value so far and the next capture give")
    }

    /// Makes the pending total of a fold its total. If there is none by then, the parse fails.
    pub(super) fn settle(&mut self, sink: &mut Sink, out: &mut String, span: Span) {
        if let Sink::Fold { total, pending, .. } = sink
            && let Some(pending) = pending.take()
        {
            *total = Some(self.bind(out, Shape::Opaque, span, &format!("__r.present({pending})?")));
        }
    }

    /// `first` as the start of a total that `function` changes: converted, if it is a closure that
    /// says what it wants.
    fn total(&mut self, function: &Code, first: Local, out: &mut String) -> Local {
        let wanted =
            rust::closure(function).and_then(|closure| closure.parameters.into_iter().next()?.1);
        let Some(wanted) = wanted else { return first };
        let shape = self.shape_of(&wanted);
        let total = Local { name: self.fresh("value"), shape, span: first.span };
        let value = first.converted(&total.shape);
        *out += &format!("let mut {}: {} = {value};\n", total.name, splice::user_type(&wanted));
        total
    }

    /// A variable keeps its type through a loop or a choice. So captured text that a `>>` in `expr`
    /// will change is converted before `expr`.
    pub(super) fn prepare_total(&mut self, expr: &Expr, sink: &mut Sink, out: &mut String) {
        let (Sink::Plain { values, .. } | Sink::List(List { waiting: values, .. })) = sink else {
            return;
        };
        if let Some(function) = self.first_accumulator(expr)
            && let Some(last) = values.last_mut()
            && matches!(last.shape, Shape::Text | Shape::Built)
        {
            *last = self.total(function, last.clone(), out);
        }
    }

    /// The function of a `>>` that comes before any other value of `expr`.
    fn first_accumulator<'e>(&self, expr: &'e Expr) -> Option<&'e Code> {
        match &expr.kind {
            Kind::Capture(
                Capture::Accumulator(function) | Capture::FallibleAccumulator(function),
                _,
            ) => Some(function),
            Kind::Sequence(parts) | Kind::Choice(parts) => self.first_accumulator(
                parts.iter().find(|part| self.grammar.properties.of(part).values)?,
            ),
            Kind::Repeat { body, .. } => self.first_accumulator(body),
            _ => None,
        }
    }

    /// Writes `p >> f`.
    pub(super) fn accumulate(
        &mut self,
        sink: &mut Sink,
        out: &mut String,
        action: &Action,
        span: Span,
    ) {
        let call = |this: &mut Self, previous: &Local| this.perform(action, Some(previous));
        match sink {
            Sink::Plain { values: own, .. } | Sink::List(List { waiting: own, .. })
                if !own.is_empty() =>
            {
                let last = own.len() - 1;
                let call = call(self, &own[last]);
                own[last] = self.bind(out, Shape::Opaque, action.function.span, &call);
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
