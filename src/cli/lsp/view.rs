//! Puts what `ide` finds in one document into the protocol's terms, as far as the client knows them.

use std::cell::RefCell;
use std::ops::Range;

use lsp_types::{
    CodeAction, CodeActionKind, CompletionItem, CompletionItemKind, DiagnosticRelatedInformation,
    DiagnosticSeverity, DocumentSymbol, DocumentSymbolResponse, Documentation, Location, MarkupContent,
    MarkupKind, NumberOrString, SymbolInformation, SymbolKind, TextEdit, Uri, WorkspaceEdit,
};
use rustc_hash::FxHashMap;

use super::client::Client;
use super::uri;
use crate::ide::completion::Completions;
use crate::ide::diagnostics::{self, Problem};
use crate::ide::navigation::OutlineEntry;
use crate::ide::text::{Position, Text};
use crate::ide::{Analysis, Edit, Icon, hover};
use crate::source::{self, FileId, SourceFile, Span};

pub struct View<'a> {
    pub analysis: Analysis,
    uri: Uri,
    text: Text,
    client: &'a Client,
    /// The files that it imports, read again as they are written when a place in one is asked for.
    imported: RefCell<FxHashMap<FileId, Option<(Uri, Text)>>>,
}

pub fn position(at: lsp_types::Position) -> Position {
    Position { line: at.line, column: at.character }
}

fn range_in(text: &Text, offsets: Range<usize>) -> lsp_types::Range {
    let [start, end] = [offsets.start, offsets.end].map(|offset| text.position(offset));
    let converted = |at: Position| lsp_types::Position::new(at.line, at.column);
    lsp_types::Range::new(converted(start), converted(end))
}

fn as_written(file: &SourceFile) -> Option<(Uri, Text)> {
    let path = file.path.as_deref()?;
    // An editor shows no byte-order mark.
    let on_disk = std::fs::read_to_string(path).ok().map(|it| it.trim_start_matches('\u{feff}').to_owned());
    let written = on_disk.filter(|text| source::normalize(text.clone()) == file.text);
    Some((uri::of(path)?, Text::new(written.unwrap_or_else(|| file.text.clone()))))
}

impl<'a> View<'a> {
    pub fn new(analysis: Analysis, uri: &Uri, written: &str, client: &'a Client) -> Self {
        Self {
            analysis,
            uri: uri.clone(),
            text: Text::new(written.to_owned()),
            client,
            imported: RefCell::default(),
        }
    }

    pub fn offset(&self, at: lsp_types::Position) -> usize {
        self.text.offset(position(at))
    }

    pub fn range(&self, offsets: Range<usize>) -> lsp_types::Range {
        range_in(&self.text, offsets)
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        if span.file == self.analysis.file.id {
            return Some(Location::new(self.uri.clone(), self.range(span.range())));
        }
        let (mut imported, read) =
            (self.imported.borrow_mut(), || as_written(self.analysis.sources.get(span.file)));
        let (uri, text) = imported.entry(span.file).or_insert_with(read).as_ref()?;
        Some(Location::new(uri.clone(), range_in(text, span.range())))
    }

    pub fn edit(&self, edit: Edit) -> TextEdit {
        TextEdit::new(self.range(edit.range), self.text.with_own_line_ends(edit.text))
    }

    pub fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        WorkspaceEdit::new([(self.uri.clone(), edits.into_iter().map(|it| self.edit(it)).collect())].into())
    }

    /// `formats` points at the client's list of the formats that it shows there.
    pub fn markup(&self, markdown: String, formats: &str) -> MarkupContent {
        match self.client.lists(formats, MarkupKind::Markdown) {
            true => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
            false => MarkupContent { kind: MarkupKind::PlainText, value: hover::as_plain_text(&markdown) },
        }
    }

    pub fn diagnostic(&self, problem: &Problem) -> lsp_types::Diagnostic {
        let related = problem.related.iter().filter_map(|label| {
            Some(DiagnosticRelatedInformation {
                location: self.location(label.span)?,
                message: label.message.clone(),
            })
        });
        let shows_related =
            !problem.related.is_empty() && self.client.has("/publishDiagnostics/relatedInformation");
        lsp_types::Diagnostic {
            related_information: shows_related.then(|| related.collect()),
            ..diagnostic(self.range(problem.range.clone()), problem.is_error, problem.code, &problem.message)
        }
    }

    /// The fixes of the diagnostics on the lines of a range.
    pub fn quick_fixes(&self, lines: lsp_types::Range) -> Vec<lsp_types::CodeActionOrCommand> {
        let mut actions = Vec::new();
        for problem in diagnostics::all(&self.analysis).into_iter().filter(|it| !it.fixes.is_empty()) {
            let shown = self.diagnostic(&problem);
            if shown.range.end.line < lines.start.line || lines.end.line < shown.range.start.line {
                continue;
            }
            let is_preferred =
                self.client.has("/codeAction/isPreferredSupport").then_some(problem.fixes.len() == 1);
            actions.extend(problem.fixes.into_iter().map(|fix| CodeAction {
                title: fix.title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![shown.clone()]),
                edit: Some(self.workspace_edit(vec![fix.edit])),
                is_preferred,
                ..Default::default()
            }));
        }
        actions.into_iter().map(Into::into).collect()
    }

    pub fn completions(&self, Completions { typed, items }: Completions) -> Vec<CompletionItem> {
        use CompletionItemKind as Kind;
        // These two came later than the protocol's first kinds.
        let [state, symbol] = [Kind::ENUM_MEMBER, Kind::CONSTANT].map(|kind| {
            if self.client.lists("/completion/completionItemKind/valueSet", kind) {
                kind
            } else {
                Kind::VALUE
            }
        });
        let formats = "/completion/completionItem/documentationFormat";
        let converted = items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
            text_edit: Some(self.edit(Edit { range: typed.clone(), text: item.inserted }).into()),
            label: item.label,
            kind: Some(match item.icon {
                Icon::Value => Kind::VARIABLE,
                Icon::Function | Icon::Test => Kind::FUNCTION,
                Icon::Type => Kind::CLASS,
                Icon::Keyword => Kind::KEYWORD,
                Icon::Setting => Kind::PROPERTY,
                Icon::State => state,
                Icon::Symbol => symbol,
            }),
            detail: item.detail,
            documentation: item.documentation.map(|text| match self.markup(text, formats) {
                MarkupContent { kind: MarkupKind::PlainText, value } => Documentation::String(value),
                markdown => Documentation::MarkupContent(markdown),
            }),
            filter_text: item.found_by.map(String::from),
            sort_text: Some(format!("{rank:04}")),
            ..Default::default()
        });
        converted.collect()
    }

    #[expect(deprecated, reason = "the struct has a deprecated field, and no default")]
    pub fn outline(&self, entries: Vec<OutlineEntry>) -> DocumentSymbolResponse {
        let nested: Vec<_> = entries.into_iter().map(|entry| self.symbol(entry)).collect();
        if self.client.has("/documentSymbol/hierarchicalDocumentSymbolSupport") {
            return nested.into();
        }
        let flat = nested.iter().flat_map(|top| {
            let children = top.children.iter().flatten().map(|child| (child, Some(top.name.clone())));
            [(top, None)].into_iter().chain(children)
        });
        let flat = flat.map(|(symbol, container_name)| SymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            location: Location::new(self.uri.clone(), symbol.range),
            container_name,
            tags: None,
            deprecated: None,
        });
        DocumentSymbolResponse::Flat(flat.collect())
    }

    #[expect(deprecated, reason = "the struct has a deprecated field, and no default")]
    fn symbol(&self, entry: OutlineEntry) -> DocumentSymbol {
        let knows_members =
            || self.client.lists("/documentSymbol/symbolKind/valueSet", SymbolKind::ENUM_MEMBER);
        DocumentSymbol {
            name: entry.name,
            kind: match entry.icon {
                Icon::Type => SymbolKind::CLASS,
                Icon::Function => SymbolKind::FUNCTION,
                Icon::Test => SymbolKind::METHOD,
                Icon::State if knows_members() => SymbolKind::ENUM_MEMBER,
                _ => SymbolKind::VARIABLE,
            },
            detail: entry.detail,
            range: self.range(entry.whole),
            selection_range: self.range(entry.name_range),
            children: (entry.icon == Icon::Type)
                .then(|| entry.members.into_iter().map(|it| self.symbol(it)).collect()),
            tags: None,
            deprecated: None,
        }
    }
}

pub fn diagnostic(
    range: lsp_types::Range,
    is_error: bool,
    code: &str,
    message: &str,
) -> lsp_types::Diagnostic {
    let severity = if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    let code = NumberOrString::String(code.to_owned());
    lsp_types::Diagnostic::new(
        range,
        Some(severity),
        Some(code),
        Some("auto".into()),
        message.into(),
        None,
        None,
    )
}
