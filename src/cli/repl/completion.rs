//! What Tab offers: commands, paths, names, built-ins, keywords, settings and signs.

use std::collections::BTreeSet;

use rustyline::completion::Pair;

use super::commands::{self, COMMANDS};
use crate::cli::doc;
use crate::kinds::{Kind, Takes};
use crate::library;
use crate::syntax::lexer::tokenize;
use crate::syntax::lookalikes;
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
                        candidates.into_iter().chain(doc::topics()).collect::<BTreeSet<_>>(),
                    );
                }
                _ => {}
            }
        }
        _ => {}
    }
    let start = typed.trim_end_matches(|it: char| it == '\'' || unicode_ident::is_xid_continue(it)).len();
    if let Some(signs) = signs(typed, start) {
        return signs;
    }
    // A tab that indents, or that a pasted table has between its cells, is just space.
    let space = || (typed.len(), vec![pair("  ")]);
    let lexemes = tokenize(typed);
    match lexemes.last() {
        Some(last) if last.token == Token::Invalid && typed[last.range()].starts_with('"') => {
            paths(typed, last.start + 1)
        }
        Some(last)
            if let Token::Body(body) = last.token
                && !body.is_closed =>
        {
            body.kind.and_then(|kind| settings(typed, kind)).unwrap_or_else(space)
        }
        _ if start == typed.len() => space(),
        _ => {
            candidates.extend(values.iter().map(String::as_str));
            candidates.extend(
                KEYWORDS.map(|(word, _)| word).into_iter().chain(Kind::all().map(|kind| kind.keyword())),
            );
            matching(typed, start, candidates)
        }
    }
}

/// The signs whose LaTeX names start with what follows a backslash. A whole name needs no more.
fn signs(typed: &str, word: usize) -> Option<(usize, Vec<Pair>)> {
    let start = typed[..word].strip_suffix('\\').filter(|_| word < typed.len())?.len();
    let name = &typed[start..];
    let is_whole = lookalikes::commands().any(|(command, _)| command == name);
    let mut found: Vec<_> = lookalikes::commands()
        .filter(|(command, _)| if is_whole { *command == name } else { command.starts_with(name) })
        .collect();
    found.dedup_by_key(|(_, sign)| *sign);
    let pair = |&(command, sign): &(&str, &str)| Pair {
        display: format!("{command} {sign}"),
        replacement: if found.len() == 1 { sign } else { command }.to_owned(),
    };
    (!found.is_empty()).then(|| (start, found.iter().map(pair).collect()))
}

/// A setting's name at the start of a line, or one of its options after it.
fn settings(typed: &str, kind: Kind) -> Option<(usize, Vec<Pair>)> {
    let line = typed.rsplit(['\n', ';', '{']).next()?.trim_start();
    let found = match line.split_once(':') {
        Some((name, value)) => match kind.setting(name.trim())?.takes {
            Takes::OneOf(options) => {
                matching(typed, typed.len() - value.trim_start().len(), options.iter().copied())
            }
            _ => return None,
        },
        // One letter is more likely the state of a pasted row.
        None if line.len() < 2 => return None,
        None => {
            let names: Vec<String> = kind.settings().map(|setting| format!("{}: ", setting.name)).collect();
            matching(typed, typed.len() - line.len(), names.iter().map(String::as_str))
        }
    };
    Some(found).filter(|(_, candidates)| !candidates.is_empty())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tab_gives_signs_and_settings() {
        for (typed, completed) in [
            ("/a|\\eps", &["/a|ε"][..]),
            ("\"\\vareps", &["\"ε"]),
            ("dfa M {\n  p, a \\to", &["dfa M {\n  p, a →"]),
            ("\\Sigma", &["Σ"]),
            ("x \\in", &["x ∈"]),
            ("\\su", &["\\subseteq", "\\subset", "\\supseteq", "\\supset"]),
            ("pda P {\n  bo", &["pda P {\n  bottom: "]),
            ("pda P { start: p; acc", &["pda P { start: p; accept: ", "pda P { start: p; acceptance: "]),
            ("pda P { top: r", &["pda P { top: right"]),
            ("dfa M {\n  bo", &["dfa M {\n  bo  "]),
            ("dfa M {\ns", &["dfa M {\ns  "]),
        ] {
            let (start, found) = complete(typed, &[], [].iter());
            let found: Vec<String> =
                found.iter().map(|it| format!("{}{}", &typed[..start], it.replacement)).collect();
            assert_eq!(found, completed);
        }
    }
}
