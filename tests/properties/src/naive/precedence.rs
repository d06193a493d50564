//! Matches a rule with precedence levels, by recursive precedence climbing. An operator is matched
//! with a hole for each operand, and the holes are filled once it is known what it applies to.

use super::matching::{Interpreter, LONGEST_CHAIN};
use super::trail::Trail;
use super::{Form, Node, Skip, Stop};
use crate::grammar::{Associativity, Capture, Expr, Grammar, Side};
use std::collections::VecDeque;

/// An alternative, with its level.
#[derive(Clone, Copy)]
struct Alternative<'g> {
    expr: &'g Expr,
    level: usize,
    associativity: Associativity,
}

/// The match of an operand, of an operator without its operands, or of an application.
struct Piece<'g> {
    /// The operator that it is, or that is applied last in it.
    operator: Option<Alternative<'g>>,
    start: usize,
    end: usize,
    trail: Trail<'g>,
}

/// One expression that is being matched.
struct Chain<'g> {
    call: &'g Expr,
    rule: usize,
    alternatives: Vec<Alternative<'g>>,
    /// What has been matched, but not yet grouped.
    ahead: VecDeque<Piece<'g>>,
    /// The end of that.
    at: usize,
    /// No further operator matches.
    is_ended: bool,
    /// An infix operator of a `#[none]` level has matched.
    has_lone: bool,
    length: usize,
}

impl Alternative<'_> {
    fn has(self, side: Side) -> bool {
        self.expr.operand(side).is_some()
    }

    fn is_infix(self) -> bool {
        self.has(Side::Left) && self.has(Side::Right)
    }
}

/// The literals that `expr` may start with, after its left operand.
fn literals<'g>(grammar: &'g Grammar, expr: &'g Expr, calls: usize) -> Vec<&'g [u32]> {
    let inside = |part| literals(grammar, part, calls);
    match expr {
        Expr::Literal(codes) => vec![codes],
        Expr::Choice(parts) => parts.iter().flat_map(inside).collect(),
        Expr::Capture(_, body) | Expr::Parameter(_, body) => inside(body),
        Expr::Call(rule) if calls < 4 => literals(grammar, &grammar.rules[*rule].body, calls + 1),
        Expr::Sequence(parts) => {
            let is_passed = |part: &&Expr| {
                part.operand(Side::Left).is_some()
                    || matches!(part, Expr::Capture(Capture::Position, _))
            };
            parts.iter().find(|part| !is_passed(part)).map(inside).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

fn has_hole(node: &Node<'_>, side: Side) -> bool {
    matches!(node.expr, Expr::Operand(own, _) if *own == side)
        || node.children.iter().any(|child| has_hole(child, side))
}

/// How many named groups are inside no other capture.
fn visible(nodes: &[Node<'_>]) -> usize {
    let count = |node: &Node<'_>| match node.capture() {
        Some(kind) => usize::from(matches!(kind, Capture::Named(_))),
        None => visible(&node.children),
    };
    nodes.iter().map(count).sum()
}

/// Puts `operand` in its hole, and stretches what is around it. A `{}` beyond it moves to `beyond`.
fn fill<'g>(nodes: &mut Vec<Node<'g>>, side: Side, operand: &Piece<'g>, beyond: usize) {
    let at = nodes.iter().position(|node| has_hole(node, side)).expect("an operator has its hole");
    for node in if side == Side::Left { &mut nodes[..at] } else { &mut nodes[at + 1..] } {
        (node.start, node.end) = (beyond, beyond);
    }
    let node = &mut nodes[at];
    if let Expr::Operand(..) = node.expr {
        nodes.splice(at..=at, operand.trail.nodes.iter().cloned());
        return;
    }
    if node.start == node.end {
        (node.start, node.end) = (operand.start, operand.end);
    } else if side == Side::Left {
        node.start = operand.start;
    } else {
        node.end = operand.end;
    }
    fill(&mut node.children, side, operand, beyond);
}

impl<'g> Interpreter<'g> {
    /// Matches `call`, a call of a rule whose alternatives have these markers.
    pub(super) fn expression(
        &mut self,
        call: &'g Expr,
        rule: usize,
        markers: &[Option<Associativity>],
        at: usize,
    ) -> Result<usize, Stop> {
        let (mut level, mut associativity) = (0, Associativity::Left);
        let alternative = |(expr, marker): (&'g Expr, &Option<Associativity>)| {
            if let Some(marker) = marker {
                (level, associativity) = (level + 1, *marker);
            }
            Alternative { expr, level, associativity }
        };
        let alternatives =
            self.grammar.rules[rule].body.children().iter().zip(markers).map(alternative).collect();
        let ahead = VecDeque::new();
        let mut chain = Chain {
            call,
            rule,
            alternatives,
            ahead,
            at,
            is_ended: false,
            has_lone: false,
            length: 0,
        };
        let mark = self.trail.mark();
        self.read(&mut chain, false)?;
        let whole = self.climb(&mut chain, 0)?;
        // A back reference sees the groups of the row as it was matched, which this cannot keep.
        let (row, refers) = (&self.trail.nodes[mark.nodes..], |it: &Expr| {
            matches!(it, Expr::Same(_) | Expr::Counted(..))
        });
        if visible(row) != visible(&whole.trail.nodes) && self.grammar.has(&refers) {
            return Err(Stop::Skip(Skip::Unspecified));
        }
        self.trail.truncate(mark);
        self.trail.append(whole.trail);
        Ok(chain.at)
    }

    /// Reads the first alternative that matches, of those with a left operand or of the others,
    /// and what must follow it up to the next operand.
    fn read(&mut self, chain: &mut Chain<'g>, after_operand: bool) -> Result<(), Stop> {
        let (at, queued, length) = (chain.at, chain.ahead.len(), chain.length);
        if length > LONGEST_CHAIN {
            return Err(Stop::Skip(Skip::Exhausted));
        }
        for alternative in chain.alternatives.clone() {
            if alternative.has(Side::Left) != after_operand
                || after_operand && self.is_outdone(chain, alternative)?
            {
                continue;
            }
            let is_lone =
                alternative.is_infix() && alternative.associativity == Associativity::Neither;
            let may_chain = is_lone && chain.has_lone;
            let result = self.optional(|this| this.read_one(chain, alternative));
            let has_recovered = |piece: &Piece<'_>| !piece.trail.recoveries.is_empty();
            if may_chain && (result.is_err() || chain.ahead.iter().skip(queued).any(has_recovered))
            {
                return Err(Stop::Skip(Skip::Unspecified));
            }
            if result?.is_some() {
                chain.has_lone |= is_lone;
                return Ok(());
            }
            chain.ahead.truncate(queued);
            (chain.at, chain.length) = (at, length);
        }
        Err(Stop::Fail)
    }

    fn read_one(
        &mut self,
        chain: &mut Chain<'g>,
        alternative: Alternative<'g>,
    ) -> Result<(), Stop> {
        let is_operator = alternative.has(Side::Left) || alternative.has(Side::Right);
        self.piece(chain, alternative.expr, is_operator.then_some(alternative))?;
        let Some(operand) = alternative.expr.operand(Side::Right) else { return Ok(()) };
        let (rule, start) = (&self.grammar.rules[chain.rule], self.peek(chain.at)?);
        match (self.named(rule, start, |this| this.read(chain, false)), operand.children()) {
            (Err(Stop::Fail), [_, label]) => {
                self.piece(chain, label, None)?;
                self.progress.met.insert(Form::RecoveredOperand);
                Ok(())
            }
            (result, _) => result,
        }
    }

    /// Matches `expr`, and queues it. It stays on the trail too, for back references.
    fn piece(
        &mut self,
        chain: &mut Chain<'g>,
        expr: &'g Expr,
        operator: Option<Alternative<'g>>,
    ) -> Result<(), Stop> {
        let (mark, start) = (self.trail.mark(), self.peek(chain.at)?);
        // An application reaches to its right operand, even if that is empty.
        let at = if chain.length > 0 { self.skip(chain.at)? } else { chain.at };
        chain.at = self.expr(expr, at)?;
        let end = chain.at.max(start);
        if operator.is_none() {
            self.enclose(chain.rule, mark, start..end);
        }
        let trail = self.trail.take(mark);
        self.trail.nodes.extend_from_slice(&trail.nodes);
        chain.ahead.push_back(Piece { operator, start, end, trail });
        chain.length += 1;
        Ok(())
    }

    /// Whether another operator starts here with a longer literal than this one does.
    fn is_outdone(&mut self, chain: &Chain<'g>, operator: Alternative<'g>) -> Result<bool, Stop> {
        let (grammar, at) = (self.grammar, self.peek(chain.at)?);
        let lengths = |operator: &Alternative<'g>| {
            let found =
                literals(grammar, operator.expr, 0).into_iter().map(|codes| grammar.encode(codes));
            Vec::from_iter(
                found.filter(|text| self.subject[at..].starts_with(text)).map(|text| text.len()),
            )
        };
        let Some(own) = lengths(&operator).into_iter().max() else { return Ok(false) };
        let others = chain
            .alternatives
            .iter()
            .filter(|other| other.has(Side::Left) && !std::ptr::eq(other.expr, operator.expr));
        let is_outdone = others.flat_map(lengths).any(|length| length > own);
        if is_outdone {
            self.note_failure(at);
            self.progress.met.insert(Form::LongerOperator);
        }
        Ok(is_outdone)
    }

    /// Groups the next operand with the operators whose level is at least `loosest`.
    fn climb(&mut self, chain: &mut Chain<'g>, loosest: usize) -> Result<Piece<'g>, Stop> {
        let mut left = chain.ahead.pop_front().expect("an operand has been read");
        if left.operator.is_some() {
            left = self.apply(chain, None, left)?;
        }
        loop {
            if chain.ahead.is_empty() && !chain.is_ended {
                chain.is_ended = self.optional(|this| this.read(chain, true))?.is_none();
            }
            let next = chain.ahead.front().and_then(|piece| piece.operator);
            let Some(next) = next.filter(|next| next.level >= loosest) else { return Ok(left) };
            let operator = chain.ahead.pop_front().expect("it has just been seen");
            let is_alike = |last: Alternative<'_>| last.is_infix() && last.level == next.level;
            if next.associativity == Associativity::Neither
                && next.is_infix()
                && left.operator.is_some_and(is_alike)
            {
                self.progress.met.insert(Form::Chained);
                if self.progress.predicates > 0 {
                    return Err(Stop::Skip(Skip::Unspecified));
                }
                // What has been tried beyond the operator depends on how a row is matched.
                self.progress.is_vague |= self.progress.farthest > operator.start;
                return Err(self.raise("chained", operator.start));
            }
            left = self.apply(chain, Some(left), operator)?;
        }
    }

    /// Applies an operator to `left` and, if it takes one, to the right operand that comes next.
    fn apply(
        &mut self,
        chain: &mut Chain<'g>,
        left: Option<Piece<'g>>,
        mut piece: Piece<'g>,
    ) -> Result<Piece<'g>, Stop> {
        let operator = piece.operator.expect("it is an operator");
        let loosest = operator.level + usize::from(operator.associativity != Associativity::Right);
        let right = operator.has(Side::Right).then(|| self.climb(chain, loosest)).transpose()?;
        let (mark, mut nodes) = (self.trail.mark(), std::mem::take(&mut piece.trail.nodes));
        self.trail.forms.push(match (&left, &right, operator.associativity) {
            (None, ..) => Form::Prefix,
            (_, None, _) => Form::Postfix,
            (.., Associativity::Left) => Form::LeftInfix,
            (.., Associativity::Right) => Form::RightInfix,
            (.., Associativity::Neither) => Form::LoneInfix,
        });
        if operator.expr.calls(chain.rule) == 3 {
            self.trail.forms.push(Form::Ternary);
        }
        if let Some(mut left) = left {
            self.as_call(chain, &mut left);
            fill(&mut nodes, Side::Left, &left, left.start);
            piece.start = left.start;
            self.trail.append(left.trail);
        }
        self.trail.append(piece.trail);
        if let Some(mut right) = right {
            self.as_call(chain, &mut right);
            fill(&mut nodes, Side::Right, &right, self.peek(right.end)?);
            piece.end = right.end;
            self.trail.append(right.trail);
        }
        self.trail.nodes.splice(mark.nodes.., nodes);
        self.enclose(chain.rule, mark, piece.start..piece.end);
        Ok(Piece { trail: self.trail.take(mark), ..piece })
    }

    /// In a typed grammar an operand has the rule's type, as a call would.
    fn as_call(&self, chain: &Chain<'g>, operand: &mut Piece<'g>) {
        if self.is_typed() {
            let (children, Piece { start, end, .. }) =
                (std::mem::take(&mut operand.trail.nodes), &*operand);
            let node =
                Node { expr: chain.call, start: *start, end: *end, children, returned: Vec::new() };
            operand.trail.nodes.push(node);
        }
    }
}
