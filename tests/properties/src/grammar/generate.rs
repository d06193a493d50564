//! Draws a grammar from a seed. The alphabet is small, so that first sets often overlap.

use super::{Capture, Dialect, Expr, Grammar, RECOVERED, Random};

pub(super) struct Generator {
    pub random: Random,
    pub alphabet: Vec<u32>,
    /// The rule that is being drawn. Those after it are done.
    pub rule: usize,
    dialect: Dialect,
    /// For each rule, whether it may match nothing; true until it is done.
    nullable: Vec<bool>,
    has_captures: bool,
    has_guards: bool,
    has_labels: bool,
    has_references: bool,
    /// The names of the groups so far.
    groups: Vec<&'static str>,
}

impl Grammar {
    /// The grammar with this seed.
    pub fn new(seed: u64, dialect: Dialect) -> Grammar {
        let mut random = Random::new(seed);
        let bytes = dialect != Dialect::Typed && random.one_in(3);
        let mut alphabet = vec![0x61, 0x62];
        for _ in 0..1 + random.below(5) {
            alphabet.push(match dialect != Dialect::Lpeg && seed % 2 == 1 && random.one_in(2) {
                true if bytes => random.pick(&[0, 0x7F, 0x80, 0xA9, 0xC3, 0xFF]),
                true => random.pick(&[0, 0x7F, 0x80, 0xE8, 0xE9, 0x3B1, 0x8A9E, 0x8A9F, 0x1F600]),
                false => random.pick(b"cdz01 \n,()\"A").into(),
            });
        }
        let count = 1 + random.below(4);
        let mut generator = Generator {
            has_captures: dialect == Dialect::Typed || !random.one_in(4),
            has_guards: dialect != Dialect::Typed && random.one_in(4),
            has_labels: dialect == Dialect::Full && random.one_in(4),
            has_references: dialect != Dialect::Typed && random.one_in(5),
            nullable: vec![true; count],
            groups: Vec::new(),
            rule: 0,
            alphabet,
            dialect,
            random,
        };
        let mut rules = Vec::new();
        for rule in (0..count).rev() {
            generator.rule = rule;
            let mut body = generator.rule_body();
            let calls_next = |expr: &Expr| matches!(expr, Expr::Call(next) if *next == rule + 1);
            if rule + 1 < count && !body.has(&calls_next) {
                let mut parts = vec![body, Expr::Call(rule + 1)];
                parts.rotate_left(generator.random.below(2));
                let join = generator.random.pick(&[Expr::Choice, Expr::Sequence]);
                body = join(parts);
            }
            generator.nullable[rule] = generator.is_nullable(&body);
            rules.insert(0, body);
        }
        let recovery = Expr::Capture(Capture::Simple, generator.class().repeat(0, Some(2)).into());
        let may_memoise =
            dialect != Dialect::Lpeg && !generator.has_guards && !generator.has_references;
        let memoised = if may_memoise { generator.random.below(3 * count) } else { count };
        Grammar { seed, dialect, rules, recovery, memoised, bytes, alphabet: generator.alphabet }
    }
}

impl Expr {
    pub(super) fn repeat(self, min: usize, max: Option<usize>) -> Expr {
        Expr::Repeat(self.into(), min, max)
    }
}

impl Generator {
    /// Errs towards yes.
    fn is_nullable(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Literal(codes) => codes.is_empty(),
            Expr::Class(..) => false,
            Expr::Sequence(parts) => parts.iter().all(|part| self.is_nullable(part)),
            Expr::Choice(parts) => parts.iter().any(|part| self.is_nullable(part)),
            Expr::Repeat(body, 1.., _) | Expr::Capture(_, body) => self.is_nullable(body),
            Expr::Call(rule) => self.nullable[*rule],
            _ => true,
        }
    }

    pub fn code(&mut self) -> u32 {
        self.random.pick(&self.alphabet)
    }

    pub fn literal(&mut self) -> Expr {
        let length = self.random.pick(&[1, 1, 1, 1, 1, 2, 2, 3, 5]);
        Expr::Literal((0..length).map(|_| self.code()).collect())
    }

    /// A class of any of the sizes that are scanned differently.
    pub fn class(&mut self) -> Expr {
        let range = |generator: &mut Generator| match generator.random.below(8) {
            0 => generator.random.pick(&[(0x61, 0x7A), (0x30, 0x39), (0x41, 0x5A), (0x61, 0x63)]),
            1 => {
                let (a, b) = (generator.code(), generator.code());
                (a.min(b), a.max(b))
            }
            _ => [generator.code(); 2].into(),
        };
        match self.random.below(16) {
            0 | 1 => Expr::ANY,
            2 => Expr::Class(vec![(9, 13), (32, 32)], false),
            3 => {
                let scattered = b"acegikmoqsuw13".map(|byte| (byte.into(), byte.into()));
                Expr::Class(scattered.into(), self.random.one_in(2))
            }
            _ => {
                let ranges = (0..=self.random.below(3)).map(|_| range(self)).collect();
                Expr::Class(ranges, self.random.one_in(3))
            }
        }
    }

    pub fn token(&mut self) -> Expr {
        if self.random.one_in(3) { self.class() } else { self.literal() }
    }

    /// A call. Unless input has been `consumed` in this rule, only later rules can be called.
    pub fn call(&mut self, consumed: bool) -> Expr {
        let first = if consumed { 0 } else { self.rule + 1 };
        match self.nullable.len() - first {
            0 => self.token(),
            count => Expr::Call(first + self.random.below(count)),
        }
    }

    /// `body` in a capture, if the grammar has any.
    pub fn capture(&mut self, body: Expr) -> Expr {
        use Capture::*;
        let kind = match self.random.below(12) {
            0..=3 if self.has_guards => self.random.pick(&[Most, Most, Skip]),
            4..=6 if self.has_references => Named(self.random.pick(&["j", "k"])),
            _ if !self.has_captures => return body,
            7 => return Expr::Sequence(vec![body, Expr::Capture(Position, Expr::EMPTY.into())]),
            0..=8 => Simple,
            _ if self.dialect == Dialect::Typed => Simple,
            _ => {
                let index = Numbered(self.random.pick(&[0, 1, 1, 2]));
                let kinds =
                    [Group, Named("k"), Table, Table, Substitution, Template, index, Join, Fold];
                self.random.pick(&kinds)
            }
        };
        if let Named(name) = kind {
            self.groups.push(name);
        }
        Expr::Capture(kind, body.into())
    }

    /// `body` or, if it may match nothing, something like it that cannot.
    pub fn consuming(&mut self, body: Expr) -> Expr {
        if !self.is_nullable(&body) {
            return body;
        }
        let mut parts = vec![body, self.token()];
        parts.rotate_left(self.random.below(2));
        Expr::Sequence(parts)
    }

    fn leaf(&mut self, consumed: bool) -> Expr {
        match self.random.below(20) {
            0..=3 => self.call(consumed),
            4..=6 => self.run(),
            7 => self.random.pick(&[Expr::EMPTY, Expr::Ahead(Expr::ANY.into(), true)]),
            8 | 9 if self.has_labels => {
                let throw = Expr::Throw(self.random.pick(&[RECOVERED, RECOVERED, "fatal"]));
                if self.random.one_in(4) { throw } else { Expr::Choice(vec![self.token(), throw]) }
            }
            10..=12 if self.has_references && !self.groups.is_empty() => {
                let name = self.random.pick(&self.groups);
                if self.dialect == Dialect::Full && self.random.one_in(4) {
                    Expr::Capture(Capture::Back(name), Expr::EMPTY.into())
                } else {
                    Expr::Same(name)
                }
            }
            13 if self.dialect != Dialect::Lpeg => {
                let length = self.random.pick(&[1, 1, 2, 3]);
                let step = |generator: &mut Generator| {
                    let literal = Expr::Literal(vec![generator.code()]);
                    Expr::Choice(vec![literal, generator.class()])
                };
                let body = Expr::Sequence((0..length).map(|_| step(self)).collect());
                Expr::Behind(body.into(), self.random.one_in(2), length)
            }
            _ => self.token(),
        }
    }

    /// Any pattern, of up to this depth.
    pub fn expr(&mut self, depth: usize, mut consumed: bool) -> Expr {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(consumed) };
        match self.random.below(20) {
            0..=4 => {
                let mut parts = Vec::new();
                for _ in 0..2 + self.random.below(2) {
                    let part = self.expr(depth, consumed);
                    consumed |= !self.is_nullable(&part);
                    parts.push(part);
                }
                Expr::Sequence(parts)
            }
            5..=7 => {
                let count = self.random.pick(&[2, 2, 3, 4]);
                Expr::Choice((0..count).map(|_| self.expr(depth, consumed)).collect())
            }
            8..=10 => {
                let body = self.expr(depth, consumed);
                match self.random.below(8) {
                    0 | 1 => body.repeat(0, Some(1)),
                    2 => body.repeat(0, Some(2 + self.random.below(2))),
                    3 => {
                        let count = self.random.pick(&[1, 2, 2, 3]);
                        body.repeat(count, Some(count))
                    }
                    _ => self.consuming(body).repeat(self.random.pick(&[0, 0, 0, 1, 1, 2]), None),
                }
            }
            11 => Expr::Ahead(self.expr(depth, consumed).into(), !self.random.one_in(3)),
            12..=14 => {
                let body = self.expr(depth, consumed);
                self.capture(body)
            }
            15..=17 => self.shape(depth, consumed),
            _ => self.leaf(consumed),
        }
    }
}
