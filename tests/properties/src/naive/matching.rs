//! Matches a pattern, and keeps the nodes that its values are built from.

use super::rules::Seed;
use super::trail::Trail;
use super::value::{Value, show};
use super::{Evaluation, Form, Node, Skip, Stop, meaningless};
use crate::answer::Method;
use crate::grammar::{
    Action, Capture, Dialect, Expr, Function, Grammar, MESSAGE, RECOVERED, Recursion,
};
use crate::notation::digest;
use std::collections::BTreeSet;

/// The deepest nesting of calls, which must fit the stack of a test's thread.
const DEEPEST: usize = 90;
/// The most operators and operands in one expression, and the most rounds of growth.
pub(super) const LONGEST_CHAIN: usize = 100;

#[derive(Default)]
pub struct Progress<'g> {
    /// The forms that leave nothing on the trail.
    pub met: BTreeSet<Form>,
    pub calls: String,
    pub actions: String,
    pub farthest: usize,
    /// The `#[expected]` names of the rules that failed at `farthest`.
    pub names: BTreeSet<&'g str>,
    pub predicates: usize,
    /// How many open rules hide every failure inside them.
    pub hiding: usize,
    /// How many of those are tokens or skipped text, which show what fails between delimiters.
    pub tokens: usize,
    /// The places of errors depend on what this interpreter leaves out: which literals are
    /// delimiters, and what a branch that recovered and was given up has seen.
    pub is_vague: bool,
    /// What guards have refused.
    pub refusals: Vec<std::ops::Range<usize>>,
    /// Errors are explained, so a label reports the farthest failure.
    explains: bool,
    /// The start of the innermost open rule that has a name.
    pub named_start: Option<usize>,
    pub steps: usize,
    pub depth: usize,
    pub deepest: usize,
}

pub struct Interpreter<'g> {
    /// The pattern that is being matched: the outermost, or one that it embeds.
    pub grammar: &'g Grammar,
    pub subject: &'g [u8],
    recovers: bool,
    fuel: usize,
    pub makes_tree: bool,
    /// It is outside any token.
    pub is_spaced: bool,
    /// A position at which there is known to be nothing to skip.
    pub token_start: Option<usize>,
    pub(super) seeds: Vec<Seed<'g>>,
    pub(super) trail: Trail<'g>,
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
    pub fn new(grammar: &'g Grammar, subject: &'g [u8], method: Method, fuel: usize) -> Self {
        Interpreter {
            grammar,
            subject,
            recovers: method.recovers(),
            fuel,
            makes_tree: matches!(method, Method::Tree | Method::RecoverTree),
            is_spaced: true,
            token_start: None,
            seeds: Vec::new(),
            trail: Trail::default(),
            progress: Progress {
                explains: !matches!(
                    method,
                    Method::Length | Method::Find | Method::Captures | Method::Chunks(_)
                ),
                ..Progress::default()
            },
        }
    }

    pub fn is_typed(&self) -> bool {
        self.grammar.dialect == Dialect::Typed
    }

    pub(super) fn output(&mut self) -> Result<Vec<Value>, Stop> {
        let (nodes, actions) = (&self.trail.nodes, &mut self.progress.actions);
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
    pub fn note_failure(&mut self, at: usize) -> bool {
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

    /// What a label does that nothing recovers from.
    pub(super) fn raise(&self, label: &str, at: usize) -> Stop {
        if self.progress.predicates > 0 { Stop::Fail } else { Stop::Error(self.report(label, at)) }
    }

    /// The error of a label. Its message holds only at its own place.
    fn report(&self, label: &str, at: usize) -> String {
        let place = if self.progress.explains { at.max(self.progress.farthest) } else { at };
        match label {
            "chained" if place > at => {
                format!("NoMatch at {place} {:?}", Vec::from_iter(&self.progress.names))
            }
            RECOVERED if place == at && self.grammar.has_message() => {
                format!("{label} at {at} {MESSAGE}")
            }
            _ => format!("{label} at {place}"),
        }
    }

    /// Runs `inside`, and undoes what it did if it fails.
    pub(super) fn optional<T>(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let mark = self.trail.mark();
        match inside(self) {
            Err(Stop::Fail) => {
                self.progress.is_vague |= self.trail.recoveries.len() > mark.recoveries;
                self.trail.truncate(mark);
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    pub(super) fn attempt(&mut self, expr: &'g Expr, at: usize) -> Result<Option<usize>, Stop> {
        self.optional(|this| this.expr(expr, at))
    }

    pub(super) fn choice(&mut self, alternatives: &'g [Expr], at: usize) -> Result<usize, Stop> {
        for alternative in alternatives {
            if let Some(end) = self.attempt(alternative, at)? {
                return Ok(end);
            }
        }
        Err(Stop::Fail)
    }

    /// Matches `expr` from the start of the next token, and gives the end of its last. If it has no
    /// token, the text before the next is left for that one to skip.
    pub(super) fn expr(&mut self, expr: &'g Expr, at: usize) -> Result<usize, Stop> {
        self.progress.steps += 1;
        if self.progress.steps > self.fuel || self.progress.depth > DEEPEST {
            return Err(Stop::Skip(Skip::Exhausted));
        }
        let skipped = self.trail.branches.len();
        let start = self.skip(at)?;
        let before = self.trail.mark();
        let mut end = self.operator(expr, start)?;
        if self.is_typed() || matches!(expr, Expr::Capture(..) | Expr::Operand(..)) {
            let children = self.trail.nodes.split_off(before.nodes);
            end = self.complete(Node { expr, start, end, children, returned: Vec::new() })?;
        }
        if end > start {
            return Ok(end);
        }
        self.trail.branches.drain(skipped..before.branches);
        Ok(at)
    }

    /// Matches a pattern that skips only by its own rules, and makes no nodes.
    fn embedded(&mut self, grammar: &'g Grammar, at: usize) -> Result<usize, Stop> {
        let (outer, branches) = ((self.grammar, self.is_spaced), self.trail.branches.len());
        (self.grammar, self.is_spaced, self.token_start) = (grammar, true, None);
        let result = self.expr(&Expr::Call(0), at);
        ((self.grammar, self.is_spaced), self.token_start) = (outer, None);
        self.trail.branches.truncate(branches);
        result
    }

    fn operator(&mut self, expr: &'g Expr, mut at: usize) -> Result<usize, Stop> {
        match expr {
            // Each of its codes is written as a token.
            Expr::Literal(codes) if !self.grammar.is_quoted(codes) => {
                codes.iter().try_fold(at, |at, &code| {
                    let start = self.skip(at)?;
                    self.token(&Expr::Literal(vec![code]), false, start)
                })
            }
            Expr::Literal(_) | Expr::Class(..) => self.token(expr, false, at),
            Expr::Caseless(body) => self.token(body, true, at),
            Expr::Sequence(parts) => parts.iter().try_fold(at, |at, part| self.expr(part, at)),
            Expr::Choice(alternatives) => self.choice(alternatives, at),
            Expr::Repeat(body, min, max) => {
                for count in 0..max.unwrap_or(usize::MAX) {
                    let branches = self.trail.branches.len();
                    match self.attempt(body, at)? {
                        Some(end)
                            if end == at
                                && *max != Some(1)
                                && self.trail.branches.len() > branches =>
                        {
                            return Err(Stop::Skip(Skip::Unspecified));
                        }
                        Some(end) => at = end,
                        None if count < *min => return Err(Stop::Fail),
                        None => break,
                    }
                }
                Ok(at)
            }
            Expr::Counted(name, body, least) => {
                let count = self.count(name)?;
                if count.saturating_mul(*least) > self.subject.len() - at {
                    return self.fail(self.subject.len());
                }
                (0..count).try_fold(at, |at, _| self.expr(body, at))
            }
            Expr::Capture(Capture::Binary(binary), _) => match self.subject.len() {
                length if at + binary.width > length => self.fail(at),
                _ => Ok(at + binary.width),
            },
            Expr::Ahead(body, negated) => self.look(body, *negated, Some(at), at),
            Expr::Behind(body, negated, length) => {
                let start = (0..at).rev().filter(|&at| self.is_boundary(at)).nth(length - 1);
                let was_spaced = std::mem::replace(&mut self.is_spaced, false);
                let result = self.look(body, *negated, start, at);
                self.is_spaced = was_spaced;
                result
            }
            Expr::Call(rule) => self.call(expr, *rule, at),
            Expr::Parameter(_, body) | Expr::Capture(_, body) => self.expr(body, at),
            Expr::Embed(index) => self.embedded(&self.grammar.embedded[*index], at),
            Expr::Operand(..) => Ok(at),
            Expr::Same(name) => self.same(name, at),
            Expr::Throw(_) if self.progress.predicates > 0 => Err(Stop::Fail),
            Expr::Throw(label) => match &self.grammar.recovery {
                Some(recovery) if *label == RECOVERED && self.recovers => {
                    let place = at.max(self.progress.farthest);
                    self.trail.recoveries.push((place, self.report(label, at)));
                    self.progress.farthest = at;
                    // A rule whose result is kept does not fail a second time.
                    self.progress.is_vague |= self.grammar.rules.iter().any(|rule| {
                        rule.is_memoised || matches!(rule.recursion, Recursion::Growth)
                    });
                    self.expr(recovery, at)
                }
                _ => Err(self.raise(label, at)),
            },
        }
    }

    /// A literal or a class.
    fn token(&mut self, token: &Expr, is_caseless: bool, start: usize) -> Result<usize, Stop> {
        let grammar = self.grammar;
        let passes = |code, test: &dyn Fn(u32) -> bool| {
            test(code) || is_caseless && grammar.cases(code).into_iter().any(test)
        };
        let is_delimiter = |&code: &u32| code < 0x80 && (code as u8).is_ascii_punctuation();
        self.progress.is_vague |= self.progress.tokens > 0
            && self.code(start).is_some_and(|found| {
                is_delimiter(&found.0)
                    || matches!(token, Expr::Literal(codes) if codes.iter().any(is_delimiter))
            });
        match (token, self.code(start)) {
            (Expr::Class(ranges, negated), Some((code, end)))
                if passes(code, &|code| grammar.holds(ranges, false, code)) != *negated =>
            {
                Ok(end)
            }
            (Expr::Literal(codes), _) => {
                codes.iter().try_fold(start, |at, &wanted| match self.code(at) {
                    Some((code, end)) if passes(code, &|code| code == wanted) => Ok(end),
                    _ => self.fail(start),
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
        let before = self.trail.mark();
        self.progress.predicates += 1;
        let end = start.map_or(Ok(None), |start| self.attempt(body, start))?;
        self.progress.predicates -= 1;
        self.trail.truncate(before);
        if end.is_some() == negated { self.fail(at) } else { Ok(at) }
    }

    fn same(&mut self, name: &'static str, at: usize) -> Result<usize, Stop> {
        let group = group(&self.trail.nodes, name).ok_or_else(meaningless)?.clone();
        match &self.evaluation().inner(&group)?[0] {
            Value::Text(text) if self.subject[at..].starts_with(text) => Ok(at + text.len()),
            _ => self.fail(at),
        }
    }

    fn count(&mut self, name: &'static str) -> Result<usize, Stop> {
        let group = group(&self.trail.nodes, name).ok_or_else(meaningless)?.clone();
        let text = self.evaluation().inner(&group)?.swap_remove(0).into_text();
        let digits = text.and_then(|text| String::from_utf8(text).ok());
        let count = digits.and_then(|digits| digits.parse::<u64>().ok()).ok_or_else(meaningless)?;
        Ok(count.try_into().unwrap_or(usize::MAX))
    }

    /// Keeps a node whose pattern has matched, and gives the position after it.
    fn complete(&mut self, mut node: Node<'g>) -> Result<usize, Stop> {
        match node.capture() {
            Some(Capture::Back(name)) => {
                node.children = Vec::from_iter(group(&self.trail.nodes, name).cloned());
                // A group may hold copies of earlier ones, so copies can double at each step.
                self.progress.steps += node.size();
            }
            Some(Capture::Span) => self.trail.forms.push(Form::Span),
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
        self.trail.nodes.push(node);
        Ok(end)
    }

    fn guard(&mut self, action: &Action, node: &mut Node<'g>) -> Result<(), Stop> {
        let (values, end) = (self.evaluation().arguments(action, None, node)?, node.end);
        let name = if action.function == Function::Skip { "skip" } else { "most" };
        let call = format!("{name}@{end}({}) ", show(&values));
        self.progress.steps += call.len();
        self.progress.calls += &call;
        node.children.clear();
        self.progress.refusals.push(node.start..end);
        match (action.function, self.subject.get(end)) {
            (Function::Skip, Some(&byte)) if byte.is_ascii() => {
                node.end += 1;
                let beyond = self.trail.branches.iter_mut().filter(|it| it.range.start > end);
                beyond.for_each(|empty| empty.range = end..end);
                node.returned =
                    if self.is_typed() { vec![Value::Text(vec![byte])] } else { values };
            }
            (Function::Skip, _) => return self.fail(end),
            _ if end % 3 == 2 => return self.fail(end),
            (Function::Give, _) => node.returned.push(Value::Number(digest(&show(&values)))),
            _ => {}
        }
        self.progress.refusals.pop();
        Ok(())
    }
}
