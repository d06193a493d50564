//! Quick fixes: the compiler's cures as edits, and allowing a warning.

use super::diagnostics;
use crate::lsp::lexer::is_name_part;
use crate::lsp::project::Project;
use crate::lsp::workspace::Workspace;
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};
use repeg_compiler::diagnostic::{Diagnostic, Fix, Span};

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
            let cures = found.fixes.iter().filter_map(|fix| cure(project, found.span, fix));
            for Edit { title, span, text } in cures.chain(allowance(project, found)) {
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

/// What to call an edit, where it is, and what it writes.
struct Edit {
    title: String,
    span: Span,
    text: String,
}

impl Edit {
    fn change(span: Span, text: &str) -> Edit {
        Edit { title: format!("Change to `{text}`"), span, text: text.into() }
    }

    fn add(at: usize, attribute: &str, gap: char) -> Edit {
        let (title, text) = (format!("Add `{attribute}`"), format!("{attribute}{gap}"));
        Edit { title, span: Span::new(at, at), text }
    }
}

/// `fix` for a diagnostic at `span`, unless it would not fit the text there.
fn cure(project: &Project, span: Span, fix: &Fix) -> Option<Edit> {
    let text = &project.sources.text;
    let goes_on = |at: usize| text.get(at..).is_some_and(|rest| rest.starts_with(is_name_part));
    match fix {
        // A name must not run into the next.
        Fix::Write(new) if new.ends_with(is_name_part) && goes_on(span.end) => None,
        Fix::Write(new) => Some(Edit::change(span, new)),
        Fix::Rename(old, new) => {
            let starts = project.text(span).match_indices(old).map(|(at, _)| span.start + at);
            let mut places = starts.map(|start| Span::new(start, start + old.len()));
            let is_whole =
                |at: &Span| !text[..at.start].ends_with(is_name_part) && !goes_on(at.end);
            places.find(is_whole).map(|place| Edit::change(place, new))
        }
        Fix::MatchBytes => Some(Edit::add(project.file_of(span).span.start, "#![bytes]", '\n')),
    }
}

/// The attribute that allows `found` on its rule, if it is a warning.
fn allowance(project: &Project, found: &Diagnostic) -> Option<Edit> {
    let (warning, file) = (found.warning?, project.file_of(found.span).span);
    let rule = &project.names.rules[project.names.rule_at(file, found.span.start)?];
    Some(Edit::add(rule.name.start, &format!("#[allow({warning})]"), ' '))
}
