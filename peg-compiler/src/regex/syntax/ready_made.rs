//! Reads the ready-made grammars as regular expressions, by the rules at the top of their file.

use crate::ir::regex::{Node, Tree};
use crate::regex::print;
use crate::set::CharSet;
use crate::syntax::ast::{Expr, Kind, Rule};
use crate::syntax::ready_made::{NAMES, rules};
use std::sync::OnceLock;

/// Each pattern's name in SRE, and its source in POSIX syntax.
pub fn patterns() -> impl Iterator<Item = (&'static str, &'static str)> {
    static PATTERNS: OnceLock<Vec<(String, String)>> = OnceLock::new();
    let read = || {
        let rules = rules(false);
        let tree = |name| Tree { root: rule(name, &rules), names: Vec::new(), takes_first: false };
        NAMES.map(|name| (name.replace('_', "-"), print::posix(&tree(name)))).into()
    };
    PATTERNS.get_or_init(read).iter().map(|(name, source)| (name.as_str(), source.as_str()))
}

fn rule(name: &str, rules: &[Rule]) -> Node {
    rules.iter().find(|rule| rule.name == name).map_or(Node::EMPTY, |rule| node(&rule.body, rules))
}

fn node(expr: &Expr, rules: &[Rule]) -> Node {
    let single = |&byte: &u8| Node::Set(CharSet::range(byte.into(), byte.into()));
    let repeat = |body, min, max| Node::Repeat { body: Box::new(body), min, max, lazy: false };
    let parts = expr.children().iter().map(|part| node(part, rules));
    match (&expr.kind, expr.children()) {
        (Kind::Literal(text), _) => Node::sequence(text.iter().map(single).collect()),
        (Kind::Class(set), _) => Node::Set(set.clone()),
        (Kind::Name { name, .. }, _) => rule(name, rules),
        (Kind::Choice(_), _) => Node::choice(parts.collect()),
        (&Kind::Repeat { min, max, .. }, _) => repeat(Node::sequence(parts.collect()), min, max),
        (Kind::Look { .. }, _) => Node::EMPTY,
        (_, [.., Expr { kind: Kind::Look { body, behind: true, negated: false }, .. }]) => {
            let before = Node::sequence(parts.collect());
            repeat(Node::sequence(vec![before, node(body, rules)]), 0, Some(1))
        }
        _ => Node::sequence(parts.collect()),
    }
}
