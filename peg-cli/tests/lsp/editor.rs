//! A client of the server, with a scratch folder.

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Editor {
    pub server: Child,
    output: BufReader<ChildStdout>,
    pub folder: tempfile::TempDir,
    /// The text of each file, by its URI.
    texts: HashMap<String, String>,
    /// The latest diagnostics of each file, by its URI.
    published: HashMap<String, Value>,
    requests: i32,
}

impl Editor {
    /// Starts a server, and says nothing to it.
    pub fn start() -> Editor {
        let mut command = Command::new(env!("CARGO_BIN_EXE_repeg"));
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (texts, published) = Default::default();
        let folder = tempfile::tempdir().unwrap();
        Editor { server, output, folder, texts, published, requests: 0 }
    }

    /// Starts a session in a folder that holds `files`.
    pub fn with_files(files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::start();
        for (name, text) in files {
            std::fs::write(editor.folder.path().join(name), text).unwrap();
            editor.texts.insert(editor.uri(name), text.to_string());
        }
        editor.request("initialize", json!({ "capabilities": {}, "rootUri": editor.uri("") }));
        editor
    }

    /// Starts a session with `text` open as `a.peg`.
    pub fn with(text: &str) -> Editor {
        let mut editor = Editor::with_files(&[]);
        editor.open("a.peg", text);
        editor
    }

    /// The URI of a file in the folder, unless `name` is a URI.
    pub fn uri(&self, name: &str) -> String {
        let folder = self.folder.path().display().to_string().replace('\\', "/");
        let path = format!("{}/{name}", folder.trim_start_matches('/'));
        let path = path.replace(' ', "%20").replace('é', "%C3%A9");
        if name.contains(':') { name.into() } else { format!("file:///{path}") }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification::new(method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// The server's next message.
    pub fn read(&mut self) -> Value {
        let mut lines = (&mut self.output).lines().map(Result::unwrap);
        let header = lines.next().expect("the server has gone");
        assert_eq!(lines.next().unwrap(), "");
        let mut body = vec![0; header["Content-Length: ".len()..].parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.published.insert(uri.into(), message["params"]["diagnostics"].clone());
        }
        message
    }

    /// The whole response to a request.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        let message = Message::from(Request::new(id.into(), method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        std::iter::repeat_with(|| self.read()).find(|message| message["id"] == id).unwrap()
    }

    /// Opens a file, or changes its text if it is open.
    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "peg", "version": 1, "text": text });
        self.texts.insert(self.uri(name), text.into());
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// The response to `textDocument/method` for a file, with `more` parameters.
    pub fn ask(&mut self, method: &str, name: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{method}"), more)
    }

    /// As `ask`, at the `‸` in `context`, which is otherwise a part of the file's ASCII text.
    pub fn ask_at(&mut self, method: &str, name: &str, context: &str, mut more: Value) -> Value {
        let text = &self.texts[&self.uri(name)];
        let offset = text.find(&context.replace('‸', "")).unwrap() + context.find('‸').unwrap();
        let lines = Vec::from_iter(text[..offset].split('\n'));
        more["position"] =
            json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].len() });
        self.ask(method, name, more)
    }

    /// The diagnostics of a file, once the server has read all that was sent.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.ask("documentSymbol", name, json!({}));
        self.published[&self.uri(name)].as_array().unwrap().clone()
    }

    /// The ASCII text of a file after `edits`, which are in order of place.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.texts[&self.uri(name)].clone();
        for edit in edits.as_array().into_iter().flatten().rev() {
            let [start, end] = ["start", "end"].map(|side| {
                let number = |part| edit["range"][side][part].as_u64().unwrap() as usize;
                let above = text.split_inclusive('\n').take(number("line"));
                above.map(str::len).sum::<usize>() + number("character")
            });
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }
}

impl Drop for Editor {
    /// Waiting closes the server's input, which ends it.
    fn drop(&mut self) {
        self.server.wait().unwrap();
    }
}

/// A range within one line.
pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// The string `field` of each of `items`.
pub fn each<'v>(items: &'v Value, field: &str) -> Vec<&'v str> {
    items.as_array().into_iter().flatten().map(|item| item[field].as_str().unwrap()).collect()
}
