//! Matches rules: what their attributes do, the text that is skipped, and seeds that grow.

use super::matching::{Interpreter, LONGEST_CHAIN};
use super::trail::{Mark, Trail};
use super::tree::Branch;
use super::{Form, Node, Skip, Stop};
use crate::grammar::{Capture, Expr, Recursion, Rule, Spacing};
use std::ops::Range;
use std::sync::LazyLock;

/// What the node of a `#[spanned]` rule's match is a match of.
static SPANNED: LazyLock<Expr> =
    LazyLock::new(|| Expr::Capture(Capture::RuleSpan, Expr::EMPTY.into()));

/// A left-recursive rule that is being matched.
pub(super) struct Seed<'g> {
    rule: &'g Rule,
    start: usize,
    /// Its longest match so far.
    best: Option<(usize, Trail<'g>)>,
}

impl<'g> Interpreter<'g> {
    /// The position after the skipped text at `at`.
    pub(super) fn skip(&mut self, mut at: usize) -> Result<usize, Stop> {
        if !self.is_spaced || self.token_start == Some(at) {
            return Ok(at);
        }
        let rules = self.grammar.rules.iter().enumerate();
        let rules = rules.filter(|(_, rule)| rule.spacing == Spacing::Skip);
        self.is_spaced = false;
        self.progress.hiding += 1;
        self.progress.tokens += 1;
        'again: loop {
            for (index, rule) in rules.clone() {
                let mark = self.trail.mark();
                let end = self.attempt(&rule.body, at)?;
                let children = self.trail.take(mark).branches;
                if let Some(end) = end.filter(|&end| end > at) {
                    let rule = self.grammar.rule_name(index);
                    self.trail.branches.push(Branch {
                        rule,
                        range: at..end,
                        is_skipped: true,
                        children,
                    });
                    self.trail.forms.push(Form::Skipped);
                    at = end;
                    continue 'again;
                }
            }
            break;
        }
        self.progress.hiding -= 1;
        self.progress.tokens -= 1;
        (self.is_spaced, self.token_start) = (true, Some(at));
        Ok(at)
    }

    /// The start of the next token.
    pub(super) fn peek(&mut self, at: usize) -> Result<usize, Stop> {
        let mark = self.trail.mark();
        let start = self.skip(at);
        self.trail.truncate(mark);
        start
    }

    /// Matches `call`, which is a call of the rule `index`.
    pub(super) fn call(&mut self, call: &'g Expr, index: usize, at: usize) -> Result<usize, Stop> {
        let (rule, was_spaced) = (&self.grammar.rules[index], self.is_spaced);
        match rule.spacing {
            Spacing::Inherited => {}
            Spacing::Token | Spacing::Skip => self.is_spaced = false,
            Spacing::Spaced => self.is_spaced = true,
        }
        if was_spaced != self.is_spaced {
            self.trail.forms.push(if was_spaced { Form::Token } else { Form::SpacedInToken });
        }
        let result = self.skip(at).and_then(|start| {
            let end = self.named(rule, start, |this| match &rule.recursion {
                Recursion::Plain => {
                    this.alternatives(index, std::slice::from_ref(&rule.body), start)
                }
                Recursion::Levels(markers) => this.expression(call, index, markers, start),
                Recursion::Suffixes | Recursion::Growth => this.grow(index, start),
            })?;
            if was_spaced { Ok(end) } else { self.skip(end) }
        });
        self.is_spaced = was_spaced;
        result
    }

    /// Runs `inside` one call deeper, under the rule's `#[expected]`.
    pub(super) fn named<T>(
        &mut self,
        rule: &'g Rule,
        at: usize,
        inside: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let progress = &mut self.progress;
        let outer = (progress.depth, progress.hiding, progress.tokens, progress.named_start);
        let is_token = rule.spacing == Spacing::Token && rule.expected.as_deref() != Some("");
        progress.depth += 1;
        progress.deepest = progress.deepest.max(progress.depth);
        if rule.expected.is_some() || is_token {
            progress.hiding += usize::from(!rule.recurses || is_token);
            progress.tokens += usize::from(is_token);
            progress.named_start = Some(at);
        }
        let result = inside(self);
        let progress = &mut self.progress;
        (progress.depth, progress.hiding, progress.tokens, progress.named_start) = outer;
        if is_token && matches!(result, Err(Stop::Fail)) {
            self.note_failure(at);
        }
        if let (Err(Stop::Fail), Some(name)) = (&result, &rule.expected)
            && !name.is_empty()
            && self.note_failure(at)
        {
            self.progress.names.insert(name);
        }
        result
    }

    /// One match of the rule, by the first of these patterns that matches.
    fn alternatives(
        &mut self,
        index: usize,
        patterns: &'g [Expr],
        at: usize,
    ) -> Result<usize, Stop> {
        let mark = self.trail.mark();
        let end = self.choice(patterns, at)?;
        self.enclose(index, mark, at..end);
        Ok(end)
    }

    /// Makes what came after `mark` one match of the rule, with its span and its node.
    pub(super) fn enclose(&mut self, index: usize, mark: Mark, range: Range<usize>) {
        let (rules, Range { start, end }) = (&self.grammar.rules, range.clone());
        if rules[index].is_spanned {
            let children = self.trail.nodes.split_off(mark.nodes);
            self.trail.nodes.push(Node {
                expr: &SPANNED,
                start,
                end,
                children,
                returned: Vec::new(),
            });
            self.trail.forms.push(Form::SpannedRule);
        }
        if self.makes_node(index) {
            let inside = self.trail.branches.split_off(mark.branches).into_iter();
            let (outside, children) = inside.partition(|it| it.is_skipped && it.range.end <= start);
            self.trail.branches.extend::<Vec<_>>(outside);
            let rule = self.grammar.rule_name(index);
            self.trail.branches.push(Branch { rule, range, is_skipped: false, children });
            self.trail.forms.extend(rules[index].is_node.then_some(Form::MarkedNode));
        }
    }

    fn makes_node(&self, index: usize) -> bool {
        let rules = &self.grammar.rules;
        self.makes_tree
            && match rules.iter().any(|rule| rule.is_node) {
                true => rules[index].is_node,
                false => self.is_spaced || rules[index].spacing == Spacing::Token,
            }
    }

    /// The tree of a whole match, which has left its branches on the trail.
    pub(super) fn tree(&mut self) -> String {
        let (start, mut children) = (self.grammar.start, Vec::new());
        let is_enclosed = self.makes_node(start);
        for branch in std::mem::take(&mut self.trail.branches) {
            match is_enclosed && !branch.is_skipped {
                true => children.extend(branch.children),
                false => children.push(branch),
            }
        }
        let (rule, range) = (self.grammar.rule_name(start), 0..self.subject.len());
        let mut root = Branch { rule, range, is_skipped: false, children };
        root.settle(self.subject);
        root.show(self.subject)
    }

    fn grow(&mut self, index: usize, start: usize) -> Result<usize, Stop> {
        let rule = &self.grammar.rules[index];
        let is_own = |seed: &&Seed<'_>| std::ptr::eq(seed.rule, rule) && seed.start == start;
        let best = match self.seeds.iter().find(is_own) {
            Some(seed) => seed.best.clone(),
            None => self.longest(index, start)?,
        };
        let (end, trail) = best.ok_or(Stop::Fail)?;
        self.progress.steps += trail.nodes.iter().map(Node::size).sum::<usize>() / 8;
        self.trail.append(trail);
        Ok(end)
    }

    /// A rule that leaves a group for back references grows, and so calls its guards in each round.
    /// Whether a count is such a group is the compiler's choice.
    fn may_grow_with_guards(&self, rule: usize) -> bool {
        let refers = |expr: &Expr, group: &str| match expr {
            Expr::Same(name) | Expr::Counted(name, ..) | Expr::Capture(Capture::Back(name), _) => {
                *name == group
            }
            _ => false,
        };
        let is_referred_to = |expr: &Expr| matches!(expr, Expr::Capture(Capture::Named(name), _) if self.grammar.has(&|it| refers(it, name)));
        let is_guard = |expr: &Expr| matches!(expr, Expr::Capture(Capture::Guard(_), _));
        let guards = |expr: &Expr| match expr {
            Expr::Embed(index) => self.grammar.embedded[*index].has(&is_guard),
            _ => is_guard(expr),
        };
        self.grammar.reaches(rule, &guards) && self.grammar.reaches(rule, &is_referred_to)
    }

    /// Matches the rule again and again, for as long as its match gets longer.
    fn longest(&mut self, index: usize, start: usize) -> Result<Option<(usize, Trail<'g>)>, Stop> {
        let (rule, own) = (&self.grammar.rules[index], self.seeds.len());
        self.seeds.push(Seed { rule, start, best: None });
        let mut patterns = std::slice::from_ref(&rule.body);
        for round in 0..LONGEST_CHAIN {
            let mark = self.trail.mark();
            let end = self.optional(|this| this.alternatives(index, patterns, start))?;
            let mut trail = self.trail.take(mark);
            let best = &self.seeds[own].best;
            let Some(end) = end.filter(|_| end > best.as_ref().map(|best| best.0)) else {
                return Ok(self.seeds.pop().and_then(|seed| seed.best));
            };
            let is_loop = rule.recursion == Recursion::Suffixes;
            if is_loop && self.may_grow_with_guards(index) {
                return Err(Stop::Skip(Skip::Unspecified));
            }
            trail.forms.extend((round == 1).then_some(if is_loop {
                Form::Suffix
            } else {
                Form::Growth
            }));
            self.seeds[own].best = Some((end, trail));
            // A loop does not go back to its first match, so the guards in that run once.
            if is_loop {
                let all = rule.body.children();
                patterns = &all[..all.iter().take_while(|each| starts_with(each, index)).count()];
            }
        }
        Err(Stop::Skip(Skip::Exhausted))
    }
}

fn starts_with(expr: &Expr, rule: usize) -> bool {
    match expr {
        Expr::Call(callee) => *callee == rule,
        Expr::Sequence(_) | Expr::Capture(..) => {
            let mut parts = expr.children().iter();
            let first = parts.find(|part| !matches!(part, Expr::Capture(Capture::Position, _)));
            first.is_some_and(|first| starts_with(first, rule))
        }
        _ => false,
    }
}
