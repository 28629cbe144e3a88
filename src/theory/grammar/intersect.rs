//! Intersection with a regular language: the triples `[p,A,q]`, but only those that derive a word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::reached;
use super::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::states::StateId;

impl Grammar {
    /// Reduced, and with at most two nonterminals in a rule, which keeps a product polynomial.
    pub(crate) fn ready_to_intersect(&self) -> Grammar {
        let grammar = self.reduced();
        grammar.split_rules(|number| grammar.rules()[number].nonterminals().count() > 2)
    }

    pub(crate) fn intersect(&self, nfa: &Nfa, budget: &Budget) -> Result<Grammar, Stop> {
        let alphabet = self.alphabet().union(nfa.alphabet());
        let nfa = nfa.over(&alphabet, budget)?;
        let grammar = self.ready_to_intersect().over(&alphabet);
        let mut search = Search {
            grammar: &grammar,
            nfa: &nfa,
            calls: FxHashMap::default(),
            triples: FxHashSet::default(),
            seen: FxHashSet::default(),
            pending: Vec::new(),
            finished: Vec::new(),
        };
        for &start in nfa.starts() {
            search.call(start, grammar.start());
        }
        while let Some(item) = search.pending.pop() {
            budget.spend(8)?;
            budget.report(search.triples.len() as u64, "nonterminals");
            search.advance(item, budget)?;
        }
        search.into_grammar(budget)
    }
}

/// A nonterminal whose word takes the automaton from one state to another.
type Triple = (StateId, Nonterminal, StateId);

/// A rule, read up to `dot` while the automaton went from `from` to `at`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    rule: u32,
    dot: u32,
    from: StateId,
    at: StateId,
    /// The states around each of the rule's nonterminals, of which there are at most two.
    spans: [Option<(StateId, StateId)>; 2],
}

impl Item {
    fn past_nonterminal(mut self, to: StateId) -> Item {
        self.spans[usize::from(self.spans[0].is_some())] = Some((self.at, to));
        Item { dot: self.dot + 1, at: to, ..self }
    }
}

/// A nonterminal begun in some state.
#[derive(Default)]
struct Call {
    waiting: Vec<Item>,
    ends: Vec<StateId>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    nfa: &'a Nfa,
    calls: FxHashMap<(StateId, Nonterminal), Call>,
    triples: FxHashSet<Triple>,
    seen: FxHashSet<Item>,
    pending: Vec<Item>,
    finished: Vec<Item>,
}

impl Search<'_> {
    fn call(&mut self, state: StateId, nonterminal: Nonterminal) -> &mut Call {
        self.calls.entry((state, nonterminal)).or_insert_with(|| {
            let begun = |rule| Item { rule: rule as u32, dot: 0, from: state, at: state, spans: [None; 2] };
            self.pending.extend(self.grammar.rule_numbers(nonterminal).map(begun));
            Call::default()
        })
    }

    fn advance(&mut self, item: Item, budget: &Budget) -> Result<(), Stop> {
        if !self.seen.insert(item) {
            return Ok(());
        }
        let rule = &self.grammar.rules()[item.rule as usize];
        match rule.right.get(item.dot as usize) {
            Some(&Element::Terminal(wanted)) => {
                for (symbol, at) in self.nfa.moves_from(item.at) {
                    budget.tick()?;
                    match symbol {
                        None => self.pending.push(Item { at, ..item }),
                        Some(symbol) if symbol == wanted => {
                            self.pending.push(Item { dot: item.dot + 1, at, ..item })
                        }
                        Some(_) => {}
                    }
                }
            }
            Some(&Element::Nonterminal(wanted)) => {
                self.call(item.at, wanted).waiting.push(item);
                let ends = &self.calls[&(item.at, wanted)].ends;
                self.pending.extend(ends.iter().map(|&end| item.past_nonterminal(end)));
            }
            None => {
                self.finished.push(item);
                if self.triples.insert((item.from, rule.left, item.at)) {
                    self.call(item.from, rule.left).ends.push(item.at);
                    let waiting = &self.calls[&(item.from, rule.left)].waiting;
                    self.pending.extend(waiting.iter().map(|waiter| waiter.past_nonterminal(item.at)));
                }
            }
        }
        Ok(())
    }

    /// The rules that the start reaches, with nonterminals in breadth-first order.
    fn into_grammar(mut self, budget: &Budget) -> Result<Grammar, Stop> {
        let (grammar, nfa) = (self.grammar, self.nfa);
        self.finished.sort_unstable_by_key(|item| (item.rule, item.spans));
        let mut items_of: FxHashMap<Triple, Vec<Item>> = FxHashMap::default();
        for item in self.finished {
            budget.spend(4)?;
            items_of
                .entry((item.from, grammar.rules()[item.rule as usize].left, item.at))
                .or_default()
                .push(item);
        }

        let accepts = accepting_by_epsilon_moves(nfa);
        let mut order: Vec<Triple> = Vec::new();
        for &start in nfa.starts() {
            let ends = self.calls[&(start, grammar.start())].ends.iter().filter(|end| accepts[end.index()]);
            order.extend(ends.map(|&end| (start, grammar.start(), end)));
        }
        order.sort_unstable();

        let mut builder = GrammarBuilder::new(grammar.alphabet().clone());
        let start = builder.fresh("S");
        let name = |(from, middle, to): Triple| {
            format!("[{},{},{}]", nfa.names().name(from), grammar.name(middle), nfa.names().name(to))
        };
        let mut named: FxHashMap<Triple, Nonterminal> = FxHashMap::default();
        for &whole in &order {
            let nonterminal = builder.fresh(&name(whole));
            named.insert(whole, nonterminal);
            builder.add(start, [nonterminal.into()]);
        }
        let mut next = 0;
        while let Some(&triple) = order.get(next) {
            next += 1;
            for item in &items_of[&triple] {
                let mut spans = item.spans.into_iter().flatten();
                let right = grammar.rules()[item.rule as usize].renamed_right(|middle| {
                    let (from, to) = spans.next().expect("a finished item has a span for each nonterminal");
                    *named.entry((from, middle, to)).or_insert_with(|| {
                        order.push((from, middle, to));
                        builder.fresh(&name((from, middle, to)))
                    })
                });
                builder.add_within(named[&triple], right, budget)?;
            }
        }
        Ok(builder.build(start))
    }
}

/// Which states reach an accepting one without reading.
fn accepting_by_epsilon_moves(nfa: &Nfa) -> Vec<bool> {
    let mut sources = vec![Vec::new(); nfa.size()];
    for state in StateId::all(nfa.size()) {
        for (_, target) in nfa.moves_from(state).filter(|(symbol, _)| symbol.is_none()) {
            sources[target.index()].push(state.0);
        }
    }
    reached(&sources, StateId::all(nfa.size()).filter(|&state| nfa.is_accepting(state)).map(|state| state.0))
}
