//! What could be typed at the cursor: names in a statement; settings, states and symbols in a body.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::analysis::Analysis;
use super::bodies::Body;
use super::{Icon, hover, visible};
use crate::check::mentions::Role;
use crate::kinds::{Kind, Takes};
use crate::library;
use crate::print::spelling;
use crate::syntax::body::lexer::{Mode, Raw, RawTokens};
use crate::syntax::body::{BodyLine, TokenKind};
use crate::syntax::token::{KEYWORDS, Token};
use crate::theory::budget::Budget;
use crate::types::Type;
use crate::value::OPS;

/// A generated machine can have more states than an editor can list.
const MOST_OFFERED: usize = 5000;

/// In bytes, the longest part of a grammar's item that is taken for the start of a name.
const LONGEST_TYPED: usize = 100;

pub struct Completions {
    /// What has been typed of the word, which an item replaces.
    pub typed: Range<usize>,
    /// The likeliest first.
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub struct Item {
    pub label: String,
    pub inserted: String,
    pub icon: Icon,
    pub detail: Option<String>,
    /// In Markdown.
    pub documentation: Option<String>,
    /// What the user types to find it, if that is not its label.
    pub found_by: Option<&'static str>,
}

pub fn at(analysis: &Analysis, offset: usize, budget: &Budget) -> Completions {
    let (typed, mut items) = match analysis.body_at(offset) {
        Some(body) if body.is_closed => in_body(analysis, body, offset),
        // The checker does not read a body that is still open.
        Some(body) => {
            let mut closed = analysis.file.text.clone();
            closed.insert_str(body.inside.end, "\n}");
            let closed = analysis.with_text(&closed, budget);
            closed.body_at(offset).and_then(|body| in_body(&closed, body, offset))
        }
        None => in_statement(analysis, offset),
    }
    .unwrap_or_default();
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.label.clone()));
    items.truncate(MOST_OFFERED);
    Completions { typed, items }
}

/// What has been typed of the word, and what may replace it.
type Offer = Option<(Range<usize>, Vec<Item>)>;

fn item(label: impl Into<String>, icon: Icon, detail: Option<String>) -> Item {
    let label = label.into();
    Item { inserted: label.clone(), label, icon, detail, documentation: None, found_by: None }
}

fn keywords<'a>(words: impl IntoIterator<Item = &'a str>) -> Vec<Item> {
    words.into_iter().map(|word| item(word, Icon::Keyword, None)).collect()
}

fn documented(item: Item, text: String) -> Item {
    Item { documentation: Some(text), ..item }
}

/// Few keyboards have `ε`, so its name finds it.
fn epsilon() -> Item {
    Item { found_by: Some("epsilon"), ..item("ε", Icon::Keyword, Some("the empty word".to_owned())) }
}

fn in_statement(analysis: &Analysis, offset: usize) -> Offer {
    let before = &analysis.file.text[..offset];
    let stem = before.trim_end_matches('\'').trim_end_matches(unicode_ident::is_xid_continue);
    let start = if before[stem.len()..].starts_with('\'') { offset } else { stem.len() };
    let earlier = &analysis.lexemes[..analysis.lexemes.partition_point(|lexeme| lexeme.start < start)];
    let values: BTreeMap<&str, Type> = visible::values(analysis, offset).into_iter().collect();
    let mut items: Vec<Item> =
        values.into_iter().map(|(name, ty)| item(name, Icon::Value, hover::type_name(ty))).collect();
    match earlier.last().map(|last| (last.token, start < last.end)) {
        Some((Token::Regex | Token::Invalid, _)) if stem.ends_with('{') => {}
        Some((Token::Comment | Token::Invalid, _) | (Token::String | Token::Regex, true)) => return None,
        // A new name goes here.
        Some((Token::Let | Token::Fn | Token::For | Token::As | Token::Kind(_), _)) => return None,
        Some((Token::Given, _)) => items = keywords(Kind::all().map(Kind::keyword)),
        Some((Token::Colon | Token::Arrow, _)) => {
            items = Type::nameable().map(|(name, _)| item(name, Icon::Type, None)).collect();
        }
        _ => {
            let functions = analysis.environment.scope.functions.iter().map(|(name, id)| {
                item(name, Icon::Function, id.map(|id| analysis.environment.signatures[id.0].to_string()))
            });
            let builtins = library::function_names().into_iter().map(|name| {
                let signature = library::overloads(name).first().map(|row| row.signature());
                documented(item(name, Icon::Function, signature), hover::builtin(name))
            });
            items.extend(functions.chain(builtins).chain([epsilon()]));
            items.extend(keywords(KEYWORDS.map(|(word, _)| word)));
            items.extend(keywords(Kind::all().map(Kind::keyword)));
            items.extend(keywords(OPS.map(|(word, _)| word)));
        }
    }
    Some((start..offset, items))
}

fn in_body(analysis: &Analysis, body: &Body, offset: usize) -> Offer {
    let (kind, text) = (body.kind?, &analysis.file.text);
    let line_start = analysis.file.line_range(analysis.file.line_index(offset)).start.max(body.inside.start);
    let line: Vec<_> = RawTokens::new(text, line_start..offset, Mode::of(body.kind)).collect();
    let (mut start, before) = match line.rsplit(|(raw, _)| *raw == Raw::Semicolon).next()? {
        [.., (Raw::Comment, _)] => return None,
        [before @ .., (Raw::Token(TokenKind::Item) | Raw::Unclosed, word)] if word.end == offset => {
            (word.start, before)
        }
        before => (offset, before),
    };
    let named = |role| mentioned(analysis, body, role, offset);
    let names = named(if body.is_grammar() { Role::Nonterminal } else { Role::State });
    let symbols = [named(Role::Symbol), declared_symbols(analysis, body, offset)].concat();
    let items = match before {
        [] => {
            let settings = kind.settings().map(|setting| {
                let inserted = format!("{}: ", setting.name);
                let item = Item { inserted, ..item(setting.name, Icon::Setting, None) };
                documented(item, setting.doc.to_owned())
            });
            [names, settings.collect(), symbols].concat()
        }
        [(Raw::Setting, name), ..] => {
            let name = text[name.clone()].trim_end_matches([':', '=']).trim_end();
            match kind.setting(name).or(kind.part(name))?.takes {
                Takes::States | Takes::Nonterminals => names,
                Takes::Symbols => symbols,
                Takes::OneOf(options) => keywords(options.iter().copied()),
                Takes::UpTo(_) => return None,
            }
        }
        _ => {
            let side = before.rsplit(|(raw, _)| *raw == Raw::Token(TokenKind::Arrow)).next()?;
            let wants_name =
                body.is_grammar() || side.iter().all(|(raw, _)| *raw != Raw::Token(TokenKind::Comma));
            let special = special_words(kind, side.len() < before.len());
            if wants_name { [names, symbols, special] } else { [symbols, special, names] }.concat()
        }
    };
    if body.is_grammar() && !before.is_empty() {
        // In `aSb`, only the last part is being typed.
        let begins_item = |at: &usize| {
            let mut words = items.iter().map(|item| item.found_by.unwrap_or(&item.label));
            words.any(|word| word.starts_with(&text[*at..offset]))
        };
        let earliest = start.max(offset.saturating_sub(LONGEST_TYPED));
        start =
            (earliest..offset).filter(|&at| text.is_char_boundary(at)).find(begins_item).unwrap_or(offset);
    } else if before.len() <= 1 && text[start..offset].starts_with('*') {
        start += 1;
    }
    Some((start..offset, items))
}

/// What a rule has beside states and symbols, on one side of its arrow.
fn special_words(kind: Kind, after_arrow: bool) -> Vec<Item> {
    let fields = if after_arrow { kind.fields().1 } else { kind.fields().0 };
    let mut words = Vec::from_iter(fields.iter().flat_map(|field| field.name_and_keywords().1).copied());
    let has_epsilon = words.contains(&"ε") || kind.is_grammar() || kind == Kind::Nfa && !after_arrow;
    let mut seen = FxHashSet::from_iter(["ε"]);
    words.retain(|word| seen.insert(word));
    keywords(words).into_iter().chain(has_epsilon.then(epsilon)).collect()
}

/// The names that a body has in a role, but for the one that is being typed.
fn mentioned(analysis: &Analysis, body: &Body, role: Role, offset: usize) -> Vec<Item> {
    let mut seen = FxHashSet::default();
    let mentions = analysis.mentions_in(body.inside.clone()).iter().filter(|mention| {
        let is_typed = (mention.span.start()..=mention.span.end()).contains(&offset);
        mention.role == role && !is_typed && !mention.name.contains("..") && seen.insert(&mention.name)
    });
    mentions.take(MOST_OFFERED).map(|mention| member(&mention.name, role)).collect()
}

fn member(name: &str, role: Role) -> Item {
    let (spelled, icon) = match role {
        Role::Symbol => (spelling::symbol(name), Icon::Symbol),
        _ => (spelling::state(name), Icon::State),
    };
    item(spelled, icon, Some(role.noun().to_owned()))
}

/// The symbols that settings list, and those of the last `alphabet` statement unless one of them is `alphabet:`.
fn declared_symbols(analysis: &Analysis, body: &Body, offset: usize) -> Vec<Item> {
    let lists_symbols = |name: &str| {
        body.kind
            .and_then(|kind| kind.setting(name))
            .is_some_and(|it| it.takes == Takes::Symbols && name != "table")
    };
    let is_list = |line: &BodyLine<'_>| line.setting_name().is_some_and(|name| lists_symbols(&name.text));
    let own: Vec<_> = body.lines(&analysis.file).filter(is_list).collect();
    let has_own_alphabet = own.iter().filter_map(BodyLine::setting_name).any(|name| name.text == "alphabet");
    let statement =
        analysis.bodies.iter().rfind(|it| it.kind.is_none() && it.inside.end < offset && !has_own_alphabet);
    let lines = own.into_iter().chain(statement.into_iter().flat_map(|it| it.lines(&analysis.file)));
    let values = lines.flat_map(|line| line.words()).filter(|it| it.span.end() != offset);
    let spelled_out = values.flat_map(|value| match value.range() {
        Some(range) => range.take(MOST_OFFERED).map(String::from).collect(),
        None => Vec::from_iter((!value.text.starts_with("..")).then(|| value.text.into_owned())),
    });
    spelled_out.take(MOST_OFFERED).map(|symbol| member(&symbol, Role::Symbol)).collect()
}
