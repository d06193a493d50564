//! Where a grammar comes from, and how its diagnostics are shown.

use crate::report::{Outcome, Reporter};
use clap::Args;
use repeg_compiler::diagnostic::{Diagnostic, Origin, Span};
use repeg_compiler::encoding;
use repeg_compiler::pipeline::Options;
use repeg_compiler::syntax::{self, Parsed};
use std::path::{Path, PathBuf};

/// The flags of every subcommand that say what the grammar is.
#[derive(Args)]
pub struct GrammarFlags {
    /// The pattern itself, in place of a grammar file
    #[arg(short = 'e', long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub pattern: Option<String>,
    /// Match bytes rather than text, as #[bytes] does
    #[arg(long)]
    pub bytes: bool,
    /// Widen %a, %s and the other classes to Unicode, as #[unicode] does
    #[arg(long)]
    pub unicode: bool,
}

/// The text of a grammar, and how to read it.
pub struct Grammar {
    /// `None` for `-e` and standard input.
    pub path: Option<PathBuf>,
    /// What messages call it.
    pub name: String,
    pub text: String,
    pub options: Options,
}

impl GrammarFlags {
    /// The grammar of `-e`, or else of the first operand, which is taken off the list.
    pub fn take(&self, operands: &mut Vec<PathBuf>) -> Outcome<Grammar> {
        match &self.pattern {
            Some(pattern) => Ok(self.grammar(None, "<pattern>".into(), pattern.clone())),
            None if operands.is_empty() => Err("name a grammar file, or give `-e PATTERN`".into()),
            None => self.read(operands.remove(0)),
        }
    }

    pub fn read(&self, path: PathBuf) -> Outcome<Grammar> {
        if path == Path::new("-") {
            let text = encoding::read_from(std::io::stdin().lock())
                .map_err(|cause| format!("cannot read standard input: {cause}"))?;
            return Ok(self.grammar(None, "<stdin>".into(), text));
        }
        let name = path.display().to_string();
        let text = encoding::read(&path).map_err(|message| match path.try_exists() {
            Ok(false) if !name.ends_with(".peg") => {
                message + "\nhelp: to give the pattern itself, write `-e` before it"
            }
            _ => message,
        })?;
        Ok(self.grammar(Some(path), name, text))
    }

    fn grammar(&self, path: Option<PathBuf>, name: String, text: String) -> Grammar {
        let (bytes, unicode) = (self.bytes, self.unicode);
        let options = Options { bytes, unicode, in_rust: true, ..Options::default() };
        Grammar { path, name, text, options }
    }
}

impl Grammar {
    pub fn origin(&self) -> Origin<'_> {
        Origin::file(&self.name, &self.text)
    }

    pub fn parse(&self) -> Parsed {
        syntax::parse(&self.text, Span::new(0, self.text.len()), &self.options)
    }

    pub fn show(&self, diagnostics: &[Diagnostic], reporter: Reporter) {
        for diagnostic in diagnostics {
            reporter.say(&(diagnostic.render(&self.origin()) + "\n"));
        }
    }

    /// Fails if writing to `output` would destroy the grammar's own file.
    pub fn protect_from(&self, output: Option<&Path>) -> Outcome<()> {
        let real = |path: Option<&Path>| path?.canonicalize().ok();
        match real(self.path.as_deref()) {
            Some(own) if real(output).as_ref() == Some(&own) => {
                Err(format!("the output would replace the grammar, {}", self.name).into())
            }
            _ => Ok(()),
        }
    }
}
