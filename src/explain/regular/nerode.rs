//! The Myhill-Nerode classes of a regular language.

use super::explore::{Exploration, next};
use super::show::{self, Columns};
use crate::document::{Document, Table, Text, formal, limits, text};
use crate::explain::partitions::images;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::regex::Regex;
use crate::theory::states::StateId;

/// `myhill_nerode(R)`, given the minimal DFA. `own` is the machine that the user gave, if it is a DFA.
pub(crate) fn myhill_nerode(minimal: &Dfa, own: Option<&Dfa>, budget: &Budget) -> Result<Document, Stop> {
    let mut document = Document::new();
    document.paragraph(format!(
        "Two words are in one class if no suffix puts just one of them in the language. The words of a class are \
         those that lead to one state of the minimal DFA, so this language has {} {}.",
        minimal.size(),
        if minimal.size() == 1 { "class" } else { "classes" }
    ));
    if minimal.size() > limits::COLUMNS {
        document.cut("They are too many to show, so only the result follows.");
        return Ok(document);
    }
    let columns = Columns::new(&[&minimal.to_nfa(budget)?], budget)?;
    let found = Exploration::new(
        minimal.start(),
        &columns,
        |&state, symbol| Ok(next(minimal, state, symbol)),
        budget,
    )?;
    let regexes: Vec<Regex> = minimal.words_to_each_state(budget)?;
    let word = |number: usize| show::word(minimal.alphabet(), &found.word_to(number));
    let own = own.filter(|own| own.size() <= limits::ROWS);
    let images = own.map(|own| images(own, minimal, budget)).transpose()?.unwrap_or_default();
    let members = |own: &Dfa, class| {
        show::set(own.names(), StateId::all(own.size()).filter(|it| images.get(it) == Some(&class)))
    };

    let titles =
        ["shortest word", "in the language", "all its words"].into_iter().chain(own.map(|_| "they lead to"));
    let mut table = Table::titled(titles).with_row_titles(1);
    for (number, &state) in found.states.iter().enumerate() {
        let inside = Text::from(if minimal.is_accepting(state) { "yes" } else { "no" });
        let states = own.map(|own| formal(members(own, state)));
        table.row(
            [formal(word(number)), inside, formal(show::regex(&regexes[state.index()]))]
                .into_iter()
                .chain(states),
        );
    }
    document.table(table);
    if minimal.size() == 1 {
        return Ok(document);
    }

    document
        .paragraph(text!["No two classes are one: each cell has a suffix that tells its two words apart."]);
    let footer = [String::new()].into_iter().chain((0..minimal.size() - 1).map(word));
    let mut triangle = Table::default().with_row_titles(1).with_footer(footer);
    for (number, &state) in found.states.iter().enumerate().skip(1) {
        let mut row = vec![word(number)];
        for &other in &found.states[..number] {
            let suffix = minimal.distinguisher(other, state, budget)?.expect("the DFA is minimal");
            row.push(show::word(minimal.alphabet(), &suffix));
        }
        triangle.row(row);
    }
    document.table(triangle);
    Ok(document)
}
