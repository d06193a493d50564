//! Where the values of a pattern go: into a list that is known at compile time, or one at a time
//! into a `Vec`, a fold or the fields of a struct. `>>` changes the last that went there.

use super::action::{Action, first_wanted};
use super::fold::Fold;
use super::record::Record;
use super::{Steps, ungrouped, update};
use crate::code::Code;
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::builder::{self, Block, Local, Operation, Step};
use crate::ir::shape::Shape;
use crate::lower::Lowering;

pub enum Sink {
    /// The values in order. `previous` is the one before them, in an enclosing block.
    Plain { values: Vec<Local>, previous: Option<Local> },
    /// The items of `{| p |}`.
    List(List),
    /// `p ~> f`.
    Fold(Fold),
    /// The named groups of `{| p |}`.
    Record(Record),
}

pub struct List {
    pub local: Local,
    /// Values that wait to be pushed, so that room for them and for a loop after them can be
    /// reserved at once.
    pub waiting: Vec<Local>,
    /// The shape and the place of every value that is pushed anywhere.
    pushed: Vec<(Shape, Span)>,
    /// An earlier iteration of a loop around the current pattern may have pushed a value.
    pub is_filling: bool,
    /// The values of one capture are one item.
    pub groups: bool,
}

impl List {
    pub fn flush(&mut self, out: &mut Steps) {
        for value in self.waiting.drain(..) {
            let span = value.span;
            self.pushed.push((value.shape.clone(), span));
            out.push(Step::new(Operation::Push(self.local.clone()), vec![value], span));
        }
    }
}

impl Lowering<'_> {
    /// Hands the values of one capture to `sink`.
    pub(super) fn give(&mut self, sink: &mut Sink, out: &mut Steps, mut item: Vec<Local>) {
        let Some(span) = item.first().map(|first| first.span) else { return };
        match sink {
            Sink::List(list) if list.groups => list.waiting.push(self.grouped(out, item, span)),
            Sink::Plain { values, .. } | Sink::List(List { waiting: values, .. }) => {
                values.append(&mut item)
            }
            Sink::Fold(fold) => self.fold_in(fold, out, item),
            Sink::Record(_) => {
                let error =
                    Diagnostic::error(span, "this value has no name, in a table of named groups");
                let error = error.help("name it after a field of the struct: `{:field: … :}`");
                let mut referenced = self.grammar.properties.referenced.iter();
                self.refuse(match referenced.find(|name| !name.starts_with('_')) {
                    Some(name) => error.help(format!(
                        "if `{name}` only serves back references, call it `_{name}`, and it is no field"
                    )),
                    None => error,
                });
            }
        }
    }

    /// Makes one `Vec` of what `fill` gives its sink. If `converts`, the items become whatever rustc
    /// infers as they are pushed, which saves a pass over the list.
    pub(super) fn listed(
        &mut self,
        out: &mut Steps,
        span: Span,
        converts: bool,
        fill: &mut dyn FnMut(&mut Self, &mut Sink, &mut Steps),
    ) -> Local {
        let (mut local, mut steps) = (self.builders().local(Shape::Opaque, span), Vec::new());
        let (waiting, pushed) = (Vec::new(), Vec::new());
        let mut sink = Sink::List(List {
            local: local.clone(),
            waiting,
            pushed,
            is_filling: false,
            groups: false,
        });
        fill(self, &mut sink, &mut steps);
        let Sink::List(mut list) = sink else { return local };
        list.flush(&mut steps);
        let mut item = list.pushed.first().map_or(Shape::Opaque, |first| first.0.clone());
        for (shape, span) in &list.pushed {
            match item.join(shape) {
                Some(both) => item = both,
                None => {
                    let (this, earlier) = (shape.describe(), item.describe());
                    let message = format!(
                        "this yields {this}, but an earlier item of the same list is {earlier}"
                    );
                    self.refuse(Diagnostic::error(*span, message).help("`{| |}` makes one `Vec`; `{: … :}` makes a tuple of values that belong together"));
                }
            }
        }
        if converts {
            item = Shape::Opaque;
        }
        builder::rewrite(&mut steps, &mut |mut step, steps| {
            if matches!(&step.operation, Operation::Push(list) if *list == local) {
                step.inputs = self.convert_all(steps, step.inputs, &item);
                if let [only] = step.inputs.as_slice() {
                    step.inputs = ungrouped(steps, only).unwrap_or(step.inputs);
                }
            }
            steps.push(step);
        });
        local.shape = Shape::List(Box::new(item));
        out.push(Step {
            outputs: vec![local.clone()],
            ..Step::new(Operation::List(None), Vec::new(), span)
        });
        out.append(&mut steps);
        local
    }

    /// `first` as the start of a total that `function` changes: converted, if it is a closure that
    /// says what it wants.
    pub(super) fn total(&mut self, function: &Code, first: Local, out: &mut Steps) -> Local {
        let Some(wanted) = first_wanted(function) else { return first };
        let shape = self.shape_of(wanted);
        let first = self.convert(out, first, &shape);
        self.map(out, Operation::Declare(wanted.clone()), first, shape)
    }

    /// A variable keeps its type through a loop or a choice. So captured text that `function` will
    /// change inside one is converted before it.
    pub(super) fn prepare_total(&mut self, function: &Code, sink: &mut Sink, out: &mut Steps) {
        let last = match sink {
            Sink::Plain { values, .. } | Sink::List(List { waiting: values, .. }) => {
                values.last_mut()
            }
            Sink::Fold(fold) => fold.total.as_mut(),
            Sink::Record(_) => None,
        };
        if let Some(last) = last.filter(|last| matches!(last.shape, Shape::Text | Shape::Built)) {
            *last = self.total(function, last.clone(), out);
        }
    }

    /// Adds steps that take the last item of `list` as `total`, run `change`, and put it back.
    pub(super) fn change_last(
        &mut self,
        out: &mut Steps,
        list: &Local,
        total: &Local,
        change: Step,
    ) {
        let last = self.make(out, Operation::Pop(list.clone()), Shape::Opaque, total.span);
        let present = Step::new(Operation::Present, vec![last], total.span);
        let push = Step::new(Operation::Push(list.clone()), vec![total.clone()], total.span);
        out.extend([Step { outputs: vec![total.clone()], ..present }, change, push]);
    }

    /// Adds `p >> f`.
    pub(super) fn accumulate(
        &mut self,
        sink: &mut Sink,
        out: &mut Steps,
        action: Action<'_>,
        span: Span,
    ) {
        let function = action.function;
        if let Sink::Plain { values, .. } | Sink::List(List { waiting: values, .. }) = sink
            && let Some(last) = values.pop()
        {
            return values.push(self.perform(out, action, Some(last)));
        }
        self.prepare_total(function, sink, out);
        let change = |this: &mut Self, total: &Local, out: &mut Steps| {
            let mut steps = Vec::new();
            let result = this.perform(&mut steps, action, Some(total.clone()));
            update(out, total, Block::new(steps, vec![result]));
        };
        match sink {
            Sink::Plain { previous: Some(total), .. }
            | Sink::Fold(Fold { total: Some(total), .. }) => change(self, total, out),
            Sink::List(list) if list.is_filling || !list.pushed.is_empty() => {
                list.pushed
                    .extend(first_wanted(function).map(|wanted| (self.shape_of(wanted), span)));
                let (total, mut steps) = (self.builders().local(Shape::Opaque, span), Vec::new());
                change(self, &total, &mut steps);
                self.change_last(out, &list.local, &total, steps.remove(0));
            }
            _ => {
                let message = "`>>` changes the previous value, but there is none before it here";
                let help = "start with a capture, as in `number ('+' number >> add)*`";
                self.refuse(Diagnostic::error(span, message).help(help));
            }
        }
    }
}
