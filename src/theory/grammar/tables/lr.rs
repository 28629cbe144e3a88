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
    kernel: Vec<LrItem>,
    pub moves: Vec<(Element, usize)>,
}

#[derive(Debug)]
pub(crate) struct LrAutomaton {
    /// The grammar without its useless rules, below a new start whose rule has the number 0.
    pub grammar: Grammar,
    pub sets: Lookaheads,
    pub states: Vec<LrState>,
    method: LrMethod,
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
        let grammar = grammar.reduced().below_start(|names, start| names.fresh(start));
        let sets = Lookaheads::new(&grammar, budget)?;
        let lookaheads =
            if method.has_lookaheads() { LookaheadSet::of(None) } else { LookaheadSet::default() };
        let start = LrState { kernel: vec![LrItem { rule: 0, dot: 0, lookaheads }], moves: Vec::new() };
        let mut automaton = Self { grammar, sets, states: vec![start], method };

        let mut numbers: FxHashMap<Vec<LrItem>, usize> = FxHashMap::default();
        let mut queue = VecDeque::from([0]);
        let mut is_queued = vec![true];
        while let Some(state) = queue.pop_front() {
            if automaton.states.len() > most_states {
                return Ok(None);
            }
            is_queued[state] = false;
            budget.report(automaton.states.len() as u64, "states");
            let mut moves = Vec::new();
            for (element, kernel) in automaton.successor_kernels(state, budget)? {
                let mut key = kernel.clone();
                if method == LrMethod::Lalr {
                    key.iter_mut().for_each(|item| item.lookaheads = LookaheadSet::default());
                }
                let target = *numbers.entry(key).or_insert(automaton.states.len());
                let mut changed = false;
                if let Some(known) = automaton.states.get_mut(target) {
                    for (item, more) in known.kernel.iter_mut().zip(&kernel) {
                        changed |= item.lookaheads.absorb(&more.lookaheads);
                    }
                } else {
                    automaton.states.push(LrState { kernel, moves: Vec::new() });
                    is_queued.push(false);
                    changed = true;
                }
                if changed && !std::mem::replace(&mut is_queued[target], true) {
                    queue.push_back(target);
                }
                moves.push((element, target));
            }
            automaton.states[state].moves = moves;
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

impl Grammar {
    pub(crate) fn is_lr(&self, method: LrMethod, budget: &Budget) -> Result<bool, Stop> {
        // The canonical automaton can be far larger, and is seldom needed to say yes.
        if method == LrMethod::Canonical && self.is_lr(LrMethod::Lalr, budget)? {
            return Ok(true);
        }
        Ok(!LrAutomaton::new(self, method, budget)?.has_conflict(budget)?)
    }
}
