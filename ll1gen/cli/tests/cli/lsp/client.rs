//! A small editor.

use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

use crate::support::Folder;

/// Only so that a server that hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub folder: Folder,
    server: Child,
    incoming: Receiver<Value>,
    /// Diagnostics that came while the editor waited for something else.
    published: VecDeque<Value>,
    /// The version and text of each open file.
    buffers: BTreeMap<String, (i32, String)>,
    requests: i32,
}

impl Editor {
    /// Starts a server on a workspace of these files, and opens the first.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::capable_of(all_capabilities(), files)
    }

    pub fn capable_of(capabilities: Value, files: &[(&str, &str)]) -> Self {
        let mut editor = Self::uninitialized();
        files.iter().for_each(|(name, text)| editor.folder.write(name, text));
        let params = json!({ "capabilities": capabilities, "rootUri": editor.uri("") });
        editor.request("initialize", params);
        editor.notify("initialized", json!({}));
        editor.open(files[0].0);
        editor
    }

    /// With one file, `g.ll1`.
    pub fn with(text: &str) -> Self {
        Self::new(&[("g.ll1", text)])
    }

    pub fn uninitialized() -> Self {
        let folder = Folder::new("");
        let mut command = folder.command("lsp");
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                _ = sender.send(message);
            }
        });
        let (published, buffers, requests) = Default::default();
        Self { folder, server, incoming, published, buffers, requests }
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display()).replace(' ', "%20")
    }

    fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).expect(uri).replace("%20", " ")
    }

    pub fn text(&self, name: &str) -> String {
        self.buffers.get(name).map_or_else(|| self.folder.read(name), |(_, text)| text.clone())
    }

    pub fn open(&mut self, name: &str) {
        let text = self.text(name);
        let document =
            json!({ "uri": self.uri(name), "languageId": "ll1", "version": 0, "text": text });
        self.buffers.insert(name.into(), (0, text));
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Changes the buffer, and not the disk.
    pub fn replace(&mut self, name: &str, text: &str) {
        self.change(name, text.into(), json!({ "text": text }));
    }

    fn change(&mut self, name: &str, text: String, change: Value) {
        let version = self.buffers[name].0 + 1;
        self.buffers.insert(name.into(), (version, text));
        let document = json!({ "uri": self.uri(name), "version": version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// Applies a `WorkspaceEdit` to the buffers, which it opens if need be.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            self.apply_to(&self.name(uri), edits);
        }
    }

    pub fn apply_to(&mut self, name: &str, edits: &Value) {
        if !self.buffers.contains_key(name) {
            self.open(name);
        }
        for edit in edits.as_array().unwrap().iter().rev() {
            let mut text = self.text(name);
            text.replace_range(bytes(&text, &edit["range"]), edit["newText"].as_str().unwrap());
            self.change(name, text, json!({ "range": edit["range"], "text": edit["newText"] }));
        }
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    /// Sends bytes that are no proper message. Gives the id and the code of the error response.
    pub fn refused(&mut self, headers: &str, body: &[u8]) -> (Value, Value) {
        self.send(format!("{headers}Content-Length: {}\r\n\r\n", body.len()).as_bytes());
        self.send(body);
        // Responses come in order, so a server that says nothing answers this one first.
        let probe = Message::from(Request::new((-1).into(), "probe".into(), ()));
        probe.write(self.server.stdin.as_mut().unwrap()).unwrap();
        let messages = std::iter::repeat_with(|| self.incoming.recv_timeout(PATIENCE).unwrap());
        let responses = messages.filter(|message| message.get("method").is_none());
        let responses: Vec<_> = responses.take_while(|response| response["id"] != -1).collect();
        let [response] = &responses[..] else { panic!("{responses:?}") };
        (response.get("id").unwrap().clone(), response["error"]["code"].clone())
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification::new(method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.requests += 1;
        let message = Message::from(Request::new(self.requests.into(), method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            if let Some(Message::Response(response)) = self.receive() {
                assert_eq!(response.id, self.requests.into());
                return response.response_result;
            }
        }
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap()
    }

    /// The next message, unless it has diagnostics, which are kept.
    fn receive(&mut self) -> Option<Message> {
        match serde_json::from_value(self.incoming.recv_timeout(PATIENCE).unwrap()).unwrap() {
            Message::Notification(Notification { method, params }) => {
                assert!(!params.to_string().contains("a bug of its own"), "{:?}", self.buffers);
                self.published.extend(method.ends_with("/publishDiagnostics").then_some(params));
                None
            }
            other => Some(other),
        }
    }

    /// The parameters for a request about the place of `^` in `context`, a part of the file.
    pub fn at(&self, name: &str, context: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&context.replacen('^', "", 1)).expect(context);
        self.at_offset(name, start + context.find('^').unwrap_or(0))
    }

    pub fn at_offset(&self, name: &str, offset: usize) -> Value {
        let text = self.text(name);
        let lines: Vec<_> = text[..offset].split('\n').collect();
        let character = lines[lines.len() - 1].encode_utf16().count();
        let position = json!({ "line": lines.len() - 1, "character": character });
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
            "options": { "tabSize": 4, "insertSpaces": true },
            "newName": "renamed",
        })
    }

    /// Sends `textDocument/METHOD` about a place.
    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, context: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, context))
    }

    /// What is next published about a file, for whichever version.
    pub fn next_published(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        loop {
            if let Some(index) = self.published.iter().position(|params| params["uri"] == uri) {
                return self.published.remove(index).unwrap();
            }
            assert!(self.receive().is_none());
        }
    }

    /// The next diagnostics for the current text of a file.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let version = json!(self.buffers.get(name).map(|&(version, _)| version));
        loop {
            let params = self.next_published(name);
            if params["version"] == version {
                return params["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    pub fn codes(&mut self, name: &str) -> Vec<String> {
        strings(&self.diagnostics(name).into(), "code")
    }

    /// A location as `file:line: text`.
    pub fn describe(&self, location: &Value) -> String {
        let name = self.name(location["uri"].as_str().unwrap());
        let (text, range) = (self.text(&name), &location["range"]);
        format!(
            "{name}:{}: {}",
            range["start"]["line"].as_u64().unwrap() + 1,
            &text[bytes(&text, range)]
        )
    }

    /// The locations that a request about a place gives.
    pub fn locations(&mut self, method: &str, name: &str, context: &str) -> Vec<String> {
        let found = self.ask(method, name, context);
        found.as_array().into_iter().flatten().map(|location| self.describe(location)).collect()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn status(mut self) -> i32 {
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.wait().unwrap();
    }
}

/// All that the server makes use of, but for watching files.
pub fn all_capabilities() -> Value {
    let (kinds, formats) = (json!({ "valueSet": Vec::from_iter(1..=25) }), ["markdown"]);
    let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    json!({
        "workspace": { "symbol": { "symbolKind": kinds } },
        "textDocument": {
            "codeAction": { "codeActionLiteralSupport": literals, "isPreferredSupport": true },
            "completion": {
                "completionItem": { "documentationFormat": formats },
                "completionItemKind": kinds,
            },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "hover": { "contentFormat": formats },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "rename": { "prepareSupport": true },
        },
    })
}

/// `lsp_server` cannot read a response whose id is `null`.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if output.read_line(&mut header).unwrap() == 0 {
            return None;
        }
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    let message: Value = serde_json::from_reader(output.take(length)).unwrap();
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}

/// One field of each object in a list.
pub fn strings(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().into()).collect()
}

/// The bytes of a range, for a text whose lines end in LF or CRLF.
pub fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, character] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<_> = text[start..].encode_utf16().take(character).collect();
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}
