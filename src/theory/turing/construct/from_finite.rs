//! A finite automaton as a Turing machine.

use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::states::StateId;
use crate::theory::turing::{Cell, Move, Read, Rule, Tm, TmBuilder};

impl Tm {
    /// Reads to the right as the DFA does, and accepts at the first blank if the DFA does.
    pub(crate) fn from_dfa(dfa: &Dfa, budget: &Budget) -> Result<Tm, Stop> {
        let mut names = dfa.names().to_table(dfa.size());
        let accept = StateId(names.fresh("accept"));
        let alphabet = dfa.alphabet();
        let mut machine =
            TmBuilder { alphabet: Some(alphabet.clone()), start: dfa.start(), ..TmBuilder::default() };
        machine.accepting.insert(accept);
        let cells: Vec<Cell> = alphabet.texts().map(|text| machine.symbols.intern(text)).collect();
        for state in StateId::all(dfa.size()) {
            budget.spend(cells.len() + 1)?;
            budget.grow(&mut machine.rules, cells.len() + 1)?;
            for (symbol, &cell) in alphabet.symbols().zip(&cells) {
                let next = dfa.next(state, symbol);
                machine
                    .rules
                    .extend(next.map(|to| Rule::single(state, Read::Cell(cell), to, None, Move::Right)));
            }
            if dfa.is_accepting(state) {
                machine.rules.push(Rule::single(state, Read::Cell(Cell::BLANK), accept, None, Move::Stay));
            }
        }
        Ok(machine.build(names.len(), names.into()))
    }
}
