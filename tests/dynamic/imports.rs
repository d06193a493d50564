//! What imports mean, and how their mistakes are reported.

use repeg::{CompileError, Definitions, Pattern, Peg};
use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::PathBuf;

type Files<'f> = &'f [(&'f str, &'f str)];

fn definitions(files: Files<'_>) -> Definitions {
    let owned = files.iter().map(|&(path, text)| (path.into(), text.into()));
    let files: HashMap<PathBuf, String> = owned.collect();
    Definitions::new().imports(move |path| Ok(files.get(path).ok_or(ErrorKind::NotFound)?.clone()))
}

fn compile(source: &str, files: Files<'_>) -> Result<Peg, CompileError> {
    Peg::with_definitions(source, &definitions(files))
}

const A: &str = "#![import = 'a'] s <- x";
const BOTH: &str = "#![import = 'a'] #![import = 'b'] s <- x";

#[test]
fn imported_rules_join_the_grammar() {
    // Each has a subject that it accepts, and one that it refuses.
    let cases: &[(&str, Files<'_>, &str, &str)] = &[
        (
            A,
            &[("a", "\u{FEFF}x <- 'x' -- one\r\nunused <- 'u'\r\n#[message = 'm'] m <- .")],
            "x",
            "u",
        ),
        ("#![import = 'a'] s <- x  y <- '2'", &[("a", "x <- y  y <- '1'")], "2", "1"),
        (A, &[("a", "#![import = 'b'] y <- '2'"), ("b", "x <- y  y <- '1'")], "2", "1"),
        (
            A,
            &[("a", "#![import = 'd/b']"), ("d/b", "#![import = '../c']"), ("c", "x <- 'x'")],
            "x",
            "",
        ),
        (
            BOTH,
            &[("a", "#![import = 'c']"), ("b", "#![import = './c']"), ("c", "x <- 'x'")],
            "x",
            "",
        ),
        (BOTH, &[("a", "x <- '1'"), ("b", "#![import = 'a'] x <- '2'")], "2", "1"),
        (&format!("{BOTH} x <- '3'"), &[("a", "x <- '1'"), ("b", "x <- '2'")], "3", "1"),
        ("#![import = 'a'] s <- two<'a'>", &[("a", "two<p> <- p p")], "aa", "a"),
        ("#![import = 'a'] s <- x  two<p> <- p p", &[("a", "x <- two<'a'>")], "aa", "a"),
        ("#![import = 'a'] s <- 'a' %i 'bc'", &[("a", "#[skip] _ <- ' '")], "a BC", "a B C"),
        (
            "#![import = 'a'] s <- x  #[skip] _ <- ' '",
            &[("a", "x <- 'a' %i 'bc'")],
            "a BC",
            "a B C",
        ),
        ("#![import = 'a'] s <- 'a' 'b'  _ <- ' '", &[("a", "#[skip] _ <- ' '")], "ab", "a b"),
        ("#![import = 'a'] x x^'twice'", &[("a", "x <- 'x'")], "xx", "xxx"),
        ("#![unicode] #![import = 'a'] s <- x", &[("a", "x <- %a")], "é", "1"),
        (A, &[("a", "#![allow(hidden_alternative)] x <- 'a' / 'ab'")], "a", "ab"),
    ];
    for (source, files, accepted, refused) in cases {
        let peg = compile(source, files).unwrap();
        assert_eq!(peg.warnings(), [], "{source} {files:?}");
        assert!(peg.parse(*accepted).is_ok() && peg.parse(*refused).is_err(), "{source} {files:?}");
    }
}

#[test]
fn a_mistake_is_reported_once_in_its_own_file() {
    let cases: &[(&str, Files<'_>, &str, &str)] = &[
        (A, &[], "<pattern>:1:13", "cannot read a"),
        (A, &[("a", "\n#![import = 'b']")], "a:2:13", "cannot read b"),
        (A, &[("a", "x <- 'x'\n  y")], "a:2:3", "no rule named `y`"),
        (A, &[("a", "x <- 'x")], "a:1:6", "never closed"),
        (A, &[("a", "#![import = 'b']"), ("b", "#![import = 'a']")], "b:1:13", "cycle: a → b → a"),
        (BOTH, &[("a", "x <- '1'"), ("b", "x <- '2'")], "b:1:1", "`x` is in both a and b"),
        (A, &[("a", "x <- '1'\nx <- '2'")], "a:2:1", "defined twice"),
        (A, &[("a", "'x'")], "a:1:1", "holds only rules"),
        (A, &[("a", "#![bytes] x <- .")], "a:1:4", "this file is for bytes"),
        (A, &[("a", "#![unicode] x <- .")], "a:1:4", "this file is for Unicode"),
        ("#![import = 'a']", &[("a", "x <- .")], "<pattern>:1:13", "only imports"),
        ("#![import = 'a'] s <- x 'y", &[("a", "x <- 'x'")], "<pattern>:1:25", "never closed"),
        ("s <- x #![import = 'a'] t <- x", &[], "<pattern>:1:11", "before the first rule"),
        ("#[import = 'a'] s <- x", &[], "<pattern>:1:3", "an import is written"),
        ("#![import] x", &[], "<pattern>:1:4", "an import is written"),
    ];
    for (source, files, place, words) in cases {
        let error = compile(source, files).unwrap_err();
        let [only] = error.diagnostics() else { panic!("{error}") };
        let found =
            format!("{}:{}:{}", only.file().unwrap_or("<pattern>"), only.line(), only.column());
        assert!(found == *place && only.message().contains(words), "{error}");
        assert!(error.to_string().contains(&format!("--> {place}\n")), "{error}");
    }
}

#[test]
fn a_pattern_reads_no_file_of_its_own_accord() {
    let error = Peg::new("#![import = 'Cargo.toml'] s <- x").unwrap_err();
    let [only] = error.diagnostics() else { panic!("{error}") };
    assert!(only.help()[0].contains("imports(read)"), "{error}");
}

#[test]
fn an_imported_rule_uses_the_definitions() {
    let definitions =
        definitions(&[("a", "x <- %word")]).pattern("word", Peg::new("{%a+}").unwrap());
    assert_eq!(Peg::with_definitions(A, &definitions).unwrap().parse("hi").unwrap(), ["hi"]);
}

#[test]
fn imports_are_bounded() {
    type Read = fn(&str) -> String;
    let cases: [(Read, &str); 3] = [
        (|name| format!("#![import = '{name}a']"), "deeper than the limit of 32"),
        (
            |name| if name == "a" { "#![import = 'b']".repeat(1000) } else { String::new() },
            "1000 imports",
        ),
        (|name| format!("#![import = '{name}a']{}", " ".repeat(400_000)), "1048576 bytes"),
    ];
    for (read, words) in cases {
        let definitions = Definitions::new().imports(move |path| Ok(read(path.to_str().unwrap())));
        let error = Peg::with_definitions(A, &definitions).unwrap_err();
        assert!(error.message().contains(words), "{}", error.message());
    }
}

#[test]
fn the_tree_of_a_bare_pattern_has_a_root_with_no_name() {
    let peg = compile("#![import = 'a'] x x", &[("a", "x <- 'x'")]).unwrap();
    let tree = peg.tree("xx").unwrap();
    assert_eq!(tree.root().rule(), Peg::new("'xx'").unwrap().tree("xx").unwrap().root().rule());
    assert_eq!(Vec::from_iter(tree.root().children().map(|node| node.rule())), ["x", "x"]);
}
