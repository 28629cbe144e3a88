//! New nonterminals with which a regular one can be unfolded from its other end.

use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::graph::Components;
use crate::theory::proof::certificate::Form;
use crate::theory::proof::check::{Fit, automaton, linear_side, uses};
use crate::theory::states::StateId;

const MOST_STATES: usize = 6;
const MOST_HELPERS: usize = 32;
const STEPS_FOR_ONE: u64 = 50_000;

/// A nonterminal, and forms that between them have just its words.
pub type Unfolding = (Nonterminal, Vec<Form>);

/// Which nonterminals are regular by the look of their rules.
pub fn plainly_regular(grammar: &Grammar) -> Vec<bool> {
    let (uses, mut is_regular) = (uses(grammar), vec![false; grammar.nonterminal_count()]);
    for group in Components::of(&uses).iter() {
        let mut used = group.iter().flat_map(|&member| &uses[member as usize]);
        let holds =
            linear_side(grammar, group).1 && used.all(|it| is_regular[*it as usize] || group.contains(it));
        group.iter().for_each(|&member| is_regular[member as usize] = holds);
    }
    is_regular
}

/// For each small regular nonterminal that recurs, adds one for the words that lead to each state
/// of its minimal DFA, and one for those accepted from it.
pub fn extended(grammar: &Grammar, budget: &Budget) -> Result<(Grammar, Vec<Unfolding>), Stop> {
    let mut builder = GrammarBuilder::like(grammar);
    grammar.rules().iter().for_each(|rule| builder.add(rule.left, &rule.right[..]));
    let (is_regular, mut unfoldings, mut added) = (plainly_regular(grammar), Vec::new(), 0);
    for own in grammar.nonterminals().filter(|it| is_regular[it.index()]).take(MOST_HELPERS) {
        let dfa = budget.attempt(STEPS_FOR_ONE, |budget| {
            let nfa = automaton(grammar, &[vec![own.into()]], Fit::Fewer, budget)?;
            let is_finite = crate::theory::regular::is_finite(&nfa, budget)?;
            Ok(Some(nfa.determinize_numbered(budget)?.minimize(budget)?.trim(budget)?).filter(|_| !is_finite))
        })?;
        let Some(dfa) =
            dfa.flatten().filter(|it| it.size() <= MOST_STATES && added + it.size() <= MOST_HELPERS)
        else {
            continue;
        };
        added += dfa.size();
        let states = || StateId::all(dfa.size());
        let [before, after] =
            [(); 2].map(|()| states().map(|_| builder.numbered(grammar.name(own))).collect::<Vec<_>>());
        let (mut by_last, mut by_first): (Vec<Form>, Vec<Form>) = (Vec::new(), Vec::new());
        builder.add(before[dfa.start().index()], []);
        for state in states() {
            if dfa.is_accepting(state) {
                builder.add(after[state.index()], []);
            }
            for (symbol, target) in dfa.moves_from(state) {
                let ending: Form = vec![before[state.index()].into(), symbol.into()];
                let beginning: Form = vec![Element::from(symbol), after[target.index()].into()];
                builder.add(before[target.index()], &ending[..]);
                builder.add(after[state.index()], &beginning[..]);
                by_last.extend(dfa.is_accepting(target).then_some(ending));
                by_first.extend((state == dfa.start()).then_some(beginning));
            }
        }
        for mut forms in [by_last, by_first] {
            forms.extend(dfa.is_accepting(dfa.start()).then(Form::new));
            unfoldings.push((own, forms));
        }
    }
    Ok((builder.build(grammar.start()), unfoldings))
}
