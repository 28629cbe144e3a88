//! What the checker knows of one version of a document. Nothing of the program is run.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::bodies::{self, Body};
use crate::check::CheckOptions;
use crate::check::mentions::{Mention, Role};
use crate::check::scope::Environment;
use crate::diagnostic::Diagnostic;
use crate::session::{Input, Session};
use crate::source::{SourceFile, Sources};
use crate::syntax::lexer::{Lexeme, tokenize};
use crate::syntax::token::Token;
use crate::theory::budget::Budget;

pub struct Analysis {
    pub(crate) file: Arc<SourceFile>,
    pub(crate) sources: Sources,
    /// The names at the end of the file.
    pub(crate) environment: Environment,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Those of this file first, in the order of their places.
    pub(crate) mentions: Vec<Mention>,
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) bodies: Vec<Body>,
    pub(crate) has_imports: bool,
    /// For the little that is worked out on demand.
    pub(crate) budget: Budget,
}

impl Analysis {
    /// Diagnostics call the text `name`. Its imports are found from `path`, if it has one.
    pub fn of(name: &str, path: Option<&Path>, text: &str, budget: &Budget) -> Self {
        let mut session = Session::default();
        session.options = CheckOptions { check_only: true, keep_mentions: true, ..CheckOptions::default() };
        let diagnostics = session.check(&[Input::Unsaved { name, path, text }], budget).1.into_sorted();
        let Session { sources, environment, mut mentions, files_read, mut scripts, .. } = session;
        let file = scripts.remove(0);
        mentions.sort_by_key(|mention| mention.span);
        mentions.dedup_by(|next, first| next.span == first.span && next.referent() == first.referent());
        let lexemes = tokenize(&file.text);
        let (bodies, has_imports) =
            (bodies::find(&file, &lexemes), files_read.len() > usize::from(path.is_some()));
        Self {
            file,
            sources,
            environment,
            diagnostics,
            mentions,
            lexemes,
            bodies,
            has_imports,
            budget: budget.clone(),
        }
    }

    /// The same document with another text.
    pub fn with_text(&self, text: &str, budget: &Budget) -> Self {
        Self::of(&self.file.name, self.file.path.as_deref(), text, budget)
    }

    /// The mentions that start in a part of this file.
    pub(crate) fn mentions_in(&self, part: Range<usize>) -> &[Mention] {
        let before = |offset| {
            self.mentions.partition_point(|it| it.span.file == self.file.id && it.span.start() < offset)
        };
        &self.mentions[before(part.start)..before(part.end)]
    }

    pub(crate) fn imported_mentions(&self) -> &[Mention] {
        &self.mentions[self.mentions.partition_point(|it| it.span.file == self.file.id)..]
    }

    /// The name under the cursor, or else just before it.
    pub(crate) fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let touching = self.mentions_in(0..offset + 1).iter().rev().take_while(|it| it.span.end() >= offset);
        // In `aSb`, a cursor on either side of `S` is more likely meant for it than for a terminal.
        touching.min_by_key(|it| (it.role == Role::Symbol, it.span.end() == offset))
    }

    /// Every mention of the same thing, in the imported files too.
    pub(crate) fn mentions_of<'a>(&'a self, target: &'a Mention) -> impl Iterator<Item = &'a Mention> {
        self.mentions.iter().filter(|mention| mention.referent() == target.referent())
    }

    /// The body whose braces are around an offset.
    pub(crate) fn body_at(&self, offset: usize) -> Option<&Body> {
        let begun = self.bodies.partition_point(|body| body.inside.start <= offset);
        self.bodies[..begun].last().filter(|body| offset <= body.inside.end)
    }

    /// The path of each `import`, quotes included.
    pub(crate) fn import_paths(&self) -> impl Iterator<Item = Lexeme> {
        let is_import = |pair: &&[Lexeme]| (pair[0].token, pair[1].token) == (Token::Import, Token::String);
        self.lexemes.windows(2).filter(is_import).map(|pair| pair[1])
    }
}
