//! Finds the rules that can see a seed of left recursion: those in a cycle with a rule that grows.

use super::Nullable;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::ir::{Matcher, Memory, Node};

/// Adds the rules that `node` can call before it has consumed anything.
fn left_calls(node: &Node, nullable: &Nullable, calls: &mut Vec<usize>) {
    calls.extend(node.callee());
    for part in node.children() {
        left_calls(part, nullable, calls);
        if matches!(node, Node::Sequence(_)) && !nullable.of(part) {
            break;
        }
    }
}

fn grows(node: &Node) -> bool {
    matches!(node, Node::Grow(_)) || matches!(node, Node::Named { body, .. } if grows(body))
}

/// Numbers the seeds, and keeps the rules that see one from being memoised.
pub fn mark(matcher: &mut Matcher, diagnostics: &mut Vec<Diagnostic>) {
    let heads =
        Vec::from_iter((0..matcher.rules.len()).filter(|&rule| grows(&matcher.rules[rule].body)));
    if heads.is_empty() {
        return;
    }
    let nullable = Nullable::new(matcher);
    let mut calls = vec![Vec::new(); matcher.rules.len()];
    for (rule, calls) in matcher.rules.iter().zip(&mut calls) {
        left_calls(&rule.body, &nullable, calls);
    }
    let graph = Graph::new(calls);
    for &head in &heads {
        let (rule, is_reached) = (&matcher.rules[head], graph.reachable([head]));
        let is_twin = |&other: &usize| {
            let twin = &matcher.rules[other];
            other != head && is_reached[other] && twin.manner.source == rule.manner.source
        };
        if heads.iter().any(is_twin) {
            let message = format!("`{}` calls itself where its seed could not be used", rule.name);
            let help = "a left-recursive call cannot stand in a predicate or a token, nor, in a typed grammar, where its value is dropped or made into text";
            diagnostics.push(Diagnostic::error(rule.span, message).help(help));
        }
    }
    for (index, rule) in matcher.rules.iter_mut().enumerate() {
        let (cycle, is_pure) = (graph.component[index], rule.is_pure);
        if heads.iter().any(|&head| graph.component[head] == cycle) {
            (rule.memory, rule.manner.sees_seed) = (Memory::None, true);
        }
        rule.body.rewrite(&mut |node| {
            if let Node::Grow(growth) = node {
                (growth.rule, growth.cycle, growth.is_pure) = (index, cycle, is_pure);
            }
        });
    }
}
