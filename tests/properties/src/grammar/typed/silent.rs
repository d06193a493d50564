//! Patterns that yield nothing, although they may hold captures, guards, labels and groups.

use super::super::Expr::{self, Ahead, Call, Choice, Class, Literal, Same, Sequence, Throw};
use super::super::{Capture, FATAL, Function, RECOVERED, Type};
use super::Typed;

/// The group that back references name. It is no field, so it can stand in any table.
pub(super) const GROUP: &str = "_q";

impl Typed {
    pub(super) fn silent(&mut self, depth: usize) -> Expr {
        let Some(depth) = self.descend(depth) else {
            // A run ends at a mark, or it could leave nothing for the patterns after it.
            let (stop, least) = (Literal(vec![0x3B]), self.below(2));
            return match self.below(12) {
                0 => Sequence(vec![Class(vec![(0x3B, 0x3B)], true).repeat(least, None), stop]),
                1 | 2 => Sequence(vec![Class(vec![(0x61, 0x7A)], false).repeat(least, None), stop]),
                _ => self.plain.token(),
            };
        };
        match self.below(20) {
            0..=4 if self.features.guards => self.guard(Function::Most, depth),
            5..=7 if self.features.labels => {
                let label = if self.recovered == Some(Type::UNIT) { RECOVERED } else { FATAL };
                let expected = Choice(vec![self.plain.token(), Throw(label)]);
                Sequence(vec![self.plain.literal(), expected])
            }
            8..=12 if self.features.references => self.referring(Same(GROUP), depth),
            5 | 8 => {
                let (words, end) = self.plain.keywords();
                Sequence(vec![Choice(words), end])
            }
            13 => {
                let kind = self.kind(0);
                Capture::Numbered(0).around(self.one(&kind, depth))
            }
            14 => {
                let kind = self.kind(0);
                let tried = Sequence(vec![self.one(&kind, depth), self.plain.literal()]);
                Sequence(vec![Ahead(tried.into(), true), self.plain.token()])
            }
            // Without values, a rule may be recursive whether or not it declares a type.
            15 => {
                let declared = self.one_in(2).then_some(Type::UNIT);
                let rule = self.plain.reserve(declared);
                let nested = Sequence(vec![self.plain.literal(), Call(rule), self.plain.token()]);
                let body = Choice(vec![nested, self.plain.token()]);
                self.plain.define_recursive(rule, body)
            }
            16 => self.plain.expr(1, false),
            17 => self.plain.shape(0, false),
            18 => Sequence(vec![self.plain.token(), self.plain.behind()]),
            _ => self.silent(0),
        }
    }

    /// A group, and after it `reference`, which may be in a rule of its own.
    pub(super) fn referring(&mut self, reference: Expr, depth: usize) -> Expr {
        let group = Capture::Named(GROUP).around(self.referent());
        let reference = if self.one_in(4) { self.plain.outline(reference) } else { reference };
        Sequence(vec![group, self.silent(depth), reference])
    }

    /// The inside of a group that is referred to. Its value is text. Its actions are not
    /// recorded, because nothing says how often they run.
    pub(super) fn referent(&mut self) -> Expr {
        let token = self.plain.token();
        match self.below(7) {
            0 => token,
            1 => Capture::Simple.around(token),
            2 => {
                let pair = [token, self.plain.class()].map(|part| Capture::Simple.around(part));
                Capture::Numbered(2).around(Sequence(pair.into()))
            }
            3 => Capture::Template("<%0>").around(token),
            4 => Sequence(vec![Capture::Simple.around(token), self.plain.literal()]),
            _ if self.has_actions => self.owned_text(),
            _ => self.built(0),
        }
    }
}
