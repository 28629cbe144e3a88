//! The bodies of a document, and where the names inside each are defined.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::analysis::Analysis;
use crate::check::mentions::{Mention, Role};
use crate::kinds::Kind;
use crate::source::{SourceFile, Span};
use crate::syntax::body::{self, BodyLine};
use crate::syntax::lexer::Lexeme;
use crate::syntax::token::{Opened, Token};

pub struct Body {
    /// `None` for an `alphabet` statement.
    pub kind: Option<Kind>,
    /// The token before the brace: the name of the declaration.
    pub name: Span,
    /// The text between the braces.
    pub inside: Range<usize>,
    pub is_closed: bool,
}

pub fn find(file: &SourceFile, lexemes: &[Lexeme]) -> Vec<Body> {
    let (mut bodies, mut name) = (Vec::new(), 0..0);
    for lexeme in lexemes {
        match lexeme.token {
            Token::Newline | Token::Comment => continue,
            Token::Body(Opened { kind, is_closed }) => {
                bodies.push(Body { kind, name: file.span(name), inside: lexeme.inside(), is_closed })
            }
            _ => {}
        }
        name = lexeme.range();
    }
    bodies
}

impl Body {
    pub fn lines<'s>(&self, file: &'s SourceFile) -> impl Iterator<Item = BodyLine<'s>> + 's {
        body::lines(file, self.inside.clone(), self.kind)
    }

    pub fn is_grammar(&self) -> bool {
        self.kind.is_some_and(Kind::is_grammar)
    }

    /// One mention of each state, nonterminal and symbol, in order: the first that heads a rule or a
    /// row or is listed in `states:`, and failing that the first of all.
    pub fn definitions<'a>(&self, analysis: &'a Analysis) -> Vec<&'a Mention> {
        let heads = self.lines(&analysis.file).filter_map(|line| match line.setting_name() {
            Some(name) => (name.text == "states").then_some(line.span),
            None => line.words().first().map(|head| head.span),
        });
        let leading = heads.flat_map(|head| analysis.mentions_in(head.range()));
        let candidates =
            leading.filter(|it| it.role != Role::Symbol).chain(analysis.mentions_in(self.inside.clone()));
        let mut seen = FxHashSet::default();
        let mut definitions: Vec<&Mention> = candidates.filter(|it| seen.insert(it.referent())).collect();
        definitions.sort_by_key(|mention| mention.span);
        definitions
    }
}
