//! The subset construction, as a working of its own and as the first step of others.

use std::borrow::Cow;

use super::explore::{Exploration, next};
use super::product::SUBJECTS;
use super::show::{self, Columns};
use super::{Operand, Working};
use crate::diagnostic::wording;
use crate::document::{Document, Table, Text, formal, limits, text};
use crate::theory::alphabet::Alphabet;
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa};
use crate::theory::regex::Regex;
use crate::theory::states::StateId;

struct Subsets<'a> {
    nfa: &'a Nfa,
    columns: Columns,
    found: Exploration<Vec<StateId>>,
    /// Whether the states are called `q0`, `q1`, … and not by their members.
    numbered: bool,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, numbered: bool, budget: &Budget) -> Result<Self, Stop> {
        let columns = Columns::new(&[nfa], budget)?;
        let step = |subset: &Vec<StateId>, symbol| nfa.step(subset, symbol, budget);
        let found = Exploration::new(nfa.after(&[], budget)?, &columns, step, budget)?;
        Ok(Self { nfa, columns, found, numbered })
    }

    fn accepts(&self, subset: &[StateId]) -> bool {
        subset.iter().any(|&state| self.nfa.is_accepting(state))
    }

    fn members(&self, number: usize) -> String {
        show::set(self.nfa.names(), self.found.states[number].iter().copied())
    }

    fn shown_name(&self, number: usize) -> String {
        if self.numbered { format!("q{number}") } else { self.members(number) }
    }

    fn to_dfa(&self) -> Option<Dfa> {
        let whole_name = |number: usize| match &self.found.states[number][..] {
            members if self.numbered || members.is_empty() => self.shown_name(number),
            members => {
                let names: Vec<String> = members.iter().map(|&state| self.nfa.names().name(state)).collect();
                format!("{{{}}}", names.join(","))
            }
        };
        self.found.to_dfa(&self.columns, |subset| self.accepts(subset), whole_name)
    }

    /// How one cell comes about, choosing one in which the closure adds a state if there is one.
    fn example(&self) -> Option<Text> {
        let names = self.nfa.names();
        let cells = self.found.rows.iter().enumerate().flat_map(|(row, targets)| {
            self.columns.symbols().zip(targets).map(move |(symbol, &target)| {
                let sources = self.found.states[row].iter();
                let mut moved: Vec<StateId> =
                    sources.flat_map(|&q| self.nfa.targets(q, Some(symbol))).collect();
                moved.sort_unstable();
                moved.dedup();
                (row, symbol, moved, target)
            })
        });
        let (row, symbol, moved, target) =
            cells.into_iter().find(|(_, _, moved, target)| *moved != self.found.states[*target])?;
        Some(text![
            "For example, the members of ",
            formal(self.members(row)),
            " move on ",
            formal(show::symbol(self.nfa.alphabet(), symbol)),
            " to ",
            formal(show::set(names, moved)),
            ", whose ε-closure is ",
            formal(self.members(target)),
            ".",
        ])
    }
}

/// `dfa(R)` and `determinize(R)`
pub(crate) fn determinize(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    if let Operand::Dfa(dfa) = operand {
        document.paragraph("This is a DFA already, and stays as it is.");
        return Ok(Working::ending_in(document, dfa.clone().into()));
    }
    let nfa = match operand {
        Operand::Regex(regex) if regex.is_large() => {
            return Ok(Working::cut(document, "The NFA is too large to show"));
        }
        // The DFA's states will be `q0`, `q1`, ….
        Operand::Regex(regex) => {
            Cow::Owned(nfa_of_regex(&mut document, regex, "The regex", Some("n"), budget)?)
        }
        _ => operand.to_nfa(budget)?,
    };
    let subsets = Subsets::new(&nfa, matches!(operand, Operand::Regex(_)), budget)?;
    let names = nfa.names();
    let (starts, closed) = if nfa.has_epsilon_moves() {
        document.heading("ε-closures");
        closures(&mut document, &nfa, budget)?;
        ("the ε-closure of the NFA's start", "the ε-closure of the states")
    } else {
        ("the set of the NFA's starts", "the set of states")
    };

    document.heading("Subsets").paragraph(text![
        format!("Each state of the DFA is a set of the NFA's states. The start is {starts}, "),
        formal(subsets.members(0)),
        format!(". On a symbol, a set goes to {closed} that its members reach on that symbol. "),
        "Each new set gets a row.",
    ]);
    if subsets.numbered {
        document.paragraph("The sets are named as they are found.");
    }
    if let Some(example) = subsets.example() {
        document.paragraph(example);
    }
    let mut table = subsets.columns.table(if subsets.numbered { &["", "name", "set"] } else { &["", "set"] });
    for (row, subset) in subsets.found.states.iter().enumerate().take(subsets.found.rows.len()) {
        let mut cells = vec![show::role(row == 0, subsets.accepts(subset)), subsets.shown_name(row).into()];
        cells.extend(subsets.numbered.then(|| subsets.members(row).into()));
        cells.extend(subsets.found.cells(row, &subsets.columns, |number| subsets.shown_name(number)));
        table.row(cells);
    }
    subsets.columns.note(document.table(table));
    let Some(dfa) = subsets.to_dfa() else {
        return Ok(Working::cut(document, format!("There are more than {} sets", limits::ROWS)));
    };
    let accepting = StateId::all(nfa.size()).filter(|&state| nfa.is_accepting(state));
    document.paragraph(text![
        format!("No new set appears, so the DFA has {}. ", wording::count(dfa.size(), "state")),
        "A set accepts (*) if it has a member among the NFA's accepting states, ",
        formal(show::set(names, accepting)),
        ".",
    ]);
    Ok(Working::ending_in(document, dfa.into()))
}

/// `dfa(R, "powerset")`
pub(crate) fn powerset(operand: Operand, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    let nfa = as_nfa(&mut document, operand, "The regex", budget)?;
    let Some(nfa) = nfa.filter(|nfa| nfa.size() <= limits::ROWS.ilog2() as usize) else {
        return Ok(Working::cut(document, format!("There are more than {} sets", limits::ROWS)));
    };
    let (dfa, columns) = (nfa.powerset(budget)?, Columns::new(&[&nfa], budget)?);
    let name = |state| show::name(dfa.names(), state);
    if nfa.has_epsilon_moves() {
        closures(document.heading("ε-closures"), &nfa, budget)?;
    }
    let closed = if nfa.has_epsilon_moves() { "the ε-closure of the states" } else { "the set of states" };
    let accepting = StateId::all(nfa.size()).filter(|&state| nfa.is_accepting(state));
    document.heading("All subsets").paragraph(text![
        format!("Each of the {} sets of the NFA's states is a state of the DFA. The start is ", dfa.size()),
        formal(name(dfa.start())),
        format!(". On a symbol, a set goes to {closed} that its members move to on that symbol. "),
        "A set accepts (*) if it has a member among the NFA's accepting states, ",
        formal(show::set(nfa.names(), accepting)),
        ".",
    ]);
    let (reached, mut table) = (dfa.reachable_states(budget)?, columns.table(&["", "set"]));
    table.header.push(Text::from("is reached").into());
    for state in StateId::all(dfa.size()) {
        let mut cells = vec![show::role(state == dfa.start(), dfa.is_accepting(state)), name(state).into()];
        cells.extend(
            columns.symbols().take(limits::COLUMNS).map(|symbol| name(next(&dfa, state, symbol)).into()),
        );
        cells.push(Text::from(if reached.contains(state) { "yes" } else { "no" }).into());
        table.row(cells);
    }
    columns.note(document.table(table));
    document.paragraph(format!("The start reaches {} of them.", reached.len()));
    Ok(Working::ending_in(document, dfa.into()))
}

/// What a closure is, and that of each state.
pub(super) fn closures(document: &mut Document, nfa: &Nfa, budget: &Budget) -> Result<(), Stop> {
    document
        .paragraph("The ε-closure of a state is the state itself and all that it reaches by ε-moves alone.");
    let row = |state| {
        let closure = show::set(nfa.names(), nfa.closure(&[state], budget)?);
        Ok(vec![show::name(nfa.names(), state).into(), closure.into()])
    };
    let rows = StateId::all(nfa.size()).take(limits::ROWS).map(row).collect::<Result<Vec<_>, Stop>>()?;
    show::table_of(document, Table::titled(["state", "ε-closure"]).with_row_titles(1), rows, nfa.size());
    Ok(())
}

/// The operand as an NFA, which is shown if it had to be built. `None` if that is too large.
pub(super) fn as_nfa<'a>(
    document: &mut Document,
    operand: Operand<'a>,
    subject: &str,
    budget: &Budget,
) -> Result<Option<Cow<'a, Nfa>>, Stop> {
    let Operand::Regex(regex) = operand else { return operand.to_nfa(budget).map(Some) };
    if regex.is_large() {
        return Ok(None);
    }
    Ok(Some(Cow::Owned(nfa_of_regex(document, regex, subject, None, budget)?)))
}

/// As [`as_nfa`] for a lone operand, and `None` also if a table cannot have a row for each state.
pub(super) fn as_small_nfa<'a>(
    document: &mut Document,
    operand: Operand<'a>,
    budget: &Budget,
) -> Result<Option<Cow<'a, Nfa>>, Stop> {
    Ok(as_nfa(document, operand, "The regex", budget)?.filter(|nfa| nfa.size() <= limits::ROWS))
}

fn nfa_of_regex(
    document: &mut Document,
    regex: &Regex,
    subject: &str,
    letter: Option<&str>,
    budget: &Budget,
) -> Result<Nfa, Stop> {
    let mut nfa = regex.to_nfa(budget)?;
    if let Some(letter) = letter {
        let names = show::lettered(letter, nfa.size());
        nfa = nfa.with_names(names);
    }
    let subject = text![format!("{subject} "), formal(show::regex(regex))];
    first_made(document, subject, Operand::Nfa(&nfa), letter, budget)?;
    Ok(nfa)
}

/// The DFA of an NFA or a regex over a wider alphabet, unless it has too many states for a table.
pub(super) fn small_dfa(operand: Operand, alphabet: &Alphabet, budget: &Budget) -> Result<Option<Dfa>, Stop> {
    if matches!(operand, Operand::Regex(regex) if regex.is_large()) {
        return Ok(None);
    }
    let nfa = operand.to_nfa(budget)?.over(alphabet, budget)?;
    Ok(Subsets::new(&nfa, matches!(operand, Operand::Regex(_)), budget)?.to_dfa())
}

/// The operand as a complete DFA over `alphabet`, with a word on what that took. `None` if it is too large.
pub(super) fn as_complete_dfa(
    document: &mut Document,
    operand: Operand,
    subject: &str,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Option<Dfa>, Stop> {
    let Some(dfa) = complete_dfa(operand, alphabet, budget)? else { return Ok(None) };
    tell_how_completed(document, operand, subject, &dfa, budget)?;
    Ok(Some(dfa))
}

/// As [`as_complete_dfa`], for the second of two operands: the DFA, and the DFA under the names that are shown.
pub(super) fn as_second_dfa(
    document: &mut Document,
    operand: Operand,
    first: &Dfa,
    budget: &Budget,
) -> Result<Option<[Dfa; 2]>, Stop> {
    let Some(dfa) = complete_dfa(operand, first.alphabet(), budget)? else { return Ok(None) };
    let shown = match show::primes_apart(document, first.into(), (&dfa).into()) {
        Some(names) => dfa.clone().with_names(names),
        None => dfa.clone(),
    };
    tell_how_completed(document, operand, SUBJECTS[1], &shown, budget)?;
    Ok(Some([dfa, shown]))
}

fn complete_dfa(operand: Operand, alphabet: &Alphabet, budget: &Budget) -> Result<Option<Dfa>, Stop> {
    match operand {
        Operand::Dfa(dfa) => dfa.over(alphabet, budget)?.complete(budget).map(Some),
        _ => small_dfa(operand, alphabet, budget),
    }
}

fn tell_how_completed(
    document: &mut Document,
    operand: Operand,
    subject: &str,
    complete: &Dfa,
    budget: &Budget,
) -> Result<(), Stop> {
    let Operand::Dfa(own) = operand else {
        return first_made(document, subject.into(), Operand::Dfa(complete), None, budget);
    };
    if complete.size() > own.size() {
        document.paragraph(text![
            format!("{subject} lacks some moves. They go to a new state, "),
            formal(show::name(complete.names(), StateId(own.size() as u32))),
            ", which rejects and is never left.",
        ]);
    }
    Ok(())
}

/// Shows the machine that an operand is made first. Its states are called by `letter`, if that is not `q`.
pub(super) fn first_made(
    document: &mut Document,
    subject: Text,
    machine: Operand,
    letter: Option<&str>,
    budget: &Budget,
) -> Result<(), Stop> {
    let (kind, call) = match machine {
        Operand::Dfa(_) => ("a DFA", "explain dfa(…)"),
        _ => ("an NFA", "explain nfa(…)"),
    };
    let renamed =
        letter.map(|letter| text![", here with ", formal(letter), " for ", formal("q"), " in its names"]);
    document.paragraph(text![
        subject,
        format!(" is first made {kind}, as "),
        formal(call),
        " shows",
        renamed.unwrap_or_default(),
        "."
    ]);
    show::machine(document, machine, budget)
}

/// The reason for a cut after [`as_complete_dfa`].
pub(super) const DFA_TOO_LARGE: &str = "The DFA that this needs first is too large to show";

pub(super) const TOO_MANY_STATES: &str = "The machine has too many states to show";
