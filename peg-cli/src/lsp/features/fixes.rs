//! Quick fixes: the compiler's suggestions as edits, where one says exactly what to write.

use super::diagnostics;
use crate::lsp::lexer::{is_name_part, name_length};
use crate::lsp::project::Project;
use crate::lsp::workspace::Workspace;
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};
use repeg_compiler::diagnostic::{Diagnostic, Span};

/// What stands before a suggestion in backticks that replaces all of its diagnostic's text.
const REPLACEMENTS: [&str; 7] = [
    "write ",
    "literals and classes have no escapes: write ",
    "give its byte order: ",
    "the predefined class is ",
    "the end of the subject is ",
    "any character is ",
    "a line feed is ",
];

/// The fixes for the diagnostics that touch a range.
pub fn at(workspace: &Workspace, params: CodeActionParams) -> Vec<CodeAction> {
    let mut actions = Vec::new();
    for project in &workspace.projects {
        for found in &project.diagnostics {
            let place = project.location(found.span);
            let touches = place.range.start <= params.range.end
                && params.range.start <= place.range.end
                && place.uri == params.text_document.uri;
            if !touches {
                continue;
            }
            let changes = replacements(project, found)
                .into_iter()
                .map(|(span, text)| (format!("Change to `{text}`"), span, text.to_string()));
            for (title, span, text) in changes.chain(attribute(project, found)) {
                let edits = vec![TextEdit::new(project.location(span).range, text)];
                let action = CodeAction {
                    title,
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: Some(vec![diagnostics::convert(project, found)]),
                    edit: Some(WorkspaceEdit::new([(place.uri.clone(), edits)].into())),
                    ..Default::default()
                };
                actions.extend((!actions.contains(&action)).then_some(action));
            }
        }
    }
    actions
}

/// Each text that `found` suggests, with the place that it is for.
fn replacements<'d>(project: &Project, found: &'d Diagnostic) -> Vec<(Span, &'d str)> {
    let (span, written) = (found.span, project.text(found.span));
    if found.message.starts_with("a choice is written") {
        return vec![(span, "/")];
    } else if found.message.starts_with("a rule is defined with") {
        return vec![(span, "<-")];
    }
    let after = project.sources.text.get(span.end..).unwrap_or_default();
    let mut all = Vec::new();
    for (lead, rest) in found.help.iter().filter_map(|help| help.split_once('`')) {
        all.extend(rest.split('`').step_by(2).filter_map(|text| match lead {
            _ if text.is_empty() || text.contains('…') => None,
            "did you mean " => Some((misspelt(written, span), text)),
            "for the count, write " => written.starts_with('^').then_some((span, text)),
            // `p` stands for the pattern before the count.
            "write " if text.starts_with("p^") => (!text.contains(' ')).then(|| (span, &text[1..])),
            // The help for `'\r\n'` names only the first, and a name must not run into the next.
            _ if written.matches('\\').count() > 1 => None,
            _ if text.ends_with(is_name_part) && after.starts_with(is_name_part) => None,
            _ => REPLACEMENTS.contains(&lead).then_some((span, text)),
        }));
    }
    all
}

/// The name in what is `written` at `span`, such as `name<p>`, `=name` or `%common::name`.
fn misspelt(written: &str, span: Span) -> Span {
    let rest = written.trim_start_matches(|it| !is_name_part(it)).trim_start_matches("common::");
    Span::new(span.end - rest.len(), span.end - rest.len() + name_length(rest))
}

/// The title, the place and the text of an attribute that cures `found`, or allows it.
fn attribute(project: &Project, found: &Diagnostic) -> Option<(String, Span, String)> {
    let file = project.file_of(found.span).span;
    let (attribute, at, gap) = if let Some(warning) = found.warning {
        let rule = &project.names.rules[project.names.rule_at(file, found.span.start)?];
        (format!("#[allow({warning})]"), rule.name.start, ' ')
    } else {
        found.help.iter().find(|help| help.starts_with("put `#[bytes]`"))?;
        ("#![bytes]".into(), file.start, '\n')
    };
    Some((format!("Add `{attribute}`"), Span::new(at, at), format!("{attribute}{gap}")))
}
