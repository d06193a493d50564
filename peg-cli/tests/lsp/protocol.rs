//! The life of a session, positions, and messages that are wrong.

use crate::editor::{Editor, range};
use serde_json::{Value, json};

const METHODS: [&str; 10] = [
    "codeAction",
    "completion",
    "definition",
    "documentSymbol",
    "formatting",
    "hover",
    "prepareRename",
    "references",
    "rename",
    "semanticTokens/full",
];

/// Parameters that suit every method.
fn everything(line: u32, character: u32) -> Value {
    json!({
        "position": { "line": line, "character": character },
        "range": range(line, 0, character),
        "context": { "diagnostics": [], "includeDeclaration": true },
        "options": { "tabSize": 4, "insertSpaces": true },
        "newName": "new",
    })
}

#[test]
fn a_session_runs_from_initialize_to_exit() {
    let mut editor = Editor::start();
    assert_eq!(editor.request("shutdown", json!(null))["error"]["code"], -32002);
    assert_eq!(editor.request("initialize", json!({}))["result"]["serverInfo"]["name"], "repeg");
    assert_eq!(editor.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.request("shutdown", json!(null)).get("result"), Some(&json!(null)));
    assert_eq!(editor.ask("hover", "a.peg", everything(0, 0))["error"]["code"], -32600);
    editor.notify("exit", json!(null));
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
    assert_eq!(Editor::with("").server.wait().unwrap().code(), Some(1));
}

#[test]
fn columns_count_what_the_editor_asks_for() {
    for (offered, chosen, column, mark) in [
        (json!(null), "utf-16", 11, 1),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 14, 3),
        (json!(["utf-32"]), "utf-32", 10, 1),
    ] {
        let mut editor = Editor::start();
        let capabilities = json!({ "general": { "positionEncodings": offered } });
        let reply = editor.request("initialize", json!({ "capabilities": capabilities }));
        assert_eq!(reply["result"]["capabilities"]["positionEncoding"], chosen);
        for (start, line, column) in
            [("", 0, column), ("\u{FEFF}", 0, column + mark), ("\u{FEFF}-- é\r\n\r\n", 2, column)]
        {
            editor.open("untitled:1", &format!("{start}a <- 'é😀' b\r\n"));
            let place = range(line, column, column + 1);
            assert_eq!(editor.diagnostics("untitled:1")[0]["range"], place);
            let found = editor.ask("prepareRename", "untitled:1", everything(line, column));
            assert_eq!(found["result"], place);
        }
    }
}

#[test]
fn wrong_messages_are_answered_and_the_session_goes_on() {
    let mut editor = Editor::with_files(&[]);
    for (body, code) in [(&b"{oops"[..], -32700), (b"\xFF", -32700), (b"", -32700), (b"7", -32600)]
    {
        editor.write(format!("noise\r\nContent-Length: {}\r\n\r\n", body.len()).as_bytes());
        editor.write(body);
        assert_eq!(editor.read()["error"]["code"], code);
    }
    editor.notify("no/such", json!(1));
    editor.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
    assert_eq!(editor.request("no/such", json!(null))["error"]["code"], -32601);
    editor.open("a.peg", "a <- 'é'");
    for method in METHODS {
        assert_eq!(
            editor.request(&format!("textDocument/{method}"), json!([]))["error"]["code"],
            -32602
        );
        for (name, line) in [("a.peg", 0), ("a.peg", u32::MAX), ("never.peg", 0)] {
            let reply = editor.ask(method, name, everything(line, u32::MAX));
            assert!(reply.get("result").is_some() || method == "rename", "{method}: {reply}");
        }
    }
}

#[test]
fn every_feature_answers_at_each_key_of_typing_a_grammar() {
    let text = "#![bytes] #[allow(x)] a: Vec<u8> <- f<f<[^]é]>> {:g: %<u8> :} .^=g -> { |x| '}' } \
        -- é\n#[doc = 'é'] f<p> <- (b <- %x00-1F^l %{l}) T::V(_) <! p => <T>::é é 'é'";
    let mut editor = Editor::with("");
    for (typed, _) in text.char_indices() {
        for text in [&text[..typed], &text[typed..]] {
            editor.open("a.peg", text);
            editor.diagnostics("a.peg");
            for method in METHODS {
                let reply = editor.ask(method, "a.peg", everything(0, typed as u32));
                assert!(
                    reply.get("result").is_some() || reply["error"]["code"] == -32803,
                    "{text}"
                );
            }
            let outline = editor.ask("documentSymbol", "a.peg", json!({}));
            assert!(outline["result"].is_array(), "{text}");
        }
    }
}
