//! Goes to definitions, finds references, and renames.

use crate::lsp::lexer::name_length;
use crate::lsp::names::{Name, Scope};
use crate::lsp::project::Project;
use crate::lsp::workspace::Workspace;
use lsp_types::{Location, Range, ReferenceParams, RenameParams, TextDocumentPositionParams};
use lsp_types::{TextEdit, WorkspaceEdit};

fn name_at<'w>(
    workspace: &'w Workspace,
    at: &TextDocumentPositionParams,
) -> Option<(&'w Project, Name)> {
    let (project, _, offset) = workspace.place(at)?;
    Some((project, project.names.at(offset)?))
}

/// The range of the name at a position, which can be renamed.
pub fn name(workspace: &Workspace, at: TextDocumentPositionParams) -> Option<Range> {
    name_at(workspace, &at).map(|(project, name)| project.location(name.span).range)
}

/// Where a name is defined. A group may be defined many times, and a label need not be.
pub fn definition(workspace: &Workspace, at: TextDocumentPositionParams) -> Option<Vec<Location>> {
    let (project, name) = name_at(workspace, &at)?;
    if let Some(rule) = project.rule(name) {
        return Some(vec![project.location(rule.name)]);
    }
    let all = project.mentions(name.scope, project.text(name.span));
    Some(all.filter(|it| it.is_definition()).map(|it| project.location(it.span)).collect())
}

/// Every mention of a name.
pub fn references(workspace: &Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    let (project, name) = name_at(workspace, &params.text_document_position)?;
    let closed = workspace.closed_importers();
    let all = mentions(workspace.projects.iter().chain(&closed).collect(), project, name);
    let wanted =
        all.iter().filter(|it| params.context.include_declaration || !it.1.is_definition());
    Some(locations(wanted))
}

/// The edits that rename a name. It refuses one that would change the meaning of any grammar.
pub fn rename(workspace: &Workspace, params: RenameParams) -> Result<WorkspaceEdit, String> {
    let (project, name) = name_at(workspace, &params.text_document_position)
        .ok_or("only a rule, a label, a parameter or a group can be renamed")?;
    let new = params.new_name;
    if new.is_empty() || name_length(&new) < new.len() {
        let form = "a name is made of ASCII letters, digits and `_`, and starts with no digit";
        return Err(format!("`{new}` is not a name: {form}"));
    }
    let closed = workspace.closed_importers();
    let all = mentions(workspace.projects.iter().chain(&closed).collect(), project, name);
    if new != project.text(name.span)
        && let Some(clash) = all.iter().find_map(|&(project, name)| clash(project, name, &new))
    {
        let file = clash.uri.as_str().rsplit('/').next().unwrap_or_default();
        return Err(format!("`{new}` is taken, at {file}:{}", clash.range.start.line + 1));
    }
    let mut edit = WorkspaceEdit::default();
    for Location { uri, range } in locations(all.iter()) {
        let edits = edit.changes.get_or_insert_default().entry(uri).or_default();
        edits.push(TextEdit::new(range, new.clone()));
    }
    Ok(edit)
}

/// The mentions of `name` in `project`, and in each of `others` that shares one through an import.
fn mentions<'p>(
    mut others: Vec<&'p Project>,
    project: &'p Project,
    name: Name,
) -> Vec<(&'p Project, Name)> {
    let (text, mut all) = (project.text(name.span), Vec::new());
    let mut pending = vec![(project, name.scope)];
    while let Some((project, scope)) = pending.pop() {
        for &name in project.mentions(scope, text) {
            all.push((project, name));
            let file = project.file_of(name.span);
            others.retain(|other| {
                let shared = other.files.iter().find(|its| its.uri == file.uri);
                let offset = shared.map(|its| name.span.start - file.span.start + its.span.start);
                let same = offset.and_then(|offset| other.names.at(offset));
                pending.extend(same.map(|same| (*other, same.scope)));
                same.is_none()
            });
        }
    }
    all
}

/// The places of `mentions`, in order and each once.
fn locations<'a>(mentions: impl Iterator<Item = &'a (&'a Project, Name)>) -> Vec<Location> {
    let mut all = Vec::from_iter(mentions.map(|(project, name)| project.location(name.span)));
    all.sort_by(|a, b| (a.uri.as_str(), a.range.start).cmp(&(b.uri.as_str(), b.range.start)));
    all.dedup();
    all
}

/// A mention of `new` that would be confused with `name`, if that were called so too.
fn clash(project: &Project, name: Name, new: &str) -> Option<Location> {
    let names = &project.names;
    let rule = names.rule_at(project.file_of(name.span).span, name.span.start);
    let hidden = || match (name.scope, rule?) {
        // A parameter hides the rule of its name.
        (Scope::Parameters(_), rule) => {
            let rule = &names.rules[rule];
            let body = rule.head.end..rule.whole.end;
            project.mentions(rule.scope, new).find(|it| body.contains(&it.span.start))
        }
        (Scope::Grammar(_), rule) if !name.is_definition() => {
            project.mentions(Scope::Parameters(rule), new).next()
        }
        _ => None,
    };
    project.mentions(name.scope, new).next().or_else(hidden).map(|it| project.location(it.span))
}
