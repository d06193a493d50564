//! Properties of the intermediate form, which the optimiser and the emitters act on.

pub mod delimiters;
pub mod first;
pub mod recursion;

use crate::graph::Graph;
use crate::ir::{Matcher, Measure, Node};
use first::First;
use repeg_runtime::__private::program::stall;

/// What a node may do, in itself or through the rules that it calls. Each errs towards yes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct May {
    /// Add to the log.
    pub log: bool,
    /// Call the user's code.
    pub call_out: bool,
    /// Raise a label.
    pub throw: bool,
    /// Read the log, to match a back reference.
    pub refer_back: bool,
    /// End the whole match with an error other than a limit.
    pub abort: bool,
}

impl May {
    fn or(self, other: May) -> May {
        May {
            log: self.log | other.log,
            call_out: self.call_out | other.call_out,
            throw: self.throw | other.throw,
            refer_back: self.refer_back | other.refer_back,
            abort: self.abort | other.abort,
        }
    }
}

/// The properties of a matcher's rules, from which those of any node follow.
#[derive(Debug)]
pub struct Facts {
    /// Which rules call which.
    pub graph: Graph,
    /// The subject is bytes.
    pub bytes: bool,
    may: Vec<May>,
    cannot_fail: Vec<bool>,
    first: Vec<First>,
}

fn may(node: &Node, rules: &[May]) -> May {
    let none = May::default();
    let own = match node {
        Node::Mark(_) => May { log: true, ..none },
        Node::Repeat(repeat) => {
            May { log: repeat.counted, abort: repeat.stall == stall::ERROR, ..none }
        }
        Node::Counted(counted) => {
            May { log: counted.is_logged, refer_back: counted.group.is_some(), abort: true, ..none }
        }
        Node::Measure(how, _) => May { abort: matches!(how, Measure::Site(_)), ..none },
        Node::Guard(_) => May { log: true, call_out: true, abort: true, ..none },
        Node::Keywords(keywords) => May { log: !keywords.marks.is_empty(), ..none },
        Node::Test { logs, .. } => May { log: *logs, call_out: true, abort: true, ..none },
        Node::Embed { logs, .. } => {
            May { log: *logs, call_out: true, throw: true, abort: true, ..none }
        }
        Node::Grow(_) => May { abort: true, ..none },
        Node::BackReference(_) => May { refer_back: true, abort: true, ..none },
        Node::Throw { recovery, .. } => {
            May { log: recovery.is_some(), throw: true, abort: true, ..none }
        }
        _ => none,
    };
    let own = node.callee().map_or(own, |rule| own.or(rules[rule]));
    node.children().iter().fold(own, |all, child| all.or(may(child, rules)))
}

/// Errs towards no.
fn cannot_fail(node: &Node, rules: &[bool]) -> bool {
    match node {
        Node::Literal(text) => text.is_empty(),
        Node::Mark(_) | Node::Outline(_) | Node::Hold(_) | Node::Until(_) => true,
        Node::Repeat(repeat) if repeat.min == 0 => true,
        Node::Choice(alternatives) => {
            alternatives.iter().any(|alternative| cannot_fail(alternative, rules))
        }
        Node::Sequence(_)
        | Node::Repeat(_)
        | Node::Named { .. }
        | Node::Measure(..)
        | Node::Retreat(_)
        | Node::Look { negated: false, behind: None, .. } => {
            node.children().iter().all(|child| cannot_fail(child, rules))
        }
        Node::Call(rule) => rules[*rule],
        _ => false,
    }
}

impl Facts {
    /// Analyses `matcher`.
    pub fn new(matcher: &Matcher) -> Facts {
        let (graph, rules) = (matcher.graph(), &matcher.rules);
        let mut facts = Facts {
            may: graph.solve(May::default(), |rule, known| may(&rules[rule].body, known)),
            cannot_fail: graph.solve(false, |rule, known| cannot_fail(&rules[rule].body, known)),
            first: Vec::new(),
            bytes: matcher.bytes,
            graph,
        };
        // Nothing is known of a rule that grows, so no first set depends on itself, and this settles.
        facts.first = facts
            .graph
            .solve(First::NEVER, |rule, known| first::of(&rules[rule].body, &facts, known));
        facts
    }

    /// What `node` may do.
    pub fn may(&self, node: &Node) -> May {
        may(node, &self.may)
    }

    /// Whether `node` succeeds on every subject, unless it ends the whole match.
    pub fn cannot_fail(&self, node: &Node) -> bool {
        cannot_fail(node, &self.cannot_fail)
    }

    /// What the next byte says about `node`.
    pub fn first(&self, node: &Node) -> First {
        first::of(node, self, &self.first)
    }
}
