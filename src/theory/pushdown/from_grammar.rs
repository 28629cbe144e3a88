//! From a grammar to a pushdown automaton that carries out leftmost derivations on its stack.

use super::origin::OriginBuilder;
use super::{Acceptance, Input, Made, Origin, Pda, PdaBuilder, StackSymbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Dfa;
use crate::theory::grammar::{Element, Grammar};
use crate::theory::states::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PdaMethod {
    /// One state pushes the start symbol; accepts by final state and empty stack together.
    TwoStates,
    /// The start symbol is the bottom symbol; accepts by empty stack.
    OneState,
    /// Marks the bottom, pushes one symbol at a time, and accepts by final state.
    Sipser,
}

impl Pda {
    pub(crate) fn from_grammar(
        grammar: &Grammar,
        method: PdaMethod,
        budget: &Budget,
    ) -> Result<Made<Pda>, Stop> {
        let mut maker = OriginBuilder::new(PdaBuilder::new(grammar.alphabet().clone()), budget);
        let nonterminals: Vec<StackSymbol> = grammar
            .nonterminals()
            .map(|nonterminal| maker.parts.fresh_symbol(grammar.name(nonterminal)))
            .collect();
        // A terminal that no rule uses would never be on the stack.
        let mut terminals: Vec<Option<StackSymbol>> = vec![None; grammar.alphabet().len()];
        for symbol in
            grammar.rules().iter().flat_map(|rule| &rule.right).filter_map(|element| element.terminal())
        {
            terminals[symbol.index()]
                .get_or_insert_with(|| maker.parts.fresh_symbol(grammar.alphabet().text(symbol)));
        }
        let stacked = |element: &Element| match element {
            Element::Terminal(symbol) => terminals[symbol.index()].expect("the rules use it"),
            Element::Nonterminal(nonterminal) => nonterminals[nonterminal.index()],
        };
        let start_symbol = nonterminals[grammar.start().index()];

        let names = match method {
            PdaMethod::TwoStates => &["p", "q"][..],
            PdaMethod::OneState => &["q"],
            PdaMethod::Sipser => &["q_start", "q_loop"],
        };
        let states: Vec<StateId> = names.iter().map(|name| maker.parts.fresh_state(name)).collect();
        let (start, work) = (states[0], states[states.len() - 1]);
        let replace =
            |maker: &mut OriginBuilder, origin, mut from, pop: &[StackSymbol], push: &[StackSymbol]| {
                let (mut pop, mut push) = (pop, push);
                while method == PdaMethod::Sipser && push.len() > 1 {
                    let next = maker.helper_state();
                    let (above, deepest) = push.split_at(push.len() - 1);
                    maker.add(origin, from, Input::Epsilon, pop, next, deepest)?;
                    (from, pop, push) = (next, &[], above);
                }
                maker.add(origin, from, Input::Epsilon, pop, work, push)
            };

        let marker = (method == PdaMethod::Sipser).then(|| maker.parts.fresh_symbol("$"));
        if method == PdaMethod::OneState {
            (maker.parts.bottom, maker.parts.acceptance) = (Some(start_symbol), Acceptance::Empty);
        } else {
            replace(&mut maker, Origin::Start, start, &[], &[&[start_symbol], marker.as_slice()].concat())?;
        }
        for (number, rule) in grammar.rules().iter().enumerate() {
            let right: Vec<StackSymbol> = rule.right.iter().map(stacked).collect();
            replace(&mut maker, Origin::Rule(number), work, &[nonterminals[rule.left.index()]], &right)?;
        }
        for (symbol, &top) in grammar.alphabet().symbols().zip(&terminals) {
            if let Some(top) = top {
                maker.add(Origin::Terminal(symbol), work, Input::Symbol(symbol), &[top], work, &[])?;
            }
        }
        if let Some(marker) = marker {
            let accept = maker.parts.fresh_state("q_accept");
            maker.add(Origin::Accept, work, Input::Epsilon, &[marker], accept, &[])?;
            maker.parts.accepting.insert(accept);
        } else if method == PdaMethod::TwoStates {
            maker.parts.acceptance = Acceptance::Both;
            maker.parts.accepting.insert(work);
        }
        Ok(maker.finish(start))
    }

    /// The deterministic machine with the same states, which leaves its stack alone.
    pub(crate) fn from_dfa(dfa: &Dfa, budget: &Budget) -> Result<Pda, Stop> {
        let mut parts = PdaBuilder::new(dfa.alphabet().clone());
        for state in StateId::all(dfa.size()) {
            budget.spend(16)?;
            parts.fresh_state(&dfa.names().name(state));
            for (symbol, target) in dfa.moves_from(state) {
                parts.make_room(0, budget)?;
                parts.add(state, Input::Symbol(symbol), &[], target, &[]);
            }
            if dfa.is_accepting(state) {
                parts.accepting.insert(state);
            }
        }
        Ok(parts.build(dfa.start()))
    }
}
