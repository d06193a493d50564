//! `repeg diagram`: railroad diagrams of a grammar.

use crate::diagram::Figure;
use crate::grammar::{Conversion, Grammar};
use crate::report::{Outcome, Reporter, Status};
use crate::{atomic, diagram};
use repeg_compiler::diagnostic::Diagnostic;
use repeg_compiler::syntax::ast::Kind;
use repeg_compiler::{pipeline, regex};

/// The arguments of `repeg diagram`.
#[derive(clap::Args)]
pub struct Draw {
    #[command(flatten)]
    conversion: Conversion,
    /// What to write [default: html if OUT ends in .html, and otherwise svg]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// One image of every rule
    Svg,
    /// A page with each rule's diagram and source
    Html,
}

impl Draw {
    /// Writes the diagrams.
    pub fn run(self, reporter: Reporter) -> Outcome {
        let grammar = self.conversion.grammar()?;
        let output = self.conversion.output.as_deref();
        let figures = match figures(&grammar) {
            Ok(figures) => figures,
            Err(errors) => {
                grammar.show(&errors, reporter);
                return Ok(Status::Refusal);
            }
        };
        let extension = output.and_then(|path| Some(path.extension()?.to_ascii_lowercase()));
        let is_page = extension.is_some_and(|extension| extension == "html" || extension == "htm");
        let text = if self.format.map_or(is_page, |format| format == Format::Html) {
            let title = grammar.path.as_ref().and_then(|path| path.file_name());
            diagram::html(figures, &title.map_or("Pattern".into(), |name| name.to_string_lossy()))
        } else {
            diagram::svg(figures)
        };
        atomic::write(output, &text, reporter).map(|()| Status::Success)
    }
}

fn figures(grammar: &Grammar) -> Result<Vec<Figure>, Vec<Diagnostic>> {
    let text = &grammar.text;
    if let Some(options) = &grammar.regex {
        let tree = regex::parse(text, grammar.span(), options).map_err(|error| vec![error])?;
        return Ok(vec![Figure::of_regex(&tree, text, options.bytes)]);
    }
    let mut parsed = grammar.parse();
    let compilation = pipeline::compile_parsed(parsed.clone(), text);
    // A bare pattern after an import is a rule with no name.
    if let Kind::Grammar(rules) = &mut parsed.expr.kind
        && let Some(bare) = rules.first_mut().filter(|first| first.name.is_empty())
    {
        bare.name = "pattern".into();
    }
    compilation
        .output
        .map(|_| Figure::of_grammar(&parsed.expr, text))
        .ok_or(compilation.diagnostics)
}
