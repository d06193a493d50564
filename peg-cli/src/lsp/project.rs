//! A grammar with the files that it imports, compiled and indexed.

use super::lexer::{self, Token};
use super::lines::{Lines, Unit};
use super::names::{Name, Names, Rule, Scope};
use lsp_types::{Location, Uri};
use repeg_compiler::check::Grammar;
use repeg_compiler::diagnostic::{Diagnostic, Span};
use repeg_compiler::pipeline::{self, Compilation, Options};
use repeg_compiler::syntax;

/// One file of a project, before it is compiled.
#[derive(Clone, PartialEq)]
pub struct Source {
    /// The editor's name for it, if it is open.
    pub uri: Uri,
    /// Where it is in the project's text.
    pub span: Span,
    /// The editor's text starts with a byte-order mark.
    pub has_mark: bool,
}

/// All that compiling a grammar depends on.
pub struct Sources {
    /// The grammar's own text, and then that of its imports. Every span is a range of this.
    pub text: String,
    /// The grammar's own file, and then its imports.
    pub files: Vec<Source>,
    pub options: Options,
}

impl Sources {
    /// Whether the file at `uri` is one of these.
    pub fn has(&self, uri: &Uri) -> bool {
        self.files.iter().any(|file| file.uri == *uri)
    }
}

/// One file of a project.
pub struct File {
    pub uri: Uri,
    /// Where it is in the project's text.
    pub span: Span,
    pub lines: Lines,
    pub tokens: Vec<Token>,
}

/// What is known of a grammar.
pub struct Project {
    pub sources: Sources,
    pub files: Vec<File>,
    pub names: Names,
    pub grammar: Grammar,
    pub diagnostics: Vec<Diagnostic>,
}

impl Project {
    /// Compiles and indexes `sources`, for an editor that counts columns in `unit`.
    pub fn new(sources: Sources, unit: Unit) -> Project {
        let text = &sources.text;
        let Compilation { grammar, diagnostics, .. } =
            pipeline::diagnose(syntax::parse(text, sources.files[0].span, &sources.options), text);
        let has_errors = diagnostics.iter().any(Diagnostic::is_error);
        let mut names = Names::default();
        let files =
            Vec::from_iter(sources.files.iter().map(|&Source { ref uri, span, has_mark }| {
                let tokens = lexer::tokens(text, span, has_errors);
                names.add(text, &tokens, has_errors);
                File {
                    uri: uri.clone(),
                    span,
                    lines: Lines::new(text, span, unit, has_mark),
                    tokens,
                }
            }));
        Project { sources, files, names, grammar, diagnostics }
    }

    /// The text at `span`.
    pub fn text(&self, span: Span) -> &str {
        self.sources.text.get(span.range()).unwrap_or_default()
    }

    /// The file that `span` starts in.
    pub fn file_of(&self, span: Span) -> &File {
        self.files.iter().rfind(|file| file.span.start <= span.start).unwrap_or(&self.files[0])
    }

    /// The file and the range of `span`.
    pub fn location(&self, span: Span) -> Location {
        let file = self.file_of(span);
        Location::new(file.uri.clone(), file.lines.range(span))
    }

    /// Each mention of `name` in `scope`.
    pub fn mentions(&self, scope: Scope, name: &str) -> impl Iterator<Item = &Name> {
        self.names.mentions.iter().filter(move |it| it.scope == scope && self.text(it.span) == name)
    }

    /// The rule that `name` means. Of several, it is the one that replaces the others.
    pub fn rule(&self, name: Name) -> Option<&Rule> {
        let mut rules = self.names.rules.iter().filter(|rule| {
            rule.scope == name.scope && self.text(rule.name) == self.text(name.span)
        });
        let is_kept = |rule: &&Rule| self.grammar.rules.iter().any(|kept| kept.span == rule.name);
        let here = rules.clone().find(|rule| rule.name == name.span);
        here.or_else(|| rules.clone().find(is_kept)).or_else(|| rules.next())
    }
}
