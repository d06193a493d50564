//! Lists the rules of a file, with those of a nested grammar under the rule that holds it.

use crate::lsp::names::Rule;
use crate::lsp::workspace::Workspace;
use lsp_types::{DocumentSymbol, DocumentSymbolParams, SymbolKind};
use repeg_compiler::diagnostic::Span;
use std::collections::HashMap;

/// The outline of a document.
pub fn of(workspace: &Workspace, params: DocumentSymbolParams) -> Option<Vec<DocumentSymbol>> {
    let (project, file) = workspace.file(&params.text_document.uri)?;
    let mut children = HashMap::<Option<usize>, Vec<DocumentSymbol>>::new();
    let mut add = |index, rule: &Rule| {
        let signature = project.text(Span::new(rule.name.end, rule.head.end));
        let signature = signature.trim_start_matches([':', ' ']);
        #[expect(deprecated, reason = "the struct has the field, and no default")]
        let symbol = DocumentSymbol {
            name: project.text(rule.name).into(),
            detail: (!signature.is_empty()).then(|| signature.into()),
            kind: SymbolKind::FUNCTION,
            tags: None,
            deprecated: None,
            range: file.lines.range(rule.whole),
            selection_range: file.lines.range(rule.name),
            children: children.remove(&Some(index)).map(reversed),
        };
        children.entry(rule.parent).or_default().push(symbol);
    };
    // From the last, so that a rule's children are complete before it is made.
    for (index, rule) in project.names.rules.iter().enumerate().rev() {
        if file.span.range().contains(&rule.name.start) {
            add(index, rule);
        }
    }
    Some(reversed(children.remove(&None).unwrap_or_default()))
}

fn reversed(symbols: Vec<DocumentSymbol>) -> Vec<DocumentSymbol> {
    symbols.into_iter().rev().collect()
}
