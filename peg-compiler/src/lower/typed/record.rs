//! A table of named groups, which becomes a struct.

use super::captures::Text;
use super::sink::Sink;
use super::{Steps, Want, skip};
use crate::code::Type;
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::Node;
use crate::ir::builder::{Block, Local, Operation, Read, Step};
use crate::ir::shape::Shape;
use crate::lower::Lowering;
use crate::syntax::ast::Expr;
use repeg_runtime::__private::program::capture;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Record {
    fields: Vec<Field>,
    /// The fields that every match so far has set.
    pub certain: BTreeSet<String>,
    pub in_loop: bool,
}

struct Field {
    name: String,
    local: Local,
    /// It is set inside a loop, so it is a `Vec`.
    repeats: bool,
}

/// The struct that a table of named groups is meant to become.
fn record_type(wanted: &Shape) -> Option<&Type> {
    if let Shape::Declared(written) = wanted {
        return (!written.is_scalar()).then_some(written);
    }
    let mut types = wanted.parts().iter().filter_map(record_type);
    let first = types.next()?;
    types.all(|other| other.text == first.text).then_some(first)
}

impl<'g> Lowering<'g> {
    /// Whether `{| body |}` is a struct. Groups that back references name do not make it one by
    /// themselves, because a list may hold them only for the sake of matching.
    pub(super) fn is_record(&self, body: &Expr, want: Want<'_>) -> bool {
        let holds = self.grammar.properties.of(body);
        holds.plain_fields
            || holds.fields && !holds.values && want.shape.and_then(record_type).is_some()
    }

    /// `{| p |}` as the struct whose fields are the named groups of `p`.
    pub(super) fn record(
        &mut self,
        body: &'g Expr,
        span: Span,
        out: &mut Steps,
        want: Want<'_>,
    ) -> (Node, Vec<Local>) {
        let (mut sink, mut steps) = (Sink::Record(Record::default()), Vec::new());
        let node = self.gathered(body, &mut steps, &mut |this, out| {
            this.walk(body, &mut sink, out, Want::default())
        });
        let (Sink::Record(record), Some(declared)) = (sink, want.shape.and_then(record_type))
        else {
            let message =
                "a table of named groups becomes a struct, but no struct is declared for it";
            let help =
                "give it a rule of its own, as in `point: Point <- {| {:x: … :} {:y: … :} |}`";
            self.refuse(Diagnostic::error(span, message).help(help));
            return (node, Vec::new());
        };
        let (mut names, mut inputs) = (Vec::new(), Vec::new());
        for Field { name, local, repeats } in record.fields {
            let empty = if repeats { Operation::List(None) } else { Operation::None };
            out.push(Step {
                outputs: vec![local.clone()],
                ..Step::new(empty, Vec::new(), local.span)
            });
            let is_certain = !repeats && record.certain.contains(&name);
            names.push((name, local.span));
            inputs.push(if is_certain {
                self.map(&mut steps, Operation::Present, local, Shape::Opaque)
            } else {
                local
            });
        }
        out.append(&mut steps);
        let literal = Step::new(Operation::Struct(declared.clone(), names), inputs, span);
        (node, vec![self.add(out, literal, Shape::Declared(Box::new(declared.clone())))])
    }

    /// `{:name: body :}`, where `span` is that of the name.
    pub(super) fn field(
        &mut self,
        name: &str,
        span: Span,
        body: &'g Expr,
        sink: &mut Sink,
        out: &mut Steps,
    ) -> Node {
        let (node, values) = if self.grammar.properties.is_referenced(name)
            && self.state.flows.of(body).acts
        {
            self.referent(body, out)
        } else {
            let (node, values, _) = self.inside(body, Text::IfNoValue, true, out, Want::default());
            (node, values)
        };
        if let Sink::Record(record) = sink
            && !name.starts_with('_')
        {
            let known = record.fields.iter().position(|field| field.name == name);
            let index = known.unwrap_or_else(|| {
                let local = self.builders().local(Shape::Opaque, span);
                record.fields.push(Field { name: name.into(), local, repeats: false });
                record.fields.len() - 1
            });
            record.fields[index].repeats |= record.in_loop;
            record.certain.insert(name.into());
            let values = self.convert_all(out, values, &Shape::Opaque);
            let set = Step::new(Operation::Set(record.fields[index].local.clone()), values, span);
            if known.is_some() && !record.in_loop {
                self.add(out, set, Shape::Opaque);
            } else {
                out.push(set);
            }
        }
        let node = self.measured(name, body, node);
        self.named_group(name, node)
    }

    /// Lowers the pattern of a group whose value both a struct and a back reference need. It is an
    /// island, whose builder the struct's builder calls too.
    fn referent(&mut self, body: &'g Expr, out: &mut Steps) -> (Node, Vec<Local>) {
        let (block, node, failed) = self.apart(self.state.failed, |this, out| {
            this.operand(body, Text::IfNoValue, out, Want::default())
        });
        self.state.failed = failed;
        let shapes = Vec::from_iter(block.results.iter().map(|value| value.shape.clone()));
        let builder = self.add_builder("group", block);
        let mut call = |out: &mut Steps| {
            let outputs = self.locals(shapes.clone(), body.span);
            out.push(Step {
                outputs: outputs.clone(),
                ..Step::new(Operation::Call(builder), Vec::new(), body.span)
            });
            outputs
        };
        let mut first = Block::default();
        first.results.extend(call(&mut first.steps).into_iter().next());
        (0..2).for_each(|_| skip(out, Read::Payload));
        let values = call(out);
        (0..2).for_each(|_| skip(out, Read::Payload));
        let give =
            Step { blocks: vec![first], ..Step::new(Operation::Referent, Vec::new(), body.span) };
        let site = self.typed_site("referent", Block::new(vec![give], Vec::new()));
        (self.around(capture::FOREIGN, site, node), values)
    }
}
