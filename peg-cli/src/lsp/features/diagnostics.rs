//! The compiler's errors and warnings, each in the file that it is about.

use crate::lsp::project::Project;
use crate::lsp::workspace::Workspace;
use lsp_types::{DiagnosticSeverity, DiagnosticTag, NumberOrString, PublishDiagnosticsParams};
use repeg_compiler::diagnostic::Diagnostic;

/// The diagnostics of each file that is open or imported. One that several grammars import has
/// those of them all.
pub fn all(workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
    let mut all = Vec::<PublishDiagnosticsParams>::new();
    for project in &workspace.projects {
        for file in &project.files {
            let index = all.iter().position(|it| it.uri == file.uri).unwrap_or_else(|| {
                let version = workspace.document(&file.uri).map(|open| open.version);
                all.push(PublishDiagnosticsParams::new(file.uri.clone(), Vec::new(), version));
                all.len() - 1
            });
            let own =
                project.diagnostics.iter().filter(|it| project.file_of(it.span).uri == file.uri);
            for diagnostic in own.map(|found| convert(project, found)) {
                if !all[index].diagnostics.contains(&diagnostic) {
                    all[index].diagnostics.push(diagnostic);
                }
            }
        }
    }
    all
}

/// `found` in the protocol's form.
pub fn convert(project: &Project, found: &Diagnostic) -> lsp_types::Diagnostic {
    let help = found.help.iter().map(|help| format!("\nhelp: {help}"));
    lsp_types::Diagnostic {
        range: project.location(found.span).range,
        severity: Some(match found.is_error() {
            true => DiagnosticSeverity::ERROR,
            false => DiagnosticSeverity::WARNING,
        }),
        code: found.warning.map(|name| NumberOrString::String(name.into())),
        source: Some("repeg".into()),
        message: found.message.clone() + &String::from_iter(help),
        tags: (found.warning == Some("unused_rule")).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
