//! Mealy to Moore, and back.

use std::hash::Hash;
use std::sync::Arc;

use super::machine::{Mealy, Moore, Transducer};
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::{StateId, StateNames, StateSet};
use crate::theory::worklist::Worklist;

/// What can be reached from a start, numbered breadth-first in alphabet order.
pub(super) struct Reached<K> {
    pub keys: Vec<K>,
    table: Vec<u32>,
    alphabet: Alphabet,
}

impl<K: Copy + Eq + Hash> Reached<K> {
    pub fn new(
        start: K,
        alphabet: &Alphabet,
        budget: &Budget,
        next: impl Fn(K, Symbol) -> Option<K>,
    ) -> Result<Self, Stop> {
        let (mut states, mut table) = (Worklist::new(start), Vec::new());
        while let Some((_, key)) = states.take() {
            budget.spend(4 * alphabet.len())?;
            budget.grow(&mut table, alphabet.len())?;
            for symbol in alphabet.symbols() {
                table.push(next(key, symbol).map_or(Dfa::NO_MOVE, |target| states.state(target).0));
            }
        }
        Ok(Self { keys: states.keys, table, alphabet: alphabet.clone() })
    }

    pub fn into_control(self, names: StateNames) -> Dfa {
        Dfa::from_table(self.alphabet, self.keys.len(), self.table, StateId(0), StateSet::default(), names)
    }
}

impl Transducer<'_> {
    /// The output of every move of these states, row by row.
    pub(super) fn move_outputs(self, states: impl Iterator<Item = StateId>) -> Vec<Arc<str>> {
        let nothing = Arc::from("");
        let moves =
            states.flat_map(|state| self.control().alphabet().symbols().map(move |a| self.step(state, a)));
        moves.map(|step| step.map_or(&nothing, |(_, output)| output).clone()).collect()
    }
}

impl Mealy {
    /// The Moore machine with the same outputs. Its states are the pairs `(q,text)` of a state and
    /// what a move into it writes, and the start writes nothing.
    pub(crate) fn to_moore(&self, budget: &Budget) -> Result<Moore, Stop> {
        let (control, nothing) = (self.control(), Arc::from(""));
        let reached =
            Reached::new((control.start(), &nothing), self.alphabet(), budget, |(state, _), symbol| {
                Transducer::Mealy(self).step(state, symbol)
            })?;
        let names = StateNames::listed(reached.keys.iter().map(|&(state, output)| {
            format!("({},{})", control.names().name(state), if output.is_empty() { "ε" } else { output })
        }));
        let outputs = reached.keys.iter().map(|&(_, output)| output.clone()).collect();
        Ok(Moore::new(reached.into_control(names), outputs))
    }
}

impl Moore {
    /// The Mealy machine whose moves write what their targets do. The start's first output is lost.
    pub(crate) fn to_mealy(&self) -> Mealy {
        let outputs = Transducer::Moore(self).move_outputs(StateId::all(self.control().size()));
        Mealy::new(self.control().clone(), outputs)
    }
}
