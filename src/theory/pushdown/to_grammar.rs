//! From a pushdown automaton to a grammar. A PDA's words are decided through its grammar, so no
//! ε-loop can keep the answer from coming.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Input, Made, Origin, Pda, StackSymbol};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, GrammarBuilder, Nonterminal, Rule};
use crate::theory::once::once;
use crate::theory::states::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GrammarMethod {
    /// Only the useful triples, in polynomial time.
    Reduced,
    /// Every `[p,Z,q]`, which derives what is read from `p` to `q` while `Z` is taken off the stack.
    Triples,
    /// Every `A[p,q]`, which derives what is read from `p` to `q` with an empty stack at both ends.
    Pairs,
}

impl Pda {
    /// The reduced grammar, which is built once.
    pub(crate) fn grammar(&self, budget: &Budget) -> Result<&Grammar, Stop> {
        once(&self.grammar, || self.to_grammar(GrammarMethod::Reduced, budget))
    }

    pub(crate) fn to_grammar(&self, method: GrammarMethod, budget: &Budget) -> Result<Grammar, Stop> {
        let prepared = self.prepared_for(method, budget)?;
        Ok(prepared.as_ref().unwrap_or(self).grammar_by(method, budget)?.result)
    }

    /// The machine in the form that the method needs, unless this one has it.
    pub(crate) fn prepared_for(&self, method: GrammarMethod, budget: &Budget) -> Result<Option<Pda>, Stop> {
        if method == GrammarMethod::Pairs {
            return self.in_pairs_form(budget);
        }
        let prepared = self.in_triples_form(method, budget)?;
        let pda = prepared.as_ref().unwrap_or(self);
        if method == GrammarMethod::Reduced && pda.moves().iter().any(|step| step.push.len() > 2) {
            return Ok(Some(pda.with_short_pushes(budget)?.result));
        }
        Ok(prepared)
    }

    /// How many rules the method is sure to make of a machine that is prepared for it.
    pub(crate) fn least_rule_count(&self, method: GrammarMethod) -> usize {
        let choices = |states: usize| self.size().saturating_pow(states.try_into().unwrap_or(u32::MAX));
        match method {
            GrammarMethod::Reduced => 0,
            GrammarMethod::Triples => {
                self.moves().iter().map(|step| choices(step.push.len())).fold(0, usize::saturating_add)
            }
            GrammarMethod::Pairs => choices(3),
        }
    }

    /// The grammar of a machine that is prepared for the method.
    pub(crate) fn grammar_by(&self, method: GrammarMethod, budget: &Budget) -> Result<Made<Grammar>, Stop> {
        budget.reserve::<[Rule; 4]>(self.least_rule_count(method))?;
        let mut writer = Writer {
            pda: self,
            builder: GrammarBuilder::new(self.alphabet().clone()),
            origins: Vec::new(),
            budget,
        };
        let start = match method {
            GrammarMethod::Reduced => writer.useful_triples()?,
            GrammarMethod::Triples => writer.all_triples()?,
            GrammarMethod::Pairs => writer.all_pairs()?,
        };
        let (result, origins) = writer.builder.build_tagged(start, writer.origins);
        Ok(Made { result, origins })
    }
}

type Triple = (StateId, StackSymbol, StateId);

struct Writer<'a> {
    pda: &'a Pda,
    builder: GrammarBuilder,
    origins: Vec<Origin>,
    budget: &'a Budget,
}

fn read(input: Input) -> Option<Element> {
    match input {
        Input::Symbol(symbol) => Some(symbol.into()),
        Input::Epsilon | Input::End => None,
    }
}

impl Writer<'_> {
    fn add(
        &mut self,
        origin: Origin,
        left: Nonterminal,
        right: impl IntoIterator<Item = Element>,
    ) -> Result<(), Stop> {
        self.origins.push(origin);
        self.builder.add_within(left, right.into_iter().collect::<Vec<_>>(), self.budget)
    }

    fn name_triple(&mut self, (from, top, to): Triple) -> Result<Nonterminal, Stop> {
        self.budget.spend(16)?;
        let (names, top) = (self.pda.names(), self.pda.stack_text(top));
        Ok(self.builder.fresh(&format!("[{},{top},{}]", names.name(from), names.name(to))))
    }

    fn bottom(&self) -> StackSymbol {
        self.pda.bottom().expect("the form for triples has a bottom symbol")
    }

    fn all_triples(&mut self) -> Result<Nonterminal, Stop> {
        let pda = self.pda;
        let (size, symbols) = (pda.size(), pda.stack_symbols().len());
        self.budget.reserve::<[Rule; 2]>(size.saturating_pow(2).saturating_mul(symbols))?;
        let start = self.builder.fresh("S");
        let mut named = Vec::new();
        for from in StateId::all(size) {
            for top in pda.stack_symbols() {
                for to in StateId::all(size) {
                    named.push(self.name_triple((from, top, to))?);
                }
            }
        }
        let triple = |from: StateId, top: StackSymbol, to: StateId| {
            named[(from.index() * symbols + top.index()) * size + to.index()]
        };
        for to in StateId::all(size) {
            self.add(Origin::Start, start, [triple(pda.start(), self.bottom(), to).into()])?;
        }
        for (number, step) in pda.moves().iter().enumerate() {
            // The state before each pushed symbol, and after the last. All but the first are free.
            let mut states = vec![StateId(0); step.push.len() + 1];
            states[0] = step.to;
            loop {
                let parts = step
                    .push
                    .iter()
                    .zip(states.windows(2))
                    .map(|(&top, ends)| triple(ends[0], top, ends[1]).into());
                let left = triple(step.from, step.pop[0], states[step.push.len()]);
                self.add(Origin::Move(number), left, read(step.input).into_iter().chain(parts))?;
                let Some(digit) = (1..states.len()).rfind(|&digit| states[digit].index() + 1 < size) else {
                    break;
                };
                states[digit].0 += 1;
                states[digit + 1..].fill(StateId(0));
            }
        }
        Ok(start)
    }

    fn all_pairs(&mut self) -> Result<Nonterminal, Stop> {
        let pda = self.pda;
        let (size, names) = (pda.size(), pda.names());
        let pairs = || StateId::all(size).flat_map(|from| StateId::all(size).map(move |to| (from, to)));
        let name = |(from, to)| self.builder.fresh(&format!("A[{},{}]", names.name(from), names.name(to)));
        let named: Vec<Nonterminal> = pairs().map(name).collect();
        let pair = |from: StateId, to: StateId| named[from.index() * size + to.index()];

        let mut popping = vec![Vec::new(); pda.stack_symbols().len()];
        for (number, step) in pda.moves().iter().enumerate() {
            if let [top] = step.pop[..] {
                popping[top.index()].push((number, step));
            }
        }
        for (push, first) in pda.moves().iter().enumerate() {
            for &(pop, last) in first.push.iter().flat_map(|top| &popping[top.index()]) {
                let right = [read(first.input), Some(pair(first.to, last.from).into()), read(last.input)];
                self.add(
                    Origin::Matched { push, pop },
                    pair(first.from, last.to),
                    right.into_iter().flatten(),
                )?;
            }
        }
        for (from, to) in pairs() {
            for between in StateId::all(size) {
                self.add(
                    Origin::Joined,
                    pair(from, to),
                    [pair(from, between).into(), pair(between, to).into()],
                )?;
            }
        }
        for state in StateId::all(size) {
            self.add(Origin::Idle, pair(state, state), [])?;
        }
        let accept = pda.states_that_may_accept().next().expect("the form for pairs has one accepting state");
        Ok(pair(pda.start(), accept))
    }

    /// The triples that derive a word and that the start reaches, in breadth-first order.
    fn useful_triples(&mut self) -> Result<Nonterminal, Stop> {
        let (pda, bottom) = (self.pda, self.bottom());
        let ways = ways_to_pop(pda, bottom, self.budget)?;
        let start = self.builder.fresh("S");
        let wholes = StateId::all(pda.size()).map(|to| (pda.start(), bottom, to));
        let mut order: Vec<Triple> = wholes.filter(|whole| ways.contains_key(whole)).collect();
        let mut named: FxHashMap<Triple, Nonterminal> = FxHashMap::default();
        for &whole in &order {
            named.insert(whole, self.name_triple(whole)?);
            self.add(Origin::Start, start, [named[&whole].into()])?;
        }
        let mut next = 0;
        while let Some(&triple) = order.get(next) {
            next += 1;
            for &WayToPop { step: number, between } in &ways[&triple] {
                let step = &pda.moves()[number];
                let states: Vec<StateId> =
                    [Some(step.to), between, Some(triple.2)].into_iter().flatten().collect();
                let mut right: Vec<Element> = read(step.input).into_iter().collect();
                for (&top, ends) in step.push.iter().zip(states.windows(2)) {
                    let part = (ends[0], top, ends[1]);
                    if let Entry::Vacant(entry) = named.entry(part) {
                        entry.insert(self.name_triple(part)?);
                        order.push(part);
                    }
                    right.push(named[&part].into());
                }
                self.add(Origin::Move(number), named[&triple], right)?;
            }
        }
        Ok(start)
    }
}

/// A move, and if it pushes two symbols, the state once the first of them is gone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct WayToPop {
    step: usize,
    between: Option<StateId>,
}

/// For each triple that can occur in a run and derives a word, the ways in which it does.
fn ways_to_pop(
    pda: &Pda,
    bottom: StackSymbol,
    budget: &Budget,
) -> Result<FxHashMap<Triple, Vec<WayToPop>>, Stop> {
    /// A state and the top of the stack.
    type Call = (StateId, StackSymbol);
    let moves_of = pda.moves_by_state_and_top();
    let mut ways: FxHashMap<Triple, Vec<WayToPop>> = FxHashMap::default();
    let mut ends: FxHashMap<Call, Vec<StateId>> = FxHashMap::default();
    let mut waiting: FxHashMap<Call, Vec<(WayToPop, usize)>> = FxHashMap::default();
    let mut begun: FxHashSet<Call> = FxHashSet::default();
    // A move under way, how many of its pushed symbols are gone, and the state then.
    let mut pending: Vec<(WayToPop, usize, StateId)> = Vec::new();
    let mut begin = |call: Call, pending: &mut Vec<_>| {
        if begun.insert(call) {
            let moves = moves_of.get(&call).into_iter().flatten();
            pending.extend(moves.map(|&step| (WayToPop { step, between: None }, 0, pda.moves()[step].to)));
        }
    };
    begin((pda.start(), bottom), &mut pending);
    while let Some((mut way, gone, state)) = pending.pop() {
        budget.spend(16)?;
        budget.report(ways.len() as u64, "nonterminals");
        if ways.len() == ways.capacity() {
            budget.reserve::<[(Triple, Vec<WayToPop>); 3]>(ways.len())?;
        }
        let step = &pda.moves()[way.step];
        if let Some(&top) = step.push.get(gone) {
            way.between = (gone == 1).then_some(state);
            begin((state, top), &mut pending);
            waiting.entry((state, top)).or_default().push((way, gone + 1));
            pending.extend(ends.get(&(state, top)).into_iter().flatten().map(|&end| (way, gone + 1, end)));
            continue;
        }
        let call = (step.from, step.pop[0]);
        let known = ways.entry((call.0, call.1, state)).or_default();
        known.push(way);
        if known.len() == 1 {
            ends.entry(call).or_default().push(state);
            pending.extend(waiting.get(&call).into_iter().flatten().map(|&(way, gone)| (way, gone, state)));
        }
    }
    ways.values_mut().for_each(|ways| ways.sort_unstable());
    Ok(ways)
}
