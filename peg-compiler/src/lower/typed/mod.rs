//! Lowers a typed grammar. Each pattern becomes a node that logs, and beside it the Rust that reads
//! those entries back in the same order, so the two cannot disagree.
//!
//! A rule with a declared type has a builder of its own. One without is a closure, whose types
//! rustc infers; or it is copied into its caller, where the caller takes its values one by one.

mod action;
mod captures;
mod declared;
pub mod shape;
mod sink;
mod structure;

use super::{Flavour, Lowering};
use crate::check::Grammar;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::rust::splice;
use crate::ir::{Node, Site};
use crate::limits;
use crate::syntax::ast::{Capture, Code, Expr, Kind};
use repeg_runtime::__private::program::capture;
use shape::Shape;
use sink::{Local, Sink};
use std::collections::HashMap;

/// The Rust that builds one rule's values, or does the work of one site.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    /// What callers name it by; made from the rule's name.
    pub name: String,
    /// The type that it returns, if the rule declares one.
    pub declared: Option<Code>,
    /// Statements that read from `__r`, and leave the result in `__out`.
    pub code: String,
    /// The builders that it calls.
    pub calls: Vec<usize>,
    /// It is a choice whose recursive arms are functions of their own, and is best inlined.
    pub is_dispatch: bool,
}

/// The builders of a typed grammar.
#[derive(Clone, Debug, Default)]
pub struct Builders {
    /// All of them.
    pub list: Vec<Builder>,
    /// For each entry point, its builder and the shape of its output.
    pub entries: Vec<(usize, Shape)>,
}

/// What has become of a rule that has values and no declared type.
#[derive(Clone)]
enum Undeclared {
    /// It is being lowered, so a call of it is recursion.
    Open,
    /// It is a closure: its rule, its builder and its values.
    Closure(usize, usize, Vec<Shape>),
    /// It changes a value from before it, so it must be copied into each caller.
    Accumulates,
    /// It has a mistake that has been reported.
    Refused,
}

/// The state of lowering a typed grammar.
#[derive(Default)]
pub(super) struct Progress {
    declared: HashMap<usize, usize>,
    undeclared: HashMap<usize, Undeclared>,
    /// The rules that are being copied into their callers.
    copying: Vec<usize>,
    /// The rules that the copies of each written rule have become.
    copies: HashMap<usize, Vec<(Node, usize)>>,
    chain: usize,
    locals: usize,
    /// The expression that each local was bound to.
    bound: HashMap<String, String>,
    current: Current,
    /// Whether each rule has a mistake that an earlier step reported, which makes its values unknown.
    broken: Vec<bool>,
    has_recovery: bool,
}

/// The builder that is being written.
#[derive(Default)]
struct Current {
    calls: Vec<usize>,
    /// It has a mistake, so others that turn up in it may be only echoes.
    failed: bool,
    /// It is a closure, and `needs_previous` may be set in place of an error.
    is_closure: bool,
    needs_previous: bool,
    /// Its rule is recursive.
    recurses: bool,
    /// The recursive rule whose whole body is the choice that is to be lowered next.
    dispatches: Option<usize>,
    /// The address of a pattern whose value is converted as a whole. If it is a list, its items are
    /// converted as they are pushed, which saves a pass over it.
    converted_list: Option<usize>,
    /// The address of an action's pattern whose values are built by a function of their own.
    operand_apart: Option<usize>,
    /// The rule's type, and the way to the guards that yield it; see [`action::way_to_guards`].
    yielding: Option<(Code, Vec<*const Expr>)>,
}

impl Progress {
    pub(super) fn new(grammar: &Grammar, typed: bool) -> Progress {
        let mut progress = Progress::default();
        if typed {
            progress.broken = grammar.graph.solve(false, |rule, broken| {
                let mut is_broken = false;
                grammar.rules[rule].body.visit(&mut |expr| {
                    progress.has_recovery |=
                        matches!(expr.kind, Kind::Throw { recovery: Some(_), .. });
                    is_broken |= matches!(expr.kind, Kind::Invalid)
                        || expr.callee().is_some_and(|callee| {
                            broken[callee] && grammar.rules[callee].declared.is_none()
                        });
                });
                is_broken
            });
        }
        progress
    }
}

impl<'g> Lowering<'g> {
    fn builders(&mut self) -> &mut Builders {
        self.typed.get_or_insert_default()
    }

    fn shape_of(&self, code: &Code) -> Shape {
        Shape::parse(code, self.matcher.bytes)
    }

    /// The subject's type, in generated code.
    fn subject(&self) -> &'static str {
        splice::subject(self.matcher.bytes)
    }

    fn refuse(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.state.current.failed, true) {
            self.diagnostics.push(error);
        }
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.state.locals += 1;
        format!("__{stem}{}", self.state.locals)
    }

    /// Writes `let name = value;` for a new local.
    fn bind(&mut self, out: &mut String, shape: Shape, span: Span, value: &str) -> Local {
        let name = self.fresh("value");
        *out += &self.binding(&format!("mut {name}"), value);
        self.state.bound.insert(name.clone(), value.into());
        Local { name, shape, span }
    }

    /// If `out` ends by binding `local`, which needs no conversion, takes that statement back and
    /// leaves its expression in place of the name. A debug build gives each name a stack slot.
    fn unbind(&self, out: &mut String, local: &mut Local) {
        if let (Shape::Opaque | Shape::Declared(_), Some(value)) =
            (&local.shape, self.state.bound.get(&local.name))
            && let Some(before) = out.strip_suffix(&format!("let mut {} = {value};\n", local.name))
        {
            out.truncate(before.len());
            local.name = value.clone();
        }
    }

    /// `let pattern = value;`, in a form that is sparing of the stack if the builder recurses.
    fn binding(&self, pattern: &str, value: &str) -> String {
        match value.strip_suffix('?').filter(|_| self.state.current.recurses) {
            Some(result) => {
                format!("let __result = {result};\n__rt::bind!({pattern} = __result);\n")
            }
            None => format!("let {pattern} = {value};\n"),
        }
    }

    /// Writes a builder with `write`, apart from the one that is being written. Gives the builder,
    /// what `write` returned, and how it went.
    fn apart<T>(
        &mut self,
        current: Current,
        write: impl FnOnce(&mut Self, &mut String) -> T,
    ) -> (Builder, T, Current) {
        let outer = std::mem::replace(&mut self.state.current, current);
        let mut code = String::new();
        let result = write(self, &mut code);
        let mut current = std::mem::replace(&mut self.state.current, outer);
        (
            Builder { code, calls: std::mem::take(&mut current.calls), ..Builder::default() },
            result,
            current,
        )
    }

    fn add_builder(&mut self, stem: &str, builder: Builder) -> usize {
        let list = &mut self.builders().list;
        list.push(Builder {
            name: format!(
                "__{}_{}",
                stem.trim_matches('_').to_lowercase().replace("__", "_"),
                list.len()
            ),
            ..builder
        });
        list.len() - 1
    }

    /// Lowers an entry point, and gives its rule.
    pub(super) fn typed_entry(&mut self, source: usize) -> usize {
        let rule = &self.grammar.rules[source];
        let (index, builder, shape) = match &rule.declared {
            Some(declared) => (
                self.instance(source, Flavour::Typed),
                self.declared_builder(source),
                self.shape_of(declared),
            ),
            None => {
                let index = self.reserve(source);
                self.state.copying.push(source);
                let current = Current { failed: self.state.broken[source], ..Current::default() };
                let (builder, (body, shape), _) = self.apart(current, |this, out| {
                    let (body, values) = this.values(&rule.body, out, None);
                    *out += &format!("let __out = {};\n", sink::tuple(&values));
                    (body, sink::shape(&values))
                });
                self.state.copying.pop();
                self.define(index, source, body);
                (index, self.add_builder(&rule.name, builder), shape)
            }
        };
        self.builders().entries.push((builder, shape));
        index
    }

    /// Writes a call of the written rule `source`, whose values go to `sink`, and gives its rule.
    fn call(
        &mut self,
        source: usize,
        span: Span,
        sink: &mut Sink,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> usize {
        let rule = &self.grammar.rules[source];
        if let Some(declared) = &rule.declared {
            let builder = self.declared_builder(source);
            let (call, shape) = (self.call_of(builder), self.shape_of(declared));
            let value = self.bind(out, shape, span, &call);
            self.give(sink, out, Vec::from_iter((!value.shape.is_unit()).then_some(value)));
            return self.instance(source, Flavour::Typed);
        }
        let takes_whole =
            matches!(sink, Sink::Plain { .. }) && !self.grammar.properties.rules[source].records;
        if takes_whole
            && !self.state.undeclared.contains_key(&source)
            && !self.state.copying.contains(&source)
        {
            self.closure(source);
        }
        match self.state.undeclared.get(&source).cloned() {
            Some(Undeclared::Closure(index, builder, shapes)) if takes_whole => {
                let call = self.call_of(builder);
                let values: Vec<Local> = shapes
                    .into_iter()
                    .map(|shape| Local { name: self.fresh("value"), shape, span })
                    .collect();
                *out += &self.binding(&sink::pattern(&values), &call);
                self.give(sink, out, values);
                index
            }
            Some(Undeclared::Refused) => {
                self.state.current.failed = true;
                self.instance(source, Flavour::Mute)
            }
            state
                if matches!(state, Some(Undeclared::Open))
                    || self.state.copying.contains(&source) =>
            {
                let error = Diagnostic::error(
                    rule.span,
                    format!(
                        "`{}` is recursive and yields values, so it must declare a type",
                        rule.name
                    ),
                );
                self.refuse(error.help(format!("write `{}: Type <- …`", rule.name)));
                self.instance(source, Flavour::Mute)
            }
            _ if self.is_too_long(source) => self.instance(source, Flavour::Mute),
            _ => {
                self.state.copying.push(source);
                let body = self.walk(&rule.body, sink, out, expect);
                self.state.copying.pop();
                self.copy(source, body)
            }
        }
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

    fn call_of(&mut self, builder: usize) -> String {
        self.state.current.calls.push(builder);
        splice::builder_call(&self.builders().list[builder])
    }

    fn is_too_long(&mut self, source: usize) -> bool {
        let rule = &self.grammar.rules[source];
        let is_too_long = self.state.chain + self.state.copying.len() > limits::UNDECLARED_CHAIN
            || self.state.locals > limits::NODES;
        if is_too_long {
            let message = format!(
                "too many rules with values and no type call each other; the limit of a chain is {}",
                limits::UNDECLARED_CHAIN
            );
            self.refuse(
                Diagnostic::error(rule.span, message)
                    .help(format!("declare the type of `{}`", rule.name)),
            );
        }
        is_too_long || self.state.current.failed
    }

    /// Lowers a rule that declares no type as a closure.
    fn closure(&mut self, source: usize) {
        if self.is_too_long(source) {
            return;
        }
        let rule = &self.grammar.rules[source];
        self.state.undeclared.insert(source, Undeclared::Open);
        self.state.chain += 1;
        let current = Current {
            failed: self.state.broken[source],
            is_closure: true,
            recurses: self.grammar.graph.is_recursive[source],
            ..Current::default()
        };
        let (builder, (body, values), outcome) = self.apart(current, |this, out| {
            let (body, values) = this.values(&rule.body, out, None);
            *out += &format!("let __out = {};\n", sink::tuple(&values));
            (body, values)
        });
        self.state.chain -= 1;
        let result = if outcome.needs_previous {
            Undeclared::Accumulates
        } else if outcome.failed {
            Undeclared::Refused
        } else {
            Undeclared::Closure(
                self.copy(source, body),
                self.add_builder(&rule.name, builder),
                values.into_iter().map(|value| value.shape).collect(),
            )
        };
        self.state.undeclared.insert(source, result);
    }

    /// Whether `expr`, inside text that the evaluator builds, needs a builder of its own.
    pub(super) fn is_island(&self, expr: &Expr) -> bool {
        use Capture::{Accumulator, Constant, Fallible, FallibleAccumulator, Fold, Function};
        self.typed.is_some()
            && (matches!(
                expr.kind,
                Kind::Capture(
                    Function(_)
                        | Fallible(_)
                        | Constant(_)
                        | Accumulator(_)
                        | FallibleAccumulator(_)
                        | Fold(_),
                    _
                )
            ) || expr.callee().is_some_and(|rule| self.grammar.rules[rule].declared.is_some()))
    }

    /// Lowers a typed part whose value is put into text.
    pub(super) fn island(&mut self, expr: &'g Expr) -> Node {
        let (builder, body, _) = self.apart(Current::default(), |this, out| {
            let (body, values) = this.values(expr, out, None);
            if let Some(value) = values.first() {
                *out += &format!(
                    "{};\n",
                    splice::at(expr.span, &format!("__r.give_piece({})", value.name))
                );
            }
            *out += "let __out = ();\n";
            body
        });
        let builder = self.add_builder("piece", builder);
        let site = self.site(Site::Typed(builder));
        self.around(capture::FOREIGN, site, body)
    }
}
