//! Lowers `p^=name`, and the groups that give it its count without the log.

use super::Lowering;
use crate::check::{self, counts, counts::Source};
use crate::ir::{Counted, Measure, Node};
use crate::syntax::ast::{Capture, Expr, Kind};
use repeg_runtime::__private::program::flag;

impl<'g> Lowering<'g> {
    /// The loop `written^=name`, whose pattern has become `body`.
    pub(super) fn counted(
        &mut self,
        name: &str,
        written: &Expr,
        body: Node,
        is_logged: bool,
    ) -> Node {
        let grammar = self.grammar;
        let group = (!grammar.properties.measured.contains(name)).then(|| {
            self.matcher.flags |= flag::NEEDS_LOG;
            self.group(name)
        });
        let length = check::length(written, &grammar.lengths, self.matcher.bytes).unwrap_or(1);
        let least = match grammar.nullable.expr(written, true) {
            true => 0,
            false => length.clamp(1, u32::MAX as usize) as u32,
        };
        Node::Counted(Box::new(Counted { body, group, least, is_logged }))
    }

    /// `node`, the pattern `body` of the group `name`, keeping its count if that goes straight to a loop.
    pub(super) fn measured(&mut self, name: &str, body: &'g Expr, node: Node) -> Node {
        let grammar = self.grammar;
        if !grammar.properties.measured.contains(name) {
            return node;
        }
        let how = match counts::source(body, &grammar.rules) {
            None => return node,
            Some(Source::Text) => Measure::Text,
            Some(Source::Binary(binary)) => Measure::Binary(binary),
            Some(Source::Action(function, binary)) => {
                Measure::Site(self.count_site(function, binary, body.span))
            }
        };
        Node::Measure(how, Box::new(node))
    }

    /// Whether the grammar reads a binary format or tokens, rather than text that may have any bytes in it.
    pub(super) fn is_binary(&self) -> bool {
        self.grammar.options.token_type.is_some()
            || self.matcher.bytes && self.grammar.rules.iter().any(|rule| is_binary(&rule.body))
    }
}

/// Whether `expr` has a binary number, a count, or bytes in a row that no text has.
fn is_binary(expr: &Expr) -> bool {
    let bytes = |part: &Expr| match &part.kind {
        Kind::Literal(text) => Some(text.clone()),
        Kind::Class(set) => set.single().map(|code| vec![code as u8]),
        _ => None,
    };
    let is_odd = |text: Vec<u8>| match str::from_utf8(&text) {
        Ok(text) => text.contains(|unit: char| unit.is_ascii_control() && !unit.is_whitespace()),
        // A class may go on with the character that these start.
        Err(error) => error.error_len().is_some(),
    };
    match &expr.kind {
        Kind::Counted(..) | Kind::Capture(Capture::Binary(_), _) => true,
        // What must not come says nothing of what does.
        Kind::Look { negated: true, .. } => false,
        Kind::Sequence(parts) => {
            let mut rows = parts.split(|part| bytes(part).is_none());
            // After a class, a row may start inside a character.
            let first = rows
                .next()
                .is_some_and(|row| is_odd(row.iter().flat_map(bytes).flatten().collect()));
            first
                || rows.flatten().flat_map(bytes).any(|text| text.is_ascii() && is_odd(text))
                || parts.iter().any(|part| bytes(part).is_none() && is_binary(part))
        }
        _ => bytes(expr).map_or_else(|| expr.children().iter().any(is_binary), is_odd),
    }
}
