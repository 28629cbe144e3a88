//! Minimization by the table of pairs.

use super::explore::{Exploration, next};
use super::show::{self, Columns};
use super::subsets::{DFA_TOO_LARGE, as_complete_dfa};
use super::{Operand, Working};
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, text};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::{StateId, StateSet};

/// When a pair of states was told apart, and after round 0 by which symbol.
#[derive(Clone, Copy)]
struct Marked {
    round: usize,
    symbol: Option<Symbol>,
}

/// The table of pairs of the reachable states of a complete DFA.
struct Marks<'a> {
    dfa: &'a Dfa,
    /// In the machine's order.
    states: Vec<StateId>,
    /// A square over the positions in `states`.
    cells: Vec<Option<Marked>>,
    /// The marked pairs, as they were marked.
    order: Vec<[StateId; 2]>,
}

impl<'a> Marks<'a> {
    fn new(dfa: &'a Dfa, states: Vec<StateId>, columns: &Columns, budget: &Budget) -> Result<Self, Stop> {
        let pairs =
            states.iter().enumerate().flat_map(|(i, &p)| states[i + 1..].iter().map(move |&q| [p, q]));
        let mut unmarked: Vec<[StateId; 2]> = pairs.collect();
        let mut marks = Self { dfa, cells: vec![None; states.len().pow(2)], states, order: Vec::new() };
        for round in 0.. {
            budget.spend(unmarked.len() * columns.groups().len())?;
            let marked_before = marks.order.len();
            unmarked.retain(|&pair| {
                let is_earlier =
                    |&symbol: &Symbol| marks.get(marks.after(pair, symbol)).is_some_and(|m| m.round < round);
                let symbol = columns.symbols().find(is_earlier);
                if symbol.is_none() && dfa.is_accepting(pair[0]) == dfa.is_accepting(pair[1]) {
                    return true;
                }
                let cell = marks.cell(pair);
                marks.cells[cell] = Some(Marked { round, symbol });
                marks.order.push(pair);
                false
            });
            if marks.order.len() == marked_before {
                break;
            }
        }
        Ok(marks)
    }

    fn cell(&self, pair: [StateId; 2]) -> usize {
        let [first, second] = pair.map(|state| self.states.partition_point(|&other| other < state));
        first.min(second) * self.states.len() + first.max(second)
    }

    fn get(&self, pair: [StateId; 2]) -> Option<Marked> {
        self.cells[self.cell(pair)]
    }

    fn after(&self, pair: [StateId; 2], symbol: Symbol) -> [StateId; 2] {
        pair.map(|state| next(self.dfa, state, symbol))
    }

    /// The word that the marks spell from this pair down to round 0.
    fn distinguisher(&self, mut pair: [StateId; 2]) -> Word {
        let mut word = Word::new();
        while let Some(symbol) = self.get(pair).and_then(|marked| marked.symbol) {
            word.push(symbol);
            pair = self.after(pair, symbol);
        }
        word
    }

    /// The states that no word tells from this one, itself included.
    fn class_of(&self, state: StateId) -> Vec<StateId> {
        self.states.iter().copied().filter(|&other| self.get([state, other]).is_none()).collect()
    }

    fn name(&self, state: StateId) -> String {
        show::name(self.dfa.names(), state)
    }

    fn triangle(&self) -> Table {
        let footer = self.states[..self.states.len() - 1].iter().map(|&state| self.name(state));
        let mut table =
            Table::default().with_row_titles(1).with_footer([String::new()].into_iter().chain(footer));
        for (position, &row) in self.states.iter().enumerate().skip(1) {
            let cells = self.states[..position].iter().map(|&column| match self.get([row, column]) {
                None => Cell::marked("=", Mark::Good),
                Some(Marked { round, symbol: None }) => format!("X{round}").into(),
                Some(Marked { round, symbol: Some(symbol) }) => {
                    format!("X{round} {}", show::symbol(self.dfa.alphabet(), symbol)).into()
                }
            });
            table.row([self.name(row).into()].into_iter().chain(cells));
        }
        table
    }

    /// Why each pair after round 0 was marked.
    fn reasons(&self, document: &mut Document) {
        let pair_name = |pair: [StateId; 2]| format!("({},{})", self.name(pair[0]), self.name(pair[1]));
        let later = self.order.iter().filter_map(|&pair| {
            let Marked { round, symbol } = self.get(pair)?;
            Some((pair, round, symbol?))
        });
        let rows = later.clone().map(|(pair, round, symbol)| {
            vec![
                format!("X{round}").into(),
                pair_name(pair).into(),
                show::symbol(self.dfa.alphabet(), symbol).into_owned().into(),
                text![
                    formal(pair_name(self.after(pair, symbol))),
                    ", marked ",
                    formal(format!("X{}", round - 1))
                ]
                .into(),
                show::word(self.dfa.alphabet(), &self.distinguisher(pair)).into(),
            ]
        });
        let last_round = later.clone().map(|(_, round, _)| round).max();
        if last_round.is_some() {
            let titles = ["mark", "pair", "on", "goes to", "told apart by"].map(Text::from);
            show::table_of(document, Table::new(titles).with_row_titles(2), rows, later.clone().count());
        }
        let idle = last_round.map_or(usize::from(!self.order.is_empty()), |round| round + 1);
        document.paragraph(format!("Round {idle} marks nothing, so the table is finished."));
    }
}

pub(crate) fn minimize(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    let subject = if matches!(operand, Operand::Regex(_)) { "The regex" } else { "The machine" };
    let mut preparation = Document::new();
    let Some(dfa) = as_complete_dfa(&mut preparation, operand, subject, operand.alphabet(), budget)? else {
        return Ok(Working::cut(document, DFA_TOO_LARGE));
    };
    let columns = Columns::new(&[&dfa.to_nfa(budget)?], budget)?;
    let reached =
        Exploration::new(dfa.start(), &columns, |&state, symbol| Ok(next(&dfa, state, symbol)), budget)?;
    if !reached.is_whole() {
        return Ok(Working::cut(
            document,
            format!("A table of the pairs of more than {} states is too large", limits::ROWS),
        ));
    }
    let reachable: StateSet = reached.states.iter().copied().collect();
    let own_states = if let Operand::Dfa(own) = operand { own.size() } else { dfa.size() };
    // A dead state that only unreachable states need is not worth a word.
    if own_states == dfa.size() || reachable.contains(StateId(own_states as u32)) {
        document.append(preparation);
    }
    let mut unreachable = StateId::all(own_states).filter(|&state| !reachable.contains(state)).peekable();
    document.heading("Unreachable states").paragraph(match unreachable.peek() {
        None => "Every state can be reached from the start.".into(),
        Some(_) => text![
            "Dropped, because the start does not lead there: ",
            show::list(dfa.names(), unreachable),
            "."
        ],
    });

    let marks = Marks::new(&dfa, reachable.iter().collect(), &columns, budget)?;
    if marks.states.len() > 1 {
        document.heading("Pairs that can be told apart").paragraph(text![
            "Round 0 marks with ",
            formal("X0"),
            " each pair in which one state accepts and the other does not. Round n marks with ",
            formal("Xn"),
            " each pair that some symbol, written after the mark, takes to a pair marked in the round before. ",
            "A pair that is never marked is equivalent (=).",
        ]);
        if marks.states.len() <= limits::COLUMNS {
            document.table(marks.triangle());
        } else {
            document.cut(format!("The triangle for {} states is too wide to show.", marks.states.len()));
        }
        marks.reasons(&mut document);
    }

    let step = |class: &Vec<StateId>, symbol| Ok(marks.class_of(next(&dfa, class[0], symbol)));
    let classes = Exploration::new(marks.class_of(dfa.start()), &columns, step, budget)?;
    let new_name = |number: usize| format!("q{number}");
    document.heading("Classes").paragraph(format!(
        "Equivalent states merge into one. The classes are named anew in the order in which the start reaches them. {}",
        show::LEGEND
    ));
    let mut table = columns.table(&["", "class", "new name"]);
    for (number, (class, row)) in classes.states.iter().zip(&classes.rows).enumerate() {
        let role = show::role(number == 0, dfa.is_accepting(class[0]));
        let titles = [role, show::set(dfa.names(), class.iter().copied()).into(), new_name(number).into()];
        table.row(
            titles.into_iter().chain(row.iter().take(limits::COLUMNS).map(|&target| new_name(target).into())),
        );
    }
    columns.note(document.table(table));
    let result = classes.to_dfa(&columns, |class| dfa.is_accepting(class[0]), new_name).map(Into::into);
    Ok(Working { document, result })
}
