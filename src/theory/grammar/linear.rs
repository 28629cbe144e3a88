//! Between finite automata and right- or left-linear grammars.

use super::{Element, Grammar, GrammarBuilder, Nonterminal, Rule};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Nfa, NfaBuilder};
use crate::theory::states::{StateId, StateNames};

/// Why a grammar is neither right- nor left-linear.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NotLinear<'a> {
    /// This rule has several nonterminals, or one in the middle.
    Neither(&'a Rule),
    /// Each of these rules is linear only on its own side.
    Mixed { right_linear: &'a Rule, left_linear: &'a Rule },
}

impl Grammar {
    /// The right-linear grammar with a nonterminal for each state, in the same order.
    /// Several starts get a new start before them.
    pub(crate) fn from_nfa(nfa: &Nfa, budget: &Budget) -> Result<Grammar, Stop> {
        let mut builder = GrammarBuilder::new(nfa.alphabet().clone());
        let new_start = (nfa.starts().len() != 1).then(|| {
            let mut name = String::from("S");
            while nfa.names().find(&name, nfa.size()).is_some() {
                name.push('\'');
            }
            builder.fresh(&name)
        });
        let name = |state| budget.spend(64).map(|()| builder.fresh(&nfa.names().name(state)));
        let of_state: Vec<Nonterminal> = StateId::all(nfa.size()).map(name).collect::<Result<_, _>>()?;
        for (state, &left) in StateId::all(nfa.size()).zip(&of_state) {
            for (symbol, target) in nfa.moves_from(state) {
                let right = symbol.map(Element::from).into_iter().chain([of_state[target.index()].into()]);
                builder.add_within(left, right.collect::<Vec<_>>(), budget)?;
            }
            if nfa.is_accepting(state) {
                builder.add_within(left, [], budget)?;
            }
        }
        let Some(new_start) = new_start else { return Ok(builder.build(of_state[nfa.starts()[0].index()])) };
        for start in nfa.starts() {
            builder.add(new_start, [of_state[start.index()].into()]);
        }
        Ok(builder.build(new_start))
    }

    /// Whether the grammar is right-linear (`true`) or only left-linear (`false`).
    pub(crate) fn is_right_linear(&self) -> Result<bool, NotLinear<'_>> {
        let only_terminals =
            |elements: &[Element]| elements.iter().all(|element| element.terminal().is_some());
        let fits_right = |rule: &Rule| rule.right.split_last().is_none_or(|(_, rest)| only_terminals(rest));
        let fits_left = |rule: &Rule| rule.right.split_first().is_none_or(|(_, rest)| only_terminals(rest));
        if let Some(rule) = self.rules().iter().find(|rule| !fits_right(rule) && !fits_left(rule)) {
            return Err(NotLinear::Neither(rule));
        }
        let Some(left_linear) = self.rules().iter().find(|rule| !fits_right(rule)) else { return Ok(true) };
        match self.rules().iter().find(|rule| !fits_left(rule)) {
            Some(right_linear) => Err(NotLinear::Mixed { right_linear, left_linear }),
            None => Ok(false),
        }
    }

    /// The automaton with a state for each nonterminal, in the same order, and then the new states.
    pub(crate) fn to_nfa(&self) -> Result<Nfa, NotLinear<'_>> {
        let right_linear = self.is_right_linear()?;
        let mut names = GrammarBuilder::like(self);
        let mut builder = NfaBuilder::new(self.alphabet().clone(), self.nonterminal_count());
        let state_of = |nonterminal: Nonterminal| StateId(nonterminal.0);
        // Where rules without a nonterminal end, or in a left-linear grammar begin.
        let needs_outer = !right_linear
            || self.rules().iter().any(|rule| !rule.right.is_empty() && rule.nonterminals().next().is_none());
        let outer = needs_outer.then(|| {
            names.fresh(if right_linear { "final" } else { "initial" });
            builder.add_state()
        });
        for rule in self.rules() {
            let left = state_of(rule.left);
            if right_linear && rule.right.is_empty() {
                builder.add_accepting(left);
                continue;
            }
            let other = rule.nonterminals().next().map(state_of).or(outer).expect("the outer state was made");
            let (mut from, to) = if right_linear { (left, other) } else { (other, left) };
            let mut symbols: Vec<_> = rule.right.iter().filter_map(|element| element.terminal()).collect();
            let last = symbols.pop();
            for symbol in symbols {
                names.numbered(self.name(rule.left));
                let between = builder.add_state();
                builder.add_move(from, Some(symbol), between);
                from = between;
            }
            builder.add_move(from, last, to);
        }
        let start = Some(state_of(self.start()));
        let (start, accepting) = if right_linear { (start, outer) } else { (outer, start) };
        start.into_iter().for_each(|start| builder.add_start(start));
        accepting.into_iter().for_each(|accepting| builder.add_accepting(accepting));
        Ok(builder.build(StateNames::from(names.into_names())))
    }
}
