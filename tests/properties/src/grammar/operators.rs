//! Draws the rules that start with themselves: those with precedence, and left-recursive ones.

use super::Expr::{self, Call, Choice, Literal, Operand, Sequence, Throw};
use super::generate::Generator;
use super::{Associativity, Capture, FATAL, RECOVERED, Recursion, Side};

/// The literals of operators. They are few, and some are the start of others.
const SIGNS: [&str; 10] = ["+", "-", "*", "^", "=", "++", "+-", "**", "a", "ab"];

fn literal(text: &str) -> Expr {
    Literal(text.chars().map(u32::from).collect())
}

/// The parts of such a rule that depend on whether its grammar is typed.
pub(super) trait Operators {
    fn generator(&mut self) -> &mut Generator;

    fn has_guards(&self) -> bool;

    /// An alternative of `rule` that does not start with it.
    fn primary(&mut self, rule: usize) -> Expr;

    /// An alternative of `rule` made of `parts`, whose first and last stay at its ends.
    fn application(&mut self, rule: usize, parts: Vec<Expr>) -> Expr;

    /// A label that may stand for a match of `rule`.
    fn label(&mut self, rule: usize) -> Option<&'static str>;

    /// The body of `rule`, with precedence levels.
    fn levels(&mut self, rule: usize) -> Expr {
        use Associativity::*;
        let (mut alternatives, mut markers) = (Vec::new(), Vec::new());
        // After a `#[none]` operator, tighter ones are tried first and perhaps twice. That shows only
        // with guards, or where two operators match at one place.
        let may_refuse = !self.has_guards() && self.generator().random.one_in(2);
        let kinds = [Left, Right, if may_refuse { Neither } else { Left }];
        let mut unused = may_refuse.then(|| SIGNS.to_vec());
        for _ in 0..1 + self.generator().random.below(3) {
            let mut marker = Some(self.generator().random.pick(&kinds));
            for _ in 0..self.generator().random.pick(&[1, 1, 2]) {
                alternatives.push(self.operator(rule, &mut unused));
                markers.push(marker.take());
            }
        }
        for operand in self.operands(rule) {
            let random = &mut self.generator().random;
            let at = if random.one_in(4) { random.below(markers.len()) } else { markers.len() };
            alternatives.insert(at, operand);
            markers.insert(at, None);
        }
        self.generator().grammar.rules[rule].recursion = Recursion::Levels(markers);
        Choice(alternatives)
    }

    /// Alternatives that consume input, and have `rule` at neither end.
    fn operands(&mut self, rule: usize) -> Vec<Expr> {
        let primary = self.primary(rule);
        let generator = self.generator();
        let mut operands = vec![generator.consuming(primary)];
        if operands[0].calls(rule) > 0 {
            operands[0] = Sequence(vec![operands[0].clone(), generator.literal()]);
        }
        if generator.random.one_in(2) {
            let bracketed = Sequence(vec![Literal(vec![0x28]), Call(rule), Literal(vec![0x29])]);
            operands.insert(generator.random.below(2), bracketed);
        }
        operands
    }

    /// An operator. If there is a list of `unused` signs, it takes one of those.
    fn operator(&mut self, rule: usize, unused: &mut Option<Vec<&str>>) -> Expr {
        let label = self.label(rule).filter(|_| self.generator().random.one_in(2));
        let right = label.map_or(Call(rule), |label| Choice(vec![Call(rule), Throw(label)]));
        let (left, right) =
            (Operand(Side::Left, Call(rule).into()), Operand(Side::Right, right.into()));
        let generator = self.generator();
        let sign = match unused {
            Some(signs) => literal(signs.swap_remove(generator.random.below(signs.len()))),
            None => generator.sign(),
        };
        let parts = match generator.random.below(16) {
            0..=2 => vec![sign, right],
            3 => vec![sign, Call(rule), generator.sign(), right],
            4 | 5 => vec![left, sign],
            6 => vec![left, sign, Call(rule), generator.sign()],
            7 => vec![left, sign, Call(rule), generator.sign(), right],
            8 if label.is_none() && unused.is_none() => vec![left, right],
            _ => vec![left, sign, right],
        };
        self.application(rule, parts)
    }

    /// The body of `rule`, which is `#[left_recursive]`.
    fn growth(&mut self, rule: usize) -> Expr {
        let (mut alternatives, mut recursion) = (Vec::new(), Recursion::Suffixes);
        for _ in 0..1 + self.generator().random.below(3) {
            let generator = self.generator();
            let sign = generator.sign();
            let (mut parts, mut owner) = (vec![Call(rule), sign], rule);
            if generator.random.one_in(4) {
                parts.extend([Call(rule), generator.sign()]);
            }
            match generator.random.below(6) {
                0 => (parts[0], recursion) = (generator.link(rule, Call(rule)), Recursion::Growth),
                1 | 2 => (owner, recursion) = (generator.twin_of(rule), Recursion::Growth),
                _ => {}
            }
            let suffixed = self.application(rule, parts);
            let generator = self.generator();
            alternatives.push(if owner == rule {
                suffixed
            } else {
                generator.define(owner, suffixed)
            });
            if owner != rule && generator.random.one_in(4) {
                generator.grammar.rules[owner].recursion = Recursion::Growth;
            }
        }
        let seeds = self.operands(rule);
        let generator = self.generator();
        if seeds.len() > 1 && generator.random.one_in(4) {
            alternatives.insert(0, seeds[0].clone());
            alternatives.push(seeds[1].clone());
            recursion = Recursion::Growth;
        } else {
            alternatives.extend(seeds);
        }
        generator.grammar.rules[rule].recursion = recursion;
        Choice(alternatives)
    }
}

impl Generator {
    /// What an operator starts with.
    fn sign(&mut self) -> Expr {
        let literal = |generator: &mut Generator| literal(generator.random.pick(&SIGNS));
        match self.random.below(10) {
            0 | 1 => Choice(vec![literal(self), literal(self)]),
            2 => {
                let sign = literal(self);
                self.outline(sign)
            }
            3 => Expr::Class(vec![(0x2A, 0x2D)], false),
            _ => literal(self),
        }
    }

    /// A new rule of the type of `rule`, for a cycle of left calls through it.
    fn twin_of(&mut self, rule: usize) -> usize {
        let twin = self.reserve(self.grammar.rules[rule].declared.clone());
        self.grammar.rules[twin].is_spanned = self.grammar.rules[rule].is_spanned;
        self.links.push(twin);
        twin
    }

    /// A call of such a rule, with this body.
    fn link(&mut self, rule: usize, body: Expr) -> Expr {
        let link = self.twin_of(rule);
        self.define(link, body)
    }

    /// `body` in a capture that may hold an operand, if the grammar has captures.
    fn around_operand(&mut self, body: Expr) -> Expr {
        use super::Function::{Check, Join};
        use Capture::*;
        if !self.features.captures {
            return body;
        }
        let (join, check) = (Function(Join.into()), Function(Check.into()));
        let rare =
            [Group, Named("u"), Numbered(0), Numbered(1), Constant, Map, check, Fold(Join.into())];
        let rare = self.random.pick(&rare);
        let kinds = [Simple, Table, Table, join, Substitution, Template("<%0%1>"), Span, rare];
        self.random.pick(&kinds).around(body)
    }
}

impl Operators for Generator {
    fn generator(&mut self) -> &mut Generator {
        self
    }

    fn has_guards(&self) -> bool {
        self.features.guards || self.features.embedding
    }

    fn primary(&mut self, rule: usize) -> Expr {
        if rule + 1 < self.callable {
            return Choice(vec![Call(rule + 1), self.token()]);
        }
        let depth = self.random.below(3);
        let body = if depth == 0 { self.token() } else { self.expr(depth - 1, false) };
        self.capture(body)
    }

    fn application(&mut self, _: usize, parts: Vec<Expr>) -> Expr {
        let (count, mut all) = (parts.len(), Vec::new());
        for (index, part) in parts.into_iter().enumerate() {
            let is_sign = !part.has(&|expr| matches!(expr, Call(_)));
            all.push(match self.random.below(4) {
                0 | 1 if is_sign => self.capture(part),
                0 => self.around_operand(part),
                _ => part,
            });
            if is_sign && index + 1 < count && self.random.one_in(4) {
                all.push(self.expr(1, true));
            }
        }
        for at in [all.len(), 0] {
            if self.features.captures && self.random.one_in(8) {
                all.insert(at, Capture::Position.around(Expr::EMPTY));
            }
        }
        if self.random.one_in(4) { Sequence(all) } else { self.around_operand(Sequence(all)) }
    }

    fn label(&mut self, _: usize) -> Option<&'static str> {
        self.features.labels.then(|| self.random.pick(&[RECOVERED, RECOVERED, FATAL]))
    }
}
