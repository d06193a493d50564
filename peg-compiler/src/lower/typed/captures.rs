//! The captures of a typed grammar.

use super::action::Action;
use super::sink::Sink;
use super::{Steps, Want, skip};
use crate::check::plural;
use crate::code::{Code, Type};
use crate::diagnostic::Diagnostic;
use crate::ir::Node;
use crate::ir::builder::{Local, Operation, Read, Step};
use crate::ir::shape::Shape;
use crate::lower::{Flavour, Lowering};
use crate::syntax::ast::{Capture, Expr, Kind};
use repeg_runtime::__private::{log, program::capture};

/// When the builder needs the text of a capture's pattern.
#[derive(Clone, Copy, PartialEq)]
pub enum Text {
    Never,
    /// As its value, if it yields no other.
    IfNoValue,
    /// As the first of its values.
    Always,
}

impl<'g> Lowering<'g> {
    /// Lowers the pattern inside a capture. Gives its node without marks, its values, and whether
    /// the steps read an open before them and a close after them.
    pub(super) fn inside(
        &mut self,
        body: &'g Expr,
        text: Text,
        is_marked: bool,
        out: &mut Steps,
        want: Want<'_>,
    ) -> (Node, Vec<Local>, bool) {
        let mut steps = Vec::new();
        let (node, mut values) = self.values(body, &mut steps, want);
        let wants_text = text == Text::Always || text == Text::IfNoValue && values.is_empty();
        let is_marked =
            is_marked || wants_text || self.grammar.properties.of(body).referenced_fields;
        if wants_text && steps.is_empty() {
            values.push(self.read(out, Read::Text, Shape::Text, body.span));
        } else if wants_text {
            let start = self.read(out, Read::Payload, Shape::Position, body.span);
            out.append(&mut steps);
            values.insert(0, self.map(out, Operation::Read(Read::TextFrom), start, Shape::Text));
        } else if is_marked {
            skip(out, Read::Payload);
            out.append(&mut steps);
            skip(out, Read::Payload);
        } else {
            out.append(&mut steps);
        }
        (node, values, is_marked)
    }

    /// As [`inside`](Self::inside), for a capture that needs no marks of its own.
    pub(super) fn operand(
        &mut self,
        body: &'g Expr,
        text: Text,
        out: &mut Steps,
        want: Want<'_>,
    ) -> (Node, Vec<Local>) {
        let (node, values, is_marked) = self.inside(body, text, false, out, want);
        (if is_marked { self.around(capture::GROUP, 0, node) } else { node }, values)
    }

    /// Lowers `body` by `lower`, hiding its groups from later back references.
    pub(super) fn gathered(
        &mut self,
        body: &Expr,
        out: &mut Steps,
        lower: &mut dyn FnMut(&mut Self, &mut Steps) -> Node,
    ) -> Node {
        if !self.grammar.properties.of(body).referenced_fields {
            return lower(self, out);
        }
        skip(out, Read::Payload);
        let node = lower(self, out);
        skip(out, Read::Payload);
        self.around(capture::GROUP, 0, node)
    }

    pub(super) fn typed_capture(
        &mut self,
        expr: &'g Expr,
        sink: &mut Sink,
        out: &mut Steps,
        want: Want<'_>,
    ) -> Node {
        let (span, none) = (expr.span, Want::default());
        let (capture, body) = match &expr.kind {
            Kind::Capture(capture, body) => (capture, &**body),
            Kind::External(code) => {
                let shape = Shape::Embedded(Box::new(code.clone()));
                let value = self.read(out, Read::Embedded(code.clone()), shape, span);
                self.give(sink, out, vec![value]);
                return self.embed(code, Flavour::Typed);
            }
            _ => return self.ignore(expr, out),
        };
        let mut evaluated = |this: &mut Self, read, shape| {
            (this.node(expr, Flavour::Values), vec![this.read(out, read, shape, span)])
        };
        let (node, item) = match capture {
            Capture::Substitution => evaluated(self, Read::Substitution, Shape::Built),
            Capture::Template(_) | Capture::Back(_) => evaluated(self, Read::String, Shape::Built),
            Capture::Argument(_) => evaluated(self, Read::Value, Shape::Value),
            Capture::Position => evaluated(self, Read::Position, Shape::Position),
            &Capture::Binary(binary) => {
                let start = Node::Mark(log::tag(log::NOTE, 0));
                let number = self.read(out, Read::Binary(binary), Shape::Number(binary), span);
                (Node::Sequence(vec![start, self.node(body, Flavour::Mute)]), vec![number])
            }
            Capture::Fields(variant) => {
                let start = Node::Mark(log::tag(log::NOTE, 0));
                let at = self.read(out, Read::Payload, Shape::Position, span);
                let fields =
                    (0..variant.values()).map(|_| self.builders().local(Shape::Opaque, span));
                let outputs = Vec::from_iter(fields);
                let step = Step::new(Operation::Fields(variant.clone()), vec![at], span);
                out.push(Step { outputs: outputs.clone(), ..step });
                (Node::Sequence(vec![start, self.node(body, Flavour::Mute)]), outputs)
            }
            Capture::Simple => 'text: {
                // A guard leaves only its open and close, unless a label inside it has recovered.
                let properties = &self.grammar.properties;
                if let Kind::Capture(Capture::MatchTime(code), tested) = &body.kind
                    && !(properties.has_recovery && properties.of(tested).captures)
                {
                    let text = self.read(out, Read::Text, Shape::Text, span);
                    break 'text (self.typed_guard(code, tested, None, true), vec![text]);
                }
                let (node, mut values, _) = self.inside(body, Text::Always, true, out, none);
                values[0].span = span;
                (self.around(capture::SIMPLE, 0, node), values)
            }
            Capture::Group => {
                let (node, values) = self.operand(body, Text::IfNoValue, out, want);
                (node, vec![self.grouped(out, values, span)])
            }
            &Capture::Span { is_implied } => self.span(expr, is_implied, out, want),
            &Capture::Numbered(index) => {
                let (node, values) = self.operand(body, Text::IfNoValue, out, none);
                if index as usize > values.len() {
                    let count = plural(values.len(), "value");
                    let message = format!("there is no value {index}: the pattern yields {count}");
                    self.refuse(Diagnostic::error(span, message));
                }
                (node, values.into_iter().skip(index as usize - 1).take(1).collect())
            }
            Capture::Constant(code) => {
                let node = self.ignore(expr, out);
                (
                    node,
                    vec![self.make(
                        out,
                        Operation::Constant(code.clone()),
                        Shape::Opaque,
                        code.span,
                    )],
                )
            }
            Capture::Function(code) | Capture::Fallible(code) => {
                let (node, action) = self.action(capture, code, body, code.arity() != Some(0), out);
                (node, vec![self.perform(out, action, None)])
            }
            Capture::Accumulator(code) | Capture::FallibleAccumulator(code) => {
                let (node, action) = self.action(capture, code, body, code.arity() == Some(2), out);
                self.accumulate(sink, out, action, span);
                return node;
            }
            Capture::Fold(code) => self.fold(code, body, span, out),
            Capture::Table if self.is_record(body, want) => self.record(body, span, out, want),
            Capture::Table => {
                let (mut node, inner) = (Node::EMPTY, Want { shape: want.shape, ..none });
                let list = self.listed(out, span, want.converts_items, &mut |this, sink, out| {
                    node = this
                        .gathered(body, out, &mut |this, out| this.walk(body, sink, out, inner));
                });
                (node, vec![list])
            }
            Capture::Named(name, place) => return self.field(name, *place, body, sink, out),
            Capture::MatchTime(code) => {
                let Some(declared) = want.guard else { return self.ignore(expr, out) };
                let read = Step::new(
                    Operation::Read(Read::Yielded(declared.clone())),
                    Vec::new(),
                    code.span,
                );
                let value = self.add(out, read, self.shape_of(declared));
                (self.typed_guard(code, body, Some(declared), false), vec![Local { span, ..value }])
            }
        };
        self.give(sink, out, item);
        node
    }

    /// Lowers `{@ p @}`, and gives its value.
    fn span(
        &mut self,
        expr: &'g Expr,
        is_implied: bool,
        out: &mut Steps,
        want: Want<'_>,
    ) -> (Node, Vec<Local>) {
        let (body, span) = (&expr.children()[0], expr.span);
        let shape =
            if let Some(Shape::Spanned(inner)) = want.shape { Some(&**inner) } else { want.shape };
        let guard =
            want.guard.and_then(Type::without_implied_span).filter(|inner| !inner.is_unit());
        let start = self.read(out, Read::Payload, Shape::Position, span);
        let (node, mut values) = self.values(body, out, Want { shape, guard, ..Want::default() });
        let ends = vec![start, self.read(out, Read::Payload, Shape::Position, span)];
        let between = |read| Step::new(Operation::Read(read), ends.clone(), span);
        let value = match values.as_slice() {
            _ if is_implied && shape.is_some_and(Shape::is_unit) => {
                self.grouped(out, Vec::new(), span)
            }
            [] => self.add(out, between(Read::Between), Shape::Text),
            [Local { shape: Shape::Spanned(_), .. }] if is_implied => {
                let [value, _] = self.unspanned(out, values.remove(0));
                value
            }
            [_] => values.remove(0),
            _ => self.grouped(out, values, span),
        };
        let range = self.add(out, between(Read::Span), Shape::Position);
        (self.around(capture::SPAN, is_implied.into(), node), vec![self.spanned(out, value, range)])
    }

    /// Lowers the pattern of an action, whose text stands in for missing values if `takes_text`.
    fn action(
        &mut self,
        capture: &Capture,
        function: &'g Code,
        body: &'g Expr,
        takes_text: bool,
        out: &mut Steps,
    ) -> (Node, Action<'g>) {
        let is_fallible = matches!(capture, Capture::Fallible(_) | Capture::FallibleAccumulator(_));
        let start =
            is_fallible.then(|| self.read(out, Read::NextPosition, Shape::Position, body.span));
        let text = if takes_text { Text::IfNoValue } else { Text::Never };
        let converts_items =
            function.is_constructor() && matches!(body.kind, Kind::Capture(Capture::Table, _));
        let want = Want { converts_items, ..Want::default() };
        let (node, values, is_marked) = self.inside(body, text, is_fallible, out, want);
        let node = if is_marked { self.around(capture::GROUP, 0, node) } else { node };
        (node, Action { function, values, start })
    }
}
