//! Plans the search for a grammar: what its matches start with, and whether it starts with a run.

use super::prefix::{Step, Walkable, prefixes};
use super::{Filter, Plan, class, filter, trying};
use crate::analyse::Facts;
use crate::ir::{Matcher, Node};
use crate::passes::{Pass, Passes};
use crate::set::Symbols;

/// The plan for the optimised `rule`.
pub fn plan(matcher: &Matcher, facts: &Facts, rule: usize, passes: Passes) -> Plan {
    if !passes.has(Pass::Filter) {
        return trying(Filter::None);
    }
    let body = &matcher.rules[rule].body;
    let viable = facts.first(body).viable();
    // The search must stop wherever skipped text starts, to pass over all of it.
    if matcher.skip_before(rule).is_some() {
        return trying(if viable.has_end() {
            Filter::None
        } else {
            filter::choose(&[vec![viable]]).0
        });
    }
    let choose = |steps: &[Node]| filter::choose(&prefixes(&Grammar(matcher, facts), steps));
    let (mut filter, mut passing) = choose(body.steps());
    if !viable.has_end() && filter::chance(viable) < passing.min(0.95) / 1.5 {
        (filter, passing) = filter::choose(&[vec![viable]]);
    }
    let mut plan = trying(filter);
    // What follows a leading run starts at the same place from every start within the run. It gives
    // the same result there too, unless it can see where the run began.
    let steps = body.steps();
    if let Some(index) = steps.iter().position(|step| !matches!(step, Node::Mark(_)))
        && let Node::Repeat(run) = &steps[index]
        && let (Node::Class(set), None, false) = (&run.body, run.max, facts.may(body).abort)
        && let Some(lead) = set.run_bytes(matcher.bytes)
    {
        plan.lead = Some(class(lead));
        let (after, after_passing) = choose(&steps[index + 1..]);
        if after_passing * 4.0 < passing {
            (plan.filter, plan.filters_after_lead) = (after, true);
        }
    }
    plan
}

struct Grammar<'m>(&'m Matcher, &'m Facts);

impl Walkable for Grammar<'_> {
    type Node = Node;
    const FUEL: usize = 2000;

    fn is_bytes(&self) -> bool {
        self.0.bytes
    }

    fn step<'n>(&'n self, node: &'n Node) -> Step<'n, Node> {
        match node {
            Node::Mark(_) => Step::Empty,
            Node::Look { .. } if !self.1.may(node).abort => Step::Empty,
            Node::Literal(text) => Step::Literal(text),
            Node::Class(set) => Step::Set(set),
            Node::Sequence(parts) => Step::Sequence(parts),
            Node::Choice(alternatives) => Step::Choice(alternatives),
            Node::Repeat(repeat) => Step::Repeat(&repeat.body, repeat.min, repeat.max),
            Node::Call(rule) => Step::Sequence(self.0.rules[*rule].body.steps()),
            _ => Step::Unknown,
        }
    }

    fn first(&self, node: &Node) -> Option<Symbols> {
        let first = self.1.first(node);
        (first.passes.is_empty() && !first.acts.has_end()).then_some(first.acts)
    }
}
