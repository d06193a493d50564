//! Gives a finished grammar its `#[skip]` rules, its tokens and its nodes.

use super::Expr::{Call, Choice, Class, Literal, Sequence};
use super::generate::Generator;
use super::{Capture, Dialect, Rule, Spacing};

impl Generator {
    /// Changes a rule in all of its uses.
    fn change(&mut self, written: usize, change: impl Fn(&mut Rule)) {
        self.grammar.rules.iter_mut().filter(|rule| rule.written == written).for_each(change);
    }

    pub(super) fn draw_spacing(&mut self) {
        let skips = self.random.one_in(if self.level == 0 { 3 } else { 5 });
        let has_tokens = skips || self.random.one_in(8);
        if skips {
            (0..self.random.pick(&[1, 1, 2])).for_each(|_| self.skip_rule());
        }
        let has_nodes = self.level == 0 && self.random.one_in(3);
        let has_spans = self.features.spans && self.grammar.dialect == Dialect::Full;
        for index in 0..self.grammar.rules.len() {
            let is_skipped = self.grammar.rules[index].spacing == Spacing::Skip;
            // A cycle of left calls may not cross the edge of a token.
            if has_tokens && !is_skipped && !self.links.contains(&index) {
                let calls =
                    |rule: &Rule| rule.spacing == Spacing::Token && rule.body.calls(index) > 0;
                let is_in_token = self.grammar.rules.iter().any(calls);
                match self.random.below(if index == 0 { 12 } else { 6 }) {
                    0..=3 if skips && is_in_token => {
                        self.change(index, |rule| rule.spacing = Spacing::Spaced)
                    }
                    0 | 1 => self.change(index, |rule| rule.spacing = Spacing::Token),
                    2 if skips => self.change(index, |rule| rule.spacing = Spacing::Spaced),
                    _ => {}
                }
            }
            if has_nodes && !is_skipped && self.random.one_in(2) {
                self.change(index, |rule| rule.is_node = true);
            }
            if has_spans && !is_skipped && self.random.one_in(3) {
                self.change(index, |rule| rule.is_spanned = true);
            }
        }
    }

    /// White space, a comment, or something that the grammar's tokens compete for.
    fn skip_rule(&mut self) {
        let rule = self.reserve(None);
        let mark = |code: u8| Literal(vec![code.into()]);
        let blank = Class(vec![(9, 13), (32, 32)], false);
        let line = Class(vec![(10, 10)], true).repeat(0, Some(3));
        let body = match self.random.below(10) {
            0 | 1 => mark(b' '),
            2 => blank,
            3 => blank.repeat(self.random.below(2), None),
            4 => mark(b' ').repeat(0, Some(1)),
            5 => Choice(vec![blank, Sequence(vec![mark(b'#'), line])]),
            6 => Sequence(vec![mark(b'#'), Capture::Simple.around(line)]),
            7 => {
                let inside = Choice(vec![Call(rule), Class(vec![(0x61, 0x62)], false)]);
                Sequence(vec![mark(b'<'), inside.repeat(0, Some(3)), mark(b'>')])
            }
            8 => {
                let (inner, word) = (self.reserve(None), self.literal());
                self.links.push(inner);
                Sequence(vec![mark(b'#'), self.define(inner, word).repeat(0, Some(1))])
            }
            _ => Sequence(vec![self.literal(), self.token()]),
        };
        self.define(rule, body);
        self.grammar.rules[rule].spacing = Spacing::Skip;
    }
}
