//! Patterns whose values are taken one by one: by a list, a fold, a substitution or a template.

use super::super::Expr::{self, Choice, Sequence};
use super::super::{Action, Capture, Function, Type};
use super::Typed;

impl Typed {
    /// Sequences, choices, loops and rules, around one or more patterns from `leaf`.
    pub(super) fn arranged(
        &mut self,
        depth: usize,
        leaf: &impl Fn(&mut Typed, usize) -> Expr,
    ) -> Expr {
        let Some(inner) = self.descend(depth) else {
            let body = leaf(self, 0);
            return if self.one_in(2) { self.looped(body) } else { body };
        };
        let choice = self.below(10);
        let first = if self.one_in(2) { leaf(self, depth) } else { self.arranged(inner, leaf) };
        let first = self.maybe_outlined(first);
        match choice {
            0 | 1 => {
                let rest = self.arranged(inner, leaf);
                Sequence(vec![first, self.led(rest)])
            }
            2 => Choice(vec![self.led(first), self.arranged(inner, leaf)]),
            3 => {
                let turn = Choice(vec![self.led(first), self.plain.token()]);
                self.looped(turn)
            }
            4 => self.led(first).repeat(0, Some(1)),
            5 => Sequence(vec![self.silent(inner), first]),
            _ => self.looped(first),
        }
    }

    /// Any number of values of one type. A `>>` among them changes the last.
    pub(super) fn items(&mut self, kind: &Type, depth: usize) -> Expr {
        self.arranged(depth, &|typed, depth| typed.item(kind, depth))
    }

    fn item(&mut self, kind: &Type, depth: usize) -> Expr {
        let item = self.atom(kind, depth);
        if !(self.features.accumulators
            && matches!(kind, Type::Long | Type::Tree)
            && self.one_in(2))
        {
            return item;
        }
        let changed = Sequence(vec![item, self.steps(kind, depth.min(1))]);
        if self.one_in(2) { self.plain.outline(changed) } else { changed }
    }

    /// `p ~> f`, which yields a digest.
    pub(super) fn fold(&mut self, depth: usize) -> Expr {
        let first = self.item(&Type::Long, depth);
        let kind = self.pick(&[Type::Long, Type::Long, Type::Long, Type::Text, Type::Short]);
        let count = self.pick(&[2, 2, 2, 3]);
        let rest = match count {
            2 => self.items(&kind, depth),
            _ => self.arranged(depth, &|typed, depth| {
                Capture::Group.around(typed.many(&[Type::Text, kind.clone()], depth))
            }),
        };
        // Where a loop comes first, only the match tells which value starts the fold.
        let first = if count == 2 && kind == Type::Long && self.one_in(4) {
            self.plain.consuming(first).repeat(1, None)
        } else {
            first
        };
        let (parameters, is_closure) = (vec![None; count], self.one_in(2));
        let action = Action { function: Function::Blend, parameters, is_closure };
        Capture::Fold(action).around(Sequence(vec![first, rest]))
    }

    /// A substitution or a template.
    pub(super) fn built(&mut self, depth: usize) -> Expr {
        match self.below(6) {
            0 => Capture::Template(self.pick(&["<%0>", "x", ""])).around(self.silent(depth)),
            1 if depth > 0 => {
                let parts = vec![self.piece(depth), self.plain.token(), self.piece(depth)];
                Capture::Template(self.pick(&["%2%%%0%1", "%1", "%2"])).around(Sequence(parts))
            }
            _ if depth == 0 => {
                let replaced = Capture::Template("x").around(self.plain.literal());
                let turn = Choice(vec![replaced, self.plain.class()]);
                Capture::Substitution.around(turn.repeat(0, Some(3)))
            }
            _ => Capture::Substitution.around(self.arranged(depth, &Typed::piece)),
        }
    }

    /// One capture whose value can be put into text.
    fn piece(&mut self, depth: usize) -> Expr {
        use Type::{Built, Char, Long, Owned, Position, Short};
        let depth = depth.saturating_sub(1);
        let kind = self.pick(&[Built, Built, Long, Long, Owned, Owned, Short, Char, Position]);
        let plain = |typed: &mut Typed| Capture::Simple.around(typed.plain.token());
        match self.below(6) {
            0 => plain(self),
            1..=3 => self.recursion(&kind, plain).unwrap_or_else(|| self.capture(&kind, depth)),
            _ => self.declared(&kind, depth),
        }
    }
}
