//! Draws a grammar from a seed. The alphabet is small, so that first sets often overlap.

use super::operators::Operators;
use super::{Capture, Dialect, Expr, FATAL, Grammar, Random};
use super::{LETTERS, RECOVERED, WORD, typed};

/// The names of groups at each level of embedding. A run-time pattern shares its groups with the
/// patterns that it embeds, and a compiled one does not, so no reference may cross.
const GROUPS: [[&str; 2]; 3] = [["j", "k"], ["m", "n"], ["s", "t"]];

/// What one grammar draws. Each has only some, so that those few meet often.
#[derive(Default)]
pub(super) struct Features {
    pub captures: bool,
    pub guards: bool,
    pub labels: bool,
    pub references: bool,
    pub accumulators: bool,
    pub caseless: bool,
    pub parameters: bool,
    pub embedding: bool,
    pub spans: bool,
    pub levels: bool,
    pub growth: bool,
    pub counts: bool,
}

pub(super) struct Generator {
    pub random: Random,
    pub grammar: Grammar,
    pub features: Features,
    /// How many patterns embed this one, one inside the other.
    pub level: usize,
    /// The rule that is being drawn. Those after it are done.
    pub rule: usize,
    /// How many rules any pattern may call. The later ones are parts of a single pattern.
    pub callable: usize,
    /// For each rule, whether it may match nothing; true until it is done.
    pub nullable: Vec<bool>,
    pub nullable_embedded: Vec<bool>,
    /// The first use of the rule for lists.
    pub list: Option<usize>,
    /// The rules that must skip as their callers do.
    pub links: Vec<usize>,
    /// The names of the groups so far.
    groups: Vec<&'static str>,
}

impl Grammar {
    /// The grammar with this seed.
    pub fn new(seed: u64, dialect: Dialect) -> Grammar {
        let mut random = Random::new(seed);
        let bytes = random.one_in(if dialect == Dialect::Typed { 5 } else { 3 });
        let mut alphabet = vec![0x61, 0x62];
        for _ in 0..1 + random.below(5) {
            alphabet.push(match dialect != Dialect::Lpeg && seed % 2 == 1 && random.one_in(2) {
                true if bytes => random.pick(&[0, 0x7F, 0x80, 0xA9, 0xC3, 0xFF]),
                true => random.pick(&[0, 0x7F, 0x80, 0xE8, 0xE9, 0x3B1, 0x8A9E, 0x8A9F, 0x1F600]),
                false => random.pick(b"cdz01 \n,()\"A").into(),
            });
        }
        let name = format!("G{seed}");
        let mut generator = Generator::new(seed, name, dialect, bytes, alphabet, random, 0);
        generator.grammar.unicode =
            dialect == Dialect::Full && !bytes && generator.random.one_in(12);
        match dialect {
            Dialect::Typed => typed::draw(generator, None).finish(),
            _ => generator.untyped().finish(),
        }
    }
}

impl Generator {
    pub fn new(
        seed: u64,
        name: String,
        dialect: Dialect,
        bytes: bool,
        alphabet: Vec<u32>,
        random: Random,
        level: usize,
    ) -> Generator {
        let grammar = Grammar {
            seed,
            name,
            dialect,
            rules: Vec::new(),
            start: 0,
            recovery: None,
            embedded: Vec::new(),
            records: Vec::new(),
            is_nested: false,
            is_twin: false,
            bytes,
            unicode: false,
            alphabet,
        };
        Generator {
            random,
            grammar,
            features: Features::default(),
            level,
            rule: 0,
            callable: 0,
            nullable: Vec::new(),
            nullable_embedded: Vec::new(),
            list: None,
            links: Vec::new(),
            groups: Vec::new(),
        }
    }

    /// True once in `count` times, but never for LPeg, whose `re` lacks repeg's additions.
    pub fn adds(&mut self, count: usize) -> bool {
        self.grammar.dialect != Dialect::Lpeg && self.random.one_in(count)
    }

    /// Draws the rules of an untyped grammar.
    pub fn untyped(mut self) -> Generator {
        self.callable = 1 + self.random.below(if self.level == 0 { 4 } else { 2 });
        self.features = Features {
            captures: !self.random.one_in(4),
            guards: self.random.one_in(4),
            labels: self.adds(4),
            references: self.random.one_in(5),
            accumulators: self.adds(3),
            caseless: self.adds(5),
            parameters: self.adds(4),
            embedding: self.level + 1 < GROUPS.len() && self.adds(5),
            spans: self.adds(5),
            levels: self.adds(4),
            growth: self.adds(5),
            counts: self.adds(4),
        };
        if self.features.embedding {
            let inner = self.inner(Dialect::Full).untyped();
            self.embed(inner);
        }
        (0..self.callable).for_each(|_| _ = self.reserve(None));
        for rule in (0..self.callable).rev() {
            self.rule = rule;
            let is_wrapped = rule == 0 && self.level > 0 && self.features.references;
            if !is_wrapped
                && (self.features.levels || self.features.growth)
                && !self.random.one_in(3)
            {
                let has_levels =
                    self.features.levels && !(self.features.growth && self.random.one_in(2));
                let body = if has_levels { self.levels(rule) } else { self.growth(rule) };
                self.define_recursive(rule, body);
                continue;
            }
            let mut body = self.rule_body();
            let calls_next = |expr: &Expr| matches!(expr, Expr::Call(next) if *next == rule + 1);
            if rule + 1 < self.callable && !body.has(&calls_next) {
                body = self.beside(body, Expr::Call(rule + 1));
            }
            if rule == 0 && self.features.embedding {
                let embedding = self.embedding();
                body = self.beside(body, embedding);
            }
            if is_wrapped {
                let group = |name| Capture::Named(name).around(Expr::EMPTY);
                body = Expr::Sequence([&GROUPS[self.level].map(group)[..], &[body]].concat());
            }
            self.define_recursive(rule, body);
        }
        if self.features.labels {
            let body = Capture::Simple.around(self.class().repeat(0, Some(2)));
            let rule = self.reserve(None);
            self.grammar.recovery = Some(self.define(rule, body));
        }
        self
    }

    /// The grammar that has been drawn, with its attributes.
    pub fn finish(mut self) -> Grammar {
        self.grammar.find_recursion();
        if self.grammar.dialect != Dialect::Lpeg {
            self.draw_attributes();
            self.draw_spacing();
        }
        self.grammar
    }

    /// A sequence or a choice of the two, in either order.
    fn beside(&mut self, one: Expr, other: Expr) -> Expr {
        let mut parts = vec![one, other];
        parts.rotate_left(self.random.below(2));
        self.random.pick::<fn(_) -> _>(&[Expr::Choice, Expr::Sequence])(parts)
    }

    /// Errs towards yes.
    pub fn is_nullable(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Literal(codes) => codes.is_empty(),
            Expr::Class(..) | Expr::Operand(..) => false,
            Expr::Sequence(parts) => parts.iter().all(|part| self.is_nullable(part)),
            Expr::Choice(parts) => parts.iter().any(|part| self.is_nullable(part)),
            Expr::Repeat(body, 1.., _)
            | Expr::Caseless(body)
            | Expr::Parameter(_, body)
            | Expr::Capture(_, body) => self.is_nullable(body),
            Expr::Embed(index) => self.nullable_embedded[*index],
            Expr::Call(rule) => self.nullable[*rule],
            _ => true,
        }
    }

    pub fn code(&mut self) -> u32 {
        self.random.pick(&self.grammar.alphabet)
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
            4..=8 if self.grammar.unicode => Expr::Class(LETTERS.into(), self.random.one_in(3)),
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

    fn caseless(&mut self) -> Expr {
        let ranges: [&[_]; 4] =
            [&[(0x61, 0x61)], &[(0x41, 0x4B)], &[(0x5A, 0x62)], &[(0x73, 0x73)]];
        Expr::Caseless(Box::new(match self.random.below(5) {
            0 if !self.grammar.unicode => {
                let ranges = self.random.pick(&[&WORD[..], &WORD[2..]]);
                Expr::Class(ranges.into(), self.random.one_in(2))
            }
            0 | 1 => Expr::Class(self.random.pick(&ranges).into(), self.random.one_in(3)),
            _ => {
                let mut letters = self.grammar.alphabet.clone();
                letters.retain(|&code| self.grammar.is_quoted(&[code]));
                letters.extend([0x4B, 0x73]);
                let length = self.random.pick(&[1, 2, 3, 5]);
                Expr::Literal((0..length).map(|_| self.random.pick(&letters)).collect())
            }
        }))
    }

    pub fn behind(&mut self) -> Expr {
        let length = self.random.pick(&[1, 1, 2, 3]);
        let step = |generator: &mut Generator| {
            let literal = Expr::Literal(vec![generator.code()]);
            Expr::Choice(vec![literal, generator.class()])
        };
        let body = Expr::Sequence((0..length).map(|_| step(self)).collect());
        Expr::Behind(body.into(), self.random.one_in(2), length)
    }

    pub fn token(&mut self) -> Expr {
        if self.features.caseless && self.random.one_in(3) {
            return self.caseless();
        }
        if self.random.one_in(3) { self.class() } else { self.literal() }
    }

    /// A call. Unless input has been `consumed` in this rule, only later rules can be called.
    pub fn call(&mut self, consumed: bool) -> Expr {
        let first = if consumed { 0 } else { self.rule + 1 };
        match self.callable.saturating_sub(first) {
            0 => self.token(),
            count => Expr::Call(first + self.random.below(count)),
        }
    }

    /// `body` in a capture, if the grammar has any.
    pub fn capture(&mut self, body: Expr) -> Expr {
        use super::Function::{Check, Join, Most, Skip};
        use Capture::*;
        let names = GROUPS[self.level];
        let kind = match self.random.below(12) {
            0..=3 if self.features.guards => Guard(self.random.pick(&[Most, Most, Skip]).into()),
            4..=6 if self.features.references => Named(self.random.pick(&names)),
            _ if !self.features.captures => return body,
            0..=2 if self.features.spans => Span,
            7 => {
                let kind = if self.adds(4) { Argument } else { Position };
                return Expr::Sequence(vec![body, kind.around(Expr::EMPTY)]);
            }
            0..=8 if self.adds(6) => {
                let fallible = Capture::Function(Check.into());
                let templates = [Template("%1"), Template("%2%%%0%1"), Template("")];
                let template = self.random.pick(&templates);
                self.random.pick(&[fallible.clone(), fallible, template, Map, Constant])
            }
            0..=8 => Simple,
            _ => {
                let index = Numbered(self.random.pick(&[0, 1, 1, 2]));
                self.random.pick(&[
                    Group,
                    Named(names[1]),
                    Table,
                    Table,
                    Substitution,
                    Template("<%0>"),
                    index,
                    Capture::Function(Join.into()),
                    Fold(Join.into()),
                ])
            }
        };
        if let Named(name) = kind {
            self.groups.push(name);
        }
        kind.around(body)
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
            // In a typed grammar, these patterns must yield nothing.
            16 | 17
                if self.features.counts
                    && self.grammar.bytes
                    && self.grammar.dialect != Dialect::Typed =>
            {
                self.binary(None)
            }
            14 | 15 if self.features.embedding => self.embedding(),
            7 => self.random.pick(&[Expr::EMPTY, Expr::Ahead(Expr::ANY.into(), true)]),
            8 | 9 if self.features.labels => {
                let throw = Expr::Throw(self.random.pick(&[RECOVERED, RECOVERED, FATAL]));
                if self.random.one_in(4) { throw } else { Expr::Choice(vec![self.token(), throw]) }
            }
            10..=12 if self.features.references && !self.groups.is_empty() => {
                let name = self.random.pick(&self.groups);
                // The oracle finds a group as it matches, before it has grouped any operators.
                if self.adds(2) && !self.features.levels {
                    Expr::Capture(Capture::Back(name), Expr::EMPTY.into())
                } else {
                    Expr::Same(name)
                }
            }
            13 if self.grammar.dialect != Dialect::Lpeg => self.behind(),
            _ => self.token(),
        }
    }

    /// Any pattern, of up to this depth.
    pub fn expr(&mut self, depth: usize, mut consumed: bool) -> Expr {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(consumed) };
        if self.features.accumulators && self.random.one_in(6) {
            return self.accumulation(depth, consumed);
        }
        if self.features.counts && self.random.one_in(6) {
            let body = self.expr(depth, true);
            return self.counted(body);
        }
        if self.features.parameters && self.random.one_in(6) {
            let body = self.expr(depth, consumed);
            let is_list = self.features.captures && self.random.one_in(3);
            return if is_list { self.list(body) } else { self.outline_twice(body) };
        }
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
