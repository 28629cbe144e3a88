//! What the checker knows of one version of a document. Nothing of the program is run.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use lsp_types::{Location, Uri};
use rustc_hash::FxHashMap;
use url::Url;

use super::bodies::{self, Body};
use super::text::Text;
use crate::check::mentions::{Mention, Role};
use crate::check::scope::Environment;
use crate::check::{CheckOptions, Checker};
use crate::diagnostic::Diagnostic;
use crate::source::{self, FileId, SourceFile, Sources, Span};
use crate::syntax::lexer::{Lexeme, tokenize};
use crate::syntax::token::Token;
use crate::theory::budget::Budget;

pub struct Analysis {
    pub uri: Uri,
    pub text: Text,
    pub file: Arc<SourceFile>,
    pub sources: Sources,
    /// The names at the end of the file.
    pub environment: Environment,
    pub diagnostics: Vec<Diagnostic>,
    /// Those of this file first, in the order of their places.
    pub mentions: Vec<Mention>,
    pub lexemes: Vec<Lexeme>,
    pub bodies: Vec<Body>,
    pub has_imports: bool,
    /// The files that it imports, read again as they are written if a place in one is asked for.
    imported: FxHashMap<FileId, OnceCell<Option<(Uri, Text)>>>,
}

impl Analysis {
    pub fn of(uri: &Uri, written: String, budget: &Budget) -> Self {
        let url = Url::parse(uri.as_str()).ok().filter(|url| url.scheme() == "file");
        let path = url.and_then(|url| url.to_file_path().ok());
        let (mut sources, mut environment) = (Sources::default(), Environment::default());
        let file = sources.add(uri.as_str(), path.as_deref(), source::normalize(written.clone()));
        let options = CheckOptions { check_only: true, keep_mentions: true, ..CheckOptions::default() };
        let mut checker = Checker::new(&mut sources, &mut environment, &options, budget);
        checker.script(&file);
        let checked = checker.finish();

        let (diagnostics, mut mentions) = (checked.diagnostics.into_sorted(), checked.mentions);
        mentions.sort_by_key(|mention| mention.span);
        mentions.dedup_by(|next, first| next.span == first.span && next.referent() == first.referent());
        let labelled = diagnostics.iter().flat_map(|it| &it.labels).map(|label| label.span.file);
        let files = mentions.iter().map(|mention| mention.owner.file).chain(labelled);
        let lexemes = tokenize(&file.text);
        Self {
            uri: uri.clone(),
            text: Text::new(written),
            imported: files.filter(|&id| id != file.id).map(|id| (id, OnceCell::new())).collect(),
            bodies: bodies::find(&file, &lexemes),
            has_imports: !checked.imported.is_empty(),
            file,
            sources,
            environment,
            diagnostics,
            mentions,
            lexemes,
        }
    }

    /// The mentions that start in a part of this file.
    pub fn mentions_in(&self, part: Range<usize>) -> &[Mention] {
        let before = |offset| {
            self.mentions.partition_point(|it| it.span.file == self.file.id && it.span.start() < offset)
        };
        &self.mentions[before(part.start)..before(part.end)]
    }

    pub fn imported_mentions(&self) -> &[Mention] {
        &self.mentions[self.mentions.partition_point(|it| it.span.file == self.file.id)..]
    }

    /// The name under the cursor, or else just before it.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let touching = self.mentions_in(0..offset + 1).iter().rev().take_while(|it| it.span.end() >= offset);
        // In `aSb`, a cursor on either side of `S` is more likely meant for it than for a terminal.
        touching.min_by_key(|it| (it.role == Role::Symbol, it.span.end() == offset))
    }

    /// Every mention of the same thing, in the imported files too.
    pub fn mentions_of<'a>(&'a self, target: &'a Mention) -> impl Iterator<Item = &'a Mention> {
        self.mentions.iter().filter(|mention| mention.referent() == target.referent())
    }

    /// The body whose braces are around an offset.
    pub fn body_at(&self, offset: usize) -> Option<&Body> {
        let begun = self.bodies.partition_point(|body| body.inside.start <= offset);
        self.bodies[..begun].last().filter(|body| offset <= body.inside.end)
    }

    /// The path of each `import`, quotes included.
    pub fn import_paths(&self) -> impl Iterator<Item = Lexeme> {
        let is_import = |pair: &&[Lexeme]| (pair[0].token, pair[1].token) == (Token::Import, Token::String);
        self.lexemes.windows(2).filter(is_import).map(|pair| pair[1])
    }

    /// The range of a span of this file.
    pub fn range(&self, span: Span) -> lsp_types::Range {
        self.text.range(span.range())
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        if span.file == self.file.id {
            return Some(Location::new(self.uri.clone(), self.range(span)));
        }
        let read = || as_written(self.sources.get(span.file));
        let (uri, text) = self.imported.get(&span.file)?.get_or_init(read).as_ref()?;
        Some(Location::new(uri.clone(), text.range(span.range())))
    }
}

fn as_written(file: &SourceFile) -> Option<(Uri, Text)> {
    let path = file.path.as_deref()?;
    // An editor shows no byte-order mark.
    let on_disk = std::fs::read_to_string(path).ok().map(|it| it.trim_start_matches('\u{feff}').to_owned());
    let written = on_disk.filter(|text| source::normalize(text.clone()) == file.text);
    Some((uri_of(path)?, Text::new(written.unwrap_or_else(|| file.text.clone()))))
}

pub fn uri_of(path: &std::path::Path) -> Option<Uri> {
    // Parsing it again resolves each `..`.
    let url = Url::parse(Url::from_file_path(std::path::absolute(path).ok()?).ok()?.as_str()).ok()?;
    let escapes = [('[', "%5B"), (']', "%5D"), ('^', "%5E"), ('|', "%7C")];
    escapes.iter().fold(String::from(url), |text, &(from, to)| text.replace(from, to)).parse().ok()
}
