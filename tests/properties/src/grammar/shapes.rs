//! The shapes that the optimiser and the emitters look for, which chance alone would seldom draw.

use super::Expr::{self, Ahead, Call, Choice, Literal, Sequence};
use super::generate::Generator;
use super::{Capture, Function};

impl Generator {
    pub(super) fn run(&mut self) -> Expr {
        self.class().repeat(self.random.pick(&[0, 0, 0, 1, 1, 1, 2, 3]), None)
    }

    fn maybe_captured(&mut self, body: Expr) -> Expr {
        if self.random.one_in(2) { self.capture(body) } else { body }
    }

    /// Some words, and the test that no letter of a word follows.
    pub(super) fn keywords(&mut self) -> (Vec<Expr>, Expr) {
        let word = |generator: &mut Generator| {
            let length = generator.random.pick(&[1, 2, 2, 2, 3, 3, 4, 9, 15]);
            Literal((0..length).map(|_| generator.random.pick(b"abcx").into()).collect())
        };
        let words = (0..6 + self.random.below(6)).map(|_| word(self)).collect();
        let mut letters = vec![(0x61, 0x7A)];
        letters.extend(self.random.one_in(3).then(|| self.code()).map(|code| (code, code)));
        (words, Ahead(Expr::Class(letters, false).into(), true))
    }

    /// A short literal. Many start alike.
    pub(super) fn symbol(&mut self) -> Expr {
        let length = self.random.pick(&[1, 1, 2, 2, 3]);
        Literal((0..length).map(|_| self.random.pick(b"<=>!*+").into()).collect())
    }

    /// What an operator starts with, in each form that a table can stand for, and some that it cannot.
    pub(super) fn head(&mut self) -> Expr {
        match self.random.below(12) {
            0 | 1 => Choice(vec![self.symbol(), self.symbol()]),
            2 | 3 => Sequence(vec![self.symbol(), Ahead(self.symbol().into(), true)]),
            4 => Sequence(vec![self.symbol(), self.token()]),
            5 => self.literal(),
            _ => self.symbol(),
        }
    }

    /// A loop of up to `most` operators, nearly all of which end with `operand`.
    fn row(&mut self, operand: Expr, most: usize) -> Expr {
        let is_captured = self.features.captures && self.random.one_in(2);
        let operator = |generator: &mut Generator| {
            let mut head = generator.head();
            if is_captured {
                head = Capture::Simple.around(head);
            }
            let tail =
                if generator.random.one_in(10) { generator.token() } else { operand.clone() };
            Sequence(vec![head, tail])
        };
        let operators = (0..most - self.random.below(3)).map(|_| operator(self)).collect();
        Sequence(vec![operand, Choice(operators).repeat(0, None)])
    }

    /// The body of the current rule: often a recursion that is peeled, looped or recalled.
    pub(super) fn rule_body(&mut self) -> Expr {
        let own = Call(self.rule);
        let open = Literal(vec![self.code()]);
        match self.random.below(12) {
            0 => Choice(vec![self.expr(1, false), Sequence(vec![self.class(), own])]),
            1 => {
                let step = self.expr(1, false);
                Choice(vec![Sequence(vec![self.consuming(step), own]), self.expr(1, false)])
            }
            2 | 3 => {
                let inner = self.maybe_captured(own);
                let inner = match self.random.below(3) {
                    0 => inner,
                    1 => Sequence(vec![inner, self.token()]).repeat(0, None),
                    _ => Sequence(vec![inner, self.call(true).repeat(0, Some(1))]),
                };
                let branch = Sequence(vec![open, inner, self.expr(0, true)]);
                let leaf = self.literal();
                let mut alternatives = vec![self.maybe_captured(branch), self.maybe_captured(leaf)];
                if self.random.one_in(2) {
                    alternatives.push(self.expr(1, false));
                }
                alternatives.rotate_left(self.random.below(2));
                Choice(alternatives)
            }
            // Exponential, unless results are kept.
            4 => {
                let mut alternatives = Vec::new();
                for _ in 0..2 + self.random.below(2) {
                    let start = if self.random.one_in(4) { Expr::ANY } else { open.clone() };
                    let nested = Sequence(vec![start, self.maybe_captured(own.clone())]);
                    alternatives.push(Sequence(vec![self.maybe_captured(nested), self.token()]));
                }
                alternatives.push(self.expr(1, false));
                Choice(alternatives)
            }
            // A search skips a leading run.
            5 => {
                let run = self.run();
                Sequence(vec![self.maybe_captured(run), self.literal(), self.expr(1, true)])
            }
            _ => {
                let depth = 2 + self.random.below(2);
                self.expr(depth, false)
            }
        }
    }

    /// A value and the `>>` that change it, in each place where that has a meaning.
    pub(super) fn accumulation(&mut self, depth: usize, consumed: bool) -> Expr {
        let in_table = self.random.one_in(4);
        let (first, step) = (self.token(), self.expr(depth.min(1), consumed));
        let first = self.random.pick(&[Capture::Simple, Capture::Table]).around(first);
        let others = [Function::Put, Function::Join, Function::Check];
        let function = if in_table { Function::Put } else { self.random.pick(&others) };
        let step = Capture::Accumulator(function.into()).around(self.consuming(step));
        let step = if self.random.one_in(3) { self.outline(step) } else { step };
        let steps = match self.random.below(5) {
            0 => step,
            1 => step.repeat(0, Some(1)),
            2 => Choice(vec![step, Capture::Simple.around(self.token())]).repeat(0, None),
            _ => step.repeat(0, None),
        };
        let whole = Sequence(vec![first, steps.clone()]);
        match self.random.below(12) {
            0..=3 if in_table => Capture::Table.around(steps),
            _ if in_table => Capture::Table.around(whole),
            0 | 1 => {
                let term = self.outline(whole);
                let rest = Sequence(vec![self.token(), term.clone()]).repeat(0, None);
                Capture::Fold(Function::Join.into()).around(Sequence(vec![term, rest]))
            }
            // Whether a value comes before it depends on the caller.
            2 if self.random.one_in(3) => steps,
            2..=5 => whole,
            _ => Capture::Group.around(whole),
        }
    }

    pub(super) fn shape(&mut self, depth: usize, consumed: bool) -> Expr {
        let small = depth.min(1);
        let least = self.random.pick(&[0, 0, 1]);
        match self.random.below(16) {
            // Alternatives that start alike.
            0 | 1 => {
                let start = self.expr(small, consumed);
                let start = self.maybe_captured(start);
                let alternative = |generator: &mut Generator| match generator.random.below(5) {
                    0 => generator.expr(small, consumed),
                    1 => Sequence(vec![generator.capture(start.clone()), generator.token()]),
                    _ => Sequence(vec![start.clone(), generator.expr(small, consumed)]),
                };
                Choice((0..2 + self.random.below(3)).map(|_| alternative(self)).collect())
            }
            // Keywords, for a trie, a `match` and the lanes of a search.
            2 => {
                let word = |generator: &mut Generator| {
                    Literal((0..2 + generator.random.below(3)).map(|_| generator.code()).collect())
                };
                Choice((0..2 + self.random.below(9)).map(|_| word(self)).collect())
            }
            // Everything up to something.
            3 => {
                let stop = self.expr(small, consumed);
                let stop = if self.random.one_in(2) { self.literal() } else { stop };
                let step = if self.random.one_in(3) { self.class() } else { Expr::ANY };
                Sequence(vec![Ahead(stop.into(), true), step]).repeat(least, None)
            }
            // Text with escapes.
            4 => {
                let escape = self.expr(small, consumed);
                let plain = if self.random.one_in(4) { Expr::ANY } else { self.class() };
                let mut alternatives = vec![plain, self.consuming(escape), self.token()];
                alternatives.rotate_left(self.random.below(3));
                alternatives.truncate(2 + self.random.below(2));
                Choice(alternatives).repeat(least, None)
            }
            // A list of fields, which is scanned through a window.
            5 => {
                let (comma, other) = (self.code(), self.code());
                let field = Expr::Class(vec![(comma, comma), (other, other)], true);
                let field = self.capture(field.repeat(least, None));
                let mut parts = vec![field, Literal(vec![comma])];
                parts.rotate_left(self.random.below(2));
                if self.random.one_in(3) {
                    parts.push(self.expr(small, true));
                }
                Sequence(parts).repeat(self.random.below(2), None)
            }
            // A stretch of fixed length.
            6 => {
                let part = |generator: &mut Generator| {
                    let count = generator.random.pick(&[1, 1, 1, 2, 4, 9, 21]);
                    let part = generator.token().repeat(count, Some(count));
                    generator.maybe_captured(part)
                };
                Sequence((0..2 + self.random.below(3)).map(|_| part(self)).collect())
            }
            // Classes that merge.
            7 => {
                let test = Ahead(self.token().into(), self.random.one_in(2));
                Choice(vec![Sequence(vec![test, self.class()]), self.token()])
            }
            // An option at the end of a loop, where only what can follow decides on a choice point.
            8 | 9 => {
                let start = Literal(vec![self.code()]);
                let again = if self.random.one_in(3) { self.token() } else { start.clone() };
                let most = self.random.pick(&[Some(1), None]);
                let option = Sequence(vec![again, self.token()]).repeat(0, most);
                let body = Sequence(vec![self.maybe_captured(start), option]);
                let (min, max) = self.random.pick(&[(least, None), (0, Some(3)), (2, Some(2))]);
                Sequence(vec![body.repeat(min, max), self.literal()])
            }
            // Whole words, for a hash table.
            12 | 13 => {
                let (words, end) = self.keywords();
                match self.random.one_in(2) {
                    true => Sequence(vec![Choice(words), end]),
                    false => Choice(
                        words.into_iter().map(|word| Sequence(vec![word, end.clone()])).collect(),
                    ),
                }
            }
            // Operators, for a table, and levels of them, for one loop.
            14 | 15 => {
                let operand = if self.random.one_in(4) { self.symbol() } else { self.token() };
                let nested = Sequence(vec![Literal(vec![0x28]), self.call(true), self.literal()]);
                let mut whole = Choice(vec![self.maybe_captured(operand), nested]);
                if self.random.one_in(4) {
                    whole = self.symbol();
                }
                let levels = 1 + self.random.below(3);
                for _ in 0..levels {
                    let operand = self.outline(whole);
                    whole = self.row(operand, if levels == 1 { 9 } else { 4 });
                }
                whole
            }
            // Something that is tried, and then matched again.
            _ => {
                let call = self.call(consumed);
                let first = Sequence(vec![call.clone(), self.token()]);
                let first = match self.random.below(3) {
                    0 => first.repeat(0, Some(1)),
                    kind => Ahead(first.into(), kind == 1),
                };
                Sequence(vec![first, self.maybe_captured(call)])
            }
        }
    }
}
