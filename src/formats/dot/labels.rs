//! What the text on a node or an arrow says.

use html_escape::decode_html_entities;
use unicode_normalization::UnicodeNormalization;

use super::syntax::{Attributes, Id};
use crate::source::{self, Span};
use crate::syntax::body::Word;
use crate::theory::alphabet::{Alphabet, is_one_character};

/// The text of a label as Graphviz shows it. `name` is what `\N` stands for.
pub fn shown(label: &Id, name: &str) -> String {
    let (mut text, mut rest) = (String::new(), label.text.chars());
    while let Some(character) = rest.next() {
        match character {
            '<' if label.is_markup => {
                let tag: String = rest.by_ref().take_while(|&it| it != '>').collect();
                text.extend(tag.to_lowercase().starts_with("br").then_some('\n'));
            }
            '\\' if !label.is_markup => match rest.next() {
                Some('n' | 'l' | 'r') => text.push('\n'),
                Some('N') => text.push_str(name),
                other => text.extend(other),
            },
            _ => text.push(character),
        }
    }
    source::normalize(decode_html_entities(&text).into_owned())
}

/// The label, if there is one. A tooltip counts instead where the label is that text wrapped, cut short or typeset.
pub fn whole(attributes: &Attributes, name: &str) -> Option<(String, Span)> {
    let label = attributes.get("label")?;
    let text = shown(label, name);
    let squeezed = |text: &str| -> String {
        text.nfkc().filter(|&it| !it.is_whitespace() && it != '\u{200e}').collect()
    };
    let is_same = |tooltip: &String| {
        let (short, long) = (squeezed(&text), squeezed(tooltip));
        short == long || short.split_once('…').is_some_and(|(start, _)| long.starts_with(start))
    };
    let tooltip = attributes.get("tooltip").map(|tooltip| shown(tooltip, name)).filter(is_same);
    Some((tooltip.unwrap_or(text), label.span))
}

/// A Moore state's name and output, in `{ name | out }`, `name|out` or `name / out`.
pub fn name_and_output(label: &str) -> Option<(&str, &str)> {
    let record = label.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(label);
    let (name, output) = record.split_once('|').or_else(|| label.split_once('/'))?;
    Some((name.trim(), output.trim()))
}

/// Whether a line ends in a probability, as `a:0.5` does.
pub fn has_probability(line: &str) -> bool {
    let number = line.rsplit_once(':').map(|(_, number)| number.trim());
    number.is_some_and(|it| it.contains('.') && it.parse().is_ok_and(|it: f64| (0.0..=1.0).contains(&it)))
}

/// The inputs and outputs in `in/out`, or in a list such as `0/1, 1/0`.
pub fn translations(line: &str) -> Option<Vec<(&str, &str)>> {
    // A slash at the very start is a symbol.
    fn split(text: &str) -> Option<(&str, &str)> {
        let (at, _) = text.match_indices('/').find(|&(at, _)| at > 0)?;
        Some((text[..at].trim(), text[at + 1..].trim()))
    }
    let listed = items(line);
    if listed.iter().all(|item| item.matches('/').count() == 1) {
        return listed.into_iter().map(split).collect();
    }
    split(line).filter(|(input, _)| !input.ends_with(',')).map(|pair| vec![pair])
}

/// The parts between commas. Those in quotes or in brackets, as in `ACK(V,V,0)`, part nothing.
fn items(mut text: &str) -> Vec<&str> {
    let mut items = Vec::new();
    while !text.is_empty() {
        let mut depth = 0;
        let start = quoted(text).map_or(0, |inside| inside.len() + 2);
        let end = text.char_indices().skip_while(|&(at, _)| at < start).find(|&(at, character)| {
            match character {
                '(' | '[' | '{' if !text[at + 1..].trim_start().starts_with(',') => depth += 1,
                ')' | ']' | '}' => depth -= 1,
                _ => {}
            }
            character == ',' && at > 0 && depth <= 0
        });
        let (item, rest) = end.map_or((text, ""), |(at, _)| (&text[..at], &text[at + 1..]));
        items.push(item.trim());
        text = rest.trim_start();
    }
    items
}

/// What is inside the quotes that a list starts with.
fn quoted(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\'')?;
    let ends =
        |&(at, _): &(usize, &str)| at > 0 && (rest.len() == at + 1 || rest[at + 1..].starts_with([',', '.']));
    rest.match_indices('\'').find(ends).map(|(at, _)| &rest[..at])
}

fn range(first: &str, last: &str, span: Span) -> Option<Word<'static>> {
    Some(Word::bare(format!("{first}..{last}"), span)).filter(|word| word.range().is_some())
}

/// What a list reads, in a graph that does not give its alphabet.
pub fn symbols(list: &str, span: Span) -> Vec<Word<'static>> {
    let word = |item: &str| match item {
        "ε" | "ϵ" | "ɛ" | "λ" | "Λ" | "eps" | "epsilon" | "lambda" | "<eps>" => Word::bare("ε", span),
        "Σ" => Word::bare("Σ", span),
        _ if let Some(range) = item.split_once("..").and_then(|(first, last)| range(first, last, span)) => {
            range
        }
        _ => Word::symbol(
            quoted(item).filter(|it| it.len() + 2 == item.len()).unwrap_or(item).to_owned(),
            span,
        ),
    };
    items(list).into_iter().map(word).collect()
}

/// Whether one symbol looks like a choice that is not written with commas, or like a wildcard.
pub fn looks_like_several(symbol: &str) -> bool {
    let parts: Vec<&str> = symbol.split(['|', '+', '-', ' ', ';']).filter(|part| !part.is_empty()).collect();
    parts.len() > 1 && parts.into_iter().all(is_one_character) || ["any", "other", "else"].contains(&symbol)
}

/// What a line of our own pictures reads, and the rest of it. The alphabet settles where each symbol ends.
pub fn own_symbols<'t>(
    line: &'t str,
    alphabet: &Alphabet,
    span: Span,
) -> Option<(Vec<Word<'static>>, &'t str)> {
    // A picture shows a control character by its escape.
    let find = |shown: &str| {
        let escaped =
            |it: char| if it.is_control() { it.escape_default().to_string() } else { it.to_string() };
        let hidden = || alphabet.texts().find(|text| text.chars().map(escaped).collect::<String>() == shown);
        alphabet.find(shown).map(|it| alphabet.text(it)).or_else(|| shown.contains('\\').then(hidden)?)
    };
    let symbol = |item: &str| {
        let inside = item.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        inside.and_then(find).or_else(|| find(item))
    };
    let word = |item: &str| match item {
        "ε" => Some(vec![Word::bare("ε", span)]),
        "any" => Some(alphabet.texts().map(|text| Word::symbol(text.to_owned(), span)).collect()),
        "other" => Some(vec![Word::bare("other", span)]),
        _ if let Some(text) = symbol(item) => Some(vec![Word::symbol(text.to_owned(), span)]),
        _ => (item.match_indices(".."))
            .find_map(|(at, _)| range(symbol(&item[..at])?, symbol(&item[at + 2..])?, span))
            .map(|range| vec![range]),
    };
    let (mut words, mut rest) = (Vec::new(), line);
    loop {
        let is_end = |&at: &usize| {
            rest.get(at..)
                .is_some_and(|after| after.is_empty() || after.starts_with(", ") || after.starts_with(" / "))
        };
        let (end, found) =
            (1..=rest.len()).filter(is_end).take(20).find_map(|end| Some((end, word(&rest[..end])?)))?;
        words.extend(found);
        match rest[end..].strip_prefix(", ") {
            Some(more) => rest = more,
            None => return Some((words, &rest[end..])),
        }
    }
}
