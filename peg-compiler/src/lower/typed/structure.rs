//! Typed sequences, choices and loops. A choice logs which alternative matched, and a loop how often.

use super::action::is_constructor;
use super::shape::Shape;
use super::sink::{self, Local, Sink};
use crate::check::plural;
use crate::diagnostic::{Diagnostic, Span};
use crate::emit::rust::splice;
use crate::ir::Node;
use crate::lower::{Flavour, Lowering};
use crate::syntax::ast::{Capture, Expr, Kind};
use repeg_runtime::__private::log;

fn note(number: usize) -> Node {
    Node::Mark(log::tag(log::NOTE, number as u32))
}

/// Whether `expr` surely ends the match with a label.
pub(super) fn always_throws(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Throw { recovery, .. } => recovery.is_none(),
        Kind::Sequence(parts) => parts.iter().any(always_throws),
        _ => false,
    }
}

/// One alternative: its code, and in a plain sink its values.
struct Arm {
    code: String,
    values: Vec<Local>,
    span: Span,
}

impl<'g> Lowering<'g> {
    /// Lowers `expr`, and gives its values.
    pub(super) fn values(
        &mut self,
        expr: &'g Expr,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> (Node, Vec<Local>) {
        self.values_after(None, expr, out, expect)
    }

    fn values_after(
        &mut self,
        previous: Option<Local>,
        expr: &'g Expr,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> (Node, Vec<Local>) {
        let mut sink = Sink::Plain { values: Vec::new(), previous };
        let node = self.walk(expr, &mut sink, out, expect);
        (node, if let Sink::Plain { values, .. } = sink { values } else { Vec::new() })
    }

    /// Lowers `expr`, whose values are not wanted. The builder passes over whatever it logs.
    pub(super) fn ignore(&mut self, expr: &'g Expr, out: &mut String) -> Node {
        let properties = &self.grammar.properties;
        let holds = properties.of(expr);
        let node = self.node(expr, Flavour::Mute);
        if holds.effects
            || holds.captures && (self.state.has_recovery || !properties.referenced.is_empty())
        {
            *out += "__r.pass();\n";
            return Node::Sequence(vec![node, note(0)]);
        }
        node
    }

    /// Lowers `expr` and writes the code that hands its values to `sink`. `expect` is the type that
    /// they are meant for, where that is known.
    pub(super) fn walk(
        &mut self,
        expr: &'g Expr,
        sink: &mut Sink,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> Node {
        let holds = self.grammar.properties.of(expr);
        let has_fields = holds.fields && matches!(sink, Sink::Record(_));
        if !(holds.values || has_fields || self.yielded_in(expr).is_some()) {
            return self.ignore(expr, out);
        }
        if matches!(expr.kind, Kind::Choice(_) | Kind::Repeat { .. }) {
            self.prepare_total(expr, sink, out);
        }
        match &expr.kind {
            Kind::Choice(_) | Kind::Repeat { .. }
                if matches!(sink, Sink::Fold { total: None, pending: None, .. }) =>
            {
                let name = self.bind(out, Shape::Opaque, expr.span, "__rt::None").name;
                if let Sink::Fold { pending, .. } = sink {
                    *pending = Some(name);
                }
                let node = self.walk(expr, sink, out, expect);
                if !self.may_yield_nothing(expr, 0) {
                    self.settle(sink, out, expr.span);
                }
                node
            }
            Kind::Sequence(parts) => Node::Sequence(
                parts.iter().map(|part| self.walk(part, sink, out, expect)).collect(),
            ),
            Kind::Choice(alternatives) => {
                self.choice(alternatives.iter().map(Some).collect(), expr.span, sink, out, expect)
            }
            Kind::Repeat { body, min: 0, max: Some(1) } => {
                self.choice(vec![Some(body), None], expr.span, sink, out, expect)
            }
            Kind::Repeat { body, min, .. } => {
                let body = self.looped(body, *min, expr.span, sink, out, expect);
                self.repeat(expr, body, true)
            }
            Kind::Call(rule) => Node::Call(self.call(*rule, expr.span, sink, out, expect)),
            Kind::Throw { label, recovery: Some(rule) } => {
                *out += "__r.payload();\n";
                Node::Throw {
                    label: label.clone(),
                    recovery: Some(self.call(*rule, expr.span, sink, out, expect)),
                }
            }
            _ => self.typed_capture(expr, sink, out, expect),
        }
    }

    /// Lowers `expr` in a block of its own, and gives its values if `sink` is a plain one.
    fn block(&mut self, expr: &'g Expr, sink: &mut Sink, expect: Option<&Shape>) -> (Node, Arm) {
        let mut code = String::new();
        let (node, values) = match sink {
            Sink::Plain { values, previous } => self.values_after(
                values.last().or(previous.as_ref()).cloned(),
                expr,
                &mut code,
                expect,
            ),
            _ => (self.walk(expr, sink, &mut code, expect), Vec::new()),
        };
        if let Sink::List(list) = sink {
            list.flush(&mut code);
        }
        (node, Arm { code, values, span: expr.span })
    }

    /// A choice, where `None` is the empty alternative of `p?`.
    fn choice(
        &mut self,
        alternatives: Vec<Option<&'g Expr>>,
        span: Span,
        sink: &mut Sink,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> Node {
        // Branches that are all rules with builders of their own are apart already.
        let dispatches = self.state.current.dispatches.take().filter(|&rule| {
            let is_declared = |expr: &Expr| matches!(expr.kind, Kind::Call(callee) if callee != rule && self.grammar.rules[callee].declared.is_some());
            alternatives.iter().flatten().any(|expr| self.leads_back(expr, rule) && !is_declared(expr))
        });
        let is_live = |alternative: &Option<&Expr>| !alternative.is_some_and(always_throws);
        if alternatives.iter().filter(|alternative| is_live(alternative)).count() == 1 {
            let lower = |alternative: Option<&'g Expr>| match alternative {
                Some(expr) if is_live(&alternative) => self.walk(expr, sink, out, expect),
                Some(expr) => self.node(expr, Flavour::Mute),
                None => Node::EMPTY,
            };
            return Node::Choice(alternatives.into_iter().map(lower).collect());
        }
        if let Sink::List(list) = sink {
            list.flush(out);
        }
        let before = if let Sink::Record(record) = sink {
            record.certain.clone()
        } else {
            Default::default()
        };
        let (mut nodes, mut arms, mut certain) =
            (Vec::new(), Vec::new(), None::<std::collections::BTreeSet<String>>);
        let mut is_apart = Vec::new();
        for alternative in &alternatives {
            if let Some(expr) = alternative.filter(|_| !is_live(alternative)) {
                nodes.push(self.node(expr, Flavour::Mute));
                continue;
            }
            let (node, arm) = match alternative {
                Some(expr) => {
                    let operand = dispatches.and_then(|rule| self.constructed_branch(expr, rule));
                    is_apart.push(operand.is_some());
                    if operand.is_some() {
                        self.state.current.operand_apart = operand;
                    }
                    self.block(expr, sink, expect)
                }
                None => (Node::EMPTY, Arm { code: String::new(), values: Vec::new(), span }),
            };
            if let Sink::Record(record) = sink {
                let own = std::mem::replace(&mut record.certain, before.clone());
                certain = Some(certain.map_or(own.clone(), |so_far| &so_far & &own));
            }
            nodes.push(Node::Sequence(vec![note(arms.len()), node]));
            arms.push(arm);
        }
        if let Sink::Record(record) = sink {
            record.certain = certain.unwrap_or(before);
        }
        let shapes = self.merge(&mut arms, alternatives.last().is_some_and(Option::is_some));
        let live = alternatives.iter().flatten().filter(|expr| !always_throws(expr));
        for ((arm, expr), is_apart) in arms.iter_mut().zip(live).zip(is_apart) {
            if !is_apart && dispatches.is_some_and(|rule| self.leads_back(expr, rule)) {
                let call = format!("__rt::apart(__r, |__r| __rt::Ok({{\n{}}}))?", arm.code);
                arm.code = self.binding("__apart", &call) + "__apart\n";
            }
        }
        let values: Vec<Local> = shapes
            .into_iter()
            .map(|shape| Local { name: self.fresh("value"), shape, span })
            .collect();
        if !values.is_empty() {
            *out += &format!("let {} = ", sink::pattern(&values));
        }
        let mut code = String::from("match __r.alternative() {\n");
        for (index, arm) in arms.iter().enumerate() {
            let number = if index + 1 == arms.len() { "_".into() } else { index.to_string() };
            code += &format!("{number} => {{\n{}}}\n", arm.code);
        }
        *out += &(splice::at(span, &(code + "}")) + ";\n");
        self.give(sink, out, values);
        Node::Choice(nodes)
    }

    /// Whether `expr` can call `rule`, which it is a part of.
    fn leads_back(&self, expr: &Expr, rule: usize) -> bool {
        let component = &self.grammar.graph.component;
        expr.callee().is_some_and(|callee| component[callee] == component[rule])
            || expr.children().iter().any(|part| self.leads_back(part, rule))
    }

    /// The address of `p`, if the only part of `branch` that leads back to `rule` is `p -> Constructor`.
    /// Then `p` alone is built apart, and the constructor writes straight into the caller's list.
    fn constructed_branch(&self, branch: &Expr, rule: usize) -> Option<usize> {
        let parts = if let Kind::Sequence(parts) = &branch.kind {
            parts
        } else {
            std::slice::from_ref(branch)
        };
        let mut recursive = parts.iter().filter(|part| self.leads_back(part, rule));
        match (&recursive.next()?.kind, recursive.next()) {
            (Kind::Capture(Capture::Function(code), operand), None) if is_constructor(code) => {
                Some(std::ptr::from_ref(&**operand).addr())
            }
            _ => None,
        }
    }

    /// Whether `rule` chooses between the branches of a tree and a few kinds of leaf. A leaf that is
    /// built in its caller goes straight into its list, where a returned one is copied piecemeal.
    pub(super) fn is_dispatch(&self, rule: usize) -> bool {
        const MOST_LEAVES: usize = 8;
        const MOST_CALLS: usize = 6;
        let Kind::Choice(alternatives) = &self.grammar.rules[rule].body.kind else { return false };
        let leaves = alternatives.iter().filter(|expr| !self.leads_back(expr, rule)).count();
        (1..=MOST_LEAVES.min(alternatives.len() - 1)).contains(&leaves)
            && self.grammar.graph.callers[rule].len() <= MOST_CALLS
    }

    /// The values of a choice. Ends each arm's code with its own, converted to them.
    fn merge(&mut self, arms: &mut [Arm], sparse: bool) -> Vec<Shape> {
        let sparse_inner = |arm: &Arm| match arm.values.as_slice() {
            [Local { shape: Shape::Option { inner, sparse: true }, .. }] => Some((**inner).clone()),
            _ => None,
        };
        let is_optional =
            arms.iter().any(|arm| arm.values.is_empty() || sparse_inner(arm).is_some());
        let mut joined: Option<(Shape, &Arm)> = None;
        for arm in arms.iter().filter(|arm| !arm.values.is_empty()) {
            let own = sparse_inner(arm).unwrap_or_else(|| sink::shape(&arm.values));
            let Some((shape, first)) = &mut joined else {
                joined = Some((own, arm));
                continue;
            };
            let counts_agree = arm.values.len() == first.values.len()
                || sparse_inner(arm).or(sparse_inner(first)).is_some();
            match shape.join(&own).filter(|_| counts_agree) {
                Some(both) => *shape = both,
                None => {
                    let (this, earlier) = match counts_agree {
                        true => (own.describe(), shape.describe()),
                        false => {
                            (plural(arm.values.len(), "value"), plural(first.values.len(), "value"))
                        }
                    };
                    let error = Diagnostic::error(
                        arm.span,
                        format!(
                            "this alternative yields {this}, but an earlier one yields {earlier}"
                        ),
                    );
                    self.refuse(error.help("alternatives must agree; `{: … :}` or `(…) -> f` makes one value of several"));
                }
            }
        }
        let Some((shape, count)) = joined.map(|(shape, first)| (shape, first.values.len())) else {
            return Vec::new();
        };
        let option = Shape::Option { inner: Box::new(shape.clone()), sparse };
        for arm in arms {
            if let [value] = arm.values.as_mut_slice() {
                self.unbind(&mut arm.code, value);
            }
            let converted = match (arm.values.as_slice(), &shape) {
                ([value], _) => {
                    value.converted(if sparse_inner(arm).is_some() { &option } else { &shape })
                }
                (values, Shape::Tuple(targets)) => sink::parenthesised(
                    values.iter().zip(targets).map(|(value, target)| value.converted(target)),
                ),
                (values, _) => sink::tuple(values),
            };
            arm.code += &match arm.values.is_empty() {
                true => "__rt::None\n".into(),
                false if is_optional && sparse_inner(arm).is_none() => {
                    format!("__rt::Some({converted})\n")
                }
                false => converted + "\n",
            };
        }
        match shape {
            _ if is_optional => vec![option],
            Shape::Tuple(shapes) if count > 1 => shapes,
            shape => vec![shape],
        }
    }

    /// The body of a loop that logs its count.
    fn looped(
        &mut self,
        body: &'g Expr,
        min: u32,
        span: Span,
        sink: &mut Sink,
        out: &mut String,
        expect: Option<&Shape>,
    ) -> Node {
        let count = self.fresh("count");
        *out += &format!("let {count} = __r.payload();\n");
        let mut before = String::new();
        let mut saved = None;
        match sink {
            Sink::List(list) => {
                let each = usize::from(!self.may_yield_nothing(body, 0));
                *out += &format!(
                    "__rt::reserve(&mut {}, {} + {each} * {count});\n",
                    list.name,
                    list.waiting.len()
                );
                list.flush(out);
            }
            Sink::Record(record) => {
                saved = Some((record.certain.clone(), std::mem::replace(&mut record.in_loop, true)))
            }
            _ => {}
        }
        let (node, mut arm) = self.block(body, sink, expect);
        if let (Sink::Record(record), Some((certain, in_loop))) = (&mut *sink, saved) {
            record.in_loop = in_loop;
            if min == 0 {
                record.certain = certain;
            }
        }
        let list = match arm.values.as_slice() {
            [] => None,
            [Local { name, shape: Shape::Option { inner, sparse: true }, .. }] => {
                let list =
                    self.bind(&mut before, Shape::List(inner.clone()), span, "__rt::Vec::new()");
                arm.code += &format!(
                    "if let __rt::Some(__item) = {name} {{\n{}.push(__item);\n}}\n",
                    list.name
                );
                Some(list)
            }
            values => {
                let list = self.bind(
                    &mut before,
                    Shape::List(Box::new(sink::shape(values))),
                    span,
                    &format!("__rt::Vec::with_capacity({count})"),
                );
                arm.code += &format!("__rt::push(&mut {}, {});\n", list.name, sink::tuple(values));
                Some(list)
            }
        };
        *out += &format!("{before}for _ in 0..{count} {{\n{}}}\n", arm.code);
        self.give(sink, out, Vec::from_iter(list));
        node
    }

    /// Whether some match of `expr` may add no item to a list. It errs towards yes.
    fn may_yield_nothing(&self, expr: &Expr, depth: usize) -> bool {
        const MOST_RULES: usize = 3;
        match &expr.kind {
            Kind::Sequence(parts) => parts.iter().all(|part| self.may_yield_nothing(part, depth)),
            Kind::Choice(alternatives) => alternatives.iter().any(|alternative| {
                !always_throws(alternative) && self.may_yield_nothing(alternative, depth)
            }),
            Kind::Repeat { body, min: 1.., .. } => self.may_yield_nothing(body, depth),
            Kind::External(_) => false,
            Kind::Call(rule) if self.grammar.rules[*rule].declared.is_some() => false,
            Kind::Call(rule) if self.grammar.properties.rules[*rule].values => {
                depth > MOST_RULES
                    || self.may_yield_nothing(&self.grammar.rules[*rule].body, depth + 1)
            }
            Kind::Capture(Capture::Accumulator(_) | Capture::FallibleAccumulator(_), _) => true,
            Kind::Capture(..) => !self.grammar.properties.of(expr).values,
            _ => true,
        }
    }
}
