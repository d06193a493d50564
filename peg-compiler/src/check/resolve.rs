//! Turns names into indices: lifts nested grammars out, and expands rules that have parameters.

use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::limits;
use crate::set::CharSet;
use crate::syntax::Options;
use crate::syntax::ast::{Capture, Expr, Kind, Rule};
use std::collections::{HashMap, VecDeque};

pub struct Resolved {
    pub rules: Vec<Rule>,
    pub entries: Vec<usize>,
    pub has_marks: bool,
    pub definitions: Vec<Definition>,
    /// Patterns that can never be tried. LPeg drops them, having checked only their loops.
    pub discarded: Vec<Expr>,
}

/// A rule as it was written, and the rules that it became.
pub struct Definition {
    pub name: String,
    pub span: Span,
    pub instances: Vec<usize>,
    /// It is the first of its grammar, is skipped, is named in a discarded pattern, or may be unused.
    pub is_exempt: bool,
}

struct Scope<'a> {
    rules: &'a [Rule],
    by_name: HashMap<&'a str, usize>,
    /// The index among all definitions of this scope's first.
    first: usize,
    /// The rule that matches all that it skips.
    skip: Option<usize>,
    is_outermost: bool,
}

/// Where names are looked up: a grammar, and the rules that stand for the parameters.
#[derive(Clone, Default)]
struct Environment<'a> {
    scope: Option<usize>,
    parameters: Vec<(&'a str, usize)>,
}

struct Resolver<'a, 'd> {
    out: Resolved,
    scopes: Vec<Scope<'a>>,
    /// The rule made for a definition or an argument, by its address and the rules it is given.
    made: HashMap<(usize, Vec<usize>), usize>,
    /// The rule made for the UTF-8 sequences of a large class.
    encodings: HashMap<Vec<Vec<CharSet>>, usize>,
    pending: VecDeque<(usize, &'a Expr, Environment<'a>)>,
    instances: usize,
    nodes: usize,
    discarding: bool,
    diagnostics: &'d mut Vec<Diagnostic>,
}

pub fn resolve(expr: &Expr, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Resolved {
    let out = Resolved {
        rules: Vec::new(),
        has_marks: false,
        entries: vec![0],
        definitions: Vec::new(),
        discarded: Vec::new(),
    };
    let mut resolver = Resolver {
        out,
        scopes: Vec::new(),
        made: HashMap::new(),
        encodings: HashMap::new(),
        pending: VecDeque::new(),
        instances: 0,
        nodes: 0,
        discarding: false,
        diagnostics,
    };
    match &expr.kind {
        Kind::Grammar(rules) if rules.first().is_some_and(|first| first.parameters.is_empty()) => {
            resolver.grammar(rules, true);
        }
        _ => {
            resolver.add(
                Rule::new("", expr.span, Expr::empty(expr.span)),
                expr,
                Environment::default(),
            );
        }
    }
    while let Some((index, body, environment)) = resolver.pending.pop_front() {
        resolver.out.rules[index].body = resolver.expr(body, &environment);
        resolver.out.rules[index].skip =
            environment.scope.and_then(|scope| resolver.scopes[scope].skip);
    }
    let mut out = resolver.out;
    match (&options.output, &out.rules[0].declared) {
        (Some(output), None) if output.text != "_" => out.rules[0].declared = Some(output.clone()),
        (Some(output), Some(declared))
            if output.text != "_"
                && output.text.replace(' ', "") != declared.text.replace(' ', "") =>
        {
            let message = format!("the first rule already declares the type `{}`", declared.text);
            diagnostics.push(Diagnostic::error(output.span, message).help("remove this `as`"));
        }
        _ => {}
    }
    out
}

/// `error` with how to write `name`, if other tools or `%` have it built in.
fn built_in(name: &str, error: Diagnostic) -> Diagnostic {
    match name {
        "EOI" | "EOF" | "eof" => error.suggest("the end of the subject is", "!."),
        "SOI" => error.help("`parse` is anchored already, and `<! .` matches only at the start"),
        "ANY" => error.suggest("any character is", "."),
        "NEWLINE" => error.suggest("a line feed is", "%nl"),
        "i" => error.help("to ignore case, write `%i` before the literal"),
        _ if name.len() > 1 && crate::set::named::predefined(name, false, false).is_some() => {
            error.suggest("the predefined class is", format!("%{name}"))
        }
        _ => error,
    }
}

/// Whether LPeg sees, without looking into any rule, that `expr` always succeeds.
fn plainly_succeeds(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Literal(text) => text.is_empty(),
        Kind::Sequence(parts) => parts.iter().all(plainly_succeeds),
        Kind::Choice(alternatives) => alternatives.iter().any(plainly_succeeds),
        Kind::Repeat { min: 0, .. } => true,
        Kind::Capture(Capture::MatchTime(_), _) => false,
        Kind::Repeat { body, .. }
        | Kind::Capture(_, body)
        | Kind::Look { body, negated: false, behind: false } => plainly_succeeds(body),
        Kind::Grammar(rules) => rules.first().is_some_and(|first| plainly_succeeds(&first.body)),
        _ => false,
    }
}

impl<'a> Resolver<'a, '_> {
    fn error(&mut self, error: Diagnostic) -> Kind {
        self.diagnostics.push(error);
        Kind::Invalid
    }

    fn add(&mut self, rule: Rule, body: &'a Expr, environment: Environment<'a>) -> usize {
        self.out.rules.push(rule);
        self.pending.push_back((self.out.rules.len() - 1, body, environment));
        self.out.rules.len() - 1
    }

    /// Adds the rules of a grammar, and gives a call of its first.
    fn grammar(&mut self, rules: &'a [Rule], is_outermost: bool) -> Kind {
        let scope = self.scopes.len();
        let mut by_name = HashMap::new();
        let first = self.out.definitions.len();
        let mut duplicates = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            if *by_name.entry(rule.name.as_str()).or_insert(index) != index {
                let error = Diagnostic::error(
                    rule.span,
                    format!("the rule `{}` is defined twice", rule.name),
                );
                self.diagnostics.push(error.help("join the two with `/`, or rename one"));
                duplicates.push(index);
            }
            let is_allowed = rule
                .attributes
                .allowed
                .iter()
                .any(|name| name == "unused_rule" || name == "warnings");
            let is_exempt = index == 0 || is_allowed || rule.attributes.skip;
            self.out.definitions.push(Definition {
                name: rule.name.clone(),
                span: rule.span,
                instances: Vec::new(),
                is_exempt,
            });
        }
        self.out.has_marks |= is_outermost && rules.iter().any(|rule| rule.attributes.node);
        self.scopes.push(Scope { rules, by_name, first, skip: None, is_outermost });
        let (mut start, mut skipped) = (Kind::Invalid, Vec::new());
        for (index, rule) in rules.iter().enumerate() {
            if !rule.parameters.is_empty() {
                if index == 0 || rule.attributes.entry {
                    self.error(Diagnostic::error(
                        rule.span,
                        format!(
                            "matching can start at `{}`, so it cannot have parameters",
                            rule.name
                        ),
                    ));
                }
                continue;
            }
            let made = self.instance(scope, index, Vec::new());
            if index == 0 {
                start = Kind::Call(made);
            }
            skipped.extend(rule.attributes.skip.then(|| Expr::new(Kind::Call(made), rule.span)));
            if rule.attributes.entry && is_outermost && !duplicates.contains(&index) {
                self.out.entries.push(made);
            } else if rule.attributes.entry
                && !is_outermost
                && !rule.attributes.allowed.iter().any(|name| name == "warnings")
            {
                self.error(Diagnostic::error(
                    rule.span,
                    "a rule of a nested grammar cannot be an entry point",
                ));
            }
        }
        if let Some(first) = skipped.first() {
            let (span, skip) =
                (Span::new(first.span.start, first.span.start), Some(self.out.rules.len()));
            let body = Box::new(Expr::new(Kind::Choice(skipped), span));
            let all = Expr::new(Kind::Repeat { body, min: 0, max: None }, span);
            self.out.rules.push(Rule { skip, ..Rule::new("", span, all) });
            self.scopes[scope].skip = skip;
        }
        start
    }

    /// The rule for definition `index` of `scope`, given these rules for its parameters.
    fn instance(&mut self, scope: usize, index: usize, arguments: Vec<usize>) -> usize {
        let (rule, definition) =
            (&self.scopes[scope].rules[index], self.scopes[scope].first + index);
        let key = (definition * 2 + 1, arguments);
        if let Some(&made) = self.made.get(&key) {
            return made;
        }
        self.instances += usize::from(!key.1.is_empty());
        let parameters =
            rule.parameters.iter().map(String::as_str).zip(key.1.iter().copied()).collect();
        let mut attributes = rule.attributes.clone();
        attributes.is_parametric = !rule.parameters.is_empty();
        attributes.is_foreign = !self.scopes[scope].is_outermost;
        if attributes.is_foreign && std::mem::take(&mut attributes.node) {
            let message = "a grammar in brackets is one token, so its rules make no nodes";
            let warning = Diagnostic::warning("unused_attribute", rule.span, message);
            self.diagnostics.push(warning.help("move the rule out of the brackets"));
        }
        let head = Rule {
            declared: rule.declared.clone(),
            attributes,
            ..Rule::new(&rule.name, rule.span, Expr::empty(rule.body.span))
        };
        let made = self.add(head, &rule.body, Environment { scope: Some(scope), parameters });
        self.out.definitions[definition].instances.push(made);
        self.made.insert(key, made);
        made
    }

    /// The rule that stands for an argument.
    fn argument(&mut self, expr: &'a Expr, environment: &Environment<'a>) -> usize {
        if let Kind::Name { arguments, .. } = &expr.kind
            && arguments.is_empty()
            && let Kind::Call(rule) = self.expr(expr, environment).kind
        {
            return rule;
        }
        // Only the parameters that it mentions tell one use from another, or recursion would not end.
        let mut given = Vec::new();
        expr.visit(&mut |part| {
            if let Kind::Name { name, .. } = &part.kind {
                given.extend(
                    environment
                        .parameters
                        .iter()
                        .filter(|parameter| parameter.0 == name)
                        .map(|parameter| parameter.1),
                );
            }
        });
        given.extend(environment.scope);
        let key = (std::ptr::from_ref(expr).addr(), given);
        if let Some(&made) = self.made.get(&key) {
            return made;
        }
        let made =
            self.add(Rule::new("", expr.span, Expr::empty(expr.span)), expr, environment.clone());
        self.made.insert(key, made);
        made
    }

    fn name(
        &mut self,
        name: &'a str,
        arguments: &'a [Expr],
        span: Span,
        environment: &Environment<'a>,
    ) -> Kind {
        let found = environment
            .scope
            .and_then(|scope| Some((scope, *self.scopes[scope].by_name.get(name)?)));
        if self.discarding {
            if let Some((scope, index)) = found {
                self.out.definitions[self.scopes[scope].first + index].is_exempt = true;
            }
            return Kind::Invalid;
        }
        if let Some(&(_, rule)) = environment
            .parameters
            .iter()
            .find(|parameter| parameter.0 == name && arguments.is_empty())
        {
            return Kind::Call(rule);
        }
        let Some((scope, index)) = found else { return self.undefined(name, span, environment) };
        let rule = &self.scopes[scope].rules[index];
        if rule.parameters.len() != arguments.len() {
            let message = format!(
                "`{name}` takes {} in `<…>`, but is given {}",
                plural(rule.parameters.len(), "pattern"),
                arguments.len()
            );
            let help = match rule.parameters.join(", ") {
                none if none.is_empty() => "it is defined without parameters".into(),
                parameters => format!("it is defined as `{name}<{parameters}>`"),
            };
            return self.error(Diagnostic::error(span, message).help(help));
        }
        if self.instances >= limits::INSTANCES && !arguments.is_empty() {
            let message = format!(
                "rules with parameters are used in more than the limit of {} ways",
                limits::INSTANCES
            );
            return self.error(
                Diagnostic::error(rule.span, message)
                    .help("a rule that passes a larger pattern to itself never stops expanding"),
            );
        }
        let arguments =
            arguments.iter().map(|argument| self.argument(argument, environment)).collect();
        Kind::Call(self.instance(scope, index, arguments))
    }

    fn undefined(&mut self, name: &str, span: Span, environment: &Environment<'a>) -> Kind {
        /// Looking for the nearest name is quadratic, so it stops after this many mistakes.
        const MOST_SUGGESTIONS: usize = 50;
        let rules = environment.scope.map_or(&[][..], |scope| self.scopes[scope].rules);
        let names = rules
            .iter()
            .map(|rule| rule.name.as_str())
            .chain(environment.parameters.iter().map(|parameter| parameter.0));
        let error = Diagnostic::error(span, format!("there is no rule named `{name}`"));
        let error = if self.diagnostics.len() > MOST_SUGGESTIONS {
            error
        } else if self.scopes.iter().any(|scope| scope.by_name.contains_key(name)) {
            error.help("a nested grammar and the one around it do not see each other's rules")
        } else if let Some(close) = nearest(name, names) {
            error.suggest_name(name, close)
        } else {
            match built_in(name, error) {
                error if error.help.is_empty() && rules.is_empty() => {
                    error.help("to match the text itself, put it in quotes")
                }
                error => error,
            }
        };
        self.error(error)
    }

    fn discard(&mut self, expr: &'a Expr, environment: &Environment<'a>) {
        let outer = std::mem::replace(&mut self.discarding, true);
        let discarded = self.expr(expr, environment);
        self.out.discarded.push(discarded);
        self.discarding = outer;
    }

    /// In a byte pattern a Unicode class is hundreds of sequences of bytes. Those beyond ASCII become
    /// one rule for all its uses, or rustc would have to check them again for each.
    fn encoded_class(&mut self, alternatives: &[Expr]) -> Option<Kind> {
        const FEWEST: usize = 32;
        let classes = |alternative: &Expr| {
            let Kind::Sequence(parts) = &alternative.kind else { return None };
            let class = |part: &Expr| match &part.kind {
                Kind::Class(set) if part.span == alternative.span => Some(set.clone()),
                _ => None,
            };
            parts.iter().map(class).collect::<Option<Vec<_>>>()
        };
        let ascii = alternatives.iter().take_while(|each| each.children().len() == 1).count();
        let (ascii, wide) = alternatives.split_at(ascii);
        let span = wide.get(FEWEST)?.span;
        ascii.iter().try_for_each(|each| classes(each).map(drop))?;
        let key = wide.iter().map(classes).collect::<Option<_>>()?;
        let rule = *self.encodings.entry(key).or_insert_with(|| {
            let body = Expr::new(Kind::Choice(wide.into()), span);
            self.out.rules.push(Rule::new("", Span::new(span.end, span.end), body));
            self.out.rules.len() - 1
        });
        Some(Kind::Choice(
            ascii.iter().cloned().chain([Expr::new(Kind::Call(rule), span)]).collect(),
        ))
    }

    fn choice(&mut self, alternatives: &'a [Expr], environment: &Environment<'a>) -> Kind {
        if let Some(class) = self.encoded_class(alternatives) {
            return class;
        }
        let tried = alternatives
            .iter()
            .position(plainly_succeeds)
            .map_or(alternatives.len(), |last| last + 1);
        if let Some(hidden) = alternatives.get(tried) {
            self.diagnostics
                .push(super::unmatchable::never_tried(&alternatives[tried - 1], hidden));
        }
        alternatives[tried..].iter().for_each(|hidden| self.discard(hidden, environment));
        Kind::Choice(
            alternatives[..tried]
                .iter()
                .map(|alternative| self.expr(alternative, environment))
                .collect(),
        )
    }

    fn expr(&mut self, expr: &'a Expr, environment: &Environment<'a>) -> Expr {
        self.nodes += 1;
        let kind = match &expr.kind {
            _ if self.nodes == limits::NODES => self.error(Diagnostic::error(
                expr.span,
                format!("the pattern is over the limit of {} operators", limits::NODES),
            )),
            _ if self.nodes > limits::NODES => Kind::Invalid,
            Kind::Name { name, arguments } => self.name(name, arguments, expr.span, environment),
            Kind::Grammar(rules) => self.grammar(rules, false),
            Kind::Sequence(parts) => {
                Kind::Sequence(parts.iter().map(|part| self.expr(part, environment)).collect())
            }
            Kind::Choice(alternatives) => self.choice(alternatives, environment),
            Kind::Repeat { body, max: Some(0), .. } => {
                self.discard(body, environment);
                Kind::Literal(Vec::new())
            }
            &Kind::Repeat { ref body, min, max } => {
                Kind::Repeat { body: self.boxed(body, environment), min, max }
            }
            &Kind::Look { ref body, negated, behind } => {
                Kind::Look { body: self.boxed(body, environment), negated, behind }
            }
            Kind::Counted(name, body) => Kind::Counted(name.clone(), self.boxed(body, environment)),
            Kind::Capture(capture, body) => {
                Kind::Capture(capture.clone(), self.boxed(body, environment))
            }
            Kind::Level(associativity, body) => {
                Kind::Level(*associativity, self.boxed(body, environment))
            }
            Kind::Token(description, body) if description.is_empty() && !self.discarding => {
                let mut token = Rule::new("", expr.span, Expr::empty(expr.span));
                token.attributes.token = true;
                Kind::Call(self.add(token, body, environment.clone()))
            }
            Kind::Token(description, body) => {
                Kind::Token(description.clone(), self.boxed(body, environment))
            }
            Kind::Throw { label, message, .. } => {
                let rule = environment.scope.filter(|_| !label.is_empty());
                let rule = rule.map(|scope| &self.scopes[scope]);
                let rule = rule.and_then(|it| Some(&it.rules[*it.by_name.get(label.as_str())?]));
                let own = rule.and_then(|rule| rule.attributes.message.as_ref());
                let call = rule.map(|_| self.name(label, &[], expr.span, environment));
                Kind::Throw {
                    label: label.clone(),
                    message: own.unwrap_or(message).clone(),
                    recovery: if let Some(Kind::Call(rule)) = call { Some(rule) } else { None },
                }
            }
            leaf => leaf.clone(),
        };
        Expr::new(kind, expr.span)
    }

    fn boxed(&mut self, expr: &'a Expr, environment: &Environment<'a>) -> Box<Expr> {
        Box::new(self.expr(expr, environment))
    }
}

/// `1 value`, `2 values`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
