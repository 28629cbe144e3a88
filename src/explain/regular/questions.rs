//! Emptiness and finiteness, by a search of the machine's diagram.

use rustc_hash::FxHashMap;

use super::subsets::{TOO_MANY_STATES, as_small_nfa};
use super::{Operand, Working, show};
use crate::document::{Cell, Document, Mark, Table, Text, formal, strong, text};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::StateId;

/// A breadth-first search: the states in the order in which they are found, and the move that found each.
struct Search {
    order: Vec<StateId>,
    arrivals: FxHashMap<StateId, Option<(StateId, Option<Symbol>)>>,
}

impl Search {
    fn new(nfa: &Nfa, starts: &[StateId], budget: &Budget) -> Result<Self, Stop> {
        let mut search =
            Self { order: starts.to_vec(), arrivals: starts.iter().map(|&it| (it, None)).collect() };
        let mut visited = 0;
        while let Some(&state) = search.order.get(visited) {
            visited += 1;
            for (label, target) in nfa.moves_from(state) {
                budget.tick()?;
                search.arrivals.entry(target).or_insert_with(|| {
                    search.order.push(target);
                    Some((state, label))
                });
            }
        }
        Ok(search)
    }

    /// The moves that lead to a state that was found, each as its source and its label.
    fn path(&self, state: StateId) -> Vec<(StateId, Option<Symbol>)> {
        let mut path =
            Vec::from_iter(std::iter::successors(self.arrivals[&state], |(from, _)| self.arrivals[from]));
        path.reverse();
        path
    }

    fn word(&self, state: StateId) -> Word {
        self.path(state).into_iter().filter_map(|(_, label)| label).collect()
    }

    fn first_accepting(&self, nfa: &Nfa) -> Option<StateId> {
        self.order.iter().copied().find(|&state| nfa.is_accepting(state))
    }
}

pub(crate) fn is_empty(operand: Operand, budget: &Budget) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let Some(nfa) = as_small_nfa(&mut document, operand, budget)? else {
        return Ok(Working::cut(document, TOO_MANY_STATES));
    };
    document.paragraph(
        "The start is marked, and then each state that a marked state has a move to. The language is empty \
         unless an accepting state gets marked.",
    );
    let search = Search::new(&nfa, nfa.starts(), budget)?;
    let name = |state| show::name(nfa.names(), state);
    let mut table = Table::titled(["round", "marked", "because of", "accepts"]).with_row_titles(1);
    for &state in &search.order {
        let reason = search.arrivals[&state].map_or("being a start".into(), |(from, label)| {
            formal(format!("{}, {} → {}", name(from), show::label(nfa.alphabet(), label), name(state)))
        });
        let accepts = match nfa.is_accepting(state) {
            true => Cell::marked(Text::from("yes"), Mark::Good),
            false => Text::from("no").into(),
        };
        table.row([search.path(state).len().to_string().into(), name(state).into(), reason.into(), accepts]);
    }
    let accepting = search.first_accepting(&nfa);
    document.table(table).paragraph(match accepting {
        None => text![
            "Nothing more can be marked, and no marked state accepts, so the language ",
            strong("is empty"),
            "."
        ],
        Some(state) => text![
            formal(show::word(nfa.alphabet(), &search.word(state))),
            " leads to ",
            formal(name(state)),
            ", which accepts, so the language ",
            strong("is not empty"),
            ".",
        ],
    });
    Ok(Working::ending_in(document, accepting.is_none()))
}

pub(crate) fn is_finite(operand: Operand, budget: &Budget) -> Result<Working<bool>, Stop> {
    let mut document = Document::new();
    let Some(nfa) = as_small_nfa(&mut document, operand, budget)? else {
        return Ok(Working::cut(document, TOO_MANY_STATES));
    };
    let useful = nfa.useful_states(budget)?;
    document.paragraph(text![
        "There are infinitely many words just if a cycle that reads a symbol lies on a path from a start to an accepting ",
        "state. The states on such paths are ",
        formal(show::set(nfa.names(), useful.iter())),
        ".",
    ]);
    let onward = StateId::all(nfa.size()).map(|state| Search::new(&nfa, &[state], budget));
    let onward = onward.collect::<Result<Vec<_>, Stop>>()?;
    let moves = useful.iter().flat_map(|from| nfa.moves_from(from).map(move |(label, to)| (from, label, to)));
    let mut on_cycles = moves.filter(|(from, _, to)| onward[to.index()].arrivals.contains_key(from));
    let Some((state, symbol, next)) = on_cycles.find_map(|(from, label, to)| Some((from, label?, to))) else {
        let longest = useful.len().saturating_sub(1);
        let reason = format!(
            "No such cycle passes through them, so no word is longer than {longest}, and the language "
        );
        document.paragraph(text![reason, strong("is finite"), "."]);
        return Ok(Working::ending_in(document, true));
    };
    let (back, out) = (&onward[next.index()], &onward[state.index()]);
    let cycle = [state].into_iter().chain(back.path(state).into_iter().map(|(from, _)| from)).chain([state]);
    document.paragraph("This is such a cycle:").chain("→", cycle.map(|state| show::name(nfa.names(), state)));
    let end = out.first_accepting(&nfa).expect("a useful state leads to acceptance");
    let part = |letter: &str, word: Word| formal(format!("{letter} = {}", show::word(nfa.alphabet(), &word)));
    document.list([
        text![
            part("x", Search::new(&nfa, nfa.starts(), budget)?.word(state)),
            " leads from a start to the cycle"
        ],
        text![part("y", [vec![symbol], back.word(state)].concat()), " goes round it"],
        text![
            part("z", out.word(end)),
            " leads on to ",
            formal(show::name(nfa.names(), end)),
            ", which accepts"
        ],
    ]);
    document.paragraph(text![
        "Every ",
        formal("xyⁱz"),
        " is accepted, so the language ",
        strong("is infinite"),
        "."
    ]);
    Ok(Working::ending_in(document, false))
}
