//! Plans the search for a pattern: what its matches start with, and whether it starts with a run.

use super::Facts;
use super::filter::{self, Filter, LONGEST, Prefix};
use crate::ir::{Matcher, Node};
use crate::set::{Form, Symbols};

/// The compiler's form of the runtime's `Plan`.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// Finds candidates.
    pub filter: Filter,
    /// The bytes of the run that the pattern starts with, if it does.
    pub lead: Option<Symbols>,
    /// The filter finds what follows that run.
    pub filters_after_lead: bool,
}

impl Plan {
    /// Tries every position.
    pub const EVERYWHERE: Plan =
        Plan { filter: Filter::None, lead: None, filters_after_lead: false };
}

/// The plan for the optimised `rule`.
pub fn plan(matcher: &Matcher, facts: &Facts, rule: usize) -> Plan {
    let body = &matcher.rules[rule].body;
    let choose = |steps: &[Node]| {
        let mut walk = Walk { matcher, facts, fuel: 2000, done: Vec::new() };
        let mut open = walk.steps(steps, vec![Vec::new()], 0);
        open.append(&mut walk.done);
        filter::choose(&open)
    };
    let (mut filter, mut passing) = choose(body.steps());
    let viable = facts.first(body).viable();
    if !viable.has_end() && filter::chance(viable) < passing.min(0.95) / 1.5 {
        (filter, passing) = filter::choose(&[vec![viable]]);
    }
    let mut plan = Plan { filter, ..Plan::EVERYWHERE };
    // What follows a leading run starts at the same place from every start within the run. It gives
    // the same result there too, unless it can see where the run began.
    let steps = body.steps();
    if let Some(index) = steps.iter().position(|step| !matches!(step, Node::Mark(_)))
        && let Node::Repeat(run) = &steps[index]
        && let (Node::Class(set), None, false) = (&run.body, run.max, facts.may(body).abort)
        && let Some(lead) = set.run_bytes(matcher.bytes)
    {
        plan.lead = Some(lead);
        let (after, after_passing) = choose(&steps[index + 1..]);
        if after_passing * 4.0 < passing {
            (plan.filter, plan.filters_after_lead) = (after, true);
        }
    }
    plan
}

/// Extends prefixes through a pattern. Open ones have reached the current step; done ones stopped
/// where the bytes became unknown.
struct Walk<'m> {
    matcher: &'m Matcher,
    facts: &'m Facts,
    fuel: usize,
    done: Vec<Prefix>,
}

impl Walk<'_> {
    fn stop(&mut self, mut open: Vec<Prefix>) -> Vec<Prefix> {
        self.done.append(&mut open);
        Vec::new()
    }

    fn extend(&mut self, mut open: Vec<Prefix>, set: Symbols) -> Vec<Prefix> {
        open.iter_mut().for_each(|prefix| prefix.push(set));
        if open.iter().any(|prefix| prefix.len() >= LONGEST) { self.stop(open) } else { open }
    }

    fn steps(&mut self, steps: &[Node], open: Vec<Prefix>, depth: usize) -> Vec<Prefix> {
        steps.iter().fold(open, |open, step| self.node(step, open, depth))
    }

    fn node(&mut self, node: &Node, open: Vec<Prefix>, depth: usize) -> Vec<Prefix> {
        const MOST_OPEN: usize = 32;
        const DEEPEST: usize = 24;
        if open.is_empty() {
            return open;
        }
        self.fuel = self.fuel.saturating_sub(open.len());
        let depth = depth + 1;
        match node {
            Node::Mark(_) => open,
            _ if self.fuel == 0 || depth > DEEPEST || open.len() > MOST_OPEN => {
                self.first_byte(node, open)
            }
            Node::Literal(text) => {
                text.iter().fold(open, |open, &byte| self.extend(open, Symbols::byte(byte)))
            }
            Node::Class(set) => match set.form(self.matcher.bytes) {
                Form::Byte(set) => self.extend(open, set),
                _ => self.first_byte(node, open),
            },
            Node::Sequence(parts) => self.steps(parts, open, depth),
            Node::Choice(alternatives) => alternatives
                .iter()
                .flat_map(|alternative| self.node(alternative, open.clone(), depth))
                .collect(),
            Node::Repeat(repeat) => {
                let needed = (repeat.min as usize).min(LONGEST);
                let open = (0..needed).fold(open, |open, _| self.node(&repeat.body, open, depth));
                match repeat.max {
                    _ if needed < repeat.min as usize => self.stop(open),
                    Some(max) if max == repeat.min => open,
                    _ => {
                        let more = self.node(&repeat.body, open.clone(), depth);
                        self.stop(more);
                        open
                    }
                }
            }
            Node::Look { .. } if !self.facts.may(node).abort => open,
            Node::Call(rule) => self.node(&self.matcher.rules[*rule].body, open, depth),
            _ => self.stop(open),
        }
    }

    /// Adds only the first byte of `node`, if it must have one.
    fn first_byte(&mut self, node: &Node, open: Vec<Prefix>) -> Vec<Prefix> {
        let first = self.facts.first(node);
        let open = if first.passes.is_empty() && !first.acts.has_end() {
            self.extend(open, first.acts)
        } else {
            open
        };
        self.stop(open)
    }
}
