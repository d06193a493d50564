//! Draws a typed grammar from the top down: first a type, and then a pattern that yields it. So
//! every grammar must compile, and rustc checks that each value has the type it was drawn for.

mod actions;
mod items;
mod operators;
mod records;
mod shapes;
mod silent;
mod values;

use super::Expr::{self, Call, Choice, Sequence};
use super::generate::{Features, Generator};
use super::operators::Operators;
use super::{Action, Dialect, Field, Function, Plurality, Type};

/// About how many compound patterns a grammar has. rustc's time grows with it.
const SIZE: usize = 22;

/// What can end a parse while its output is built. A grammar has only one of these, because
/// nothing says whether a conversion comes before the actions beside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Failure {
    Conversions,
    Actions,
}

struct Typed {
    /// It draws the patterns without captures, so it has none of the features that give values.
    plain: Generator,
    features: Features,
    has_actions: bool,
    /// Levels of precedence as a rule each are still to be drawn.
    has_ladder: bool,
    failure: Failure,
    /// What the rule that recovers yields, if there is one.
    recovered: Option<Type>,
    /// The declared rules that are being drawn. A call of one is recursion.
    open: Vec<usize>,
    /// The finished rules that yield one value by one capture, or as a declared type.
    finished: Vec<(usize, Type)>,
    /// How many more compound patterns may be drawn.
    room: usize,
}

/// Draws the rules of a typed grammar. An embedded one is given its embedder's `failure`.
pub(super) fn draw(mut plain: Generator, failure: Option<Failure>) -> Generator {
    let random = &mut plain.random;
    let has_actions = !random.one_in(6);
    let features = Features {
        guards: random.one_in(3),
        labels: random.one_in(3),
        references: random.one_in(4),
        accumulators: has_actions && random.one_in(2),
        embedding: has_actions && plain.level == 0 && random.one_in(5),
        spans: random.one_in(3),
        levels: random.one_in(3),
        growth: random.one_in(4),
        ..Features::default()
    };
    plain.features.caseless = random.one_in(6);
    let failure = failure.unwrap_or(random.pick(&[Failure::Conversions, Failure::Actions]));
    plain.features.parameters = plain.random.one_in(3);
    plain.features.counts = plain.random.one_in(3);
    let room = if plain.level == 0 { SIZE } else { SIZE / 4 };
    let (open, finished) = (Vec::new(), Vec::new());
    let has_ladder = has_actions && plain.level == 0 && plain.random.one_in(4);
    let mut typed = Typed {
        plain,
        features,
        has_actions,
        has_ladder,
        failure,
        recovered: None,
        open,
        finished,
        room,
    };
    typed.rules();
    typed.plain
}

impl Typed {
    fn below(&mut self, bound: usize) -> usize {
        self.plain.random.below(bound)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.plain.random.one_in(count)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.plain.random.pick(items)
    }

    /// The depth that is left for the parts of a compound pattern, if there is room for one.
    fn descend(&mut self, depth: usize) -> Option<usize> {
        let depth = depth.checked_sub(1)?;
        self.room = self.room.checked_sub(1)?;
        Some(depth)
    }

    fn rules(&mut self) {
        if self.features.embedding {
            let inner = match self.failure == Failure::Actions && self.one_in(2) {
                true => self.plain.inner(Dialect::Full).untyped(),
                false => draw(self.plain.inner(Dialect::Typed), Some(self.failure)),
            };
            self.plain.embed(inner);
        }
        // Much of rustc's time for a grammar is fixed, so most get more than one value to build.
        let mut kind = self.kind(2);
        if self.features.embedding {
            kind = Type::Tuple(vec![kind, Type::Output(0)]);
        } else if self.plain.level == 0 && !self.one_in(4) {
            let other = if self.has_actions && self.one_in(2) { Type::Long } else { self.kind(1) };
            kind = Type::Tuple(vec![other, kind]);
        }
        let start = self.plain.reserve(None);
        if self.features.labels {
            self.recovery();
        }
        // An item can infer its output only where no action hides a type. Some rule must declare
        // one, or the grammar would not be typed.
        if !self.has_actions && self.plain.level == 0 && self.one_in(2) {
            let body = Sequence(vec![self.one(&kind, 4), self.declared(&Type::Owned, 1)]);
            self.plain.define(start, body);
        } else if self.plain.level == 0
            && (self.features.levels || self.features.growth || self.has_ladder)
        {
            let chained = self.chained_kind();
            let whole = Type::Tuple(vec![chained.clone(), kind.clone()]);
            let body = Sequence(vec![self.declared(&chained, 2), self.one(&kind, 2)]);
            self.plain.grammar.rules[start].declared = Some(whole);
            self.plain.define(start, body);
        } else {
            self.declare(start, &kind, 5);
        }
    }

    /// A type for a rule with operators: mostly one whose values show how they were grouped.
    fn chained_kind(&mut self) -> Type {
        let kind = match self.has_actions {
            true => self.pick(&[
                Type::Long,
                Type::Long,
                Type::Long,
                Type::Tree,
                Type::Tree,
                Type::Built,
            ]),
            false => self.pick(&[Type::Built, Type::Text, Type::Owned]),
        };
        if self.features.spans && !self.has_ladder { Type::Spanned(kind.into()) } else { kind }
    }

    fn recovery(&mut self) {
        let kind = self.pick(&[Type::UNIT, Type::UNIT, Type::Text, Type::Text, Type::Owned]);
        let kind = if self.features.levels && self.has_actions && self.one_in(2) {
            Type::Long
        } else {
            kind
        };
        let skipped = self.plain.class().repeat(0, Some(2));
        let body = match kind {
            Type::Tuple(_) => skipped,
            Type::Long => {
                let join = Action { parameters: vec![None], ..Function::Join.into() };
                super::Capture::Function(join).around(skipped)
            }
            _ => super::Capture::Simple.around(skipped),
        };
        let rule =
            self.plain.reserve(matches!(kind, Type::Owned | Type::Long).then(|| kind.clone()));
        self.plain.grammar.recovery = Some(self.plain.define(rule, body));
        self.recovered = Some(kind);
    }

    /// Any type, nested up to this depth. Those of the open rules are favoured, for recursion.
    fn kind(&mut self, depth: usize) -> Type {
        use Type::*;
        match self.below(if depth == 0 { 10 } else { 20 }) {
            0 | 1 if !self.open.is_empty() => {
                let rule = self.plain.random.pick(&self.open);
                self.plain.grammar.rules[rule].declared.clone().unwrap_or(Text)
            }
            2 if self.features.embedding => Output(0),
            2 | 3 if self.has_actions => self.pick(&[Long, Tree]),
            4 | 5 if self.features.accumulators => Long,
            0..=9 => {
                let rare = self.pick(&[Position, Position, Char, Value]);
                self.pick(&[Text, Text, Built, Built, Owned, Short, Long, rare])
            }
            10 | 12 | 16 | 18 if self.features.spans => match self.kind(depth - 1) {
                Spanned(inner) => Spanned(inner),
                inner => Spanned(inner.into()),
            },
            10 | 11 => Option(self.kind(depth - 1).into()),
            12..=14 => List(self.kind(depth - 1).into()),
            15 if self.features.accumulators => Tuple(vec![Long, List(Long.into())]),
            15..=17 => Tuple((0..self.pick(&[2, 2, 3])).map(|_| self.kind(depth - 1)).collect()),
            _ => self.record_kind(depth - 1),
        }
    }

    fn record_kind(&mut self, depth: usize) -> Type {
        use Plurality::*;
        let mut fields = Vec::new();
        if self.features.references || self.one_in(3) {
            fields.push(Field { name: records::REFERENCED, item: Type::Owned, plurality: Once });
        }
        for name in &["first", "second", "third"][..1 + self.below(3)] {
            let plurality = self.pick(&[Once, Once, Optional, Repeated]);
            fields.push(Field { name, item: self.kind(depth), plurality });
        }
        self.plain.grammar.records.push(fields);
        Type::Record(self.plain.grammar.records.len() - 1)
    }

    /// A type that converts to `kind`, or that one itself.
    fn source(&mut self, kind: &Type) -> Type {
        use Type::*;
        match kind {
            Option(inner) => Option(self.source(inner).into()),
            List(inner) => List(self.source(inner).into()),
            Spanned(inner) => Spanned(self.source(inner).into()),
            Tuple(parts) => Tuple(parts.iter().map(|part| self.source(part)).collect()),
            _ if self.one_in(3) => kind.clone(),
            Long if self.has_actions && !self.one_in(3) => Long,
            Built if self.one_in(2) => Text,
            Owned => self.pick(&[Text, Built]),
            Short | Long => Digits,
            Char => Letter,
            _ => kind.clone(),
        }
    }

    /// A call of a new rule that declares this type.
    fn declared(&mut self, kind: &Type, depth: usize) -> Expr {
        let rule = self.plain.reserve(None);
        self.declare(rule, kind, depth)
    }

    fn declare(&mut self, rule: usize, kind: &Type, depth: usize) -> Expr {
        self.plain.grammar.rules[rule].declared = Some(kind.clone());
        self.open.push(rule);
        let is_spanned = matches!(kind, Type::Spanned(_)) && !self.one_in(4);
        self.plain.grammar.rules[rule].is_spanned = is_spanned;
        let may_chain = self.room > 0 && depth > 0 && !matches!(kind, Type::Option(_));
        let body = match (kind, self.below(6)) {
            (_, 0..=3) if may_chain && std::mem::take(&mut self.features.levels) => {
                self.levels(rule)
            }
            (_, 0..=4) if may_chain && std::mem::take(&mut self.features.growth) => {
                self.growth(rule)
            }
            _ if is_spanned => self.spanned(rule, kind, depth),
            (Type::Long | Type::Tree, _) if may_chain && std::mem::take(&mut self.has_ladder) => {
                self.ladder(rule, kind)
            }
            (Type::Long, 5) if self.has_actions => self.keywords(),
            (Type::Record(index), _) => self.record(*index, depth),
            (Type::Long | Type::Text, 0..=3) if self.features.guards => self.yielding(kind, depth),
            (Type::Long, 4) if self.features.accumulators => self.converted_total(depth),
            (Type::Option(inner), 0..=2) => {
                let inner = self.source(inner);
                self.sparse(&inner, depth)
            }
            // Each alternative is converted in its own way.
            (_, 0 | 1) if depth > 0 => {
                let alternative = |typed: &mut Typed| {
                    let source = typed.source(kind);
                    let value = typed.one(&source, depth - 1);
                    typed.led(value)
                };
                Choice(vec![alternative(self), alternative(self)])
            }
            _ => {
                let source = self.source(kind);
                self.spread(&source, depth)
            }
        };
        self.open.pop();
        self.finished.push((rule, kind.clone()));
        self.plain.define_recursive(rule, body)
    }

    /// A call of an open rule of this type, after a token so that it is no left recursion, and
    /// beside an alternative that ends the recursion.
    fn recursion(&mut self, kind: &Type, end: impl FnOnce(&mut Typed) -> Expr) -> Option<Expr> {
        let rules = &self.plain.grammar.rules;
        let rule = *self.open.iter().find(|&&rule| rules[rule].declared.as_ref() == Some(kind))?;
        let mut parts = vec![self.mark(), Call(rule)];
        parts.extend(self.one_in(2).then(|| self.mark()));
        Some(Choice(vec![Sequence(parts), end(self)]))
    }

    /// A literal, mostly of a kind that the loops and classes around it leave alone.
    fn mark(&mut self) -> Expr {
        match self.one_in(3) {
            true => self.plain.literal(),
            false => Expr::Literal(vec![self.pick(b"!$&*+./;").into()]),
        }
    }

    /// `body` after a mark, which keeps alternatives and the turns of a loop apart.
    fn led(&mut self, body: Expr) -> Expr {
        if self.one_in(5) { body } else { Sequence(vec![self.mark(), body]) }
    }

    /// `body` as the first alternative of a choice whose type depends on the later ones. An
    /// alternative that is never tried would not count.
    fn refusable(&mut self, body: Expr) -> Expr {
        self.plain.consuming(body)
    }

    /// `body` in a loop of any kind.
    fn looped(&mut self, body: Expr) -> Expr {
        if self.plain.features.counts && self.one_in(2) {
            return self.plain.counted(body);
        }
        let counts =
            [(0, None), (0, None), (0, None), (1, None), (2, None), (2, Some(2)), (0, Some(3))];
        let (min, max) = self.pick(&counts);
        let body = self.led(body);
        self.plain.consuming(body).repeat(min, max)
    }

    /// `body`, now and then from a rule of its own.
    fn maybe_outlined(&mut self, body: Expr) -> Expr {
        if self.one_in(4) { self.plain.outline_twice(body) } else { body }
    }
}
