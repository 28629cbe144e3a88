//! Breadth-first search of a branching machine's configurations, none of them twice.
//!
//! A configuration is a state, a position in the input, and some stacks; a tape is two stacks.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::run::{Verdict, search_allowance};
use super::stacks::{Stack, Stacks};
use crate::theory::budget::{Budget, Stop};

pub(super) const STATE: usize = 0;
pub(super) const POSITION: usize = 1;
/// Where the stacks start in a configuration.
pub(super) const STACKS: usize = 2;

/// A machine with a choice of moves.
pub(super) trait Branching {
    /// How many symbols from the top of a stack can decide one step; at least 1.
    fn reach(&self) -> u32;

    fn accepts(&self, configuration: &[u32], stacks: &Stacks) -> bool;

    /// For each rule that applies, appends its number and then the configuration that it leads to.
    fn successors(&self, configuration: &[u32], stacks: &mut Stacks, out: &mut Vec<u32>) -> Result<(), Stop>;
}

/// The end of a search.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub verdict: Verdict,
    /// The rules of a shortest accepting branch, or else of the branch that got furthest.
    pub rules: Vec<u32>,
    /// The number of configurations met.
    pub searched: u64,
}

/// The configurations met, numbered in the order of the search.
struct Search<'a, M> {
    machine: &'a M,
    budget: &'a Budget,
    stacks: Stacks,
    width: usize,
    configurations: Vec<u32>,
    numbers: HashTable<u32>,
    /// For each configuration, the one that it was first reached from, and by which rule.
    parents: Vec<(u32, u32)>,
    /// The successors of configuration `c` are `targets[ends[c]..ends[c + 1]]`, once it is expanded.
    ends: Vec<usize>,
    targets: Vec<u32>,
    /// Whether some branch is proved to go on for ever.
    endless: bool,
}

/// Searches the branches of at most `limit` steps, for as long as [`search_allowance`] lasts.
pub(super) fn search(
    machine: &impl Branching,
    start: &[u32],
    stacks: Stacks,
    limit: u64,
    budget: &Budget,
) -> Result<Found, Stop> {
    let mut search = Search {
        machine,
        budget,
        stacks,
        width: start.len(),
        configurations: Vec::new(),
        numbers: HashTable::new(),
        parents: Vec::new(),
        ends: vec![0],
        targets: Vec::new(),
        endless: false,
    };
    search.add(start, (0, 0))?;
    let verdict = if machine.accepts(start, &search.stacks) { Verdict::Accept } else { search.run(limit)? };
    let all = 0..search.len();
    let last = match verdict {
        Verdict::Accept => all.last(),
        _ => all.max_by_key(|&number| search.get(number)[POSITION]),
    };
    let mut rules: Vec<u32> = search.ancestry(last.unwrap_or(0)).map(|(_, rule)| rule).collect();
    rules.reverse();
    Ok(Found { verdict, rules, searched: search.len().into() })
}

impl<M: Branching> Search<'_, M> {
    fn len(&self) -> u32 {
        self.parents.len() as u32
    }

    fn get(&self, number: u32) -> &[u32] {
        &self.configurations[number as usize * self.width..][..self.width]
    }

    fn successors(&self, number: u32) -> &[u32] {
        &self.targets[self.ends[number as usize]..self.ends[number as usize + 1]]
    }

    /// The steps that led to a configuration, last first, each as where it started and its rule.
    fn ancestry(&self, number: u32) -> impl Iterator<Item = (u32, u32)> + '_ {
        let step = |number: u32| (number != 0).then(|| self.parents[number as usize]);
        std::iter::successors(step(number), move |&(parent, _)| step(parent))
    }

    fn find(&self, configuration: &[u32]) -> Option<u32> {
        self.numbers.find(FxBuildHasher.hash_one(configuration), |&n| self.get(n) == configuration).copied()
    }

    fn add(&mut self, configuration: &[u32], parent: (u32, u32)) -> Result<u32, Stop> {
        let number = self.len();
        if number == u32::MAX {
            return Err(Stop::TooMany("configurations"));
        }
        self.budget.grow(&mut self.configurations, self.width)?;
        self.budget.grow(&mut self.parents, 1)?;
        self.configurations.extend_from_slice(configuration);
        self.parents.push(parent);
        let (all, width) = (&self.configurations, self.width);
        let hash = |&number: &u32| FxBuildHasher.hash_one(&all[number as usize * width..][..width]);
        self.numbers.insert_unique(hash(&number), number, hash);
        Ok(number)
    }

    /// If the verdict is to accept, the last configuration added accepts.
    fn run(&mut self, limit: u64) -> Result<Verdict, Stop> {
        let mut level: Range<u32> = 0..1;
        let mut moves = Vec::new();
        let mut depth = 0;
        while !level.is_empty() {
            // Looking back costs as much as the search so far, so it is done as the depth doubles.
            let look_back = depth == limit || depth.is_power_of_two();
            let allowance = search_allowance(limit).saturating_add(2 * depth);
            for number in level.clone() {
                moves.clear();
                if look_back && self.repeats_for_ever(number)? {
                    self.endless = true;
                } else {
                    let configuration = &self.configurations[number as usize * self.width..][..self.width];
                    self.machine.successors(configuration, &mut self.stacks, &mut moves)?;
                }
                self.budget.spend(self.width + 4 * moves.len())?;
                self.budget.grow(&mut self.targets, moves.len())?;
                for step in moves.chunks_exact(self.width + 1) {
                    let (rule, next) = (step[0], &step[1..]);
                    if let Some(known) = self.find(next) {
                        self.targets.push(known);
                        continue;
                    }
                    if depth == limit || u64::from(self.len()) >= allowance {
                        return Ok(Verdict::Limit);
                    }
                    let added = self.add(next, (number, rule))?;
                    self.targets.push(added);
                    if self.machine.accepts(next, &self.stacks) {
                        return Ok(Verdict::Accept);
                    }
                }
                self.budget.grow(&mut self.ends, 1)?;
                self.ends.push(self.targets.len());
                self.budget.report(self.len().into(), "configurations");
            }
            level = level.end..self.len();
            depth += 1;
        }
        Ok(if self.endless || self.has_cycle()? { Verdict::Loop } else { Verdict::Reject })
    }

    /// Whether the steps that led here had no choice in them and will be taken again and again: since
    /// an earlier configuration in this state, each stack is unchanged or has what they saw on top again.
    fn repeats_for_ever(&self, number: u32) -> Result<bool, Stop> {
        let now = self.get(number);
        let depths = |configuration: &[u32]| -> smallvec::SmallVec<[u32; 8]> {
            configuration[STACKS..].iter().map(|&stack| self.stacks.depth(stack)).collect()
        };
        let mut lowest = depths(now);
        // Comparing stacks may take a few times as long as walking back does.
        let mut credit = 64;
        for (earlier, _) in
            self.ancestry(number).take_while(|&(parent, _)| self.successors(parent).len() == 1)
        {
            self.budget.spend(self.width)?;
            let then = self.get(earlier);
            lowest.iter_mut().zip(depths(then)).for_each(|(lowest, depth)| *lowest = depth.min(*lowest));
            credit += 8;
            let mut stacks = then[STACKS..].iter().zip(&now[STACKS..]).zip(&lowest);
            if credit > 0
                && then[..STACKS] == now[..STACKS]
                && stacks.all(|((&then, &now), &lowest)| self.top_recurs(then, now, lowest, &mut credit))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn top_recurs(&self, then: Stack, now: Stack, lowest: u32, credit: &mut i64) -> bool {
        if then == now {
            return true;
        }
        let Some(unseen) = lowest.checked_sub(self.machine.reach()) else { return false };
        let seen = (self.stacks.depth(then) - unseen) as usize;
        let pairs = self.stacks.symbols(then).zip(self.stacks.symbols(now)).take(seen);
        self.stacks.depth(now) >= self.stacks.depth(then)
            && pairs.inspect(|_| *credit -= 1).all(|(a, b)| a == b)
    }

    /// Whether some configuration leads back to itself, once all are expanded.
    fn has_cycle(&self) -> Result<bool, Stop> {
        if self.targets.len() < self.parents.len() {
            return Ok(false);
        }
        let mut entries = vec![0u32; self.parents.len()];
        for &target in &self.targets {
            entries[target as usize] += 1;
        }
        let mut free = if entries[0] == 0 { vec![0] } else { Vec::new() };
        let mut removed = 0;
        while let Some(number) = free.pop() {
            self.budget.tick()?;
            removed += 1;
            for &target in self.successors(number) {
                entries[target as usize] -= 1;
                if entries[target as usize] == 0 {
                    free.push(target);
                }
            }
        }
        Ok(removed < self.len())
    }
}
