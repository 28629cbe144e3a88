//! What is written on an arrow.

use rustc_hash::FxHashSet;

use crate::theory::alphabet::classes::{self, Run};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::turing::{Action, Cell, Mpda, MpdaRule, Read, Rule, StackInput, TapeSymbols};

/// Fewer characters in a row than this are listed one by one.
const SHORTEST_RANGE: usize = 5;
/// A longer list gives way to `any` or `other`, where one of them means the same.
const LONGEST_LIST: usize = 5;

/// A label for each of a state's lists of symbols, over an alphabet of this size.
pub(super) fn state_labels(lists: &[&[Option<&str>]], alphabet_size: usize) -> Vec<String> {
    let mut labels: Vec<String> = lists.iter().map(|symbols| symbol_list(symbols)).collect();
    let Some(longest) = (0..lists.len()).max_by_key(|&list| lists[list].len()) else { return labels };
    let (symbols, label) = (lists[longest], &mut labels[longest]);
    let is_unwieldy = label.split(", ").count() > LONGEST_LIST || label.contains(char::is_control);
    if is_unwieldy && !symbols.contains(&None) {
        let others = lists.iter().enumerate().filter(|&(list, _)| list != longest);
        let elsewhere: FxHashSet<&str> =
            others.flat_map(|(_, list)| list.iter().flatten().copied()).collect();
        let is_apart = symbols.iter().flatten().all(|symbol| !elsewhere.contains(symbol));
        // Where `other` is a symbol, the word cannot also stand for the rest.
        let is_taken = symbols.contains(&Some("other")) || elsewhere.contains("other");
        if symbols.len() == alphabet_size {
            *label = "any".to_owned();
        } else if is_apart && !is_taken && symbols.len() + elsewhere.len() == alphabet_size {
            *label = "other".to_owned();
        }
    }
    labels
}

/// As [`state_labels`], where each symbol is the first of a class of characters.
pub(super) fn class_labels(lists: &[&[Option<&str>]], alphabet: &Alphabet) -> Vec<String> {
    let weight = |list: &[Option<&str>]| -> usize {
        list.iter()
            .flatten()
            .filter_map(|text| alphabet.find(text))
            .map(|it| alphabet.weight(it) as usize)
            .sum()
    };
    let read = Vec::from_iter(lists.iter().flat_map(|list| list.iter().flatten()));
    let reads_each_once = read.len() == alphabet.len() && FxHashSet::from_iter(&read).len() == read.len();
    let rest = (0..lists.len()).filter(|_| reads_each_once).max_by_key(|&list| weight(lists[list]));
    let label = |(number, list): (usize, &&[Option<&str>])| {
        let (count, members) = (weight(list), FxHashSet::from_iter(list.iter().flatten().copied()));
        let mut runs = Vec::new();
        for &run in alphabet.runs().iter().filter(|run| members.contains(alphabet.text(Symbol(run.class)))) {
            classes::push(&mut runs, Run { class: 0, ..run });
        }
        let ranges = runs.iter().map(|run| match run.len() {
            1 => character(run.first),
            _ => format!("{}..{}", character(run.first), character(run.last)),
        });
        let clusters = list.iter().filter(|it| it.is_some_and(|text| text.parse::<char>().is_err()));
        let mut items = Vec::from_iter(ranges.chain(clusters.copied().map(shown)));
        if count == alphabet.width() {
            items = vec!["any".to_owned()];
        } else if rest == Some(number) && count > LONGEST_LIST {
            items = vec!["other".to_owned()];
        } else if items.len() > LONGEST_LIST {
            items.splice(3.., [format!("… ({count} in all)")]);
        }
        items.extend(list.contains(&None).then(|| shown(None)));
        items.join(", ")
    };
    lists.iter().enumerate().map(label).collect()
}

fn character(it: char) -> String {
    if it.is_alphanumeric() || it.is_ascii_graphic() {
        shown(Some(&it.to_string()))
    } else {
        format!("U+{:04X}", u32::from(it))
    }
}

/// `a, b, 0..9, ε`, where `None` is ε. A symbol that could be misread or missed in such a list is quoted.
fn symbol_list(symbols: &[Option<&str>]) -> String {
    let code = |symbol: &Option<&str>| symbol.and_then(|text| text.parse::<char>().ok()).map(u32::from);
    let follows = |a: &Option<&str>, b: &Option<&str>| code(a).is_some_and(|a| code(b) == Some(a + 1));
    let mut items = Vec::new();
    for run in symbols.chunk_by(follows) {
        match run {
            [first, .., last] if run.len() >= SHORTEST_RANGE => {
                items.push(format!("{}..{}", shown(*first), shown(*last)));
            }
            _ => items.extend(run.iter().copied().map(shown)),
        }
    }
    items.join(", ")
}

pub(super) fn shown(symbol: Option<&str>) -> String {
    match symbol {
        None => "ε".to_owned(),
        Some(text)
            if matches!(text, "ε" | "." | "any" | "other")
                || text.contains([',', ' '])
                || text.contains("..") =>
        {
            format!("'{text}'")
        }
        Some(text) => text.to_owned(),
    }
}

/// `a, X → ε; ε → Y`: the input, then what each stack pops and pushes.
pub(crate) fn stacks_label(machine: &Mpda, rule: &MpdaRule) -> String {
    let input = match rule.input {
        StackInput::Nothing => None,
        StackInput::Symbol(symbol) => Some(machine.alphabet.text(symbol)),
        StackInput::End => machine.end.as_deref(),
    };
    let string = |top_first: &Word| {
        let mut written = top_first.clone();
        if machine.top_on_right {
            written.reverse();
        }
        if written.is_empty() { "ε".to_owned() } else { machine.stack_alphabet.spell(&written) }
    };
    let changes =
        rule.pop.iter().zip(&rule.push).map(|(pop, push)| format!("{} → {}", string(pop), string(push)));
    format!("{}, {}", shown(input), changes.collect::<Vec<_>>().join("; "))
}

/// How the line that has this rule ends. On one tape, rules that differ only in what they read share a line.
pub(crate) fn tape_label_ending(symbols: &TapeSymbols, rule: &Rule) -> String {
    let read = if rule.actions.len() == 1 { String::new() } else { tape_read(symbols, rule) };
    format!("{read} → {}", tape_effect(symbols, rule))
}

/// What the rule reads on each tape.
pub(super) fn tape_read(symbols: &TapeSymbols, rule: &Rule) -> String {
    each_tape(rule, |action| match action.read {
        Read::Cell(cell) => tape_symbol(symbols, cell),
        Read::Any => "any".to_owned(),
        Read::Other => "other".to_owned(),
    })
}

/// `x, R`, or `R` alone if the rule changes no cell.
pub(super) fn tape_effect(symbols: &TapeSymbols, rule: &Rule) -> String {
    let moves = each_tape(rule, |action| action.movement.letter().to_owned());
    if rule.actions.iter().all(|action| action.write.is_none() || action.write == action.read.cell()) {
        return moves;
    }
    let written = |action: &Action| {
        action.write.or(action.read.cell()).map_or("same".to_owned(), |cell| tape_symbol(symbols, cell))
    };
    format!("{}, {moves}", each_tape(rule, written))
}

fn each_tape(rule: &Rule, text: impl Fn(&Action) -> String) -> String {
    rule.actions.iter().map(text).collect::<Vec<_>>().join(" ")
}

fn tape_symbol(symbols: &TapeSymbols, cell: Cell) -> String {
    match symbols.text(cell) {
        None => "⊔".to_owned(),
        Some(text @ ("⊔" | "same")) => format!("'{text}'"),
        text => shown(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_become_ranges_and_misleading_symbols_are_quoted() {
        let symbols = [" ", ",", "0", "1", "a", "b", "c", "d", "e", "id", "ε"].map(Some);
        assert_eq!(symbol_list(&[&symbols[..], &[None]].concat()), "' ', ',', 0, 1, a..e, id, 'ε', ε");
    }

    #[test]
    fn a_class_is_labelled_by_its_ranges() {
        let run = |first, last, class| Run { first, last, class };
        let vowels = "aeiouy".chars().map(|it| run(it, it, 2));
        let runs = Vec::from_iter([run('\0', '/', 0), run('0', '9', 1)].into_iter().chain(vowels));
        let alphabet = Alphabet::of_classes(&runs, std::iter::empty());
        let [low, digit, vowel] = ["\0", "0", "a"].map(Some);
        assert_eq!(
            class_labels(&[&[low], &[digit], &[vowel]], &alphabet),
            ["other", "0..9", "a, e, i, … (6 in all)"]
        );
        assert_eq!(class_labels(&[&[low, digit, None]], &alphabet), ["U+0000..9, ε"]);
        assert_eq!(class_labels(&[&[low, digit, vowel], &[digit]], &alphabet), ["any", "0..9"]);
    }

    #[test]
    fn only_a_long_list_of_exactly_the_rest_is_other() {
        let all = ["a", "c", "e", "g", "i", "k", "m"].map(Some);
        assert_eq!(state_labels(&[&all[..1], &all[1..], &[None]], 7), ["a", "other", "ε"]);
        assert_eq!(state_labels(&[&all[..1], &all], 7), ["a", "any"]);
        assert_eq!(state_labels(&[&all[..2], &all[2..]], 7)[1], "e, g, i, k, m");
        // Neither where a symbol has no move, nor where one has two.
        assert_eq!(state_labels(&[&all[..1], &all[1..]], 8)[1], "c, e, g, i, k, m");
        assert_eq!(state_labels(&[&all[1..2], &all[1..]], 7)[1], "c, e, g, i, k, m");
    }
}
