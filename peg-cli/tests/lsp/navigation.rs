//! Definitions, references and renaming.

use crate::editor::{Editor, each, range};
use serde_json::json;

/// Each `‸` is a mention of the same thing, which is named `x`; no other `x` is.
const MENTIONS: [&str; 14] = [
    "a <- ‸x <‸x> 'x' [x] %x -> x -- x\n‸x <- 'y' -> { |x| x }",
    "a <- 'y'^‸x %{‸x}\n‸x <- .",
    "a <- 'y'^‸x / 'z'^‸x",
    "a <- f<x> x <- 'y' f<‸x> <- ‸x ‸x g<x> <- x",
    "a <- f<f<‸x>> ‸x ‸x <- 'y' f<x> <- x",
    "#![bytes] a <- {:‸x: %<u8> :} .^=‸x =‸x $‸x {:x:} x <- 'y'",
    "a <- ‸x (x <- 'y' x?) ‸x ‸x <- 'z'",
    "a <- x (‸x <- 'y' ‸x?) x x <- 'z'",
    "a: x <- ‸x -> x::f\n#[expected = 'x]'] ‸x: Vec<x> <- {| {'y'} |}",
    "a <- ‸x 'one\nx <- two' ‸x <- 'y'",
    "a <- ‸x ( ‸x\n‸x <- 'y'\nb <- ‸x",
    "a <- ‸x 'open\n‸x <- 'y' [a-\nb <- ‸x [z]",
    "a <- ‸x -> { |v|\n‸x <- 'y' ->\nb <- ‸x /",
    "a <- ‸x b\nb <-\n‸x <- ) 'y'",
];

#[test]
fn renaming_from_any_mention_changes_them_all_and_nothing_else() {
    for marked in MENTIONS {
        let mut editor = Editor::with(&marked.replace('‸', ""));
        for (at, _) in marked.match_indices('‸') {
            let context = marked[..at].replace('‸', "") + "‸";
            let edit = &editor.ask_at("rename", "a.peg", &context, json!({ "newName": "new" }));
            let edits = &edit["result"]["changes"][editor.uri("a.peg")];
            assert_eq!(editor.edited("a.peg", edits), marked.replace("‸x", "new"), "{context}");
        }
    }
}

#[test]
fn each_kind_of_name_has_a_definition() {
    let text = "a <- {:g: f<b> :} =g 'x'^b\nb <- 'y'\nf<p> <- p+ (";
    let mut editor = Editor::with(text);
    for (context, place) in [
        ("<‸b>", range(1, 0, 1)),
        ("^b‸", range(1, 0, 1)),
        ("=‸g", range(0, 7, 8)),
        ("‸p+", range(2, 2, 3)),
    ] {
        let found = editor.ask_at("definition", "a.peg", context, json!({}));
        assert_eq!(found["result"], json!([{ "uri": editor.uri("a.peg"), "range": place }]));
    }
}

#[test]
fn a_call_in_an_import_leads_to_the_rule_that_replaces_its_own() {
    let mut editor = Editor::with_files(&[("lex.peg", "number <- digit+\ndigit <- [0-9]")]);
    editor.open("a.peg", "#![import = 'lex.peg']\nall <- number\ndigit <- [01]");
    let number = editor.ask_at("definition", "a.peg", "‸number", json!({}));
    assert_eq!(each(&number["result"], "uri"), [editor.uri("lex.peg")]);
    let digit = editor.ask_at("definition", "lex.peg", "‸digit+", json!({}));
    assert_eq!(each(&digit["result"], "uri"), [editor.uri("a.peg")]);
}

#[test]
fn references_and_renaming_reach_importers_that_are_not_open() {
    let mut editor = Editor::with_files(&[
        ("lex.peg", "word <- %a+"),
        ("b.peg", "#![import = 'lex.peg'] b <- word taken taken <- '.'"),
        ("other.peg", "word <- 'x'"),
    ]);
    editor.open("a.peg", "#![import = 'lex.peg'] a <- word");
    for (declaration, files) in [(false, 2), (true, 3)] {
        let context = json!({ "context": { "includeDeclaration": declaration } });
        let found = editor.ask_at("references", "a.peg", "‸word", context);
        let all = ["a.peg", "b.peg", "lex.peg"].map(|name| editor.uri(name));
        assert_eq!(each(&found["result"], "uri"), all[..files]);
    }
    let edit = editor.ask_at("rename", "a.peg", "‸word", json!({ "newName": "name" }));
    let changes = &edit["result"]["changes"];
    assert_eq!(changes.as_object().unwrap().len(), 3);
    assert_eq!(editor.edited("lex.peg", &changes[editor.uri("lex.peg")]), "name <- %a+");
    let refusal = editor.ask_at("rename", "a.peg", "‸word", json!({ "newName": "taken" }));
    assert_eq!(refusal["error"]["message"], "`taken` is taken, at b.peg:1");
}

#[test]
fn renaming_refuses_what_is_no_name_or_would_change_the_meaning() {
    let mut editor =
        Editor::with("a <- f<b>^lost {:g: '' :} {:h: '' :}\nb <- 'x'\nf<p, q> <- p q b");
    for (context, new, cause) in [
        ("‸b <-", "", "not a name"),
        ("‸b <-", "1st", "not a name"),
        ("‸b <-", "a-b", "not a name"),
        ("‸b <-", "a", "taken"),
        ("‸b <-", "lost", "taken"),
        ("‸b <-", "p", "taken"),
        ("<‸p", "q", "taken"),
        ("<‸p", "b", "taken"),
        (":‸g", "h", "taken"),
        ("'‸x'", "y", "only a rule"),
    ] {
        let refusal = editor.ask_at("rename", "a.peg", context, json!({ "newName": new }));
        assert!(refusal["error"]["message"].as_str().unwrap().contains(cause), "{context} {new}");
    }
    let mut prepare = |at| editor.ask_at("prepareRename", "a.peg", at, json!({}))["result"].take();
    assert_eq!([prepare("lo‸st"), prepare("'‸x'")], [range(0, 10, 14), json!(null)]);
}
