//! The LR(0), SLR(1), LALR(1) and canonical LR(1) automata, by one construction.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::{Lookahead, LookaheadSet, Lookaheads};
use crate::theory::budget::{Budget, Stop};
use crate::theory::grammar::{Element, Grammar, Nonterminal, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LrMethod {
    /// Items have no lookaheads, and a rule is reduced on anything. Accepting needs the end of the word.
    Lr0,
    /// Items have no lookaheads, and a rule is reduced on FOLLOW of its left side.
    Slr,
    /// States with the same items but for their lookaheads are one.
    Lalr,
    Canonical,
}

impl LrMethod {
    pub fn has_lookaheads(self) -> bool {
        matches!(self, LrMethod::Lalr | LrMethod::Canonical)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LrItem {
    pub rule: usize,
    pub dot: usize,
    pub lookaheads: LookaheadSet,
}

/// An entry of the table. Reducing by rule 0 is accepting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(usize),
    Reduce(usize),
}

#[derive(Debug)]
pub(crate) struct LrState {
    pub(super) kernel: Vec<LrItem>,
    pub moves: Vec<(Element, usize)>,
}

#[derive(Debug)]
pub(crate) struct LrAutomaton {
    /// The grammar without its useless rules, below a new start whose rule has the number 0.
    pub grammar: Grammar,
    pub sets: Lookaheads,
    pub states: Vec<LrState>,
    method: LrMethod,
    /// The only lookaheads that the items keep, if not all.
    watched: Option<LookaheadSet>,
}

impl LrAutomaton {
    pub fn new(grammar: &Grammar, method: LrMethod, budget: &Budget) -> Result<Self, Stop> {
        Self::up_to(grammar, method, usize::MAX, budget)?.ok_or(Stop::TooMany("states"))
    }

    /// `None` as soon as there are more states than this.
    pub fn up_to(
        grammar: &Grammar,
        method: LrMethod,
        most_states: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        if method != LrMethod::Lalr {
            return Self::explore(grammar, method, None, most_states, budget);
        }
        let Some(mut automaton) = Self::explore(grammar, LrMethod::Slr, None, most_states, budget)? else {
            return Ok(None);
        };
        let lookaheads = automaton.lalr_lookaheads(budget)?;
        let kernel_items = automaton.states.iter_mut().flat_map(|state| &mut state.kernel);
        kernel_items.zip(lookaheads).for_each(|(item, lookaheads)| item.lookaheads = lookaheads);
        Ok(Some(Self { method, ..automaton }))
    }

    fn explore(
        grammar: &Grammar,
        method: LrMethod,
        watched: Option<LookaheadSet>,
        most_states: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let grammar = grammar.reduced().below_start(|names, start| names.fresh(start));
        let sets = Lookaheads::new(&grammar, budget)?;
        let lookaheads =
            if method.has_lookaheads() { LookaheadSet::of(None) } else { LookaheadSet::default() };
        let start = LrState { kernel: vec![LrItem { rule: 0, dot: 0, lookaheads }], moves: Vec::new() };
        let mut automaton = Self { grammar, sets, states: vec![start], method, watched };

        let mut numbers: FxHashMap<Vec<LrItem>, usize> = FxHashMap::default();
        let mut state = 0;
        while state < automaton.states.len() {
            if automaton.states.len() > most_states {
                return Ok(None);
            }
            budget.report(automaton.states.len() as u64, "states");
            for (element, kernel) in automaton.successor_kernels(state, budget)? {
                let target = numbers.get(&kernel).copied().unwrap_or(automaton.states.len());
                if target == automaton.states.len() {
                    numbers.insert(kernel.clone(), target);
                    automaton.states.push(LrState { kernel, moves: Vec::new() });
                }
                automaton.states[state].moves.push((element, target));
            }
            state += 1;
        }
        Ok(Some(automaton))
    }

    fn rule(&self, item: &LrItem) -> &Rule {
        &self.grammar.rules()[item.rule]
    }

    /// The kernel after each symbol, in the order in which the symbols follow a dot.
    fn successor_kernels(&self, state: usize, budget: &Budget) -> Result<Vec<(Element, Vec<LrItem>)>, Stop> {
        let mut kernels: Vec<(Element, Vec<LrItem>)> = Vec::new();
        let mut positions = FxHashMap::default();
        for item in self.items(state, budget)? {
            let Some(&next) = self.rule(&item).right.get(item.dot) else { continue };
            let position = *positions.entry(next).or_insert(kernels.len());
            if position == kernels.len() {
                kernels.push((next, Vec::new()));
            }
            kernels[position].1.push(LrItem { dot: item.dot + 1, ..item });
        }
        for (_, kernel) in &mut kernels {
            kernel.sort_by_key(|item| (item.rule, item.dot));
        }
        Ok(kernels)
    }

    /// A state's kernel, and then the items that its closure adds.
    pub fn items(&self, state: usize, budget: &Budget) -> Result<Vec<LrItem>, Stop> {
        let mut items = self.states[state].kernel.clone();
        // All the rules of a nonterminal are added together, and keep the same lookaheads.
        let mut first_item: FxHashMap<Nonterminal, usize> = FxHashMap::default();
        let mut queue: VecDeque<usize> = (0..items.len()).collect();
        while let Some(next) = queue.pop_front() {
            let item = &items[next];
            budget.spend(8 * item.lookaheads.cost())?;
            let [Element::Nonterminal(wanted), rest @ ..] = &self.rule(item).right[item.dot..] else {
                continue;
            };
            let lookaheads = match self.method {
                LrMethod::Lr0 | LrMethod::Slr => LookaheadSet::default(),
                _ => self.sets.first_of(rest, &item.lookaheads),
            };
            let lookaheads =
                self.watched.as_ref().map(|watched| watched.intersection(&lookaheads)).unwrap_or(lookaheads);
            let rules = self.grammar.rule_numbers(*wanted);
            let first = *first_item.entry(*wanted).or_insert(items.len());
            for (position, rule) in (first..).zip(rules) {
                if position == items.len() {
                    items.push(LrItem { rule, dot: 0, lookaheads: lookaheads.clone() });
                } else if !items[position].lookaheads.absorb(&lookaheads) {
                    break;
                }
                queue.push_back(position);
            }
        }
        Ok(items)
    }

    /// A state's row of the action table. A cell with several actions is a conflict.
    pub fn actions(&self, state: usize, budget: &Budget) -> Result<BTreeMap<Lookahead, Vec<Action>>, Stop> {
        let mut row: BTreeMap<Lookahead, Vec<Action>> = BTreeMap::new();
        for &(element, target) in &self.states[state].moves {
            if let Element::Terminal(symbol) = element {
                row.insert(Some(symbol), vec![Action::Shift(target)]);
            }
        }
        for item in self.items(state, budget)?.iter().filter(|item| item.dot == self.rule(item).right.len()) {
            let on: Vec<Lookahead> = match self.method {
                LrMethod::Lr0 if item.rule > 0 => {
                    self.grammar.alphabet().symbols().map(Some).chain([None]).collect()
                }
                LrMethod::Lr0 | LrMethod::Slr => self.sets.follow(self.rule(item).left).iter().collect(),
                LrMethod::Lalr | LrMethod::Canonical => item.lookaheads.iter().collect(),
            };
            for lookahead in on {
                budget.spend(8)?;
                row.entry(lookahead).or_default().push(Action::Reduce(item.rule));
            }
        }
        Ok(row)
    }

    pub fn has_conflict(&self, budget: &Budget) -> Result<bool, Stop> {
        for state in 0..self.states.len() {
            if self.actions(state, budget)?.values().any(|cell| cell.len() > 1) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl LrAutomaton {
    /// The lookaheads on which two reductions conflict, unless one conflicts with a shift. The items have lookaheads.
    fn rival_reductions(&self, budget: &Budget) -> Result<Option<LookaheadSet>, Stop> {
        let mut rivals = LookaheadSet::default();
        for (number, state) in self.states.iter().enumerate() {
            let mut reduced = LookaheadSet::default();
            for item in
                self.items(number, budget)?.iter().filter(|item| item.dot == self.rule(item).right.len())
            {
                rivals.absorb(&reduced.intersection(&item.lookaheads));
                reduced.absorb(&item.lookaheads);
            }
            if state
                .moves
                .iter()
                .any(|&(on, _)| matches!(on, Element::Terminal(symbol) if reduced.contains(Some(symbol))))
            {
                return Ok(None);
            }
        }
        Ok(Some(rivals))
    }
}

impl Grammar {
    pub(crate) fn is_lr(&self, method: LrMethod, budget: &Budget) -> Result<bool, Stop> {
        if !method.has_lookaheads() {
            return Ok(!LrAutomaton::new(self, method, budget)?.has_conflict(budget)?);
        }
        // The canonical automaton can be far larger. Merging its states makes no conflict with a shift, so it is
        // needed only where reductions conflict, and then only with the lookaheads on which they do.
        let Some(rivals) = LrAutomaton::new(self, LrMethod::Lalr, budget)?.rival_reductions(budget)? else {
            return Ok(false);
        };
        let is_lalr = rivals == LookaheadSet::default();
        if is_lalr || method == LrMethod::Lalr {
            return Ok(is_lalr);
        }
        let split = LrAutomaton::explore(self, method, Some(rivals), usize::MAX, budget)?
            .ok_or(Stop::TooMany("states"))?;
        Ok(split.rival_reductions(budget)? == Some(LookaheadSet::default()))
    }
}
