//! Finds the rules among a project's tokens, and what each name stands for.

use super::lexer::{Kind, Token};
use repeg_compiler::diagnostic::Span;

/// Where a name has its meaning. Equal names in one scope are the same thing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// The rules and labels of the nested grammar that starts at this rule; with `None`, those of
    /// all the project's files.
    Grammar(Option<usize>),
    /// The parameters of this rule.
    Parameters(usize),
    /// The named groups, which are found by name while matching, in whatever rule they are.
    Groups,
}

/// One mention of a rule, a label, a parameter or a group.
#[derive(Clone, Copy)]
pub struct Name {
    pub span: Span,
    pub kind: Kind,
    pub scope: Scope,
}

impl Name {
    /// Whether the name is defined here.
    pub fn is_definition(&self) -> bool {
        matches!(self.kind, Kind::Head | Kind::Parameter | Kind::Group)
    }
}

/// A rule as it is written.
pub struct Rule {
    pub name: Span,
    /// From its first attribute to the end of its body.
    pub whole: Span,
    /// Its name, parameters and type.
    pub head: Span,
    pub parameters: Vec<Span>,
    pub declared: Option<Span>,
    pub scope: Scope,
    /// The rule that it is nested in.
    pub parent: Option<usize>,
}

/// The rules and the names of a project, in order of place.
#[derive(Default)]
pub struct Names {
    pub rules: Vec<Rule>,
    pub mentions: Vec<Name>,
}

/// A grammar that is being read.
#[derive(Clone, Copy)]
struct Frame {
    scope: Scope,
    /// How many brackets are open around it.
    depth: usize,
    /// Its latest rule.
    rule: Option<usize>,
}

impl Names {
    /// Adds a file. If the grammar `has_errors`, a rule at the margin is never a nested one, so that
    /// an open bracket or an empty body does not swallow the rules below it.
    pub fn add(&mut self, text: &str, tokens: &[Token], has_errors: bool) {
        let mut frame = Frame { scope: Scope::Grammar(None), depth: 0, rule: None };
        let (mut outer, mut depth) = (Vec::<Frame>::new(), 0usize);
        let (mut previous, mut attributes, mut in_head) = (Kind::Comment, None, false);
        for &Token { kind, span } in tokens {
            match kind {
                Kind::Comment => continue,
                Kind::Attribute => {
                    let is_outer = text[span.range()].starts_with("#[");
                    attributes = attributes.or(is_outer.then_some(span.start));
                    continue;
                }
                Kind::Open => depth += 1,
                Kind::Close => {
                    depth = depth.saturating_sub(1);
                    while frame.depth > depth
                        && let Some(around) = outer.pop()
                    {
                        frame = around;
                    }
                }
                Kind::Head => {
                    let whole = Span::new(attributes.unwrap_or(span.start), span.end);
                    let index = Some(self.rules.len());
                    let nests =
                        previous == Kind::Open || previous == Kind::Arrow && attributes.is_none();
                    if has_errors && text[..whole.start].ends_with('\n') {
                        frame = outer.drain(..).next().unwrap_or(frame);
                    } else if nests && outer.len() < repeg_compiler::limits::NESTING {
                        outer.push(frame);
                        frame = Frame { scope: Scope::Grammar(index), depth, rule: None };
                    }
                    (depth, frame.rule, in_head) = (frame.depth, index, true);
                    self.rules.push(Rule {
                        name: span,
                        whole,
                        head: span,
                        parameters: Vec::new(),
                        declared: None,
                        scope: frame.scope,
                        parent: outer.last().and_then(|around| around.rule),
                    });
                }
                Kind::Arrow => in_head = false,
                _ => {}
            }
            (previous, attributes) = (kind, None);
            for rule in outer.iter().chain([&frame]).filter_map(|frame| frame.rule) {
                self.rules[rule].whole.end = span.end;
            }
            if let Some(rule) = self.rules.last_mut().filter(|_| in_head) {
                rule.head.end = span.end;
                rule.parameters.extend((kind == Kind::Parameter).then_some(span));
                rule.declared = (kind == Kind::Type).then_some(span);
            }
            self.mention(text, Token { kind, span }, frame);
        }
    }

    /// Records `token`, if it is a name.
    fn mention(&mut self, text: &str, Token { kind, span }: Token, frame: Frame) {
        let is_parameter_of = |&rule: &usize| {
            self.rules[rule].parameters.iter().any(|it| text[it.range()] == text[span.range()])
        };
        let scope = match kind {
            Kind::Head | Kind::Label => frame.scope,
            // `name<…>` calls a rule, even where a parameter has its name.
            Kind::Name | Kind::Parameter => {
                let after = text[span.end..].strip_prefix('<');
                let is_given = after.is_some_and(|after| !after.starts_with(['&', '!']));
                let rule = frame.rule.filter(|rule| !is_given && is_parameter_of(rule));
                rule.map_or(frame.scope, Scope::Parameters)
            }
            Kind::Group | Kind::Reference => Scope::Groups,
            _ => return,
        };
        self.mentions.push(Name { span, kind, scope });
    }

    /// The name that `offset` is in, or at the end of.
    pub fn at(&self, offset: usize) -> Option<Name> {
        let next = self.mentions.partition_point(|name| name.span.end < offset);
        self.mentions.get(next).filter(|name| name.span.start <= offset).copied()
    }

    /// The index of the innermost rule of `file` that text at `offset` is, or would be, a part of.
    pub fn rule_at(&self, file: Span, offset: usize) -> Option<usize> {
        let mut index = self.rules.iter().rposition(|rule| rule.whole.start <= offset)?;
        while let Some(parent) = self.rules[index].parent {
            let ends = [index, parent].map(|rule| self.rules[rule].whole.end);
            if offset <= ends[0] + 1 || ends[0] == ends[1] {
                break;
            }
            index = parent;
        }
        (self.rules[index].whole.start >= file.start).then_some(index)
    }
}
