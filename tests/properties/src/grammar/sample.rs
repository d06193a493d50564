//! Draws subjects that nearly match: a walk through the grammar, then a few mutations.

use super::{Capture, Dialect, Expr, Function, Grammar, Random, Recursion, Spacing};
use std::collections::BTreeMap;

struct Walk<'g> {
    grammar: &'g Grammar,
    random: &'g mut Random,
    codes: Vec<u32>,
    /// What a back reference to each group is likely to match.
    groups: BTreeMap<&'static str, Vec<u32>>,
    /// Past this length, loops stop and nothing more is called.
    room: usize,
    /// Up to this depth of calls, alternatives that call are preferred.
    eagerness: usize,
    /// Text may be skipped here.
    is_spaced: bool,
    /// How many rules that start with themselves are open.
    chains: usize,
}

impl Grammar {
    /// A subject of up to about `room` codes.
    pub fn subject(&self, random: &mut Random, room: usize) -> Vec<u8> {
        let eagerness = random.pick(&[0, 0, 3, 12]);
        let (codes, groups) = (Vec::new(), BTreeMap::new());
        let mut walk = Walk {
            grammar: self,
            random,
            codes,
            groups,
            room,
            eagerness,
            is_spaced: true,
            chains: 0,
        };
        // Text between the matches gives a search something to skip.
        for _ in 0..walk.random.pick(&[1, 1, 1, 2, 4]) {
            if walk.random.one_in(5) {
                let filler = if walk.random.one_in(2) { 0x7E } else { self.alphabet[2] };
                let length = walk.random.below(room / 3 + 1);
                walk.codes.extend(std::iter::repeat_n(filler, length));
            }
            walk.rule(self.start, 0);
            walk.space();
        }
        let mut codes = walk.codes;
        for _ in 0..random.pick(&[0, 0, 1, 1, 3]) {
            random.mutate(&mut codes, &self.alphabet);
        }
        self.encode(&codes)
    }
}

impl<'g> Walk<'g> {
    fn member(&mut self, ranges: &[(u32, u32)], negated: bool) -> Option<u32> {
        (0..12).find_map(|attempt| {
            let code = match self.random.below(8) {
                0 if self.grammar.bytes => self.random.below(256) as u32,
                0 => self.random.below(128) as u32,
                // The edges of a range, from both sides.
                _ if !ranges.is_empty() && (attempt > 2 || self.random.one_in(8)) => {
                    let (first, last) = self.random.pick(ranges);
                    self.random.pick(&[first, last, first.saturating_sub(1), last + 1])
                }
                _ => self.random.pick(&self.grammar.alphabet),
            };
            self.grammar.holds(ranges, negated, code).then_some(code)
        })
    }

    fn is_leaf(&self, rule: usize) -> bool {
        self.grammar.dialect == Dialect::Typed && !self.grammar.rules[rule].recurses
    }

    /// A guess at the value of a group around `body`, which has been walked from `start`.
    fn likely_value(&mut self, body: &Expr, start: usize) -> Vec<u32> {
        let text = &self.codes[start..];
        match body {
            Expr::Capture(Capture::Constant, _) => vec![0x61, 0x62],
            Expr::Capture(Capture::Function(_), _) => text.repeat(2),
            Expr::Capture(Capture::Template(_), _) => [&[0x3C], text, &[0x3E]].concat(),
            Expr::Capture(Capture::Numbered(2), _) => text[text.len().saturating_sub(1)..].into(),
            _ => text.into(),
        }
    }

    /// Perhaps some text to skip.
    fn space(&mut self) {
        let rules = &self.grammar.rules;
        let skipped =
            Vec::from_iter((0..rules.len()).filter(|&at| rules[at].spacing == Spacing::Skip));
        // Now and then inside a token too, where it must not be skipped.
        while !skipped.is_empty() && self.random.one_in(if self.is_spaced { 3 } else { 40 }) {
            let (rule, room) = (self.random.pick(&skipped), self.room);
            self.room = self.codes.len() + 3;
            self.rule(rule, 30);
            self.room = room;
        }
    }

    fn rule(&mut self, index: usize, depth: usize) {
        let (rule, was_spaced) = (&self.grammar.rules[index], self.is_spaced);
        if matches!(rule.spacing, Spacing::Token) {
            self.space();
        }
        if rule.spacing != Spacing::Inherited {
            self.is_spaced = rule.spacing == Spacing::Spaced;
        }
        match (&rule.recursion, &rule.body) {
            // Each operator brings more operands, so a chain must be ended on purpose.
            (
                Recursion::Levels(_) | Recursion::Suffixes | Recursion::Growth,
                Expr::Choice(parts),
            ) => {
                let is_end = |part: &&Expr| {
                    !part.has(&|expr| match expr {
                        Expr::Call(callee) => self.grammar.reached(*callee).contains(&index),
                        _ => false,
                    })
                };
                let ends = Vec::from_iter(parts.iter().filter(is_end));
                let goes_on = self.random.below(5) >= self.chains && self.codes.len() < self.room;
                let part = match goes_on || ends.is_empty() {
                    true => &parts[self.random.below(parts.len())],
                    false => self.random.pick(&ends),
                };
                self.chains += 1;
                self.expr(part, depth);
                self.chains -= 1;
            }
            _ => self.expr(&rule.body, depth),
        }
        if rule.spacing == Spacing::Spaced {
            self.space();
        }
        self.is_spaced = was_spaced;
    }

    fn expr(&mut self, expr: &'g Expr, depth: usize) {
        let has_room = self.codes.len() < self.room;
        let is_operand = self.chains > 0 && self.codes.len() < self.room + 12;
        if matches!(expr, Expr::Literal(_) | Expr::Class(..) | Expr::Same(_) | Expr::Embed(_)) {
            self.space();
        }
        match expr {
            Expr::Literal(codes) => self.codes.extend(codes),
            Expr::Class(ranges, negated) => {
                let member = self.member(ranges, *negated);
                self.codes.extend(member);
            }
            Expr::Sequence(parts) => parts.iter().for_each(|part| self.expr(part, depth)),
            Expr::Choice(parts) => {
                let mut draw = || &parts[self.random.below(parts.len())];
                let (first, second) = (draw(), draw());
                let calls = first.has(&|expr| matches!(expr, Expr::Call(_)));
                self.expr(if calls == (depth < self.eagerness) { first } else { second }, depth);
            }
            Expr::Repeat(body, min, max) => {
                let is_flat = !body.has(&|expr| matches!(expr, Expr::Call(_) | Expr::Repeat(..)));
                let most = if is_flat { self.room } else { 12 };
                let most = self.random.pick(&[3, 3, 3, most / 8, most / 2, most]);
                let count = (min + self.random.below(most + 1)).min(max.unwrap_or(usize::MAX));
                for done in 0..count {
                    if done < *min || self.codes.len() < self.room {
                        self.expr(body, depth);
                    }
                }
            }
            Expr::Counted(name, body, _) => {
                let codes = self.groups.get(name).into_iter().flatten();
                // The same for a digit as for a byte.
                for _ in 0..codes.map(|code| code % 4).max().unwrap_or(0) {
                    self.expr(body, depth);
                }
            }
            Expr::Capture(Capture::Binary(binary), _) => {
                self.space();
                let mut bytes = vec![0; binary.width];
                let lowest = if binary.is_little { 0 } else { binary.width - 1 };
                bytes[lowest] = self.random.below(4) as u32;
                if self.random.one_in(4) {
                    bytes[self.random.below(binary.width)] = self.random.below(256) as u32;
                }
                self.codes.extend(bytes);
            }
            // A typed grammar's calls are mostly its leaves, without which nothing matches.
            Expr::Call(rule) if (has_room || self.is_leaf(*rule) || is_operand) && depth < 40 => {
                self.rule(*rule, depth + 1);
            }
            Expr::Operand(_, body) => match body.children() {
                [call, _] if !self.random.one_in(4) => self.expr(call, depth),
                _ => self.expr(body, depth),
            },
            Expr::Caseless(body) => {
                let start = self.codes.len();
                self.expr(body, depth);
                for code in &mut self.codes[start..] {
                    *code = self.random.pick(&self.grammar.cases(*code));
                }
            }
            Expr::Embed(index) => {
                let inner = &self.grammar.embedded[*index];
                let outer = std::mem::replace(&mut self.grammar, inner);
                let was_spaced = std::mem::replace(&mut self.is_spaced, true);
                self.rule(0, depth + 1);
                self.is_spaced = was_spaced;
                self.grammar = outer;
            }
            Expr::Capture(Capture::Named(name), body) if self.grammar.dialect != Dialect::Lpeg => {
                let start = self.codes.len();
                self.expr(body, depth);
                let value = self.likely_value(body, start);
                self.groups.insert(name, value);
            }
            Expr::Capture(kind, body) => {
                self.expr(body, depth);
                if self.grammar.dialect != Dialect::Lpeg
                    && matches!(kind, Capture::Guard(action) if action.function == Function::Skip)
                {
                    self.codes.push(0x61);
                }
            }
            Expr::Parameter(_, body) => self.expr(body, depth),
            Expr::Same(name) if self.groups.contains_key(name) && !self.random.one_in(5) => {
                self.codes.extend(&self.groups[name]);
            }
            Expr::Same(_) => {
                let start = self.codes.len().saturating_sub(self.random.below(3));
                self.codes.extend_from_within(start..);
            }
            _ => {}
        }
    }
}
