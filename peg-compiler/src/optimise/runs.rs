//! Finds the characters that a loop only steps over, and takes them as runs.
//!
//! If the body of `b*` takes exactly one character whenever that character is in `S`, and logs
//! nothing, then `b*` is `S* (b S*)*`. That covers `([^"\] / escape)*` and `(!close .)*`, and a rule
//! that loops by calling itself, as in `s <- x / . s`.

use super::classes::as_class;
use super::simplify;
use crate::analyse::Facts;
use crate::ir::{Node, Rule};
use crate::set::{CharSet, Symbols};

/// Rewrites the loops of `rule`, whose number is `index`.
pub fn rule(rule: &mut Rule, index: usize, facts: &Facts) {
    rule.body.rewrite(&mut |node| repeat(node, facts));
    if let Node::Choice(alternatives) = &rule.body
        && let Some((last, others)) = alternatives.split_last()
        && let [step, Node::Call(callee)] = last.steps()
        && *callee == index
    {
        let set = others.iter().fold(stepped(step, facts), |set, other| {
            without(&set, facts.first(other).viable(), facts)
        });
        if let Some(run) = run(&set, facts) {
            rule.body = simplify::sequence(vec![run, rule.body.take()]);
        }
    }
}

/// The characters of `set` that do not start with a byte of `symbols`.
fn without(set: &CharSet, symbols: Symbols, facts: &Facts) -> CharSet {
    let set = set.minus(&CharSet::from_symbols(symbols));
    if !facts.bytes && symbols.meets(Symbols::HIGH) {
        CharSet::from_symbols(set.ascii())
    } else {
        set
    }
}

/// `set`, or the part of it that can be scanned as bytes.
fn scannable(set: &CharSet, facts: &Facts) -> CharSet {
    if set.run_bytes(facts.bytes).is_some() {
        set.clone()
    } else {
        CharSet::from_symbols(set.ascii())
    }
}

fn run(set: &CharSet, facts: &Facts) -> Option<Node> {
    Some(scannable(set, facts))
        .filter(|set| !set.is_empty())
        .map(|set| Node::repeat(Node::Class(set), 0, None))
}

/// The characters that `node` takes alone, with nothing else happening.
fn stepped(node: &Node, facts: &Facts) -> CharSet {
    match node {
        Node::Choice(alternatives) => {
            let (mut set, mut earlier) = (CharSet::default(), Symbols::NONE);
            for alternative in alternatives {
                set = set.union(&without(&stepped(alternative, facts), earlier, facts));
                earlier = earlier | facts.first(alternative).viable();
            }
            set
        }
        Node::Sequence(parts) => match parts.split_last() {
            Some((last, tests)) => {
                tests.iter().fold(stepped(last, facts), |set, test| match test {
                    Node::Look { body, negated: true, behind: None } => {
                        without(&set, facts.first(body).viable(), facts)
                    }
                    _ => CharSet::default(),
                })
            }
            None => CharSet::default(),
        },
        _ => as_class(node, facts.bytes).unwrap_or_default(),
    }
}

fn repeat(node: &mut Node, facts: &Facts) {
    let Node::Repeat(repeat) = node else { return };
    let is_run = matches!(&repeat.body, Node::Class(set) if set.run_bytes(facts.bytes).is_some());
    if repeat.max.is_some() || repeat.min > 1 || repeat.counted || is_run {
        return;
    }
    if let [Node::Look { body, negated: true, behind: None }, Node::Class(any)] =
        repeat.body.steps()
        && let (Node::Literal(text), 0) = (&**body, repeat.min)
        && any.complement(facts.bytes).is_empty()
        && !text.is_empty()
    {
        *node = Node::Until(text.clone());
        return;
    }
    let set = scannable(&stepped(&repeat.body, facts), facts);
    let Some(run) = run(&set, facts) else { return };
    let mut body = repeat.body.take();
    // After a run the next character is not in the set, so alternatives within it are dead.
    if let (Node::Choice(alternatives), 0) = (&mut body, repeat.min) {
        alternatives.retain(|alternative| {
            !as_class(alternative, facts.bytes).is_some_and(|own| own.is_within(&set))
        });
        simplify::node(&mut body);
    }
    repeat.body = simplify::sequence(vec![body, run.clone()]);
    if repeat.min == 0 {
        *node = Node::Sequence(vec![run, node.take()]);
    }
}
