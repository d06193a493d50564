//! The protocol: the life of a connection, and which feature answers which message.

use super::features::{completion, diagnostics, fixes, formatting, highlight, hover};
use super::features::{navigation, outline};
use super::lines::Unit;
use super::uri;
use super::workspace::Workspace;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PositionEncodingKind, PublishDiagnosticsParams, Uri,
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, from_value, json};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The result of a request, or the code and the message of its error.
type Answer = Result<Value, (ErrorCode, String)>;

/// How far a connection has come.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

/// One connection to an editor.
pub struct Server<W> {
    output: W,
    stage: Stage,
    workspace: Workspace,
    /// The diagnostics that the editor has.
    published: Vec<PublishDiagnosticsParams>,
}

impl<W: Write> Server<W> {
    /// A server that writes its messages to `output`.
    pub fn new(output: W) -> Self {
        Server { output, stage: Stage::New, workspace: Workspace::default(), published: Vec::new() }
    }

    /// Whether the editor has asked for `shutdown`.
    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    /// Acts on a message, and says whether to wait for another.
    pub fn receive(&mut self, message: serde_json::Result<Message>) -> io::Result<ControlFlow<()>> {
        match message {
            Ok(Message::Request(request)) => self.respond(request)?,
            Ok(Message::Notification(Notification { method, params })) => match &*method {
                "exit" => return Ok(ControlFlow::Break(())),
                // A notification has no answer, not even an error.
                _ if self.stage == Stage::Running => _ = self.note(&method, params),
                _ => {}
            },
            Ok(Message::Response(_)) => {}
            Err(cause) => {
                let code =
                    if cause.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
                let error = json!({ "code": code as i32, "message": cause.to_string() });
                // A `Response` cannot have the null id that this one needs.
                let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
                write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
                self.output.flush()?;
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Brings the projects up to date, and sends the diagnostics that have changed.
    pub fn publish(&mut self) -> io::Result<()> {
        let fresh = catch_unwind(AssertUnwindSafe(|| {
            self.workspace.refresh();
            diagnostics::all(&self.workspace)
        }));
        let fresh = fresh.unwrap_or_default();
        let gone = self.published.iter().filter(|old| fresh.iter().all(|new| new.uri != old.uri));
        let cleared = gone.map(|old| PublishDiagnosticsParams::new(old.uri.clone(), vec![], None));
        let changed = fresh.iter().filter(|new| !self.published.contains(new)).cloned();
        for params in cleared.chain(changed) {
            let method = "textDocument/publishDiagnostics".into();
            Message::from(Notification::new(method, params)).write(&mut self.output)?;
        }
        self.published = fresh;
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.publish()?;
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&method, params)));
        let response = match answer {
            Ok(Ok(result)) => Response::new_ok(id, result),
            Ok(Err((code, message))) => Response::new_err(id, code as i32, message),
            Err(_) => {
                Response::new_err(id, ErrorCode::InternalError as i32, "a bug in repeg".into())
            }
        };
        Message::from(response).write(&mut self.output)
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.stage, method) {
            (Stage::New, "initialize") => return Ok(self.initialize(&params)),
            (Stage::New, _) => {
                return Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into()));
            }
            (Stage::ShutDown, _) | (_, "initialize") => {
                return Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")));
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                return Ok(Value::Null);
            }
            _ => {}
        }
        let all = &self.workspace;
        match method {
            "textDocument/codeAction" => call(params, |it| Ok(fixes::at(all, it))),
            "textDocument/completion" => call(params, |it| Ok(completion::at(all, it))),
            "textDocument/definition" => call(params, |it| Ok(navigation::definition(all, it))),
            "textDocument/documentSymbol" => call(params, |it| Ok(outline::of(all, it))),
            "textDocument/formatting" => call(params, |it| formatting::of(all, it)),
            "textDocument/hover" => call(params, |it| Ok(hover::at(all, it))),
            "textDocument/prepareRename" => call(params, |it| Ok(navigation::name(all, it))),
            "textDocument/references" => call(params, |it| Ok(navigation::references(all, it))),
            "textDocument/rename" => call(params, |it| navigation::rename(all, it)),
            "textDocument/semanticTokens/full" => call(params, |it| Ok(highlight::of(all, it))),
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    /// Reads only the settings that matter here, so that an odd value of any other does no harm.
    fn initialize(&mut self, params: &Value) -> Value {
        let offered = params["capabilities"]["general"]["positionEncodings"].clone();
        let offered: Vec<PositionEncodingKind> = from_value(offered).unwrap_or_default();
        let encoding = offered.iter().find(|kind| Unit::named(kind).is_some());
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let folders = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let path = |uri: &Value| uri::to_path(&uri.as_str()?.parse::<Uri>().ok()?);
        self.workspace.folders = folders.filter_map(path).collect();
        self.workspace.folders.sort();
        self.workspace.folders.dedup();
        self.workspace.unit = encoding.and_then(Unit::named).unwrap_or_default();
        self.stage = Stage::Running;
        json!({
            "serverInfo": { "name": "repeg", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": encoding.unwrap_or(&PositionEncodingKind::UTF16),
                "textDocumentSync": {
                    "openClose": true,
                    "change": lsp_types::TextDocumentSyncKind::FULL,
                    "save": true,
                },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "completionProvider": { "triggerCharacters": ["%", "["] },
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": highlight::TYPES, "tokenModifiers": ["declaration"] },
                    "full": true,
                },
            },
        })
    }

    /// Acts on a notification.
    fn note(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            "textDocument/didOpen" => {
                let document = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.workspace.open(document.uri, document.version, document.text);
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document: document, content_changes } =
                    from_value(params)?;
                let whole = content_changes.into_iter().rfind(|change| change.range.is_none());
                if let (Some(whole), Some(_)) = (whole, self.workspace.document(&document.uri)) {
                    self.workspace.open(document.uri, document.version, whole.text);
                }
            }
            "textDocument/didClose" => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.workspace.documents.retain(|open| open.uri != uri);
            }
            _ => {}
        }
        Ok(())
    }
}

/// Calls a feature, which may refuse with a message for the user.
fn call<P: DeserializeOwned, R: Serialize>(
    params: Value,
    feature: impl FnOnce(P) -> Result<R, String>,
) -> Answer {
    let params = from_value(params).map_err(|it| (ErrorCode::InvalidParams, it.to_string()))?;
    feature(params).map(|result| json!(result)).map_err(|cause| (ErrorCode::RequestFailed, cause))
}
