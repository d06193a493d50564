//! Makes a pattern out of parts: rules of their own, rules with parameters, and other patterns.

use super::Expr::{self, Call, Choice, Embed, Literal, Parameter, Sequence};
use super::generate::Generator;
use super::{Capture, Dialect, Recursion, Rule, Spacing, Type};

impl Generator {
    /// A new rule, whose body is still to come.
    pub fn reserve(&mut self, declared: Option<Type>) -> usize {
        let written = self.grammar.rules.len();
        self.grammar.rules.push(Rule {
            written,
            body: Expr::EMPTY,
            declared,
            recurses: false,
            is_memoised: false,
            is_entry: false,
            expected: None,
            spacing: Spacing::Inherited,
            recursion: Recursion::Plain,
            is_spanned: false,
            is_node: false,
        });
        self.nullable.push(true);
        written
    }

    pub fn define(&mut self, rule: usize, body: Expr) -> Expr {
        self.nullable[rule] = self.is_nullable(&body);
        self.grammar.rules[rule].body = body;
        Call(rule)
    }

    /// As `define`, for a rule that may lead back to itself. Its arguments hold no call, which
    /// could have to name those same arguments.
    pub fn define_recursive(&mut self, rule: usize, mut body: Expr) -> Expr {
        let is_alone = self.grammar.rules[rule].recursion != Recursion::Growth;
        if rule > 0 && is_alone && self.features.parameters && self.random.one_in(3) {
            self.abstract_parts(&mut body, false, &mut 0);
        }
        self.define(rule, body)
    }

    /// Turns some parts of `expr` into parameters.
    fn abstract_parts(&mut self, expr: &mut Expr, may_call: bool, count: &mut usize) {
        // What a guard or a struct means depends on the rule that it is written in.
        let is_bound = |expr: &Expr| match expr {
            // An operand is at the end of its alternative only if `{}` is written beyond it.
            Call(_) | Expr::Capture(Capture::Position, _) => !may_call,
            _ => matches!(expr, Expr::Capture(Capture::Guard(_) | Capture::Record(_), _)),
        };
        for part in expr.replaceable() {
            // As an argument, a label is an alternative that yields nothing.
            let is_free = !part.has(&is_bound) && !matches!(part, Expr::Throw(_));
            if *count < 3 && is_free && self.random.one_in(3) {
                *part = Parameter(*count, part.clone().into());
                *count += 1;
            } else {
                self.abstract_parts(part, may_call, count);
            }
        }
    }

    /// A call of a new rule with this body and no type.
    pub fn outline(&mut self, mut body: Expr) -> Expr {
        if self.features.parameters && self.random.one_in(2) {
            self.abstract_parts(&mut body, true, &mut 0);
        }
        let rule = self.reserve(None);
        self.define(rule, body)
    }

    /// As `outline`. If the rule gets parameters, a second use of it follows as an alternative.
    pub fn outline_twice(&mut self, body: Expr) -> Expr {
        let first = self.outline(body);
        let written = self.grammar.rules.len() - 1;
        let mut body = self.grammar.rules[written].body.clone();
        if !self.vary_arguments(&mut body) {
            return first;
        }
        let rule = self.reserve(None);
        self.grammar.rules[rule].written = written;
        Choice(vec![first, self.define(rule, body)])
    }

    /// Replaces the arguments that are tokens, and says whether there were any.
    fn vary_arguments(&mut self, expr: &mut Expr) -> bool {
        let Parameter(_, argument) = expr else {
            return expr.replaceable().iter_mut().map(|part| self.vary_arguments(part)).max()
                == Some(true);
        };
        let is_token = matches!(&**argument, Literal(codes) if !codes.is_empty());
        if is_token {
            **argument = self.literal();
        }
        is_token
    }

    /// A use of `list<item, separator>`, which all the lists of a grammar share.
    pub fn list(&mut self, item: Expr) -> Expr {
        let (item, separator) = (Parameter(0, item.into()), Parameter(1, self.token().into()));
        let rest = Sequence(vec![separator, item.clone()]).repeat(0, None);
        let rule = self.reserve(None);
        self.grammar.rules[rule].written = *self.list.get_or_insert(rule);
        self.define(rule, Capture::Table.around(Sequence(vec![item, rest])))
    }

    /// A generator for a pattern that this one is going to embed.
    pub fn inner(&mut self, dialect: Dialect) -> Generator {
        let outer = &self.grammar;
        let name = format!("{}E{}", outer.name, outer.embedded.len());
        let random = super::Random::new(self.random.below(1 << 30) as u64);
        let alphabet = outer.alphabet.clone();
        Generator::new(outer.seed, name, dialect, outer.bytes, alphabet, random, self.level + 1)
    }

    /// Embeds what `inner` has drawn, and perhaps a twin that starts with another literal.
    pub fn embed(&mut self, mut inner: Generator) {
        // The alternatives of some rules mean something else behind a literal.
        let Rule { recursion, is_spanned, declared, body, .. } = &inner.grammar.rules[0];
        let is_typed_choice = declared.is_some() && matches!(body, Choice(_));
        let has_twin = self.random.one_in(2)
            && *recursion == Recursion::Plain
            && !is_spanned
            && !is_typed_choice;
        let word = Vec::from_iter((0..2 + self.random.below(3)).map(|_| self.code()));
        let body = inner.grammar.rules[0].body.clone();
        if has_twin {
            inner.define(0, Sequence(vec![Literal(word.clone()), body.clone()]));
        }
        let is_nullable = inner.nullable[0];
        let mut grammar = inner.finish();
        grammar.is_nested =
            !has_twin && self.grammar.dialect == Dialect::Full && self.random.one_in(4);
        grammar.rules[0].is_memoised |= has_twin && grammar.is_pure(0);
        self.grammar.embedded.push(grammar.clone());
        self.nullable_embedded.push(is_nullable);
        if has_twin {
            let mut other = word;
            other[1] = if other[1] == 0x61 { 0x62 } else { 0x61 };
            grammar.rules[0].body = Sequence(vec![Literal(other), body]);
            grammar.is_twin = true;
            self.grammar.embedded.push(grammar);
            self.nullable_embedded.push(is_nullable);
        }
    }

    /// A match of the embedded pattern, or of its twin at the same place.
    pub fn embedding(&mut self) -> Expr {
        if self.grammar.embedded.len() == 1 || self.random.one_in(4) {
            return Embed(self.random.below(self.grammar.embedded.len()));
        }
        let first = self.random.below(2);
        let tail = if self.random.one_in(2) { self.token() } else { Expr::EMPTY };
        Choice(vec![Sequence(vec![Embed(first), tail]), Embed(1 - first)])
    }
}
