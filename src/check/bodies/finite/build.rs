//! From the moves as written to a `Dfa` or an `Nfa`, with what only the whole machine shows.

use rustc_hash::FxHashSet;

use super::{Draft, Move, nondeterministic};
use crate::check::bodies::symbols::{Provisional, Read};
use crate::check::bodies::{Declaration, Findings};
use crate::diagnostic::{Code, Diagnostic, wording};
use crate::print::spelling;
use crate::syntax::ast::Kind;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, NfaBuilder, empty_table};
use crate::theory::states::{StateId, StateSet};
use crate::value::Value;

pub fn build(
    draft: Draft<'_>,
    declaration: &Declaration<'_>,
    missing_moves_reject: bool,
    findings: &mut Findings,
) -> Option<Value> {
    let (alphabet, places) = draft.symbols.finish(findings);
    let spelled = Spelled { draft: &draft, alphabet: &alphabet, places: &places, budget: declaration.budget };
    if declaration.kind == Kind::Nfa {
        let builder = declaration.within_limits(spelled.nfa(findings), findings)?;
        return Some(builder.build(draft.states.into_names()).into());
    }
    let table = declaration.within_limits(spelled.dfa_table(findings), findings)?;
    let &(start, _) = draft.starts.first()?;
    let dfa = Dfa::from_table(
        alphabet,
        draft.states.len(),
        table,
        start,
        draft.accepting,
        draft.states.into_names(),
    );
    if !missing_moves_reject && !dfa.is_complete() {
        findings.push(missing_moves(&dfa, declaration));
    }
    Some(dfa.into())
}

/// A draft whose alphabet is known.
struct Spelled<'a> {
    draft: &'a Draft<'a>,
    alphabet: &'a Alphabet,
    places: &'a [Symbol],
    budget: &'a Budget,
}

impl Spelled<'_> {
    /// Visits each move with its index, once for each symbol that it reads; `None` is ε.
    fn for_each_move(&self, mut visit: impl FnMut(usize, &Move, Option<Symbol>)) -> Result<(), Stop> {
        let moves = &self.draft.moves;
        let with_other: StateSet =
            moves.iter().filter(|it| it.read == Read::Other).map(|it| it.from).collect();
        let own_rules: FxHashSet<(StateId, Read)> =
            moves.iter().filter(|it| with_other.contains(it.from)).map(|it| (it.from, it.read)).collect();
        for (index, written) in moves.iter().enumerate() {
            self.budget.tick()?;
            match written.read {
                Read::Symbol(symbol) => visit(index, written, Some(self.places[symbol.0 as usize])),
                Read::Epsilon => visit(index, written, None),
                Read::Other if own_rules.contains(&(written.from, Read::Any)) => {}
                Read::Any | Read::Other => {
                    self.budget.spend(self.places.len())?;
                    for (number, &symbol) in self.places.iter().enumerate() {
                        let own_rule = (written.from, Read::Symbol(Provisional(number as u32)));
                        if written.read == Read::Any || !own_rules.contains(&own_rule) {
                            visit(index, written, Some(symbol));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn warn_unreachable(&self, edges: Vec<(StateId, StateId)>, findings: &mut Findings) {
        if !findings.has_errors() {
            let starts = self.draft.starts.iter().map(|&(state, _)| state);
            self.draft.states.warn_unreachable(starts, edges, &StateSet::default(), findings);
        }
    }

    fn nfa(&self, findings: &mut Findings) -> Result<NfaBuilder, Stop> {
        let mut builder = NfaBuilder::new(self.alphabet.clone(), self.draft.states.len());
        self.draft.starts.iter().for_each(|&(state, _)| builder.add_start(state));
        self.draft.accepting.iter().for_each(|state| builder.add_accepting(state));
        let mut edges = Vec::new();
        self.for_each_move(|_, written, symbol| {
            if let Some(to) = written.to {
                builder.add_move(written.from, symbol, to);
                edges.push((written.from, to));
            }
        })?;
        self.warn_unreachable(edges, findings);
        Ok(builder)
    }

    fn dfa_table(&self, findings: &mut Findings) -> Result<Vec<u32>, Stop> {
        let moves = &self.draft.moves;
        // An entry is at first the index of the move that fills it, so that a conflict can show both.
        let mut table = empty_table(self.draft.states.len(), self.alphabet, self.budget)?;
        let mut edges = Vec::new();
        let mut last_conflict = None;
        self.for_each_move(|index, written, symbol| {
            let (Some(symbol), Some(to)) = (symbol, written.to) else { return };
            edges.push((written.from, to));
            let entry = &mut table[written.from.index() * self.alphabet.len() + symbol.index()];
            if *entry == Dfa::NO_MOVE {
                *entry = index as u32;
            } else if moves[*entry as usize].to != written.to
                && last_conflict.replace(written.span) != Some(written.span)
            {
                findings.push(self.conflict(&moves[*entry as usize], written, symbol));
            }
        })?;
        for entry in table.iter_mut().filter(|entry| **entry != Dfa::NO_MOVE) {
            *entry = moves[*entry as usize].to.map_or(Dfa::NO_MOVE, |to| to.0);
        }
        self.warn_unreachable(edges, findings);
        Ok(table)
    }

    fn conflict(&self, one: &Move, another: &Move, symbol: Symbol) -> Diagnostic {
        let (earlier, later) = if one.span < another.span { (one, another) } else { (another, one) };
        let states = &self.draft.states;
        let target = |written: &Move| written.to.map_or("", |to| states.name(to));
        let error = nondeterministic(format!(
            "`{}` has two moves on `{}`",
            states.name(one.from),
            self.alphabet.text(symbol)
        ))
        .at(later.span, format!("but this goes to `{}`", target(later)))
        .at(earlier.span, format!("this goes to `{}`", target(earlier)))
        .note("a dfa has one move for each state and symbol");
        if one.read == Read::Any || another.read == Read::Any {
            return error.help("for the symbols that have no rule of their own, write `other`");
        }
        error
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
