//! The pumping lemmas: the loop in a word's run, and the game of splits and exponents.

use super::{Operand, Working, show};
use crate::diagnostic::wording;
use crate::document::{Cell, Document, Table, Text, formal, limits, strong, text};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::regular::pumping::{Lemma, Split, surviving_split};

/// Exponents from 0 up to this are written out for a split that pumps.
const LAST_EXPONENT_SHOWN: usize = 3;

/// The names of a split's parts, and the pumped word.
fn notation(lemma: Lemma) -> (&'static [&'static str], &'static str) {
    match lemma {
        Lemma::Regular => (&["x", "y", "z"], "xyⁱz"),
        Lemma::ContextFree => (&["u", "v", "x", "y", "z"], "uvⁱxyⁱz"),
    }
}

/// The three or five parts of a split, and its pumped words up to an exponent, or the first few of them.
pub(crate) fn show_split(document: &mut Document, alphabet: &Alphabet, parts: &[&[Symbol]], last: usize) {
    let (names, pumped) = notation(if parts.len() == 3 { Lemma::Regular } else { Lemma::ContextFree });
    let named = names.iter().zip(parts);
    document.list(named.map(|(name, part)| formal(format!("{name} = {}", show::word(alphabet, part)))));
    let mut table = Table::new(["i", pumped]).with_row_titles(1);
    for exponent in 0..=LAST_EXPONENT_SHOWN.min(last) {
        let copies = parts.iter().zip([1, exponent].into_iter().cycle());
        let word = Vec::from_iter(copies.flat_map(|(part, times)| part.repeat(times)));
        table.row([exponent.to_string(), show::word(alphabet, &word)]);
    }
    document.table(table);
}

/// `pump(R, w)`, given the minimal DFA and the split that was found in it.
pub(crate) fn pump(minimal: &Dfa, word: &[Symbol], split: Split, budget: &Budget) -> Result<Document, Stop> {
    let (alphabet, mut document) = (minimal.alphabet(), Document::new());
    document.paragraph(format!(
        "The minimal DFA has {}, so a run on that many symbols or more must visit a state twice.",
        wording::count(minimal.size(), "state"),
    ));
    show::machine(&mut document, Operand::Dfa(minimal), budget)?;

    let parts = split.parts(word, Lemma::Regular);
    let (first, second) = (parts[0].len(), parts[0].len() + parts[1].len());
    let after = |state: &mut _, &symbol| minimal.next(*state, symbol).inspect(|&target| *state = target);
    let states: Vec<_> =
        [minimal.start()].into_iter().chain(word[..second].iter().scan(minimal.start(), after)).collect();
    let name = |read: usize| show::name(minimal.names(), states[read]);
    let shown = 0..=second.min(limits::STEPS);
    document.heading("The loop");
    document
        .chain("⊢", shown.map(|read| format!("({}, {})", name(read), show::word(alphabet, &word[read..]))));
    if second > limits::STEPS {
        document.cut(format!(
            "The run has {} more before the repeat.",
            wording::count(second - limits::STEPS, "step")
        ));
    }
    document.paragraph(text![
        "The first state to come up twice is ",
        formal(name(first)),
        format!(", after {first} and after {}. ", wording::count(second, "symbol")),
        "So x leads to it, y is a loop from it back to it, and z leads from it to acceptance. ",
        "The loop can be taken any number of times, and the word is still accepted.",
    ]);
    show_split(document.heading("The split"), alphabet, &parts, word.len() + 1);
    Ok(document)
}

/// A word of a language, chosen to defy a lemma for one pumping length.
#[derive(Clone, Copy)]
pub(crate) struct Attempt<'a> {
    pub alphabet: &'a Alphabet,
    pub word: &'a [Symbol],
    pub pumping_length: usize,
    pub lemma: Lemma,
}

pub(crate) fn unpumpable<E: From<Stop>>(
    Attempt { alphabet, word, pumping_length, lemma }: Attempt,
    is_member: impl FnMut(&[Symbol]) -> Result<bool, E>,
    budget: &Budget,
) -> Result<Working<bool>, E> {
    let (names, pumped) = notation(lemma);
    let (class, conditions) = match lemma {
        Lemma::Regular => ("regular", [format!("|xy| ≤ {pumping_length}"), "|y| ≥ 1".to_owned()]),
        Lemma::ContextFree => ("context-free", [format!("|vxy| ≤ {pumping_length}"), "|vy| ≥ 1".to_owned()]),
    };
    let [short, not_empty] = conditions.map(formal);
    let mut document = Document::new();
    document.paragraph(text![
        format!("If the language is {class} with pumping length {pumping_length}, then its word "),
        formal(show::word(alphabet, word)),
        " has a split ",
        formal(names.concat()),
        " with ",
        short,
        " and ",
        not_empty,
        " for which ",
        formal(pumped),
        " is in the language for every i.",
    ]);

    let mut refutations = Vec::new();
    let mut refuted = 0;
    let note = |split, exponent| {
        refuted += 1;
        if refutations.len() < limits::ROWS {
            refutations.push((split, exponent));
        }
    };
    if let Some(split) = surviving_split(word, pumping_length, lemma, is_member, note, budget)? {
        document
            .paragraph(format!("This split stays in the language for every i from 0 to {}:", word.len() + 1));
        show_split(&mut document, alphabet, &split.parts(word, lemma), word.len() + 1);
        document.paragraph(text![
            strong("The attempt fails."),
            format!(" That does not make the language {class}: another word may have no such split."),
        ]);
        return Ok(Working::ending_in(document, false));
    }

    document.paragraph(match lemma {
        Lemma::Regular => "Each split has an i that takes it out of the language:",
        Lemma::ContextFree => {
            "Each split has an i that takes it out of the language. One that pumps a single part is listed once, \
             with that part as v:"
        }
    });
    let mut table = Table::new(names.iter().copied().chain(["i"])).with_row_titles(names.len());
    table.header.push(text![formal(pumped), Text::from(", not in the language")].into());
    let rows = refutations.into_iter().map(|(split, exponent): (Split, usize)| {
        let parts = split.parts(word, lemma).into_iter().map(|part| show::word(alphabet, part));
        let outcome = [exponent.to_string(), show::word(alphabet, &split.pumped(word, exponent))];
        parts.chain(outcome).map(Cell::from).collect()
    });
    show::table_of(&mut document, table, rows, refuted);
    document.paragraph(text![
        strong(format!(
            "No split can be pumped, so {pumping_length} is not a pumping length of this language."
        )),
        format!(
            " This is evidence for p = {pumping_length} only. To prove that the language is not {class}, "
        ),
        "give such a word for every p.",
    ]);
    Ok(Working::ending_in(document, true))
}
