//! The requests that are answered, and which feature answers each.

use lsp_server::{ErrorCode, Request};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, Hover, HoverContents, Location, OneOf,
    PrepareRenameResponse, RenameOptions, ServerCapabilities, TextDocumentSyncKind, TextDocumentSyncOptions,
    Uri,
};
use serde_json::Value;

use super::client::Client;
use super::uri;
use super::view::View;
use crate::ide::navigation::{self, Definition};
use crate::ide::{self, completion, hover, rename};
use crate::theory::budget::Budget;

pub struct Failure(pub ErrorCode, pub String);

pub fn capabilities(client: &Client) -> ServerCapabilities {
    let synchronization = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let quick_fixes =
        CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let renaming =
        RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    ServerCapabilities {
        text_document_sync: Some(synchronization.into()),
        code_action_provider: client
            .has("/codeAction/codeActionLiteralSupport")
            .then_some(quick_fixes.into()),
        completion_provider: Some(CompletionOptions::default()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if client.has("/rename/prepareSupport") {
            OneOf::Right(renaming)
        } else {
            OneOf::Left(true)
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

/// The answer about a document that is not open is null.
pub fn answer<'a>(
    request: Request,
    view_of: &dyn Fn(&Uri) -> Option<&'a View<'a>>,
    budget: &Budget,
) -> Result<Value, Failure> {
    let Request { method, params, .. } = request;
    let place = |at: &lsp_types::TextDocumentPositionParams| {
        view_of(&at.text_document.uri).map(|view| (view, view.offset(at.position)))
    };
    match method.as_str() {
        request::CodeActionRequest::METHOD => reply::<request::CodeActionRequest>(params, |it| {
            Ok(view_of(&it.text_document.uri).map(|view| view.quick_fixes(it.range)))
        }),
        request::Completion::METHOD => reply::<request::Completion>(params, |it| {
            let Some((view, at)) = place(&it.text_document_position) else { return Ok(None) };
            Ok(Some(view.completions(completion::at(&view.analysis, at, budget)).into()))
        }),
        request::HoverRequest::METHOD => reply::<request::HoverRequest>(params, |it| {
            let Some((view, at)) = place(&it.text_document_position_params) else { return Ok(None) };
            Ok(hover::at(&view.analysis, at).map(|(text, span)| Hover {
                contents: HoverContents::Markup(view.markup(text, "/hover/contentFormat")),
                range: Some(view.range(span.range())),
            }))
        }),
        request::GotoDefinition::METHOD => reply::<request::GotoDefinition>(params, |it| {
            let Some((view, at)) = place(&it.text_document_position_params) else { return Ok(None) };
            let found = navigation::definition(&view.analysis, at).and_then(|found| match found {
                Definition::At(span) => view.location(span),
                Definition::File(path) => {
                    Some(Location::new(uri::of(&path).filter(|_| path.is_file())?, Default::default()))
                }
            });
            Ok(found.map(Into::into))
        }),
        request::References::METHOD => reply::<request::References>(params, |it| {
            let Some((view, at)) = place(&it.text_document_position) else { return Ok(None) };
            let spans = navigation::references(&view.analysis, at, it.context.include_declaration);
            Ok(spans.map(|spans| spans.into_iter().filter_map(|span| view.location(span)).collect()))
        }),
        request::PrepareRenameRequest::METHOD => reply::<request::PrepareRenameRequest>(params, |it| {
            let Some((view, at)) = place(&it) else { return Ok(None) };
            Ok(rename::prepare(&view.analysis, at)?
                .map(|name| PrepareRenameResponse::Range(view.range(name.range()))))
        }),
        request::Rename::METHOD => reply::<request::Rename>(params, |it| {
            let Some((view, at)) = place(&it.text_document_position) else { return Ok(None) };
            Ok(rename::at(&view.analysis, at, &it.new_name, budget)?.map(|edits| view.workspace_edit(edits)))
        }),
        request::DocumentSymbolRequest::METHOD => reply::<request::DocumentSymbolRequest>(params, |it| {
            Ok(view_of(&it.text_document.uri).map(|view| view.outline(navigation::outline(&view.analysis))))
        }),
        // A syntax error is on the screen already, and saving such a file should not raise a complaint.
        request::Formatting::METHOD => reply::<request::Formatting>(params, |it| {
            let Some(view) = view_of(&it.text_document.uri) else { return Ok(None) };
            Ok(ide::format(&view.analysis).map(|edits| edits.into_iter().map(|it| view.edit(it)).collect()))
        }),
        _ => Err(Failure(ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
    }
}

/// The error of `work` is a refusal, which the editor shows to its user.
fn reply<R: request::Request>(
    params: Value,
    work: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Result<Value, Failure> {
    let params = serde_json::from_value(params)
        .map_err(|error| Failure(ErrorCode::InvalidParams, error.to_string()))?;
    let result = work(params).map_err(|reason| Failure(ErrorCode::RequestFailed, reason))?;
    serde_json::to_value(result).map_err(|error| Failure(ErrorCode::InternalError, error.to_string()))
}
