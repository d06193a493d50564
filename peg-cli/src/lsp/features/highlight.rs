//! Semantic tokens, by which an editor colours a file.

use crate::lsp::lexer::Kind;
use crate::lsp::names::Scope;
use crate::lsp::workspace::Workspace;
use lsp_types::{Position, Range, SemanticToken, SemanticTokens, SemanticTokensParams};

/// The types of tokens, which are all standard ones, so that any theme has colours for them.
pub const TYPES: [&str; 12] = [
    "comment",
    "decorator",
    "event",
    "function",
    "macro",
    "number",
    "operator",
    "parameter",
    "property",
    "regexp",
    "string",
    "type",
];

/// The tokens of a document. One that spans lines is split, as not every editor can show it whole.
pub fn of(workspace: &Workspace, params: SemanticTokensParams) -> Option<SemanticTokens> {
    let (project, file) = workspace.file(&params.text_document.uri)?;
    let (mut data, mut last) = (Vec::new(), Position::default());
    for token in &file.tokens {
        let name = project.names.at(token.span.start).filter(|name| name.span == token.span);
        let kind = match token.kind {
            _ if name.is_some_and(|name| matches!(name.scope, Scope::Parameters(_))) => "parameter",
            Kind::Comment => "comment",
            Kind::Attribute => "decorator",
            Kind::Label => "event",
            Kind::Head | Kind::Name | Kind::Parameter => "function",
            Kind::Action => "macro",
            Kind::Number => "number",
            Kind::Operator | Kind::Open | Kind::Close | Kind::Arrow => "operator",
            Kind::Group | Kind::Reference => "property",
            Kind::Class => "regexp",
            Kind::Literal => "string",
            Kind::Type => "type",
        };
        for Range { start, end } in file.lines.ranges(token.span).filter(|it| it.start < it.end) {
            let from = if start.line == last.line { last.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - from,
                length: end.character - start.character,
                token_type: TYPES.iter().position(|known| *known == kind)? as u32,
                token_modifiers_bitset: name.is_some_and(|name| name.is_definition()).into(),
            });
            last = start;
        }
    }
    Some(SemanticTokens { result_id: None, data })
}
