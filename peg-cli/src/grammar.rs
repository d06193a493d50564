//! Where a grammar comes from, and how its diagnostics are shown.

use crate::report::{Outcome, Reporter};
use clap::Args;
use repeg_compiler::diagnostic::{Diagnostic, Origin, Span};
use repeg_compiler::pipeline::Options;
use repeg_compiler::syntax::{self, Imports, Parsed, Store};
use repeg_compiler::{encoding, regex};
use std::path::{Path, PathBuf};

/// The flags of every subcommand that say what the grammar is.
#[derive(Args)]
pub struct GrammarFlags {
    /// The pattern itself, in place of a grammar file
    #[arg(short = 'e', long, value_name = "PATTERN", allow_hyphen_values = true)]
    pattern: Option<String>,
    /// The syntax of the grammar or the pattern
    #[arg(long, default_value = "re")]
    syntax: Syntax,
    /// Let the letters of a regular expression match in either case
    #[arg(short, long)]
    ignore_case: bool,
    /// Match bytes rather than text, as #[bytes] does
    #[arg(long)]
    bytes: bool,
    /// Widen %a, %s and the other classes to Unicode, as #[unicode] does
    #[arg(long)]
    unicode: bool,
}

/// The arguments of a subcommand that turns one grammar into one file.
#[derive(Args)]
pub struct Conversion {
    /// The grammar file; - is standard input
    #[arg(value_name = "GRAMMAR", required_unless_present = "pattern", conflicts_with = "pattern")]
    file: Option<PathBuf>,
    #[command(flatten)]
    flags: GrammarFlags,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

impl Conversion {
    /// Reads the grammar. Fails if writing the output would destroy one of the grammar's files.
    pub fn grammar(&self) -> Outcome<Grammar> {
        let grammar = self.flags.take(&mut Vec::from_iter(self.file.clone()))?;
        let real = |path: &Option<PathBuf>| path.as_ref()?.canonicalize().ok();
        let Some(output) = real(&self.output) else { return Ok(grammar) };
        if real(&grammar.path).as_ref() == Some(&output) {
            return Err(format!("the output would replace the grammar, {}", grammar.name).into());
        }
        match grammar.options.imports.files.iter().find(|file| file.identity == output) {
            Some(file) => Err(format!("the output would replace the import {}", file.name).into()),
            None => Ok(grammar),
        }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Syntax {
    /// LPeg's re, as in peg!
    #[value(alias = "peg")]
    Re,
    /// POSIX regular expressions with PCRE's extensions, as in regex!
    #[value(alias = "posix")]
    Regex,
    /// Scheme regular expressions, as in sre!
    Sre,
    /// Dao's patterns, as in dao!
    Dao,
}

/// The text of a grammar, and how to read it.
pub struct Grammar {
    /// `None` for `-e` and standard input.
    pub path: Option<PathBuf>,
    /// What messages call it.
    pub name: String,
    /// Its own text, and then that of the files that it imports.
    pub text: String,
    pub options: Options,
    /// Set if the text is a regular expression, to which `options` does not apply.
    pub regex: Option<regex::Options>,
}

impl GrammarFlags {
    /// The grammar of `-e`, or else of the first operand, which is taken off the list.
    pub fn take(&self, operands: &mut Vec<PathBuf>) -> Outcome<Grammar> {
        if self.ignore_case && matches!(self.syntax, Syntax::Re) {
            let help = "in a grammar, write `%i` before a literal or a class";
            return Err(format!("`--ignore-case` is for regular expressions\nhelp: {help}").into());
        }
        match &self.pattern {
            Some(pattern) => Ok(self.grammar(None, "<pattern>".into(), pattern.clone())),
            None if operands.is_empty() => Err("name a grammar file, or give `-e PATTERN`".into()),
            None => self.read(operands.remove(0)),
        }
    }

    fn read(&self, path: PathBuf) -> Outcome<Grammar> {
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

    fn grammar(&self, path: Option<PathBuf>, name: String, mut text: String) -> Grammar {
        let (bytes, unicode) = (self.bytes, self.unicode);
        let mut options = Options { bytes, unicode, in_rust: true, ..Options::default() };
        let syntax = match self.syntax {
            Syntax::Re => None,
            Syntax::Regex => Some(regex::Syntax::Posix),
            Syntax::Sre => Some(regex::Syntax::Sre),
            Syntax::Dao => Some(regex::Syntax::Dao),
        };
        let case_insensitive = self.ignore_case;
        let regex = syntax.map(|syntax| regex::Options {
            syntax,
            bytes,
            unicode,
            case_insensitive,
            ..Default::default()
        });
        // The line end that editors put at the end of a file is no part of a regular expression.
        if regex.is_some() && self.pattern.is_none() && text.ends_with('\n') {
            text.pop();
        }
        if regex.is_none() {
            let (span, file) = (Span::new(0, text.len()), path.as_deref());
            options.imports = Imports::load(&mut text, span, false, file, Store::current());
        }
        Grammar { path, name, text, options, regex }
    }
}

impl Grammar {
    /// The file that `diagnostic` is about, and the diagnostic with its place in that file.
    pub fn place(&self, diagnostic: &Diagnostic) -> (Origin<'_>, Diagnostic) {
        self.options.imports.place(diagnostic, &self.name, &self.text)
    }

    /// Where its own text is.
    pub fn span(&self) -> Span {
        Span::new(0, self.options.imports.own(&self.text).len())
    }

    /// Reads it as `re` syntax.
    pub fn parse(&self) -> Parsed {
        syntax::parse(&self.text, self.span(), &self.options)
    }

    /// Lets `^` and `$` match at the ends of each line, as they do in grep and sed.
    pub fn by_lines(self) -> Self {
        Grammar {
            regex: self.regex.map(|options| regex::Options { multi_line: true, ..options }),
            ..self
        }
    }

    /// Reports each of `diagnostics`, in the file that it is about.
    pub fn show(&self, diagnostics: &[Diagnostic], reporter: Reporter) {
        for diagnostic in diagnostics {
            let (origin, placed) = self.place(diagnostic);
            reporter.say(&(placed.render(&origin) + "\n"));
        }
    }
}
