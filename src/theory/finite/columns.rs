//! Symbols that a machine cannot tell apart share a column, as one class of its alphabet.

use rustc_hash::FxHashMap;

use super::index::mix;
use super::{Automaton, Dfa, Nfa, NfaBuilder};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::StateId;

/// With fewer symbols there is too little to gain.
const FEWEST_SYMBOLS: usize = if cfg!(test) { 2 } else { 8 };

impl Automaton<'_> {
    /// Its alphabet with like symbols joined, if that saves a quarter of them.
    fn merged_alphabet(self, budget: &Budget) -> Result<Option<Alphabet>, Stop> {
        let alphabet = self.alphabet();
        if alphabet.len() < FEWEST_SYMBOLS {
            return Ok(None);
        }
        // For each symbol, the number of its moves and a hash of them.
        let mut columns = vec![(0u32, 0u64); alphabet.len()];
        for state in StateId::all(self.size()) {
            let mut work = 1;
            self.for_each_move(state, |symbol, target| {
                work += 1;
                if let Some((count, hash)) = symbol.map(|symbol| &mut columns[symbol.index()]) {
                    (*count, *hash) =
                        (*count + 1, mix(*hash, u64::from(state.0) << 32 | u64::from(target.0)));
                }
            });
            budget.spend(work)?;
        }
        let mut firsts = FxHashMap::default();
        let first_alike = |(symbol, column)| match alphabet.text(symbol).parse::<char>() {
            Ok(_) => *firsts.entry(column).or_insert(symbol),
            Err(_) => symbol,
        };
        let likes: Vec<Symbol> = alphabet.symbols().zip(columns).map(first_alike).collect();
        let kept = alphabet.symbols().filter(|symbol| likes[symbol.index()] == *symbol).count();
        if 4 * kept > 3 * alphabet.len() {
            return Ok(None);
        }
        // Hashes can agree by chance. Columns with equally many moves are equal if one has all of the other's.
        for state in StateId::all(self.size()) {
            let (mut agrees, mut work) = (true, 1);
            self.for_each_move(state, |symbol, target| {
                let Some(like) = symbol.map(|symbol| likes[symbol.index()]) else { return };
                work += 1;
                agrees &= match self {
                    Automaton::Dfa(dfa) => dfa.next(state, like) == Some(target),
                    Automaton::Nfa(nfa) => nfa.row(state).binary_search(&(like.0, target)).is_ok(),
                };
            });
            budget.spend(work)?;
            if !agrees {
                return Ok(None);
            }
        }
        Ok(Some(alphabet.joining(&likes)))
    }
}

impl Dfa {
    /// The same machine over fewer and larger classes of symbols, if it treats enough of them alike.
    pub(crate) fn merge_columns(&self, budget: &Budget) -> Result<Option<Dfa>, Stop> {
        let merged = Automaton::Dfa(self).merged_alphabet(budget)?;
        merged.map(|alphabet| self.recolumned(alphabet, budget)).transpose()
    }

    /// Each symbol of `alphabet` gets the moves that its first character has here.
    pub(super) fn recolumned(&self, alphabet: Alphabet, budget: &Budget) -> Result<Dfa, Stop> {
        let sources: Vec<Option<Symbol>> =
            alphabet.texts().map(|text| self.alphabet.containing(text)).collect();
        budget.reserve::<u32>(self.size.saturating_mul(sources.len()))?;
        let mut table = Vec::with_capacity(self.size * sources.len());
        for row in StateId::all(self.size).map(|state| self.row(state)) {
            budget.spend(sources.len())?;
            table.extend(sources.iter().map(|source| source.map_or(Dfa::NO_MOVE, |it| row[it.index()])));
        }
        Ok(Dfa { alphabet, table, accepting: self.accepting.clone(), names: self.names.clone(), ..*self })
    }
}

impl Nfa {
    /// As [`Dfa::merge_columns`].
    pub(crate) fn merge_columns(&self, budget: &Budget) -> Result<Option<Nfa>, Stop> {
        let merged = Automaton::Nfa(self).merged_alphabet(budget)?;
        merged.map(|alphabet| self.recolumned(alphabet, budget)).transpose()
    }

    /// As [`Dfa::recolumned`].
    pub(crate) fn recolumned(&self, alphabet: Alphabet, budget: &Budget) -> Result<Nfa, Stop> {
        let mut heirs = vec![Vec::new(); self.alphabet.len()];
        for (symbol, text) in alphabet.symbols().zip(alphabet.texts()) {
            self.alphabet
                .containing(text)
                .into_iter()
                .for_each(|source| heirs[source.index()].push(Some(symbol)));
        }
        let copies = |label: u32| heirs.get(label as usize).map_or(&[None][..], Vec::as_slice);
        let mut builder = NfaBuilder::new(alphabet, self.size());
        builder.reserve_moves(self.moves.iter().map(|&(label, _)| copies(label).len()).sum(), budget)?;
        for state in StateId::all(self.size()) {
            for &(label, target) in self.row(state) {
                budget.spend(copies(label).len())?;
                copies(label).iter().for_each(|&symbol| builder.add_move(state, symbol, target));
            }
        }
        self.starts.iter().for_each(|&start| builder.add_start(start));
        self.accepting.iter().for_each(|state| builder.add_accepting(state));
        Ok(builder.build(self.names.clone()))
    }
}
