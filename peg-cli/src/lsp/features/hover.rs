//! Describes the name under the pointer: a rule's head, its docs and what it yields.

use crate::lsp::lexer::Kind as Token;
use crate::lsp::names::{Rule, Scope};
use crate::lsp::project::Project;
use crate::lsp::workspace::Workspace;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, TextDocumentPositionParams};
use repeg_compiler::check::Grammar;
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::ir::shape::Shape;
use repeg_compiler::syntax::ast::{Capture, Kind};
use repeg_compiler::{pipeline, syntax};

/// The description of the name at a position.
pub fn at(workspace: &Workspace, at: TextDocumentPositionParams) -> Option<Hover> {
    let (project, file, offset) = workspace.place(&at)?;
    let name = project.names.at(offset)?;
    let text = project.text(name.span);
    let value = match (project.rule(name), name.scope) {
        (Some(rule), _) => describe(project, rule),
        (_, Scope::Parameters(rule)) => {
            format!("A parameter of `{}`.", project.text(project.names.rules[rule].name))
        }
        (_, Scope::Groups) => format!("The named group `{text}`."),
        _ if name.kind == Token::Label => format!("The label `{text}`. No rule recovers from it."),
        _ => return None,
    };
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(file.lines.range(name.span)) })
}

fn describe(project: &Project, rule: &Rule) -> String {
    let file = project.file_of(rule.name);
    let before = &file.tokens[..file.tokens.partition_point(|it| it.span.start < rule.name.start)];
    let (mut head, mut docs, mut next) = (project.text(rule.head).to_string(), vec![], rule.name);
    for token in before.iter().rev() {
        let (text, gap) = (project.text(token.span), Span::new(token.span.end, next.start));
        let indent = project.text(Span::new(file.span.start, token.span.start));
        let starts_line = indent.rsplit('\n').next().is_some_and(|it| it.trim().is_empty());
        if token.kind == Token::Attribute && token.span.start >= rule.whole.start {
            match doc(text) {
                Some(line) => docs.push(line),
                None => head = format!("{text} {head}"),
            }
        } else if token.kind != Token::Comment || project.text(gap).matches('\n').count() > 1 {
            break;
        } else if starts_line {
            docs.push(text.trim_start_matches('-'));
        }
        next = token.span;
    }
    let docs = Vec::from_iter(docs.iter().rev().map(|it| it.strip_prefix(' ').unwrap_or(it)));
    let yields = yields(project, rule).map(|values| format!("Yields {values}."));
    let parts = [format!("```peg\n{head}\n```"), docs.join("\n"), yields.unwrap_or_default()];
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n\n")
}

/// The text of `attribute`, if it is `#[doc = "…"]`.
fn doc(attribute: &str) -> Option<&str> {
    let (name, value) = attribute.strip_prefix("#[")?.strip_suffix(']')?.split_once('=')?;
    let value = value.trim();
    value.get(1..value.len().checked_sub(1)?).filter(|_| name.trim() == "doc")
}

/// What `rule` yields, unless that depends on its arguments or on a part that has a mistake.
fn yields(project: &Project, rule: &Rule) -> Option<String> {
    let checked = project.grammar.rules.iter().position(|it| it.span == rule.name);
    if let Some(declared) = rule.declared.map(|span| project.text(span)) {
        let is_spanned = checked.is_some_and(|it| project.grammar.rules[it].attributes.spanned);
        return Some(if is_spanned {
            format!("`Spanned<{declared}>`")
        } else {
            format!("`{declared}`")
        });
    }
    let checked = checked.filter(|_| rule.parameters.is_empty())?;
    let inferred = project.grammar.is_typed().then(|| inferred(project, rule)).flatten();
    inferred.or_else(|| captures(&project.grammar, checked))
}

/// The shape that the compiler infers for `rule`, when that is made an entry point.
fn inferred(project: &Project, rule: &Rule) -> Option<String> {
    let sources = &project.sources;
    let options = pipeline::Options { item_fields: None, ..sources.options.clone() };
    let mut parsed = syntax::parse(&sources.text, sources.files[0].span, &options);
    let Kind::Grammar(rules) = &mut parsed.expr.kind else { return None };
    rules.iter_mut().find(|it| it.span == rule.name)?.attributes.entry = true;
    let compiled = pipeline::diagnose(parsed, &sources.text);
    if compiled.diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    let shape = compiled.interface.entries.into_iter().find(|it| it.span == rule.name)?.shape?;
    Some(match &shape {
        Shape::Tuple(parts) if !parts.is_empty() => {
            Vec::from_iter(parts.iter().map(Shape::describe)).join(", then ")
        }
        _ => shape.describe(),
    })
}

/// The kinds of the outermost captures of the rule at `index`, and of the rules that it calls.
fn captures(grammar: &Grammar, index: usize) -> Option<String> {
    let (mut kinds, mut seen) = (Vec::new(), vec![false; grammar.rules.len()]);
    let mut pending = vec![&grammar.rules[index].body];
    while let Some(expr) = pending.pop() {
        let kind = match &expr.kind {
            Kind::Invalid => return None,
            Kind::Look { .. } | Kind::Capture(Capture::Numbered(0), _) => continue,
            Kind::External(_) => "another pattern's values",
            Kind::Capture(capture, _) => match capture {
                Capture::Simple | Capture::Substitution | Capture::Template(_) => "text",
                Capture::Position => "a position",
                Capture::Binary(_) => "a number",
                Capture::Table => "a table",
                Capture::Named(..) => "a named group",
                Capture::Span { .. } => "a value with its span",
                _ if capture.code().is_some() => "an action's result",
                _ => "captured values",
            },
            _ => {
                let callee = expr.callee().filter(|&it| !std::mem::replace(&mut seen[it], true));
                pending.extend(callee.map(|callee| &grammar.rules[callee].body));
                pending.extend(expr.children().iter().rev());
                continue;
            }
        };
        kinds.extend((!kinds.contains(&kind)).then_some(kind));
    }
    Some(if kinds.is_empty() { "nothing".into() } else { kinds.join(", ") })
}
