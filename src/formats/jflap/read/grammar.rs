//! Grammars, context-free and unrestricted.

use roxmltree::Node;
use unicode_segmentation::UnicodeSegmentation;

use super::slips::suspicious;
use super::xml::{Field, children};
use super::{JffReader, Reading};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::theory::alphabet::{Alphabet, is_one_character};
use crate::theory::budget::Stop;
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal, without_repeats};
use crate::theory::states::NameTable;
use crate::theory::turing::{Letter, Production, Unrestricted};
use crate::value::Value;

fn is_capital(character: &str) -> bool {
    character.starts_with(char::is_uppercase)
}

fn is_one_nonterminal(side: &Field<'_>) -> bool {
    is_one_character(&side.text) && is_capital(&side.text)
}

pub fn read(reader: &mut JffReader<'_>, root: Node<'_, '_>) -> Reading<Value> {
    let rules = written_rules(reader, root)?;
    let Some([start, _]) = rules.first() else {
        let error = Diagnostic::error(Code::MissingStart, "this grammar has no rule");
        return Ok(reader.fail(error.at(reader.opening(root), "expected a `<production>` in this")));
    };
    if !is_one_nonterminal(start) {
        return Ok(reader.fail(
            Diagnostic::error(
                Code::MissingStart,
                format!("`{}` cannot be the start of a grammar", start.text),
            )
            .at(start.span, "expected one capital letter")
            .note("the start is the left side of the first rule, and in JFLAP each character is one symbol"),
        ));
    }
    let characters = rules.iter().flatten().flat_map(|side| side.text.graphemes(true));
    let alphabet = Alphabet::new(characters.filter(|text| !is_capital(text)));
    // Each nonterminal is numbered at its first rule, or failing that where it is first used.
    let (mut names, mut places) = (NameTable::default(), Vec::new());
    for side in [0, 1].into_iter().flat_map(|side| rules.iter().map(move |rule| &rule[side])) {
        for text in side.text.graphemes(true).filter(|text| is_capital(text)) {
            if names.intern(text) as usize == places.len() {
                places.push(side.span);
            }
        }
    }
    let letters = |side: &Field<'_>| -> Vec<Letter> {
        let letter =
            |text| alphabet.find(text).map(Letter::Terminal).or(names.find(text).map(Letter::Nonterminal));
        side.text.graphemes(true).filter_map(letter).collect()
    };
    let productions =
        rules.iter().map(|[left, right]| Production { left: letters(left), right: letters(right) });
    if !rules.iter().all(|[left, _]| is_one_nonterminal(left)) {
        let rules = without_repeats(productions.collect(), vec![(); rules.len()])
            .into_iter()
            .map(|(rule, ())| rule)
            .collect();
        let nonterminals = names.iter().map(str::to_owned).collect();
        return Ok(Some(Unrestricted { alphabet, nonterminals, start: 0, rules }.into()));
    }
    let mut builder = GrammarBuilder::new(alphabet.clone());
    for name in names.iter() {
        builder.named(name);
    }
    let element = |&letter: &Letter| match letter {
        Letter::Terminal(symbol) => Element::Terminal(symbol),
        Letter::Nonterminal(number) => Element::Nonterminal(Nonterminal(number)),
    };
    for ([left, _], production) in rules.iter().zip(productions) {
        let left = builder.named(&left.text);
        builder.add_within(left, production.right.iter().map(element).collect::<Vec<_>>(), reader.budget)?;
    }
    let grammar = builder.build(Nonterminal(0));
    warn_useless(reader, &grammar, &places);
    Ok(Some(grammar.into()))
}

/// The two sides of each rule that JFLAP uses.
fn written_rules<'a>(reader: &mut JffReader<'_>, root: Node<'a, 'a>) -> Result<Vec<[Field<'a>; 2]>, Stop> {
    let mut rules = Vec::new();
    for production in children(root, "production") {
        let [left, right] = ["left", "right"].map(|side| reader.field(production, side));
        reader.budget.spend(64 + left.text.len() + right.text.len())?;
        if left.text.is_empty() {
            if !right.text.is_empty() {
                let warning = suspicious("a rule has no left side").at(right.span, "so this is left out");
                reader.report(warning.help("repeat the left side in every row"));
            }
            continue;
        }
        let owner = || format!("a rule for `{}`", left.text);
        if let Some(at) = right.text.find('|') {
            let warning = suspicious(format!("{} has `|` as a terminal", owner())).at(
                reader.part_of(&right, at..at + 1),
                "in a JFLAP file, this does not separate alternatives",
            );
            reader.report(warning.help("give each alternative a row of its own"));
        } else if !reader.warn_of_typed_nothing(&left, &owner, "the empty word") {
            reader.warn_of_typed_nothing(&right, &owner, "the empty word");
        }
        rules.push([left, right]);
    }
    Ok(rules)
}

fn warn_useless(reader: &mut JffReader<'_>, grammar: &Grammar, places: &[Span]) {
    let (useful, generating, reachable) = (grammar.useful(), grammar.generating(), grammar.reachable());
    for useless in grammar.nonterminals().filter(|nonterminal| !useful[nonterminal.index()]) {
        let (fault, cause) = if grammar.rules_of(useless).is_empty() {
            ("has no rule", "in JFLAP, every capital letter is a nonterminal")
        } else if !generating[useless.index()] {
            ("derives no word", "no derivation from it ever ends")
        } else if !reachable[useless.index()] {
            ("is never used", "the start, which is the left side of the first rule, does not lead here")
        } else {
            // It is held up by another, which has a warning.
            continue;
        };
        let message = format!("`{}` {fault}", grammar.name(useless));
        reader.report(
            Diagnostic::warning(Code::UselessNonterminal, message).at(places[useless.index()], cause),
        );
    }
}
