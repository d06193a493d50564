//! Calls of rules in a typed grammar.
//!
//! A rule with a declared type has a builder of its own. One without is a closure, whose types
//! rustc infers; or it is copied into its caller, where the caller takes its values one by one.

use super::sink::Sink;
use super::{Steps, Want, shape};
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::Node;
use crate::ir::builder::{Block, Operation, Step};
use crate::ir::shape::Shape;
use crate::limits;
use crate::lower::{Flavour, Lowering};

/// What has become of a rule that has values and no declared type.
#[derive(Clone)]
pub enum Undeclared {
    /// It is being lowered, so a call of it is recursion.
    Open,
    /// It is a closure: its rule, its builder and its values.
    Closure(usize, usize, Vec<Shape>),
    /// It has a mistake that has been reported.
    Refused,
}

impl Lowering<'_> {
    /// Lowers an entry point, and gives its rule.
    pub(in crate::lower) fn typed_entry(&mut self, source: usize) -> usize {
        let rule = &self.grammar.rules[source];
        let (index, entry) = if let Some(declared) = &rule.declared {
            let index = self.instance(source, Flavour::Typed);
            (index, (self.declared_builder(source), self.shape_of(declared)))
        } else if (rule.has_operators || rule.attributes.left_recursive)
            && !self.grammar.properties.rules[source].values
        {
            let builder = self.add_builder(&rule.name, Block::default());
            (self.instance(source, Flavour::Mute), (builder, shape(&[])))
        } else {
            let index = self.reserve(source);
            self.state.copying.push(source);
            let (body, node, _) = self.undeclared_body(source);
            self.state.copying.pop();
            self.define(index, source, node);
            let shape = shape(&body.results);
            (index, (self.add_builder(&rule.name, body), shape))
        };
        self.builders().entries.push(entry);
        index
    }

    fn undeclared_body(&mut self, source: usize) -> (Block, Node, bool) {
        let body = &self.grammar.rules[source].body;
        self.apart(self.state.broken[source], |this, out| this.values(body, out, Want::default()))
    }

    /// Adds a call of the written rule `source`, whose values go to `sink`, and gives its rule.
    pub(super) fn call(
        &mut self,
        source: usize,
        span: Span,
        sink: &mut Sink,
        out: &mut Steps,
        want: Want<'_>,
    ) -> usize {
        let rule = &self.grammar.rules[source];
        if let Some(declared) = &rule.declared {
            let (builder, shape) = (self.declared_builder(source), self.shape_of(declared));
            let shapes = Vec::from_iter((!shape.is_unit()).then_some(shape));
            self.call_builder(builder, shapes, span, sink, out);
            return self.instance(source, Flavour::Typed);
        }
        let takes_whole = matches!(sink, Sink::Plain { .. })
            && !self.grammar.properties.rules[source].records
            && self.state.flows.of(&rule.body).reaches_back.is_none();
        let is_copying = self.state.copying.contains(&source);
        if takes_whole && !is_copying && !self.state.undeclared.contains_key(&source) {
            self.closure(source);
        }
        match self.state.undeclared.get(&source).cloned() {
            Some(Undeclared::Closure(index, builder, shapes)) if takes_whole => {
                self.call_builder(builder, shapes, span, sink, out);
                return index;
            }
            Some(Undeclared::Refused) => self.state.failed = true,
            state if is_copying || matches!(state, Some(Undeclared::Open)) => {
                let name = &rule.name;
                let message =
                    format!("`{name}` is recursive and yields values, so it must declare a type");
                self.refuse(
                    Diagnostic::error(rule.span, message)
                        .help(format!("write `{name}: Type <- …`")),
                );
            }
            _ if self.is_too_long(source) => {}
            _ => {
                self.state.copying.push(source);
                let body = self.walk(&rule.body, sink, out, want);
                self.state.copying.pop();
                return self.copy(source, body);
            }
        }
        self.instance(source, Flavour::Mute)
    }

    pub(super) fn call_builder(
        &mut self,
        builder: usize,
        shapes: Vec<Shape>,
        span: Span,
        sink: &mut Sink,
        out: &mut Steps,
    ) {
        let outputs = self.locals(shapes, span);
        let step = Step::new(Operation::Call(builder), Vec::new(), span);
        out.push(Step { outputs: outputs.clone(), ..step });
        self.give(sink, out, outputs);
    }

    /// The rule for a copy of `source`. Copies that log alike share one, so that the optimiser sees
    /// a common prefix in them, and `#[memo]` one table.
    fn copy(&mut self, source: usize, body: Node) -> usize {
        let copies = self.state.copies.entry(source).or_default();
        if let Some((_, index)) = copies.iter().find(|copy| copy.0 == body) {
            return *index;
        }
        let index = self.reserve(source);
        self.state.copies.entry(source).or_default().push((body.clone(), index));
        self.define(index, source, body);
        index
    }

    fn is_too_long(&mut self, source: usize) -> bool {
        let rule = &self.grammar.rules[source];
        if self.state.chain + self.state.copying.len() > limits::UNDECLARED_CHAIN
            || self.builders().locals > limits::NODES
        {
            let message = format!(
                "too many rules with values and no type call each other; the limit of a chain is {}",
                limits::UNDECLARED_CHAIN
            );
            let help = format!("declare the type of `{}`", rule.name);
            self.refuse(Diagnostic::error(rule.span, message).help(help));
        }
        self.state.failed
    }

    /// Lowers a rule that declares no type as a closure.
    fn closure(&mut self, source: usize) {
        if self.is_too_long(source) {
            return;
        }
        self.state.undeclared.insert(source, Undeclared::Open);
        self.state.chain += 1;
        let (body, node, failed) = self.undeclared_body(source);
        self.state.chain -= 1;
        let shapes = body.results.iter().map(|value| value.shape.clone()).collect();
        let result = if failed {
            Undeclared::Refused
        } else {
            let name = &self.grammar.rules[source].name;
            Undeclared::Closure(self.copy(source, node), self.add_builder(name, body), shapes)
        };
        self.state.undeclared.insert(source, result);
    }
}
