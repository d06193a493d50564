//! Draws subjects that nearly match: a walk through the grammar, then a few mutations.

use super::{Expr, Grammar, Random, holds};

struct Walk<'g> {
    grammar: &'g Grammar,
    random: &'g mut Random,
    codes: Vec<u32>,
    /// Past this length, loops stop and nothing more is called.
    room: usize,
    /// Up to this depth of calls, alternatives that call are preferred.
    eagerness: usize,
}

impl Grammar {
    /// A subject of up to about `room` codes.
    pub fn subject(&self, random: &mut Random, room: usize) -> Vec<u8> {
        let eagerness = random.pick(&[0, 0, 3, 12]);
        let mut walk = Walk { grammar: self, random, codes: Vec::new(), room, eagerness };
        // Text between the matches gives a search something to skip.
        for _ in 0..walk.random.pick(&[1, 1, 1, 2, 4]) {
            if walk.random.one_in(5) {
                let filler = if walk.random.one_in(2) { 0x7E } else { self.alphabet[2] };
                let length = walk.random.below(room / 3 + 1);
                walk.codes.extend(std::iter::repeat_n(filler, length));
            }
            walk.expr(&self.rules[0], 0);
        }
        let mut codes = walk.codes;
        for _ in 0..random.pick(&[0, 0, 1, 1, 3]) {
            random.mutate(&mut codes, &self.alphabet);
        }
        self.encode(&codes)
    }
}

impl Walk<'_> {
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
            holds(ranges, negated, code).then_some(code)
        })
    }

    fn expr(&mut self, expr: &Expr, depth: usize) {
        let has_room = self.codes.len() < self.room;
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
            Expr::Call(rule) if has_room && depth < 40 => {
                self.expr(&self.grammar.rules[*rule], depth + 1);
            }
            Expr::Capture(_, body) => self.expr(body, depth),
            Expr::Same(_) => {
                let start = self.codes.len().saturating_sub(self.random.below(3));
                self.codes.extend_from_within(start..);
            }
            _ => {}
        }
    }
}
