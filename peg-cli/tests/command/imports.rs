//! Every subcommand follows a grammar's imports.

use crate::shell::Shell;

fn shell() -> Shell {
    let shell = Shell::new(&[]);
    std::fs::create_dir(shell.0.path().join("g")).unwrap();
    shell.write("g/pair.peg", "#![import = 'lexical.peg']\npair <- number '=' number\n");
    let lexical = "\u{FEFF}number <- {digit+}\r\ndigit <- [0-9]\r\nspare <- 'x'\r\n";
    shell.write("g/lexical.peg", Vec::from_iter(lexical.encode_utf16().flat_map(u16::to_le_bytes)));
    shell
}

#[test]
fn a_path_starts_at_the_grammar_or_else_at_the_current_directory() {
    let (shell, bare) = (shell(), "#![import = 'g/lexical.peg'] number");
    shell.run(&["check", "--deny-warnings", "g/pair.peg"], "").prints(0, "");
    shell.run(&["check", "--no-rust", "-"], bare).prints(0, "");
    shell.run(&["match", "--json", "g/pair.peg"], "1=2").prints(0, "[\"1\",\"2\"]\n");
    shell.run(&["find", "-e", bare], "a\nb1\n").prints(0, "b1\n");
    shell.run(&["replace", "g/pair.peg", "%2=%1"], "1=2\n").prints(0, "2=1\n");
    assert!(shell.run(&["gen", "g/pair.peg"], "").out.contains("pub struct Pair;"));
    let page = shell.run(&["diagram", "--format", "html", "-e", bare], "").out;
    assert!(page.contains("<h2>pattern</h2>") && page.contains("digit &lt;- [0-9]"), "{page}");
}

#[test]
fn a_mistake_is_placed_in_its_own_file() {
    let shell = shell();
    shell.write("g/lexical.peg", "\nnumber <- digit+\n");
    for command in ["check", "gen", "match", "find", "diagram"] {
        shell.run(&[command, "g/pair.peg"], "").says(1, "lexical.peg:2:11");
    }
    let json = shell.run(&["check", "--json", "g/pair.peg"], "").out;
    let record = &serde_json::from_str::<serde_json::Value>(&json).unwrap()[0];
    assert!(record["file"].as_str().unwrap().ends_with("lexical.peg"), "{json}");
    assert!(record["line"] == 2 && record["end_column"] == 16, "{json}");
}

#[test]
fn a_file_that_cannot_be_imported_is_refused_with_its_cause() {
    let shell = shell();
    shell.write("wide.peg", b"\xFF\xFE\0\0x\0\0\0");
    shell.write("self.peg", "#![import = 'g/../self.peg'] s <- .");
    for (path, words) in [
        ("none.peg", "relative to the current directory"),
        ("g", "not a regular file"),
        ("wide.peg", "it is UTF-32"),
        ("self.peg", "cycle: self.peg → self.peg"),
    ] {
        shell.run(&["check", "-e", &format!("#![import = '{path}'] s")], "").says(1, words);
    }
    shell.run(&["check", "self.peg"], "").says(1, "cycle: self.peg → self.peg");
}

#[test]
fn no_output_replaces_an_import() {
    shell()
        .run(&["gen", "g/pair.peg", "-o", "g/lexical.peg"], "")
        .says(2, "would replace the import");
}
