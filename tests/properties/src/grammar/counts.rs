//! Binary numbers, and loops whose count a group gives.

use super::generate::Generator;
use super::{Binary, Capture, Expr};

/// The groups that give counts. They are no fields, so they can stand in any table.
pub(super) const COUNTS: [&str; 2] = ["_n", "_m"];

impl Generator {
    /// A binary number, for a grammar of bytes. `widest` bytes without a sign hold it, if given.
    pub fn binary(&mut self, widest: Option<usize>) -> Expr {
        let width = self.random.pick(&[1, 1, 2, 2, 4, 8]).min(widest.unwrap_or(8));
        // An untyped value has no room for every `u64`.
        let is_signed = widest.is_none() && (width == 8 || self.random.one_in(3));
        let is_little = width > 1 && self.random.one_in(2);
        Capture::Binary(Binary { width, is_signed, is_little }).around(Expr::EMPTY)
    }

    /// A group that gives a count or, now and then, something that is none.
    fn count(&mut self, name: &'static str) -> Expr {
        let digit = Expr::Class(vec![(0x30, 0x33)], false);
        Capture::Named(name).around(match self.random.below(8) {
            0..=4 if self.grammar.bytes => self.binary(None),
            0 => Expr::Class(vec![(0x30, 0x33), (0x61, 0x61)], false),
            1 => Capture::Simple.around(digit),
            2 => {
                let pair = [self.literal(), digit].map(|part| Capture::Simple.around(part));
                Capture::Numbered(2).around(Expr::Sequence(pair.into()))
            }
            _ => digit,
        })
    }

    /// A count, and a loop of that many of something with the values of `body`.
    pub fn counted(&mut self, body: Expr) -> Expr {
        let (body, least) = match body {
            Expr::Class(..) => (body, 1),
            Expr::Literal(ref codes) if !codes.is_empty() => (body.clone(), codes.len()),
            _ => (Expr::Sequence(vec![self.literal(), body, self.token().repeat(0, Some(1))]), 1),
        };
        let mut repeat = Expr::Counted(COUNTS[0], body.into(), least);
        let mut parts = vec![self.count(COUNTS[0])];
        match self.random.below(6) {
            0 => parts.push(self.token()),
            // Another count comes between the two.
            1 => {
                parts.extend([self.count(COUNTS[1]), Expr::Counted(COUNTS[1], Expr::ANY.into(), 1)])
            }
            2 if !repeat.has(&|expr| matches!(expr, Expr::Capture(..) | Expr::Call(_))) => {
                repeat = self.outline(repeat);
                // Its rule stays even if this pattern is thrown away, and so must a group.
                parts[0] = self.outline(parts[0].clone());
            }
            _ => {}
        }
        parts.push(repeat);
        Expr::Sequence(parts)
    }
}
