//! Minimization: a few linear rounds, which settle most machines, and then Hopcroft's algorithm.

use std::borrow::Cow;

use super::index::{BATCH, fetch};
use super::signatures::Signatures;
use super::{Dfa, acyclic, hopcroft};
use crate::theory::budget::{Budget, Stop};
use crate::theory::states::{StateId, StateNames, StateSet};

/// How many rounds pass between two attempts to finish. An attempt costs about as much as these.
const MORE_ROUNDS: u32 = 5;

/// Classes of states, numbered in the order of their first members.
pub(super) struct Partition {
    pub class_of: Vec<u32>,
    pub count: usize,
}

impl Dfa {
    /// The minimal complete DFA, its states `q0`, `q1`, … in breadth-first, alphabet order.
    pub fn minimize(&self, budget: &Budget) -> Result<Dfa, Stop> {
        if self.alphabet.len() > 1
            && let Some(minimal) = acyclic::minimize(self, budget)?
        {
            return Ok(minimal);
        }
        let dfa = if self.is_breadth_first() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.breadth_first(budget)?)
        };
        let minimal = if dfa.alphabet.len() == 1 {
            dfa.shortest_lasso(budget)?
        } else {
            merge_equivalent(dfa, budget)?
        };
        Ok(minimal.with_names(StateNames::numbered()))
    }

    /// Whether no complete DFA for its language has fewer states than it has once completed.
    pub fn is_minimal(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.minimize(budget)?.size == self.size + usize::from(!self.is_complete()))
    }

    /// Whether it is complete, with every state reachable and in breadth-first order, as constructed
    /// machines are. Then the table mentions the states for the first time in order, each before its row.
    pub(super) fn is_breadth_first(&self) -> bool {
        let mut last_found = 0;
        let in_order = |(state, row): (u32, &[u32])| {
            state <= last_found
                && row.iter().all(|&target| {
                    let is_next_at_most = target <= last_found + 1;
                    last_found = last_found.max(target);
                    is_next_at_most
                })
        };
        self.start.0 == 0
            && (0..).zip(self.table.chunks_exact(self.alphabet.len().max(1))).all(in_order)
            && last_found as usize + 1 == self.size
    }

    /// The reachable part, completed, and numbered in breadth-first order.
    fn breadth_first(&self, budget: &Budget) -> Result<Dfa, Stop> {
        let (dead, width) = (self.size as u32, self.alphabet.len());
        budget.reserve::<u32>((self.size + 1) * (width + 2))?;
        // Each old state's new number plus one, or 0 until it is found.
        let mut numbers = vec![0u32; self.size + 1];
        let mut order = vec![0; self.size + 2];
        let mut table = Vec::with_capacity((self.size + 1) * width);
        (numbers[self.start.index()], order[0]) = (1, self.start.0);
        let (mut expanded, mut found) = (0, 1);
        // Copying a batch of rows and renumbering it are separate loops, free of unpredictable branches,
        // so that the cache misses of each overlap.
        while expanded < found {
            let (batch, copied) = (expanded..found.min(expanded + BATCH), table.len());
            expanded = batch.end;
            fetch(&self.table, order[batch.clone()].iter().map(|&state| state as usize * width));
            for &state in &order[batch] {
                if state == dead {
                    table.resize(table.len() + width, dead);
                } else {
                    table.extend(self.row(StateId(state)).iter().map(|&target| target.min(dead)));
                }
            }
            budget.spend(table.len() - copied)?;
            fetch(&numbers, table[copied..].iter().map(|&target| target as usize));
            for target in &mut table[copied..] {
                let number = &mut numbers[*target as usize];
                let is_new = *number == 0;
                order[found] = *target;
                found += usize::from(is_new);
                *number = std::hint::select_unpredictable(is_new, found as u32, *number);
                *target = *number - 1;
            }
        }
        table.shrink_to_fit();
        let accepting = StateSet::from_fn(found, |state| self.is_accepting(StateId(order[state.index()])));
        Ok(Dfa::from_table(
            self.alphabet.clone(),
            found,
            table,
            StateId(0),
            accepting,
            StateNames::numbered(),
        ))
    }

    /// Minimizes a breadth-first DFA over one symbol, in linear time. Such a machine is a path that
    /// ends in a cycle: the cycle shrinks to its period, and then swallows as much of the path as fits it.
    fn shortest_lasso(&self, budget: &Budget) -> Result<Dfa, Stop> {
        budget.reserve::<u32>(2 * self.size)?;
        let verdicts: Vec<bool> = StateId::all(self.size).map(|state| self.is_accepting(state)).collect();
        let mut path = self.table[self.size - 1] as usize;
        let period = smallest_period(&verdicts[path..]);
        while path > 0 && verdicts[path - 1] == verdicts[path - 1 + period] {
            path -= 1;
        }
        let size = path + period;
        let table = (1..size as u32).chain([path as u32]).collect();
        let accepting = StateSet::from_fn(size, |state| verdicts[state.index()]);
        Ok(Dfa::from_table(self.alphabet.clone(), size, table, StateId(0), accepting, StateNames::numbered()))
    }

    /// The machine of the classes, unless two states of one class move to different classes.
    ///
    /// Breadth-first order is the order of the shortest words that reach the states, and classes are in
    /// the order of their first members, so the result is breadth-first if this machine is.
    fn quotient(
        &self,
        Partition { class_of, count }: &Partition,
        budget: &Budget,
    ) -> Result<Option<Dfa>, Stop> {
        let width = self.alphabet.len();
        budget.reserve::<u32>(count * (width + 1))?;
        let (mut table, mut firsts) = (Vec::with_capacity(count * width), Vec::with_capacity(*count));
        let states_in_batch = BATCH.div_ceil(width).next_power_of_two();
        for (state, &class) in StateId::all(self.size).zip(class_of) {
            if state.index() & (states_in_batch - 1) == 0 {
                let coming = self.table[state.index() * width..].iter().take(states_in_batch * width);
                fetch(class_of, coming.map(|&target| target as usize));
                budget.spend(BATCH)?;
            }
            let row = self.row(state).iter().map(|&target| class_of[target as usize]);
            if class as usize == firsts.len() {
                table.extend(row);
                firsts.push(state);
            } else if !row.eq(table[class as usize * width..][..width].iter().copied()) {
                return Ok(None);
            }
        }
        let accepting = StateSet::from_fn(*count, |class| self.is_accepting(firsts[class.index()]));
        Ok(Some(Dfa::from_table(
            self.alphabet.clone(),
            *count,
            table,
            StateId(0),
            accepting,
            StateNames::numbered(),
        )))
    }
}

/// The length of the shortest word of which `cycle` is a repetition. It divides the cycle's length,
/// so it is found by removing one prime factor at a time.
fn smallest_period(cycle: &[bool]) -> usize {
    let (mut period, mut unfactored, mut prime) = (cycle.len(), cycle.len(), 2);
    while unfactored > 1 {
        if unfactored % prime != 0 {
            prime = if prime * prime > unfactored { unfactored } else { prime + 1 };
            continue;
        }
        unfactored /= prime;
        let shorter = period / prime;
        if cycle[shorter..period] == cycle[..period - shorter] {
            period = shorter;
        }
    }
    period
}

/// Minimizes a complete, breadth-first DFA.
fn merge_equivalent(dfa: Cow<'_, Dfa>, budget: &Budget) -> Result<Dfa, Stop> {
    if dfa.size == 1 {
        return Ok(dfa.into_owned());
    }
    let mut signatures = Signatures::new(&dfa, budget)?;
    let mut rounds = rounds_for_a_random_machine(&dfa);
    let mut earlier_count = 1;
    let classes = loop {
        signatures.advance_to(rounds, budget)?;
        let classes = signatures.classes(budget)?;
        budget.report(classes.count as u64, "classes");
        if classes.count == dfa.size {
            budget.reserve::<u32>(dfa.table.len())?;
            return Ok(dfa.into_owned());
        }
        if let Some(minimal) = dfa.quotient(&classes, budget)? {
            return Ok(minimal);
        }
        // Rounds go on only while they multiply the classes, so there are O(log n) of them.
        if classes.count < 4 * earlier_count {
            break classes;
        }
        earlier_count = classes.count;
        rounds += MORE_ROUNDS;
    };
    drop(signatures);
    let classes = hopcroft::refine(&dfa, classes, budget)?;
    Ok(dfa.quotient(&classes, budget)?.expect("refinement ends when no class can be split"))
}

/// A depth at which each state has so many words that chance alone is unlikely to make two look alike.
fn rounds_for_a_random_machine(dfa: &Dfa) -> u32 {
    (3 * dfa.size.ilog2() as usize).ilog(dfa.alphabet.len()).max(1) + 1
}
