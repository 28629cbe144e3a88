//! Two names with one look, such as `q1` and `q₁`, or a Latin and a Greek `B`.

use rustc_hash::FxHashSet;

use super::looks::{foreign_script, look, near_miss, rough_look};
use super::{Place, Typed, misread};
use crate::diagnostic::Diagnostic;
use crate::kinds::{Field, Takes};
use crate::source::Span;
use crate::syntax::body::{Form, Term, Word};
use crate::theory::states::NameTable;

/// Two of more names than this are not compared.
const MOST_NAMES: usize = 300;

pub fn slips(body: &Typed<'_>) -> Vec<Diagnostic> {
    if body.kind.is_grammar() {
        nonterminals(body)
    } else {
        [states(body), symbols(body), stack_strings(body)].into_iter().flatten().collect()
    }
}

fn twins(what: &str, written: &str, span: Span, meant: &str) -> Diagnostic {
    let label = match (foreign_script(written), foreign_script(meant)) {
        (Some(script), _) => format!("this has a {script} letter"),
        (_, Some(script)) => format!("the other has a {script} letter"),
        _ => "they only look alike".to_owned(),
    };
    misread(format!("`{written}` is not the {what} `{meant}`"), span, label).suggest(span, Some(meant))
}

/// The bare words that are the rarer, or else the later, of two spellings that `are_twins`, each with the other.
fn rarer<'w, 'a>(
    words: &[&'w Word<'a>],
    are_twins: impl Fn(&str, &str) -> bool,
) -> Vec<(&'w Word<'a>, String)> {
    let mut names = NameTable::default();
    let numbers = Vec::from_iter(words.iter().map(|word| names.intern(&word.text) as usize));
    if names.len() > MOST_NAMES {
        return Vec::new();
    }
    let looks = Vec::from_iter(names.iter().map(rough_look));
    let rank = |name: usize| (numbers.iter().filter(|&&it| it == name).count(), std::cmp::Reverse(name));
    let twin = |name: usize| {
        let text = |name: usize| names.get(name as u32);
        (0..names.len()).find(|&other| {
            looks[other] == looks[name] && rank(other) > rank(name) && are_twins(text(name), text(other))
        })
    };
    let twins = Vec::from_iter((0..names.len()).map(twin));
    let found = words.iter().zip(&numbers).filter(|(word, _)| word.is_bare());
    found.filter_map(|(word, &name)| Some((*word, names.get(twins[name]? as u32).to_owned()))).collect()
}

fn states(body: &Typed<'_>) -> Vec<Diagnostic> {
    if !body.setting("states").is_empty() {
        return Vec::new();
    }
    let (fields, listed) = (
        body.fields(),
        body.listed(|name, takes| takes == Takes::States && !matches!(name, "output" | "layout")),
    );
    let at = |wanted| {
        Vec::from_iter(fields.iter().filter(|(place, _)| *place == wanted).flat_map(|(_, term)| term.words()))
    };
    let (sources, targets) = (at(Place::Source), at(Place::Target));
    let is_in = |words: &[&Word<'_>], name: &str| words.iter().any(|word| word.text == name);
    let is_whole = |name: &str| {
        let uses =
            [is_in(&sources, name), is_in(&targets, name), listed.iter().any(|word| word.text == name)];
        uses.iter().filter(|&&is_used| is_used).count() > 1
    };
    // `qa` beside `qA` may well be meant, unless one of them is a loose end.
    let has_row = |name: &str| {
        body.lines.iter().any(
            |line| matches!(&line.form, Form::Row(row) if row.state.word().is_some_and(|it| it.text == name)),
        )
    };
    let are_twins = |one: &str, other: &str| {
        if has_row(one) && has_row(other) || !one.contains(char::is_alphabetic) {
            return false;
        }
        let is_numbered =
            one.contains(char::is_numeric) && other.contains(char::is_numeric) && one.len() == other.len();
        look(one) == look(other)
            || is_numbered && one.to_lowercase() == other.to_lowercase() && one.starts_with(['q', 'Q'])
            || !is_whole(one)
            || !is_whole(other)
    };
    let words = Vec::from_iter(listed.iter().chain(sources.iter().copied()).chain(targets.iter().copied()));
    let slip = |(word, other): (&Word<'_>, String)| {
        let slip = twins("state", &word.text, word.span, &other);
        match word.text.starts_with('*') {
            true => {
                slip.help("a `*` marks a row of a table; elsewhere, list the accepting states in `accept:`")
            }
            false => slip.help("if two states are meant, list all the states in `states:`"),
        }
    };
    rarer(&words, are_twins).into_iter().map(slip).collect()
}

fn symbols(body: &Typed<'_>) -> Vec<Diagnostic> {
    let (fields, declared) = (body.fields(), body.declared());
    let is_symbol =
        |place| matches!(place, Place::Field(Field::Symbol | Field::Input | Field::Read | Field::Write));
    let words = Vec::from_iter(
        fields.iter().filter(|(place, _)| is_symbol(*place)).flat_map(|(_, term)| term.words()),
    );
    // `O` is a slip for `0` only among digits.
    let letters: FxHashSet<&str> = words
        .iter()
        .map(|it| &*it.text)
        .filter(|it| it.starts_with(|it: char| it.is_ascii_alphabetic()))
        .collect();
    let are_twins = |one: &str, other: &str| {
        let is_foreign = foreign_script(one).is_some() != foreign_script(other).is_some();
        is_foreign && look(one) == look(other)
            || letters.len() == 1 && letters.contains(one) && other.starts_with(char::is_numeric)
    };
    let found = rarer(&words, are_twins).into_iter().filter(|(word, _)| !declared.contains(&*word.text));
    found
        .map(|(word, other)| {
            twins("symbol", &word.text, word.span, &other).help("if it is meant, quote or declare it")
        })
        .collect()
}

/// With no `stack:` line, the `Z_0` of a pushed `AZ_0` is three new symbols.
fn stack_strings(body: &Typed<'_>) -> Vec<Diagnostic> {
    let (fields, bottom) = (body.fields(), body.setting("bottom"));
    let at = |field| {
        fields
            .iter()
            .filter(move |(place, _)| *place == Place::Field(field))
            .flat_map(|(_, term)| Term::words(term))
    };
    let Some(bottom) =
        bottom.first().filter(|it| it.text.chars().count() > 1 && body.setting("stack").is_empty())
    else {
        return Vec::new();
    };
    let names = [(&*bottom.text, rough_look(&bottom.text))];
    let stem = bottom.text.trim_end_matches(|last: char| last.is_numeric() || last == '_');
    let is_stem_popped = at(Field::Pop).any(|word| word.text.replace(&*bottom.text, "").contains(stem));
    let slip = |word: &Word<'_>| {
        let cut_short = || {
            word.text
                .strip_suffix(stem)
                .filter(|_| !is_stem_popped && !stem.is_empty() && stem != bottom.text)
        };
        let part = near_miss(&word.text, &names, rough_look)
            .map(|(part, _)| part)
            .or_else(|| Some(cut_short()?.len()..word.text.len()))?;
        let slip = twins("stack symbol", &word.text[part.clone()], word.span_of(part), &bottom.text);
        Some(slip.help("if it is meant, list the stack symbols in `stack:`"))
    };
    at(Field::Push).chain(at(Field::Pop)).filter(|word| word.is_bare()).filter_map(slip).collect()
}

fn nonterminals(body: &Typed<'_>) -> Vec<Diagnostic> {
    let lefts = Vec::from_iter(
        body.productions().filter(|rule| rule.left.words.len() == 1).map(|rule| &rule.left.words[0]),
    );
    let mut slips = Vec::new();
    for (word, other) in rarer(&lefts, |one, other| look(one) == look(other)) {
        slips.push(twins("nonterminal", &word.text, word.span, &other));
    }
    let declared = body.declared();
    let mut names =
        Vec::from_iter(lefts.iter().map(|word| &*word.text).chain(declared.iter().map(String::as_str)));
    names.sort_unstable();
    names.dedup();
    let names = Vec::from_iter(names.into_iter().take(MOST_NAMES).map(|name| (name, look(name))));
    let are_plain = names.iter().all(|(name, look)| name == look);
    for word in body.productions().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.words) {
        let could_miss = word.is_bare() && !(are_plain && word.text.is_ascii() && !word.text.contains('_'));
        if let Some((part, name)) = could_miss.then(|| near_miss(&word.text, &names, look)).flatten() {
            let what = if declared.contains(name) { "terminal" } else { "nonterminal" };
            let slip = twins(what, &word.text[part.clone()], word.span_of(part), name);
            slips.push(slip.help("if it is meant, quote it"));
        }
    }
    slips
}
