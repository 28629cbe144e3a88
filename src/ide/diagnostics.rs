//! The checker's diagnostics and their fixes, each placed in the document.

use std::ops::Range;

use super::Edit;
use super::analysis::Analysis;
use crate::diagnostic::{Diagnostic, Fix, Label, wording};
use crate::source::FileId;
use crate::syntax::quoted;

pub struct Problem {
    pub range: Range<usize>,
    pub is_error: bool,
    pub code: &'static str,
    /// With its notes and its help, each on a line.
    pub message: String,
    /// Other places that it concerns, in this file or an imported one.
    pub related: Vec<Label>,
    pub fixes: Vec<QuickFix>,
}

pub struct QuickFix {
    pub title: String,
    pub edit: Edit,
}

pub fn all(analysis: &Analysis) -> Vec<Problem> {
    analysis.diagnostics.iter().map(|diagnostic| converted(analysis, diagnostic)).collect()
}

/// A mistake in an imported file is shown at the `import`.
fn converted(analysis: &Analysis, diagnostic: &Diagnostic) -> Problem {
    let mut message = diagnostic.message.clone();
    let (range, others) = match &diagnostic.labels[..] {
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
    let fixes = diagnostic.fixes.iter().filter(|fix| fix.span.file == analysis.file.id).map(|fix| QuickFix {
        title: title(analysis, fix),
        edit: Edit { range: fix.span.range(), text: fix.replacement.clone() },
    });
    let (is_error, code) = (diagnostic.is_error(), diagnostic.code.name());
    Problem { range, is_error, code, message, related: others.to_vec(), fixes: fixes.collect() }
}

/// The path of the `import` that led to a file. Files are numbered as they are read, so that is the
/// import of the file itself, or else of the last one read before it.
fn import_of(analysis: &Analysis, file: FileId) -> Range<usize> {
    let number = |lexeme: crate::syntax::lexer::Lexeme| {
        let path = analysis.file.resolve(&quoted::contents(&analysis.file.text[lexeme.range()]).ok()?);
        let mut files = analysis.imported_mentions().iter().map(|it| it.span.file).chain([file]);
        let id = files.find(|&id| analysis.sources.get(id).path.as_ref() == Some(&path))?;
        (id <= file).then_some((id, lexeme))
    };
    let nearest = analysis.import_paths().filter_map(number).max_by_key(|&(id, _)| id);
    nearest.map(|(_, lexeme)| lexeme).or(analysis.import_paths().next()).map_or(0..0, |path| path.range())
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
