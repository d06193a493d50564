//! Formatting keeps the compiled grammar and the comments, and a second run changes nothing.

use super::generator::Generator;
use crate::shell::Shell;
use repeg_compiler::diagnostic::Span;
use repeg_compiler::syntax::{self, Imports, Options, Store};
use repeg_compiler::{encoding, pipeline};
use std::path::{Path, PathBuf};

/// The program that `text` compiles to, or else its errors. It imports as the file at `path` does.
fn compiled(text: &str, path: Option<&Path>) -> Result<String, Vec<String>> {
    let (span, mut text) = (Span::new(0, text.len()), text.to_string());
    let imports = Imports::load(&mut text, span, false, path, Store::current());
    let options = Options { in_rust: true, ignores_types: true, imports, ..Options::default() };
    let mut parsed = syntax::parse(&text, span, &options);
    // Random captures fit no type, so a grammar of tokens is compiled as one over their kinds.
    parsed.options.token_type = None;
    let compilation = pipeline::compile_parsed(parsed, &text);
    let errors = compilation.diagnostics.into_iter().map(|error| error.message);
    compilation.output.map(|output| format!("{:?}", output.program)).ok_or(errors.collect())
}

/// Formats all the `texts`, and checks that only white space changes, and only once.
fn formatted(texts: &[&str]) -> Vec<String> {
    let (shell, names) = (Shell::new(&[]), Vec::from_iter((0..texts.len()).map(|n| n.to_string())));
    names.iter().zip(texts).for_each(|(name, text)| shell.write(name, text));
    let names = Vec::from_iter(names.iter().map(String::as_str));
    shell.run(&[&["fmt"], &names[..]].concat(), "").prints(0, "");
    shell.run(&[&["fmt", "--check"], &names[..]].concat(), "").prints(0, "");
    let results = Vec::from_iter(names.iter().map(|name| shell.text(name)));
    for (before, after) in texts.iter().zip(&results) {
        assert_eq!(before.replace(char::is_whitespace, ""), after.replace(char::is_whitespace, ""));
    }
    results
}

/// The grammar files under `folder`, apart from what is hidden or built.
fn grammars(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(Result::unwrap);
    let found = entries.flat_map(|entry| match entry.file_name().to_string_lossy() {
        name if name.starts_with('.') || name == "target" => Vec::new(),
        _ if entry.file_type().unwrap().is_dir() => grammars(&entry.path()),
        name => Vec::from_iter(name.ends_with(".peg").then(|| entry.path())),
    });
    found.collect()
}

#[test]
fn the_grammars_of_the_repository_keep_their_meaning() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    // Outside the repository there are only the package's own.
    let root = package.parent().filter(|root| root.join("peg-cli") == package).unwrap_or(package);
    let read =
        grammars(root).into_iter().filter_map(|path| Some((encoding::read(&path).ok()?, path)));
    let is_valid = |(text, path): &(String, PathBuf)| {
        compiled(text, Some(path)).is_ok()
            || syntax::parse_alone(text, Span::new(0, text.len())).is_ok()
    };
    let files = Vec::from_iter(read.filter(is_valid));
    assert!(!files.is_empty());
    let results = formatted(&Vec::from_iter(files.iter().map(|file| file.0.as_str())));
    for ((before, path), after) in files.iter().zip(results) {
        assert_eq!(
            compiled(before, Some(path)),
            compiled(&after, Some(path)),
            "{}",
            path.display()
        );
    }
}

#[test]
fn random_grammars_keep_their_meaning_and_comments() {
    let mut generator = Generator(1);
    let cases = Vec::from_iter((0..500).map(|_| generator.grammar()));
    let results = formatted(&Vec::from_iter(cases.iter().map(|case| case.0.as_str())));
    for ((before, comments), after) in cases.iter().zip(results) {
        let program =
            compiled(before, None).unwrap_or_else(|errors| panic!("{errors:?}\n{before}"));
        assert_eq!(Ok(program), compiled(&after, None), "{before}\n{after}");
        let kept = after.lines().filter_map(|line| line.find("--#").map(|at| &line[at..]));
        assert_eq!(&Vec::from_iter(kept), comments, "{before}\n{after}");
    }
}
