//! When a script may end because nobody reads its output any more, as after `| head`.

use std::path::Path;

use crate::formats::Format;
use crate::interpret::Event;
use crate::session::Status;
use crate::source::{Sources, Span};
use crate::syntax::ast::StatementKind;
use crate::syntax::lexer::tokenize;
use crate::syntax::{self, token::Token};

/// A script that has only printing left may never end by itself, so it is ended. One that may still
/// assert, test or save runs on, for its exit status and its files must not depend on the reader.
pub struct EarlyEnd {
    /// What the tests so far come to.
    pub status: Status,
    statement: Option<Span>,
    /// The statements that do more than print, found when the output closes.
    effects: Option<Vec<Span>>,
}

impl EarlyEnd {
    pub fn new() -> Self {
        Self { status: Status::Success, statement: None, effects: None }
    }

    /// Follows the run, and says whether it should end with this event.
    pub fn is_due(&mut self, event: Event<'_>, sources: &Sources, is_closed: bool) -> bool {
        match (event, self.statement) {
            (Event::Begun(span), _) => self.statement = Some(span),
            (Event::Test(test), _) if test.failure.is_some() => {
                let status = if test.assertion.is_some() { Status::Failed } else { Status::Stopped };
                self.status = self.status.max(status);
            }
            (Event::Value(_) | Event::Line(_) | Event::Document(_) | Event::Working(..), Some(now))
                if is_closed =>
            {
                let effects = self.effects.get_or_insert_with(|| effects_in(sources));
                return effects.iter().all(|effect| effect.file == now.file && effect.end() <= now.start());
            }
            _ => {}
        }
        false
    }
}

fn effects_in(sources: &Sources) -> Vec<Span> {
    let mut effects = Vec::new();
    for file in sources.iter().filter(|it| !Format::is_foreign(Path::new(&it.name))) {
        for statement in syntax::parse(file).statements {
            let text = sources.text(statement.span);
            if tokenize(text)
                .iter()
                .any(|it| matches!(it.token, Token::Assert | Token::Test) || &text[it.range()] == "save")
            {
                // A function can be called from anywhere in the file.
                let is_function = matches!(statement.kind, StatementKind::Function(_));
                effects.push(if is_function { file.span(0..file.text.len()) } else { statement.span });
            }
        }
    }
    effects
}
