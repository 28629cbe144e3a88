//! Which rules apply in a situation, and in which situations several do.

use smallvec::SmallVec;

use super::machine::Tm;
use super::rule::{Cell, Read, Rule};
use crate::theory::budget::{Budget, Stop};
use crate::theory::once::once;
use crate::theory::states::StateId;

/// Positions in a machine's list of rules, in order.
pub(super) type RuleNumbers = SmallVec<[u32; 4]>;

/// The rules of each state, sorted by what they read on the first tape, wildcards last.
#[derive(Clone, Debug)]
pub(super) struct RuleIndex {
    starts: Vec<usize>,
    entries: Vec<(Read, u32)>,
}

impl RuleIndex {
    pub fn new(rules: &[Rule], states: usize) -> Self {
        let mut order: Vec<u32> = (0..rules.len() as u32).collect();
        order.sort_by_key(|&number| (rules[number as usize].from, rules[number as usize].actions[0].read));
        let mut starts = vec![0; states + 1];
        for rule in rules {
            starts[rule.from.index() + 1] += 1;
        }
        for state in 0..states {
            starts[state + 1] += starts[state];
        }
        let entries =
            order.into_iter().map(|number| (rules[number as usize].actions[0].read, number)).collect();
        Self { starts, entries }
    }

    fn of(&self, state: StateId) -> &[(Read, u32)] {
        &self.entries[self.starts[state.index()]..self.starts[state.index() + 1]]
    }
}

/// Two rules that apply in one situation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub earlier: u32,
    pub later: u32,
    /// What is under each head; `None` is any symbol that the state's rules do not name.
    pub scanned: Vec<Option<Cell>>,
}

/// How the symbol on one tape narrows a set of rules.
pub(super) struct Split {
    /// Each symbol that some rule names, with the rules that match it.
    pub named: Vec<(Cell, RuleNumbers)>,
    /// The rules that match every other symbol but the markers.
    pub wildcards: RuleNumbers,
}

impl Split {
    /// The rules that match a symbol other than a marker.
    pub fn matching(&self, cell: Cell) -> &RuleNumbers {
        self.named
            .binary_search_by_key(&cell, |named| named.0)
            .map_or(&self.wildcards, |at| &self.named[at].1)
    }
}

/// A set of situations in which the same rules apply.
struct Situations {
    scanned: Vec<Option<Cell>>,
    /// How many tuples of tape symbols it stands for.
    count: u64,
    rules: RuleNumbers,
}

impl Tm {
    pub(crate) fn rule(&self, number: u32) -> &Rule {
        &self.parts.rules[number as usize]
    }

    /// The rules that leave a state, unless the run ends there.
    pub(crate) fn rules_from(&self, state: StateId) -> RuleNumbers {
        if self.stops_in(state) {
            return RuleNumbers::new();
        }
        let mut rules: RuleNumbers = self.index.of(state).iter().map(|&(_, number)| number).collect();
        rules.sort_unstable();
        rules
    }

    /// The rules that apply in a state with these symbols under the heads.
    pub(crate) fn applicable(&self, state: StateId, scanned: &[Cell]) -> RuleNumbers {
        let mut rules = RuleNumbers::new();
        if self.stops_in(state) {
            return rules;
        }
        let entries = self.index.of(state);
        let first = Read::Cell(scanned[0]);
        let named = entries[entries.partition_point(|&(read, _)| read < first)..].iter();
        let wildcards = entries.iter().rev().take_while(|(read, _)| read.cell().is_none());
        for &(_, number) in named.take_while(|&&(read, _)| read == first).chain(wildcards) {
            let mut tapes = self.rule(number).actions.iter().zip(scanned);
            if tapes
                .all(|(action, &cell)| action.read.cell().map_or(!self.parts.is_marker(cell), |c| c == cell))
            {
                rules.push(number);
            }
        }
        if rules.len() > 1 {
            rules.sort_unstable();
            self.drop_outranked(&mut rules);
        }
        rules
    }

    /// Of rules that all match one situation, drops those whose `other` gives way.
    pub(super) fn drop_outranked(&self, rules: &mut RuleNumbers) {
        let most = rules.iter().map(|&number| self.rule(number).named()).max().unwrap_or(0);
        rules.retain(|number| !self.rule(*number).yields() || self.rule(*number).named() == most);
    }

    pub(super) fn split(&self, rules: &[u32], tape: usize, budget: &Budget) -> Result<Split, Stop> {
        let read = |number: u32| self.rule(number).actions[tape].read.cell();
        let wildcards: RuleNumbers = rules.iter().copied().filter(|&number| read(number).is_none()).collect();
        let mut readers: Vec<(Cell, u32)> = rules.iter().filter_map(|&n| Some((read(n)?, n))).collect();
        readers.sort_unstable();
        let mut named = Vec::new();
        for group in readers.chunk_by(|a, b| a.0 == b.0) {
            budget.spend(group.len() + wildcards.len())?;
            let cell = group[0].0;
            let mut matching: RuleNumbers = group.iter().map(|&(_, number)| number).collect();
            if !self.parts.is_marker(cell) {
                matching.extend_from_slice(&wildcards);
                matching.sort_unstable();
            }
            named.push((cell, matching));
        }
        Ok(Split { named, wildcards })
    }

    /// Visits the situations in which at least `fewest` rules match, the rules that give way dropped.
    fn visit_situations(
        &self,
        fewest: usize,
        budget: &Budget,
        mut visit: impl FnMut(Situations),
    ) -> Result<(), Stop> {
        let ordinary = self.parts.symbols.len() - if self.is_bounded() { 2 } else { 0 };
        let mut pending = Vec::new();
        for state in StateId::all(self.size()) {
            pending.push(Situations { scanned: Vec::new(), count: 1, rules: self.rules_from(state) });
            while let Some(mut current) = pending.pop() {
                let tape = current.scanned.len();
                budget.spend(tape + 1)?;
                if current.rules.len() < fewest {
                    continue;
                }
                if tape == self.parts.tapes {
                    self.drop_outranked(&mut current.rules);
                    visit(current);
                    continue;
                }
                let narrowed = |cell, symbols: usize, rules| Situations {
                    scanned: current.scanned.iter().copied().chain([cell]).collect(),
                    count: current.count.saturating_mul(symbols as u64),
                    rules,
                };
                let split = self.split(&current.rules, tape, budget)?;
                let unnamed =
                    ordinary - split.named.iter().filter(|(c, _)| !self.parts.is_marker(*c)).count();
                if unnamed > 0 || tape == 0 && self.has_inferred_alphabet() {
                    pending.push(narrowed(None, unnamed, split.wildcards));
                }
                pending.extend(split.named.into_iter().rev().map(|(c, rules)| narrowed(Some(c), 1, rules)));
            }
        }
        Ok(())
    }

    /// For each rule that shares a situation with an earlier rule, one such situation.
    pub(crate) fn conflicts(&self, budget: &Budget) -> Result<Vec<Conflict>, Stop> {
        let mut reported = vec![false; self.parts.rules.len()];
        let mut conflicts = Vec::new();
        self.visit_situations(2, budget, |Situations { scanned, rules, .. }| {
            for &later in &rules[1..] {
                if !std::mem::replace(&mut reported[later as usize], true) {
                    conflicts.push(Conflict { earlier: rules[0], later, scanned: scanned.clone() });
                }
            }
        })?;
        conflicts.sort_by_key(|conflict| conflict.later);
        Ok(conflicts)
    }

    /// Whether at most one rule applies in every situation.
    pub(crate) fn is_deterministic(&self, budget: &Budget) -> Result<bool, Stop> {
        once(&self.deterministic, || Ok(self.conflicts(budget)?.is_empty())).copied()
    }

    /// The number of transitions, with wildcards written out over the tape alphabet.
    pub(crate) fn moves(&self, budget: &Budget) -> Result<u64, Stop> {
        let mut moves = self.parts.rules.iter().filter(|rule| self.stops_in(rule.from)).count() as u64;
        self.visit_situations(1, budget, |situations| {
            moves = moves.saturating_add(situations.count.saturating_mul(situations.rules.len() as u64));
        })?;
        if moves == u64::MAX { Err(Stop::TooMany("moves")) } else { Ok(moves) }
    }
}
