//! Patterns that yield a list of values that is known at compile time.

use super::super::Expr::{self, Ahead, Call, Choice, Class, Sequence, Throw};
use super::super::{Capture, FATAL, RECOVERED, Type};
use super::{Failure, Typed};

impl Typed {
    /// A pattern that yields these values.
    pub(super) fn many(&mut self, kinds: &[Type], depth: usize) -> Expr {
        match kinds {
            [] => return self.silent(depth),
            [kind] => return self.one(kind, depth),
            [Type::Long, Type::List(item)]
                if self.features.accumulators && **item == Type::Long =>
            {
                return self.beside_items(depth.saturating_sub(1));
            }
            _ => {}
        }
        match (self.descend(depth), self.below(8)) {
            (Some(depth), 0) => {
                let (first, second) = (self.many(kinds, depth), self.many(kinds, depth));
                Choice(vec![self.led(first), second])
            }
            (Some(depth), 1) => {
                let body = self.many(kinds, depth);
                self.plain.outline_twice(body)
            }
            (Some(depth), 2..=5) if kinds[0] == Type::Text => {
                Capture::Simple.around(self.many(&kinds[1..], depth))
            }
            _ => {
                let part = |kind: &Type| {
                    let value = match kind {
                        Type::Option(inner) if self.one_in(2) => self.sparse(inner, depth),
                        _ => self.one(kind, depth.saturating_sub(1)),
                    };
                    self.led(value)
                };
                Sequence(kinds.iter().map(part).collect())
            }
        }
    }

    /// A pattern that yields `kind` where one value is needed, so a tuple may come as its parts.
    pub(super) fn spread(&mut self, kind: &Type, depth: usize) -> Expr {
        match kind {
            Type::Tuple(parts) if !self.one_in(4) => self.many(parts, depth),
            _ => self.one(kind, depth),
        }
    }

    /// A choice that yields `kind` or nothing. That is an `Option` or, as the only value of a
    /// loop, an item or none; so it must not be drawn where that is in doubt.
    pub(super) fn sparse(&mut self, kind: &Type, depth: usize) -> Expr {
        let value = self.spread(kind, depth.saturating_sub(1));
        let value = self.refusable(value);
        let choice = match self.below(4) {
            0 | 1 if self.recovered == Some(Type::UNIT) => Choice(vec![value, Throw(RECOVERED)]),
            0 => Choice(vec![self.plain.literal(), value]),
            _ => Choice(vec![self.led(value), self.plain.token()]),
        };
        if self.one_in(4) { self.plain.outline(choice) } else { choice }
    }

    /// A pattern that yields one value.
    pub(super) fn one(&mut self, kind: &Type, depth: usize) -> Expr {
        let Some(inner) = self.descend(depth) else { return self.simplest(kind, 0) };
        let accumulates = self.features.accumulators && matches!(kind, Type::Long | Type::Tree);
        match self.below(20) {
            0 | 1 => {
                let other = if *kind == Type::Built && self.one_in(2) { &Type::Text } else { kind };
                let (first, second) = (self.one(kind, inner), self.one(other, inner));
                Choice(vec![self.led(first), second])
            }
            2 | 3 => {
                let mut parts = vec![self.one(kind, inner), self.silent(inner)];
                parts.rotate_left(self.below(2));
                Sequence(parts)
            }
            4 => {
                let body = self.one(kind, inner);
                self.plain.outline_twice(body)
            }
            // Something that is tried, and then matched again.
            5 => {
                let body = self.one(kind, inner);
                let call = self.plain.outline(body);
                let first = Sequence(vec![call.clone(), self.plain.token()]);
                match self.one_in(2) {
                    true => Choice(vec![first, call]),
                    false => Sequence(vec![Ahead(first.into(), true), call]),
                }
            }
            6..=8 if self.features.labels => {
                let label = if self.recovered.as_ref() == Some(kind) { RECOVERED } else { FATAL };
                let value = Choice(vec![self.one(kind, inner), Throw(label)]);
                Sequence(vec![self.plain.literal(), value])
            }
            9..=14 if accumulates => self.accumulation(kind, inner),
            9..=12 if self.features.references && *kind == Type::Built => {
                self.referring(Capture::Back(super::silent::GROUP).around(Expr::EMPTY), inner)
            }
            6..=15 => self.simplest(kind, depth),
            _ => self.atom(kind, depth),
        }
    }

    /// The operator that yields `kind` by its nature.
    fn simplest(&mut self, kind: &Type, depth: usize) -> Expr {
        let inner = depth.saturating_sub(1);
        match kind {
            Type::Option(item) => {
                let body = self.spread(item, inner);
                self.led(body).repeat(0, Some(1))
            }
            Type::List(item) if self.one_in(4) => {
                let body = self.sparse(item, depth);
                self.looped(body)
            }
            Type::List(item) if self.one_in(2) => {
                let body = self.spread(item, inner);
                self.looped(body)
            }
            _ => self.atom(kind, depth),
        }
    }

    /// A pattern that yields one value by one capture, so that a list takes it as one item.
    pub(super) fn atom(&mut self, kind: &Type, depth: usize) -> Expr {
        let known = Vec::from_iter(self.finished.iter().filter(|rule| rule.1 == *kind));
        let known = Vec::from_iter(known.into_iter().map(|rule| rule.0));
        if !known.is_empty() && self.one_in(2) {
            return Call(self.pick(&known));
        }
        let Some(inner) = self.descend(depth) else { return self.capture(kind, 0) };
        if self.one_in(2)
            && let Some(recursion) = self.recursion(kind, |typed| typed.capture(kind, 0))
        {
            return recursion;
        }
        match self.below(12) {
            0 | 1 => self.declared(kind, depth),
            2 => {
                let body = self.capture(kind, depth);
                self.finished.push((self.plain.grammar.rules.len(), kind.clone()));
                self.plain.outline(body)
            }
            3 => Capture::Group.around(self.spread(kind, inner)),
            4 if !matches!(kind, Type::Option(_)) => {
                let mut kinds = vec![self.kind(0), kind.clone()];
                let index = self.below(2);
                kinds.rotate_left(1 - index);
                Capture::Numbered(index + 1).around(self.many(&kinds, inner))
            }
            _ => self.capture(kind, depth),
        }
    }

    /// The capture that yields `kind` by its nature, or else a rule that converts text to it.
    pub(super) fn capture(&mut self, kind: &Type, depth: usize) -> Expr {
        let inner = depth.saturating_sub(1);
        let may_fail = self.failure == Failure::Conversions && self.one_in(2);
        match kind {
            Type::Text | Type::Long if self.features.guards && depth > 0 && self.one_in(3) => {
                self.declared(kind, inner)
            }
            Type::Text => {
                let capture = self.pick(&[Capture::Simple, Capture::Simple, Capture::Group]);
                capture.around(self.silent(inner))
            }
            Type::Digits => Capture::Simple.around(self.digits()),
            Type::Letter if may_fail => Capture::Simple.around(self.plain.token()),
            Type::Letter => Capture::Simple.around(Class(vec![(0x61, 0x7A)], false)),
            Type::Built => self.built(inner),
            Type::Position => Capture::Position.around(Expr::EMPTY),
            Type::Value => Capture::Argument.around(Expr::EMPTY),
            Type::Long if self.has_actions => self.digest(inner),
            Type::Owned if self.has_actions && self.one_in(3) => self.owned_text(),
            Type::Tree => self.tree(inner),
            Type::Option(_) => Capture::Group.around(self.simplest(kind, depth)),
            Type::List(item) if self.plain.features.parameters && self.one_in(2) => {
                let item = self.atom(item, inner);
                self.plain.list(item)
            }
            Type::List(item) => Capture::Table.around(self.items(item, inner)),
            Type::Tuple(parts) => Capture::Group.around(self.many(parts, inner)),
            Type::Output(_) => self.plain.embedding(),
            Type::Spanned(_) if depth > 0 && self.one_in(2) => self.declared(kind, inner),
            Type::Spanned(item) if **item == Type::Text && self.one_in(2) => {
                Capture::Span.around(self.silent(inner))
            }
            Type::Spanned(item) => Capture::Span.around(self.spread(item, inner)),
            Type::Record(_) => self.declared(kind, inner),
            Type::Owned | Type::Short | Type::Long | Type::Char => {
                let text = match kind {
                    Type::Owned => self.pick(&[Type::Text, Type::Built]),
                    Type::Char => Type::Letter,
                    _ => Type::Digits,
                };
                let body = match text == Type::Digits && self.plain.grammar.bytes && self.one_in(2)
                {
                    true => self.plain.binary(Some(if *kind == Type::Short { 2 } else { 8 })),
                    false => self.capture(&text, inner),
                };
                let rule = self.plain.reserve(Some(kind.clone()));
                self.finished.push((rule, kind.clone()));
                self.plain.define(rule, body)
            }
        }
    }

    /// A digest and a list of them, with a `>>` that changes whichever came last.
    fn beside_items(&mut self, depth: usize) -> Expr {
        let (first, item) = (self.atom(&Type::Long, depth), self.atom(&Type::Long, depth));
        let turn = Choice(vec![self.led(item), self.step(&Type::Long, 0)]);
        Sequence(vec![first, self.looped(turn)])
    }

    /// Digits that fit a `u16`, unless conversions may fail.
    pub(super) fn digits(&mut self) -> Expr {
        let digit = Class(vec![(0x30, 0x39)], false);
        match self.failure == Failure::Conversions && self.one_in(2) {
            true => digit.repeat(1, None),
            false => Sequence(vec![digit.clone(), digit.repeat(0, Some(3))]),
        }
    }
}
