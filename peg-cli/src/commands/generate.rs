//! `repeg gen`: a parser as Rust source, the same that a build script makes.

use crate::atomic;
use crate::grammar::{Conversion, Grammar};
use crate::report::{Outcome, Reporter, Status};
use repeg_compiler::Generator;
use repeg_compiler::diagnostic::Diagnostic;
use std::io::ErrorKind;
use std::path::Path;

/// The arguments of `repeg gen`.
#[derive(clap::Args)]
pub struct Generate {
    #[command(flatten)]
    conversion: Conversion,
    /// Write nothing, and exit with 1 if OUT is missing or stale
    #[arg(long, requires = "output")]
    check: bool,
    /// The struct's name [default: after the file, so list.peg gives List; with no file, Grammar]
    #[arg(long)]
    name: Option<String>,
    /// The struct's visibility
    #[arg(long, default_value = "pub")]
    visibility: String,
    /// A path that the grammar's actions and types import, such as 'crate::ast::*'
    #[arg(long, value_name = "PATH")]
    import: Vec<String>,
    /// A field of the struct, which actions can use
    #[arg(long, value_name = "NAME: TYPE")]
    field: Vec<String>,
    /// Where the repeg crate is
    #[arg(long, value_name = "PATH", default_value = "::repeg")]
    crate_path: String,
}

/// The source, unless the grammar has errors, and its diagnostics.
pub fn compile(
    generator: &Generator,
    grammar: &Grammar,
) -> Outcome<(Option<String>, Vec<Diagnostic>)> {
    let result = match &grammar.regex {
        Some(options) => generator.compile_regex(&grammar.text, options),
        None => generator.compile(&grammar.text, grammar.options.clone()),
    };
    result.map_err(|error| error.to_string().trim_start_matches("error: ").into())
}

impl Generate {
    /// Writes or checks the parser.
    pub fn run(self, reporter: Reporter) -> Outcome {
        let grammar = self.conversion.grammar()?;
        let (code, diagnostics) = compile(&self.generator(&grammar)?, &grammar)?;
        grammar.show(&diagnostics, reporter);
        let Some(code) = code else { return Ok(Status::Refusal) };
        match self.conversion.output.as_deref() {
            Some(output) if self.check => check(output, &code, reporter),
            output => atomic::write(output, &code, reporter).map(|()| Status::Success),
        }
    }

    fn generator(&self, grammar: &Grammar) -> Outcome<Generator> {
        let mut generator = Generator::new(grammar.path.as_deref().unwrap_or(Path::new("pattern")))
            .visibility(&self.visibility)
            .crate_path(&self.crate_path);
        // `Pattern`, after the stand-in for a file's name, would clash with the trait.
        if let Some(name) = self.name.as_deref().or(grammar.path.is_none().then_some("Grammar")) {
            generator = generator.name(name);
        }
        for field in &self.field {
            let parts = field.split_once(':').filter(|parts| !parts.1.trim().is_empty());
            let (name, kind) =
                parts.ok_or_else(|| format!("`--field {field}` is not `NAME: TYPE`"))?;
            generator = generator.field(name.trim(), kind.trim());
        }
        Ok(self.import.iter().fold(generator, |generator, path| generator.import(path)))
    }
}

fn check(output: &Path, code: &str, reporter: Reporter) -> Outcome {
    let state = match std::fs::read(output) {
        // Git may have given the file CRLF line ends, which mean the same to rustc.
        Ok(old) if String::from_utf8_lossy(&old).replace("\r\n", "\n") == code => {
            return Ok(Status::Success);
        }
        Ok(_) => "stale",
        Err(cause) if cause.kind() == ErrorKind::NotFound => "missing",
        Err(cause) => return Err(format!("cannot read {}: {cause}", output.display()).into()),
    };
    reporter.error(&format!(
        "{} is {state}\nhelp: run this command without `--check`",
        output.display()
    ));
    Ok(Status::Refusal)
}
