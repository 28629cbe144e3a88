//! The requests that are answered, and which feature answers each.

use lsp_server::{ErrorCode, Request};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, CompletionResponse, DocumentSymbolResponse,
    GotoDefinitionResponse, OneOf, PrepareRenameResponse, RenameOptions, ServerCapabilities,
    TextDocumentSyncKind, TextDocumentSyncOptions, TextEdit, Uri,
};
use serde_json::Value;

use crate::fmt;
use crate::ide::analysis::Analysis;
use crate::ide::{completion, diagnostics, hover, navigation, rename};
use crate::theory::budget::Budget;

pub struct Failure(pub ErrorCode, pub String);

pub fn capabilities() -> ServerCapabilities {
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
        code_action_provider: Some(quick_fixes.into()),
        completion_provider: Some(CompletionOptions::default()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(renaming)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

/// The answer about a document that is not open is null.
pub fn answer<'a>(
    request: Request,
    analysis_of: &dyn Fn(&Uri) -> Option<&'a Analysis>,
    budget: &Budget,
) -> Result<Value, Failure> {
    let Request { method, params, .. } = request;
    let place = |at: &lsp_types::TextDocumentPositionParams| {
        analysis_of(&at.text_document.uri).map(|analysis| (analysis, analysis.text.offset(at.position)))
    };
    match method.as_str() {
        request::CodeActionRequest::METHOD => reply::<request::CodeActionRequest>(params, |it| {
            Ok(analysis_of(&it.text_document.uri)
                .map(|analysis| diagnostics::quick_fixes(analysis, it.range)))
        }),
        request::Completion::METHOD => reply::<request::Completion>(params, |it| {
            let items = |(analysis, offset)| completion::at(analysis, offset, budget);
            Ok(place(&it.text_document_position).map(items).map(CompletionResponse::Array))
        }),
        request::HoverRequest::METHOD => reply::<request::HoverRequest>(params, |it| {
            Ok(place(&it.text_document_position_params).and_then(|(analysis, at)| hover::at(analysis, at)))
        }),
        request::GotoDefinition::METHOD => reply::<request::GotoDefinition>(params, |it| {
            let found = place(&it.text_document_position_params)
                .and_then(|(analysis, offset)| navigation::definition(analysis, offset));
            Ok(found.map(GotoDefinitionResponse::Scalar))
        }),
        request::References::METHOD => reply::<request::References>(params, |it| {
            Ok(place(&it.text_document_position).and_then(|(analysis, offset)| {
                navigation::references(analysis, offset, it.context.include_declaration)
            }))
        }),
        request::PrepareRenameRequest::METHOD => reply::<request::PrepareRenameRequest>(params, |it| {
            let found =
                place(&it).map_or(Ok(None), |(analysis, offset)| rename::prepare(analysis, offset))?;
            Ok(found.map(PrepareRenameResponse::Range))
        }),
        request::Rename::METHOD => reply::<request::Rename>(params, |it| {
            let edit = |(analysis, offset)| rename::at(analysis, offset, &it.new_name, budget);
            place(&it.text_document_position).map_or(Ok(None), edit)
        }),
        request::DocumentSymbolRequest::METHOD => reply::<request::DocumentSymbolRequest>(params, |it| {
            Ok(analysis_of(&it.text_document.uri)
                .map(navigation::outline)
                .map(DocumentSymbolResponse::Nested))
        }),
        request::Formatting::METHOD => reply::<request::Formatting>(params, |it| {
            Ok(analysis_of(&it.text_document.uri).and_then(formatting))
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

/// A syntax error is on the screen already, and saving such a file should not raise a complaint.
fn formatting(analysis: &Analysis) -> Option<Vec<TextEdit>> {
    let (old, new) = (&analysis.file.text, fmt::format(&analysis.file).ok()?);
    Some(Vec::from_iter((new != *old).then(|| analysis.text.replacement(0..old.len(), &new))))
}
