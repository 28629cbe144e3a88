//! The LL(1) table.

use super::{LookaheadSet, Lookaheads};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Grammar, Rule};

/// On which lookaheads a predictive parser chooses each rule.
#[derive(Debug)]
pub(crate) struct LlTable {
    /// The grammar without its useless rules, which take part in no parse.
    pub grammar: Grammar,
    pub sets: Lookaheads,
    /// By rule number.
    pub chosen_on: Vec<LookaheadSet>,
}

impl LlTable {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let grammar = grammar.reduced();
        let sets = Lookaheads::new(&grammar, budget)?;
        let predict = |rule: &Rule| {
            let set = sets.first_of(&rule.right, sets.follow(rule.left));
            budget.spend(set.cost()).map(|()| set)
        };
        let chosen_on = grammar.rules().iter().map(predict).collect::<Result<_, _>>()?;
        Ok(Self { grammar, sets, chosen_on })
    }

    pub fn has_conflict(&self) -> bool {
        self.grammar.nonterminals().any(|left| {
            let mut taken = LookaheadSet::default();
            self.chosen_on[self.grammar.rule_numbers(left)].iter().any(|set| {
                let clashes = taken.meets(set);
                taken.absorb(set);
                clashes
            })
        })
    }
}

impl Grammar {
    pub(crate) fn is_ll1(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(!LlTable::new(self, budget)?.has_conflict())
    }
}
