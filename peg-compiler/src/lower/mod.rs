//! Turns a checked grammar into the intermediate form. Each capture becomes marks that the
//! runtime's evaluator reads or, in a typed grammar, that a generated builder reads.

mod counts;
mod expected;
mod hints;
mod interface;
mod operators;
mod skipped;
mod typed;

use crate::check::{self, Grammar};
use crate::diagnostic::{Diagnostic, Span};
use crate::ir::builder::Builders;
use crate::ir::interface::Interface;
use crate::ir::{
    Description, FIRST_DESCRIPTION, Growth, Manner, Matcher, Memory, Node, Repeat, Role, Rule,
    Site, Spacing,
};
use crate::passes::Pass;
use crate::syntax::ast::{Capture, Code, Expr, Kind};
use repeg_runtime::__private::log;
use repeg_runtime::__private::program::{capture, flag, quiet, stall};
use std::collections::HashMap;

/// What becomes of the captures in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Flavour {
    /// They are logged for the evaluator. In a typed grammar, where this is the flavour inside
    /// `{~ ~}` and string captures, each typed part is an island with a builder of its own.
    Values,
    /// Their values are not wanted, so only what matching itself needs is logged.
    Mute,
    /// As `Mute`, in skipped text, where what is logged must be hidden from every value.
    Hidden,
    /// They are logged for a generated builder.
    Typed,
}

struct Lowering<'g> {
    grammar: &'g Grammar,
    matcher: Matcher,
    instances: HashMap<(usize, Flavour), usize>,
    pending: Vec<(usize, Flavour, usize)>,
    descriptions: HashMap<Description, u32>,
    /// The sites at each place. Those of combinators have no place, but each a name of its own.
    sites: HashMap<(Span, String), Vec<u32>>,
    /// Whether each rule is recursive or calls one that is.
    recurses: Vec<bool>,
    /// Whether each rule grows or calls one that does.
    grows: Vec<bool>,
    /// Whether each rule recovers from a label.
    recovers: Vec<bool>,
    /// The builders, if the grammar is compiled as typed.
    typed: Option<Builders>,
    state: typed::Progress<'g>,
    diagnostics: &'g mut Vec<Diagnostic>,
}

/// Lowers `grammar`: with builders for its declared types if `typed`, and otherwise to LPeg's values.
pub fn lower(
    grammar: &Grammar,
    typed: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Matcher, Option<Builders>, Interface) {
    let mut lowering = Lowering {
        grammar,
        matcher: Matcher { bytes: grammar.options.bytes, ..Matcher::default() },
        instances: HashMap::new(),
        pending: Vec::new(),
        descriptions: HashMap::new(),
        sites: HashMap::new(),
        recurses: grammar.graph.reaching(&grammar.graph.is_recursive),
        grows: grammar.graph.reaching(&Vec::from_iter(
            grammar.rules.iter().map(|rule| rule.attributes.left_recursive),
        )),
        recovers: grammar.recoveries(),
        typed: typed.then(Builders::default),
        state: typed::Progress::new(grammar, typed),
        diagnostics,
    };
    for &entry in &grammar.entries {
        let rule = if typed {
            lowering.typed_entry(entry)
        } else {
            lowering.instance(entry, Flavour::Values)
        };
        lowering.matcher.entries.push(rule);
    }
    let skippers = (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].skip == Some(rule));
    let skippers = HashMap::<_, _>::from_iter(
        skippers.map(|rule| (rule, lowering.instance(rule, Flavour::Mute))),
    );
    while let Some((source, flavour, index)) = lowering.pending.pop() {
        let rule = &grammar.rules[source];
        let mut body = match flavour {
            Flavour::Typed => lowering.declared_rule(source),
            _ if rule.has_operators => lowering.operators(source, flavour),
            _ if rule.skip == Some(source) => lowering.skipper(&rule.body),
            _ => lowering.node(&rule.body, flavour),
        };
        if rule.attributes.left_recursive {
            body = Node::Grow(Box::new(Growth { body, rule: index, cycle: 0, is_pure: false }));
        }
        lowering.define(index, source, body);
    }
    if grammar.options.passes.has(Pass::Levels)
        && !lowering.diagnostics.iter().any(Diagnostic::is_error)
    {
        lowering.join_levels();
    }
    for rule in &mut lowering.matcher.rules {
        rule.manner.skip = rule.manner.skip.map(|source| skippers[&source]);
    }
    lowering.matcher.flags |= if lowering.is_binary() { flag::BINARY } else { 0 };
    let interface = interface::describe(grammar, lowering.typed.as_ref(), lowering.diagnostics);
    (lowering.matcher, lowering.typed, interface)
}

const CLOSE: Node = Node::Mark(log::CLOSE);

impl<'g> Lowering<'g> {
    /// A new rule for the written rule `source`, whose body is still to come.
    fn reserve(&mut self, source: usize) -> usize {
        let rule = &self.grammar.rules[source];
        let spacing = match &rule.attributes {
            _ if rule.skip == Some(source) => Spacing::Skipper,
            attributes if attributes.skip => Spacing::Skip,
            attributes if attributes.token => Spacing::Token,
            attributes if attributes.spaced => Spacing::Spaced,
            _ => Spacing::AsCalled,
        };
        let (skip, has_operators, is_foreign) =
            (rule.skip, rule.has_operators, rule.attributes.is_foreign);
        let is_marked = self.grammar.has_marks.then_some(rule.attributes.node);
        let is_token = rule.attributes.token && !rule.name.is_empty() && !is_foreign;
        let is_lexeme = is_token && !self.recovers[source] && !rule.attributes.is_parametric;
        self.matcher.flags |= if is_token { flag::TOKENS } else { 0 };
        self.matcher.rules.push(Rule {
            manner: Manner {
                source,
                spacing,
                skip,
                is_marked,
                is_foreign,
                has_operators,
                is_lexeme,
                ..Manner::default()
            },
            name: rule.name.clone(),
            span: rule.span,
            body: Node::EMPTY,
            memory: if rule.attributes.memo { Memory::All } else { Memory::None },
            is_pure: self.grammar.properties.is_pure(source),
            refers_out: self.grammar.properties.refers_out[source],
        });
        self.matcher.rules.len() - 1
    }

    fn define(&mut self, index: usize, source: usize, body: Node) {
        self.matcher.rules[index].body = match self.expectation(source) {
            Some((name, hides)) => Node::Named { name, hides, body: Box::new(body) },
            None => body,
        };
    }

    /// Whether `expr` may log something even where its values are not wanted.
    fn logs_when_mute(&self, expr: &Expr) -> bool {
        let (properties, holds) = (&self.grammar.properties, self.grammar.properties.of(expr));
        holds.effects
            || holds.captures && (properties.has_recovery || !properties.referenced.is_empty())
    }

    /// The rule that stands for `source` in this flavour.
    fn instance(&mut self, source: usize, flavour: Flavour) -> usize {
        let flavour =
            if self.grammar.properties.rules[source].captures { flavour } else { Flavour::Mute };
        if let Some(&index) = self.instances.get(&(source, flavour)) {
            return index;
        }
        let index = self.reserve(source);
        self.instances.insert((source, flavour), index);
        self.pending.push((source, flavour, index));
        index
    }

    fn describe(&mut self, description: Description) -> u32 {
        let descriptions = &mut self.matcher.descriptions;
        *self.descriptions.entry(description).or_insert_with_key(|description| {
            descriptions.push(description.clone());
            FIRST_DESCRIPTION + descriptions.len() as u32 - 1
        })
    }

    fn group(&mut self, name: &str) -> u32 {
        self.describe(Description::Text(capture::NAMED, name.into()))
    }

    /// The number of a site. Two pieces of the user's code are one site only if they are written in
    /// one place, because the same text can mean different things.
    fn site(&mut self, site: Site) -> u32 {
        let sites = &mut self.matcher.sites;
        if let Site::Function { code, .. } | Site::Constant(code) | Site::Pattern { code, .. } =
            &site
        {
            let here = self.sites.entry((code.span, code.text.clone())).or_default();
            if let Some(&known) = here.iter().find(|&&known| sites[known as usize] == site) {
                return known;
            }
            here.push(sites.len() as u32);
        }
        sites.push(site);
        sites.len() as u32 - 1
    }

    fn open(&mut self, kind: u8, operand: u32) -> Node {
        let class = if kind == capture::EMBEDDED { log::OPEN_EMBEDDED } else { log::OPEN };
        Node::Mark(log::tag(class, self.describe(Description::Number(kind, operand))))
    }

    /// `body` as a capture of this kind.
    fn around(&mut self, kind: u8, operand: u32, body: Node) -> Node {
        Node::Sequence(vec![self.open(kind, operand), body, CLOSE])
    }

    fn named_group(&mut self, name: &str, body: Node) -> Node {
        let class =
            if self.grammar.properties.is_referenced(name) { log::OPEN_GROUP } else { log::OPEN };
        Node::Sequence(vec![Node::Mark(log::tag(class, self.group(name))), body, CLOSE])
    }

    fn repeat(&self, expr: &Expr, body: Node, counted: bool) -> Node {
        let Kind::Repeat { body: written, min, max } = &expr.kind else { return body };
        let stall = match max {
            _ if !self.grammar.nullable.expr(written, false)
                && !self.grammar.properties.of(written).effects =>
            {
                stall::CONTINUE
            }
            None if self.grammar.options.in_rust => stall::ERROR,
            Some(2..)
                if self.grammar.options.in_rust && self.grammar.properties.of(written).effects =>
            {
                stall::LIMIT
            }
            Some(2..) if !counted && !self.grammar.properties.of(written).captures => stall::STOP,
            _ => stall::CONTINUE,
        };
        Node::Repeat(Box::new(Repeat { counted, stall, ..Repeat::new(body, *min, *max) }))
    }

    fn embed(&mut self, code: &Code, flavour: Flavour) -> Node {
        self.matcher.flags |= flag::EFFECTS;
        let site = self.site(Site::Pattern {
            code: code.clone(),
            gives_values: flavour == Flavour::Values,
            must_consume: self.grammar.must_consume.iter().any(|needed| needed.has_type_of(code)),
        });
        let embed = Node::Embed { site, logs: flavour != Flavour::Mute };
        if flavour == Flavour::Mute { embed } else { self.around(capture::EMBEDDED, site, embed) }
    }

    fn nodes(&mut self, parts: &'g [Expr], flavour: Flavour) -> Vec<Node> {
        parts.iter().map(|part| self.node(part, flavour)).collect()
    }

    /// Lowers `expr` in a flavour other than [`Flavour::Typed`].
    fn node(&mut self, expr: &'g Expr, flavour: Flavour) -> Node {
        if flavour == Flavour::Values && self.is_island(expr) {
            return self.island(expr);
        }
        match &expr.kind {
            Kind::Invalid | Kind::Name { .. } | Kind::Grammar(_) | Kind::Level(..) => {
                Node::Choice(Vec::new())
            }
            Kind::Operand(operand, _) => operators::hole(*operand),
            Kind::Literal(text) => Node::Literal(text.clone()),
            Kind::Class(set) => Node::Class(set.clone()),
            Kind::Sequence(parts) => Node::Sequence(self.nodes(parts, flavour)),
            Kind::Choice(alternatives) => Node::Choice(self.nodes(alternatives, flavour)),
            Kind::Repeat { body, .. } => {
                let body = self.node(body, flavour);
                self.repeat(expr, body, false)
            }
            Kind::Counted(name, written) => {
                let body = self.node(written, flavour);
                self.counted(name, written, body, false)
            }
            Kind::Look { body, negated, behind } => Node::Look {
                behind: behind.then(|| {
                    check::length(body, &self.grammar.lengths, self.matcher.bytes).unwrap_or(0)
                }),
                body: Box::new(self.node(body, Flavour::Mute)),
                negated: *negated,
            },
            Kind::Call(rule) if flavour == Flavour::Hidden => self.hidden_call(expr, *rule),
            Kind::Call(rule) => Node::Call(self.instance(*rule, flavour)),
            Kind::Capture(kind, body) => self.capture(kind, body, flavour),
            Kind::BackReference(name) => {
                self.matcher.flags |= flag::NEEDS_LOG;
                Node::BackReference(self.group(name))
            }
            Kind::External(code) => self.embed(code, flavour),
            Kind::Throw { label, message, recovery } => {
                Node::throw(label, message, recovery.map(|rule| self.instance(rule, flavour)))
            }
            Kind::Token(name, body) => Node::Named {
                name: name.replace('\n', " "),
                hides: quiet::ALL,
                body: Box::new(self.node(body, flavour)),
            },
        }
    }

    fn function(&mut self, code: &Code, role: Role, body: &Expr, earlier: usize) -> u32 {
        let hints = std::iter::repeat_n(None, earlier)
            .chain(hints::arguments(self.grammar, body))
            .collect();
        self.site(Site::Function { code: code.clone(), role, hints })
    }

    fn capture(&mut self, kind: &'g Capture, body: &'g Expr, flavour: Flavour) -> Node {
        let (kind, operand) = match kind {
            Capture::MatchTime(code) if self.typed.is_some() => {
                return self.typed_guard(code, body, None, false);
            }
            Capture::MatchTime(code) => {
                self.matcher.flags |= flag::NEEDS_LOG | flag::EFFECTS;
                let site = self.function(code, Role::Guard, body, 0);
                return Node::Sequence(vec![
                    self.open(capture::MATCH_TIME, 0),
                    self.node(body, Flavour::Values),
                    Node::Guard(site),
                ]);
            }
            Capture::Named(name, _)
                if flavour == Flavour::Values || self.grammar.properties.is_referenced(name) =>
            {
                let node = self.node(body, Flavour::Values);
                let node = self.measured(name, body, node);
                return self.named_group(name, node);
            }
            Capture::Named(name, _) if self.grammar.properties.measured.contains(name) => {
                let node = self.node(body, Flavour::Mute);
                return self.measured(name, body, node);
            }
            _ if flavour == Flavour::Mute => {
                let muted = self.node(body, flavour);
                // A capture hides the groups inside it from later back references.
                let hides = self.grammar.properties.of(body).referenced_fields;
                return if hides { self.around(capture::NUMBERED, 0, muted) } else { muted };
            }
            Capture::Template(template) => {
                let number = self.describe(Description::Text(capture::STRING, template.clone()));
                return Node::Sequence(vec![
                    Node::Mark(log::tag(log::OPEN, number)),
                    self.node(body, flavour),
                    CLOSE,
                ]);
            }
            Capture::Simple => (capture::SIMPLE, 0),
            Capture::Position => (capture::POSITION, 0),
            Capture::Binary(binary) => (capture::BINARY, binary.0.into()),
            Capture::Group | Capture::Named(..) | Capture::Fields(_) => (capture::GROUP, 0),
            Capture::Table => (capture::TABLE, 0),
            Capture::Substitution => (capture::SUBSTITUTION, 0),
            Capture::Span { is_implied } => (capture::SPAN, u32::from(*is_implied)),
            Capture::Numbered(index) => (capture::NUMBERED, *index),
            Capture::Function(code) => {
                (capture::FUNCTION, self.function(code, Role::Plain, body, 0))
            }
            Capture::Fallible(code) => {
                (capture::FUNCTION, self.function(code, Role::Fallible, body, 0))
            }
            Capture::Accumulator(code) => {
                (capture::ACCUMULATOR, self.function(code, Role::Plain, body, 1))
            }
            Capture::FallibleAccumulator(code) => {
                (capture::ACCUMULATOR, self.function(code, Role::Fallible, body, 1))
            }
            Capture::Fold(code) => (
                capture::FOLD,
                self.site(Site::Function {
                    code: code.clone(),
                    role: Role::Plain,
                    hints: Vec::new(),
                }),
            ),
            Capture::Constant(code) => (capture::CONSTANT, self.site(Site::Constant(code.clone()))),
            Capture::Argument(index) => (capture::ARGUMENT, *index),
            Capture::Back(name) => {
                self.matcher.flags |= flag::BACK_CAPTURES;
                (capture::BACK, self.group(name))
            }
        };
        let mut is_ignored =
            matches!((kind, operand), (capture::CONSTANT, _) | (capture::NUMBERED, 0));
        // A seed has the entries of the rule that grows, which the evaluator passes over here.
        if is_ignored && self.typed.is_none() {
            body.visit(&mut |part| {
                is_ignored &= !part.callee().is_some_and(|rule| self.grows[rule])
            });
        }
        let body = self.node(body, if is_ignored { Flavour::Mute } else { flavour });
        self.around(kind, operand, body)
    }
}
