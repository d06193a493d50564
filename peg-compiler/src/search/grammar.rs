//! Plans the search for a grammar: what its matches start with, whether it starts with a run, and
//! whether something rarer lies inside.

use super::landmark::{Found, MOST_STEPS};
use super::prefix::{Extent, Step, Walkable, prefixes};
use super::{Filter, Landmark, Plan, class, filter, trying};
use crate::analyse::Facts;
use crate::ir::regex::ENDLESS;
use crate::ir::{Matcher, Node};
use crate::passes::{Pass, Passes};
use crate::set::Symbols;
use std::borrow::Cow;

/// The most nodes that are looked into to list the steps of a pattern, or to measure one of them.
const MOST_NODES: usize = 100;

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
    let (pattern, mut steps) = (&Grammar(matcher, facts), Vec::new());
    pattern.flatten(body, &mut steps, &mut { MOST_NODES });
    let leading = prefixes(pattern, &steps);
    let mut chosen = filter::choose(&leading);
    if !viable.has_end() && filter::chance(viable) < chosen.1.min(0.95) / 1.5 {
        chosen = filter::choose(&[vec![viable]]);
    }
    let found = Found::leading(&leading, &chosen).or_inner(pattern, &steps);
    let (mut plan, mut passing) = (trying(chosen.0), chosen.1);
    // What follows a leading run starts at the same place from every start within the run. It gives
    // the same result there too, unless it can see where the run began.
    if let Some(Node::Repeat(run)) = steps.first().map(|step| &**step)
        && let (Node::Class(set), None, false) = (&run.body, run.max, facts.may(body).abort)
        && let Some(lead) = set.run_bytes(matcher.bytes)
    {
        plan.lead = Some(class(lead));
        let (after, after_passing) = filter::choose(&prefixes(pattern, &steps[1..]));
        if after_passing * 4.0 < passing {
            (plan.filter, plan.filters_after_lead, passing) = (after, true, after_passing);
        }
    }
    if matches!(found.landmark, Landmark::None) || found.passing * 4.0 >= passing {
        return plan;
    }
    let first = (!viable.has_end()).then(|| class(viable));
    found.plan(pattern, &steps, Plan { first, retraces: true, ..plan })
}

struct Grammar<'m>(&'m Matcher, &'m Facts);

impl<'m> Grammar<'m> {
    /// Adds the steps of `node` that match, looking through calls and into the first iteration of
    /// a loop.
    fn flatten(&self, node: &'m Node, steps: &mut Vec<Cow<'m, Node>>, fuel: &mut usize) {
        *fuel = fuel.saturating_sub(1);
        let goes_on = *fuel > 0 && steps.len() < 2 * MOST_STEPS;
        match node {
            Node::Mark(_) => {}
            Node::Sequence(parts) => parts.iter().for_each(|part| self.flatten(part, steps, fuel)),
            Node::Call(rule) if goes_on && !self.1.graph.is_recursive[*rule] => {
                self.flatten(&self.0.rules[*rule].body, steps, fuel);
            }
            Node::Repeat(repeat)
                if goes_on
                    && repeat.min > 0
                    && !matches!(repeat.body, Node::Class(_))
                    && !self.has_effects(node) =>
            {
                self.flatten(&repeat.body, steps, fuel);
                let (min, max) = (repeat.min - 1, repeat.max.map(|max| max - 1));
                steps.push(Cow::Owned(Node::repeat(repeat.body.clone(), min, max)));
            }
            _ => steps.push(Cow::Borrowed(node)),
        }
    }

    fn measure(&self, node: &Node, fuel: &mut usize) -> Extent {
        const EMPTY: Extent = Extent { taken: Symbols::NONE, least: 0, most: 0 };
        const UNKNOWN: Extent = Extent { taken: Symbols::BYTES, least: 0, most: ENDLESS };
        let Some(left) = fuel.checked_sub(1) else { return UNKNOWN };
        *fuel = left;
        match self.step(node) {
            Step::Empty => EMPTY,
            Step::Literal(text) => Extent {
                taken: text.iter().copied().collect(),
                least: text.len(),
                most: text.len(),
            },
            Step::Set(set) => {
                let taken = set.run_bytes(self.0.bytes).unwrap_or(set.ascii() | Symbols::HIGH);
                let is_wide = !self.0.bytes && taken.meets(Symbols::HIGH);
                Extent { taken, least: 1, most: if is_wide { 4 } else { 1 } }
            }
            Step::Sequence(parts) => parts.iter().fold(EMPTY, |all, part| {
                let Extent { taken, least, most } = self.measure(part, fuel);
                let (least, most) =
                    (all.least.saturating_add(least), all.most.saturating_add(most));
                Extent { taken: all.taken | taken, least, most }
            }),
            Step::Choice(alternatives) => {
                let either = |a: Extent, b: Extent| Extent {
                    taken: a.taken | b.taken,
                    least: a.least.min(b.least),
                    most: a.most.max(b.most),
                };
                alternatives
                    .iter()
                    .map(|node| self.measure(node, fuel))
                    .reduce(either)
                    .unwrap_or(EMPTY)
            }
            Step::Repeat(body, min, max) => {
                let Extent { taken, least, most } = self.measure(body, fuel);
                let most = most.saturating_mul(max.map_or(ENDLESS, |max| max as usize));
                Extent { taken, least: least.saturating_mul(min as usize), most }
            }
            Step::Opening(_) | Step::Unknown => UNKNOWN,
        }
    }
}

impl Walkable for Grammar<'_> {
    type Node = Node;
    const FUEL: usize = 10_000;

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
            Node::Trie(trie) => Step::Choice(&trie.words),
            Node::Repeat(repeat) => Step::Repeat(&repeat.body, repeat.min, repeat.max),
            Node::Call(rule) => Step::Sequence(self.0.rules[*rule].body.steps()),
            _ => Step::Unknown,
        }
    }

    fn extent(&self, node: &Node) -> Extent {
        self.measure(node, &mut { MOST_NODES })
    }

    fn has_effects(&self, node: &Node) -> bool {
        self.1.may(node).abort
    }

    fn first(&self, node: &Node) -> Option<Symbols> {
        let first = self.1.first(node);
        (first.passes.is_empty() && !first.acts.has_end()).then_some(first.acts)
    }
}
