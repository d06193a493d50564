//! Matches levels of precedence that are a rule each in one loop.
//!
//! If `a <- u b*`, then `a (x a)*` is `u (b / x u)*`: both try the same patterns at the same places,
//! in the same order. So an operand no longer returns through every level, and the operators of all
//! of them make one choice. Neither loop may log its count, and nothing may follow the `a` after `x`.
//!
//! The new loop has no laps, since the machine knows only the old ones. An error after a very
//! long row takes longer to explain, so none is made outside a recursion, where most long lists are.

use super::simplify;
use crate::ir::{Matcher, Memory, Node, Repeat};
use repeg_runtime::__private::program::stall;

/// The most nodes of the operand, and of the loop, of a rule that is copied.
const OPERAND: usize = 4;
const LOOP: usize = 600;

/// Rewrites every recursive rule, callees first.
pub fn rules(matcher: &mut Matcher) {
    let graph = matcher.graph();
    let recursive = graph.order.iter().copied().filter(|&index| graph.is_recursive[index]);
    recursive.clone().for_each(|index| matcher.rules[index].body.rewrite(&mut simplify::node));
    for index in recursive {
        let mut body = matcher.rules[index].body.take();
        body.rewrite(&mut |node| {
            let Node::Sequence(steps) = node else { return };
            for at in (1..steps.len()).rev() {
                if let Node::Call(callee) = steps[at - 1]
                    && graph.component[callee] == graph.component[index]
                    && let Some(row) = row(callee, &steps[at], matcher)
                {
                    steps.splice(at - 1..=at, row);
                }
            }
        });
        matcher.rules[index].body = body;
    }
}

/// The body of `node`, if that is `body*` and does nothing else.
fn starred(node: &Node) -> Option<&Node> {
    match node {
        Node::Repeat(repeat) => match &**repeat {
            Repeat { body, min: 0, max: None, counted: false, stall: stall::CONTINUE, .. } => {
                Some(body)
            }
            _ => None,
        },
        _ => None,
    }
}

/// `u (b / x u)*`, if `callee` is `a` and `rest` is `(x a)*`.
fn row(callee: usize, rest: &Node, matcher: &Matcher) -> Option<Vec<Node>> {
    let (rule, looser) = (&matcher.rules[callee], starred(rest)?);
    let (last, operand) = rule.body.steps().split_last()?;
    let (tighter, whole) = (starred(last)?, simplify::sequence(operand.into()));
    let is_plain = rule.memory == Memory::None && !matcher.reads_log(&rule.body);
    let is_level = operand.iter().any(|step| matches!(step, Node::Call(_)));
    (is_plain && is_level && whole.size() <= OPERAND && tighter.size() <= LOOP).then_some(())?;
    let mut looser = looser.clone();
    end_with(&mut looser, &Node::Call(callee), &whole)?;
    looser.rewrite(&mut simplify::node);
    let body = simplify::choice(vec![tighter.clone(), looser]);
    Some([operand, &[Node::repeat(body, 0, None)]].concat())
}

/// Puts `operand` in the place of the `call` that every match of `node` ends with.
fn end_with(node: &mut Node, call: &Node, operand: &Node) -> Option<()> {
    match node {
        Node::Sequence(steps) => end_with(steps.last_mut()?, call, operand),
        Node::Choice(all) => all.iter_mut().try_for_each(|each| end_with(each, call, operand)),
        Node::Throw { recovery: None, .. } => Some(()),
        _ => (node == call).then(|| *node = operand.clone()),
    }
}
