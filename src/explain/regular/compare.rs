//! Equality and inclusion, by a search of the pairs of states for one that settles the question.

use super::product::{Pairs, SUBJECTS, who_accepts};
use super::subsets::{as_complete_dfa, as_second_dfa, small_dfa};
use super::{Operand, Working, show};
use crate::document::{Cell, Document, Mark, Table, formal, limits, strong, text};
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Dfa, Side};
use crate::theory::states::NameTable;

/// What is asked of a first and a second language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    /// The language on this side is included in the other.
    Included(Side),
    /// It is included, and the other has a further word.
    StrictlyIncluded(Side),
}

/// The shortest word that only the first language has, and the one that only the second has.
type Witnesses = [Option<Word>; 2];

const ORDINALS: [&str; 2] = ["first", "second"];

impl Relation {
    /// The position of the language that is said to be the smaller.
    fn smaller(self) -> Option<usize> {
        match self {
            Relation::Equal => None,
            Relation::Included(side) | Relation::StrictlyIncluded(side) => {
                Some(usize::from(side != Side::Left))
            }
        }
    }

    /// Whether a word that only this side has refutes it.
    fn is_refuted_by(self, side: usize) -> bool {
        self.smaller().is_none_or(|smaller| smaller == side)
    }
}

pub(crate) fn compare(
    left: Operand,
    right: Operand,
    relation: Relation,
    budget: &Budget,
) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let alphabet = left.alphabet().union(right.alphabet());
    let first = prepared(&mut document, left, SUBJECTS[0], &alphabet, &names_of(right), budget)?;
    let taken = first.as_ref().map(|dfa| dfa.names().to_table(dfa.size())).unwrap_or_default();
    let second = match (&first, right) {
        (Some(first), Operand::Dfa(_) | Operand::Nfa(_)) => {
            as_second_dfa(&mut document, right, first, budget)?.map(|[_, shown]| shown)
        }
        _ => prepared(&mut document, right, SUBJECTS[1], &alphabet, &taken, budget)?,
    };
    let searched = match (first, second) {
        (Some(first), Some(second)) => search(&mut document, &Pairs::new(&first, &second, budget)?, relation),
        _ => None,
    };
    let witnesses = match searched {
        Some(witnesses) => witnesses,
        None => {
            document.cut("There are too many states to show the whole search; only its outcome follows.");
            decide(left, right, relation, budget)?
        }
    };

    let only = |side: usize, word: &Word| {
        let (has, lacks) = (ORDINALS[side], ORDINALS[1 - side]);
        text![
            formal(show::word(&alphabet, word)),
            format!(" is in the {has} language and not in the {lacks}")
        ]
    };
    let refutation = (0..2)
        .filter(|&side| relation.is_refuted_by(side))
        .find_map(|side| Some((side, witnesses[side].as_ref()?)));
    let (reason, verdict, holds) = match (relation.smaller(), refutation) {
        (None, Some((side, word))) => (only(side, word), "the languages differ".to_owned(), false),
        (None, None) => ("No word is in just one of them".into(), "the languages are equal".to_owned(), true),
        (Some(small), refutation) => {
            let (part, whole) = (ORDINALS[small], ORDINALS[1 - small]);
            let included = format!("Every word of the {part} language is in the {whole}");
            let is = |what: &str| format!("the {part} is {what} of the {whole}");
            match (refutation, relation, &witnesses[1 - small]) {
                (Some((side, word)), ..) => (only(side, word), is("not a subset"), false),
                (None, Relation::Included(_), _) => (included.into(), is("a subset"), true),
                (None, _, Some(word)) => {
                    (text![included, ", and ", only(1 - small, word)], is("a proper subset"), true)
                }
                (None, _, None) => ("The languages are equal".into(), is("not a proper subset"), false),
            }
        }
    };
    document.paragraph(text![reason, ", so ", strong(verdict), "."]);
    Ok(Working::ending_in(document, holds))
}

fn names_of(operand: Operand) -> NameTable {
    match operand {
        Operand::Dfa(dfa) if dfa.size() <= limits::ROWS => dfa.names().to_table(dfa.size()),
        Operand::Nfa(nfa) if nfa.size() <= limits::ROWS => nfa.names().to_table(nfa.size()),
        _ => NameTable::default(),
    }
}

/// A complete DFA to compare. A regex has no states of its own to keep, so its DFA is the minimal one,
/// under names that are not `taken`.
fn prepared(
    document: &mut Document,
    operand: Operand,
    subject: &str,
    alphabet: &Alphabet,
    taken: &NameTable,
    budget: &Budget,
) -> Result<Option<Dfa>, Stop> {
    let Operand::Regex(regex) = operand else {
        return as_complete_dfa(document, operand, subject, alphabet, budget);
    };
    let Some(dfa) = small_dfa(operand, alphabet, budget)? else { return Ok(None) };
    let minimal = dfa.minimize(budget)?;
    // Names within braces count too.
    let is_free = |letter: &&str| !taken.iter().any(|name| name.contains(letter));
    let names =
        show::lettered(["q", "p", "r", "s"].into_iter().find(is_free).unwrap_or("state"), minimal.size());
    let minimal = minimal.with_names(names);
    let regex = formal(show::regex(regex));
    document.paragraph(text![format!("{subject}, "), regex, ", has this minimal DFA."]);
    show::machine(document, Operand::Dfa(&minimal), budget)?;
    Ok(Some(minimal))
}

/// Lists the pairs up to one that refutes the relation. `None` if the table is full before it is settled.
fn search(document: &mut Document, pairs: &Pairs, relation: Relation) -> Option<Witnesses> {
    let sought = match relation.smaller() {
        None => "just one of them accepts".to_owned(),
        Some(side) => format!("only the {} accepts", ORDINALS[side]),
    };
    document.heading("Pairs of states").paragraph(format!(
        "Both machines read the same word. Each pair of states that they can be in is listed with the shortest \
         word that leads to it, in search of a pair in which {sought}."
    ));
    let mut table = Table::titled(["word", "first", "second", "which accept"]).with_row_titles(1);
    let mut witnesses = Witnesses::default();
    let mut refuted = false;
    for (number, &pair) in pairs.found.states.iter().enumerate().take(limits::ROWS) {
        let (word, verdicts) = (pairs.found.word_to(number), pairs.verdicts(pair));
        let [first, second] = pairs.parts(number);
        let mut cells = [show::word(pairs.columns.alphabet(), &word), first, second].map(Cell::from).to_vec();
        if verdicts[0] != verdicts[1] {
            let side = usize::from(verdicts[1]);
            refuted = relation.is_refuted_by(side);
            witnesses[side].get_or_insert(word);
        }
        cells.push(Cell { text: who_accepts(verdicts).into(), mark: refuted.then_some(Mark::Bad) });
        table.row(cells);
        if refuted {
            break;
        }
    }
    document.table(table);
    if !refuted && pairs.found.is_whole() {
        document.paragraph("Every move from these pairs leads to one of them, so there is no other.");
    }
    (refuted || pairs.found.is_whole()).then_some(witnesses)
}

/// The witnesses that settle the relation, by the fast algorithms.
fn decide(left: Operand, right: Operand, relation: Relation, budget: &Budget) -> Result<Witnesses, Stop> {
    let sides = [automaton(left, budget)?, automaton(right, budget)?];
    let mut witnesses = Witnesses::default();
    let Some(small) = relation.smaller() else {
        if let Some(witness) = sides[0].shortest_difference(sides[1], budget)? {
            witnesses[usize::from(witness.side != Side::Left)] = Some(witness.word);
        }
        return Ok(witnesses);
    };
    let only =
        |side: usize| Ok(sides[side].shortest_not_in(sides[1 - side], budget)?.map(|witness| witness.word));
    witnesses[small] = only(small)?;
    if witnesses[small].is_none() && matches!(relation, Relation::StrictlyIncluded(_)) {
        witnesses[1 - small] = only(1 - small)?;
    }
    Ok(witnesses)
}

fn automaton<'a>(operand: Operand<'a>, budget: &Budget) -> Result<Automaton<'a>, Stop> {
    Ok(match operand {
        Operand::Dfa(dfa) => Automaton::Dfa(dfa),
        Operand::Nfa(nfa) => Automaton::Nfa(nfa),
        Operand::Regex(regex) => Automaton::Nfa(regex.automaton(budget)?),
    })
}
