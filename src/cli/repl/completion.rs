//! What Tab offers: commands, paths, names, built-ins and keywords.

use std::collections::BTreeSet;

use rustyline::completion::Pair;

use super::commands::{self, COMMANDS};
use crate::diagnostic::Code;
use crate::kinds::Kind;
use crate::library;
use crate::syntax::lexer::tokenize;
use crate::syntax::token::{KEYWORDS, Token};

/// Where the word before the cursor starts, and what could stand there.
pub fn complete<'a>(
    typed: &str,
    values: &'a [String],
    functions: impl Iterator<Item = &'a String>,
) -> (usize, Vec<Pair>) {
    let mut candidates: BTreeSet<&str> = library::function_names().into_iter().collect();
    candidates.extend(functions.map(String::as_str));
    match typed.split_once(' ') {
        None if typed.starts_with(':') => return matching(typed, 0, COMMANDS.map(|(name, ..)| name)),
        Some((word, argument)) if word.starts_with(':') => {
            let start = typed.len() - argument.trim_start_matches([' ', '"']).len();
            match commands::named(word) {
                Some((":load" | ":save", ..)) => return paths(typed, start),
                Some((":help", ..)) => {
                    return matching(
                        typed,
                        start,
                        candidates.into_iter().chain(Code::ALL.iter().map(|it| it.name())),
                    );
                }
                _ => {}
            }
        }
        _ => {}
    }
    let start = typed.trim_end_matches(|it: char| it == '\'' || unicode_ident::is_xid_continue(it)).len();
    match tokenize(typed).last() {
        Some(last) if last.token == Token::Invalid && typed[last.range()].starts_with('"') => {
            paths(typed, last.start + 1)
        }
        // A tab that indents, or that a pasted table has between its cells, is just space.
        Some(last) if last.token == Token::Body(false) => (typed.len(), vec![pair("  ")]),
        _ if start == typed.len() => (typed.len(), vec![pair("  ")]),
        _ => {
            candidates.extend(values.iter().map(String::as_str));
            candidates.extend(
                KEYWORDS.map(|(word, _)| word).into_iter().chain(Kind::all().map(|kind| kind.keyword())),
            );
            matching(typed, start, candidates)
        }
    }
}

fn pair(text: &str) -> Pair {
    Pair { display: text.to_owned(), replacement: text.to_owned() }
}

fn matching<'a>(
    typed: &str,
    start: usize,
    candidates: impl IntoIterator<Item = &'a str>,
) -> (usize, Vec<Pair>) {
    (
        start,
        candidates.into_iter().filter(|candidate| candidate.starts_with(&typed[start..])).map(pair).collect(),
    )
}

/// The files that the path from `start` on could name. Nothing is escaped, as it would be for a shell.
fn paths(typed: &str, start: usize) -> (usize, Vec<Pair>) {
    let name_start = typed[start..].rfind(std::path::is_separator).map_or(start, |at| start + at + 1);
    let folder = commands::path(if name_start == start { "." } else { &typed[start..name_start] });
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let names: BTreeSet<String> = entries
        .map(|entry| {
            entry.file_name().to_string_lossy().into_owned() + if entry.path().is_dir() { "/" } else { "" }
        })
        .filter(|name| !name.starts_with('.') || typed[name_start..].starts_with('.'))
        .collect();
    matching(typed, name_start, names.iter().map(String::as_str))
}
