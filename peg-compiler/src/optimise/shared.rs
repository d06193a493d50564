//! Finds the rules that two alternatives call at the same place, where factoring could not join
//! them: their marks differ, or the call is inside another rule.
//!
//! Nested, such calls take exponential time. Keeping the rule's last result removes that in the
//! usual cases, and the runtime memoises everything if it sees that work is still repeated. Neither
//! can help a rule whose result depends on more than the position, so that draws a warning.

use super::Passes;
use crate::analyse::Facts;
use crate::diagnostic::Diagnostic;
use crate::ir::{Matcher, Memory, Node, Spacing};

/// How many earlier alternatives, and how many rules deep, it looks.
const FARTHEST: usize = 12;
const DEEPEST: usize = 3;

/// A rule that is called twice at one place.
struct Shared {
    caller: usize,
    callee: usize,
    /// Both calls are surely made when the first alternative fails late.
    is_certain: bool,
}

struct Finder<'m> {
    matcher: &'m Matcher,
    facts: &'m Facts,
    caller: usize,
    found: Vec<Shared>,
}

/// The steps of `nodes` that match something, with nested sequences opened.
fn matching_steps<'n>(nodes: &'n [Node], steps: &mut Vec<&'n Node>) {
    for node in nodes {
        match node {
            Node::Mark(_) => {}
            Node::Sequence(parts) => matching_steps(parts, steps),
            _ => steps.push(node),
        }
    }
}

impl<'m> Finder<'m> {
    /// Adds the rules that `steps` may call before consuming anything, the outermost first.
    fn leading(&self, steps: &[&'m Node], depth: usize, calls: &mut Vec<usize>) {
        for step in steps {
            match step {
                Node::Call(rule) if calls.contains(rule) || calls.len() > 32 => {}
                Node::Call(rule) => {
                    calls.push(*rule);
                    if depth < DEEPEST {
                        self.leading(&[&self.matcher.rules[*rule].body], depth + 1, calls);
                    }
                }
                Node::Sequence(parts) => {
                    self.leading(&parts.iter().collect::<Vec<_>>(), depth, calls)
                }
                _ => step.children().iter().for_each(|child| self.leading(&[child], depth, calls)),
            }
            if self.facts.first(step).passes.is_empty() {
                return;
            }
        }
    }

    /// Compares `first` with `second`, which is tried at the same place after it.
    fn compare(&mut self, first: &'m [Node], second: &'m [Node], is_retried: bool) {
        let (mut a, mut b) = (Vec::new(), Vec::new());
        matching_steps(first, &mut a);
        matching_steps(second, &mut b);
        let same = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let is_certain = is_retried || a[same..].iter().any(|step| !self.facts.cannot_fail(step));
        for step in &a[..same] {
            step.visit(&mut |node| {
                self.found.extend(node.callee().map(|callee| Shared {
                    caller: self.caller,
                    callee,
                    is_certain,
                }))
            });
        }
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        self.leading(&a[same..], 0, &mut ours);
        self.leading(&b[same..], 0, &mut theirs);
        let both = ours
            .into_iter()
            .filter(|rule| theirs.contains(rule) && self.facts.graph.is_recursive[*rule]);
        self.found.extend(both.take(1).map(|callee| Shared {
            caller: self.caller,
            callee,
            is_certain: false,
        }));
    }

    fn node(&mut self, node: &'m Node) {
        let one = std::slice::from_ref;
        match node {
            Node::Choice(alternatives) => {
                let viable: Vec<_> = alternatives
                    .iter()
                    .map(|alternative| self.facts.first(alternative).acts)
                    .collect();
                for later in 1..alternatives.len() {
                    for earlier in (later.saturating_sub(FARTHEST)..later)
                        .filter(|&earlier| viable[earlier].meets(viable[later]))
                    {
                        self.compare(one(&alternatives[earlier]), one(&alternatives[later]), false);
                    }
                }
            }
            Node::Sequence(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let rest = &parts[index + 1..parts.len().min(index + FARTHEST)];
                    let is_optional = matches!(part, Node::Choice(_) | Node::Repeat(_))
                        && self.facts.cannot_fail(part);
                    if is_optional || matches!(part, Node::Look { behind: None, .. }) {
                        let is_retried = matches!(part, Node::Look { negated: false, .. });
                        part.children()
                            .iter()
                            .take(FARTHEST)
                            .for_each(|child| self.compare(one(child), rest, is_retried));
                    }
                }
            }
            _ => {}
        }
    }
}

fn find(matcher: &Matcher, facts: &Facts) -> Vec<Shared> {
    let mut finder = Finder { matcher, facts, caller: 0, found: Vec::new() };
    let is_live = facts.graph.reachable(matcher.entries.iter().copied());
    for &index in facts
        .graph
        .order
        .iter()
        .filter(|&&index| is_live[index] && !facts.graph.callees[index].is_empty())
    {
        finder.caller = index;
        matcher.rules[index].body.visit(&mut |node| finder.node(node));
    }
    finder.found
}

/// Makes each shared rule keep its last result, where repeating it could compound. So does the rule
/// that skips, because each rule that may end at a place skips the text there anew.
pub fn recall(matcher: &mut Matcher, facts: &Facts) {
    for (index, rule) in matcher.rules.iter_mut().enumerate() {
        if rule.manner.spacing == Spacing::Skipper
            && rule.is_pure
            && !matcher.entries.contains(&index)
        {
            rule.memory = Memory::Last;
        }
    }
    let found = find(matcher, facts);
    let mut compounds = facts.graph.is_recursive.clone();
    found.iter().for_each(|shared| compounds[shared.caller] = true);
    let compounds = facts.graph.reaching(&compounds);
    for shared in found {
        let rule = &mut matcher.rules[shared.callee];
        if compounds[shared.callee]
            && rule.is_pure
            && !rule.manner.sees_seed
            && rule.memory == Memory::None
        {
            rule.memory = Memory::Last;
        }
    }
}

/// Warns of each recursion that surely repeats a rule which cannot be memoised.
pub fn warn(plain: &Matcher, diagnostics: &mut Vec<Diagnostic>) {
    let graph = plain.graph();
    if plain.rules.iter().zip(&graph.is_recursive).all(|(rule, recurses)| rule.is_pure || !recurses)
    {
        return;
    }
    // The later passes copy rules into their callers, which would hide the repeated calls.
    let passes = ["recall", "peel"].into_iter().try_fold(Passes::default(), Passes::without);
    let optimised = &super::optimise(plain, passes.unwrap_or_default());
    let facts = Facts::new(optimised);
    for Shared { caller, callee, is_certain } in find(optimised, &facts) {
        let rule = &optimised.rules[callee];
        if is_certain
            && !rule.is_pure
            && facts.graph.component[caller] == facts.graph.component[callee]
        {
            let message = format!(
                "nested input can take exponential time: `{}` is matched twice at the same place",
                rule.name
            );
            diagnostics.push(
                Diagnostic::warning("exponential_backtracking", optimised.rules[caller].span, message)
                    .help("its result cannot be reused, because it calls a `=>` function or another pattern, or refers back to a group")
                    .help("match the shared start once: write `a x / a y` as `a (x / y)`"),
            );
        }
    }
}
