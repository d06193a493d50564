//! Tables of named groups, which become structs.

use super::super::Expr::{self, Choice, Same, Sequence};
use super::super::{Capture, Field, Plurality, Type};
use super::Typed;

/// The field that a back reference in its table names.
pub(super) const REFERENCED: &str = "q";

impl Typed {
    /// The table for the struct with this index.
    pub(super) fn record(&mut self, index: usize, depth: usize) -> Expr {
        let fields = self.plain.grammar.records[index].clone();
        let depth = depth.saturating_sub(1);
        let mut parts = Vec::new();
        for field in &fields {
            parts.push(match field.name {
                REFERENCED => Capture::Named(REFERENCED).around(self.referent()),
                _ => self.field(field, depth),
            });
            parts.extend(self.one_in(4).then(|| self.silent(depth)));
        }
        if fields[0].name == REFERENCED {
            let at = 1 + self.below(parts.len());
            parts.insert(at, Same(REFERENCED));
        } else {
            parts.rotate_left(self.below(2).min(fields.len() - 1));
        }
        Capture::Record(index).around(Sequence(parts))
    }

    fn field(&mut self, field: &Field, depth: usize) -> Expr {
        let mut group = self.group(field, depth);
        if depth > 0 && self.one_in(5) {
            group = Choice(vec![group, self.group(field, 0)]);
        }
        let group = self.maybe_outlined(group);
        match field.plurality {
            Plurality::Once => group,
            Plurality::Optional if self.one_in(2) => {
                Choice(vec![self.refusable(group), self.plain.token()])
            }
            Plurality::Optional => group.repeat(0, Some(1)),
            Plurality::Repeated if self.one_in(4) => {
                Sequence(vec![self.group(field, 0), self.looped(group)])
            }
            Plurality::Repeated => self.looped(group),
        }
    }

    fn group(&mut self, field: &Field, depth: usize) -> Expr {
        let body = match self.source(&field.item) {
            Type::Text if self.one_in(2) => self.silent(depth),
            Type::Digits if self.one_in(2) => self.digits(),
            source => self.spread(&source, depth),
        };
        self.led(Capture::Named(field.name).around(body))
    }
}
