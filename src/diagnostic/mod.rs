//! One plain struct for every error and warning, and its renderers.

mod code;
mod excerpt;
mod render;
pub mod wording;

pub use code::Code;
pub use excerpt::printable;
pub use render::{Style, render};

use crate::source::Span;

/// How many errors, and how many warnings, are kept. Any more are only counted.
const MOST_KEPT: usize = 100;

/// The longest message, label or note, in characters. Users' names can be of any length.
const LONGEST_TEXT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// An edit that an editor can offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
}

/// An error or a warning, in the user's terms. Boxed, since it travels in every `Result`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// The places involved. The first is where the diagnostic is reported.
    pub labels: Vec<Label>,
    /// The file that it is about, when it has no place in any text.
    pub file: Option<String>,
    /// Why it is a mistake.
    pub notes: Vec<String>,
    /// What to do about it.
    pub helps: Vec<String>,
    /// Alternative edits, any one of which follows a help.
    pub fixes: Vec<Fix>,
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Diagnostic {
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message.into())
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message.into())
    }

    fn new(severity: Severity, code: Code, message: String) -> Self {
        Self(Box::new(Details {
            severity,
            code,
            message: bounded(message),
            labels: Vec::new(),
            file: None,
            notes: Vec::new(),
            helps: Vec::new(),
            fixes: Vec::new(),
        }))
    }

    /// Labels a place. The first label is where the diagnostic is reported.
    pub fn at(mut self, span: Span, message: impl Into<String>) -> Self {
        self.0.labels.push(Label { span, message: bounded(message.into()) });
        self
    }

    /// Places a diagnostic that was made where no span was known; one that has a place keeps it.
    pub fn or_at(self, span: Span, message: impl Into<String>) -> Self {
        if self.labels.is_empty() { self.at(span, message) } else { self }
    }

    /// For a diagnostic about a program that the user did not write.
    pub fn without_places(mut self) -> Self {
        self.0.labels.clear();
        self.0.fixes.clear();
        self
    }

    /// A warning that has turned out to be the cause of errors.
    pub fn into_error(mut self, code: Code) -> Self {
        (self.0.severity, self.0.code) = (Severity::Error, code);
        self
    }

    pub fn about_file(mut self, name: impl Into<String>) -> Self {
        self.0.file = Some(name.into());
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(bounded(note.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.helps.push(bounded(help.into()));
        self
    }

    /// The edit that a help describes.
    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.0.fixes.push(Fix { span, replacement: replacement.into() });
        self
    }

    /// "Did you mean …?", with its edit, if there is a suggestion.
    pub fn suggest(self, span: Span, suggestion: Option<impl AsRef<str>>) -> Self {
        match suggestion {
            Some(text) => self.help(format!("did you mean `{}`?", text.as_ref())).fix(span, text.as_ref()),
            None => self,
        }
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

fn bounded(text: String) -> String {
    if text.len() <= LONGEST_TEXT { text } else { wording::clip(&text, LONGEST_TEXT).into_owned() }
}

/// The diagnostics of one pass. It stays small however many mistakes there are.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        if *count >= MOST_KEPT {
            *count += 1;
        } else if !self.kept.contains(&diagnostic) {
            *count += 1;
            self.kept.push(diagnostic);
        }
    }

    pub fn append(&mut self, other: Diagnostics) {
        let kept_errors = other.kept.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let unkept = (other.errors - kept_errors, other.warnings - (other.kept.len() - kept_errors));
        other.kept.into_iter().for_each(|diagnostic| self.push(diagnostic));
        self.errors += unkept.0;
        self.warnings += unkept.1;
    }

    /// A declaration or regex that has an error gets no warnings: they would be guesses.
    pub fn drop_warnings_if_any_error(&mut self) {
        if self.has_errors() {
            self.kept.retain(Diagnostic::is_error);
            self.warnings = 0;
        }
    }

    /// Drops the warnings that a better one has replaced.
    pub fn drop_warnings_where(&mut self, is_replaced: impl Fn(&Diagnostic) -> bool) {
        let before = self.kept.len();
        self.kept.retain(|diagnostic| diagnostic.is_error() || !is_replaced(diagnostic));
        self.warnings -= before - self.kept.len();
    }

    /// Those that are kept.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    pub fn has_warnings(&self) -> bool {
        self.warnings > 0
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Whether more diagnostics will only be counted, so that no effort should go into their wording.
    pub fn is_full(&self) -> bool {
        self.errors >= MOST_KEPT || self.warnings >= MOST_KEPT
    }

    /// Counts one more warning, and says so, if there is no room to keep it.
    pub fn count_warning_if_full(&mut self) -> bool {
        let is_full = self.warnings >= MOST_KEPT;
        self.warnings += usize::from(is_full);
        is_full
    }

    /// The diagnostics in the order of their places. The last one tells of any that were left out.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.file, span.start())));
        let left_out = self.errors + self.warnings - self.kept.len();
        if left_out > 0
            && let Some(last) = self.kept.pop()
        {
            self.kept.push(last.note(format!("not shown: {}", wording::count(left_out, "more problem"))));
        }
        self.kept
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut diagnostics = Self::default();
        diagnostics.push(diagnostic);
        diagnostics
    }
}
