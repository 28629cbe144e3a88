//! Small pieces of English for messages, and did-you-mean.

use std::borrow::Cow;
use std::fmt::Display;

/// Did-you-mean looks at this many candidates, and at names up to this long.
const MOST_CANDIDATES: usize = 2000;
const LONGEST_NAME: usize = 60;

/// The most items that a message lists.
const MOST_LISTED: usize = 12;

/// The candidate that `written` is most likely a slip for, if any is near enough.
pub fn nearest<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if written.len() > LONGEST_NAME {
        return None;
    }
    let folded = fold(written);
    let length = folded.chars().count();
    // One edit turns any one-letter name into any other, so those must look alike.
    let allowed = if length <= 1 { 0 } else { (length / 3).max(1) };
    candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|&candidate| candidate != written && candidate.len() <= LONGEST_NAME)
        .map(|candidate| (strsim::osa_distance(&folded, &fold(candidate)), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, candidate)| (distance, strsim::osa_distance(written, candidate)))
        .map(|(_, candidate)| candidate)
}

/// Erases case, and the differences between characters that look alike.
fn fold(name: &str) -> String {
    let plain = |character| match character {
        '0' | 'о' | 'ο' => 'o',
        '1' | 'i' | '₁' => 'l',
        '₀' => 'o',
        '₂'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        'а' => 'a',
        'с' => 'c',
        'е' => 'e',
        'р' => 'p',
        'х' => 'x',
        other => other,
    };
    name.chars().flat_map(char::to_lowercase).map(plain).collect()
}

/// `1 state`, `1,024 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number as u64), if number == 1 { "" } else { "s" })
}

/// `1,048,576`.
pub fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// `a dfa`, `an nfa`.
pub fn a(noun: impl Display) -> String {
    let noun = noun.to_string();
    let bare = noun.trim_start_matches('`');
    let spelled_out = ["nfa", "ntm", "lba", "mpda"].iter().any(|letters| bare.starts_with(letters));
    let vowel = spelled_out || bare.starts_with(['a', 'e', 'i', 'o', 'u']);
    format!("{} {noun}", if vowel { "an" } else { "a" })
}

/// `` `a`, `b` or `c` ``, with a long list cut short.
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    plain_list(
        items.into_iter().map(|item| format!("`{}`", clip(&item.to_string(), LONGEST_NAME))),
        conjunction,
    )
}

/// `a, b or c`, with a long list cut short.
pub fn plain_list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().take(MOST_LISTED + 1).collect();
    if items.len() > MOST_LISTED {
        return format!("{}, …", items[..MOST_LISTED].join(", "));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// `{a, b}`, with the middle of a large set left out.
pub fn set<'a>(items: impl DoubleEndedIterator<Item = &'a str> + ExactSizeIterator) -> String {
    let mut shown = items.map(|item| clip(item, LONGEST_NAME));
    let last = if shown.len() > MOST_LISTED { shown.next_back() } else { None };
    let first = shown.take(if last.is_some() { 3 } else { MOST_LISTED });
    let all: Vec<_> = first.chain(last.into_iter().flat_map(|last| ["…".into(), last])).collect();
    format!("{{{}}}", all.join(", "))
}

/// Source text if it is short enough to quote in a message, or else `otherwise`.
pub fn short_or<'a>(text: &'a str, otherwise: &'a str) -> &'a str {
    if text.chars().nth(30).is_none() && !text.contains('\n') { text } else { otherwise }
}

/// The text, or its two ends if it has more than `most` characters.
pub fn clip(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() {
        return Cow::Borrowed(text);
    }
    let head = text.char_indices().nth(most * 2 / 3).map_or(0, |(at, _)| at);
    let tail = text.char_indices().nth_back(most / 4).map_or(head, |(at, _)| at);
    Cow::Owned(format!("{}…{}", &text[..head], &text[tail..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_recognized_and_strangers_are_not() {
        assert_eq!(nearest("minimise", ["maximize", "minimize"]), Some("minimize"));
        assert_eq!(nearest("a", ["B", "A"]), Some("A"));
        assert_eq!(nearest("l", ["0", "1"]), Some("1"));
        assert_eq!(nearest("qO", ["q1", "q0"]), Some("q0"));
        assert_eq!(nearest("2", ["0", "1"]), None);
        assert_eq!(nearest("banana", ["start", "accept"]), None);
    }

    #[test]
    fn lists_read_as_english() {
        assert_eq!(list(["a"], "or"), "`a`");
        assert_eq!(list(["a", "b", "c"], "and"), "`a`, `b` and `c`");
        assert!(list(0..1000, "and").ends_with("`11`, …"));
    }
}
