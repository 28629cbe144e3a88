//! An editor, as far as the tests need one: it speaks the protocol to `auto lsp` over pipes.

use std::io::{BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

use crate::common::{AUTO, Scratch};

/// Marks the cursor in a text.
pub const CURSOR: char = '‸';

pub struct Editor {
    server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    pub folder: Scratch,
    pub uri: String,
    pub text: String,
    pub cursor: Value,
    /// The last that were published for the document.
    pub diagnostics: Vec<Value>,
    pub capabilities: Value,
}

impl Editor {
    pub fn start(options: &[&str]) -> Self {
        Self::able_to(json!({}), options)
    }

    pub fn able_to(capabilities: Value, options: &[&str]) -> Self {
        let mut command = Command::new(AUTO);
        let mut server =
            command.arg("lsp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, messages) = channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || {
            while let Some(message) = Message::read(&mut output).unwrap() {
                _ = sender.send(serde_json::to_value(message).unwrap());
            }
        });
        let folder = Scratch::new();
        let mut editor = Self {
            input: server.stdin.take(),
            server,
            messages,
            uri: uri(&folder.path().join("my café.auto")),
            folder,
            text: String::new(),
            cursor: Value::Null,
            diagnostics: Vec::new(),
            capabilities: Value::Null,
        };
        editor.capabilities =
            editor.request("initialize", json!({"capabilities": capabilities}))["result"]["capabilities"]
                .take();
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn with(marked: &str) -> Self {
        let mut editor = Self::start(&[]);
        editor.open(marked);
        editor
    }

    pub fn open(&mut self, marked: &str) -> &mut Self {
        self.text = marked.replace(CURSOR, "");
        self.cursor = position(&self.text, marked.find(CURSOR).unwrap_or(0));
        let document = json!({"uri": self.uri, "languageId": "auto", "version": 1, "text": self.text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.await_diagnostics();
        self
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    fn send(&mut self, message: Value) {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.as_ref().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(Duration::from_secs(120)).expect("the server answers");
        if message["params"]["uri"] == self.uri {
            self.diagnostics = message["params"]["diagnostics"].as_array().unwrap().clone();
            assert!(!self.codes().contains(&"internal-error"), "the checker panicked on:\n{}", self.text);
        }
        message
    }

    /// The parameters of the next publication.
    pub fn await_diagnostics(&mut self) -> Value {
        let mut message = self.receive();
        assert_eq!(message["method"], "textDocument/publishDiagnostics");
        message["params"].take()
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 1).unwrap()
    }

    /// The result of a request about the document at the cursor, or the message of a refusal.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Result<Value, String> {
        params["textDocument"] = json!({"uri": self.uri});
        params["position"] = self.cursor.clone();
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert!(
            response["error"].is_null() || response["error"]["code"] == -32803,
            "{response}\n{}",
            self.text
        );
        response["error"]["message"].as_str().map(String::from).map_or(Ok(response["result"].take()), Err)
    }

    pub fn codes(&self) -> Vec<&str> {
        self.diagnostics.iter().map(|it| it["code"].as_str().unwrap()).collect()
    }

    /// The text with a range of it in `«»`.
    pub fn marked(&self, range: &Value) -> String {
        let [start, end] = ["start", "end"].map(|side| offset(&self.text, &range[side]));
        format!("{}«{}»{}", &self.text[..start], &self.text[start..end], &self.text[end..])
    }

    /// The text after a list of edits, or after a workspace edit.
    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits.as_array().or(edits["changes"][&self.uri].as_array()).unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|side| offset(&self.text, &edit["range"][side]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// Closes the pipe, and returns the exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        self.input = None;
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.hang_up();
    }
}

pub fn uri(path: &Path) -> String {
    let escaped = |byte: u8| match byte {
        b'\\' => "/".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    format!(
        "file:///{}",
        path.to_str().unwrap().trim_start_matches('/').bytes().map(escaped).collect::<String>()
    )
}

pub fn position(text: &str, offset: usize) -> Value {
    let column = text[..offset].rsplit('\n').next().unwrap().encode_utf16().count();
    json!({"line": text[..offset].matches('\n').count(), "character": column})
}

fn offset(text: &str, wanted: &Value) -> usize {
    let boundaries = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
    boundaries.into_iter().find(|&at| position(text, at) == *wanted).expect("a position in the text")
}
