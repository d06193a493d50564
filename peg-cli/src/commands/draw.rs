//! `repeg diagram`: railroad diagrams of a grammar.

use crate::grammar::GrammarFlags;
use crate::report::{Outcome, Reporter, Status};
use crate::{atomic, diagram};
use repeg_compiler::pipeline;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Draw {
    /// The grammar file; - is standard input
    #[arg(value_name = "GRAMMAR", required_unless_present = "pattern", conflicts_with = "pattern")]
    file: Option<PathBuf>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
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
    pub fn run(mut self, reporter: Reporter) -> Outcome {
        let grammar = self.flags.take(&mut Vec::from_iter(self.file.take()))?;
        let output = self.output.as_deref();
        grammar.protect_from(output)?;
        let parsed = grammar.parse();
        let compilation = pipeline::compile_parsed(parsed.clone(), &grammar.text);
        if compilation.output.is_none() {
            grammar.show(&compilation.diagnostics, reporter);
            return Ok(Status::Refusal);
        }
        let extension = output.and_then(|path| Some(path.extension()?.to_ascii_lowercase()));
        let is_page = extension.is_some_and(|extension| extension == "html" || extension == "htm");
        let text = if self.format.map_or(is_page, |format| format == Format::Html) {
            let title = grammar.path.as_ref().and_then(|path| path.file_name());
            diagram::html(
                &parsed.expr,
                &grammar.text,
                &title.map_or("Pattern".into(), |name| name.to_string_lossy()),
            )
        } else {
            diagram::svg(&parsed.expr, &grammar.text)
        };
        atomic::write(output, &text).map(|()| Status::Success)
    }
}
