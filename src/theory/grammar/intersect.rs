//! Intersection with a regular language: the triples `[p,A,q]`, but only those that derive a word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Element, Grammar, GrammarBuilder, Nonterminal};
use crate::theory::budget::{Budget, Stop};
use crate::theory::finite::Nfa;
use crate::theory::graph::reached;
use crate::theory::states::StateId;

impl Grammar {
    /// Reduced, and with at most two nonterminals in a rule, which keeps a product polynomial.
    pub(crate) fn ready_to_intersect(&self) -> Grammar {
        let grammar = self.reduced();
        grammar.split_rules(|number| grammar.rules()[number].nonterminals().count() > 2)
    }

    pub(crate) fn intersect(&self, nfa: &Nfa, budget: &Budget) -> Result<Grammar, Stop> {
        let (grammar, nfa) = self.factors(nfa, budget)?;
        Search::new(&grammar, &nfa, true, budget)?.into_grammar(budget)
    }

    /// Whether the two have a word in common. This takes room for the triples, but not for their rules.
    pub(crate) fn meets(&self, nfa: &Nfa, budget: &Budget) -> Result<bool, Stop> {
        let (grammar, nfa) = self.factors(nfa, budget)?;
        Ok(!Search::new(&grammar, &nfa, false, budget)?.wholes().is_empty())
    }

    fn factors(&self, nfa: &Nfa, budget: &Budget) -> Result<(Grammar, Nfa), Stop> {
        let alphabet = self.alphabet().union(nfa.alphabet());
        Ok((self.within(budget)?.ready_to_intersect().over(&alphabet), nfa.over(&alphabet, budget)?))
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
    fn past_nonterminal(mut self, to: StateId, keeps_spans: bool) -> Item {
        self.spans[usize::from(self.spans[0].is_some())] = keeps_spans.then_some((self.at, to));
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
    /// Without spans the triples are found, but their rules cannot be written.
    keeps_spans: bool,
    calls: FxHashMap<(StateId, Nonterminal), Call>,
    triples: FxHashSet<Triple>,
    seen: FxHashSet<Item>,
    pending: Vec<Item>,
    finished: Vec<Item>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, nfa: &'a Nfa, keeps_spans: bool, budget: &Budget) -> Result<Self, Stop> {
        let mut search = Search {
            grammar,
            nfa,
            keeps_spans,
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
            if search.seen.len() == search.seen.capacity() {
                budget.reserve::<[Item; 3]>(search.seen.len())?;
            }
            budget.grow(&mut search.pending, nfa.size())?;
            search.advance(item, budget)?;
        }
        Ok(search)
    }

    /// The triples that take the start from a start state to acceptance, in order.
    fn wholes(&self) -> Vec<Triple> {
        let (accepts, whole) = (accepting_by_epsilon_moves(self.nfa), self.grammar.start());
        let mut wholes = Vec::new();
        for &start in self.nfa.starts() {
            let ends = self.calls[&(start, whole)].ends.iter().filter(|end| accepts[end.index()]);
            wholes.extend(ends.map(|&end| (start, whole, end)));
        }
        wholes.sort_unstable();
        wholes
    }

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
                self.pending.extend(ends.iter().map(|&end| item.past_nonterminal(end, self.keeps_spans)));
            }
            None => {
                budget.grow(&mut self.finished, 1)?;
                self.finished.push(item);
                if self.triples.insert((item.from, rule.left, item.at)) {
                    self.call(item.from, rule.left).ends.push(item.at);
                    let waiting = &self.calls[&(item.from, rule.left)].waiting;
                    self.pending.extend(
                        waiting.iter().map(|waiter| waiter.past_nonterminal(item.at, self.keeps_spans)),
                    );
                }
            }
        }
        Ok(())
    }

    /// The rules that the start reaches, with nonterminals in breadth-first order.
    fn into_grammar(mut self, budget: &Budget) -> Result<Grammar, Stop> {
        let (grammar, nfa) = (self.grammar, self.nfa);
        let mut order = self.wholes();
        drop((self.calls, self.triples, self.seen));
        self.finished.sort_unstable_by_key(|item| (item.rule, item.spans));
        let mut items_of: FxHashMap<Triple, Vec<Item>> = FxHashMap::default();
        for item in self.finished {
            budget.spend(16)?;
            items_of
                .entry((item.from, grammar.rules()[item.rule as usize].left, item.at))
                .or_default()
                .push(item);
        }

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
