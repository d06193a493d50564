//! Hover, completion, the outline, highlighting and formatting.

use crate::editor::{Editor, each, range};
use serde_json::json;

#[test]
fn hover_shows_the_head_the_docs_and_what_a_rule_yields() {
    let text = "a <- n -- Not this.\n-- A number.\n#[doc = 'In decimal.']\n#[token] n: u8 <- {%d+}";
    let hover = Editor::with(text).ask_at("hover", "a.peg", "<- ‸n", json!({}));
    let value = "```peg\n#[token] n: u8\n```\n\nA number.\nIn decimal.\n\nYields `u8`.";
    assert_eq!(hover["result"]["contents"]["value"], value);
    for (text, end) in [
        ("a <- b b <- 'x'", "Yields nothing."),
        ("a <- b b <- {} c c <- {'x'} b?", "Yields a position, text."),
        ("a: Vec<u8> <- b b <- {| {%d}* |}", "Yields a `Vec` of text."),
        ("a: (usize, u8) <- b b <- {} {%d}", "Yields a position, then text."),
        ("a <- b b <- ('x'", "b\n```"),
    ] {
        let hover = Editor::with(text).ask_at("hover", "a.peg", "<- ‸b", json!({}));
        let value = hover["result"]["contents"]["value"].as_str().unwrap();
        assert!(value.ends_with(end), "{value}");
    }
}

#[test]
fn completion_depends_on_what_stands_before_the_cursor() {
    for (marked, offered, withheld) in [
        ("a <- (it‸\nitem <- 'x'", "item", "it"),
        ("a <- ‸\nitem <- 'x' oops", "item", "oops"),
        ("a <- 'x'‸ f<p> <- p", "f", "p"),
        ("a <- 'x' f<p> <- ‸", "p", "alpha"),
        ("a <- %‸", "alpha", "a_rule"),
        ("word <- [%d‸", "digit", "word"),
        ("a <- %common::e‸", "email", "alpha"),
        ("a <- 'x'\n#[‸\nb <- 'y'", "token", "import"),
        ("a <- 'x'\n#[to‸]\nb <- 'y'", "token", "a"),
        ("#![‸", "import", "token"),
        ("#[allow(‸)] a <- 'x'", "unused_rule", "token"),
        ("a <- {:tag: . :} =‸", "tag", "a"),
        ("a <- 'x'^lost 'y'^‸", "lost", "alpha"),
    ] {
        let mut editor = Editor::with(&marked.replace('‸', ""));
        let items = editor.ask_at("completion", "a.peg", marked, json!({}));
        let labels = each(&items["result"], "label");
        assert!(labels.contains(&offered) && !labels.contains(&withheld), "{marked}: {labels:?}");
    }
    for marked in ["a <- 'x‸'", "a <- 'x' -- %‸", "a <- [a‸]", "a <- . -> { |x‸| x }"] {
        let mut editor = Editor::with(&marked.replace('‸', ""));
        let items = editor.ask_at("completion", "a.peg", marked, json!({}));
        assert_eq!(items.get("result"), Some(&json!(null)), "{marked}");
    }
}

#[test]
fn completion_offers_imported_rules_in_place_of_the_word() {
    let mut editor = Editor::with_files(&[("lex.peg", "word: u8 <- {%d}")]);
    editor.open("a.peg", "#![import = 'lex.peg']\nall <- wo");
    let item = &editor.ask_at("completion", "a.peg", "wo‸", json!({}))["result"][1];
    assert_eq!(item["textEdit"], json!({ "range": range(1, 7, 9), "newText": "word" }));
    assert_eq!(item["detail"], "word: u8");
}

#[test]
fn the_outline_nests_grammars_and_survives_mistakes() {
    let mut editor = Editor::with("a <- (b <- 'x' c <- 'y') -- no\n#[memo] f<p> <- (p\nz <- ");
    let symbols = &editor.ask("documentSymbol", "a.peg", json!({}))["result"];
    assert_eq!(each(symbols, "name"), ["a", "f", "z"]);
    assert_eq!(each(&symbols[0]["children"], "name"), ["b", "c"]);
    assert_eq!([&symbols[0]["range"], &symbols[1]["range"]], [&range(0, 0, 24), &range(1, 0, 18)]);
    assert_eq!(symbols[1]["selectionRange"], range(1, 8, 9));
}

#[test]
fn highlighting_names_each_token_and_splits_it_at_line_ends() {
    let text = "#[memo] f<p>: T <- {:g: p^2 :} [a]^l 'x' -> {\nv } -- c";
    let mut editor = Editor::start();
    let reply = editor.request("initialize", json!({}));
    let types = &reply["result"]["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    editor.open("a.peg", text);
    let data = editor.ask("semanticTokens/full", "a.peg", json!({}))["result"]["data"].take();
    let (mut line, mut column, mut tokens) = (0, 0, Vec::new());
    for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let written = &text.lines().nth(line).unwrap()[column..][..token[2]];
        let (kind, mark) = (types[token[3]].as_str().unwrap(), "!".repeat(token[4]));
        tokens.extend((kind != "operator").then(|| format!("{kind}{mark} {written}")));
    }
    let expected = "decorator #[memo], function! f, parameter! p, type T, property! g, parameter p, \
        number 2, regexp [a], event l, string 'x', macro {, macro v }, comment -- c";
    assert_eq!(tokens.join(", "), expected);
}

#[test]
fn formatting_keeps_the_line_ends_and_refuses_a_syntax_error() {
    let params = json!({ "options": { "tabSize": 4, "insertSpaces": true } });
    for end in ["\n", "\r\n"] {
        let mut editor = Editor::with(&format!("a<-b/'x'{end}b<-'y'{end}"));
        let edits = editor.ask("formatting", "a.peg", params.clone());
        let formatted = editor.edited("a.peg", &edits["result"]);
        assert_eq!(formatted, format!("a <- b / 'x'{end}b <- 'y'{end}"));
        editor.open("a.peg", &formatted);
        assert_eq!(editor.ask("formatting", "a.peg", params.clone())["result"], json!([]));
    }
    let refusal = Editor::with("a <- 'x'\nb <- ('y'").ask("formatting", "a.peg", params);
    assert!(refusal["error"]["message"].as_str().unwrap().starts_with("line 2: "));
}
