//! Offers the names that can stand at the cursor, which the text just before it decides.

use crate::lsp::lexer::{Kind, is_name_part};
use crate::lsp::names::Scope;
use crate::lsp::project::Project;
use crate::lsp::workspace::Workspace;
use lsp_types::{CompletionItem, CompletionItemKind as Icon, TextDocumentPositionParams, TextEdit};
use repeg_compiler::diagnostic::{Span, WARNINGS};
use repeg_compiler::set::named;
use repeg_compiler::syntax::{RULE_ATTRIBUTES, ready_made};
use std::collections::BTreeMap;

/// The attributes after `#[` that [`RULE_ATTRIBUTES`] lacks.
const OTHER_ATTRIBUTES: [&str; 4] = ["doc", "left", "right", "none"];
/// The attributes after `#![`.
const INNER_ATTRIBUTES: [&str; 6] = ["allow", "bytes", "doc", "import", "tokens", "unicode"];

/// Each name that is offered, with its icon and a few words about it.
type Offers = BTreeMap<String, (Icon, Option<String>)>;

/// The names that can replace the start of a word before a position.
pub fn at(workspace: &Workspace, at: TextDocumentPositionParams) -> Option<Vec<CompletionItem>> {
    let (project, file, offset) = workspace.place(&at)?;
    let before = project.text(Span::new(file.span.start, offset)).trim_end_matches(is_name_part);
    let word = Span::new(file.span.start + before.len(), offset);
    let token = file.tokens.iter().rfind(|token| token.span.start < offset);
    let token = token.filter(|token| {
        let is_closed = project.text(token.span).ends_with([']', '}', '\'', '"']);
        offset < token.span.end
            || offset == token.span.end && (!is_closed || token.kind == Kind::Comment)
    });
    let attribute = before.rsplit_once('#').map_or("", |(_, attribute)| attribute);
    let allows = attribute.split_once("[allow(").is_some_and(|it| !it.1.contains([')', '\n']));
    let offers = match token.map(|token| token.kind) {
        Some(Kind::Comment | Kind::Literal | Kind::Action | Kind::Type) => return None,
        _ if allows => words(WARNINGS, Icon::ENUM_MEMBER),
        Some(Kind::Attribute) => match attribute.trim_end() {
            "[" => words(RULE_ATTRIBUTES.into_iter().chain(OTHER_ATTRIBUTES), Icon::KEYWORD),
            "![" => words(INNER_ATTRIBUTES, Icon::KEYWORD),
            _ => return None,
        },
        _ if before.ends_with("%common::") => words(ready_made::NAMES, Icon::CONSTANT),
        _ if before.ends_with('%') => classes(),
        Some(Kind::Class | Kind::Parameter) => return None,
        _ if before.ends_with(['=', '$']) => names(project, Scope::Groups, word, false),
        _ => {
            let rule = project.names.rule_at(file.span, offset);
            let scope = rule.map_or(Scope::Grammar(None), |rule| project.names.rules[rule].scope);
            let is_label = before.ends_with('^') || before.ends_with("%{");
            let mut offers = names(project, scope, word, is_label);
            if let Some(rule) = rule.filter(|_| !is_label) {
                offers.extend(names(project, Scope::Parameters(rule), word, false));
            }
            offers
        }
    };
    let item = |(label, (icon, detail)): (String, _)| CompletionItem {
        text_edit: Some(TextEdit::new(file.lines.range(word), label.clone()).into()),
        label,
        kind: Some(icon),
        detail,
        ..Default::default()
    };
    Some(offers.into_iter().map(item).collect())
}

fn words<'w>(words: impl IntoIterator<Item = &'w str>, icon: Icon) -> Offers {
    words.into_iter().map(|word| (word.into(), (icon, None))).collect()
}

/// What can follow `%`.
fn classes() -> Offers {
    let letters = ('a'..='z').chain('A'..='Z').map(String::from);
    let predefined =
        letters.chain(named::predefined_names().map(String::from)).filter_map(|name| {
            let members = named::predefined(&name, false, false)?.describe(false).join(", ");
            Some((name, (Icon::CONSTANT, Some(members))))
        });
    let ready_made =
        ready_made::NAMES.map(|name| (format!("common::{name}"), (Icon::CONSTANT, None)));
    predefined.chain(ready_made).collect()
}

/// The names that `scope` defines and, if `has_labels`, raises; apart from the `word` being typed.
fn names(project: &Project, scope: Scope, word: Span, has_labels: bool) -> Offers {
    let rules = &project.names.rules;
    let mut offers = Offers::new();
    for name in project.names.mentions.iter().filter(|it| it.scope == scope) {
        let offer = match name.kind {
            _ if name.span.start == word.start && name.span.end == word.end => continue,
            Kind::Head => {
                let rule = &rules[rules.partition_point(|rule| rule.name < name.span)];
                (Icon::FUNCTION, Some(project.text(rule.head).into()))
            }
            Kind::Parameter => (Icon::VARIABLE, None),
            Kind::Group => (Icon::FIELD, None),
            Kind::Label if has_labels => (Icon::EVENT, None),
            _ => continue,
        };
        offers.entry(project.text(name.span).into()).or_insert(offer);
    }
    offers
}
