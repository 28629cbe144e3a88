//! How sets of states, regexes and machines are written in a working. Everything here is cut to a readable size.

use super::Operand;
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, text};
use crate::explain::partitions::grouped;
pub(super) use crate::explain::show::*;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Automaton, Nfa};
use crate::theory::regex::Regex;
use crate::theory::states::{StateId, StateNames};

/// An alphabet up to this size gets a column for each symbol, even where two columns are alike.
const UNGROUPED_SYMBOLS: usize = 8;

pub(super) const LEGEND: &str = "→ marks a start and * an accepting state.";

/// `p, q, r`
pub(super) fn list(names: &StateNames, states: impl IntoIterator<Item = StateId>) -> Text {
    let listed = joined(states.into_iter().map(|state| name(names, state)), "\0");
    let mut all = Text::default();
    for (position, name) in listed.split('\0').enumerate() {
        all.push(if position > 0 { text![", ", formal(name)] } else { formal(name) });
    }
    all
}

/// `{p,q}` or `∅`
pub(super) fn set(names: &StateNames, states: impl IntoIterator<Item = StateId>) -> String {
    let mut members = states.into_iter().map(|state| name(names, state)).peekable();
    if members.peek().is_none() { "∅".to_owned() } else { format!("{{{}}}", joined(members, ",")) }
}

pub(super) fn regex(regex: &Regex) -> String {
    regex.excerpt(regex.root(), limits::ITEM_CHARACTERS)
}

/// The cell that marks a row's state as a start or as accepting.
pub(super) fn role(is_start: bool, accepts: bool) -> Cell {
    let marks = format!("{}{}", if is_start { "→" } else { "" }, if accepts { "*" } else { "" });
    if accepts { Cell::marked(marks, Mark::Good) } else { marks.into() }
}

/// The symbols as the columns of a table. In a large alphabet, those that every machine treats alike share one.
pub(super) struct Columns {
    alphabet: Alphabet,
    /// In the order of their first symbols.
    groups: Vec<Vec<Symbol>>,
}

impl Columns {
    /// The machines have one alphabet.
    pub fn new(machines: &[&Nfa], budget: &Budget) -> Result<Self, Stop> {
        let alphabet = machines[0].alphabet().clone();
        if alphabet.len() <= UNGROUPED_SYMBOLS {
            return Ok(Self { groups: alphabet.symbols().map(|symbol| vec![symbol]).collect(), alphabet });
        }
        let mut moves_on = vec![Vec::new(); alphabet.len()];
        for (number, nfa) in (0u32..).zip(machines) {
            for state in StateId::all(nfa.size()) {
                budget.spend(alphabet.len())?;
                for (symbol, target) in nfa.moves_from(state).filter_map(|(label, to)| Some((label?, to))) {
                    moves_on[symbol.index()].push((number, state, target));
                }
            }
        }
        let groups = grouped(&Vec::from_iter(alphabet.symbols()), |symbol| &moves_on[symbol.index()]);
        Ok(Self { alphabet, groups })
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn groups(&self) -> &[Vec<Symbol>] {
        &self.groups
    }

    /// The first symbol of each column.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.groups.iter().map(|group| group[0])
    }

    /// A table with these columns after the `leading` ones, which name its rows.
    pub fn table(&self, leading: &[&str]) -> Table {
        let title = |group: &Vec<Symbol>| {
            let spell = |position: usize| symbol(&self.alphabet, group[position]);
            match group.len() {
                0..=3 => joined((0..group.len()).map(spell), ","),
                count => format!("{},{},… ({count})", spell(0), spell(1)),
            }
        };
        let leading_titles = leading.iter().map(|&title| Cell::from(Text::from(title)));
        let titles = self.groups.iter().take(limits::COLUMNS).map(|group| title(group).into());
        Table::new(leading_titles.chain(titles)).with_row_titles(leading.len())
    }

    /// Says what a table with these columns leaves out.
    pub fn note(&self, document: &mut Document) {
        if self.groups.len() < self.alphabet.len() {
            document.paragraph("Symbols that are treated alike share a column.");
        }
        left_out(document, "table", self.groups.len().saturating_sub(limits::COLUMNS), "column");
    }
}

/// The diagram of a machine, or on a terminal its table.
pub(crate) fn machine(document: &mut Document, machine: Operand, budget: &Budget) -> Result<(), Stop> {
    let nfa = machine.to_nfa(budget)?;
    if nfa.size() > limits::ROWS {
        document.cut(format!("Its {} states are too many to show.", nfa.size()));
        return Ok(());
    }
    let columns = Columns::new(&[&nfa], budget)?;
    let mut table = columns.table(&["", ""]);
    let mut labels: Vec<Option<Symbol>> = columns.symbols().take(limits::COLUMNS).map(Some).collect();
    if nfa.has_epsilon_moves() {
        labels.push(None);
        table.header.push("ε".into());
    }
    for state in StateId::all(nfa.size()) {
        let cells = labels.iter().map(|&label| match nfa.targets(state, label).collect::<Vec<_>>()[..] {
            [] => "-".into(),
            [only] => name(nfa.names(), only).into(),
            ref several => set(nfa.names(), several.iter().copied()).into(),
        });
        let titles =
            [role(nfa.starts().contains(&state), nfa.is_accepting(state)), name(nfa.names(), state).into()];
        table.row(titles.into_iter().chain(cells));
    }
    let mut fallback = Document::new();
    columns.note(fallback.table(table));
    document.figure(&*nfa, fallback);
    Ok(())
}

/// Whether one of `count` names is also that of a state in a result with `size` states `q0`, `q1`, ….
pub(crate) fn clashes_with_numbered(names: &StateNames, count: usize, size: usize) -> bool {
    StateId::all(count).any(|state| StateNames::numbered().find(&names.name(state), size).is_some())
}

/// Names for a machine that only a working shows, apart from those of the result: `n0`, `n1`, ….
pub(super) fn lettered(letter: &str, size: usize) -> StateNames {
    StateNames::listed((0..size).map(|number| format!("{letter}{number}")))
}

/// Primed names for the second machine, and a line that says so, if it shares a name with the first.
pub(super) fn primes_apart(
    document: &mut Document,
    first: Automaton,
    second: Automaton,
) -> Option<StateNames> {
    // A working on larger machines is cut long before its end.
    if first.size().max(second.size()) > 100 * limits::ROWS {
        return None;
    }
    let (taken, own) = (first.names().to_table(first.size()), second.names().to_table(second.size()));
    let shared = own.iter().position(|name| taken.find(name).is_some())?;
    let primed = |primes: usize| own.iter().map(move |name| format!("{name}{}", "'".repeat(primes)));
    let primes = (1..).find(|&primes| primed(primes).all(|name| taken.find(&name).is_none()))?;
    let shared = formal(name(second.names(), StateId(shared as u32)));
    document.paragraph(text![
        "Both machines have a state ",
        shared,
        ", so in these steps the second's states have primes."
    ]);
    Some(StateNames::listed(primed(primes)))
}

/// Said in place of a column of new names that would repeat old ones.
pub(crate) const RESULT_IS_RENUMBERED: &str =
    "The result is a new machine. It has a state for each row, and numbers them afresh from the top.";
