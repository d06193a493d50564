//! Keeps in local variables the positions that a guard or a back reference would look up in the log.
//!
//! A guard needs no log if its pattern logs nothing, or is one `{ p }`. A back reference needs
//! none if its group is earlier in the same sequence, has its text as its value, and is surely still the last
//! of its name that can be seen. The log stays as it was, for the builders and the machine.
//!
//! Only inlining may come after it, since moving a step could take it out of a variable's scope.

use crate::analyse::Facts;
use crate::ir::{Description, FIRST_DESCRIPTION, Matcher, Node};
use repeg_runtime::__private::log::{self, CLOSE, OPEN, OPEN_GROUP};
use repeg_runtime::__private::program::{capture, guard};

/// A group whose ends are held.
#[derive(Clone, Copy)]
struct Held {
    /// The number of its description.
    group: u32,
    hold: u32,
    /// How many captures that opened after it are still open.
    depth: u32,
}

struct Rewriter<'m> {
    facts: &'m Facts,
    descriptions: &'m [Description],
    /// Whether each rule may leave a group for its caller to see.
    exposes: Vec<bool>,
    holds: u32,
}

/// Rewrites every rule.
pub fn rules(matcher: &mut Matcher) {
    let facts = &Facts::new(matcher);
    let exposes =
        facts.graph.solve(false, |rule, known| exposes(&matcher.rules[rule].body, &mut 0, known));
    let mut rewriter = Rewriter { facts, descriptions: &matcher.descriptions, exposes, holds: 0 };
    for rule in &mut matcher.rules {
        rewriter.node(&mut rule.body, &mut Vec::new());
    }
}

/// The class and the number of a mark. A guard closes its capture.
fn mark(node: &Node) -> Option<(u32, u32)> {
    match *node {
        Node::Mark(tag) => Some((tag & 7, tag >> 3)),
        Node::Guard(_) => Some((CLOSE, 0)),
        _ => None,
    }
}

/// Whether `node` may log a group outside all captures, `depth` of which are open. Errs towards yes.
fn exposes(node: &Node, depth: &mut i32, rules: &[bool]) -> bool {
    let is_outside = *depth <= 0;
    if let Some((class, _)) = mark(node) {
        *depth += i32::from(log::opens(class)) - i32::from(class == CLOSE);
        return is_outside && class == OPEN_GROUP;
    }
    let (start, mut any) = (*depth, is_outside && node.callee().is_some_and(|rule| rules[rule]));
    for child in node.children() {
        let is_choice = matches!(node, Node::Choice(_));
        let mut after = if is_choice { start } else { *depth };
        any |= exposes(child, &mut after, rules);
        *depth = if is_choice { after.min(*depth) } else { after };
    }
    any
}

impl Rewriter<'_> {
    /// Rewrites `node`, and leaves in `held` the groups that are still the last after it.
    fn node(&mut self, node: &mut Node, held: &mut Vec<Held>) {
        if let Some((class, number)) = mark(node) {
            return held.retain_mut(|it| {
                let depth =
                    (it.depth + u32::from(log::opens(class))).checked_sub((class == CLOSE).into());
                it.depth = depth.unwrap_or(0);
                depth.is_some() && (class, number) != (OPEN_GROUP, it.group)
            });
        }
        match node {
            Node::BackReference(group) => {
                if let Some(found) = held.iter().find(|it| it.group == *group) {
                    *node = Node::Again(found.hold);
                }
            }
            Node::Sequence(steps) => self.sequence(steps, held),
            Node::Choice(alternatives) => {
                let before = held.clone();
                for alternative in alternatives {
                    let mut after = before.clone();
                    self.node(alternative, &mut after);
                    held.retain_mut(|it| {
                        let depth =
                            after.iter().find(|own| own.hold == it.hold).map(|own| own.depth);
                        it.depth = it.depth.min(depth.unwrap_or(0));
                        depth.is_some()
                    });
                }
            }
            _ => {
                // What one iteration of a loop exposes, the next can see. A seed's result is kept by
                // the groups in the log.
                let grows = matches!(node, Node::Grow(_));
                if !held.is_empty() && (grows || exposes(node, &mut 0, &self.exposes)) {
                    held.clear();
                }
                node.children_mut().iter_mut().for_each(|child| self.node(child, held));
            }
        }
    }

    fn sequence(&mut self, steps: &mut Vec<Node>, held: &mut Vec<Held>) {
        let (outer, mut index) = (self.holds, 0);
        while index < steps.len() {
            let group = self.hold(steps, index);
            let end = group.map_or(index, |(_, close)| close);
            steps[index..=end].iter_mut().for_each(|step| self.node(step, held));
            held.extend(group.map(|(group, _)| group));
            index = end + 1;
        }
        held.retain(|it| it.hold < outer);
    }

    /// If the step at `open` starts a guard or a group that needs no log, holds its positions. For a
    /// group, gives it with the index of its close.
    fn hold(&mut self, steps: &mut Vec<Node>, open: usize) -> Option<(Held, usize)> {
        let (class, number) = mark(&steps[open]).filter(|mark| log::opens(mark.0))?;
        let describe = |number: u32| self.descriptions.get((number - FIRST_DESCRIPTION) as usize);
        let description = describe(number)?;
        // The value of a pattern that is all one `{ p }` is its text too.
        let inner = steps.get(open + 1).and_then(mark).filter(|mark| log::opens(mark.0));
        let is_simple = |(class, inner)| {
            class == OPEN && describe(inner) == Some(&Description::Number(capture::SIMPLE, 0))
        };
        let nests = usize::from(inner.is_some_and(is_simple));
        let logs = |&at: &usize| self.facts.may(&steps[at]).log;
        let close = (open + 1 + nests..steps.len()).find(logs)?;
        let hold = self.holds;
        (nests == 0 || steps[close] == Node::Mark(CLOSE)).then_some(())?;
        let group = match (steps.get(close + nests)?, description) {
            (&Node::Guard(site), &Description::Number(capture::TYPED_MATCH_TIME, how)) => {
                let test = Node::Test { site, from: hold, logs: how == guard::YIELDS };
                steps.splice(close..=close + nests, [test, Node::Mark(CLOSE)]);
                steps.drain(open + 1..open + 1 + nests);
                None
            }
            (&Node::Mark(CLOSE), _) if class == OPEN_GROUP => {
                steps.insert(close, Node::Hold(hold + 1));
                Some((Held { group: number, hold, depth: 0 }, close + nests + 2))
            }
            _ => return None,
        };
        steps.insert(open + 1, Node::Hold(hold));
        self.holds += 2;
        group
    }
}
