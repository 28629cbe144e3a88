//! Minimization by the table of pairs or by rounds of partitions.

use super::explore::{Exploration, next};
use super::show::{self, Columns};
use super::subsets::{DFA_TOO_LARGE, as_complete_dfa, first_made, small_dfa};
use super::{Operand, Working};
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, text};
use crate::explain::partitions::{self, Classes};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::{StateId, StateSet};

/// How the equivalent states are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Merging {
    Pairs,
    Partitions,
}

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
                Some(Marked { round, .. }) => format!("X{round}").into(),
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

fn by_pairs(
    document: &mut Document,
    dfa: &Dfa,
    states: Vec<StateId>,
    columns: &Columns,
    budget: &Budget,
) -> Result<Classes, Stop> {
    let marks = Marks::new(dfa, states, columns, budget)?;
    if marks.states.len() > 1 {
        document.heading("Pairs that can be told apart").paragraph(text![
            "Round 0 marks with ",
            formal("X0"),
            " each pair in which one state accepts and the other does not. Round n marks with ",
            formal("Xn"),
            " each pair that some symbol takes to a pair marked in the round before. ",
            "A pair that is never marked is equivalent (=).",
        ]);
        if marks.states.len() <= limits::COLUMNS {
            document.table(marks.triangle());
        } else {
            document.cut(format!("The triangle for {} states is too wide to show.", marks.states.len()));
        }
        marks.reasons(document);
    }
    Ok(partitions::grouped(&marks.states, |state| marks.class_of(state)))
}

fn by_partitions(
    document: &mut Document,
    dfa: &Dfa,
    states: Vec<StateId>,
    columns: &Columns,
    budget: &Budget,
) -> Result<Classes, Stop> {
    let mut rounds =
        partitions::rounds(dfa, partitions::grouped(&states, |state| dfa.is_accepting(state)), budget)?;
    let set = |class: &Vec<StateId>| show::set(dfa.names(), class.iter().copied());
    let listed = |classes: &Classes| show::joined(classes.iter().map(set), " ");
    document.heading("Partitions").paragraph(
        "Round 0 parts the accepting states from the others. Each later round keeps two states together only if \
         every symbol takes them into one class of the round before.",
    );
    let mut table = Table::titled(["round", "classes"]).with_row_titles(1);
    let mut splits = Vec::new();
    for (round, classes) in rounds.iter().enumerate() {
        table.row([round.to_string(), listed(classes)]);
        let class_of = partitions::numbers(classes);
        for class in classes {
            // A symbol is shown if it parts states that the symbols before it left together.
            let mut parts = partitions::grouped(class, |_| ());
            for symbol in columns.symbols() {
                budget.spend(class.len())?;
                let target = |state| class_of[&next(dfa, state, symbol)];
                let finer: Classes =
                    parts.iter().flat_map(|part| partitions::grouped(part, target)).collect();
                if finer.len() == std::mem::replace(&mut parts, finer.clone()).len() {
                    continue;
                }
                let mut titles =
                    [(round + 1).to_string(), set(class), show::symbol(dfa.alphabet(), symbol).into_owned()];
                for group in partitions::grouped(class, target) {
                    let cells = std::mem::take(&mut titles)
                        .into_iter()
                        .chain([set(&group), set(&classes[target(group[0])])]);
                    splits.push(cells.map(Cell::from).collect());
                }
            }
        }
    }
    document.table(table);
    if !splits.is_empty() {
        let (titles, count) = (["round", "splits", "on", "these", "go into"].map(Text::from), splits.len());
        show::table_of(document, Table::new(titles).with_row_titles(2), splits, count);
    }
    document.paragraph(format!("Round {} splits nothing, so the partition is finished.", rounds.len()));
    Ok(rounds.pop().unwrap_or_default())
}

/// The operand as a complete DFA. That of a regex gets names apart from those of the result.
fn prepared(document: &mut Document, operand: Operand, budget: &Budget) -> Result<Option<Dfa>, Stop> {
    if !matches!(operand, Operand::Regex(_)) {
        return as_complete_dfa(document, operand, "The machine", operand.alphabet(), budget);
    }
    let Some(dfa) = small_dfa(operand, operand.alphabet(), budget)? else { return Ok(None) };
    let names = show::lettered("d", dfa.size());
    let dfa = dfa.with_names(names);
    first_made(document, "The regex".into(), Operand::Dfa(&dfa), Some("d"), budget)?;
    Ok(Some(dfa))
}

pub(crate) fn minimize(operand: Operand, method: Merging, budget: &Budget) -> Result<Working, Stop> {
    let (mut document, mut preparation) = (Document::new(), Document::new());
    let Some(dfa) = prepared(&mut preparation, operand, budget)? else {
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

    let find = if method == Merging::Pairs { by_pairs } else { by_partitions };
    let partition = find(&mut document, &dfa, reachable.iter().collect(), &columns, budget)?;
    let numbers = partitions::numbers(&partition);
    let class_of = |state| &partition[numbers[&state]];
    let step = |class: &&Vec<StateId>, symbol| Ok(class_of(next(&dfa, class[0], symbol)));
    let classes = Exploration::new(class_of(dfa.start()), &columns, step, budget)?;
    let new_name = |number: usize| format!("q{number}");
    let members = |number: usize| show::set(dfa.names(), classes.states[number].iter().copied());
    let names_clash = match operand {
        Operand::Nfa(nfa) => show::clashes_with_numbered(nfa.names(), nfa.size(), partition.len()),
        _ => show::clashes_with_numbered(dfa.names(), dfa.size(), partition.len()),
    };
    document.heading("Classes").paragraph(format!(
        "Equivalent states merge into one. The classes are {} in the order in which the start reaches them. {}",
        if names_clash { "listed" } else { "named anew" },
        show::LEGEND
    ));
    let mut table = columns.table(if names_clash { &["", "class"] } else { &["", "class", "new name"] });
    for (number, (class, row)) in classes.states.iter().zip(&classes.rows).enumerate() {
        let mut cells = vec![show::role(number == 0, dfa.is_accepting(class[0])), members(number).into()];
        cells.extend((!names_clash).then(|| new_name(number).into()));
        let targets = row.iter().take(limits::COLUMNS);
        cells.extend(
            targets.map(|&target| if names_clash { members(target) } else { new_name(target) }.into()),
        );
        table.row(cells);
    }
    columns.note(document.table(table));
    if names_clash {
        document.paragraph(show::RESULT_IS_RENUMBERED);
    }
    let result = classes.to_dfa(&columns, |class| dfa.is_accepting(class[0]), new_name).map(Into::into);
    Ok(Working { document, result })
}
