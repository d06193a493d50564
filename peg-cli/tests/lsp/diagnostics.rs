//! Errors, warnings and their quick fixes.

use crate::editor::{Editor, range};
use serde_json::json;

#[test]
fn diagnostics_are_pushed_after_each_edit_and_cleared_on_closing() {
    let mut editor = Editor::with("list <- itme\nitem <- 'x'");
    let error = &editor.read()["params"]["diagnostics"][0];
    assert_eq!(error["message"], "there is no rule named `itme`\nhelp: did you mean `item`?");
    assert_eq!((&error["range"], &error["severity"]), (&range(0, 8, 12), &json!(1)));

    let document = json!({ "uri": editor.uri("a.peg"), "version": 2 });
    let changes = json!([{ "text": "list <- 'y'\nitem <- 'x'" }]);
    let params = json!({ "textDocument": document, "contentChanges": changes });
    editor.notify("textDocument/didChange", params);
    let pushed = &editor.read()["params"];
    assert_eq!(pushed["version"], 2);
    assert_eq!(pushed["diagnostics"][0]["code"], "unused_rule");
    assert_eq!(pushed["diagnostics"][0]["severity"], 2);

    editor.notify("textDocument/didClose", json!({ "textDocument": document }));
    assert_eq!(editor.read()["params"]["diagnostics"], json!([]));
}

#[test]
fn a_mistake_in_an_import_is_shown_there_and_unsaved_text_counts() {
    let mut editor = Editor::with_files(&[("lé x.peg", "\r\nword <- leter\r\n")]);
    editor.open("a.peg", "#![import = 'lé x.peg']\nall <- word\nletter <- %a");
    assert!(editor.diagnostics("a.peg").is_empty());
    assert_eq!(editor.diagnostics("lé x.peg")[0]["range"], range(1, 8, 13));
    editor.open("lé x.peg", "word <- letter");
    assert!(editor.diagnostics("lé x.peg").is_empty());
}

#[test]
fn an_imported_file_is_checked_as_a_part_of_its_open_importer() {
    let mut editor = Editor::with("list<p> <- p (comma p)*\nspare <- 'x'");
    assert!(!editor.diagnostics("a.peg").is_empty());
    editor.open("b.peg", "#![import = 'a.peg']\nall <- list<%d>\ncomma <- ','");
    assert!(editor.diagnostics("a.peg").is_empty());
}

#[test]
fn a_cycle_of_imports_is_reported() {
    let mut editor = Editor::with("#![import = 'b.peg']\na <- b");
    editor.open("b.peg", "#![import = 'a.peg']\nb <- 'x'");
    assert!(editor.diagnostics("b.peg")[0]["message"].as_str().unwrap().contains("cycle"));
}

#[test]
fn a_quick_fix_cures_its_diagnostic() {
    for (text, fixed) in [
        ("a <- itme item <- 'x'", "a <- item item <- 'x'"),
        ("a <- <itme> item <- 'x'", "a <- <item> item <- 'x'"),
        ("a <- {:tag: %a :} =tga", "a <- {:tag: %a :} =tag"),
        ("a <- %common::emial", "a <- %common::email"),
        ("#[mmeo] a <- 'x'", "#[memo] a <- 'x'"),
        ("a <- digit", "a <- %digit"),
        ("a <- 'x' EOF", "a <- 'x' !."),
        ("a <- 'x' | 'y'", "a <- 'x' / 'y'"),
        ("a ::= 'x'", "a <- 'x'"),
        ("a <- 'x'{2,}", "a <- 'x'^+2"),
        (r"a <- \d", "a <- %d"),
        (r"a <- '\n'", "a <- %nl"),
        (r"a <- '\r\n'", "a <- %cr %nl"),
        ("a <- %x7F-20", "a <- %x20-7F"),
        ("a <- {:n: %d :} %a^n", "a <- {:n: %d :} %a^=n"),
        ("#![bytes] a: u16 <- { .^2 }", "#![bytes] a: u16 <- %<u16be>"),
        ("#![bytes] a <- %<u16>", "#![bytes] a <- %<u16be>"),
        ("a <- %<u8>", "#![bytes]\na <- %<u8>"),
        ("a <- 'x' b <- 'y'", "a <- 'x' #[allow(unused_rule)] b <- 'y'"),
    ] {
        let mut editor = Editor::with(text);
        let found = editor.diagnostics("a.peg");
        let params = json!({ "range": found[0]["range"], "context": { "diagnostics": found } });
        let action = &editor.ask("codeAction", "a.peg", params)["result"][0];
        assert_eq!(editor.edited("a.peg", &action["edit"]["changes"][editor.uri("a.peg")]), fixed);
        editor.open("a.peg", fixed);
        assert!(editor.diagnostics("a.peg").is_empty(), "{fixed}");
    }
}
