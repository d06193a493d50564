//! Lowers the rules that match skipped text. Where they are called is decided later, by `expand`.

use super::{Flavour, Lowering};
use crate::ir::Node;
use crate::syntax::ast::{Expr, Kind};
use repeg_runtime::__private::program::{capture, flag, quiet};
use repeg_runtime::__private::structure;

impl<'g> Lowering<'g> {
    /// The loop over the `#[skip]` rules. Errors mention only a comment that is not closed, and values never see it.
    pub(super) fn skipper(&mut self, all: &'g Expr) -> Node {
        let body = Box::new(self.node(all, Flavour::Hidden));
        Node::Named { name: String::new(), hides: quiet::TOKEN, body }
    }

    /// A call of `source` in skipped text. Its entries are hidden as far in as they can be, so that
    /// white space and plain comments log nothing.
    pub(super) fn hidden_call(&mut self, call: &Expr, source: usize) -> Node {
        if !self.logs_when_mute(call) {
            return Node::Call(self.instance(source, Flavour::Mute));
        }
        let mut only_calls = !self.grammar.graph.is_recursive[source];
        self.grammar.rules[source].body.visit(&mut |part| {
            only_calls &= match part.kind {
                Kind::Call(rule) => !self.grammar.properties.refers_out[rule],
                Kind::Capture(..)
                | Kind::Counted(..)
                | Kind::BackReference(_)
                | Kind::External(_) => false,
                _ => part.callee().is_none(),
            };
        });
        if only_calls {
            return Node::Call(self.instance(source, Flavour::Hidden));
        }
        self.matcher.flags |= flag::STRUCTURED;
        let call = Node::Call(self.instance(source, Flavour::Mute));
        let [hide, show] =
            [structure::HIDE, structure::SHOW].map(|kind| Node::Mark(structure::tag(kind, 0)));
        Node::Sequence(vec![hide, self.around(capture::NUMBERED, 0, call), show])
    }
}
