//! The checker's diagnostics and their fixes, in the protocol's terms.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, DiagnosticRelatedInformation, DiagnosticSeverity,
    NumberOrString, TextEdit, WorkspaceEdit,
};

use super::analysis::Analysis;
use crate::diagnostic::{Diagnostic, Fix, Label, wording};
use crate::source::FileId;
use crate::syntax::quoted;

pub fn all(analysis: &Analysis) -> Vec<lsp_types::Diagnostic> {
    analysis.diagnostics.iter().map(|diagnostic| converted(analysis, diagnostic)).collect()
}

/// A mistake in an imported file is shown at the `import`.
fn converted(analysis: &Analysis, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let mut message = diagnostic.message.clone();
    let (place, others) = match &diagnostic.labels[..] {
        [first, others @ ..] if first.span.file == analysis.file.id => {
            message.extend((!first.message.is_empty()).then(|| format!("\n{}", first.message)));
            (first.span.range(), others)
        }
        [first, ..] => {
            let file = analysis.sources.get(first.span.file);
            let name = file.path.as_deref().and_then(std::path::Path::file_name).unwrap_or_default();
            let line = file.line_index(first.span.start()) + 1;
            message = format!("in `{}`, line {line}: {message}", name.display());
            (import_of(analysis, file.id), &diagnostic.labels[..])
        }
        [] => (0..0, &[][..]),
    };
    message.extend(diagnostic.notes.iter().map(|note| format!("\nnote: {note}")));
    message.extend(diagnostic.helps.iter().map(|help| format!("\nhelp: {help}")));
    let related = |label: &Label| {
        Some(DiagnosticRelatedInformation {
            location: analysis.location(label.span)?,
            message: label.message.clone(),
        })
    };
    let severity =
        if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    lsp_types::Diagnostic {
        range: analysis.text.range(place),
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("auto".to_owned()),
        message,
        related_information: (!others.is_empty()).then(|| others.iter().filter_map(related).collect()),
        ..Default::default()
    }
}

/// The path of the `import` that led to a file. Files are numbered as they are read, so that is the
/// import of the file itself, or else of the last one read before it.
fn import_of(analysis: &Analysis, file: FileId) -> std::ops::Range<usize> {
    let number = |lexeme: crate::syntax::lexer::Lexeme| {
        let path = analysis.file.resolve(&quoted::contents(&analysis.file.text[lexeme.range()]).ok()?);
        let mut files = analysis.imported_mentions().iter().map(|it| it.span.file).chain([file]);
        let id = files.find(|&id| analysis.sources.get(id).path.as_ref() == Some(&path))?;
        (id <= file).then_some((id, lexeme))
    };
    let nearest = analysis.import_paths().filter_map(number).max_by_key(|&(id, _)| id);
    nearest.map(|(_, lexeme)| lexeme).or(analysis.import_paths().next()).map_or(0..0, |path| path.range())
}

/// The fixes of the diagnostics on the lines of a range.
pub fn quick_fixes(analysis: &Analysis, range: lsp_types::Range) -> Vec<CodeActionOrCommand> {
    let mut actions = Vec::new();
    for diagnostic in analysis.diagnostics.iter().filter(|diagnostic| !diagnostic.fixes.is_empty()) {
        let shown = converted(analysis, diagnostic);
        if shown.range.end.line < range.start.line || range.end.line < shown.range.start.line {
            continue;
        }
        for fix in diagnostic.fixes.iter().filter(|fix| fix.span.file == analysis.file.id) {
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: title(analysis, fix),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![shown.clone()]),
                edit: Some(edit_of(
                    analysis,
                    vec![analysis.text.replacement(fix.span.range(), &fix.replacement)],
                )),
                is_preferred: Some(diagnostic.fixes.len() == 1),
                ..Default::default()
            }));
        }
    }
    actions
}

fn title(analysis: &Analysis, fix: &Fix) -> String {
    let brief = |text: &str| wording::clip(&text.trim().replace('\n', " "), 40).into_owned();
    match (analysis.sources.text(fix.span), fix.replacement.as_str()) {
        ("", new) if new.trim().is_empty() => "Insert a space".to_owned(),
        ("", new) => format!("Insert `{}`", brief(new)),
        (old, "") => format!("Remove `{}`", brief(old)),
        (old, new) => format!("Change `{}` to `{}`", brief(old), brief(new)),
    }
}

pub fn edit_of(analysis: &Analysis, edits: Vec<TextEdit>) -> WorkspaceEdit {
    WorkspaceEdit::new([(analysis.uri.clone(), edits)].into())
}
