//! From the moves as written to a `Dfa` or an `Nfa`, with what only the whole machine shows.

use rustc_hash::FxHashSet;

use super::{Draft, Move, nondeterministic};
use crate::declare::states::States;
use crate::declare::symbols::Read;
use crate::declare::transitions::Control;
use crate::declare::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::kinds::Kind;
use crate::print::spelling;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, NfaBuilder, empty_table};
use crate::theory::states::{StateId, StateSet};
use crate::value::Value;

pub fn automaton(
    draft: &Draft,
    control: Control,
    declaration: &Declaration<'_>,
    missing_moves_reject: bool,
    findings: &mut Findings,
) -> Option<Value> {
    let spelled = Spelled::new(draft, &control, declaration.budget, findings);
    if declaration.kind == Kind::Nfa {
        let builder = declaration.within_limits(spelled.nfa(findings), findings)?;
        return Some(builder.build(control.states.into_names()).into());
    }
    let mut table = declaration.within_limits(spelled.chosen_moves(findings), findings)?;
    table.iter_mut().for_each(|entry| *entry = draft.target(*entry));
    let (alphabet, start) = (spelled.alphabet, control.start()?);
    let Control { states, accepting, .. } = control;
    let dfa = Dfa::from_table(alphabet, states.len(), table, start, accepting, states.into_names());
    if !missing_moves_reject && !dfa.is_complete() {
        findings.push(missing_moves(&dfa, declaration));
    }
    Some(dfa.into())
}

impl Draft {
    /// Where the move with this index leads, as an entry of a DFA's table.
    pub(super) fn target(&self, index: u32) -> u32 {
        self.moves.get(index as usize).and_then(|written| written.to).map_or(Dfa::NO_MOVE, |to| to.0)
    }
}

/// A draft whose alphabet is known.
pub struct Spelled<'a> {
    draft: &'a Draft,
    control: &'a Control,
    pub alphabet: Alphabet,
    places: Vec<Symbol>,
    budget: &'a Budget,
}

impl<'a> Spelled<'a> {
    pub fn new(draft: &'a Draft, control: &'a Control, budget: &'a Budget, findings: &mut Findings) -> Self {
        let (alphabet, places) = draft.symbols.finish(findings);
        Self { draft, control, alphabet, places, budget }
    }

    /// Visits each move that has a target, with its index, once for each symbol that it reads; `None` is ε.
    /// Then warns of the states that none of them reaches.
    fn for_each_move(
        &self,
        findings: &mut Findings,
        mut visit: impl FnMut(u32, &Move, Option<Symbol>, StateId, &mut Findings),
    ) -> Result<(), Stop> {
        let (moves, any) = (&self.draft.moves, self.draft.symbols.count_of_any());
        let with_other: StateSet =
            moves.iter().filter(|it| it.read == Read::Other).map(|it| it.from).collect();
        let mut own_rules = FxHashSet::default();
        for written in moves.iter().filter(|it| it.read != Read::Other && with_other.contains(it.from)) {
            let symbols = written.read.symbols(&self.places, any);
            self.budget.spend(symbols.len())?;
            own_rules.extend(symbols.iter().map(|&symbol| (written.from, symbol)));
        }
        let mut edges = Vec::new();
        for (index, written) in (0..).zip(moves) {
            let Some(to) = written.to else { continue };
            let symbols = written.read.symbols(&self.places, any);
            self.budget.spend(1 + symbols.len())?;
            let applies = |&&symbol: &&Symbol| {
                written.read != Read::Other || !own_rules.contains(&(written.from, symbol))
            };
            let symbols = symbols.iter().filter(applies).copied().map(Some);
            let mut is_taken = false;
            for symbol in symbols.chain((written.read == Read::Epsilon).then_some(None)) {
                visit(index, written, symbol, to, findings);
                is_taken = true;
            }
            edges.extend(is_taken.then_some((written.from, to)));
        }
        if !findings.has_errors() {
            let starts = self.control.starts.iter().map(|&(state, _)| state);
            self.control.states.warn_unreachable(starts, edges, &self.control.states.unwritten, findings);
        }
        Ok(())
    }

    fn nfa(&self, findings: &mut Findings) -> Result<NfaBuilder, Stop> {
        let mut builder = NfaBuilder::new(self.alphabet.clone(), self.control.states.len());
        self.control.starts.iter().for_each(|&(state, _)| builder.add_start(state));
        self.control.accepting.iter().for_each(|state| builder.add_accepting(state));
        self.for_each_move(findings, |_, written, symbol, to, _| builder.add_move(written.from, symbol, to))?;
        Ok(builder)
    }

    /// For each state and symbol of a deterministic machine, the index of its move, or `Dfa::NO_MOVE`.
    pub fn chosen_moves(&self, findings: &mut Findings) -> Result<Vec<u32>, Stop> {
        let mut table = empty_table(self.control.states.len(), &self.alphabet, self.budget)?;
        let mut last_conflict = None;
        self.for_each_move(findings, |index, written, symbol, _, findings| {
            let Some(symbol) = symbol else { return };
            let entry = &mut table[written.from.index() * self.alphabet.len() + symbol.index()];
            match self.draft.moves.get(*entry as usize) {
                None => *entry = index,
                Some(rival) if (rival.to, rival.output) == (written.to, written.output) => {}
                Some(_) if last_conflict.replace(written.span) == Some(written.span) => {}
                Some(rival) => {
                    let symbol = self.alphabet.text(symbol);
                    findings.push(conflict(self.draft.kind, &self.control.states, [rival, written], symbol));
                }
            }
        })?;
        Ok(table)
    }
}

fn conflict(kind: Kind, states: &States, mut moves: [&Move; 2], symbol: &str) -> Diagnostic {
    moves.sort_by_key(|written| written.span);
    let [earlier, later] = moves;
    let message = format!("`{}` has two moves on `{symbol}`", states.name(later.from));
    let target = |written: &Move| written.to.map_or("", |to| states.name(to));
    let error = if kind == Kind::Dfa {
        nondeterministic(message)
            .at(later.span, format!("but this goes to `{}`", target(later)))
            .at(earlier.span, format!("this goes to `{}`", target(earlier)))
            .note("a dfa has one move for each state and symbol")
    } else {
        let error = Diagnostic::error(Code::Nondeterministic, message)
            .note("a transducer is deterministic, so that a word has one output");
        match earlier.span == later.span {
            true => error.at(later.span, "this gives more than one"),
            false => error.at(later.span, "and this one").at(earlier.span, "this move"),
        }
    };
    match earlier.read == Read::Any || later.read == Read::Any {
        true => error.help("for the symbols that have no rule of their own, write `other`"),
        false => error,
    }
}

pub fn missing_moves(dfa: &Dfa, declaration: &Declaration<'_>) -> Diagnostic {
    let alphabet = dfa.alphabet();
    let pairs =
        StateId::all(dfa.size()).flat_map(|state| alphabet.symbols().map(move |symbol| (state, symbol)));
    let missing =
        pairs.filter(|&(state, symbol)| dfa.next(state, symbol).is_none()).map(|(state, symbol)| {
            format!(
                "({}, {})",
                spelling::state(&dfa.names().name(state)),
                spelling::symbol(alphabet.text(symbol))
            )
        });
    let count = wording::count(dfa.size() * alphabet.len() - dfa.move_count(), "move");
    Diagnostic::warning(Code::MissingMoves, format!("`{}` lacks {count}", declaration.name.text))
        .at(declaration.name.span, format!("no move for {}", wording::plain_list(missing, "or")))
        .note("a word that needs a missing move is rejected")
        .help("add the moves, or write `missing: reject` in the body if that is meant")
}
