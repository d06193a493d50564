//! Matches a pattern, and keeps the nodes that its values are built from.

use super::value::{Value, show};
use super::{Evaluation, Node, Skip, Stop, meaningless};
use crate::grammar::{Action, Capture, Dialect, Expr, Function, Grammar, RECOVERED, switches};
use crate::notation::digest;
use std::collections::BTreeSet;

/// The deepest nesting of calls.
const DEEPEST: usize = 150;

#[derive(Default)]
pub struct Progress<'g> {
    /// The complete nodes that are not inside another complete one.
    pub(super) nodes: Vec<Node<'g>>,
    /// Where a label was recovered from.
    pub recoveries: Vec<usize>,
    pub calls: String,
    pub actions: String,
    pub farthest: usize,
    /// The `#[expected]` names of the rules that failed at `farthest`.
    pub names: BTreeSet<&'g str>,
    predicates: usize,
    /// How many open rules hide every failure inside them.
    hiding: usize,
    /// The start of the innermost open rule that has a name.
    named_start: Option<usize>,
    pub steps: usize,
    depth: usize,
    pub deepest: usize,
}

pub struct Interpreter<'g> {
    /// The pattern that is being matched: the outermost, or one that it embeds.
    grammar: &'g Grammar,
    pub subject: &'g [u8],
    recovers: bool,
    fuel: usize,
    pub progress: Progress<'g>,
}

/// The last group of this name that is inside no other capture.
fn group<'n, 'g>(nodes: &'n [Node<'g>], name: &'static str) -> Option<&'n Node<'g>> {
    nodes.iter().rev().find_map(|node| match node.expr {
        Expr::Capture(kind, _) => (*kind == Capture::Named(name)).then_some(node),
        Expr::Embed(_) => None,
        _ => group(&node.children, name),
    })
}

impl<'g> Interpreter<'g> {
    pub fn new(grammar: &'g Grammar, subject: &'g [u8], recovers: bool, fuel: usize) -> Self {
        Interpreter { grammar, subject, recovers, fuel, progress: Progress::default() }
    }

    fn is_typed(&self) -> bool {
        self.grammar.dialect == Dialect::Typed
    }

    pub(super) fn output(&mut self) -> Result<Vec<Value>, Stop> {
        let Progress { nodes, actions, .. } = &mut self.progress;
        Evaluation { grammar: self.grammar, subject: self.subject, actions }.output(nodes)
    }

    fn evaluation(&mut self) -> Evaluation<'_> {
        let actions = &mut self.progress.actions;
        Evaluation { grammar: self.grammar, subject: self.subject, actions }
    }

    pub fn is_boundary(&self, at: usize) -> bool {
        self.grammar.bytes || !matches!(self.subject.get(at), Some(0x80..=0xBF))
    }

    /// The code at `at`, and the position after it.
    fn code(&self, at: usize) -> Option<(u32, usize)> {
        let byte = *self.subject.get(at)?;
        if self.grammar.bytes || byte < 0x80 {
            return Some((byte.into(), at + 1));
        }
        let end = (at + 1..).find(|&end| self.is_boundary(end))?;
        Some((std::str::from_utf8(&self.subject[at..end]).ok()?.chars().next()?.into(), end))
    }

    /// Notes a failure, and says whether it is among those that the error reports.
    fn note_failure(&mut self, at: usize) -> bool {
        let progress = &mut self.progress;
        if progress.predicates + progress.hiding > 0 || progress.named_start == Some(at) {
            return false;
        }
        if at > progress.farthest {
            (progress.farthest, progress.names) = (at, BTreeSet::new());
        }
        at == progress.farthest
    }

    pub(super) fn fail<T>(&mut self, at: usize) -> Result<T, Stop> {
        self.note_failure(at);
        Err(Stop::Fail)
    }

    /// Matches `expr`, and undoes what it did if it fails.
    pub(super) fn attempt(&mut self, expr: &'g Expr, at: usize) -> Result<Option<usize>, Stop> {
        let before = (self.progress.nodes.len(), self.progress.recoveries.len());
        match self.expr(expr, at) {
            Err(Stop::Fail) => {
                self.progress.nodes.truncate(before.0);
                self.progress.recoveries.truncate(before.1);
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    pub(super) fn expr(&mut self, expr: &'g Expr, start: usize) -> Result<usize, Stop> {
        self.progress.steps += 1;
        if self.progress.steps > self.fuel || self.progress.depth > DEEPEST {
            return Err(Stop::Skip(Skip::Exhausted));
        }
        let before = self.progress.nodes.len();
        let end = self.operator(expr, start)?;
        if !self.is_typed() && !matches!(expr, Expr::Capture(..)) {
            return Ok(end);
        }
        let children = self.progress.nodes.split_off(before);
        self.complete(Node { expr, start, end, children, returned: Vec::new() })
    }

    fn operator(&mut self, expr: &'g Expr, mut at: usize) -> Result<usize, Stop> {
        match expr {
            Expr::Literal(_) | Expr::Class(..) => self.token(expr, false, at),
            Expr::Caseless(body) => self.token(body, true, at),
            Expr::Sequence(parts) => parts.iter().try_fold(at, |at, part| self.expr(part, at)),
            Expr::Choice(alternatives) => {
                for alternative in alternatives {
                    if let Some(end) = self.attempt(alternative, at)? {
                        return Ok(end);
                    }
                }
                Err(Stop::Fail)
            }
            Expr::Repeat(body, min, max) => {
                for count in 0..max.unwrap_or(usize::MAX) {
                    match self.attempt(body, at)? {
                        Some(end) => at = end,
                        None if count < *min => return Err(Stop::Fail),
                        None => break,
                    }
                }
                Ok(at)
            }
            Expr::Ahead(body, negated) => self.look(body, *negated, Some(at), at),
            Expr::Behind(body, negated, length) => {
                let start = (0..at).rev().filter(|&at| self.is_boundary(at)).nth(length - 1);
                self.look(body, *negated, start, at)
            }
            Expr::Call(rule) => self.call(*rule, at),
            Expr::Parameter(_, body) | Expr::Capture(_, body) => self.expr(body, at),
            Expr::Embed(index) => {
                let outer = self.grammar;
                self.grammar = &outer.embedded[*index];
                let result = self.expr(&Expr::Call(0), at);
                self.grammar = outer;
                result
            }
            Expr::Same(name) => self.same(name, at),
            Expr::Throw(_) if self.progress.predicates > 0 => Err(Stop::Fail),
            Expr::Throw(label) => match &self.grammar.recovery {
                Some(recovery) if *label == RECOVERED && self.recovers => {
                    self.progress.recoveries.push(at);
                    self.expr(recovery, at)
                }
                _ => Err(Stop::Error(format!("{label} at {at}"))),
            },
        }
    }

    /// A literal or a class.
    fn token(&mut self, token: &Expr, is_caseless: bool, start: usize) -> Result<usize, Stop> {
        let grammar = self.grammar;
        let passes = |code, test: &dyn Fn(u32) -> bool| {
            test(code) || is_caseless && grammar.cases(code).into_iter().any(test)
        };
        match (token, self.code(start)) {
            (Expr::Class(ranges, negated), Some((code, end)))
                if passes(code, &|code| grammar.holds(ranges, false, code)) != *negated =>
            {
                Ok(end)
            }
            (Expr::Literal(codes), _) => {
                codes.iter().try_fold(start, |at, &wanted| match self.code(at) {
                    Some((code, end)) if passes(code, &|code| code == wanted) => Ok(end),
                    _ => self.fail(if grammar.is_quoted(codes) { start } else { at }),
                })
            }
            _ => self.fail(start),
        }
    }

    /// A predicate at `at`, whose body is tried from `start`.
    fn look(
        &mut self,
        body: &'g Expr,
        negated: bool,
        start: Option<usize>,
        at: usize,
    ) -> Result<usize, Stop> {
        let before = self.progress.nodes.len();
        self.progress.predicates += 1;
        let end = start.map_or(Ok(None), |start| self.attempt(body, start))?;
        self.progress.predicates -= 1;
        self.progress.nodes.truncate(before);
        if end.is_some() == negated { self.fail(at) } else { Ok(at) }
    }

    fn call(&mut self, index: usize, at: usize) -> Result<usize, Stop> {
        let (grammar, progress) = (self.grammar, &mut self.progress);
        let rule = &grammar.rules[index];
        let outer = (progress.depth, progress.hiding, progress.named_start);
        progress.depth += 1;
        progress.deepest = progress.deepest.max(progress.depth);
        if rule.expected.is_some() {
            progress.hiding += usize::from(!rule.recurses);
            progress.named_start = Some(at);
        }
        let result = self.expr(&rule.body, at);
        (self.progress.depth, self.progress.hiding, self.progress.named_start) = outer;
        if let (Err(Stop::Fail), Some(name)) = (&result, &rule.expected)
            && !name.is_empty()
            && self.note_failure(at)
        {
            self.progress.names.insert(name);
        }
        result
    }

    fn same(&mut self, name: &'static str, at: usize) -> Result<usize, Stop> {
        let group = group(&self.progress.nodes, name).ok_or_else(meaningless)?.clone();
        match &self.evaluation().inner(&group)?[0] {
            Value::Text(text) if self.subject[at..].starts_with(text) => Ok(at + text.len()),
            Value::Text(_) => self.fail(at),
            _ if !switches::PLACES_OF_REFERENCES_TO_OTHER_VALUES => Err(Stop::Fail),
            _ => self.fail(at),
        }
    }

    /// Keeps a node whose pattern has matched, and gives the position after it.
    fn complete(&mut self, mut node: Node<'g>) -> Result<usize, Stop> {
        match node.capture() {
            Some(Capture::Back(name)) => {
                node.children = Vec::from_iter(group(&self.progress.nodes, name).cloned());
                // A group may hold copies of earlier ones, so copies can double at each step.
                self.progress.steps += node.size();
            }
            Some(Capture::Guard(action)) => {
                self.guard(action, &mut node)?;
                // As in LPeg, without values it is no capture at all.
                if node.returned.is_empty() && !self.is_typed() {
                    return Ok(node.end);
                }
            }
            _ => {}
        }
        let end = node.end;
        self.progress.nodes.push(node);
        Ok(end)
    }

    fn guard(&mut self, action: &Action, node: &mut Node<'g>) -> Result<(), Stop> {
        let (values, end) = (self.evaluation().arguments(action, None, node)?, node.end);
        let name = if action.function == Function::Skip { "skip" } else { "most" };
        let call = format!("{name}@{end}({}) ", show(&values));
        self.progress.steps += call.len();
        self.progress.calls += &call;
        node.children.clear();
        match (action.function, self.subject.get(end)) {
            (Function::Skip, Some(&byte)) if byte.is_ascii() => {
                node.end += 1;
                node.returned =
                    if self.is_typed() { vec![Value::Text(vec![byte])] } else { values };
            }
            (Function::Skip, _) => return self.fail(end),
            _ if end % 3 == 2 => return self.fail(end),
            (Function::Give, _) => node.returned.push(Value::Number(digest(&show(&values)))),
            _ => {}
        }
        Ok(())
    }
}
