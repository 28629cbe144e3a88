//! The product construction.

use super::explore::{Exploration, next};
use super::show::{self, Columns};
use super::subsets::{DFA_TOO_LARGE, as_complete_dfa, as_nfa, as_second_dfa, first_made};
use super::{Operand, Working};
use crate::document::{Cell, Document, Mark, Table, Text, formal, limits, text};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa, Op};
use crate::theory::regular;
use crate::theory::states::StateId;

pub(super) const SUBJECTS: [&str; 2] = ["The first operand", "The second operand"];

/// The pairs of states that two complete DFAs over one alphabet reach together.
pub(super) struct Pairs<'a> {
    machines: [&'a Dfa; 2],
    pub columns: Columns,
    pub found: Exploration<[StateId; 2]>,
}

impl<'a> Pairs<'a> {
    pub fn new(left: &'a Dfa, right: &'a Dfa, budget: &Budget) -> Result<Self, Stop> {
        let columns = Columns::new(&[&left.to_nfa(budget)?, &right.to_nfa(budget)?], budget)?;
        let step = |&[p, q]: &[StateId; 2], symbol| Ok([next(left, p, symbol), next(right, q, symbol)]);
        let found = Exploration::new([left.start(), right.start()], &columns, step, budget)?;
        Ok(Self { machines: [left, right], columns, found })
    }

    pub fn parts(&self, number: usize) -> [String; 2] {
        [0, 1].map(|side| show::name(self.machines[side].names(), self.found.states[number][side]))
    }

    pub fn name(&self, number: usize) -> String {
        format!("({})", self.parts(number).join(","))
    }

    pub fn verdicts(&self, pair: [StateId; 2]) -> [bool; 2] {
        [0, 1].map(|side| self.machines[side].is_accepting(pair[side]))
    }
}

/// Which of two states accept.
pub(super) fn who_accepts(verdicts: [bool; 2]) -> &'static str {
    match verdicts {
        [true, true] => "both",
        [true, false] => "only the first",
        [false, true] => "only the second",
        [false, false] => "neither",
    }
}

pub(crate) fn product(left: Operand, right: Operand, op: Op, budget: &Budget) -> Result<Working, Stop> {
    let mut document = Document::new();
    let alphabet = left.alphabet().union(right.alphabet());
    let Some(left) = as_complete_dfa(&mut document, left, SUBJECTS[0], &alphabet, budget)? else {
        return Ok(Working::cut(document, DFA_TOO_LARGE));
    };
    let Some([right, shown]) = as_second_dfa(&mut document, right, &left, budget)? else {
        return Ok(Working::cut(document, DFA_TOO_LARGE));
    };
    let pairs = Pairs::new(&left, &shown, budget)?;
    let accepts = |&pair: &[StateId; 2]| {
        let [first, second] = pairs.verdicts(pair);
        op.apply(first, second)
    };
    let condition = match op {
        Op::And => "both of its states accept",
        Op::Or => "at least one of its states accepts",
        Op::Xor => "exactly one of its states accepts",
        Op::Diff => "its first state accepts and its second does not",
    };
    document.heading("Pairs").paragraph(text![
        "The product runs both machines at once: each of its states is a pair of theirs. It starts in ",
        formal(pairs.name(0)),
        format!(
            ", and on a symbol both states move. Each new pair gets a row. A pair accepts (*) if {condition}."
        ),
    ]);
    let mut table = pairs.columns.table(&["", "pair"]);
    table.header.extend(["which accept", "so the pair"].map(|title| Text::from(title).into()));
    for (row, pair) in pairs.found.states.iter().enumerate().take(pairs.found.rows.len()) {
        let mut cells = vec![show::role(row == 0, accepts(pair)), pairs.name(row).into()];
        cells.extend(pairs.found.cells(row, &pairs.columns, |number| pairs.name(number)));
        cells.push(Text::from(who_accepts(pairs.verdicts(*pair))).into());
        cells.push(match accepts(pair) {
            true => Cell::marked(Text::from("accepts"), Mark::Good),
            false => Text::from("rejects").into(),
        });
        table.row(cells);
    }
    pairs.columns.note(document.table(table));

    let whole_name = |number: usize| {
        let [p, q] = pairs.found.states[number];
        format!("({},{})", left.names().name(p), right.names().name(q))
    };
    let Some(dfa) = pairs.found.to_dfa(&pairs.columns, accepts, whole_name) else {
        return Ok(Working::cut(document, format!("There are more than {} pairs", limits::ROWS)));
    };
    document.paragraph(match left.size().saturating_mul(right.size()) - dfa.size() {
        0 => "Every pair is reached.".to_owned(),
        _ => {
            format!("The start reaches only {} of the {} × {} pairs.", dfa.size(), left.size(), right.size())
        }
    });
    Ok(Working::ending_in(document, dfa.into()))
}

/// `A & B`
pub(crate) fn intersection(left: Operand, right: Operand, budget: &Budget) -> Result<Working, Stop> {
    if let (Operand::Dfa(_), Operand::Dfa(_)) = (left, right) {
        return product(left, right, Op::And, budget);
    }
    let mut document = Document::new();
    let left = as_nfa(&mut document, left, SUBJECTS[0], budget)?;
    let is_regex = matches!(right, Operand::Regex(_));
    let (Some(left), Some(right)) = (left, as_nfa(&mut Document::new(), right, SUBJECTS[1], budget)?) else {
        return Ok(Working::cut(document, "An operand's NFA is too large to show"));
    };
    let primed = show::primes_apart(&mut document, (&*left).into(), (&*right).into());
    let second = primed.as_ref().unwrap_or(right.names());
    if is_regex {
        let shown = Nfa::clone(&right).with_names(second.clone());
        first_made(&mut document, SUBJECTS[1].into(), Operand::Nfa(&shown), None, budget)?;
    }
    document.heading("Pairs").paragraph(
        "The product runs both machines at once: each of its states is a pair of theirs, and it starts in each \
         pair of starts. On a symbol both states move; on ε one moves and the other stays. A pair accepts (*) if \
         both of its states accept.",
    );
    let Some((nfa, pairs)) = regular::small_intersection(&left, &right, limits::ROWS, budget)? else {
        return Ok(Working::cut(document, format!("There are more than {} pairs", limits::ROWS)));
    };
    let mut table = Table::titled(["", "pair", "moves", "which states accept"]).with_row_titles(2);
    let name = |state: StateId| {
        let (p, q) = pairs[state.index()];
        format!("({},{})", show::name(left.names(), p), show::name(second, q))
    };
    for (state, &(p, q)) in StateId::all(nfa.size()).zip(&pairs) {
        let moves = nfa
            .moves_from(state)
            .map(|(label, target)| format!("{} → {}", show::label(nfa.alphabet(), label), name(target)));
        table.row([
            show::role(nfa.starts().contains(&state), nfa.is_accepting(state)),
            name(state).into(),
            if nfa.moves_from(state).next().is_some() {
                show::joined(moves, "; ").into()
            } else {
                "-".into()
            },
            Text::from(who_accepts([left.is_accepting(p), right.is_accepting(q)])).into(),
        ]);
    }
    document.table(table);
    Ok(Working::ending_in(document, nfa.into()))
}
