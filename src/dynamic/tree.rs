//! The shared tree behind the combinators, and its expansion into the compiler's own.
//!
//! Each operator adds one node, so a long chain is a very deep tree. Nothing here recurses along a
//! chain, and other nesting is bounded by [`limits::DEPTH`].

use super::action::Action;
use super::lpeg::Expr;
use repeg_compiler::code::Form;
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::limits;
use repeg_compiler::set::CharSet;
use repeg_compiler::syntax::ast::{self, Capture, Code, Kind, Rule};
use repeg_compiler::syntax::encoded_class;
use std::collections::HashMap;
use std::panic::Location;
use std::prelude::rust_2024::*;
use std::sync::Arc;
use std::{format, vec};

pub(super) struct Node {
    pub operator: Operator,
    pub parts: Vec<Expr>,
    /// The [`ast::Expr::weight`] of the expansion, in which a shared part counts once for each use.
    pub weight: usize,
    pub call: &'static Location<'static>,
}

pub(super) enum Operator {
    /// An argument that makes no sense, with the reason.
    Mistake(String),
    Literal(Vec<u8>),
    Any,
    /// The members of a set, which are characters or bytes as the subject is.
    Set(Vec<u8>),
    /// Likewise the ends of ranges, in pairs.
    Ranges(Vec<u8>),
    /// Characters, which a byte pattern matches in UTF-8.
    Characters(CharSet),
    Sequence,
    Choice,
    Repeat(u32, Option<u32>),
    Look {
        negated: bool,
        behind: bool,
    },
    Name(String),
    /// The names of the rules, whose bodies are the parts.
    Grammar(Vec<String>),
    Capture(Capture),
    Action(fn(Code) -> Capture, Action),
    Compiled(Arc<Written>),
}

/// A compiled pattern as it was written, for use inside another.
pub(super) struct Written {
    pub expr: ast::Expr,
    pub depth: usize,
    pub bytes: bool,
    pub actions: Actions,
}

/// Functions, by the text of the [`Code`] that stands for each.
pub(super) type Actions = HashMap<String, Action>;

impl Operator {
    pub fn weight(&self) -> usize {
        let bytes = match self {
            Operator::Sequence | Operator::Choice => return 0,
            Operator::Compiled(written) => return written.expr.weight(),
            Operator::Literal(text) | Operator::Set(text) | Operator::Ranges(text) => text.len(),
            Operator::Characters(set) => size_of_val(set.ranges()),
            Operator::Mistake(text)
            | Operator::Name(text)
            | Operator::Capture(
                Capture::Template(text) | Capture::Named(text, _) | Capture::Back(text),
            ) => text.len(),
            Operator::Grammar(names) => names.iter().map(String::len).sum(),
            _ => 0,
        };
        1 + bytes / limits::NODE_BYTES
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.parts);
        while let Some(part) = pending.pop() {
            if let Some(mut node) = Arc::into_inner(part.0) {
                pending.append(&mut node.parts);
            }
        }
    }
}

/// The state of expanding the trees of one pattern.
pub(super) struct Expansion {
    bytes: bool,
    weight: usize,
    pub actions: Actions,
    /// The call that made each node; a span's start is an index of this.
    pub calls: Vec<&'static Location<'static>>,
    pub mistakes: Vec<Diagnostic>,
}

/// The message for a pattern whose operators nest deeper than [`limits::DEPTH`].
pub(super) fn too_deep() -> String {
    format!("the pattern's operators are nested deeper than the limit of {}", limits::DEPTH)
}

fn too_large() -> String {
    format!("the pattern is over the limit of {} operators", limits::NODES)
}

impl Expansion {
    pub fn new(bytes: bool) -> Self {
        let (actions, calls, mistakes) = Default::default();
        Expansion { bytes, weight: 0, actions, calls, mistakes }
    }

    /// The code that stands for `action`. Its text is unique, so that patterns which give one name
    /// to different functions can be joined.
    pub fn code(&mut self, action: &Action, name: &str) -> Code {
        let text = format!("{name}#{:x}", action.identity());
        self.actions.insert(text.clone(), action.clone());
        Code { text, span: Span::default(), form: Form::Opaque }
    }

    pub fn whole(&mut self, expr: &Expr) -> ast::Expr {
        self.weight = self.weight.saturating_add(expr.0.weight);
        if self.weight < limits::NODES {
            return self.expand(&expr.0, 1);
        }
        let span = self.span(&expr.0);
        let mistake = Diagnostic::error(span, too_large());
        self.mistakes.push(mistake.help("a part counts once for each use, unless it is a rule"));
        ast::Expr::new(Kind::Invalid, span)
    }

    fn span(&mut self, node: &Node) -> Span {
        self.calls.push(node.call);
        Span::new(self.calls.len() - 1, self.calls.len())
    }

    fn expand(&mut self, node: &Node, depth: usize) -> ast::Expr {
        let span = self.span(node);
        let mut parts = Vec::new();
        if depth <= limits::DEPTH {
            for operand in operands(node) {
                parts.push(self.expand(operand, depth + 1));
            }
        }
        self.join(node, parts, span, depth)
    }

    /// Kept out of the recursion, whose frames it would make large.
    fn join(&mut self, node: &Node, parts: Vec<ast::Expr>, span: Span, depth: usize) -> ast::Expr {
        let kind = self.kind(&node.operator, parts, span, depth).unwrap_or_else(|message| {
            self.mistakes.push(Diagnostic::error(span, message));
            Kind::Invalid
        });
        ast::Expr::new(kind, span)
    }

    fn kind(
        &mut self,
        operator: &Operator,
        mut parts: Vec<ast::Expr>,
        span: Span,
        depth: usize,
    ) -> Result<Kind, String> {
        let mut body = || Box::new(parts.pop().unwrap_or_else(|| ast::Expr::empty(span)));
        Ok(match operator {
            _ if depth > limits::DEPTH => return Err(too_deep()),
            Operator::Mistake(message) => return Err(message.clone()),
            Operator::Literal(text) => Kind::Literal(self.units(text).map(|_| text.clone())?),
            Operator::Any => Kind::Class(CharSet::any(self.bytes)),
            Operator::Set(members) => {
                Kind::Class(CharSet::new(self.units(members)?.into_iter().map(|unit| (unit, unit))))
            }
            Operator::Ranges(ends) => match self.units(ends)?.as_chunks() {
                (pairs, []) => {
                    Kind::Class(CharSet::new(pairs.iter().map(|&[first, last]| (first, last))))
                }
                _ => return Err("`R` takes pairs of characters, such as \"az\" or \"azAZ\"".into()),
            },
            Operator::Characters(_) if self.weight >= limits::NODES => return Err(too_large()),
            Operator::Characters(set) => {
                let class = ast::Expr::new(encoded_class(set.clone(), self.bytes, span), span);
                self.weight += class.weight() - 1;
                class.kind
            }
            Operator::Sequence => Kind::Sequence(parts),
            Operator::Choice => Kind::Choice(parts),
            &Operator::Repeat(min, max) => Kind::Repeat { body: body(), min, max },
            &Operator::Look { negated, behind } => Kind::Look { body: body(), negated, behind },
            Operator::Name(name) => Kind::Name { name: name.clone(), arguments: Vec::new() },
            Operator::Grammar(names) => Kind::Grammar(
                names
                    .iter()
                    .zip(parts)
                    .map(|(name, body)| Rule::new(name, body.span, body))
                    .collect(),
            ),
            Operator::Capture(Capture::Named(name, _)) => {
                Kind::Capture(Capture::Named(name.clone(), span), body())
            }
            Operator::Capture(capture) => Kind::Capture(capture.clone(), body()),
            Operator::Action(capture, action) => {
                Kind::Capture(capture(Code { span, ..self.code(action, "function") }), body())
            }
            Operator::Compiled(written) if written.bytes != self.bytes => {
                return Err("a pattern for text and one for bytes cannot be joined".into());
            }
            Operator::Compiled(written) if depth + written.depth > limits::DEPTH => {
                return Err(too_deep());
            }
            Operator::Compiled(written) => {
                self.actions.extend(written.actions.clone());
                let mut expr = written.expr.clone();
                expr.relocate(span);
                expr.kind
            }
        })
    }

    /// The characters of `text`, or its bytes in a byte pattern.
    fn units(&self, text: &[u8]) -> Result<Vec<u32>, &'static str> {
        match std::str::from_utf8(text) {
            _ if self.bytes => Ok(text.iter().copied().map(u32::from).collect()),
            Ok(text) => Ok(text.chars().map(u32::from).collect()),
            Err(_) => Err("these bytes are not valid UTF-8, so they need `compile_bytes`"),
        }
    }
}

/// The parts of `node`, with a chain of sequences or of choices made flat.
fn operands(node: &Node) -> Vec<&Node> {
    let (mut flat, mut pending) = (Vec::new(), vec![node]);
    while let Some(next) = pending.pop() {
        let is_link = matches!(
            (&node.operator, &next.operator),
            (Operator::Sequence, Operator::Sequence) | (Operator::Choice, Operator::Choice)
        );
        if is_link || std::ptr::eq(next, node) {
            pending.extend(next.parts.iter().rev().map(|part| &*part.0));
        } else {
            flat.push(next);
        }
    }
    flat
}
