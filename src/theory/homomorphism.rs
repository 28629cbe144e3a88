//! Images and inverse images of languages under a map from symbols to words.

use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::{Dfa, Nfa, NfaBuilder, empty_table};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::pushdown::{Input, Pda, PdaBuilder};
use crate::theory::regex::{Regex, RegexBuilder};
use crate::theory::states::{NameTable, StateId, StateNames};
use crate::theory::worklist::Worklist;

/// An image is taken of a language over `domain`, and an inverse image of one over `range`.
pub(crate) struct Homomorphism {
    pub domain: Alphabet,
    pub range: Alphabet,
    /// By symbol of the domain. Only an inverse image may have a `None`: a text that is no word over the range.
    pub words: Vec<Option<Word>>,
}

impl Homomorphism {
    fn of(&self, symbol: Symbol) -> &[Symbol] {
        self.words[symbol.index()].as_deref().expect("an image has a word for each symbol")
    }

    fn pairs(&self) -> impl Iterator<Item = (Symbol, &[Symbol])> {
        self.domain.symbols().zip(&self.words).filter_map(|(symbol, word)| Some((symbol, word.as_deref()?)))
    }

    pub fn image_of_regex(&self, regex: &Regex, budget: &Budget) -> Result<Regex, Stop> {
        let mut builder = RegexBuilder::new(self.range.clone());
        let words: Vec<_> = self.domain.symbols().map(|symbol| builder.word(self.of(symbol))).collect();
        let root = builder.splice_replacing(regex, &words, budget)?;
        Ok(builder.finish(root))
    }

    /// Each move becomes a path that reads its symbol's word, through new states `r1`, `r2`, ….
    pub fn image_of_nfa(&self, nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
        let mut builder = NfaBuilder::new(self.range.clone(), nfa.size());
        let mut names: NameTable = nfa.names().to_table(nfa.size());
        for state in StateId::all(nfa.size()) {
            for (label, target) in nfa.moves_from(state) {
                let word = label.map_or(&[][..], |symbol| self.of(symbol));
                budget.spend(16 * (1 + word.len()))?;
                builder.reserve_moves(1 + word.len(), budget)?;
                let mut from = state;
                for &symbol in &word[..word.len().saturating_sub(1)] {
                    names.fresh(&format!("r{}", names.len() - nfa.size() + 1));
                    let between = builder.add_state();
                    builder.add_move(from, Some(symbol), between);
                    from = between;
                }
                builder.add_move(from, word.last().copied(), target);
            }
        }
        Ok(with_ends_of(nfa, builder, names.into()))
    }

    pub fn image_of_grammar(&self, grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
        let mut builder = GrammarBuilder::new(self.range.clone());
        let renamed: Vec<Nonterminal> =
            grammar.nonterminals().map(|old| builder.fresh(grammar.name(old))).collect();
        for rule in grammar.rules() {
            let mut right: Vec<Element> = Vec::new();
            for &element in &rule.right {
                match element {
                    Element::Terminal(symbol) => {
                        budget.grow(&mut right, self.of(symbol).len())?;
                        right.extend(self.of(symbol).iter().copied().map(Element::from));
                    }
                    Element::Nonterminal(old) => right.push(renamed[old.index()].into()),
                }
            }
            builder.add_within(renamed[rule.left.index()], right, budget)?;
        }
        Ok(builder.build(renamed[grammar.start().index()]))
    }

    /// The same states. A move on a symbol goes where its word led.
    pub fn inverse_of_dfa(&self, dfa: &Dfa, budget: &Budget) -> Result<Dfa, Stop> {
        let mut table = empty_table(dfa.size(), &self.domain, budget)?;
        for state in StateId::all(dfa.size()) {
            for (symbol, word) in self.pairs() {
                budget.spend(1 + word.len())?;
                let target = word.iter().try_fold(state, |state, &read| dfa.next(state, read));
                table[state.index() * self.domain.len() + symbol.index()] =
                    target.map_or(Dfa::NO_MOVE, |it| it.0);
            }
        }
        let accepting = StateId::all(dfa.size()).filter(|&state| dfa.is_accepting(state)).collect();
        Ok(Dfa::from_table(
            self.domain.clone(),
            dfa.size(),
            table,
            dfa.start(),
            accepting,
            dfa.names().clone(),
        ))
    }

    /// As [`Self::inverse_of_dfa`]. The ε-moves stay.
    pub fn inverse_of_nfa(&self, nfa: &Nfa, budget: &Budget) -> Result<Nfa, Stop> {
        let mut builder = NfaBuilder::new(self.domain.clone(), nfa.size());
        for state in StateId::all(nfa.size()) {
            budget.tick()?;
            nfa.targets(state, None).for_each(|target| builder.add_move(state, None, target));
            for (symbol, word) in self.pairs() {
                let mut reached = vec![state];
                for (position, &read) in word.iter().enumerate() {
                    // The machine's own ε-moves serve before and after the word.
                    if position > 0 {
                        reached = nfa.closure(&reached, budget)?;
                    }
                    reached = reached.iter().flat_map(|&from| nfa.targets(from, Some(read))).collect();
                    budget.spend(1 + reached.len())?;
                }
                builder.reserve_moves(reached.len(), budget)?;
                reached.into_iter().for_each(|target| builder.add_move(state, Some(symbol), target));
            }
        }
        Ok(with_ends_of(nfa, builder, nfa.names().clone()))
    }

    /// The machine reads a symbol, keeps its word in its state, and runs the old machine on that.
    pub fn inverse_of_pda(&self, pda: &Pda, budget: &Budget) -> Result<Pda, Stop> {
        let unmarked = pda.without_end_marker(budget)?;
        // An empty stack must not accept while a word is still kept.
        let pda = unmarked.as_ref().unwrap_or(pda).by_final_state(budget)?.result;
        let mut parts = PdaBuilder { alphabet: self.domain.clone(), ..PdaBuilder::like(&pda) };
        let moves_of = pda.moves_by_state();
        let mut states: Worklist<(StateId, &[Symbol])> = Worklist::new((pda.start(), &[]));
        while let Some((from, (state, kept))) = states.take() {
            if kept.is_empty() {
                parts.accepting.insert_if(from, pda.is_accepting(state));
                for (symbol, word) in self.pairs() {
                    parts.make_room(word.len(), budget)?;
                    parts.add(from, Input::Symbol(symbol), &[], states.state((state, word)), &[]);
                }
            }
            for step in moves_of[state.index()].iter().map(|&number| &pda.moves()[number]) {
                let rest = match (step.input, kept) {
                    (Input::Epsilon, _) => kept,
                    (Input::Symbol(read), [next, rest @ ..]) if read == *next => rest,
                    _ => continue,
                };
                parts.make_room(step.pop.len() + step.push.len() + rest.len(), budget)?;
                parts.add(from, Input::Epsilon, &step.pop, states.state((step.to, rest)), &step.push);
            }
        }
        let name = |_, &(state, kept): &(StateId, &[Symbol])| match kept {
            [] => pda.names().name(state),
            _ => format!("({},{})", pda.names().name(state), self.range.spell(kept)),
        };
        parts.states = states.names(|(_, kept)| kept.is_empty(), name).to_table(states.len());
        Ok(parts.build(StateId(0)))
    }
}

fn with_ends_of(nfa: &Nfa, mut builder: NfaBuilder, names: StateNames) -> Nfa {
    nfa.starts().iter().for_each(|&start| builder.add_start(start));
    StateId::all(nfa.size())
        .filter(|&state| nfa.is_accepting(state))
        .for_each(|it| builder.add_accepting(it));
    builder.build(names)
}
