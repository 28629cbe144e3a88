//! Answers that are handed in bare: a word, a number, a list, a regex or a body, with no declaration.

use std::path::Path;

use num_bigint::BigInt;

use crate::diagnostic::{Code, Diagnostic};
use crate::formats::{self, Format};
use crate::ir::Wanted;
use crate::kinds::Kind;
use crate::source::{self, SourceFile, Span};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Token;
use crate::theory::alphabet::{Alphabet, stands_for_nothing};
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::{Int, Value};
use crate::world::Entry;

/// No one types a longer answer, so a larger file is left to the readers of formats.
const LARGEST: u64 = 1 << 20;

/// What is meant for people to look at.
const DOCUMENTS: [&str; 22] = [
    "pdf", "doc", "docx", "odt", "rtf", "pages", "ppt", "pptx", "xls", "xlsx", "htm", "html", "png", "jpg",
    "jpeg", "gif", "heic", "webp", "bmp", "svg", "rar", "7z",
];

pub fn is_document(path: &Path) -> bool {
    path.extension().is_some_and(|extension| DOCUMENTS.iter().any(|it| extension.eq_ignore_ascii_case(it)))
}

/// The format that an answer's file is in, or `None` if it is bare.
pub fn content(path: &Path, wanted: &Wanted, budget: &Budget) -> Result<Option<Format>, Diagnostic> {
    let name = path.file_name().unwrap_or_default().display();
    let unreadable = |cause: &str| {
        Diagnostic::error(Code::UnreadableFile, format!("cannot read `{name}`: {cause}"))
            .about_file(path.display().to_string())
    };
    let for_people = || {
        unreadable("it is a document or a picture")
            .help("hand in the answer as text, or as the file that JFLAP saves")
    };
    if !matches!(budget.world().entry(path), Ok(Entry::File { size: ..LARGEST })) {
        return if is_document(path) { Err(for_people()) } else { Format::of_file(path, budget).map(Some) };
    }
    let Ok(text) = source::decode(formats::read_bytes(path, budget)?).map(|decoded| decoded.text) else {
        return Err(if is_document(path) { for_people() } else { unreadable("it is not a text file") });
    };
    let (named, fitting, start) = (Format::of(path).ok(), Format::of_text(&text), text.trim_start());
    let is_page = ["%PDF", "{\\rtf", "<!DOCTYPE html", "<!doctype html", "<html"]
        .iter()
        .any(|it| start.starts_with(it));
    // A few digits and spaces look like the lines of these.
    let is_doubtful = |format: &Format| {
        matches!(format, Format::Att | Format::Tm) && matches!(wanted.kind, None | Some(Kind::Regex))
    };
    match named {
        _ if start.is_empty() => Err(unreadable("the file is empty")),
        _ if !fitting.iter().all(is_doubtful) => Format::of_file(path, budget).map(Some),
        _ if is_page || is_document(path) => Err(for_people()),
        Some(Format::Jff) if start.starts_with('<') => Ok(named),
        None | Some(Format::Auto | Format::Jff) => Ok(is_script(&text, wanted).then_some(Format::Auto)),
        Some(_) => Ok(named),
    }
}

/// Whether it begins as a script does, however badly it goes on.
fn is_script(text: &str, wanted: &Wanted) -> bool {
    let tokens = tokenize(text)
        .into_iter()
        .map(|it| it.token)
        .filter(|it| !matches!(it, Token::Comment | Token::Newline));
    let tokens: Vec<Token> = tokens.collect();
    match tokens[..] {
        // No body is one regex between slashes.
        [Token::Regex] if wanted.kind.is_some_and(|kind| kind != Kind::Regex) => true,
        []
        | [Token::Let | Token::Fn | Token::Import | Token::Kind(_), _, ..]
        | [Token::Alphabet, Token::Body(_), ..] => true,
        [Token::Name, Token::Name | Token::Kind(_), Token::Body(_), ..] => {
            wanted.kind.is_some() && !text.trim_start().starts_with("table")
        }
        _ => tokens
            .windows(3)
            .any(|it| matches!(it, [Token::Kind(_), Token::Name, Token::Body(_) | Token::Equals])),
    }
}

/// The lines that are neither blank nor a comment, trimmed.
fn lines(file: &SourceFile) -> Vec<&str> {
    file.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).collect()
}

/// Where a slice of a file's text begins.
fn offset(file: &SourceFile, part: &str) -> usize {
    part.as_ptr().addr() - file.text.as_ptr().addr()
}

fn expected(file: &SourceFile, what: &str, found: &str) -> Diagnostic {
    let at = offset(file, found);
    Diagnostic::error(Code::MalformedFile, format!("expected {what}"))
        .at(file.span(at..at + found.len()), "found this")
}

/// The one line of an answer, without any `R =` before it.
fn only_line(file: &SourceFile) -> Result<&str, Diagnostic> {
    match lines(file)[..] {
        [line] => Ok(without_name(line)),
        [_, second, ..] => Err(expected(file, "the answer on one line, and nothing else", second)),
        [] => Err(expected(file, "an answer", &file.text[..0])),
    }
}

fn without_name(line: &str) -> &str {
    let is_name = |it: &str| it.starts_with(char::is_alphabetic) && it.chars().all(char::is_alphanumeric);
    line.split_once(" = ").filter(|(name, _)| is_name(name)).map_or(line, |(_, rest)| rest.trim())
}

fn between(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// Where the file's regex is, with its slashes if it has them.
pub fn regex_literal(file: &SourceFile) -> Result<Span, Diagnostic> {
    let line = only_line(file)?;
    let at = offset(file, line);
    Ok(file.span(at..at + line.len()))
}

/// A value whose type is plain. A list has an item on each line, or all of them on one.
pub fn value(file: &SourceFile, ty: Type, alphabet: Option<&Alphabet>) -> Result<Value, Diagnostic> {
    let (reader, lines) = (Reader { file, alphabet }, lines(file));
    match ty.element() {
        Some(element) if lines.len() > 1 => lines
            .iter()
            .map(|line| {
                reader.item(line.trim_start_matches(ARROWS[1]).trim_start_matches(ARROWS[0]).trim(), element)
            })
            .collect(),
        _ => reader.item(only_line(file)?, ty),
    }
}

/// What stands between the forms of a derivation.
const ARROWS: [&str; 4] = ["=>", "⇒", "->", "→"];

struct Reader<'a> {
    file: &'a SourceFile,
    alphabet: Option<&'a Alphabet>,
}

impl Reader<'_> {
    fn item(&self, text: &str, ty: Type) -> Result<Value, Diagnostic> {
        if let Some(element) = ty.element() {
            return self
                .items(text, ty.list_depth())
                .into_iter()
                .map(|item| self.item(item, element))
                .collect();
        }
        match (ty, text.trim_end_matches('.').to_lowercase().as_str()) {
            (Type::BOOL, "true" | "yes") => Ok(true.into()),
            (Type::BOOL, "false" | "no") => Ok(false.into()),
            (Type::BOOL, _) => Err(expected(self.file, "`true` or `false`", text)),
            (Type::INT, digits) => match digits.parse::<BigInt>() {
                Ok(number) => Ok(Int::from(number).into()),
                Err(_) => Err(expected(self.file, "a whole number", text)),
            },
            _ => Ok(self.word(text).into()),
        }
    }

    fn has_symbol(&self, text: &str) -> bool {
        self.alphabet.is_some_and(|alphabet| alphabet.find(text).is_some())
    }

    fn word(&self, text: &str) -> String {
        let text = between(text, '"', '"').or(between(text, '“', '”')).unwrap_or(text);
        let is_empty = text.chars().all(stands_for_nothing) || ["eps", "epsilon", "lambda"].contains(&text);
        match self.alphabet.filter(|it| !it.has_long_symbol()).and_then(|it| Some(it.spell(&it.split(text)?)))
        {
            Some(spelled) => spelled,
            None if is_empty && !self.has_symbol(text) => String::new(),
            None => text.to_owned(),
        }
    }

    /// The items of a list on one line, which is `depth` lists deep.
    fn items<'t>(&self, text: &'t str, depth: usize) -> Vec<&'t str> {
        let brackets =
            [('[', ']'), ('{', '}')].into_iter().filter(|(open, _)| !self.has_symbol(&open.to_string()));
        let mut insides = brackets.filter_map(|(open, close)| between(text, open, close));
        // `{A,B} {C}` also begins and ends with a bracket, and `{A,B}` alone may be a list of one list.
        let inside = insides.find(|inside| {
            outermost(inside, |_| false).is_some()
                && (depth == 1 || inside.trim_start().starts_with(['[', '{']) || text.starts_with('['))
        });
        let text = inside.unwrap_or(text);
        let parts = match ARROWS
            .into_iter()
            .find(|arrow| text.contains(arrow) && depth == 1 && inside.is_none())
        {
            Some(arrow) => text.split(arrow).collect(),
            None if depth == 1 && ["∅", "-"].contains(&text) && !self.has_symbol(text) => Vec::new(),
            None if depth > 1 => outermost(text, |it| it == ',' || it.is_whitespace()).unwrap_or(vec![text]),
            None => outermost(text, |it| it == ',' && !self.has_symbol(",")).unwrap_or(vec![text]),
        };
        parts.into_iter().map(str::trim).filter(|part| !part.is_empty()).collect()
    }
}

/// The parts between the separators that are outside all brackets and quotes, unless a bracket closes too early.
fn outermost(text: &str, separates: impl Fn(char) -> bool) -> Option<Vec<&str>> {
    let (mut parts, mut depth, mut from, mut is_quoted) = (Vec::new(), 0usize, 0, false);
    for (at, character) in text.char_indices() {
        match character {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '[' | '{' => depth += 1,
            ']' | '}' => depth = depth.checked_sub(1)?,
            _ if depth == 0 && separates(character) => {
                parts.push(&text[std::mem::replace(&mut from, at + character.len_utf8())..at]);
            }
            _ => {}
        }
    }
    parts.push(&text[from..]);
    Some(parts)
}
