//! The server's life from `initialize` to `exit`, and the notifications that change its state.

use std::ops::ControlFlow;
use std::sync::mpsc::Sender;

use gen_lsp_types::{self as lsp, LspNotificationMethod, LspRequestMethod};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, from_value, json};

use super::checks::Checks;
use super::client::Client;
use super::event::{Event, Panicked, guarded};
use super::requests::{self, Context, refusal};
use super::uri;
use super::workspace::Workspace;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

pub struct Server {
    stage: Stage,
    client: Client,
    workspace: Workspace,
    checks: Checks,
    events: Sender<Event>,
    /// Plain JSON, since a `Message` cannot be a response with the id `null`.
    outgoing: Vec<Value>,
}

impl Server {
    pub fn new(events: Sender<Event>) -> Self {
        let (client, workspace, checks, outgoing) = Default::default();
        Self { stage: Stage::Starting, client, workspace, checks, events, outgoing }
    }

    /// Breaks when it is time to exit, and says whether the client has asked to shut down.
    pub fn handle(&mut self, event: Event) -> ControlFlow<bool> {
        let is_last = match &event {
            Event::Message(Message::Notification(notification)) => notification.method == "exit",
            other => matches!(other, Event::Disconnected),
        };
        if is_last {
            return ControlFlow::Break(self.stage == Stage::ShutDown);
        }
        if guarded(|| self.react(event)).is_err() {
            self.log(Panicked::MESSAGE.into());
        }
        ControlFlow::Continue(())
    }

    /// The messages for the client since the last call.
    pub fn take_messages(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.outgoing)
    }

    fn react(&mut self, event: Event) {
        match event {
            Event::Message(Message::Request(request)) => {
                let id = request.id.clone();
                match guarded(|| self.respond(request)) {
                    Ok(Some(response)) => self.post(json!(response)),
                    Ok(None) => {}
                    Err(Panicked) => {
                        self.post(json!(refusal(id, ErrorCode::InternalError, Panicked::MESSAGE)))
                    }
                }
            }
            Event::Message(Message::Notification(Notification { method, params })) => {
                if self.stage == Stage::Running
                    && let Err(error) = self.take_notice(&method, params)
                {
                    self.log(format!("cannot read the parameters of {method}: {error}"));
                }
            }
            Event::Checked(snapshot, outcome) => {
                if outcome.is_err() {
                    let (kind, message) = (lsp::MessageType::Error, Panicked::MESSAGE.into());
                    self.send::<lsp::ShowMessageNotification>(lsp::ShowMessageParams {
                        kind,
                        message,
                    });
                }
                self.checks.finish(&self.workspace, snapshot, outcome);
            }
            Event::Answered(response) => self.post(json!(response)),
            Event::Malformed { id, code, reason } => {
                self.post(json!({ "id": id, "error": { "code": code as i32, "message": reason } }));
            }
            Event::Message(Message::Response(_)) | Event::Disconnected => {}
        }
        if self.stage == Stage::Running {
            self.checks.start(&self.workspace, &self.events);
            for news in self.checks.news(&self.workspace, &self.client) {
                self.send::<lsp::PublishDiagnosticsNotification>(news);
            }
        }
    }

    /// `None` if the response comes later.
    fn respond(&mut self, request: Request) -> Option<Response> {
        let id = request.id.clone();
        Some(match (self.stage, LspRequestMethod::from(request.method.as_str())) {
            (Stage::Starting, LspRequestMethod::Initialize) if !request.params.is_object() => {
                refusal(id, ErrorCode::InvalidParams, "the parameters must be an object")
            }
            (Stage::Starting, LspRequestMethod::Initialize) => {
                Response::new_ok(id, self.initialize(&request.params))
            }
            (Stage::Starting, _) => {
                refusal(id, ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Stage::ShutDown, _) => {
                refusal(id, ErrorCode::InvalidRequest, "the server is shut down")
            }
            (Stage::Running, LspRequestMethod::Initialize) => {
                refusal(id, ErrorCode::InvalidRequest, "the server is running already")
            }
            (Stage::Running, LspRequestMethod::Shutdown) => {
                self.stage = Stage::ShutDown;
                Response::new_ok(id, ())
            }
            (Stage::Running, method) => {
                if requests::needs_the_disk(&method) {
                    self.workspace.refresh();
                }
                let Self { client, workspace, checks, events, .. } = self;
                return requests::respond(&Context { client, workspace, checks, events }, request);
            }
        })
    }

    /// Reads only the parameters that it needs, as editors differ in how they write the others.
    fn initialize(&mut self, params: &Value) -> lsp::InitializeResult {
        let path = |uri: &Value| Some(uri::to_path(&uri.as_str()?.into()));
        let listed = params["workspaceFolders"].as_array().into_iter().flatten();
        let mut folders: Vec<_> = listed.filter_map(|folder| path(&folder["uri"])).collect();
        if folders.is_empty() {
            folders
                .extend(path(&params["rootUri"]).or(params["rootPath"].as_str().map(Into::into)));
        }
        self.workspace.change_folders(folders, &[]);
        self.client = Client::new(&params["capabilities"]);
        self.stage = Stage::Running;
        let (name, version) = ("ll1gen".into(), Some(env!("CARGO_PKG_VERSION").into()));
        lsp::InitializeResult {
            capabilities: requests::capabilities(&self.client),
            server_info: Some(lsp::ServerInfo { name, version }),
        }
    }

    fn take_notice(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match LspNotificationMethod::from(method) {
            LspNotificationMethod::Initialized if self.client.watches_files => self.watch_files(),
            LspNotificationMethod::TextDocumentDidOpen => {
                let document = from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document;
                self.workspace.open(document.uri, document.version, document.text);
            }
            LspNotificationMethod::TextDocumentDidChange => {
                let lsp::DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(params)?;
                let uri = &text_document.text_document_identifier.uri;
                self.workspace.change(uri, text_document.version, content_changes);
            }
            LspNotificationMethod::TextDocumentDidClose => {
                let params: lsp::DidCloseTextDocumentParams = from_value(params)?;
                self.workspace.close(&params.text_document.uri);
            }
            LspNotificationMethod::TextDocumentDidSave => self.workspace.refresh(),
            LspNotificationMethod::WorkspaceDidChangeWatchedFiles => {
                for change in from_value::<lsp::DidChangeWatchedFilesParams>(params)?.changes {
                    self.workspace.notice(uri::to_path(&change.uri));
                }
                self.workspace.reload_all();
            }
            LspNotificationMethod::WorkspaceDidChangeWorkspaceFolders => {
                let event = from_value::<lsp::DidChangeWorkspaceFoldersParams>(params)?.event;
                let [added, removed] = [event.added, event.removed].map(|folders| {
                    Vec::from_iter(folders.iter().map(|folder| uri::to_path(&folder.uri)))
                });
                self.workspace.change_folders(added, &removed);
            }
            // The protocol lets a server pass over any other, `$/cancelRequest` too.
            _ => {}
        }
        Ok(())
    }

    fn watch_files(&mut self) {
        let registration = lsp::Registration {
            id: "grammars".into(),
            method: LspNotificationMethod::WorkspaceDidChangeWatchedFiles.as_str().into(),
            register_options: Some(json!({ "watchers": [{ "globPattern": "**/*.ll1" }] })),
        };
        let method = LspRequestMethod::ClientRegisterCapability.as_str().into();
        let params = lsp::RegistrationParams { registrations: vec![registration] };
        self.post(json!(Request::new(RequestId::from(0), method, params)));
    }

    fn log(&mut self, message: String) {
        let kind = lsp::MessageType::Error;
        self.send::<lsp::LogMessageNotification>(lsp::LogMessageParams { kind, message });
    }

    fn send<N: lsp::Notification>(&mut self, params: N::Params) {
        self.post(json!(Notification::new(N::METHOD.as_str().into(), params)));
    }

    fn post(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.outgoing.push(message);
    }
}
