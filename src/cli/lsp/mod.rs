//! `auto lsp`: the connection, and the documents that are open. The features are in `ide`.

mod client;
mod requests;
mod uri;
mod view;

use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{Request as _, Shutdown};
use lsp_types::{PublishDiagnosticsParams, Uri};

use self::client::Client;
use self::requests::Failure;
use self::view::View;
use super::setup::Setup;
use crate::fault::Outcome;
use crate::ide::{Analysis, diagnostics, text};
use crate::session::Status;
use crate::theory::budget::Budget;

/// A text is checked once no further change has come for this long.
const PAUSE: Duration = Duration::from_millis(40);

/// For one check or one answer, unless `--timeout` says otherwise.
const TIME_LIMIT: Duration = Duration::from_secs(2);

pub fn run(setup: &Setup) -> Outcome<Status> {
    let (connection, threads) = Connection::stdio();
    let begun = connection.initialize_start().and_then(|(id, params)| {
        let client = Client(params["capabilities"]["textDocument"].clone());
        let introduction = serde_json::json!({
            "capabilities": requests::capabilities(&client),
            "serverInfo": { "name": "auto", "version": env!("CARGO_PKG_VERSION") },
        });
        connection.initialize_finish(id, introduction).map(|()| client)
    });
    let status = match begun {
        Ok(client) => Server { connection, setup, client: &client, documents: BTreeMap::new() }.serve(),
        Err(error) if error.channel_is_disconnected() => {
            drop(connection);
            Status::Failed
        }
        Err(error) => return Err(io::Error::other(error).into()),
    };
    threads.join()?;
    Ok(status)
}

struct Server<'a> {
    connection: Connection,
    setup: &'a Setup,
    client: &'a Client,
    documents: BTreeMap<Uri, Document<'a>>,
}

struct Document<'a> {
    text: String,
    version: i32,
    /// Whether it has changed, or what it imports may have, since its diagnostics were sent.
    is_stale: bool,
    view: Option<View<'a>>,
}

impl Server<'_> {
    /// The protocol asks for exit status 1 if the end comes without a `shutdown`.
    fn serve(mut self) -> Status {
        let mut is_shut_down = false;
        while let Some(message) = self.next_message() {
            match message {
                Message::Notification(note) if note.method == notification::Exit::METHOD => break,
                Message::Notification(note) => self.take_note(note),
                Message::Request(request) => {
                    self.check_stale_documents();
                    let (id, ends) = (request.id.clone(), request.method == Shutdown::METHOD);
                    let answer = match (is_shut_down, ends) {
                        (true, _) => {
                            Err(Failure(ErrorCode::InvalidRequest, "the server is shut down".into()))
                        }
                        (_, true) => Ok(serde_json::Value::Null),
                        _ => self.answer(request),
                    };
                    is_shut_down |= ends;
                    self.send(match answer {
                        Ok(result) => Response::new_ok(id, result),
                        Err(Failure(code, message)) => Response::new_err(id, code as i32, message),
                    });
                }
                Message::Response(_) => {}
            }
        }
        if is_shut_down { Status::Success } else { Status::Failed }
    }

    fn next_message(&mut self) -> Option<Message> {
        self.connection.receiver.recv_timeout(PAUSE).ok().or_else(|| {
            self.check_stale_documents();
            self.connection.receiver.recv().ok()
        })
    }

    fn send(&self, message: impl Into<Message>) {
        // If the editor has gone, the next read says so.
        _ = self.connection.sender.send(message.into());
    }

    /// A fault in one answer is no reason to lose the session.
    fn answer(&self, request: Request) -> Result<serde_json::Value, Failure> {
        let view_of = |uri: &Uri| self.documents.get(uri)?.view.as_ref();
        catch_unwind(AssertUnwindSafe(|| requests::answer(request, &view_of, &budget(self.setup))))
            .unwrap_or_else(|_| Err(Failure(ErrorCode::InternalError, "this is a fault in `auto`".into())))
    }

    fn take_note(&mut self, note: Notification) {
        if let Some(opened) = parameters::<notification::DidOpenTextDocument>(&note) {
            let lsp_types::TextDocumentItem { uri, text, version, .. } = opened.text_document;
            self.documents.insert(uri, Document { text, version, is_stale: true, view: None });
            self.check_stale_documents();
        } else if let Some(changed) = parameters::<notification::DidChangeTextDocument>(&note)
            && let Some(document) = self.documents.get_mut(&changed.text_document.uri)
        {
            for change in changed.content_changes {
                let range = change.range.map(|it| view::position(it.start)..view::position(it.end));
                text::edit(&mut document.text, range, &change.text);
            }
            (document.version, document.is_stale) = (changed.text_document.version, true);
        } else if let Some(closed) = parameters::<notification::DidCloseTextDocument>(&note) {
            self.documents.remove(&closed.text_document.uri);
            self.send(published(closed.text_document.uri, Vec::new(), None));
        } else if [notification::DidSaveTextDocument::METHOD, notification::DidChangeWatchedFiles::METHOD]
            .contains(&note.method.as_str())
        {
            for document in self.documents.values_mut() {
                document.is_stale |= document.view.as_ref().is_none_or(|it| it.analysis.has_imports);
            }
        }
    }

    fn check_stale_documents(&mut self) {
        for (uri, document) in self.documents.iter_mut().filter(|(_, document)| document.is_stale) {
            document.is_stale = false;
            document.view = None;
            let found = unless_it_panics(|| {
                let path = uri::to_path(uri);
                let analysis =
                    Analysis::of(uri.as_str(), path.as_deref(), &document.text, &budget(self.setup));
                let view = document.view.insert(View::new(analysis, uri, &document.text, self.client));
                diagnostics::all(&view.analysis).iter().map(|problem| view.diagnostic(problem)).collect()
            });
            let version = self.client.has("/publishDiagnostics/versionSupport").then_some(document.version);
            _ = self.connection.sender.send(published(uri.clone(), found, version).into());
        }
    }
}

/// A file that could not be checked must not look clean.
fn unless_it_panics(check: impl FnOnce() -> Vec<lsp_types::Diagnostic>) -> Vec<lsp_types::Diagnostic> {
    catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| {
        let message = "this file was not checked, because of a bug in Auto";
        vec![view::diagnostic(Default::default(), true, "internal-error", message)]
    })
}

fn parameters<N: notification::Notification>(note: &Notification) -> Option<N::Params> {
    (note.method == N::METHOD).then(|| serde::Deserialize::deserialize(&note.params).ok()).flatten()
}

fn published(uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>, version: Option<i32>) -> Notification {
    let method = notification::PublishDiagnostics::METHOD.to_owned();
    Notification::new(method, PublishDiagnosticsParams { uri, diagnostics, version })
}

fn budget(setup: &Setup) -> Budget {
    setup.budget().with_timeout(setup.options.timeout.unwrap_or(TIME_LIMIT))
}

#[test]
fn a_panic_of_the_checker_is_an_error_in_the_file() {
    let found = serde_json::json!(unless_it_panics(|| panic!("a bug")));
    assert!(found[0]["code"] == "internal-error" && found[0]["severity"] == 1, "{found}");
}
