//! Formats a document, as `repeg fmt` does.

use crate::lsp::workspace::Workspace;
use lsp_types::{DocumentFormattingParams, TextEdit};

/// One edit of the whole document, or none if it is formatted. A syntax error is a refusal.
pub fn of(
    workspace: &Workspace,
    params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>, String> {
    let uri = &params.text_document.uri;
    let (Some((project, file)), Some(document)) = (workspace.file(uri), workspace.document(uri))
    else {
        return Ok(None);
    };
    let text = project.text(file.span);
    let formatted = crate::format::format(text).map_err(|error| {
        let line = file.lines.position(file.span.start + error.span.start).line + 1;
        format!("line {line}: {}", error.message)
    })?;
    let line_end = if document.text.contains("\r\n") { "\r\n" } else { "\n" };
    let edit = || TextEdit::new(file.lines.range(file.span), formatted.replace('\n', line_end));
    Ok(Some(Vec::from_iter((formatted != text).then(edit))))
}
