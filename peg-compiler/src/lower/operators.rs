//! Lowers a rule with precedence to a flat row of operands and operators, as the runtime's
//! `structure` module describes. Which operator takes which operand is decided when values are built.

use super::{Flavour, Lowering};
use crate::check::Grammar;
use crate::ir::{Memory, Node, Repeat};
use crate::syntax::ast::{Expr, Kind, Operand};
use repeg_runtime::__private::log;
use repeg_runtime::__private::program::{flag, stall};
use repeg_runtime::__private::structure::{self, *};
use std::collections::{BTreeMap, BTreeSet};

const CHAINED: &str = "this operator cannot be chained with the one before it; add parentheses";
/// How many rules deep it looks for the literals that an operator starts with.
const MOST_RULES: usize = 4;

/// An alternative of a rule with operators.
pub struct Alternative<'g> {
    pub expr: &'g Expr,
    pub left: Option<Operand>,
    pub right: Option<Operand>,
    /// It is the label on the right operand of the alternative with this index, and stands for that
    /// operand where it recovers.
    label_of: Option<usize>,
    /// The marks before the left operand, what stands between the operands, and the marks after.
    pub before: Vec<Node>,
    pub middle: Vec<Node>,
    pub after: Vec<Node>,
}

/// What stands for `operand` until its alternative is taken apart.
pub fn hole(operand: Operand) -> Node {
    Node::Mark(tag(if operand.is_left { LEFT } else { RIGHT }, 0))
}

fn is_hole(node: &Node, kind: u32) -> bool {
    *node == Node::Mark(tag(kind, 0))
}

/// Adds `node` to `steps`, with each sequence for which `opens` holds replaced by its parts.
fn flatten(node: Node, opens: &dyn Fn(&Node) -> bool, steps: &mut Vec<Node>) {
    match node {
        Node::Sequence(_) if !opens(&node) => steps.push(node),
        Node::Sequence(parts) => parts.into_iter().for_each(|part| flatten(part, opens, steps)),
        _ => steps.extend((node != Node::EMPTY).then_some(node)),
    }
}

impl<'g> Alternative<'g> {
    /// The alternatives of `body`, and then the labels of their right operands.
    pub fn all(body: &'g Expr) -> Vec<Self> {
        let new = |expr: &'g Expr, label_of| Alternative {
            expr,
            left: expr.operand(true).map(|found| found.0),
            right: expr.operand(false).map(|found| found.0),
            label_of,
            before: Vec::new(),
            middle: Vec::new(),
            after: Vec::new(),
        };
        let written = body.alternatives().iter();
        let labels = written.clone().enumerate().filter_map(|(index, expr)| {
            Some(new(expr.operand(false)?.1.children().get(1)?, Some(index)))
        });
        written.map(|expr| new(expr, None)).chain(labels).collect()
    }

    /// Takes apart the `node` that the alternative has been lowered to.
    pub fn fill(&mut self, node: Node) {
        let has_hole = |node: &Node| {
            let mut found = false;
            node.visit(&mut |part| found |= is_hole(part, LEFT) || is_hole(part, RIGHT));
            found
        };
        flatten(node, &has_hole, &mut self.middle);
        if let Some(right) = self.middle.iter().position(|step| is_hole(step, RIGHT)) {
            self.middle
                .drain(right..)
                .skip(1)
                .for_each(|step| flatten(step, &|_| true, &mut self.after));
        }
        if let Some(left) = self.middle.iter().position(|step| is_hole(step, LEFT)) {
            self.middle
                .drain(..=left)
                .take(left)
                .for_each(|step| flatten(step, &|_| true, &mut self.before));
        }
    }

    /// Whether a `{}` follows the right operand.
    pub fn ends_in_position(&self) -> bool {
        self.after.iter().any(|mark| matches!(mark, Node::Mark(tag) if log::opens(*tag)))
    }

    fn is_infix_at(&self, power: u32) -> bool {
        self.right.is_some() && self.left.is_some_and(|left| left.power == power)
    }
}

/// Adds the literals that `expr` can start with, after its left operand.
fn literals<'g>(
    grammar: &'g Grammar,
    expr: &'g Expr,
    depth: usize,
    found: &mut BTreeSet<&'g [u8]>,
) {
    match &expr.kind {
        Kind::Literal(text) if !text.is_empty() => _ = found.insert(text),
        Kind::Sequence(parts) => {
            let is_empty = |part: &&Expr| match &part.kind {
                Kind::Capture(_, body) if matches!(&body.kind, Kind::Literal(text) if text.is_empty()) => {
                    true
                }
                _ => part.is_only_operand(),
            };
            let first = parts.iter().find(|part| !is_empty(part));
            first.into_iter().for_each(|first| literals(grammar, first, depth, found));
        }
        Kind::Choice(_) | Kind::Capture(..) => {
            expr.children().iter().for_each(|part| literals(grammar, part, depth, found));
        }
        Kind::Call(rule)
            if depth < MOST_RULES && !grammar.rules[*rule].has_operators && found.len() < 1000 =>
        {
            literals(grammar, &grammar.rules[*rule].body, depth + 1, found);
        }
        _ => {}
    }
}

fn unless(body: Node) -> Node {
    Node::Look { body: Box::new(body), negated: true, behind: None }
}

/// The tests that keep an operator with the literals `own` from taking the start of a longer one.
fn longest(own: &BTreeSet<&[u8]>, all: &BTreeSet<&[u8]>) -> Vec<Node> {
    let longer = |set: &BTreeSet<&[u8]>, start: &[u8]| {
        let rest =
            set.range::<[u8], _>((std::ops::Bound::Excluded(start), std::ops::Bound::Unbounded));
        Vec::from_iter(rest.take_while(|text| text.starts_with(start)).map(|text| text.to_vec()))
    };
    let rivals = BTreeSet::from_iter(own.iter().flat_map(|text| longer(all, text)));
    let test = |rival: Vec<u8>| {
        let spared = longer(own, &rival).into_iter().map(|text| unless(Node::Literal(text)));
        unless(Node::Sequence(spared.chain([Node::Literal(rival)]).collect()))
    };
    rivals.into_iter().filter(|rival| !own.contains(&**rival)).map(test).collect()
}

impl<'g> Lowering<'g> {
    /// The body of the rule `source`, which has operators, in a flavour other than typed.
    pub(super) fn operators(&mut self, source: usize, flavour: Flavour) -> Node {
        let mut alternatives = Alternative::all(&self.grammar.rules[source].body);
        for alternative in &mut alternatives {
            alternative.fill(self.node(alternative.expr, flavour));
        }
        let moves = alternatives.iter().any(|each| each.before.len() + each.after.len() > 0);
        self.row(source, &alternatives, moves)
    }

    /// A rule that is a part of `source`.
    fn part(&mut self, source: usize) -> usize {
        let index = self.reserve(source);
        let rule = &mut self.matcher.rules[index];
        (rule.memory, rule.manner.is_untraced) = (Memory::None, true);
        index
    }

    /// Matches a row of `alternatives`. If `moves`, their marks are arranged before they are read.
    pub(super) fn row(
        &mut self,
        source: usize,
        alternatives: &[Alternative<'g>],
        moves: bool,
    ) -> Node {
        self.matcher.flags |= if moves { flag::STRUCTURED } else { 0 };
        let mark = |kind, power| if moves { Node::Mark } else { Node::Outline }(tag(kind, power));
        let outline = |kind| Node::Outline(structure::tag(kind, 0));
        let unit = self.part(source);
        let starts = Vec::from_iter(alternatives.iter().map(|each| {
            let mut found = BTreeSet::new();
            if each.left.is_some_and(|left| left.gives_way) {
                literals(self.grammar, each.expr, 0, &mut found);
            }
            found
        }));
        let all = BTreeSet::from_iter(starts.iter().flatten().copied());
        let step = |(each, starts): (&Alternative<'_>, _)| {
            let mut steps = longest(starts, &all);
            steps.extend([
                each.left.map_or(mark(UNIT, 0), |left| mark(OPERATOR, left.power)),
                outline(ENTER),
            ]);
            steps.extend(each.before.iter().cloned().chain(each.left.map(|_| mark(LEFT, 0))));
            steps.extend(
                each.middle.iter().cloned().chain(each.right.map(|right| mark(RIGHT, right.power))),
            );
            steps.extend(each.after.iter().cloned());
            steps.extend([outline(LEAVE), mark(if each.right.is_some() { AFTER } else { END }, 0)]);
            steps
        };
        let heads = Vec::from_iter(alternatives.iter().zip(&starts).map(step));
        let with_operand = |index: usize| {
            let label = alternatives.iter().position(|each| each.label_of == Some(index));
            let label = label.map(|label| Node::Sequence(heads[label].clone()));
            let operand =
                label.map_or(Node::Call(unit), |label| Node::Choice(vec![Node::Call(unit), label]));
            Vec::from_iter(
                heads[index].iter().cloned().chain(alternatives[index].right.map(|_| operand)),
            )
        };

        // An operator that does not chain matches all of its right operand, to see what follows it.
        // So must a looser prefix operator, which may stand inside that operand.
        let is_strict =
            |each: &Alternative<'_>| each.right.and(each.left).is_some_and(|left| !left.chains);
        let strictest = alternatives
            .iter()
            .filter(|each| is_strict(each))
            .filter_map(|each| each.right)
            .map(|right| right.power)
            .max();
        let (mut tails, mut units, mut operators) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (index, each) in
            alternatives.iter().enumerate().filter(|each| each.1.label_of.is_none())
        {
            let mut steps = with_operand(index);
            if let Some(Operand { power, .. }) = each.right
                && (is_strict(each) || each.left.is_none() && Some(power) < strictest)
            {
                steps.push(Node::Call(*tails.entry(power).or_insert_with(|| self.part(source))));
                let alike =
                    (0..alternatives.len()).filter(|&other| alternatives[other].is_infix_at(power));
                let chained =
                    Node::Choice(alike.map(|other| Node::Sequence(with_operand(other))).collect());
                let refusal = Node::throw("", CHAINED, None);
                steps.extend(is_strict(each).then(|| Node::Choice(vec![unless(chained), refusal])));
            }
            match each.left {
                Some(left) => operators.push((left.power, Node::Sequence(steps))),
                None => units.push(Node::Sequence(steps)),
            }
        }
        // Only the match can tell whether another pattern consumes anything.
        let may_stall =
            self.grammar.options.in_rust && self.grammar.properties.rules[source].effects;
        let tighter_than = |power: u32| {
            let tighter = operators.iter().filter(|operator| operator.0 > power);
            let body = Node::Choice(tighter.map(|operator| operator.1.clone()).collect());
            let stall = if may_stall { stall::ERROR } else { stall::CONTINUE };
            match body.children() {
                [] => Node::EMPTY,
                _ => Node::Repeat(Box::new(Repeat { stall, ..Repeat::new(body, 0, None) })),
            }
        };
        for (power, tail) in tails {
            self.matcher.rules[tail].body = tighter_than(power);
        }
        self.define(unit, source, Node::Choice(units));
        let mut done = mark(DONE, 0);
        if moves && alternatives.iter().any(Alternative::ends_in_position) {
            done = at_next_token(done);
        }
        Node::Sequence(vec![mark(BEGIN, 0), Node::Call(unit), tighter_than(0), done])
    }
}

/// `mark`, logged after any skipped text. That comes before every part that is not a bare mark.
pub fn at_next_token(mark: Node) -> Node {
    Node::Sequence(vec![mark])
}
