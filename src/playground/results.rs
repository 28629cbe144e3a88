//! A whole run of the text, shown as a report shows it.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::{SCRIPT, machine};
use crate::api::Output;
use crate::diagnostic::Code;
use crate::document::{Block, Document};
use crate::fault::Outcome;
use crate::interpret::{Event, EventContext};
use crate::render::html;
use crate::report::Recorder;
use crate::session::{Input, Session};
use crate::syntax::lexer::tokenize;
use crate::syntax::quoted;
use crate::syntax::token::Token;
use crate::theory::budget::Budget;
use crate::value::Value;
use crate::world::{MemoryWorld, World};

/// Beyond this, what the command would print is left out.
const MOST_PRINTED: usize = 1 << 20;
/// Of one statement.
const MOST_WORDS: usize = 4;

pub fn of(source: &str, budget: &Budget, drawing: &Budget) -> Outcome<Json> {
    let mut session = Session::default();
    let inputs = [Input::Text { name: SCRIPT, text: source }];
    // A run that fails forgets its definitions, and those are the runs that have counterexamples.
    let mut checked = session.clone();
    checked.check(&inputs, budget);
    let machines = machine::all_in(&checked.environment);

    let mut printed = Output::default();
    // For each statement, the words that it has turned up.
    let mut words: Vec<Vec<String>> = Vec::new();
    let mut console = |event: Event<'_>, context: EventContext<'_>| {
        let found = match event {
            Event::Begun(_) => {
                words.push(Vec::new());
                None
            }
            Event::Value(Value::String(it))
            | Event::Working(_, Value::String(it))
            | Event::Defined(_, Value::String(it)) => Some(it.to_string()),
            Event::Diagnostic(failure) if failure.code == Code::AssertionFailed => failure
                .labels
                .iter()
                .map(|label| &label.message)
                .chain([&failure.message])
                .find_map(|it| word_in(it)),
            _ => None,
        };
        words
            .last_mut()
            .filter(|own| own.len() < MOST_WORDS)
            .into_iter()
            .for_each(|own| own.extend(found.clone()));
        let is_large =
            matches!(event, Event::Value(it) if it.states().is_some_and(|it| it.1 > MOST_PRINTED / 8));
        if printed.text.len() < MOST_PRINTED && !is_large { printed.add(event, context) } else { Ok(()) }
    };
    let mut recorder = Recorder::new(String::new(), &mut console);
    session.run(&inputs, budget, &mut recorder)?;
    let mut report = recorder.finish();

    // The editor and the picture are beside the results, so what only they would show is left out.
    let mut witnesses = Vec::new();
    for (mut statement, words) in std::mem::take(&mut report.statements).into_iter().zip(words) {
        let has_output = !statement.output.blocks.is_empty() && !is_declaration(&statement.source);
        if !has_output && statement.problems.is_empty() && statement.verdicts.is_empty() {
            continue;
        }
        let names: Vec<&str> =
            tokenize(&statement.source).iter().map(|it| &statement.source[it.range()]).collect();
        for (machine, _) in machines.iter().filter(|(name, _)| names.contains(&name.as_str())) {
            let number = report.statements.len();
            witnesses.extend(
                words.iter().map(|word| json!({ "statement": number, "machine": machine, "word": word })),
            );
        }
        statement.comments = Document::new();
        report.statements.push(statement);
    }
    report
        .closing
        .blocks
        .retain(|block| matches!(block, Block::Cut(_)) && report.problems.iter().all(|it| !it.is_error));
    Ok(
        json!({ "html": html::statements(&report, drawing)?, "printed": printed.text, "witnesses": witnesses }),
    )
}

fn is_declaration(statement: &str) -> bool {
    matches!(
        Vec::from_iter(tokenize(statement).iter().map(|it| it.token))[..],
        [Token::Kind(_), _, Token::Body(_), ..]
    )
}

/// The first word that a message quotes.
pub fn word_in(message: &str) -> Option<String> {
    let mut rest = message;
    loop {
        let at = rest.find(['"', '`', 'ε'])?;
        let length =
            if rest[at..].starts_with('ε') { 'ε'.len_utf8() } else { quoted::length(&rest[at..])? };
        let (found, after) = rest[at..].split_at(length);
        match found {
            "ε" if !after.starts_with('-') => return Some(String::new()),
            _ if found.starts_with('"') => return quoted::contents(found).ok().map(Into::into),
            _ => rest = after,
        }
    }
}

/// The files that a run has written, each as its name and its text.
pub fn saved(world: &MemoryWorld, dropped: &[(String, Vec<u8>)]) -> Json {
    let files = world.list(Path::new("/")).unwrap_or_default().into_iter().filter_map(|path| {
        let (name, contents) = (path.file_name()?.to_string_lossy().into_owned(), world.get(&path)?);
        let is_new = !dropped.iter().any(|old| old.0 == name && *old.1 == *contents);
        is_new.then(|| json!([name, String::from_utf8_lossy(&contents)]))
    });
    files.collect()
}
